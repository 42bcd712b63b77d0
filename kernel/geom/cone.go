package geom

import (
	"math"

	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// Cone is one nappe that widens along its frame's Z, and has the given radius in the frame's XY plane. u is the
// angle from X and v the distance from that plane along a ruling. The normal points outward.
type Cone struct {
	Frame  vec.Frame
	Radius float64
	// Ruling is the unit direction of a ruling as (radial, axial): the sine and cosine of the half angle.
	Ruling vec.V2
}

func (s Cone) meridian(v float64) vec.V2 { return vec.XY(s.Radius, 0).AddScaled(s.Ruling, v) }

func (s Cone) apexV() float64 { return -s.Radius / s.Ruling.X }

// Apex returns the tip.
func (s Cone) Apex() vec.V3 { return s.Frame.Origin.AddScaled(s.Frame.Z, s.apexV()*s.Ruling.Y) }

// Point implements Surface.
func (s Cone) Point(uv vec.V2) vec.V3 {
	return s.Frame.Origin.Add(inMeridian(&s.Frame, radialAt(&s.Frame, uv.X), s.meridian(uv.Y)))
}

// Jet implements Surface.
func (s Cone) Jet(uv vec.V2) (p, du, dv vec.V3) {
	return revolvedJet(&s.Frame, uv.X, s.meridian(uv.Y), s.Ruling)
}

// Normal implements Surface.
func (s Cone) Normal(uv vec.V2) vec.V3 {
	return inMeridian(&s.Frame, radialAt(&s.Frame, uv.X), vec.XY(s.Ruling.Y, -s.Ruling.X))
}

// Closest implements Surface.
func (s Cone) Closest(p vec.V3) vec.V2 {
	at, radial := cylindrical(&s.Frame, p)
	return vec.XY(azimuth(&s.Frame, radial), max(s.apexV(), at.Sub(vec.XY(s.Radius, 0)).Dot(s.Ruling)))
}

// SignedDist implements Surface.
func (s Cone) SignedDist(p vec.V3) (distance float64, normal vec.V3) {
	at, radial := cylindrical(&s.Frame, p)
	outward := vec.XY(s.Ruling.Y, -s.Ruling.X)
	return at.Sub(vec.XY(s.Radius, 0)).Dot(outward), inMeridian(&s.Frame, radial, outward)
}

// Domain implements Surface.
func (s Cone) Domain() vec.Box2 {
	return vec.Rect(oneTurn(), vec.Interval{Lo: s.apexV(), Hi: math.Inf(1)})
}

// Period implements Surface.
func (s Cone) Period() vec.V2 {
	return vec.XY(fullTurn, 0)
}

// Poles implements Surface.
func (s Cone) Poles() []Pole {
	return []Pole{{V: s.apexV(), Point: s.Apex()}}
}

// Breaks implements Surface.
func (s Cone) Breaks(d nurbs.Direction, within vec.Interval) []float64 {
	return straightAlongV(d, within)
}

// IsoCurve implements Surface.
func (s Cone) IsoCurve(along nurbs.Direction, at float64) Curve {
	if along == U {
		return parallelAt(&s.Frame, s.meridian(at))
	}
	p, _, ruling := s.Jet(vec.XY(at, 0))
	return Line{p, ruling}
}

// Bounds implements Surface.
func (s Cone) Bounds(window vec.Box2) vec.Box3 {
	return ruledBounds(s, window)
}

// NURBS implements Surface.
func (s Cone) NURBS(window vec.Box2) *nurbs.Surface {
	return revolvedNURBS(s, window, s.Frame)
}

// Transformed implements Surface.
func (s Cone) Transformed(t vec.Transform) Surface {
	return Cone{s.Frame.Transformed(t), s.Radius, s.Ruling}
}

func (Cone) isSurface() {}
