package vec

// Frame is a right-handed orthonormal coordinate system. As a plane, it is its XY plane with normal Z.
type Frame struct{ Origin, X, Y, Z V3 }

// World returns the frame of model space.
func World() Frame { return Frame{X: V3{X: 1}, Y: V3{Y: 1}, Z: V3{Z: 1}} }

// NewFrame returns the frame whose Z is along normal and whose X is as near xHint as it can be. Where xHint
// is zero or along the normal, some other X is chosen.
func NewFrame(origin, normal, xHint V3) Frame {
	const leastSine = 1e-9
	z := normal.Unit()
	x := xHint.Unit().Reject(z)
	if x.Len() < leastSine {
		x = z.Perp()
	}
	// A second rejection removes what cancellation left where the hint was close to the normal.
	x = x.Unit().Reject(z).Unit()
	return Frame{origin, x, z.Cross(x), z}
}

// At returns the frame moved to another origin.
func (f Frame) At(origin V3) Frame { return Frame{origin, f.X, f.Y, f.Z} }

// Point returns the point of model space that has the given coordinates in the frame.
func (f Frame) Point(local V3) V3 { return f.Origin.Add(f.Vector(local)) }

// Vector returns the vector of model space that has the given components in the frame.
func (f Frame) Vector(local V3) V3 {
	return f.X.Scale(local.X).AddScaled(f.Y, local.Y).AddScaled(f.Z, local.Z)
}

// Local returns the coordinates in the frame of a point of model space.
func (f Frame) Local(p V3) V3 {
	d := p.Sub(f.Origin)
	return V3{d.Dot(f.X), d.Dot(f.Y), d.Dot(f.Z)}
}

// Placement returns the motion that takes the world frame to f.
func (f Frame) Placement() Transform { return Transform{f.X, f.Y, f.Z, f.Origin} }

// Transformed returns the frame after a rigid motion or a reflection. It stays right-handed, so a
// reflection reverses the image of Y.
func (f Frame) Transformed(t Transform) Frame {
	x, z := t.Vector(f.X), t.Vector(f.Z)
	return Frame{t.Point(f.Origin), x, z.Cross(x), z}
}
