package geom

import (
	"math"

	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// Circle lies in the XY plane of its frame. The parameter is the angle from X towards Y.
type Circle struct {
	Frame  vec.Frame
	Radius float64
}

// Point implements Curve.
func (c Circle) Point(t float64) vec.V3 {
	sin, cos := math.Sincos(t)
	return c.Frame.Origin.AddScaled(c.Frame.X, c.Radius*cos).AddScaled(c.Frame.Y, c.Radius*sin)
}

// Jet implements Curve.
func (c Circle) Jet(t float64) (p, d1, d2 vec.V3) { return conicJet(&c.Frame, c.Radius, c.Radius, t) }

// Domain implements Curve.
func (Circle) Domain() vec.Interval { return oneTurn() }

// Period implements Curve.
func (Circle) Period() float64 { return fullTurn }

// Closest implements Curve.
func (c Circle) Closest(p vec.V3, within vec.Interval) float64 {
	return within.Clamp(within.Wrap(c.Frame.Local(p).V2().Angle(), fullTurn))
}

// Breaks implements Curve.
func (Circle) Breaks(within vec.Interval) []float64 { return evenBreaks(within, breakAngle) }

// Bounds implements Curve.
func (c Circle) Bounds(within vec.Interval) vec.Box3 { return c.Ellipse().Bounds(within) }

// NURBS implements Curve.
func (c Circle) NURBS(within vec.Interval) *nurbs.Curve { return c.Ellipse().NURBS(within) }

// Ellipse returns the circle as an ellipse with equal radii and the same parameters.
func (c Circle) Ellipse() Ellipse { return Ellipse{c.Frame, c.Radius, c.Radius} }

func (c Circle) moved(t vec.Transform) Curve { return Circle{movedPlane(c.Frame, t), c.Radius} }

// movedPlane keeps the images of X and Y even under a reflection, and with them a conic's parameters.
func movedPlane(f vec.Frame, t vec.Transform) vec.Frame {
	x, y := t.Vector(f.X), t.Vector(f.Y)
	return vec.Frame{Origin: t.Point(f.Origin), X: x, Y: y, Z: x.Cross(y)}
}

func conicJet(f *vec.Frame, rx, ry, t float64) (p, d1, d2 vec.V3) {
	sin, cos := math.Sincos(t)
	radial := f.X.Scale(rx*cos).AddScaled(f.Y, ry*sin)
	return f.Origin.Add(radial), f.X.Scale(-rx*sin).AddScaled(f.Y, ry*cos), radial.Neg()
}
