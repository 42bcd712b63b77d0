package document

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// overshoot is how far a thread's tools reach into the air, in pitches. It is too little for the turns to meet.
const overshoot = 1.0 / 20

// threading is a thread with all its numbers.
type threading struct {
	ThreadSize
	// feature is the one that defines it, even where a pattern cuts it.
	feature FeatureID
	// A length of 0 is that of the face.
	length, clearance            float64
	leftHanded, modelled, leadIn bool
	// resizes gives the face the diameter of the crests. A tapped hole keeps that of its drill.
	resizes bool
	// hole is the callout that the thread is a part of, if there is one.
	hole *Callout
}

func (t threading) check() error {
	switch {
	case t.Pitch < 1000*geom.MinSize:
		return errors.New("the pitch must be at least 0.01 mm")
	case t.clearance < 0 || t.clearance >= t.Depth()/2 && t.modelled:
		return fmt.Errorf("the clearance must be from 0 to less than %g mm, or two such threads would not grip",
			expr.Round(t.Depth()/2, 3))
	case t.Minor()-2*t.clearance < t.Pitch/2:
		return errors.New("the pitch is too coarse for the diameter")
	}
	return nil
}

// radii returns those of the crests and of the roots.
func (t threading) radii(internal bool) (crest, root float64) {
	if internal {
		return t.Minor()/2 + t.clearance, t.Diameter/2 + t.clearance
	}
	return t.Diameter/2 - t.clearance, t.Minor()/2 - t.clearance
}

// apply threads faces of a body, each from the end that its spot points away from.
func (t threading) apply(s *step, body Body, spots []spot) (*solid.Solid, error) {
	changed := body.Solid
	var leadIns, grooves []*solid.Solid
	for _, place := range spots {
		face, _ := changed.NearestFace(place.at) // it has just been found there
		if _, round := face.Surface().(geom.Cylinder); !round {
			return nil, geom.ErrorAt("the face to thread is not a cylinder", place.at)
		}
		if crest, _ := t.radii(boreOf(face).internal); t.modelled && t.resizes {
			var err error
			if changed, err = s.resized(changed, piecesOf(changed, face), crest); err != nil {
				return nil, fmt.Errorf("the face cannot take the thread's diameter of %g mm: %w",
					expr.Round(2*crest, 3), err)
			}
			face = nearestOf(changed.FacesNamed(face.Names()[0]), place.at)
		}
		wall := boreOf(face)
		s.note(t.callout(wall), face, body.ID, place.along)
		if !t.modelled {
			continue
		}
		groove, chamfers, err := t.tools(s, changed, wall, place.along)
		if err != nil {
			return nil, err
		}
		name := namesOf(face)[0]
		named := func(tool *solid.Solid) *solid.Solid {
			return tool.Renamed(func(own solid.Name) solid.Name {
				own.Feature, own.Element = s.ID.String(), fmt.Sprint(name.Feature, ".", name.Element, ":", own.Element)
				return own
			})
		}
		grooves, leadIns = append(grooves, named(groove)), append(leadIns, named(chamfers))
	}
	for _, tools := range [][]*solid.Solid{leadIns, grooves} {
		all := solid.Group(tools...)
		err := s.afford(costOf(all))
		if err == nil && !all.IsEmpty() {
			changed, err = solid.Subtract(s.ctx, changed, all)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(changed.Lumps()) > len(body.Solid.Lumps()) {
		return nil, geom.ErrorAt("the thread cuts through the wall: thicken that, or take a finer pitch", spots[0].at)
	}
	return changed, nil
}

func nearestOf(faces []solid.Face, p vec.V3) solid.Face {
	return slices.MinFunc(faces, func(a, b solid.Face) int { return cmp.Compare(a.Dist(p), b.Dist(p)) })
}

func (t threading) callout(wall bore) Callout {
	c := Callout{Feature: t.feature, Diameter: 2 * wall.radius, External: !wall.internal}
	if t.hole != nil {
		c = *t.hole
	}
	c.Thread, c.LeftHanded, c.Modelled = t.ThreadSize, t.leftHanded, t.modelled
	if t.length < wall.span.Len() {
		c.ThreadLength = t.length
	}
	return c
}

// tools returns the groove to cut, and the chamfers that lead into it.
func (t threading) tools(
	s *step, body *solid.Solid, wall bore, along vec.V3,
) (groove, leadIns *solid.Solid, err error) {
	reach := [2]float64{wall.span.Lo, wall.span.Hi}
	stop := 0
	if along.Dot(wall.frame.Z) > 0 {
		stop = 1
	}
	var chamfers []*solid.Solid
	for end, outward := range [2]float64{-1, 1} {
		if end == stop && t.length > 0 && t.length < wall.span.Len()-geom.MinSize {
			reach[end] = wall.span.At(float64(1-end)) + outward*t.length
			continue
		}
		past := wall.runOut(body, end, t.ThreadSize)
		// A longer run-out passes through a chamfer that is there already.
		if t.leadIn && past > 0 && past < t.Pitch/4 {
			chamfer, err := t.chamfer(s, wall, end, past)
			if err != nil {
				return nil, nil, err
			}
			chamfers = append(chamfers, chamfer)
		}
		reach[end] += outward * past
	}
	if groove, err = t.groove(s, wall.internal, vec.Span(reach[0], reach[1])); err == nil {
		groove, err = groove.Transformed(wall.frame.Placement())
	}
	return groove, solid.Group(chamfers...), err
}

// intoAir returns the way from roots to crests, along the radius.
func intoAir(internal bool) float64 {
	if internal {
		return -1
	}
	return 1
}

// groove returns the space between the teeth about the Z axis, cut square at two heights. A shaft has a crest, and a
// hole has a root, where the X axis meets it.
func (t threading) groove(s *step, internal bool, heights vec.Interval) (*solid.Solid, error) {
	crest, root := t.radii(internal)
	mouth := crest + intoAir(internal)*overshoot*t.Pitch
	floor, phase := t.Pitch/4, 0.5
	if internal {
		floor, phase = t.Pitch/8, 0
	}
	opening := floor + 2*math.Abs(mouth-root)*math.Tan(math.Pi/6)
	first, last := heights.Lo/t.Pitch-0.6, heights.Hi/t.Pitch+0.6
	z := first * t.Pitch
	regions, err := polygon(s, corner{"root", vec.XY(root, z-floor/2)}, corner{"upper", vec.XY(root, z+floor/2)},
		corner{"mouth", vec.XY(mouth, z+opening/2)}, corner{"lower", vec.XY(mouth, z-opening/2)})
	if err != nil {
		return nil, err
	}
	axis, turn := geom.Line{Direction: vec.XYZ(0, 0, 1)}, 2*math.Pi*(first-phase)
	if t.leftHanded {
		turn = -turn
	}
	coil, err := solid.Coil(s.ctx, regions, XZ.Frame().Transformed(vec.Rotation(axis.Origin, axis.Direction, turn)),
		solid.Winding{Axis: axis, Pitch: t.Pitch, Turns: last - first, LeftHanded: t.leftHanded})
	if err != nil {
		return nil, err
	}
	slab, err := solid.Box(4*t.Diameter, 4*t.Diameter, heights.Len())
	if err == nil {
		slab, err = slab.Transformed(vec.Translation(vec.XYZ(-2*t.Diameter, -2*t.Diameter, heights.Lo)))
	}
	if err != nil {
		return nil, err
	}
	return solid.Intersect(s.ctx, coil, slab)
}

// chamfer returns a ring that bevels one end at 45°, to just below the roots.
func (t threading) chamfer(s *step, wall bore, end int, past float64) (*solid.Solid, error) {
	_, root := t.radii(wall.internal)
	air, margin := intoAir(wall.internal), overshoot*t.Pitch
	rim, mouth := root-air*margin, wall.radius+air*margin
	past = min(past, margin)
	name := fmt.Sprint("lead-in", end)
	regions, err := polygon(s, corner{name, vec.XY(rim-air*past, -past)},
		corner{name + "-mouth", vec.XY(mouth, math.Abs(mouth-rim))}, corner{name + "-end", vec.XY(mouth, -past)})
	if err != nil {
		return nil, err
	}
	centre, inward := wall.end(end)
	plane := vec.NewFrame(centre, wall.frame.X.Cross(inward), wall.frame.X)
	return solid.Revolve(s.ctx, regions, plane, vec.V2{}, vec.XY(0, 1), 2*math.Pi)
}

// corner is a vertex of a polygon, with the name of the side that leaves it.
type corner struct {
	side string
	at   vec.V2
}

func polygon(s *step, corners ...corner) ([]profile.Region, error) {
	sides := make([]profile.Curve, len(corners))
	for i, c := range corners {
		sides[i] = profile.Curve{
			Segment: geom.LineSegment(c.at.V3(), corners[(i+1)%len(corners)].at.V3()), Name: c.side,
		}
	}
	return profile.FromLoops(s.ctx, [][]profile.Curve{sides})
}
