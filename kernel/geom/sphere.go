package geom

import (
	"math"

	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// Sphere is centred on its frame. u is the longitude from X and v the latitude towards Z. The normal points outward.
type Sphere struct {
	Frame  vec.Frame
	Radius float64
}

// Point implements Surface.
func (s Sphere) Point(uv vec.V2) vec.V3 {
	return s.Frame.Origin.AddScaled(s.Normal(uv), s.Radius)
}

// Jet implements Surface.
func (s Sphere) Jet(uv vec.V2) (p, du, dv vec.V3) {
	at := vec.Polar(s.Radius, uv.Y)
	return revolvedJet(&s.Frame, uv.X, at, at.Perp())
}

// Normal implements Surface.
func (s Sphere) Normal(uv vec.V2) vec.V3 {
	return inMeridian(&s.Frame, radialAt(&s.Frame, uv.X), vec.Polar(1, uv.Y))
}

// Closest implements Surface.
func (s Sphere) Closest(p vec.V3) vec.V2 {
	at, radial := cylindrical(&s.Frame, p)
	return vec.XY(azimuth(&s.Frame, radial), at.Angle())
}

// SignedDist implements Surface.
func (s Sphere) SignedDist(p vec.V3) (distance float64, normal vec.V3) {
	offset := p.Sub(s.Frame.Origin)
	if length := offset.Len(); length > 0 {
		return length - s.Radius, offset.Scale(1 / length)
	}
	return -s.Radius, s.Frame.X
}

// Domain implements Surface.
func (s Sphere) Domain() vec.Box2 {
	return vec.Rect(oneTurn(), vec.Span(-math.Pi/2, math.Pi/2))
}

// Period implements Surface.
func (s Sphere) Period() vec.V2 {
	return vec.XY(fullTurn, 0)
}

// Poles implements Surface.
func (s Sphere) Poles() []Pole {
	return []Pole{
		{V: -math.Pi / 2, Point: s.Frame.Origin.AddScaled(s.Frame.Z, -s.Radius)},
		{V: math.Pi / 2, Point: s.Frame.Origin.AddScaled(s.Frame.Z, s.Radius), Top: true},
	}
}

// Breaks implements Surface.
func (s Sphere) Breaks(_ nurbs.Direction, within vec.Interval) []float64 {
	return evenBreaks(within, breakAngle)
}

// IsoCurve implements Surface.
func (s Sphere) IsoCurve(along nurbs.Direction, at float64) Curve {
	if along == U {
		return parallelAt(&s.Frame, vec.Polar(s.Radius, at))
	}
	return Circle{meridianFrame(&s.Frame, at), s.Radius}
}

// Bounds implements Surface.
func (s Sphere) Bounds(window vec.Box2) vec.Box3 {
	meridian := Circle{vec.World(), s.Radius}.Bounds(window.Axis(V))
	return revolvedBounds(&s.Frame, meridian, window.Axis(U)).Intersect(vec.BoxOf(s.Frame.Origin).Grow(s.Radius))
}

// NURBS implements Surface.
func (s Sphere) NURBS(window vec.Box2) *nurbs.Surface {
	return revolvedNURBS(s, window, s.Frame)
}

// Transformed implements Surface.
func (s Sphere) Transformed(t vec.Transform) Surface {
	return Sphere{s.Frame.Transformed(t), s.Radius}
}

func (Sphere) isSurface() {}
