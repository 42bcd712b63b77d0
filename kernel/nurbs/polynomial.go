package nurbs

import "github.com/margay-cad/margay/kernel/vec"

// hornerDegree is the highest degree whose power form keeps the accuracy of the B-spline form.
const hornerDegree = 9

// polynomial is one knot span in powers of (t - center), relative to a point of its own so that a distant
// origin costs no digits.
type polynomial struct {
	center float64
	origin vec.V3
	terms  []weighted
}

func (c *Curve) polynomialAt(t float64) *polynomial {
	c.expand.Do(func() {
		width := c.degree + 1
		c.expanded = make([]polynomial, c.count())
		var rows []float64
		var local [hornerDegree + 1]weighted
		for span := c.degree; span < c.count(); span++ {
			if c.knots[span] == c.knots[span+1] {
				continue
			}
			piece := polynomial{(c.knots[span] + c.knots[span+1]) / 2, c.control[span].point(), make([]weighted, width)}
			for i, p := range c.control[span-c.degree : span+1] {
				local[i] = weighted{p.p.AddScaled(piece.origin, -p.w), p.w}
			}
			rows = c.evaluate(span, piece.center, c.degree, rows)
			factorial := 1.0
			for k := range width {
				piece.terms[k] = combine(local[:], rows[k*width:(k+1)*width]).scale(1 / factorial)
				factorial *= float64(k + 1)
			}
			c.expanded[span] = piece
		}
	})
	return &c.expanded[c.span(t)]
}

// Point returns the point at t.
func (c *Curve) Point(t float64) vec.V3 {
	if c.degree > hornerDegree {
		return c.Derivatives(t, 0)[0]
	}
	piece := c.polynomialAt(t)
	x := t - piece.center
	var value weighted
	for k := c.degree; k >= 0; k-- {
		value = piece.terms[k].addScaled(value, x)
	}
	return piece.origin.AddScaled(value.p, 1/value.w)
}

// Jet returns the point at t with its first and second derivatives.
func (c *Curve) Jet(t float64) (p, d1, d2 vec.V3) {
	if c.degree > hornerDegree {
		d := c.Derivatives(t, 2)
		return d[0], d[1], d[2]
	}
	piece := c.polynomialAt(t)
	x := t - piece.center
	var value, slope, halfBend weighted
	for k := c.degree; k >= 0; k-- {
		halfBend = slope.addScaled(halfBend, x)
		slope = value.addScaled(slope, x)
		value = piece.terms[k].addScaled(value, x)
	}
	k := 1 / value.w
	p = value.p.Scale(k)
	d1 = slope.p.AddScaled(p, -slope.w).Scale(k)
	d2 = halfBend.p.AddScaled(d1, -slope.w).AddScaled(p, -halfBend.w).Scale(2 * k)
	return piece.origin.Add(p), d1, d2
}
