package tweak

import (
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// marginFor returns how far faces are likely to grow: a few times as far as they move, or as a gap is wide.
func marginFor(stars *remodel.Stars, changes []Change) (margin float64) {
	const perMove, perWidth = 2.3, 1.7
	for i, f := range stars.Solid().Faces() {
		switch change := changes[i]; {
		case change.Image != nil:
			for _, p := range samplesOf(f) {
				margin = max(margin, perMove*change.Image(p).Dist(p))
			}
		case change.Vanishes:
			margin = max(margin, perWidth*widthOf(f))
		}
	}
	return max(margin, min(perWidth*furthestEdgeShift(stars, changes), mostLeverage*margin))
}

// mostLeverage bounds how many times further than usual faces grow where they meet at a very flat or sharp angle.
const mostLeverage = 30

// furthestEdgeShift returns about how far a sharp edge moves at most, if its faces were flat.
func furthestEdgeShift(stars *remodel.Stars, changes []Change) (shift float64) {
	s := stars.Solid()
	for _, e := range s.Edges() {
		ring := s.Ring(e)
		if len(ring) != 2 || stars.IsSmooth(e) {
			continue
		}
		for _, p := range [3]vec.V3{e.Start(), e.Mid(), e.End()} {
			var normals [2]vec.V3
			var moves [2]float64
			for i, fin := range ring {
				normals[i] = fin.Face.NormalAt(p)
				if changes[fin.Index].Image != nil {
					moves[i] = changes[fin.Index].Image(p).Sub(p).Dot(normals[i])
				}
			}
			sine := max(normals[0].Cross(normals[1]).Len(), precision.Grazing)
			shift = max(shift, normals[1].Scale(moves[0]).AddScaled(normals[0], -moves[1]).Len()/sine)
		}
	}
	return shift
}

// widthOf returns about the width of a face, if it were a strip.
func widthOf(f *brep.Face) float64 {
	perimeter := 0.0
	for use := range f.Uses {
		perimeter += use.Edge.Length()
	}
	return min(3*f.Area()/perimeter, f.Box.Diagonal())
}

// samplesOf returns points all over a face's window, and along its edges.
func samplesOf(f *brep.Face) []vec.V3 {
	points := []vec.V3{f.InteriorPoint()}
	for use := range f.Uses {
		points = append(points, samplesAlong(use.Edge)...)
	}
	if window, period := f.Domain().Window, f.Surface.Period(); isWhole(window, period) || len(f.Loops) == 0 {
		// Such a face can reach far beyond its edges, if it has any.
		const steps = 8
		for _, u := range fitting.Even(window.Axis(geom.U), steps) {
			for _, v := range fitting.Even(window.Axis(geom.V), steps) {
				points = append(points, f.Surface.Point(vec.XY(u, v)))
			}
		}
	}
	for _, pole := range f.Surface.Poles() {
		if f.Holds(pole.Point, geom.Tolerance) {
			points = append(points, pole.Point)
		}
	}
	return points
}

func samplesAlong(e *brep.Edge) (points []vec.V3) {
	for _, piece := range meet.FlatPieces(e.Segment) {
		points = append(points, piece.Start(), piece.Mid())
	}
	return append(points, e.End())
}

func isWhole(window vec.Box2, period vec.V2) bool {
	return period.X > 0 && period.Y > 0 && window.Size().X >= period.X && window.Size().Y >= period.Y
}
