package brep

import "github.com/margay-cad/margay/kernel/vec"

// OnBorder reports whether (u, v) is on the border of the sheet.
func (d *Domain) OnBorder(uv vec.V2) bool {
	return uv.X == d.Sheet.Min.X || uv.X == d.Sheet.Max.X || uv.Y == d.Sheet.Min.Y || uv.Y == d.Sheet.Max.Y
}

// Circuits returns the steps in chains that close in the (u, v) plane.
func (d *Domain) Circuits() (circuits [][]*Step) {
	for _, p := range d.paths {
		leaving, done := make(map[vec.V2][]int, len(p.steps)), make([]bool, len(p.steps))
		for i := range p.steps {
			leaving[p.steps[i].From] = append(leaving[p.steps[i].From], i)
		}
		// A loop that touches itself goes on in its own order.
		following := func(i int, start vec.V2) int {
			at := p.steps[i].To
			if i+1 < len(done) && !done[i+1] && p.steps[i+1].From == at {
				return i + 1
			}
			for _, k := range leaving[at] {
				if !done[k] && at != start {
					return k
				}
			}
			return -1
		}
		for first := range p.steps {
			var circuit []*Step
			for i := first; i >= 0 && !done[i]; i = following(i, p.steps[first].From) {
				circuit, done[i] = append(circuit, &p.steps[i]), true
			}
			if circuit != nil {
				circuits = append(circuits, circuit)
			}
		}
	}
	return circuits
}
