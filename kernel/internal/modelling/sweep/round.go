package sweep

import (
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/boolean"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/vec"
)

// bend is the outside of a corner: the wedge between the planes that are square to its two legs.
type bend struct {
	// frame lies in the first of those planes and faces onward. Its X points outward, and the path turns about its Y.
	frame vec.Frame
	angle float64
}

// slightKink is the angle below which a mitre is within a millionth of the profile's width of being round.
const slightKink = 2e-3

func bendBetween(from, to *leg) bend {
	before, after := from.Tangent(from.Range.Hi), to.Tangent(to.Range.Lo)
	return bend{vec.NewFrame(to.Start(), before, after.Reject(before).Neg()), before.AngleTo(after)}
}

// rounded replaces the outside of each mitre by a turn of the profile about the corner.
func rounded(ctx context.Context, body *brep.Solid, regions []planar.Region, legs []*leg) (*brep.Solid, error) {
	for i, to := range legs {
		c := to.corners[0]
		b, reach := bendBetween(legs[(i+len(legs)-1)%len(legs)], to), vec.EmptyBox3()
		if c == nil || b.angle < slightKink {
			continue
		} else if c.skew {
			return nil, geom.ErrorAt("a corner cannot be rounded where the path curves out of its plane", to.Start())
		}
		for _, p := range outlinePoints(regions) {
			reach = reach.With(b.frame.Local(c.point(p)))
		}
		if reach.Max.X < geom.MinSize {
			continue // all of the profile is on the inside
		}
		var err error
		if body, err = b.round(ctx, body, reach); err != nil {
			return nil, err
		}
	}
	return body, nil
}

// wedge returns a prism that holds the outside of the mitre, which reaches so far in the bend's frame.
func (b bend) wedge(reach vec.Box3) *brep.Solid {
	const margin = 0.05 // the reach comes from samples
	spare := margin * reach.Diagonal()
	radius := math.Hypot(reach.Max.X, reach.Max.Z) + spare
	corners := []vec.V2{{}, vec.XY(radius, 0), vec.XY(radius, radius*math.Tan(b.angle/2)), vec.Polar(radius, b.angle)}
	sides := make([]planar.Curve, len(corners))
	for i, corner := range corners {
		sides[i].Segment = geom.LineSegment(corner.V3(), corners[(i+1)%len(corners)].V3())
	}
	base := vec.NewFrame(b.frame.Point(vec.XYZ(0, reach.Max.Y+spare, 0)), b.frame.Y.Neg(), b.frame.X)
	prism := Extrude([]planar.Region{planar.Simple(sides...)}, base, base.Z.Scale(reach.Size().Y+2*spare))
	for _, f := range prism.Faces() {
		f.Names = []brep.Name{{Role: RoleSection}}
	}
	return prism
}

func (b bend) round(ctx context.Context, body *brep.Solid, reach vec.Box3) (*brep.Solid, error) {
	notched, err := boolean.Combine(ctx, boolean.Subtract, body, b.wedge(reach))
	if err != nil {
		return nil, err
	}
	section, err := sectionOf(notched, b.frame)
	if err != nil {
		return nil, err
	}
	turned, err := Revolve(section, b.frame, vec.V2{}, vec.XY(0, -1), b.angle)
	if err != nil {
		return nil, err
	}
	whole, err := boolean.Combine(ctx, boolean.Union, notched, turned)
	if err == nil && slices.ContainsFunc(whole.Faces(), isSection) {
		return nil, geom.ErrorAt("the sweep passes too near its own corner for that to be rounded", b.frame.Origin)
	}
	return whole, err
}

func isSection(f *brep.Face) bool { return f.Names[0].Role == RoleSection }

// sectionOf returns where a solid has been cut off in a plane. Each side is named after the face beyond it.
func sectionOf(notched *brep.Solid, frame vec.Frame) (regions []planar.Region, err error) {
	beyond := func(e *brep.Edge) string {
		for _, fin := range notched.Ring(e) {
			if !isSection(fin.Face) {
				return fin.Face.Names[0].Element
			}
		}
		return ""
	}
	for _, f := range notched.Faces() {
		plane, flat := f.Surface.(geom.Plane)
		if !flat || !isSection(f) || plane.Frame.Z.Cross(frame.Z).Len() > geom.SmoothAngle {
			continue
		}
		own, err := planar.OfFace(f, frame, beyond)
		if err != nil {
			return nil, err
		}
		regions = append(regions, own...)
	}
	if len(regions) == 0 {
		return nil, geom.ErrorAt("the path is too short before this corner for it to be rounded", frame.Origin)
	}
	return regions, nil
}
