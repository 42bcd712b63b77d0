package document

import (
	"cmp"
	"fmt"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// sideAgainst returns the element in the name of a side that rises from the edge of a face, given the face beyond.
func sideAgainst(beyond solid.Face) string {
	name := append(namesOf(beyond), FaceName{})[0]
	return fmt.Sprint(name.Feature, ".", name.Element, ".", name.Role)
}

// raised is a pad or a pocket of a face that needs no boolean. Its faces have the same names.
func (s *step) raised(body *solid.Solid, face solid.Face, height float64, end solid.Name) (*solid.Solid, error) {
	return solid.RaiseFace(s.ctx, body, face, height, end, func(beyond solid.Face) solid.Name {
		return solid.Name{Feature: s.ID.String(), Element: sideAgainst(beyond), Role: solid.RoleSide}
	})
}

// raise is the last resort for a plain extrusion of a face whose boolean has met an obstacle, as it may along the
// loose edges of another program's rounds.
func (e Extrusion) raise(p extruder, obstacle error) error {
	isPlain := e.Extent == Dimension && e.Sides == OneSide && e.Direction.Kind == NoRef && p.taper == 0
	if !isPlain || e.Face.Kind == NoRef || e.Reversed || e.NewBody || len(p.before.bodies) > 1 ||
		fault.Is(obstacle) || p.ctx.Err() != nil {
		return obstacle
	}
	found, _ := p.pick("profile", e.Face, AsFace)          // it has been found before
	length, _ := p.number("length", e.Length, expr.Length) // and so has this
	if len(found.Faces) != 1 || length < 0 {
		return obstacle
	}
	end := solid.Name{Feature: p.ID.String(), Role: solid.RoleEnd}
	changed, err := p.raised(found.Body.Solid, found.Faces[0], length*p.direction.Dot(p.Frame.Z), end)
	if err == nil {
		p.replaceBody(found.Body.ID, changed)
	} else if !fault.Is(err) {
		err = obstacle
	}
	return err
}

// pushed is the last resort for faces whose neighbours cannot follow, for the reason of an obstacle. If they are flat,
// each is padded or pocketed by its rise, and keeps its name. Otherwise the obstacle stands.
func (s *step) pushed(
	body *solid.Solid, faces []solid.Face, rise func(normal vec.V3) float64, obstacle error,
) (*solid.Solid, error) {
	if fault.Is(obstacle) || s.ctx.Err() != nil {
		return nil, obstacle
	}
	changed := body
	for _, face := range faces {
		plane, flat := face.Plane()
		if !flat {
			return nil, obstacle
		}
		prism, err := s.prismOn(body, face, plane, rise(plane.Z))
		if err == nil && rise(plane.Z) > 0 {
			changed, err = solid.Union(s.ctx, changed, prism)
		} else if err == nil {
			changed, err = solid.Subtract(s.ctx, changed, prism)
		}
		if err != nil && !fault.Is(err) && len(faces) == 1 {
			changed, err = s.raised(body, face, rise(plane.Z), face.Names()[0])
		}
		if fault.Is(err) || s.ctx.Err() != nil {
			return nil, cmp.Or(err, s.ctx.Err())
		} else if err != nil || len(changed.FacesNamed(face.Names()[0])) == 0 {
			return nil, obstacle
		}
	}
	if len(changed.Lumps()) != len(body.Lumps()) {
		return nil, obstacle
	}
	s.caution = "The faces around it cannot follow, so it has straight sides of its own, like a pad or a pocket."
	return changed, nil
}

func (s *step) prismOn(body *solid.Solid, face solid.Face, plane vec.Frame, height float64) (*solid.Solid, error) {
	regions, err := body.RegionsOf(face, plane, sideAgainst)
	if err != nil {
		return nil, err
	}
	prism, err := solid.Extrude(s.ctx, regions, plane, plane.Z.Scale(height))
	if err != nil {
		return nil, err
	}
	return prism.Named(s.ID.String()).Renamed(func(name solid.Name) solid.Name {
		if name.Role == solid.RoleEnd {
			return face.Names()[0]
		}
		return name
	}), nil
}
