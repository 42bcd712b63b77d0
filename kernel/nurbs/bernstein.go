package nurbs

import (
	"slices"

	"github.com/margay-cad/margay/kernel/vec"
)

// share is a basis function's value, with its first and second derivatives.
type share struct{ value, slope, bend float64 }

// usualShares is the room for them that needs no allocation. Other programs fit threads and sweeps at up to degree 14.
const usualShares = 16

// bernstein returns the polynomials of a degree over a knot span, at t. They are as accurate as the B-spline basis at
// any degree, and need no division. It uses the buffer where that is large enough.
func bernstein(degree int, span vec.Interval, t float64, buffer []share) []share {
	shares := slices.Grow(buffer[:0], degree+1)[:degree+1]
	clear(shares)
	shares[0].value = 1
	x, rest, rate := (t-span.Lo)/span.Len(), (span.Hi-t)/span.Len(), 1/span.Len()
	for d := 1; d <= degree; d++ {
		// A derivative is the difference of neighbours that are one degree lower.
		if d >= degree-1 {
			k := float64(d) * rate
			for i := d; i > 0; i-- {
				shares[i].bend = k * (shares[i-1].slope - shares[i].slope)
				shares[i].slope = k * (shares[i-1].value - shares[i].value)
			}
			shares[0].bend, shares[0].slope = -k*shares[0].slope, -k*shares[0].value
		}
		for i := d; i > 0; i-- {
			shares[i].value = rest*shares[i].value + x*shares[i-1].value
		}
		shares[0].value *= rest
	}
	return shares
}

// sumOf returns the point and the first two derivatives that Bézier points give with their shares.
func sumOf(points []weighted, shares []share) (value, slope, bend weighted) {
	for i, s := range shares {
		value, slope = value.addScaled(points[i], s.value), slope.addScaled(points[i], s.slope)
		bend = bend.addScaled(points[i], s.bend)
	}
	return value, slope, bend
}

// knotSpan returns the range of one.
func (b basis) knotSpan(span int) vec.Interval { return vec.Span(b.knots[span], b.knots[span+1]) }
