package geom

import (
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// Revolution is a smooth profile, whose x is the radius and y the height, turned about a frame's Z. Only the
// profile's ends may touch the axis. u is the angle from X and v the profile's parameter. The normal points to the
// right of the profile.
type Revolution struct {
	Frame   vec.Frame
	Profile Segment
}

// Point implements Surface.
func (s Revolution) Point(uv vec.V2) vec.V3 {
	return s.Frame.Origin.Add(inMeridian(&s.Frame, radialAt(&s.Frame, uv.X), s.Profile.Curve.Point(uv.Y).V2()))
}

// Jet implements Surface.
func (s Revolution) Jet(uv vec.V2) (p, du, dv vec.V3) {
	at, slope, _ := s.Profile.Curve.Jet(uv.Y)
	return revolvedJet(&s.Frame, uv.X, at.V2(), slope.V2())
}

// Normal implements Surface.
func (s Revolution) Normal(uv vec.V2) vec.V3 {
	return inMeridian(&s.Frame, radialAt(&s.Frame, uv.X), rightOf(s.Profile, s.Profile.Range.Wrap(uv.Y, s.Period().Y)))
}

// Closest implements Surface.
func (s Revolution) Closest(p vec.V3) vec.V2 {
	at, radial := cylindrical(&s.Frame, p)
	return vec.XY(azimuth(&s.Frame, radial), s.Profile.Closest(at.V3()))
}

// SignedDist implements Surface.
func (s Revolution) SignedDist(p vec.V3) (distance float64, normal vec.V3) {
	at, radial := cylindrical(&s.Frame, p)
	distance, side := sideOf(s.Profile, at)
	return distance, inMeridian(&s.Frame, radial, side)
}

// Domain implements Surface.
func (s Revolution) Domain() vec.Box2 {
	return vec.Rect(oneTurn(), s.Profile.Range)
}

// Period implements Surface.
func (s Revolution) Period() vec.V2 {
	if period := periodOf(s.Profile); period > 0 && s.Profile.Start().X > Tolerance {
		return vec.XY(fullTurn, period)
	}
	return vec.XY(fullTurn, 0)
}

// Poles implements Surface.
func (s Revolution) Poles() []Pole {
	var poles []Pole
	for i, v := range [2]float64{s.Profile.Range.Lo, s.Profile.Range.Hi} {
		if end := s.Profile.Curve.Point(v); end.X <= Tolerance {
			poles = append(poles, Pole{V: v, Point: s.Frame.Origin.AddScaled(s.Frame.Z, end.Y), Top: i == 1})
		}
	}
	return poles
}

// Breaks implements Surface.
func (s Revolution) Breaks(d nurbs.Direction, within vec.Interval) []float64 {
	if d == U {
		return evenBreaks(within, breakAngle)
	}
	return s.Profile.Curve.Breaks(within)
}

// IsoCurve implements Surface.
func (s Revolution) IsoCurve(along nurbs.Direction, at float64) Curve {
	if along == U {
		return parallelAt(&s.Frame, s.Profile.Curve.Point(at).V2())
	}
	return s.Profile.Curve.moved(meridianFrame(&s.Frame, at).Placement())
}

// Bounds implements Surface.
func (s Revolution) Bounds(window vec.Box2) vec.Box3 {
	return revolvedBounds(&s.Frame, s.Profile.Curve.Bounds(window.Axis(V)), window.Axis(U))
}

// NURBS implements Surface.
func (s Revolution) NURBS(window vec.Box2) *nurbs.Surface {
	return revolvedNURBS(s, window, s.Frame)
}

// Transformed implements Surface.
func (s Revolution) Transformed(t vec.Transform) Surface {
	return Revolution{s.Frame.Transformed(t), s.Profile}
}

func (Revolution) isSurface() {}
