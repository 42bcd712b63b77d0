package detail

import (
	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/vec"
)

// hemMesh hems the sides that have a triangle on one hand only.
func (p *Piece) hemMesh(layout *mesh.Layout, filled mesh.Face) {
	sides := make(map[[2]int32]struct{}, 3*len(filled.Triangles))
	for _, t := range filled.Triangles {
		for k := range t {
			sides[[2]int32{t[k], t[(k+1)%3]}] = struct{}{}
		}
	}
	for _, t := range filled.Triangles {
		for k, a := range t {
			b, role := t[(k+1)%3], OuterHem
			if _, inner := sides[[2]int32{b, a}]; inner {
				continue
			}
			for d := range 2 {
				if at := filled.UV[a].Axis(d); at == filled.UV[b].Axis(d) && (at == 0 || at == 1) && layout.Joins(d, at == 1) {
					role = InnerHem
				}
			}
			p.Indices[role] = append(p.Indices[role], uint32(a), uint32(b))
		}
	}
}

// hemSides hems the four sides of a grid, as far as they are in the face.
func (p *Piece) hemSides(layout *mesh.Layout) {
	strides := [2]int{len(layout.Lines[1]), 1}
	for d, lines := range layout.Lines {
		along := layout.Lines[1-d]
		for side := range 2 {
			role := OuterHem
			if layout.Joins(d, side == 1) {
				role = InnerHem
			}
			if len(layout.Cuts) == 0 {
				p.chain(role, side*(len(lines)-1)*strides[d], strides[1-d], len(along))
				continue
			}
			const inset = 1e-9 // cuts end on the side, and are sure to cross only just inside it
			start := vec.V2{}.WithAxis(d, vec.Span(inset, 1-inset).Clamp(float64(side)))
			for k := 1; k < len(along); k++ {
				from, to := start.WithAxis(1-d, along[k-1]), start.WithAxis(1-d, along[k])
				for _, part := range layout.Clip(from, to) {
					p.Indices[role] = append(p.Indices[role], p.add(layout.At(from.Lerp(to, part.Lo))), p.add(layout.At(from.Lerp(to, part.Hi))))
				}
			}
		}
	}
}

// addBridges adds both sides of each, since a gap may open in any direction.
func (p *Piece) addBridges(n *node) {
	for _, bridge := range n.tile.Bridges(n.level.tolerance()) {
		p.Hull = n.bridged
		a, b := p.add(bridge.Face[0], bridge.Normals[0]), p.add(bridge.Face[1], bridge.Normals[1])
		c, d := p.add(bridge.Edge[1], bridge.Normals[1]), p.add(bridge.Edge[0], bridge.Normals[0])
		p.Indices[Bridges] = append(p.Indices[Bridges], a, b, c, a, c, d, c, b, a, d, c, a)
		p.Indices[InnerHem], p.Indices[OuterHem] = append(p.Indices[InnerHem], a, b), append(p.Indices[OuterHem], c, d)
	}
}
