// Package measure finds the sizes of what is picked, and the distances and angles between two things.
package measure

import (
	"cmp"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/vec"
)

// Unit is what a reading measures.
type Unit uint8

// The units: millimetres, their square, and degrees.
const (
	Length Unit = iota
	Area
	Angle
)

// Reading is one measured value. Its name is lower case, with hyphens between words.
type Reading struct {
	Name  string
	Unit  Unit
	Value float64
}

// Of returns the sizes of one thing.
func Of(f document.Found) (all []Reading) {
	round := func(radius float64) {
		all = append(all, Reading{"radius", Length, radius}, Reading{"diameter", Length, 2 * radius})
	}
	switch {
	case f.Roles&document.AsFace != 0:
		all = append(all, Reading{"area", Area, f.Faces[0].Area()})
		switch surface := f.Faces[0].Surface().(type) {
		case geom.Cylinder:
			round(surface.Radius)
		case geom.Sphere:
			round(surface.Radius)
		case geom.Torus:
			all = append(all, Reading{"radius", Length, surface.Minor}, Reading{"ring-radius", Length, surface.Major})
		}
		perimeter := 0.0
		for _, edge := range slices.Concat(f.Faces[0].Loops()...) {
			perimeter += edge.Segment().Length()
		}
		all = append(all, Reading{"perimeter", Length, perimeter})
	case f.Roles&document.AsCurve != 0:
		all = append(all, Reading{"length", Length, f.Curves[0].Length()})
		if circle, ok := f.Curves[0].Curve.(geom.Circle); ok {
			round(circle.Radius)
		}
	}
	if f.Roles&document.AsPoint != 0 {
		all = append(all, Reading{"x", Length, f.Point.X}, Reading{"y", Length, f.Point.Y}, Reading{"z", Length, f.Point.Z})
	}
	return all
}

// Between returns the readings between two things, and the two points that are nearest each other.
func Between(a, b document.Found) (all []Reading, ends [2]vec.V3) {
	ends = nearest(a, b)
	gap := ends[1].Sub(ends[0])
	all = []Reading{{"distance", Length, gap.Len()}}
	const parallel = 1e-9
	aWay, aFlat := heading(a)
	bWay, bFlat := heading(b)
	aligned := aWay.Cross(bWay).Len() < parallel
	switch both := a.Roles & b.Roles; {
	case aFlat && bFlat && aligned:
		all = append(all, Reading{"between-planes", Length, math.Abs(a.Plane.Local(b.Plane.Origin).Z)})
	case both&document.AsPoint != 0 && a.Roles|b.Roles != document.AsPoint:
		all = append(all, Reading{"between-centres", Length, a.Point.Dist(b.Point)})
	case both&document.AsLine != 0 && aligned:
		all = append(all, Reading{"between-axes", Length, b.Line.Origin.Sub(a.Line.Origin).Reject(aWay).Len()})
	}
	if aWay.Len()*bWay.Len() > 0 {
		angle := math.Atan2(aWay.Cross(bWay).Len(), math.Abs(aWay.Dot(bWay))) * 180 / math.Pi
		switch {
		case aFlat != bFlat:
			angle = 90 - angle
		case aFlat && !aligned && a.Roles&b.Roles&document.AsFace != 0 && aWay.Dot(bWay) > 0:
			angle = 180 - angle // the angle of the corner that two faces make
		}
		all = append(all, Reading{"angle", Angle, angle})
	}
	return append(all, Reading{"along-x", Length, math.Abs(gap.X)}, Reading{"along-y", Length, math.Abs(gap.Y)}, Reading{"along-z", Length, math.Abs(gap.Z)}), ends
}

// heading returns the normal of something flat, or the direction of a line or an axis, or zero.
func heading(f document.Found) (way vec.V3, flat bool) {
	if f.Roles&document.AsPlane != 0 {
		return f.Plane.Z, true
	} else if f.Roles&document.AsLine != 0 {
		return f.Line.Direction, false
	}
	return vec.V3{}, false
}

func closest(f document.Found, p vec.V3) vec.V3 {
	switch {
	case f.Roles&document.AsFace != 0:
		return f.Faces[0].Closest(p)
	case f.Roles&document.AsCurve != 0:
		return f.Curves[0].Curve.Point(f.Curves[0].Closest(p))
	case f.Roles&document.AsPlane != 0:
		return p.AddScaled(f.Plane.Z, -f.Plane.Local(p).Z)
	case f.Roles&document.AsLine != 0:
		return p.Sub(p.Sub(f.Line.Origin).Reject(f.Line.Direction))
	}
	return f.Point
}

// samples returns points of something, among which one is likely to lead to its nearest.
func samples(f document.Found) []vec.V3 {
	points, curves := []vec.V3{closest(f, vec.V3{})}, f.Curves
	if f.Roles&document.AsFace != 0 {
		points = []vec.V3{f.Faces[0].InteriorPoint()}
		patch := f.Faces[0].Patch()
		for i := 0; i < 81 && f.Roles&document.AsPlane == 0; i++ {
			size := patch.Window.Size()
			points = append(points, closest(f, patch.Surface.Point(patch.Window.Min.Add(vec.XY(size.X*float64(i%9)/8, size.Y*float64(i/9)/8)))))
		}
		for _, edge := range slices.Concat(f.Faces[0].Loops()...) {
			curves = append(curves, edge.Segment())
		}
	}
	each := max(2, min(16, 400/max(1, len(curves))))
	for _, curve := range curves {
		for i := range each + 1 {
			points = append(points, curve.At(float64((i+each/2)%(each+1))/float64(each)))
		}
	}
	return points
}

// nearest projects to and fro between two things, from the most promising of many starts.
func nearest(a, b document.Found) [2]vec.V3 {
	var pairs [][2]vec.V3
	for _, p := range samples(a) {
		pairs = append(pairs, [2]vec.V3{p, closest(b, p)})
	}
	for _, p := range samples(b) {
		pairs = append(pairs, [2]vec.V3{closest(a, p), p})
	}
	gap := func(pair [2]vec.V3) float64 { return pair[0].Dist(pair[1]) }
	nearer := func(p, q [2]vec.V3) int { return cmp.Compare(math.Round(gap(p)*1e10), math.Round(gap(q)*1e10)) }
	slices.SortStableFunc(pairs, nearer)
	pairs = pairs[:min(len(pairs), 8)]
	for i, pair := range pairs {
		for range 200 {
			from := closest(a, pair[1])
			next := [2]vec.V3{from, closest(b, from)}
			// Where the two are almost parallel the steps are tiny, so they are doubled for as long as that gains.
			for stride := from.Sub(pair[0]); stride.Len() < geom.MaxCoordinate; stride = stride.Scale(2) {
				further := closest(a, next[0].Add(stride))
				leap := [2]vec.V3{further, closest(b, further)}
				if gap(leap) >= gap(next) {
					break
				}
				next = leap
			}
			if gap(next) > gap(pair)-1e-13 {
				break
			}
			pair = next
		}
		pairs[i] = pair
	}
	return slices.MinFunc(pairs, nearer)
}
