package blend

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/base/numeric"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/vec"
)

// breaksOver returns the parameters between which the ribbon is smooth: the guide's breaks, and the places where a
// foot crosses a knot of its support. The foot follows the normal, so it is less smooth there than the surface.
func (r *ribbon) breaksOver(span vec.Interval) []float64 {
	own := r.guide.BreaksOver(span)
	var crossings []float64
	for side, f := range r.faces {
		for d, knots := range knotsOf(f.Surface) {
			if len(knots) > 0 && r.cliffs[side] == nil {
				crossings = append(crossings, r.knotCrossings(own, side, d, knots)...)
			}
		}
	}
	for end, tip := range r.tips {
		if tip != nil && r.tipShare > precision.Grazing {
			crossings = append(crossings, r.guide.Range.At(math.Abs(float64(end)-r.tipShare)))
		}
	}
	// A piece of next to no length would be fitted by rounding errors.
	const leastPiece = 1e-7
	for _, t := range crossings {
		at, _ := slices.BinarySearch(own, t)
		if 0 < at && at < len(own) && min(t-own[at-1], own[at]-t) > leastPiece*span.Len() {
			own = slices.Insert(own, at, t)
		}
	}
	return own
}

// knotsOf returns the knots of u and of v. A surface that the kernel has fitted is smooth across its own.
func knotsOf(surface geom.Surface) (knots [2][]float64) {
	distinct := func(degree int, all []float64) []float64 {
		if degree >= fitting.Degree {
			return nil
		}
		return slices.Compact(all)
	}
	ofProfile := func(profile geom.Segment) []float64 {
		if spline, ok := profile.Curve.(*geom.Spline); ok {
			return distinct(spline.Form().Degree(), spline.Form().Knots())
		}
		return nil
	}
	switch s := surface.(type) {
	case geom.Extrusion:
		knots[geom.U] = ofProfile(s.Profile)
	case geom.Revolution:
		knots[geom.V] = ofProfile(s.Profile)
	case *geom.SplineSurface:
		for d := range knots {
			knots[d] = distinct(s.Form().Degree(d), s.Form().Knots(d))
		}
	}
	return knots
}

// knotCrossings returns where one parameter of a foot passes a knot, between some rising parameters of the guide.
func (r *ribbon) knotCrossings(between []float64, side, d int, knots []float64) (crossings []float64) {
	surface := r.faces[side].Surface
	period := surface.Period().Axis(d)
	parameterAt := func(t, near float64) float64 {
		at, err := r.profileAt(t)
		if err != nil {
			return math.NaN()
		}
		return vec.Span(near, near).Wrap(surface.Closest(at.feet[side]).Axis(d), period)
	}
	from := parameterAt(between[0], 0)
	for i := 1; i < len(between); i++ {
		to := parameterAt(between[i], from)
		for _, knot := range knots {
			knot = vec.Span(from, to).Wrap(knot, period)
			if (from-knot)*(to-knot) < 0 {
				past := func(t float64) float64 { return parameterAt(t, knot) - knot }
				crossings = append(crossings, numeric.Root(past, between[i-1], between[i], from-knot, to-knot))
			}
		}
		from = to
	}
	return crossings
}
