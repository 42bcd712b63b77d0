package tweak

import (
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// Draft tilts the faces at the given places, and the walls that carry on from them, about their section with a
// neutral plane. A positive angle leans them inward as they rise along its Z. The rounds between those walls and other
// faces are made anew.
func Draft(ctx context.Context, s *brep.Solid, picked []int, neutral vec.Frame, angle float64) (*brep.Solid, error) {
	changes, rounds, err := wallsFrom(s, picked, neutral, angle)
	if err != nil {
		return nil, err
	}
	if len(rounds) == 0 {
		return Apply(ctx, s, changes)
	}
	var walls []*brep.Face
	for i, f := range s.Faces() {
		if changes[i].Surface != nil {
			walls = append(walls, f)
		}
	}
	change := func(_ *brep.Solid, f *brep.Face) (Change, error) { return tilt(f, neutral, angle) }
	return reblended(ctx, s, rounds, func(sharp *brep.Solid) (*brep.Solid, error) {
		return applyTo(ctx, sharp, change, func(f *brep.Face) bool { return descendsFrom(f, walls) })
	})
}

// wallsFrom returns the changes of some walls and of those that carry on from them, and the rounds that join on to any.
func wallsFrom(s *brep.Solid, picked []int, neutral vec.Frame, angle float64) ([]Change, []round, error) {
	stars, changes, seen := remodel.NewStars(s), make([]Change, len(s.Faces())), make([]bool, len(s.Faces()))
	var rounds []round
	// Walls pass the draft on, and so do upright rounds. Any other round only takes in the rounds that it joins.
	var joined []int
	visit := func(place int, queue *[]int) {
		seen[place], *queue = true, append(*queue, smoothNeighbours(stars, s.Faces()[place])...)
	}
	for queue := slices.Clone(picked); len(queue) > 0; queue = queue[1:] {
		place, f := queue[0], s.Faces()[queue[0]]
		if seen[place] {
			continue
		}
		change, err := tilt(f, neutral, angle)
		asRound, isRound := roundOf(f)
		isRound = isRound && isBetweenTwo(stars, f) && !slices.Contains(picked, place)
		switch {
		case isRound && err != nil:
			rounds = append(rounds, asRound)
			visit(place, &joined)
		case err != nil:
			return nil, nil, err
		case isRound && endsInBall(stars, s, f):
			rounds = append(rounds, asRound)
			visit(place, &queue)
		default:
			changes[place] = change
			visit(place, &queue)
		}
	}
	return changes, withJoined(stars, s, rounds, joined, seen), nil
}

// endsInBall reports whether a round runs into a corner of its own radius, which a cone in its place would not fit.
func endsInBall(stars *remodel.Stars, s *brep.Solid, f *brep.Face) bool {
	for use := range f.Uses {
		for _, side := range stars.Sides(use) {
			_, isBall := s.Faces()[side].Surface.(geom.Sphere)
			if isBall && stars.IsSmooth(use.Edge) {
				return true
			}
		}
	}
	return false
}

func tilt(f *brep.Face, neutral vec.Frame, angle float64) (Change, error) {
	surface, err := drafted(f, neutral, angle)
	image := func(p vec.V3) vec.V3 {
		outward := f.NormalAt(p)
		hinge := vec.Projection(neutral.Origin, neutral.Z, neutral.Z.Reject(outward)).Point(p)
		rise := neutral.Z.AddScaled(outward.Reject(neutral.Z).Unit(), -math.Tan(angle))
		return hinge.AddScaled(rise, neutral.Local(p).Z)
	}
	return Change{Surface: surface, Image: image, Lean: angle, Section: levelsOf(surface, neutral)}, err
}

// levelsOf returns the Section of a free-form drafted wall, for the planes that lie like the neutral one.
func levelsOf(s geom.Surface, neutral vec.Frame) func(geom.Plane) (geom.Segment, bool) {
	if _, ruled := s.(*geom.SplineSurface); !ruled {
		return nil
	}
	whole := geom.Patch{Surface: s, Window: s.Domain()}
	low, high := neutral.Local(s.Point(whole.Window.Min)).Z, neutral.Local(s.Point(whole.Window.Max)).Z
	return func(plane geom.Plane) (geom.Segment, bool) {
		v := (neutral.Local(plane.Frame.Origin).Z - low) / (high - low)
		isLevel := plane.Frame.Z.Cross(neutral.Z).Len() < precision.Parallel
		rulings := whole.Window.Axis(geom.V)
		return whole.IsoSegment(geom.U, rulings.Clamp(v)), isLevel && rulings.Grow(precision.Rounding).Contains(v)
	}
}

func drafted(f *brep.Face, neutral vec.Frame, angle float64) (geom.Surface, error) {
	upright := func(frame vec.Frame) bool { return frame.Z.Cross(neutral.Z).Len() < precision.Parallel }
	// hinge slides a point of the face along a straight line of it into the neutral plane.
	hinge := func(p, line vec.V3) vec.V3 { return vec.Projection(neutral.Origin, neutral.Z, line).Point(p) }
	rising := func(outward vec.V3) vec.V3 {
		return neutral.Z.Scale(math.Cos(angle)).AddScaled(outward.Reject(neutral.Z).Unit(), -math.Sin(angle))
	}
	center := f.Domain().Window.Center()
	p, _, ruling := f.Surface.Jet(center)
	outward := f.Outward(f.Surface.Normal(center))
	switch s := f.Surface.(type) {
	case geom.Plane:
		if level := neutral.Z.Cross(outward); level.Len() > precision.Grazing {
			return geom.Plane{
				Frame: vec.NewFrame(hinge(p, outward.Cross(level)), level.Cross(rising(outward)), level),
			}, nil
		}
	case geom.Cylinder, geom.Cone:
		if axis, _ := geom.AxisOf(s); upright(axis) {
			meridian := func(q vec.V3) vec.V3 { return vec.XYZ(axis.Local(q).V2().Len(), axis.Local(q).Z, 0) }
			from := hinge(p, ruling)
			return geom.Revolve(geom.LineSegment(meridian(from),
				meridian(from.AddScaled(rising(outward), meridian(from).X/2))), axis), nil
		}
	case geom.Extrusion:
		if upright(s.Frame) {
			return draftedWall(f, s, neutral, angle)
		}
	}
	return nil, geom.ErrorAt("only walls can be drafted: flat faces that cross the neutral plane, and curved ones "+
		"that are straight along its normal",
		f.InteriorPoint())
}

// draftedWall returns the ruled surface of constant slope through an extruded wall's section with the neutral plane.
// Where that would fold, its rulings run to a shortcut at the level that is furthest from the plane.
func draftedWall(f *brep.Face, s geom.Extrusion, neutral vec.Frame, angle float64) (geom.Surface, error) {
	const spare = 1.0 / 8
	window := f.Domain().Window
	own := vec.Span(neutral.Local(s.Point(window.Min)).Z, neutral.Local(s.Point(window.Max)).Z)
	heights, furthest := own.Grow(spare*own.Len()), own.Hi
	if -own.Lo > own.Hi {
		furthest = own.Lo
	}
	lean := -math.Tan(angle)
	if f.Reversed {
		lean = -lean
	}
	span := window.Axis(geom.U)
	far, err := newUnfolded(s.Profile.Part(span.Lo, span.Hi), lean*furthest)
	if err != nil {
		return nil, errTooTight(f.InteriorPoint())
	}
	at := func(u, height float64) vec.V3 {
		hinge, _ := far.guide.Plane(u)
		p := s.Frame.Point(hinge.Lerp(far.point(u), height/furthest))
		return p.AddScaled(neutral.Z, height-neutral.Local(p).Z)
	}
	image := func(uv vec.V2) vec.V3 { return at(uv.X, neutral.Local(s.Point(uv)).Z) }
	if len(far.shortcuts) > 0 {
		heights = own // Any further, the rulings would cross.
	} else if err := fitting.CheckUnfolded(f.Patch(), image); err != nil {
		return nil, err
	}
	reach := usualRoom * math.Abs(max(-heights.Lo, heights.Hi)*lean)
	tracks, err := fitting.Fit(func(u float64, points []vec.V3) error {
		points[0], points[1] = at(u, heights.Lo), at(u, heights.Hi)
		return nil
	}, 2, far.breaks([2]float64{reach, reach}))
	if err != nil {
		return nil, err
	}
	return tracks.Ruled(0, 1)
}
