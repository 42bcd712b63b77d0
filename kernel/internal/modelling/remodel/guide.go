package remodel

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/vec"
)

// Guide is an edge that carries on past its ends: along its own curve as far as that goes, and then straight.
// The planes at right angles to it give a parameter to the curves that run beside it.
type Guide struct{ geom.Segment }

// curved returns the range in which the guide follows its curve.
func (g Guide) curved() vec.Interval {
	if period := g.Curve.Period(); period > 0 {
		return vec.Everything()
	}
	return g.Curve.Domain()
}

// jet is the curve's, carried on straight past its ends. A Bézier curve has no speed at a node whose handle is drawn
// in. It then carries on at its mean speed, and close by, its acceleration tells its direction better than rounding
// lets its velocity.
func (g Guide) jet(t float64) (p, d1, d2 vec.V3) {
	const closeBy = 1e-5
	domain := g.curved()
	within := domain.Clamp(t)
	p, d1, d2 = g.Curve.Jet(within)
	if _, free := g.Curve.(*geom.Spline); !free {
		return p.AddScaled(d1, t-within), d1, d2
	}
	for _, end := range [2]float64{domain.Lo, domain.Hi} {
		if !(math.Abs(within-end) < closeBy*domain.Len()) || !g.stopsAt(end) {
			continue
		}
		_, _, acceleration := g.Curve.Jet((within + end) / 2)
		d1 = acceleration.Scale(within - end)
		if math.Abs(within-end) <= precision.Rounding*domain.Len() {
			middle := g.Curve.Point(domain.Mid())
			meanSpeed := (middle.Dist(g.Curve.Point(domain.Lo)) + middle.Dist(g.Curve.Point(domain.Hi))) / domain.Len()
			d1 = acceleration.Unit().Scale(math.Copysign(meanSpeed, domain.Mid()-end))
		}
	}
	if within != t {
		d2 = vec.V3{}
	}
	return p.AddScaled(d1, t-within), d1, d2
}

// StopsWithin reports whether the curve has an end with no speed inside a range.
func (g Guide) StopsWithin(span vec.Interval) bool {
	domain := g.curved()
	return span.Contains(domain.Lo) && g.stopsAt(domain.Lo) || span.Contains(domain.Hi) && g.stopsAt(domain.Hi)
}

func (g Guide) stopsAt(t float64) bool {
	_, d1, d2 := g.Curve.Jet(t)
	return d1.Len() < precision.Parallel*d2.Len()*g.Curve.Domain().Len()
}

// Plane returns the point and the unit tangent at t.
func (g Guide) Plane(t float64) (p, tangent vec.V3) {
	p, d1, _ := g.jet(t)
	return p, d1.Unit()
}

// Speed returns the length that a unit of the parameter covers near t.
func (g Guide) Speed(t float64) float64 {
	_, d1, d2 := g.jet(t)
	// Beside a stop, the acceleration tells more than the speed.
	const nearby = 0.02
	return max(d1.Len(), nearby*g.Range.Len()*math.Abs(d2.Dot(d1.Unit())))
}

// Across returns the parameter, near a first guess, whose plane holds a point.
func (g Guide) Across(q vec.V3, t float64) float64 {
	for range 60 {
		p, d1, d2 := g.jet(t)
		offset, speed := q.Sub(p), d1.Dot(d1)
		step := offset.Dot(d1) / max(speed-offset.Dot(d2), speed/20)
		if period := g.Curve.Period(); period > 0 {
			step = vec.Span(-period/8, period/8).Clamp(step)
		}
		t += step
		if math.Abs(step)*math.Sqrt(speed) <= geom.Noise(q) {
			break
		}
	}
	return t
}

// BreaksOver returns rising parameters over a range, between which the guide is smooth.
func (g Guide) BreaksOver(span vec.Interval) []float64 {
	inner := span.Intersect(g.curved())
	if inner.Len() <= 0 {
		return []float64{span.Lo, span.Hi}
	}
	// A straight run of next to no length would be fitted by rounding errors.
	const leastShare = 1e-4
	breaks, sliver := g.Curve.Breaks(inner), leastShare*span.Len()
	breaks = slices.DeleteFunc(breaks, func(t float64) bool { return !span.Grow(-sliver).Contains(t) })
	return slices.Concat([]float64{span.Lo}, breaks, []float64{span.Hi})
}
