package vec

import "math"

// Transform is an affine map: X, Y and Z are the images of the axes, and Offset is that of the origin.
type Transform struct{ X, Y, Z, Offset V3 }

// Identity returns the map that moves nothing.
func Identity() Transform { return World().Placement() }

// Translation returns the shift by offset.
func Translation(offset V3) Transform { return World().At(offset).Placement() }

// Scaling returns the map that scales each axis about the origin.
func Scaling(x, y, z float64) Transform { return Transform{X: V3{X: x}, Y: V3{Y: y}, Z: V3{Z: z}} }

// Rotation returns the right-handed turn about the line through origin along axis. Quarter turns are exact.
func Rotation(origin, axis V3, angle float64) Transform {
	axis = axis.Unit()
	sin, cos := math.Sincos(angle)
	if quarters := angle / (math.Pi / 2); quarters == math.Round(quarters) {
		sin, cos = math.Round(sin), math.Round(cos)
	}
	return linearAbout(origin, func(v V3) V3 {
		return v.Scale(cos).AddScaled(axis.Cross(v), sin).AddScaled(axis, axis.Dot(v)*(1-cos))
	})
}

// Reflection returns the mirror image in the plane through origin with the given normal.
func Reflection(origin, normal V3) Transform {
	normal = normal.Unit()
	return linearAbout(origin, func(v V3) V3 { return v.AddScaled(normal, -2*v.Dot(normal)) })
}

// Projection returns the map that slides every point along direction into a plane.
func Projection(origin, normal, direction V3) Transform {
	return linearAbout(origin, func(v V3) V3 { return v.AddScaled(direction, -v.Dot(normal)/direction.Dot(normal)) })
}

func linearAbout(origin V3, image func(V3) V3) Transform {
	t := Transform{X: image(V3{X: 1}), Y: image(V3{Y: 1}), Z: image(V3{Z: 1})}
	t.Offset = origin.Sub(t.Vector(origin))
	return t
}

// Point returns the image of a point.
func (t Transform) Point(p V3) V3 { return t.Vector(p).Add(t.Offset) }

// Vector returns the image of a vector.
func (t Transform) Vector(v V3) V3 { return t.X.Scale(v.X).AddScaled(t.Y, v.Y).AddScaled(t.Z, v.Z) }

// Then returns the map that applies t first and next after it.
func (t Transform) Then(next Transform) Transform {
	return Transform{next.Vector(t.X), next.Vector(t.Y), next.Vector(t.Z), next.Point(t.Offset)}
}

// Det returns the factor by which volumes grow. It is negative for a reflection.
func (t Transform) Det() float64 { return t.X.Cross(t.Y).Dot(t.Z) }

// Inverse returns the map that undoes t, whose Det must not be 0.
func (t Transform) Inverse() Transform {
	k := 1 / t.Det()
	a, b, c := t.Y.Cross(t.Z).Scale(k), t.Z.Cross(t.X).Scale(k), t.X.Cross(t.Y).Scale(k)
	inverse := Transform{X: V3{a.X, b.X, c.X}, Y: V3{a.Y, b.Y, c.Y}, Z: V3{a.Z, b.Z, c.Z}}
	inverse.Offset = inverse.Vector(t.Offset).Neg()
	return inverse
}

// IsIsometry reports whether t keeps all lengths: a rigid motion, with or without a reflection.
func (t Transform) IsIsometry() bool {
	const rounding = 1e-12
	lengths := V3{t.X.Len() - 1, t.Y.Len() - 1, t.Z.Len() - 1}
	angles := V3{t.X.Dot(t.Y), t.Y.Dot(t.Z), t.Z.Dot(t.X)}
	return lengths.MaxAbs() < rounding && angles.MaxAbs() < rounding
}
