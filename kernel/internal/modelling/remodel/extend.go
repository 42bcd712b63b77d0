package remodel

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// IsAnalytic reports whether a surface is a plane, a quadric or a torus, which have no borders.
func IsAnalytic(s geom.Surface) bool {
	switch s.(type) {
	case geom.Plane, geom.Cylinder, geom.Cone, geom.Sphere, geom.Torus:
		return true
	}
	return false
}

// Extended returns a surface that carries on about a distance past the borders of another, with the same curvature
// there and the same parameters within. It stops short where it would fold or run into itself.
func Extended(surface geom.Surface, distance float64) geom.Surface {
	switch s := surface.(type) {
	case geom.Extrusion:
		s.Profile = ExtendedCurve(s.Profile, distance)
		return s
	case geom.Revolution:
		longer := ExtendedCurve(s.Profile, distance)
		for end, t := range [2]*float64{&longer.Range.Lo, &longer.Range.Hi} {
			own := s.Profile.Range.At(float64(end))
			if longer.Part(own, *t).Extent(vec.V3{X: 1}).Lo <= geom.MinSize {
				*t = own // It would reach the axis.
			}
		}
		s.Profile = longer
		return s
	case *geom.SplineSurface:
		form := s.Form()
		if s.Period().X == 0 && len(s.Poles()) == 0 {
			form = extendedAlongU(form, distance)
		}
		if s.Period().Y == 0 {
			form = extendedAlongU(form.Transposed(), distance).Transposed()
		}
		return geom.NewSplineSurface(form)
	}
	return surface
}

// ExtendedCurve is Extended for a segment.
func ExtendedCurve(c geom.Segment, distance float64) geom.Segment {
	if spline, ok := c.Curve.(*geom.Spline); ok && spline.Period() == 0 {
		form := spline.Form()
		strip := net{degree: form.Degree(), knots: form.Knots()}
		for i, p := range form.Points() {
			strip.rows = append(strip.rows, []weighted{weigh(p, form.Weights(), i)})
		}
		strip = strip.extended(distance)
		points, weights := strip.grid()
		longer, err := nurbs.NewCurve(strip.degree, strip.knots, slices.Concat(points...), slices.Concat(weights...))
		if err == nil {
			c.Curve = geom.NewSpline(longer)
		}
	}
	guide := Guide{c}
	extra := [2]float64{distance / guide.Speed(c.Range.Lo), distance / guide.Speed(c.Range.Hi)}
	if period := c.Curve.Period(); period > 0 {
		room := max(0, period-c.Range.Len()) * ownShareOfGap
		return c.Part(c.Range.Lo-min(extra[0], room), c.Range.Hi+min(extra[1], room))
	}
	c.Range = vec.Span(c.Range.Lo-extra[0], c.Range.Hi+extra[1]).Intersect(c.Curve.Domain())
	return c
}

// ownShareOfGap is how much of the gap between two ends each may take without meeting the other.
const ownShareOfGap = 0.45

func extendedAlongU(form *nurbs.Surface, distance float64) *nurbs.Surface {
	whole := net{degree: form.Degree(geom.U), knots: form.Knots(geom.U)}
	weights := form.Weights()
	for i, points := range form.Points() {
		row := make([]weighted, len(points))
		for k, p := range points {
			var own []float64
			if len(weights) > 0 {
				own = weights[i]
			}
			row[k] = weigh(p, own, k)
		}
		whole.rows = append(whole.rows, row)
	}
	whole = whole.extended(distance)
	points, weights := whole.grid()
	longer, err := nurbs.NewSurface(whole.degree, form.Degree(geom.V), whole.knots, form.Knots(geom.V), points, weights)
	if err != nil {
		return form
	}
	return longer
}

// weighted is a control point in homogeneous coordinates.
type weighted struct {
	p vec.V3
	w float64
}

func weigh(p vec.V3, weights []float64, i int) weighted {
	if len(weights) == 0 {
		return weighted{p, 1}
	}
	return weighted{p.Scale(weights[i]), weights[i]}
}

func (a weighted) plus(b weighted, k float64) weighted {
	return weighted{a.p.AddScaled(b.p, k), a.w + k*b.w}
}

func (a weighted) point() vec.V3 { return a.p.Scale(1 / a.w) }

// net is curves side by side on one clamped knot vector. Each row holds one control point of each.
type net struct {
	degree int
	knots  []float64
	rows   [][]weighted
}

func (n net) grid() (points [][]vec.V3, weights [][]float64) {
	points, weights = make([][]vec.V3, len(n.rows)), make([][]float64, len(n.rows))
	for i, row := range n.rows {
		for _, c := range row {
			points[i], weights[i] = append(points[i], c.point()), append(weights[i], c.w)
		}
	}
	return points, weights
}

func (n net) reversed() net {
	back := net{n.degree, slices.Clone(n.knots), slices.Clone(n.rows)}
	slices.Reverse(back.rows)
	slices.Reverse(back.knots)
	for i := range back.knots {
		back.knots[i] = -back.knots[i]
	}
	return back
}

func (n net) extended(distance float64) net {
	for k, first := range n.rows[0] {
		distance = min(distance, ownShareOfGap*first.point().Dist(n.rows[len(n.rows)-1][k].point()))
	}
	return n.extendedBackwards(distance).reversed().extendedBackwards(distance).reversed()
}

// mostCurl is the angle by which a lone curve may turn over the distance, if it is to carry on as it bends. More would
// bring it round in front of itself.
const mostCurl = 2

// mostChange is the share of its velocity by which an extension may change that.
const mostChange = 0.6

// curlOver returns that angle at the greatest curvature of an extension backwards, which may slow down.
func curlOver(distance float64, velocity, acceleration vec.V3) float64 {
	length := min(distance/velocity.Len(), mostChange*velocity.Len()/acceleration.Len())
	slowest := min(velocity.Len(), velocity.AddScaled(acceleration, -length).Len())
	return distance * velocity.Cross(acceleration).Len() / (slowest * slowest * slowest)
}

// extendedBackwards puts a span before the start, on which each curve is its Taylor polynomial of the second order.
// A higher order would swing wildly.
func (n net) extendedBackwards(distance float64) net {
	p, u := float64(n.degree), n.knots
	first, second := make([]weighted, len(n.rows[0])), make([]weighted, len(n.rows[0]))
	slope := func(i, k int) weighted {
		return weighted{}.plus(n.rows[i+1][k].plus(n.rows[i][k], -1), p/(u[i+n.degree+1]-u[i+1]))
	}
	length := 0.0
	for k, start := range n.rows[0] {
		first[k] = slope(0, k)
		if next := n.nextApart(k); next > 1 {
			// A curve that starts with no speed bends without limit there, so it is carried on straight.
			leg := n.rows[next][k].point().Sub(start.point())
			first[k] = weighted{p: leg.Scale(start.w * p / (u[n.degree+1] - u[1]))}
		} else if n.degree > 1 {
			second[k] = weighted{}.plus(slope(1, k).plus(first[k], -1), (p-1)/(u[n.degree+1]-u[2]))
		}
		velocity := first[k].p.AddScaled(start.point(), -first[k].w).Scale(1 / start.w)
		acceleration := second[k].p.AddScaled(start.point(), -second[k].w).Scale(1 / start.w)
		if len(first) == 1 && curlOver(distance, velocity, acceleration) > mostCurl {
			second[k] = weighted{}
		}
		length = max(length, distance/velocity.Len())
	}
	length = min(length, u[len(u)-1]-u[0])
	for k, start := range n.rows[0] {
		// The second order must not outweigh the first, nor the weight fall far.
		speed := first[k].p.AddScaled(start.point(), -first[k].w).Len()
		bend := second[k].p.AddScaled(start.point(), -second[k].w).Len()
		length = min(length, mostChange*speed/bend, 0.4*start.w/math.Abs(first[k].w),
			math.Sqrt(0.4*start.w/math.Abs(second[k].w)))
	}
	const leastShare = 1e-4
	if !(length > leastShare*(u[len(u)-1]-u[0])) {
		return n
	}
	added := make([][]weighted, n.degree)
	for i := range added {
		j := float64(n.degree - i)
		for k, start := range n.rows[0] {
			c := start.plus(first[k], -length*j/p).plus(second[k], length*length/2*j*(j-1)/max(p*(p-1), 1))
			added[i] = append(added[i], c)
		}
	}
	return net{n.degree, slices.Concat(slices.Repeat([]float64{u[0] - length}, n.degree+1), u[1:]),
		append(added, n.rows...)}
}

// nextApart returns the first row in which a curve's control point is not at its start, or 0.
func (n net) nextApart(k int) int {
	start := n.rows[0][k].point()
	isApart := func(row []weighted) bool { return row[k].point().Dist(start) > geom.MinSize }
	return max(0, slices.IndexFunc(n.rows, isApart))
}
