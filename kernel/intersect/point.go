package intersect

import (
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

func pointIf(p vec.V3, distance float64) Result {
	if distance <= geom.Tolerance {
		return Result{Points: []Point{{p, Overlap}}}
	}
	return Result{}
}

// PointPoint intersects two points.
func PointPoint(p, q vec.V3) Result { return pointIf(p, p.Dist(q)) }

// PointLine intersects a point with a line.
func PointLine(p vec.V3, line geom.Line) Result { return PointCurve(p, geom.Whole(line)) }

// PointCurve intersects a point with a curve.
func PointCurve(p vec.V3, curve geom.Segment) Result { return pointIf(p, curve.Dist(p)) }

// PointSurface intersects a point with a surface.
func PointSurface(p vec.V3, patch geom.Patch) Result {
	uv := patch.Closest(p)
	uv = vec.XY(patch.Window.Axis(geom.U).Clamp(uv.X), patch.Window.Axis(geom.V).Clamp(uv.Y))
	return pointIf(p, patch.Surface.Point(uv).Dist(p))
}

// PointFace intersects a point with a trimmed surface.
func PointFace(p vec.V3, face solid.Face) Result { return pointIf(p, face.Dist(p)) }
