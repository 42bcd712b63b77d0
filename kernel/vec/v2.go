// Package vec holds the small float64 values that all of Margay shares: vectors, intervals, boxes, frames
// and transforms. Lengths are millimetres and angles radians.
package vec

import "math"

// V2 is a point or a vector in a plane, or a pair of surface parameters (u, v).
type V2 struct{ X, Y float64 }

// XY returns the vector (x, y).
func XY(x, y float64) V2 { return V2{x, y} }

// Polar returns the vector of the given length at the given angle from +X.
func Polar(length, angle float64) V2 {
	sin, cos := math.Sincos(angle)
	return V2{length * cos, length * sin}
}

// Add returns a + b.
func (a V2) Add(b V2) V2 { return V2{a.X + b.X, a.Y + b.Y} }

// Sub returns a - b.
func (a V2) Sub(b V2) V2 { return V2{a.X - b.X, a.Y - b.Y} }

// Scale returns k a.
func (a V2) Scale(k float64) V2 { return V2{a.X * k, a.Y * k} }

// AddScaled returns a + k b.
func (a V2) AddScaled(b V2, k float64) V2 { return V2{a.X + b.X*k, a.Y + b.Y*k} }

// Dot returns the scalar product.
func (a V2) Dot(b V2) float64 { return a.X*b.X + a.Y*b.Y }

// Cross returns the signed area of the parallelogram of a and b, positive where b points left of a.
func (a V2) Cross(b V2) float64 { return a.X*b.Y - a.Y*b.X }

// Perp returns a, turned a quarter turn counter-clockwise.
func (a V2) Perp() V2 { return V2{-a.Y, a.X} }

// Len returns the length.
func (a V2) Len() float64 { return math.Sqrt(a.Dot(a)) }

// Dist returns the distance between two points.
func (a V2) Dist(b V2) float64 { return a.Sub(b).Len() }

// Angle returns the direction of a from +X, in [-π, π].
func (a V2) Angle() float64 { return math.Atan2(a.Y, a.X) }

// Unit returns a scaled to length 1. The zero vector stays zero.
func (a V2) Unit() V2 {
	if length := a.Len(); length > 0 {
		return a.Scale(1 / length)
	}
	return V2{}
}

// Lerp returns the point a fraction t of the way from a to b.
func (a V2) Lerp(b V2, t float64) V2 { return a.AddScaled(b.Sub(a), t) }

// Axis returns X for 0 and Y for 1.
func (a V2) Axis(i int) float64 {
	if i == 0 {
		return a.X
	}
	return a.Y
}

// WithAxis returns a with X (0) or Y (1) replaced.
func (a V2) WithAxis(i int, value float64) V2 {
	if i == 0 {
		return V2{value, a.Y}
	}
	return V2{a.X, value}
}

// V3 returns the same point in the plane z = 0.
func (a V2) V3() V3 { return V3{a.X, a.Y, 0} }
