package solid

import (
	"cmp"
	"context"
	"errors"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/sweep"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/vec"
)

// Wrapping says how a plane is laid around a cylinder or a cone, without stretching.
type Wrapping struct {
	// Onto is a geom.Cylinder or a geom.Cone.
	Onto geom.Surface
	// The point From of the plane goes to the parameters At of the surface. There the plane's direction Up runs along
	// the ruling, the way that v grows.
	From, Up, At vec.V2
	// Inside turns the front of the plane to the axis.
	Inside bool
	// Level keeps lines across Up at one height on a cone, and so stretches the profile.
	Level bool
}

// Wrap lays regions of one arrangement on a surface, and returns the solid between two heights above their front. Its
// sides are square to the surface.
func Wrap(ctx context.Context, regions []profile.Region, w Wrapping, heights vec.Interval) (*Solid, error) {
	var cone geom.Cone
	switch surface := w.Onto.(type) {
	case geom.Cone:
		cone = surface
	case geom.Cylinder:
		cone = geom.Cone{Frame: surface.Frame, Radius: surface.Radius, Ruling: vec.XY(0, 1)}
	default:
		return nil, errors.New("a profile can only be wrapped on a cylinder or a cone")
	}
	if err := cmp.Or(checkSize("the depth of a wrapped profile", heights.Len()),
		checkSize("the radius at which a profile is wrapped", cone.Radius+w.At.Y*cone.Ruling.X)); err != nil {
		return nil, err
	} else if !(w.Up.Len() > 0) {
		return nil, errors.New("a wrapped profile needs a direction for up")
	}
	centre := cone.Frame.Point(vec.XYZ(0, 0, w.At.Y*cone.Ruling.Y))
	cone.Frame = vec.NewFrame(centre, cone.Frame.Z, cone.Frame.Vector(vec.Polar(1, w.At.X).V3()))
	cone.Radius += w.At.Y * cone.Ruling.X
	// Seen from inside, the profile is its own mirror image on the outside.
	plane := vec.NewFrame(w.From.V3(), vec.XYZ(0, 0, 1), w.Up.Perp().Scale(-1).V3())
	if w.Inside {
		plane.X, plane.Z, heights = plane.X.Neg(), plane.Z.Neg(), vec.Span(-heights.Hi, -heights.Lo)
	}
	return swept(ctx, regions, vec.World(), func(merged []planar.Region) (*brep.Solid, error) {
		upright, err := planar.Moved(merged, plane.Placement().Inverse())
		if err != nil {
			return nil, err
		}
		return sweep.Wrap(ctx, upright, sweep.Wrapping{Cone: cone, Level: w.Level}, heights)
	})
}

// RegionsOf returns a flat face of a solid as regions in a frame that lies on it, with Z outward. Each curve is named
// by the face beyond it.
func (s *Solid) RegionsOf(face Face, plane vec.Frame, name func(beyond Face) string) (_ []profile.Region, err error) {
	defer fault.Contain(&err)
	if _, flat := face.Plane(); !flat {
		return nil, geom.ErrorAt("the face is not flat", face.InteriorPoint())
	}
	own, err := planar.OfFace(face.inner(), plane, func(e *brep.Edge) string { return name(s.beyond(face, e)) })
	regions := make([]profile.Region, len(own))
	for i, r := range own {
		regions[i] = profile.Region(r)
	}
	return regions, err
}
