package sketcher

import (
	"math"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
)

const degree = math.Pi / 180

// measure is a size that the next point of a figure sets, and that can be typed instead.
type measure struct {
	label string
	kind  expr.Kind
	// of returns the size with the next point at p; with returns the point near p that gives a size.
	of   func(placed []vec.V2, p vec.V2) float64
	with func(placed []vec.V2, p vec.V2, size float64) vec.V2
}

// direction returns the unit vector along v, or along X where v is zero.
func direction(v vec.V2) vec.V2 {
	if v == (vec.V2{}) {
		return vec.XY(1, 0)
	}
	return v.Unit()
}

// span measures from a placed point, times a factor.
func span(label string, from int, factor float64) measure {
	return measure{
		label, expr.Length,
		func(placed []vec.V2, p vec.V2) float64 { return factor * p.Dist(placed[from]) },
		func(placed []vec.V2, p vec.V2, size float64) vec.V2 {
			return placed[from].AddScaled(direction(p.Sub(placed[from])), size/factor)
		},
	}
}

// heading is the angle from +X, at the first point.
func heading() measure {
	return measure{
		"Angle", expr.Angle,
		func(placed []vec.V2, p vec.V2) float64 {
			if angle := p.Sub(placed[0]).Angle() / degree; angle > -179.995 {
				return angle
			}
			return 180
		},
		func(placed []vec.V2, p vec.V2, size float64) vec.V2 {
			return placed[0].Add(vec.Rotation(vec.V3{}, vec.XYZ(0, 0, 1), size*degree).Vector(vec.XYZ(p.Dist(placed[0]), 0, 0)).V2())
		},
	}
}

// offsetFrom measures, times a factor, from a line that is given by a point and a unit normal.
func offsetFrom(label string, factor float64, line func(placed []vec.V2, p vec.V2) (point, normal vec.V2)) measure {
	return measure{
		label, expr.Length,
		func(placed []vec.V2, p vec.V2) float64 {
			point, normal := line(placed, p)
			return factor * math.Abs(p.Sub(point).Dot(normal))
		},
		func(placed []vec.V2, p vec.V2, size float64) vec.V2 {
			point, normal := line(placed, p)
			offset := p.Sub(point).Dot(normal)
			return p.AddScaled(normal, math.Copysign(size/factor, offset)-offset)
		},
	}
}

// along measures from the first point along X (0) or Y (1).
func along(label string, axis int, factor float64) measure {
	return offsetFrom(label, factor, func(placed []vec.V2, _ vec.V2) (point, normal vec.V2) {
		return placed[0], vec.V2{}.WithAxis(axis, 1)
	})
}

// across measures from the line through the first point and another.
func across(label string, other int, factor float64) measure {
	return offsetFrom(label, factor, func(placed []vec.V2, _ vec.V2) (point, normal vec.V2) {
		return placed[0], direction(placed[other].Sub(placed[0])).Perp()
	})
}

// acrossArc measures from the circle about the first point through the second.
func acrossArc(label string, factor float64) measure {
	return offsetFrom(label, factor, func(placed []vec.V2, p vec.V2) (point, normal vec.V2) {
		out := direction(p.Sub(placed[0]))
		return placed[0].AddScaled(out, placed[0].Dist(placed[1])), out
	})
}

// bend is the radius of the arc between the first two points.
func bend() measure {
	return measure{
		"Radius", expr.Length,
		func(placed []vec.V2, p vec.V2) float64 {
			a, b := placed[0].Sub(p), placed[1].Sub(p)
			return min(1e6, a.Len()*b.Len()*a.Dist(b)/max(1e-12, 2*math.Abs(a.Cross(b))))
		},
		func(placed []vec.V2, p vec.V2, radius float64) vec.V2 {
			middle, half := placed[0].Lerp(placed[1], 0.5), placed[0].Dist(placed[1])/2
			normal := direction(placed[1].Sub(placed[0])).Perp()
			radius = max(radius, half)
			depth, side := math.Sqrt(radius*radius-half*half), p.Sub(middle).Dot(normal)
			if math.Abs(side) > half {
				depth = -depth // the pointer asks for the longer arc
			}
			return middle.AddScaled(normal, math.Copysign(radius-depth, side))
		},
	}
}
