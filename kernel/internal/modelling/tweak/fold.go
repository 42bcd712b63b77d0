package tweak

import (
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

func errTooTight(p vec.V3) error {
	return geom.ErrorAt("the surface bends too tightly for this offset", p)
}

// unfoldedOffsets returns the offsets of the stretches of an extruded or revolved face that bend less tightly than
// the distance, or nil. Those on the two sides of a fold cross each other before they reach it. A fold that has no two
// such sides is passed by a shortcut, and whole tells that all are.
func unfoldedOffsets(f *brep.Face, distance float64, past room) (pieces []geom.Surface, whole bool) {
	if f.Reversed {
		distance = -distance
	}
	var profile geom.Segment
	var with func(geom.Segment) geom.Surface
	window := f.Domain().Window
	switch s := f.Surface.(type) {
	case geom.Extrusion:
		profile = geom.Segment{Curve: s.Profile.Curve, Range: window.Axis(geom.U)}
		with = func(c geom.Segment) geom.Surface { return geom.Extrusion{Frame: s.Frame, Profile: c} }
	case geom.Revolution:
		profile = geom.Segment{Curve: s.Profile.Curve, Range: window.Axis(geom.V)}
		with = func(c geom.Segment) geom.Surface { return geom.Revolution{Frame: s.Frame, Profile: c} }
	default:
		return nil, false
	}
	_, turns := f.Surface.(geom.Revolution)
	for _, span := range withLoneFolds(f, profile, unfoldedSpans(profile, distance, turns), past) {
		var extra [2]float64
		for end, isOwn := range [2]bool{span.Lo == profile.Range.Lo, span.Hi == profile.Range.Hi} {
			if isOwn {
				extra[end] = past.around(f) * math.Abs(distance)
			}
		}
		track, err := newUnfolded(profile.Part(span.Lo, span.Hi), distance)
		if err != nil {
			return nil, false
		}
		offset, err := track.curve(extra)
		if err != nil {
			return nil, false
		}
		pieces, whole = append(pieces, with(offset)), span == profile.Range
	}
	return pieces, whole
}

// withLoneFolds adds to the open spans of a face's profile the only fold of a ring, and any at a sharp end.
func withLoneFolds(f *brep.Face, profile geom.Segment, open []vec.Interval, past room) []vec.Interval {
	if isRing(profile) && len(open) == 1 {
		return []vec.Interval{profile.Range}
	}
	_, turns := f.Surface.(geom.Revolution)
	if isRing(profile) || len(open) == 0 || turns && profile.Bounds().Min.X <= geom.MinSize {
		return open
	}
	along := geom.U
	if turns {
		along = geom.V
	}
	var smooth [2]bool
	for use := range f.Uses {
		if past(use.Edge) == 0 {
			t := f.Patch().Closest(use.Edge.Mid()).Axis(along)
			smooth[0], smooth[1] = smooth[0] || t < open[0].Lo, smooth[1] || t > open[len(open)-1].Hi
		}
	}
	if !smooth[0] {
		open[0].Lo = profile.Range.Lo
	}
	if !smooth[1] {
		open[len(open)-1].Hi = profile.Range.Hi
	}
	return open
}

func isRing(c geom.Segment) bool {
	return c.Curve.Period() > 0 && c.Range.Len() >= c.Curve.Period()*(1-precision.Rounding)
}

// unfoldedSpans returns the ranges of a curve in the XY plane in which its offset to the right runs the same way, and
// if so told stays clear of the Y axis.
func unfoldedSpans(c geom.Segment, distance float64, keepOffAxis bool) (spans []vec.Interval) {
	const bisections = 30
	guide := remodel.Guide{Segment: c}
	isOpen := func(t float64) bool {
		p, along := guide.Plane(t)
		offset := rightOf(along, distance)
		return guide.IsOpenBeside(t, offset) && !(keepOffAxis && p.X+offset.X < geom.MinSize)
	}
	samples := guide.FoldSamples()
	start, wasOpen := c.Range.Lo, isOpen(samples[0])
	for i := 1; i < len(samples); i++ {
		if isOpen(samples[i]) == wasOpen {
			continue
		}
		before, after := samples[i-1], samples[i]
		for range bisections {
			if middle := (before + after) / 2; isOpen(middle) == wasOpen {
				before = middle
			} else {
				after = middle
			}
		}
		if wasOpen {
			spans = append(spans, vec.Span(start, before))
		}
		start, wasOpen = after, !wasOpen
	}
	if !wasOpen {
		return spans
	}
	if isRing(c) && len(spans) > 0 && spans[0].Lo == c.Range.Lo {
		spans[0].Lo = start - c.Curve.Period()
		return spans
	}
	return append(spans, vec.Span(start, c.Range.Hi))
}
