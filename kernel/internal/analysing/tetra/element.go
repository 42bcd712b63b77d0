package tetra

import (
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/vec"
)

// Place is a point of an element, as its share of each corner.
type Place [4]float64

// Gauss returns the four points at which CalculiX integrates an element. They have equal weights.
func Gauss() [4]Place {
	const a, b = 0.5854101966249685, 0.1381966011250105
	return [4]Place{{a, b, b, b}, {b, a, b, b}, {b, b, a, b}, {b, b, b, a}}
}

// gaussWeight is a quarter of the volume of the unit tetrahedron.
const gaussWeight = 1.0 / 24

func centre() Place { return Place{0.25, 0.25, 0.25, 0.25} }

// Weights returns the share that each node has in a field at the place.
func (p Place) Weights() (w [10]float64) {
	for i, share := range p {
		w[i] = share * (2*share - 1)
	}
	for i, edge := range ends {
		w[4+i] = 4 * p[edge[0]] * p[edge[1]]
	}
	return w
}

// Value interpolates a field of vectors.
func (e Element) Value(field []vec.V3, at Place) (v vec.V3) {
	for i, w := range at.Weights() {
		v = v.AddScaled(field[e[i]], w)
	}
	return v
}

// slopes returns the derivatives of a field along the edges from the first corner to the others.
func (e Element) slopes(field []vec.V3, at Place) vec.Transform {
	var by [4]vec.V3
	for i, share := range at {
		by[i] = field[e[i]].Scale(4*share - 1)
	}
	for i, edge := range ends {
		a, b, v := edge[0], edge[1], field[e[4+i]]
		by[a], by[b] = by[a].AddScaled(v, 4*at[b]), by[b].AddScaled(v, 4*at[a])
	}
	return vec.Transform{X: by[1].Sub(by[0]), Y: by[2].Sub(by[0]), Z: by[3].Sub(by[0])}
}

// Gradient returns the derivatives of a field along X, Y and Z.
func (m *Mesh) Gradient(e Element, field []vec.V3, at Place) vec.Transform {
	return e.slopes(m.Nodes, at).Inverse().Then(e.slopes(field, at))
}

// Centre returns the middle of an element.
func (m *Mesh) Centre(e Element) vec.V3 { return e.Value(m.Nodes, centre()) }

// Volumes returns the part of the volume that each node stands for. That of a corner is negative.
func (m *Mesh) Volumes() []float64 {
	volumes := make([]float64, len(m.Nodes))
	for _, at := range Gauss() {
		weights := at.Weights()
		for _, e := range m.Elements {
			volume := gaussWeight * e.slopes(m.Nodes, at).Det()
			for i, w := range weights {
				volumes[e[i]] += w * volume
			}
		}
	}
	return volumes
}

// Volume returns that of all the elements.
func (m *Mesh) Volume() (sum float64) {
	for _, volume := range m.Volumes() {
		sum += volume
	}
	return sum
}

// The least that curving may leave of an element's volume around a point. At a node it may be nothing, as where a
// fillet runs out.
const leastAtGauss, leastAtNodes = 0.15, -0.05

func (m *Mesh) isTangled(e Element) bool {
	origin := m.Nodes[e[0]]
	straight := m.Nodes[e[1]].Sub(origin).Cross(m.Nodes[e[2]].Sub(origin)).Dot(m.Nodes[e[3]].Sub(origin))
	for i, at := range Gauss() {
		var corner Place
		corner[i] = 1
		inside := e.slopes(m.Nodes, at).Det()
		if !(inside > 0 && inside > leastAtGauss*straight) || e.slopes(m.Nodes, corner).Det() < leastAtNodes*straight {
			return true
		}
	}
	return false
}

// StraightenStrays puts each node that is further from the middle of its edge's chord than that is long back there.
func (m *Mesh) StraightenStrays() {
	for _, e := range m.Elements {
		for i, edge := range ends {
			from, to := m.Nodes[e[edge[0]]], m.Nodes[e[edge[1]]]
			if middle := from.Lerp(to, 0.5); m.Nodes[e[4+i]].Dist(middle) > from.Dist(to) {
				m.Nodes[e[4+i]] = middle
			}
		}
	}
}

// Untangle pulls the edges of the elements that curving has turned inside out toward their chords. That changes the
// volume a little. It fails where an element is flat even so.
func (m *Mesh) Untangle() error {
	const rounds, pull = 60, 0.3
	suspect := make([]bool, len(m.Nodes))
	for round := 0; ; round++ {
		var tangled []Element
		for _, e := range m.Elements {
			if (round == 0 || e.anyOf(suspect)) && m.isTangled(e) {
				tangled = append(tangled, e)
			}
		}
		if len(tangled) == 0 {
			return nil
		}
		if round == rounds {
			return geom.ErrorAt("the mesh has a flat element", m.Centre(tangled[0]))
		}
		clear(suspect)
		for _, e := range tangled {
			for i, edge := range ends {
				if node := e[4+i]; !suspect[node] {
					chord := m.Nodes[e[edge[0]]].Lerp(m.Nodes[e[edge[1]]], 0.5)
					m.Nodes[node], suspect[node] = m.Nodes[node].Lerp(chord, pull), true
				}
			}
		}
	}
}

func (e Element) anyOf(marked []bool) bool {
	for _, node := range e {
		if marked[node] {
			return true
		}
	}
	return false
}

// invert returns the place in an element that is at a point or, for a point outside, one near it.
func (m *Mesh) invert(e Element, p vec.V3) Place {
	const steps = 8
	at := centre()
	for range steps {
		step := e.slopes(m.Nodes, at).Inverse().Vector(p.Sub(e.Value(m.Nodes, at)))
		if math.IsNaN(step.Len()) || math.IsInf(step.Len(), 0) {
			break
		}
		next, sum := Place{at[0] - step.X - step.Y - step.Z, at[1] + step.X, at[2] + step.Y, at[3] + step.Z}, 0.0
		for _, share := range next {
			sum += max(share, 0)
		}
		for i, share := range next {
			at[i] = max(share, 0) / sum
		}
	}
	return at
}
