// Package follow inverts a run of nearby points onto a surface, each from where the last one fell.
package follow

import (
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// Follower answers as its surface does, up to rounding, and sooner where that is a spline. Its answers depend on
// the order of the questions, so it belongs to one piece of sequential work.
type Follower struct {
	surface geom.Surface
	// spline is nil for any other kind of surface.
	spline *geom.SplineSurface
	last   nurbs.Foot
	begun  bool
}

// On returns a follower that has seen no point yet.
func On(surface geom.Surface) Follower {
	spline, _ := surface.(*geom.SplineSurface)
	return Follower{surface: surface, spline: spline}
}

// Foot returns the point of the surface that is nearest p.
func (f *Follower) Foot(p vec.V3) nurbs.Foot {
	if f.spline == nil {
		return footOn(f.surface, p)
	}
	f.move(p)
	return f.last
}

func (f *Follower) move(p vec.V3) {
	if !f.begun {
		f.last, f.begun = f.spline.Form().Foot(p), true
		return
	}
	guess := f.last.UV.Add(InParameters(f.last.Du, f.last.Dv, p.Sub(f.last.Point)))
	// Two parts of a surface are never as near as the least size of a feature.
	f.last = f.spline.Form().FootFrom(p, guess, geom.MinSize/2)
}

// SignedDist is that of the surface.
func (f *Follower) SignedDist(p vec.V3) (distance float64, normal vec.V3) {
	if f.spline == nil {
		return f.surface.SignedDist(p)
	}
	f.move(p)
	normal = f.spline.NormalAt(f.last)
	return p.Sub(f.last.Point).Dot(normal), normal
}

// Dist is geom.Dist.
func (f *Follower) Dist(p vec.V3) float64 {
	if f.spline == nil {
		return geom.Dist(f.surface, p)
	}
	f.move(p)
	return f.last.Point.Dist(p)
}

// From returns the foot of a point that is within a gap of the surface, and is known to fall near a guess.
func From(surface geom.Surface, p vec.V3, guess vec.V2, gap float64) nurbs.Foot {
	spline, free := surface.(*geom.SplineSurface)
	if !free {
		return footOn(surface, p)
	}
	if spline.Period() != (vec.V2{}) {
		guess = geom.Patch{Surface: spline, Window: spline.Domain()}.Wrap(guess)
	}
	return spline.Form().FootFrom(p, guess, gap)
}

func footOn(surface geom.Surface, p vec.V3) nurbs.Foot {
	foot := nurbs.Foot{UV: surface.Closest(p)}
	foot.Point, foot.Du, foot.Dv = surface.Jet(foot.UV)
	return foot
}

// InParameters returns the change of (u, v) that moves a point with the given derivatives along a tangent vector.
func InParameters(du, dv, tangent vec.V3) vec.V2 {
	uu, mixed, vv, a, b := du.Dot(du), du.Dot(dv), dv.Dot(dv), du.Dot(tangent), dv.Dot(tangent)
	det := uu*vv - mixed*mixed
	switch {
	case det > 0:
		return vec.XY((a*vv-b*mixed)/det, (b*uu-a*mixed)/det)
	// One parameter stalls where a spline repeats a control point, as drawing programs do. The other still moves.
	case uu == 0 && vv > 0:
		return vec.XY(0, b/vv)
	case vv == 0 && uu > 0:
		return vec.XY(a/uu, 0)
	}
	return vec.V2{}
}
