package section

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// degree is that of fitted curves. The section is analytic, so a high degree reaches the tolerance in few spans.
const degree = 7

// span is a Bézier piece of a section curve.
type span [degree + 1]vec.V3

// fitFraction returns the i-th Chebyshev-Lobatto node on [0, 1].
func fitFraction(i float64) float64 { return (1 - math.Cos(i*math.Pi/degree)) / 2 }

// fit returns the span between two nodes whose tangents point along it, and how far it misses the surfaces. It
// interpolates where the section crosses planes at right angles to the chord, which place finds.
func fit(from, to node, place func(guess, normal vec.V3) (node, bool), miss func(vec.V3) float64) (span, float64) {
	chord := to.p.Sub(from.p)
	normal, length := chord.Unit(), chord.Len()
	// Sideways, the cubic that has the nodes' tangents is the first guess.
	lean := func(tangent vec.V3) vec.V3 { return tangent.Reject(normal).Scale(length / tangent.Dot(normal)) }
	start, end := lean(from.tangent), lean(to.tangent)
	points := span{0: from.p, degree: to.p}
	for i := 1; i < degree; i++ {
		x := fitFraction(float64(i))
		guess := from.p.AddScaled(chord, x).AddScaled(start, x*(1-x)*(1-x)).AddScaled(end, -x*x*(1-x))
		at, ok := place(guess, normal)
		if !ok || !(at.tangent.Dot(normal) > leastCosine && at.p.Dist(guess) < 0.05*length) {
			return span{}, math.Inf(1)
		}
		points[i] = at.p
	}
	return interpolate(points, miss)
}

// interpolate returns the span through points at the fit fractions, and its miss between them.
func interpolate(points span, miss func(vec.V3) float64) (span, float64) {
	var differences, piece span
	var nodes [degree + 1]float64
	for i, p := range points {
		differences[i], nodes[i] = p.Sub(points[0]), fitFraction(float64(i))
	}
	for order := 1; order <= degree; order++ {
		for i := degree; i >= order; i-- {
			differences[i] = differences[i].Sub(differences[i-1]).Scale(1 / (nodes[i] - nodes[i-order]))
		}
	}
	// Horner's rule on Newton's form, with each product by (x - node) taken in the Bernstein basis.
	piece[0] = differences[degree]
	for n := 1; n <= degree; n++ {
		node := nodes[degree-n]
		for i := n; i >= 0; i-- {
			share := float64(i) / float64(n)
			piece[i] = differences[degree-n].AddScaled(piece[i], -node*(1-share)).AddScaled(piece[max(i-1, 0)], (1-node)*share)
		}
	}
	for i := range piece {
		piece[i] = piece[i].Add(points[0])
	}
	piece[0], piece[degree] = points[0], points[degree]
	worst := 0.0
	for _, between := range [...]float64{0.5, 1.5, 3.5, 5.5, 6.5} {
		worst = max(worst, miss(piece.at(fitFraction(between))))
	}
	return piece, worst
}

func (s span) at(x float64) vec.V3 {
	for n := degree; n > 0; n-- {
		for i := range n {
			s[i] = s[i].Lerp(s[i+1], x)
		}
	}
	return s[0]
}

func reverseSpans(spans []span) []span {
	back := slices.Clone(spans)
	slices.Reverse(back)
	for i := range back {
		slices.Reverse(back[i][:])
	}
	return back
}

// joinSpans makes one curve of spans that follow on, with knots spaced so that its speed does not jump.
func joinSpans(spans []span) geom.Segment {
	points, knots := []vec.V3{spans[0][0]}, make([]float64, degree+1, degree*(len(spans)+1)+2)
	knot, width := 0.0, spans[0][0].Dist(spans[0][degree])
	for i, s := range spans {
		if chord := s[0].Dist(s[degree]); i > 0 {
			width *= s[0].Dist(s[1]) / spans[i-1][degree-1].Dist(s[0])
			if !(chord/4 < width && width < 4*chord) {
				width = chord
			}
		}
		knot += width
		points, knots = append(points, s[1:]...), append(knots, slices.Repeat([]float64{knot}, degree)...)
	}
	form, err := nurbs.NewCurve(degree, append(knots, knot), points, nil)
	if err != nil {
		panic(err) // Spans have positive length and finite points.
	}
	return geom.Whole(geom.NewSpline(form))
}
