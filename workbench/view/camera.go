// Package view holds the camera, and the mouse gestures and view cube that move it.
package view

import (
	"math"

	"github.com/margay-cad/margay/kernel/vec"
)

const (
	minScale = 1e-6 // millimetres a point
	maxScale = 1e4

	// eyeDistance is the perspective eye's distance from the target, in heights of the view.
	eyeDistance = 1.9
)

// Camera maps model space to the viewport.
type Camera struct {
	Frame       vec.Frame // the origin is the target, at the viewport's centre; X is right, Y up and Z toward the viewer
	Scale       float64   // millimetres a point, at the target
	Size        vec.V2    // of the viewport, in points
	Perspective bool
}

// Ray is a line of sight. In an orthographic view, what lies behind Origin is seen too.
type Ray struct{ Origin, Direction vec.V3 }

// At returns the point at a distance along the ray.
func (r Ray) At(distance float64) vec.V3 { return r.Origin.AddScaled(r.Direction, distance) }

// Plane returns the distance to a plane, unless the ray runs along it.
func (r Ray) Plane(plane vec.Frame) (float64, bool) {
	slope := r.Direction.Dot(plane.Z)
	if math.Abs(slope) < 1e-3 {
		return 0, false
	}
	return plane.Origin.Sub(r.Origin).Dot(plane.Z) / slope, true
}

// Isometric is the direction from which a part is first seen.
func Isometric() vec.V3 { return vec.XYZ(1, -1, 1) }

// From returns the upright orientation of a viewer who stands in a direction from the target.
func From(direction vec.V3) vec.Frame {
	right := vec.XYZ(0, 0, 1).Cross(direction.Unit())
	if right.Len() < 1e-9 {
		right = vec.XYZ(1, 0, 0)
	}
	return vec.NewFrame(vec.V3{}, direction, right)
}

// Eye returns the distance from the target to the eye, and 0 for an orthographic view.
func (c Camera) Eye() float64 {
	if !c.Perspective {
		return 0
	}
	return eyeDistance * c.Size.Y * c.Scale
}

// ScaleAt returns the millimetres that one point covers at p.
func (c Camera) ScaleAt(p vec.V3) float64 {
	if !c.Perspective {
		return c.Scale
	}
	return c.Scale * max(1e-3, 1-p.Sub(c.Frame.Origin).Dot(c.Frame.Z)/c.Eye())
}

// Project returns where p appears.
func (c Camera) Project(p vec.V3) vec.V2 {
	d, scale := p.Sub(c.Frame.Origin), c.ScaleAt(p)
	return vec.XY(c.Size.X/2+d.Dot(c.Frame.X)/scale, c.Size.Y/2-d.Dot(c.Frame.Y)/scale)
}

// Unproject returns the point at the target's depth that appears at a position.
func (c Camera) Unproject(at vec.V2) vec.V3 {
	return c.Frame.Point(vec.XYZ(at.X-c.Size.X/2, c.Size.Y/2-at.Y, 0).Scale(c.Scale))
}

// Ray returns the line of sight through a position.
func (c Camera) Ray(at vec.V2) Ray {
	if !c.Perspective {
		return Ray{c.Unproject(at), c.Frame.Z.Neg()}
	}
	eye := c.Frame.Origin.AddScaled(c.Frame.Z, c.Eye())
	return Ray{eye, c.Unproject(at).Sub(eye).Unit()}
}

// OnPlane returns the plane's own coordinates of the point under a position, unless it is seen edge on.
func (c Camera) OnPlane(plane vec.Frame, at vec.V2) (vec.V2, bool) {
	ray := c.Ray(at)
	distance, ok := ray.Plane(plane)
	return plane.Local(ray.At(distance)).V2(), ok && (distance > 0 || !c.Perspective)
}

// Panned returns the camera after the picture was dragged by some points.
func (c Camera) Panned(by vec.V2) Camera {
	c.Frame.Origin = c.Unproject(c.Size.Scale(0.5).Sub(by))
	return c
}

// Zoomed returns the camera magnified about a position, which stays over the same line of sight.
func (c Camera) Zoomed(factor float64, about vec.V2) Camera {
	anchor, scale := c.Unproject(about), max(minScale, min(maxScale, c.Scale/factor))
	c.Frame.Origin, c.Scale = anchor.Lerp(c.Frame.Origin, scale/c.Scale), scale
	return c
}

// Orbited returns the camera after the model was turned about a pivot: sideways about model Z, as on a turntable.
func (c Camera) Orbited(by vec.V2, pivot vec.V3) Camera {
	const radiansPerPoint = 0.008
	up := vec.XYZ(0, 0, math.Copysign(1, c.Frame.Y.Z+1e-9))
	turn := vec.Rotation(pivot, c.Frame.X, -by.Y*radiansPerPoint).Then(vec.Rotation(pivot, up, -by.X*radiansPerPoint))
	c.Frame = vec.NewFrame(turn.Point(c.Frame.Origin), turn.Vector(c.Frame.Z), turn.Vector(c.Frame.X))
	return c
}

// Facing returns the camera with another orientation and the same target.
func (c Camera) Facing(orientation vec.Frame) Camera {
	c.Frame = orientation.At(c.Frame.Origin)
	return c
}

// Fitted returns the camera that shows all the points, with a margin.
func (c Camera) Fitted(points []vec.V3) Camera {
	box := vec.EmptyBox3()
	for _, p := range points {
		box = box.With(c.Frame.Local(p))
	}
	if box.IsEmpty() {
		return c
	}
	const filled = 0.7
	size := box.Size()
	c.Frame.Origin = c.Frame.Point(box.Center())
	if scale := max(size.X/c.Size.X, size.Y/c.Size.Y) / filled; scale > minScale {
		if c.Perspective {
			scale += size.Z / 4 / (eyeDistance * c.Size.Y)
		}
		c.Scale = min(scale, maxScale)
	}
	return c
}

// Shows reports whether all the points are in the viewport.
func (c Camera) Shows(points []vec.V3) bool {
	for _, p := range points {
		if !(vec.Box2{Max: c.Size}).Contains(c.Project(p)) {
			return false
		}
	}
	return true
}

// toward returns the camera a fraction t of the way to another, turning by the shortest way.
func (c Camera) toward(goal Camera, t float64) Camera {
	a, b := c.Frame, goal.Frame
	// The axis of a turn is perpendicular to every vector's displacement.
	dx, dy, dz := b.X.Sub(a.X), b.Y.Sub(a.Y), b.Z.Sub(a.Z)
	axis := dx.Cross(dy)
	for _, other := range []vec.V3{dy.Cross(dz), dz.Cross(dx)} {
		if other.Len() > axis.Len() {
			axis = other
		}
	}
	if axis.Len() > 1e-12 {
		axis = axis.Unit()
		from := axis.Perp()
		to := b.Vector(a.At(vec.V3{}).Local(from))
		a = a.Transformed(vec.Rotation(a.Origin, axis, t*math.Atan2(from.Cross(to).Dot(axis), from.Dot(to))))
	}
	goal.Frame, goal.Scale = a.At(a.Origin.Lerp(b.Origin, t)), c.Scale*math.Pow(goal.Scale/c.Scale, t)
	return goal
}

// Corners returns the eight corners of a box, or none where it is empty.
func Corners(box vec.Box3) []vec.V3 {
	if box.IsEmpty() {
		return nil
	}
	var corners []vec.V3
	for _, p := range (vec.Box2{Min: box.Min.V2(), Max: box.Max.V2()}).Corners() {
		corners = append(corners, vec.XYZ(p.X, p.Y, box.Min.Z), vec.XYZ(p.X, p.Y, box.Max.Z))
	}
	return corners
}
