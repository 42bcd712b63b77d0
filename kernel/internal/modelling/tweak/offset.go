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

// offsetOfSolid moves every face but the fixed ones outward by a distance, inward if negative. Corners stay sharp.
func offsetOfSolid(
	ctx context.Context, s *brep.Solid, distance float64, fixed func(*brep.Face) bool, attempts []attempt,
) (*brep.Solid, error) {
	changes := make([]Change, len(s.Faces()))
	for i, f := range s.Faces() {
		if fixed(f) {
			continue
		}
		var err error
		if changes[i], err = offsetOf(f, distance, roomIn(s, fixed)); err != nil {
			return nil, err
		}
	}
	offset, err := apply(ctx, s, changes, newClearance(s, changes, distance), attempts)
	if err == nil {
		remodel.ReportLoosening(ctx, s, offset)
	}
	return offset, err
}

// room returns how many times its distance an offset must reach past an edge. That is 0 at a smooth one.
type room func(*brep.Edge) float64

// usualRoom is enough for all but very sharp edges.
const usualRoom = 3

// roomIn returns the room in a solid of which some faces stay.
func roomIn(s *brep.Solid, fixed func(*brep.Face) bool) room {
	return func(e *brep.Edge) float64 {
		ring := s.Ring(e)
		if brep.IsSmooth(e, ring) {
			return 0
		}
		mitre := 0.0
		for _, p := range [3]vec.V3{e.At(0.05), e.Mid(), e.At(0.95)} {
			turn := ring[0].Face.NormalAt(p).AngleTo(ring[1].Face.NormalAt(p))
			mitre = max(mitre, math.Tan(turn/2))
			if (fixed(ring[0].Face) || fixed(ring[1].Face)) && turn > remodel.MostKink {
				mitre = max(mitre, 1/math.Sin(turn))
			}
		}
		return vec.Span(usualRoom, mostLeverage).Clamp(1.5 * mitre)
	}
}

// around returns the most that any edge of a face needs, and at least the usual.
func (past room) around(f *brep.Face) float64 {
	most := float64(usualRoom)
	for use := range f.Uses {
		most = max(most, past(use.Edge))
	}
	return most
}

func offsetOf(f *brep.Face, distance float64, past room) (Change, error) {
	change := Change{Offset: distance, Image: func(p vec.V3) vec.V3 { return p.AddScaled(f.NormalAt(p), distance) }}
	surface, err := offsetSurface(f, distance, past)
	if err == nil {
		change.Surface, change.Vanishes, change.Section = surface, surface == nil, sectionOf(surface)
		return change, nil
	}
	pieces, whole := unfoldedOffsets(f, distance, past)
	if pieces == nil {
		return change, err
	}
	change.Surface, change.Pieces, change.Folded = pieces[0], pieces[1:], !whole
	change.Section = sectionOf(pieces[0])
	return change, nil
}

// sectionOf returns the Section of an extruded surface, and nil for any other.
func sectionOf(s geom.Surface) func(geom.Plane) (geom.Segment, bool) {
	wall, extruded := s.(geom.Extrusion)
	if !extruded {
		return nil
	}
	return func(plane geom.Plane) (geom.Segment, bool) {
		if math.Abs(wall.Frame.Z.Dot(plane.Frame.Z)) < precision.Grazing {
			return geom.Segment{}, false
		}
		profile := wall.Profile.Transformed(wall.Frame.Placement())
		return profile.Transformed(vec.Projection(plane.Frame.Origin, plane.Frame.Z, wall.Frame.Z)), true
	}
}

// offsetSurface returns the surface a distance outside a face, of the same kind; nil where its radius is used up.
// A surface with borders is extended beyond the edges that are sharp.
func offsetSurface(f *brep.Face, distance float64, past room) (geom.Surface, error) {
	if f.Reversed {
		distance = -distance
	}
	unless := func(radius float64, s geom.Surface) (geom.Surface, error) {
		if radius < geom.MinSize {
			s = nil
		}
		return s, nil
	}
	switch s := f.Surface.(type) {
	case geom.Plane:
		return geom.Plane{Frame: s.Frame.At(s.Frame.Origin.AddScaled(s.Frame.Z, distance))}, nil
	case geom.Cylinder:
		s.Radius += distance
		return unless(s.Radius, s)
	case geom.Sphere:
		s.Radius += distance
		return unless(s.Radius, s)
	case geom.Torus:
		s.Minor += distance
		return unless(min(s.Minor, s.Minor+s.Major), s)
	case geom.Cone:
		s.Radius += distance / s.Ruling.Y
		return s, nil
	}
	image := func(uv vec.V2) vec.V3 { return f.Surface.Point(uv).AddScaled(f.Surface.Normal(uv), distance) }
	err := fitting.CheckUnfolded(f.Patch(), image)
	if err != nil {
		return nil, err
	}
	reach := past.around(f) * math.Abs(distance)
	switch s := f.Surface.(type) {
	case geom.Extrusion:
		s.Profile, err = offsetProfile(s.Profile, f.Domain().Window.Axis(geom.U), distance, [2]float64{reach, reach})
		return s, err
	case geom.Revolution:
		window := f.Domain().Window.Axis(geom.V)
		var extra [2]float64
		for end := range extra {
			if s.Profile.Curve.Point(window.At(float64(end))).X > geom.Tolerance {
				extra[end] = reach
			}
		}
		s.Profile, err = offsetProfile(s.Profile, window, distance, extra)
		return s, err
	}
	return offsetSpline(f, distance, past)
}

// offsetSpline fits the offset of a NURBS face. Past a border it carries on along the tangents there.
func offsetSpline(f *brep.Face, distance float64, past room) (geom.Surface, error) {
	s, domain := f.Surface, f.Surface.Domain()
	needed := domain
	for step := range f.Domain().Steps {
		if step.Edge != nil && past(step.Edge) > 0 {
			uv, velocity := step.Jet(s, 0.5)
			_, du, dv := s.Jet(uv)
			// Only across the edge: along it, the room is needed at its ends, where other edges see to it.
			across := du.Scale(velocity.X).AddScaled(dv, velocity.Y).Unit().Cross(s.Normal(uv))
			needed = needed.With(uv.Add(brep.InParameters(s, uv, across.Scale(past(step.Edge)*math.Abs(distance)))))
		}
	}
	var breaks [2][]float64
	for d := range breaks {
		span := domain.Axis(d)
		breaks[d] = s.Breaks(d, span)
		if s.Period().Axis(d) > 0 {
			continue
		}
		// A margin of next to no width would be fitted by rounding errors.
		const leastMargin = 0.02
		margin, wanted := leastMargin*span.Len(), needed.Axis(d)
		if wanted.Lo < span.Lo {
			breaks[d] = slices.Insert(breaks[d], 0, min(wanted.Lo, span.Lo-margin))
		}
		if wanted.Hi > span.Hi {
			breaks[d] = append(breaks[d], max(wanted.Hi, span.Hi+margin))
		}
	}
	return fitting.Surface(func(uv vec.V2) vec.V3 {
		inner := vec.XY(domain.Axis(geom.U).Clamp(uv.X), domain.Axis(geom.V).Clamp(uv.Y))
		p, du, dv := s.Jet(inner)
		return p.AddScaled(du, uv.X-inner.X).AddScaled(dv, uv.Y-inner.Y).AddScaled(s.Normal(inner), distance)
	}, breaks[geom.U], breaks[geom.V])
}

// offsetProfile returns a window of a curve in the XY plane, moved to its right, with some extra length at each end.
func offsetProfile(
	profile geom.Segment, window vec.Interval, distance float64, extra [2]float64,
) (geom.Segment, error) {
	guide := remodel.Guide{Segment: profile.Part(window.Lo, window.Hi)}
	for _, t := range guide.FoldSamples() {
		if p, along := guide.Plane(t); guide.PaceBeside(t, rightOf(along, distance)) < 0 {
			return geom.Segment{}, errTooTight(p)
		}
	}
	// Where a face ends in a slender tip, its edges need far more. That is safe where the curve itself goes on.
	const generous = 5
	ample := lengthened(guide, window, [2]float64{generous * extra[0], generous * extra[1]})
	isShut := func(t float64) bool {
		_, along := guide.Plane(t)
		return !guide.IsOpenBeside(t, rightOf(along, distance))
	}
	goesOn := profile.Curve.Period() > 0 || profile.Curve.Domain().Intersect(ample) == ample
	if goesOn && !slices.ContainsFunc(remodel.Guide{Segment: profile.Part(ample.Lo, ample.Hi)}.FoldSamples(), isShut) {
		extra = [2]float64{generous * extra[0], generous * extra[1]}
	}
	return (&unfolded{guide: guide, distance: distance}).curve(extra)
}

// rightOf returns the offset to the right of a direction in the XY plane.
func rightOf(along vec.V3, distance float64) vec.V3 { return along.Cross(vec.V3{Z: 1}).Scale(distance) }

// lengthened returns a window of a guide with some extra length at each end.
func lengthened(guide remodel.Guide, window vec.Interval, extra [2]float64) vec.Interval {
	for end := range extra {
		extra[end] /= guide.Speed(window.At(float64(end)))
		if period := guide.Curve.Period(); period > 0 {
			extra[end] = min(extra[end], 0.4*max(0, period-window.Len()))
		}
	}
	return vec.Span(window.Lo-extra[0], window.Hi+extra[1])
}
