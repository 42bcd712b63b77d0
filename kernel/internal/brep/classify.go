package brep

import (
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/vec"
)

// Classify tells where a point lies against the solid, by the side from which a ray first meets a face. A ray
// that grazes a face or meets an edge is cast again; ok is false if every one does.
func (s *Solid) Classify(p vec.V3, tolerance float64) (side Side, ok bool) {
	around := vec.BoxOf(p).Grow(tolerance)
	for _, f := range s.Faces() {
		if f.Box.Overlaps(around) && f.Holds(p, tolerance) {
			return OnBoundary, true
		}
	}
	for i := range rays {
		if side, ok := s.cast(rayFrom(p, i), tolerance); ok {
			return side, true
		}
	}
	return Outside, false
}

// rays is how many are tried.
const rays = 24

// rayFrom returns the i-th of a golden spiral, tilted by its offsets away from every direction that a part is likely to
// have.
func rayFrom(p vec.V3, i int) geom.Line {
	height := 2*math.Mod(0.7873+float64(i)/math.Phi, 1) - 1
	across := vec.Polar(math.Sqrt(1-height*height), 0.5811+float64(i)*2.1)
	return geom.Line{Origin: p, Direction: vec.XYZ(across.X, across.Y, height)}
}

func (s *Solid) cast(ray geom.Line, tolerance float64) (side Side, ok bool) {
	nearest, ok := math.Inf(1), true
	for _, f := range s.Faces() {
		part, reaches := meet.Clip(geom.Segment{Curve: ray, Range: vec.Span(0, nearest+4*tolerance)},
			f.Box.Grow(1e3*tolerance))
		if !reaches {
			continue
		}
		for _, hit := range meet.CurveSurface(part, f.Surface, tolerance) {
			p := ray.Point(hit.T)
			place := f.Locate(p, 4*tolerance)
			if place == Outside && !hit.Overlap || hit.T > nearest+2*tolerance {
				continue
			}
			cosine := f.NormalAt(p).Dot(ray.Direction)
			ok = place == Inside && !hit.Overlap && math.Abs(cosine) > precision.Grazing && hit.T < nearest-2*tolerance
			nearest, side = min(nearest, hit.T), Outside
			if cosine > 0 {
				side = Inside
			}
		}
	}
	return side, ok
}

// Winding returns how many times a solid, which may pass through itself, encloses a point that is on none of its faces.
func (s *Solid) Winding(p vec.V3, tolerance float64) (layers int, ok bool) {
	for i := 0; i < rays && !ok; i++ {
		layers, ok = s.layersAlong(rayFrom(p, i), tolerance)
	}
	return layers, ok
}

func (s *Solid) layersAlong(ray geom.Line, tolerance float64) (layers int, ok bool) {
	for _, f := range s.Faces() {
		part, reaches := meet.Clip(geom.Segment{Curve: ray, Range: vec.Span(0, math.Inf(1))}, f.Box.Grow(1e3*tolerance))
		if !reaches {
			continue
		}
		for _, hit := range meet.CurveSurface(part, f.Surface, tolerance) {
			p := ray.Point(hit.T)
			place, cosine := f.Locate(p, 4*tolerance), f.NormalAt(p).Dot(ray.Direction)
			switch {
			case place == Outside && !hit.Overlap:
			case place != Inside || hit.Overlap || math.Abs(cosine) <= precision.Grazing:
				return 0, false
			default:
				layers += int(math.Copysign(1, cosine))
			}
		}
	}
	return layers, true
}
