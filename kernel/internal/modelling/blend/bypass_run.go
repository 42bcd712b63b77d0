package blend

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/base/numeric"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// runs returns one for each leg that the bypass is beside, in the order of the contour.
func (b *bypass) runs(m *march) (runs []*run) {
	const steps = 8
	for i := 1; i < len(b.marks); i++ {
		between := m.inEdgeFrames(b, [2]mark{b.marks[i-1], b.marks[i]})
		span := vec.Span(between[0].mileage, between[1].mileage)
		middle := m.placeAt(span.Mid())
		guide, on := m.legs[middle.leg].guide, m.cornerAt(middle)
		even := evenOver(guide, vec.Span(middle.t, middle.t).Grow(span.Len()/2*guide.Range.Len()))
		r := &run{corner: on, bypass: func(t float64) profile {
			return b.profileAt(m, between, on, place{middle.leg, even(t)}, span.Mid()+(t-middle.t)/guide.Range.Len())
		}}
		for _, mileage := range fitting.Even(span, steps) {
			t := middle.t + (mileage-span.Mid())*guide.Range.Len()
			_, tangent := guide.Plane(t)
			r.stations = append(r.stations, station{profile: r.bypass(t), heading: tangent, place: place{middle.leg, t}})
		}
		runs = append(runs, r)
	}
	return runs
}

// evenOver returns a change of parameter by which a guide passes a range without stopping. A ribbon would have no
// normal where it stops, which is just where its mitre starts.
func evenOver(guide remodel.Guide, span vec.Interval) func(float64) float64 {
	if !guide.StopsWithin(span) {
		return func(t float64) float64 { return t }
	}
	from, _ := guide.Plane(span.Lo)
	to, _ := guide.Plane(span.Hi)
	chord := to.Sub(from)
	return func(t float64) float64 {
		share := (t - span.Lo) / span.Len()
		if share <= 0 || share >= 1 {
			return t
		}
		return numeric.Root(func(t float64) float64 {
			p, _ := guide.Plane(t)
			return p.Sub(from).Dot(chord)/chord.Dot(chord) - share
		}, span.Lo, span.Hi, -share, 1-share)
	}
}

// reachBypass returns the near end of a bypass, if that comes within a step, and the way over it.
func (w *walk) reachBypass(step float64) (next station, then func(), ok bool) {
	if w.blind || len(w.bypasses) == 0 {
		return next, nil, false
	}
	ahead := func(at place) float64 {
		mileage := senseOf(w.end) * (w.mileage(at) - w.mileage(w.here.place))
		return vec.Span(0, w.period()).Wrap(mileage, w.period())
	}
	var first *bypass
	least := math.Inf(1)
	for _, b := range w.bypasses {
		if mileage := ahead(b.ends[1-w.end].at.place); 0 <= mileage && mileage < least {
			first, least = b, mileage
		}
	}
	if first == nil {
		return next, nil, false
	}
	next = first.ends[1-w.end].at
	distance := next.center.Dist(w.here.center)
	if plain, err := w.advance(w.on, w.here, stretch*step, w.end); err == nil {
		if w.shape.Radius > 0 {
			plain.place = w.abreast(plain.apex(), w.here.place, w.end)
		}
		ok = ahead(plain.place) >= least
	} else {
		ok = distance <= stretch*step
	}
	next.s = w.here.s + senseOf(w.end)*distance
	if w.shape.Radius == 0 {
		ok = ok && next.place.leg == w.here.place.leg
		next.place.t = w.here.place.t + senseOf(w.end)*least*w.legs[next.place.leg].guide.Range.Len()
	}
	comesRoundFirst := w.closed && w.here.s != 0 && ahead(w.seed.place) < least
	return next, func() { w.pass(first) }, ok && !comesRoundFirst && w.sameSupports(w.on, first.ends[1-w.end].on)
}

func (w *walk) pass(b *bypass) {
	runs, last := b.runs(w.march), w.here
	if w.end == 0 {
		slices.Reverse(runs)
	}
	for _, r := range runs {
		if w.end == 0 {
			slices.Reverse(r.stations)
		}
		for i := range r.stations {
			r.stations[i].s = last.s + senseOf(w.end)*w.point(last.place).Dist(w.point(r.stations[i].place))
			last = r.stations[i]
		}
	}
	w.runs = append(w.runs, runs...)
	exit := b.ends[w.end]
	exit.at.s = last.s
	w.begin(exit.on, exit.at)
}

// shapeBypass gives a run of a bypass its surface and springs.
func (m *march) shapeBypass(r *run) error {
	r.ribbon = &ribbon{corner: r.corner, shape: m.shape, guide: m.legs[r.end(0).place.leg].guide, bypass: r.bypass}
	r.ribbon.guide.Range = vec.Span(r.end(0).place.t, r.end(1).place.t)
	return r.ribbon.fit(r.ribbon.guide.Range)
}
