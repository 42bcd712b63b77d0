package nurbs

import (
	"sync/atomic"

	"github.com/margay-cad/margay/kernel/vec"
)

// hornerDegree is the highest degree whose power form keeps the accuracy of the B-spline form.
const hornerDegree = 9

// polynomial is one knot span in powers of (t - center), relative to a point of its own so that a distant
// origin costs no digits. Above hornerDegree its terms are Bézier points instead.
type polynomial struct {
	center float64
	origin vec.V3
	terms  []weighted
}

func (c *Curve) polynomialOf(span int) *polynomial {
	c.expand.Do(func() { c.expanded = make([]atomic.Pointer[polynomial], c.count()) })
	piece := c.expanded[span].Load()
	if piece == nil {
		piece = c.expandSpan(span) // Two cores may both do this, and get the same.
		c.expanded[span].Store(piece)
	}
	return piece
}

func (c *Curve) expandSpan(span int) *polynomial {
	var buffer [(hornerDegree + 1) * (hornerDegree + 1)]float64
	var local [hornerDegree + 1]weighted
	width := c.degree + 1
	piece := &polynomial{c.middle(span), c.control[span].point(), make([]weighted, width)}
	for i, p := range c.control[span-c.degree : span+1] {
		piece.terms[i] = p.about(piece.origin)
	}
	if c.degree > hornerDegree {
		c.bezier(span, c.knotSpan(span), piece.terms, piece.terms)
		return piece
	}
	copy(local[:], piece.terms)
	powers := c.powers(span, buffer[:])
	for k := range width {
		piece.terms[k] = combine(local[:], powers[k*width:(k+1)*width])
	}
	return piece
}

// Point returns the point at t.
func (c *Curve) Point(t float64) vec.V3 { return c.pointOn(c.span(t), t) }

func (c *Curve) pointOn(span int, t float64) vec.V3 {
	if c.degree > hornerDegree {
		p, _, _ := c.jetOn(span, t)
		return p
	}
	piece := c.polynomialOf(span)
	x := t - piece.center
	var value weighted
	for k := c.degree; k >= 0; k-- {
		value = piece.terms[k].addScaled(value, x)
	}
	return piece.origin.AddScaled(value.p, 1/value.w)
}

// Jet returns the point at t with its first and second derivatives.
func (c *Curve) Jet(t float64) (p, d1, d2 vec.V3) { return c.jetOn(c.span(t), t) }

func (c *Curve) jetOn(span int, t float64) (p, d1, d2 vec.V3) {
	piece := c.polynomialOf(span)
	var value, slope, halfBend weighted
	if c.degree > hornerDegree {
		var buffer [usualShares]share
		value, slope, halfBend = sumOf(piece.terms, bernstein(c.degree, c.knotSpan(span), t, buffer[:]))
		halfBend = halfBend.scale(0.5)
	} else {
		x := t - piece.center
		for k := c.degree; k >= 0; k-- {
			halfBend = slope.addScaled(halfBend, x)
			slope = value.addScaled(slope, x)
			value = piece.terms[k].addScaled(value, x)
		}
	}
	k := 1 / value.w
	p = value.p.Scale(k)
	d1 = slope.p.AddScaled(p, -slope.w).Scale(k)
	d2 = halfBend.p.AddScaled(d1, -slope.w).AddScaled(p, -halfBend.w).Scale(2 * k)
	return piece.origin.Add(p), d1, d2
}
