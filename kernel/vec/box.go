package vec

import "math"

// Box2 is an axis-aligned rectangle. Start from EmptyBox2: the zero value holds the origin.
type Box2 struct{ Min, Max V2 }

// EmptyBox2 returns the rectangle that holds nothing.
func EmptyBox2() Box2 {
	inf := math.Inf(1)
	return Box2{V2{inf, inf}, V2{-inf, -inf}}
}

// Rect returns the rectangle with the given ranges of X and Y.
func Rect(x, y Interval) Box2 { return Box2{V2{x.Lo, y.Lo}, V2{x.Hi, y.Hi}} }

// With returns the least rectangle that holds b and p.
func (b Box2) With(p V2) Box2 { return b.Union(Box2{p, p}) }

// Union returns the least rectangle that holds both.
func (b Box2) Union(c Box2) Box2 {
	return Box2{
		V2{least(b.Min.X, c.Min.X), least(b.Min.Y, c.Min.Y)},
		V2{most(b.Max.X, c.Max.X), most(b.Max.Y, c.Max.Y)},
	}
}

// Contains reports whether p lies in the rectangle or on its border.
func (b Box2) Contains(p V2) bool {
	return b.Min.X <= p.X && p.X <= b.Max.X && b.Min.Y <= p.Y && p.Y <= b.Max.Y
}

// Axis returns the range of X (0) or Y (1).
func (b Box2) Axis(i int) Interval { return Interval{b.Min.Axis(i), b.Max.Axis(i)} }

// WithAxis returns b with the range of X (0) or Y (1) replaced.
func (b Box2) WithAxis(i int, r Interval) Box2 {
	return Box2{b.Min.WithAxis(i, r.Lo), b.Max.WithAxis(i, r.Hi)}
}

// Size returns the width and the height.
func (b Box2) Size() V2 { return b.Max.Sub(b.Min) }

// Center returns the middle.
func (b Box2) Center() V2 { return b.Min.Lerp(b.Max, 0.5) }

// Corners returns the corners counter-clockwise from Min.
func (b Box2) Corners() [4]V2 {
	return [4]V2{b.Min, {b.Max.X, b.Min.Y}, b.Max, {b.Min.X, b.Max.Y}}
}

// Box3 is an axis-aligned box. Start from EmptyBox3: the zero value holds the origin.
type Box3 struct{ Min, Max V3 }

// EmptyBox3 returns the box that holds nothing.
func EmptyBox3() Box3 {
	inf := math.Inf(1)
	return Box3{V3{inf, inf, inf}, V3{-inf, -inf, -inf}}
}

// BoxOf returns the least box that holds the points.
func BoxOf(points ...V3) Box3 {
	box := EmptyBox3()
	for _, p := range points {
		box = box.With(p)
	}
	return box
}

// IsEmpty reports whether the box holds no point.
func (b Box3) IsEmpty() bool { return b.Min.X > b.Max.X || b.Min.Y > b.Max.Y || b.Min.Z > b.Max.Z }

// With returns the least box that holds b and p.
func (b Box3) With(p V3) Box3 { return Box3{lower(b.Min, p), upper(b.Max, p)} }

// Union returns the least box that holds both.
func (b Box3) Union(c Box3) Box3 { return Box3{lower(b.Min, c.Min), upper(b.Max, c.Max)} }

// Intersect returns the common part, which may be empty.
func (b Box3) Intersect(c Box3) Box3 { return Box3{upper(b.Min, c.Min), lower(b.Max, c.Max)} }

// Grow returns the box with a margin on every side.
func (b Box3) Grow(margin float64) Box3 {
	m := V3{margin, margin, margin}
	return Box3{b.Min.Sub(m), b.Max.Add(m)}
}

// Overlaps reports whether the boxes share a point.
func (b Box3) Overlaps(c Box3) bool {
	return b.Min.X <= c.Max.X && c.Min.X <= b.Max.X && b.Min.Y <= c.Max.Y && c.Min.Y <= b.Max.Y &&
		b.Min.Z <= c.Max.Z && c.Min.Z <= b.Max.Z
}

// Contains reports whether p lies in the box or on its border.
func (b Box3) Contains(p V3) bool { return b.Overlaps(Box3{p, p}) }

// Dist returns the distance from p to the box, 0 inside it.
func (b Box3) Dist(p V3) float64 { return p.Dist(lower(b.Max, upper(b.Min, p))) }

// Size returns the lengths of the sides.
func (b Box3) Size() V3 { return b.Max.Sub(b.Min) }

// Diagonal returns the distance between opposite corners.
func (b Box3) Diagonal() float64 { return b.Size().Len() }

// Center returns the middle.
func (b Box3) Center() V3 { return b.Min.Lerp(b.Max, 0.5) }

// Along returns the range of direction·(p - origin) over the points p of the box.
func (b Box3) Along(origin, direction V3) Interval {
	mid, size := b.Center().Sub(origin).Dot(direction), b.Size()
	reach := math.Abs(size.X*direction.X) + math.Abs(size.Y*direction.Y) + math.Abs(size.Z*direction.Z)
	return Interval{mid - reach/2, mid + reach/2}
}

func lower(a, b V3) V3 { return V3{least(a.X, b.X), least(a.Y, b.Y), least(a.Z, b.Z)} }

func upper(a, b V3) V3 { return V3{most(a.X, b.X), most(a.Y, b.Y), most(a.Z, b.Z)} }

// least and most skip the handling of NaN and -0 that makes the built-in min and max slow.
func least(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func most(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
