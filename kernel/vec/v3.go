package vec

import (
	"fmt"
	"math"
)

// V3 is a point or a vector in space.
type V3 struct{ X, Y, Z float64 }

// XYZ returns the vector (x, y, z).
func XYZ(x, y, z float64) V3 { return V3{x, y, z} }

// Add returns a + b.
func (a V3) Add(b V3) V3 { return V3{a.X + b.X, a.Y + b.Y, a.Z + b.Z} }

// Sub returns a - b.
func (a V3) Sub(b V3) V3 { return V3{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

// Neg returns -a.
func (a V3) Neg() V3 { return V3{-a.X, -a.Y, -a.Z} }

// Scale returns k a.
func (a V3) Scale(k float64) V3 { return V3{a.X * k, a.Y * k, a.Z * k} }

// AddScaled returns a + k b.
func (a V3) AddScaled(b V3, k float64) V3 { return V3{a.X + b.X*k, a.Y + b.Y*k, a.Z + b.Z*k} }

// Dot returns the scalar product.
func (a V3) Dot(b V3) float64 { return a.X*b.X + a.Y*b.Y + a.Z*b.Z }

// Cross returns the vector product.
func (a V3) Cross(b V3) V3 {
	return V3{a.Y*b.Z - a.Z*b.Y, a.Z*b.X - a.X*b.Z, a.X*b.Y - a.Y*b.X}
}

// Len returns the length.
func (a V3) Len() float64 { return math.Sqrt(a.Dot(a)) }

// Dist returns the distance between two points.
func (a V3) Dist(b V3) float64 { return a.Sub(b).Len() }

// Unit returns a scaled to length 1. The zero vector stays zero.
func (a V3) Unit() V3 {
	if length := a.Len(); length > 0 {
		return a.Scale(1 / length)
	}
	return V3{}
}

// Lerp returns the point a fraction t of the way from a to b.
func (a V3) Lerp(b V3, t float64) V3 { return a.AddScaled(b.Sub(a), t) }

// Reject returns the part of a that is perpendicular to a unit vector.
func (a V3) Reject(unit V3) V3 { return a.AddScaled(unit, -a.Dot(unit)) }

// AngleTo returns the angle between two vectors, in [0, π].
func (a V3) AngleTo(b V3) float64 { return math.Atan2(a.Cross(b).Len(), a.Dot(b)) }

// Perp returns some unit vector perpendicular to a.
func (a V3) Perp() V3 {
	unit := a.Unit()
	if math.Abs(unit.X) < 0.9 {
		return V3{X: 1}.Reject(unit).Unit()
	}
	return V3{Y: 1}.Reject(unit).Unit()
}

// DistToSegment returns the distance from a to the straight segment between p and q.
func (a V3) DistToSegment(p, q V3) float64 {
	along, offset := q.Sub(p), a.Sub(p)
	if reach := offset.Dot(along); reach > 0 {
		offset = offset.AddScaled(along, -min(1, reach/along.Dot(along)))
	}
	return offset.Len()
}

// Axis returns X for 0, Y for 1 and Z for 2.
func (a V3) Axis(i int) float64 {
	switch i {
	case 0:
		return a.X
	case 1:
		return a.Y
	}
	return a.Z
}

// MaxAbs returns the largest magnitude of a coordinate, or NaN if one is NaN.
func (a V3) MaxAbs() float64 { return max(math.Abs(a.X), math.Abs(a.Y), math.Abs(a.Z)) }

// V2 drops Z.
func (a V3) V2() V2 { return V2{a.X, a.Y} }

// String formats the point for a message, to a ten-thousandth of a millimetre.
func (a V3) String() string {
	// Adding zero turns -0 into 0.
	round := func(x float64) float64 { return math.Round(x*1e4)/1e4 + 0 }
	return fmt.Sprintf("(%.10g, %.10g, %.10g)", round(a.X), round(a.Y), round(a.Z))
}
