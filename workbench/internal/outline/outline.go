// Package outline turns a sketch's curves and regions into polylines in model space.
package outline

import (
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/vec"
)

// Tracer samples curves that lie in a plane's own coordinates.
type Tracer struct {
	Plane vec.Frame
	Chord float64
}

// For returns a tracer that looks smooth at some millimetres a point. It stays the same over a twofold zoom,
// so that what it traced can be kept.
func For(plane vec.Frame, scale float64) Tracer {
	return Tracer{plane, math.Exp2(math.Floor(math.Log2(scale))) / 8}
}

// Curve returns one curve's polyline.
func (t Tracer) Curve(s geom.Segment) []vec.V3 {
	const turn, finest = math.Pi / 4, 1e-7 // finest bounds the points of a huge curve seen from close by
	line := s.Polyline(max(t.Chord, finest*s.Start().Dist(s.Mid())), turn)
	for i, p := range line {
		line[i] = t.Plane.Point(p)
	}
	return line
}

// Regions returns the closed loops of regions.
func (t Tracer) Regions(regions ...profile.Region) [][]vec.V3 {
	var loops [][]vec.V3
	for _, region := range regions {
		for _, curves := range region.Loops() {
			var loop []vec.V3
			for _, curve := range curves {
				loop = append(loop, t.Curve(curve.Segment)...)
			}
			loops = append(loops, loop)
		}
	}
	return loops
}
