package blend

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// shapeRibbon gives a run its surface and springs. Past the contour's ends the blend may come near ceasing to exist,
// and less of it is often enough.
func (m *march) shapeRibbon(r *run) error {
	if r.bypass != nil {
		return m.shapeBypass(r)
	}
	err := m.shapeWhole(r)
	if err == nil {
		return nil
	}
	count := len(r.stations)
	for len(r.stations) > 2 && m.pastEnd(r.stations[1].place, 0) > 0 {
		r.stations = r.stations[1:]
	}
	for len(r.stations) > 2 && m.pastEnd(r.stations[len(r.stations)-2].place, 1) > 0 {
		r.stations = r.stations[:len(r.stations)-1]
	}
	if len(r.stations) == count {
		return err
	}
	return m.shapeWhole(r)
}

// shapeWhole makes an exact ribbon through all the stations if the run keeps its cross-section, and else a fitted one.
func (m *march) shapeWhole(r *run) (err error) {
	r.thin()
	r.ribbon = &ribbon{corner: r.corner, shape: m.shape, law: m.law}
	if m.shape.Radius == 0 {
		r.ribbon.guide = m.legs[r.end(0).place.leg].guide
		r.ribbon.guide.Range = vec.Span(r.end(0).place.t, r.end(1).place.t)
	} else if r.ribbon.guide.Segment, err = r.spine(); err != nil {
		return err
	}
	for end, fades := range r.fades {
		if fades {
			r.ribbon.tips[end], r.ribbon.mayFlatten = &r.stations[end*(len(r.stations)-1)].profile, true
		}
	}
	if m.law == nil && r.fades == [2]bool{} && m.sweepExactly(r) {
		return nil
	}
	// Another program's fitted faces may cross each other anywhere along a good part of the way to a tip.
	for _, r.ribbon.tipShare = range [...]float64{1e-4, 0.02, 0.15} {
		if err = r.ribbon.fit(r.ribbon.guide.Range); err == nil || r.fades == [2]bool{} {
			break
		}
	}
	return err
}

// thin drops the stations that a change of support has left right beside another.
func (r *run) thin() {
	const leastShare = 0.2
	for i := len(r.stations) - 2; i > 0; i-- {
		before, after := r.stations[i].s-r.stations[i-1].s, r.stations[i+1].s-r.stations[i].s
		turn := r.stations[i-1].heading.AngleTo(r.stations[i+1].heading)
		if min(before, after) <= leastShare*max(before, after) && turn <= (1+2*leastShare)*mostTurn {
			r.stations = slices.Delete(r.stations, i, i+1)
		}
	}
}

// spine returns the cubics through the centres, whose parameter is s. It only sets the planes of the cross-sections.
func (r *run) spine() (geom.Segment, error) {
	points, knots := []vec.V3{r.stations[0].center}, slices.Repeat([]float64{r.stations[0].s}, 4)
	for i := 1; i < len(r.stations); i++ {
		from, to := r.stations[i-1], r.stations[i]
		third := (to.s - from.s) / 3
		points = append(points, from.center.AddScaled(from.heading, third),
			to.center.AddScaled(to.heading, -third), to.center)
		knots = append(knots, to.s, to.s, to.s)
	}
	form, err := nurbs.NewCurve(3, append(knots, r.end(1).s), points, nil)
	if err != nil {
		return geom.Segment{}, errNoRoom(r.stations[0].center)
	}
	return geom.Whole(geom.NewSpline(form)), nil
}

// sweepExactly looks for a line or a circle that carries one cross-section through all the stations.
func (m *march) sweepExactly(r *run) bool {
	middle := r.stations[len(r.stations)/2]
	guides := []remodel.Guide{
		m.legs[middle.place.leg].guide, m.legs[r.end(0).place.leg].guide, m.legs[r.end(1).place.leg].guide,
	}
	if m.shape.Radius > 0 {
		third := r.stations[(len(r.stations)+1)/3]
		for _, simple := range fitting.Simple(r.end(0).center, third.center, r.stations[(2*len(r.stations))/3].center,
			r.end(1).center) {
			guides = append(guides, remodel.Guide{Segment: simple})
		}
	}
	for _, guide := range guides {
		exact := *r.ribbon
		exact.guide = guide
		exact.guide.Range = r.rangeOn(guide)
		if _, carries := exact.carry(0); !carries || !(exact.guide.Range.Len() > 0) {
			continue
		}
		at, err := exact.profileAt(exact.guide.Range.Mid())
		if err != nil || !exact.keepsItsProfile(at) || exact.sweep(at) != nil {
			continue
		}
		for side, spring := range exact.springs {
			exact.springs[side] = spring.Part(exact.guide.Range.Lo, exact.guide.Range.Hi)
		}
		if exact.springs[0].Dist(middle.feet[0])+exact.springs[1].Dist(middle.feet[1]) <= geom.MinSize {
			*r.ribbon = exact
			return true
		}
	}
	return false
}

// rangeOn returns the parameters of a guide that are abreast of the run, up to one whole turn.
func (r *run) rangeOn(guide remodel.Guide) vec.Interval {
	middle := func(at station) vec.V3 { return at.feet[0].Lerp(at.feet[1], 0.5) }
	span := vec.Interval{Lo: guide.Curve.Closest(middle(r.stations[0]), guide.Curve.Domain())}
	span.Hi = span.Lo
	for _, at := range r.stations[1:] {
		span.Hi = guide.Across(middle(at), span.Hi)
	}
	if period := guide.Curve.Period(); period > 0 && span.Len() > period-geom.SmoothAngle {
		span.Hi = span.Lo + period
	}
	return span
}

// isRing reports whether the run's ribbon closes on itself.
func (r *run) isRing() bool {
	springs := r.ribbon.springs
	return math.Max(springs[0].Start().Dist(springs[0].End()),
		springs[1].Start().Dist(springs[1].End())) <= geom.Tolerance
}

// across returns the cross-section at an end, with the ribbon on its left, and false where there is none.
func (r *run) across(end int) (geom.Segment, bool) {
	if r.fades[end] || r.isRing() {
		return geom.Segment{}, false
	}
	t := r.ribbon.guide.Range.At(float64(end))
	at, err := r.ribbon.profileAt(t)
	if err != nil {
		return geom.Segment{}, false
	}
	at.center = r.ribbon.sectionCenter(at, t)
	if end == 1 {
		slices.Reverse(at.feet[:])
	}
	return at.curve(r.ribbon.shape), true
}

// outline returns the curves around the ribbon, which is on their left.
func (r *run) outline() []geom.Segment {
	var curves []geom.Segment
	if !r.ribbon.isPoint(0) {
		curves = append(curves, r.ribbon.springs[0].Reversed())
	}
	if !r.ribbon.isPoint(1) {
		curves = append(curves, r.ribbon.springs[1])
	}
	for end := range 2 {
		if section, ok := r.across(end); ok {
			curves = append(curves, section)
		}
	}
	return curves
}
