package geom

import (
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// Cylinder stands around its frame's Z. u is the angle from X and v the height. The normal points outward.
type Cylinder struct {
	Frame  vec.Frame
	Radius float64
}

// Point implements Surface.
func (s Cylinder) Point(uv vec.V2) vec.V3 {
	return s.Frame.Origin.Add(inMeridian(&s.Frame, radialAt(&s.Frame, uv.X), vec.XY(s.Radius, uv.Y)))
}

// Jet implements Surface.
func (s Cylinder) Jet(uv vec.V2) (p, du, dv vec.V3) {
	return revolvedJet(&s.Frame, uv.X, vec.XY(s.Radius, uv.Y), vec.XY(0, 1))
}

// Normal implements Surface.
func (s Cylinder) Normal(uv vec.V2) vec.V3 {
	return radialAt(&s.Frame, uv.X)
}

// Closest implements Surface.
func (s Cylinder) Closest(p vec.V3) vec.V2 {
	local := s.Frame.Local(p)
	return vec.XY(local.V2().Angle(), local.Z)
}

// SignedDist implements Surface.
func (s Cylinder) SignedDist(p vec.V3) (distance float64, normal vec.V3) {
	at, radial := cylindrical(&s.Frame, p)
	return at.X - s.Radius, radial
}

// Domain implements Surface.
func (s Cylinder) Domain() vec.Box2 {
	return vec.Rect(oneTurn(), vec.Everything())
}

// Period implements Surface.
func (s Cylinder) Period() vec.V2 {
	return vec.XY(fullTurn, 0)
}

// Poles implements Surface.
func (s Cylinder) Poles() []Pole {
	return nil
}

// Breaks implements Surface.
func (s Cylinder) Breaks(d nurbs.Direction, within vec.Interval) []float64 {
	return straightAlongV(d, within)
}

// IsoCurve implements Surface.
func (s Cylinder) IsoCurve(along nurbs.Direction, at float64) Curve {
	if along == U {
		return parallelAt(&s.Frame, vec.XY(s.Radius, at))
	}
	return Line{s.Point(vec.XY(at, 0)), s.Frame.Z}
}

// Bounds implements Surface.
func (s Cylinder) Bounds(window vec.Box2) vec.Box3 {
	return ruledBounds(s, window)
}

// NURBS implements Surface.
func (s Cylinder) NURBS(window vec.Box2) *nurbs.Surface {
	return revolvedNURBS(s, window, s.Frame)
}

// Transformed implements Surface.
func (s Cylinder) Transformed(t vec.Transform) Surface {
	return Cylinder{s.Frame.Transformed(t), s.Radius}
}

func (Cylinder) isSurface() {}
