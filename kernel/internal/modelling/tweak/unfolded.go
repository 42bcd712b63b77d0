package tweak

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// unfolded is the offset to the right of a curve in the XY plane, with a shortcut over each fold.
type unfolded struct {
	guide     remodel.Guide
	distance  float64
	shortcuts []remodel.Shortcut
	// period is 0 unless the curve is a ring.
	period float64
}

func newUnfolded(profile geom.Segment, distance float64) (*unfolded, error) {
	u := &unfolded{guide: remodel.Guide{Segment: profile}, distance: distance}
	if isRing(profile) {
		u.period = profile.Curve.Period()
	}
	limits := profile.Range.Grow(profile.Range.Len())
	shortcuts, ok := remodel.Track(u.plain).Shortcuts(u.guide.FoldSamples(), limits, u.period, math.Abs(distance))
	if !ok {
		return nil, errTooTight(profile.Mid())
	}
	u.shortcuts = shortcuts
	return u, nil
}

// plain is the offset as it is, folds and all.
func (u *unfolded) plain(t float64) (p, along vec.V3, open bool) {
	p, along = u.guide.Plane(t)
	offset := rightOf(along, u.distance)
	return p.Add(offset), along, u.guide.IsOpenBeside(t, offset)
}

func (u *unfolded) point(t float64) vec.V3 {
	for _, s := range u.shortcuts {
		if s.Contains(t) {
			return s.Point(t)
		}
	}
	p, _, _ := u.plain(t)
	return p
}

// breaks returns those of the offset and of its curve, with some extra length at each end.
func (u *unfolded) breaks(extra [2]float64) []float64 {
	span := u.guide.Range
	for _, s := range u.shortcuts {
		span = vec.Span(min(span.Lo, s.Lo), max(span.Hi, s.Hi))
	}
	span = lengthened(u.guide, span, extra)
	if u.period > 0 && len(u.shortcuts) > 0 {
		span = vec.Span(u.shortcuts[0].Lo, u.shortcuts[0].Lo+u.period)
	}
	breaks := u.guide.BreaksOver(span)
	for _, s := range u.shortcuts {
		breaks = append(breaks, s.Lo, s.Hi)
	}
	slices.Sort(breaks)
	return slices.Compact(breaks)
}

// curve fits the offset, with some extra length at each end.
func (u *unfolded) curve(extra [2]float64) (geom.Segment, error) {
	tracks, err := fitting.Fit(func(t float64, points []vec.V3) error {
		points[0] = u.point(t)
		return nil
	}, 1, u.breaks(extra))
	if err != nil {
		return geom.Segment{}, err
	}
	return tracks.Segment(0)
}
