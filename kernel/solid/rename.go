package solid

import "github.com/margay-cad/margay/kernel/internal/brep"

// Renamed returns the solid with each name of its faces replaced, so that the faces of copies can be told apart.
func (s *Solid) Renamed(rename func(Name) Name) *Solid {
	return (*Solid)(s.body().Renamed(func(name brep.Name) brep.Name { return brep.Name(rename(Name(name))) }))
}
