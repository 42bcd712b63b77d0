package solid

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/brep/crossing"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/internal/modelling/sweep"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/law"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/vec"
)

// Sweep places regions of one arrangement on a plane and carries them along a path, turning them no more than it
// demands. The path's segments, in model space, may come in any order and direction, and may close. The profile keeps
// the place that it has against the nearer end. Corners are mitred. Lines and arcs give exact surfaces.
func Sweep(ctx context.Context, regions []profile.Region, plane vec.Frame, path []geom.Segment) (*Solid, error) {
	return SweepOriented(ctx, regions, plane, path, Orientation{})
}

// Orientation says how a profile turns along a path. The zero value turns it no more than the path demands.
type Orientation struct {
	// Up, if it is set, keeps the profile upright, as on a handrail: it turns and climbs with the path, but the line
	// across it that starts at right angles to Up stays so.
	Up vec.V3
	// Parallel keeps the profile from turning at all. The path must then keep to one side of its plane.
	Parallel bool
	// Rounded turns the profile about each corner, so that only the inside of that is mitred. On a path with no
	// corners, it lets an arc be tighter than the profile is wide.
	Rounded bool
	// Midway takes the profile to stand where an open path passes through its plane, and sweeps both ways from there.
	Midway bool
}

// SweepOriented is Sweep with a choice of how the profile turns.
func SweepOriented(
	ctx context.Context, regions []profile.Region, plane vec.Frame, path []geom.Segment, o Orientation,
) (*Solid, error) {
	if o.Up != (vec.V3{}) {
		o.Up = o.Up.Unit()
		if o.Parallel || !(o.Up.Len() > 0) {
			return nil, errors.New("an upright profile needs a direction for up, and cannot also stay parallel")
		}
	}
	return swept(ctx, regions, plane, func(merged []planar.Region) (*brep.Solid, error) {
		body, err := sweep.Follow(ctx, merged, plane, path, sweep.Orientation(o))
		if err != nil {
			return nil, err
		}
		all := make([]int, len(body.Faces()))
		for i := range all {
			all[i] = i
		}
		return body, remodel.Check(ctx, body, all)
	})
}

// Winding is the way of a profile around an axis.
type Winding struct {
	// Axis is in model space. The profile advances along its direction.
	Axis geom.Line
	// Pitch is the advance in one turn, and Growth what the profile's distance from the axis gains in one.
	Pitch, Growth, Turns float64
	LeftHanded           bool
}

// Coil places regions of one arrangement on a plane and winds them along a helix, as for a thread or a spring. Where
// the axis lies in that plane, the regions may touch it, and the turns may touch each other. They must never overlap.
func Coil(ctx context.Context, regions []profile.Region, plane vec.Frame, w Winding) (*Solid, error) {
	if !(0 < w.Turns && w.Turns <= law.MaxTurns) {
		return nil, fmt.Errorf("a helix needs more than 0 and at most %d turns, not %g", law.MaxTurns, w.Turns)
	}
	w.Axis.Direction = w.Axis.Direction.Unit()
	if !(w.Axis.Direction.Len() > 0 &&
		w.Axis.Origin.MaxAbs()+w.Turns*(math.Abs(w.Pitch)+math.Abs(w.Growth)) <= geom.MaxCoordinate) {
		return nil, errors.New("the helix has no axis, or leaves model space")
	}
	return swept(ctx, regions, plane, func(merged []planar.Region) (*brep.Solid, error) {
		outward := plane.Point(merged[0].Trim().Box.Center()).Sub(w.Axis.Origin).Reject(w.Axis.Direction).Unit()
		screw := sweep.Screw{
			Axis: w.Axis, Angle: 2 * math.Pi * w.Turns, Advance: w.Pitch * w.Turns,
			Spread: outward.Scale(w.Growth * w.Turns),
		}
		if w.LeftHanded {
			screw.Angle = -screw.Angle
		}
		body, err := sweep.Wind(ctx, merged, plane, screw)
		if err != nil {
			return nil, err
		}
		return body, crossing.Check(ctx, body)
	})
}

// Twist is Extrude along the plane's normal, during which the regions turn by an angle about a point of theirs,
// counter-clockwise as seen from above the plane.
func Twist(
	ctx context.Context, regions []profile.Region, plane vec.Frame, height float64, center vec.V2, angle float64,
) (*Solid, error) {
	if angle == 0 {
		return Extrude(ctx, regions, plane, plane.Z.Scale(height))
	}
	if err := checkSize("the height of an extrusion above its plane", math.Abs(height)); err != nil {
		return nil, err
	}
	if !(math.Abs(angle) <= 2*math.Pi*law.MaxTurns && center.Len() <= geom.MaxCoordinate) {
		return nil, fmt.Errorf("a twist may have at most %d turns, about a point in model space", law.MaxTurns)
	}
	return swept(ctx, regions, plane, func(merged []planar.Region) (*brep.Solid, error) {
		axis := geom.Line{Origin: plane.Point(center.V3()), Direction: plane.Z}
		return sweep.Wind(ctx, merged, plane, sweep.Screw{Axis: axis, Angle: angle, Advance: height})
	})
}
