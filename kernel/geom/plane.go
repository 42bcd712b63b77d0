package geom

import (
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// Plane is the XY plane of its frame, with x and y as its parameters.
type Plane struct{ Frame vec.Frame }

// Point implements Surface.
func (s Plane) Point(uv vec.V2) vec.V3 {
	return s.Frame.Origin.AddScaled(s.Frame.X, uv.X).AddScaled(s.Frame.Y, uv.Y)
}

// Jet implements Surface.
func (s Plane) Jet(uv vec.V2) (p, du, dv vec.V3) { return s.Point(uv), s.Frame.X, s.Frame.Y }

// Normal implements Surface.
func (s Plane) Normal(vec.V2) vec.V3 { return s.Frame.Z }

// Closest implements Surface.
func (s Plane) Closest(p vec.V3) vec.V2 {
	d := p.Sub(s.Frame.Origin)
	return vec.XY(d.Dot(s.Frame.X), d.Dot(s.Frame.Y))
}

// SignedDist implements Surface.
func (s Plane) SignedDist(p vec.V3) (distance float64, normal vec.V3) {
	return p.Sub(s.Frame.Origin).Dot(s.Frame.Z), s.Frame.Z
}

// Domain implements Surface.
func (Plane) Domain() vec.Box2 { return vec.Rect(vec.Everything(), vec.Everything()) }

// Period implements Surface.
func (Plane) Period() vec.V2 { return vec.V2{} }

// Poles implements Surface.
func (Plane) Poles() []Pole { return nil }

// Breaks implements Surface.
func (Plane) Breaks(_ nurbs.Direction, within vec.Interval) []float64 { return Line{}.Breaks(within) }

// IsoCurve implements Surface.
func (s Plane) IsoCurve(along nurbs.Direction, at float64) Curve {
	if along == U {
		return Line{s.Point(vec.XY(0, at)), s.Frame.X}
	}
	return Line{s.Point(vec.XY(at, 0)), s.Frame.Y}
}

// Bounds implements Surface.
func (s Plane) Bounds(window vec.Box2) vec.Box3 { return ruledBounds(s, window) }

// NURBS implements Surface.
func (s Plane) NURBS(window vec.Box2) *nurbs.Surface { return extrudedNURBS(s, window, s.Frame.Y) }

// Transformed implements Surface.
func (s Plane) Transformed(t vec.Transform) Surface { return Plane{s.Frame.Transformed(t)} }

func (Plane) isSurface() {}
