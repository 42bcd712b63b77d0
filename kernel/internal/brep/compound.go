package brep

import (
	"slices"

	"github.com/margay-cad/margay/kernel/vec"
)

// NewCompound returns the solids as one, side by side. Unlike lumps, its parts may overlap and share faces, as
// those of an assembly do, so an operation must treat each on its own.
func NewCompound(solids []*Solid) *Solid {
	s, seen := &Solid{box: vec.EmptyBox3()}, map[*Solid]bool{}
	for _, solid := range solids {
		for _, part := range solid.Parts() {
			if seen[part] {
				part = part.Transformed(vec.Identity())
			}
			s.parts, s.box, seen[part] = append(s.parts, part), s.box.Union(part.box), true
		}
	}
	if len(s.parts) == 1 {
		return s.parts[0]
	}
	return s
}

// Parts returns the parts of a compound, nothing for an empty solid, and otherwise the solid itself.
func (s *Solid) Parts() []*Solid {
	if s.parts != nil || s.Size() == 0 {
		return slices.Clone(s.parts)
	}
	return []*Solid{s}
}

// Size returns the number of faces, with a mesh body's triangles in place of its faces. It builds nothing.
func (s *Solid) Size() int {
	if s.mesh != nil {
		return len(s.mesh.Triangles)
	}
	if s.parts == nil {
		return len(s.faces)
	}
	size := 0
	for _, part := range s.parts {
		size += part.Size()
	}
	return size
}

func (s *Solid) eachPart(change func(*Solid) *Solid) *Solid {
	parts := s.Parts()
	for i, part := range parts {
		parts[i] = change(part)
	}
	return NewCompound(parts)
}

// Renamed returns the solid with each name of each face changed.
func (s *Solid) Renamed(change func(Name) Name) *Solid {
	renamed := func(names []Name) []Name {
		names = slices.Clone(names)
		for i, name := range names {
			names[i] = change(name)
		}
		return names
	}
	if s.mesh != nil {
		old := s.mesh.names
		return NewMesh(s.mesh.Mesh, func(label int32) []Name { return renamed(old(label)) })
	}
	if s.parts != nil {
		return s.eachPart(func(part *Solid) *Solid { return part.Renamed(change) })
	}
	faces := make([]*Face, len(s.faces))
	for i, f := range s.faces {
		faces[i] = &Face{f.Trim, f.Reversed, renamed(f.Names)}
	}
	return NewSolid(faces)
}

func (s *Solid) lumpsOfParts() (lumps []*Solid) {
	for _, part := range s.parts {
		lumps = append(lumps, part.Lumps()...)
	}
	if s.mesh != nil {
		for _, lump := range s.mesh.Lumps() {
			if part := s.mesh.Part(lump.Triangles); part == s.mesh.Mesh {
				lumps = append(lumps, s)
			} else {
				lumps = append(lumps, NewMesh(part, s.mesh.names))
			}
		}
	}
	return lumps
}

func (s *Solid) classifyInParts(p vec.V3, tolerance float64) (side Side, ok bool) {
	if s.mesh != nil && s.mesh.Contains(p, tolerance) {
		return Inside, true
	}
	ok = true
	for _, part := range s.parts {
		found, sure := part.Classify(p, tolerance)
		if ok = ok && sure; found == Inside {
			return found, sure
		}
		side = max(side, found)
	}
	return side, ok
}
