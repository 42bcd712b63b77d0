package document

import (
	"fmt"

	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// regionsOf returns a flat face as regions whose curves are named after the faces beyond them.
func regionsOf(body *solid.Solid, face solid.Face, plane vec.Frame) ([]profile.Region, error) {
	return body.RegionsOf(face, plane, func(beyond solid.Face) string {
		name := append(namesOf(beyond), FaceName{})[0]
		return fmt.Sprint(name.Feature, ".", name.Element, ".", name.Role)
	})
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
		if fault.Is(err) || s.ctx.Err() != nil {
			return nil, err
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
	regions, err := regionsOf(body, face, plane)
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
