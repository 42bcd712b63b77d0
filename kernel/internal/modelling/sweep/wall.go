package sweep

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// sameBreak is the share of a wall within which the breaks of different sections are merged.
const sameBreak = 1e-6

// fitTogether returns curves as tracks from 0 to 1.
func fitTogether(curves []planar.Curve) (fitting.Tracks, error) {
	breaks := []float64{0, 1}
	for _, c := range curves {
		if c.Range.Len() == 0 {
			continue
		}
		for _, t := range c.Breaks() {
			breaks = append(breaks, (t-c.Range.Lo)/c.Range.Len())
		}
	}
	slices.Sort(breaks)
	breaks = slices.CompactFunc(breaks, func(a, b float64) bool { return math.Abs(a-b) < sameBreak })
	breaks[len(breaks)-1] = 1
	return fitting.Fit(func(x float64, points []vec.V3) error {
		for i, c := range curves {
			points[i] = c.At(x)
		}
		return nil
	}, len(curves), breaks)
}

// skin returns the surface that passes through each track at its height, as v.
func (l *loft) skin(tracks fitting.Tracks, heights []float64) (*nurbs.Surface, error) {
	var across *nurbs.Curve
	grid, column := make([][]vec.V3, len(tracks.Points[0])), make([]vec.V3, len(heights))
	for i := range grid {
		for k := range column {
			column[k] = tracks.Points[k][i]
		}
		var err error
		across, err = nurbs.InterpolateWithSlopes(column, heights, l.degree(), l.slope(0, column), l.slope(1, column))
		if err != nil {
			return nil, err
		}
		grid[i] = across.Points()
	}
	return nurbs.NewSurface(tracks.Degree, across.Degree(), tracks.Knots, across.Knots(), grid, nil)
}

// degree returns that of the walls from section to section. A polynomial of more than the eighth would swing wide.
func (l *loft) degree() int {
	const cubic, highest = 3, 8
	if last := len(l.sections) - 1; l.Flowing && last <= highest {
		return max(last, cubic)
	}
	return cubic
}

// slope returns the derivative, at one end, of the curve through a point of each section; nil if it is free.
func (l *loft) slope(end int, column []vec.V3) *vec.V3 {
	if !l.Tangent[end] {
		return nil
	}
	i, beside := 0, 1
	if end == 1 {
		i, beside = len(column)-1, len(column)-2
	}
	slope := l.onward[i]
	if l.sections[i].isPoint() {
		// Straight out towards the next section, at the speed at which a loft from a circle alone is a paraboloid.
		slope = column[beside].Sub(column[i]).Reject(slope).Scale(1 / (l.heights[beside] - l.heights[i]))
	}
	return &slope
}

// checkAdvances refuses a wall whose normal flips between neighbouring samples, as it does where the wall pinches.
func checkAdvances(form *nurbs.Surface) error {
	for _, u := range fitting.Even(form.Domain().Axis(geom.U), 24) {
		var last vec.V3
		for _, v := range fitting.Even(form.Domain().Axis(geom.V), 48) {
			p, du, dv := form.Jet(vec.XY(u, v))
			if du.Len() < geom.Tolerance { // A point has no normal.
				continue
			}
			if du.Cross(dv).Dot(last) < 0 {
				return geom.ErrorAt("the loft would fold over", p)
			}
			last = du.Cross(dv)
		}
	}
	return nil
}

func railOf(form *nurbs.Surface, u float64) geom.Segment {
	rail := form.IsoCurve(geom.V, u)
	points := rail.Points()
	line := geom.LineSegment(points[0], points[len(points)-1])
	if slices.ContainsFunc(points, func(p vec.V3) bool { return line.Dist(p) > geom.FitTolerance }) {
		return geom.Whole(geom.NewSpline(rail))
	}
	return line
}

// simplest returns the plane, cylinder or cone that a wall between two curves is, and otherwise the wall itself.
func simplest(form *nurbs.Surface, first, last geom.Segment) geom.Surface {
	at, du, dv := form.Jet(form.Domain().Center())
	options := []geom.Surface{geom.Plane{Frame: vec.NewFrame(at, du.Cross(dv), du)}}
	if cone, ok := ConeBetween(first, last); ok {
		options = append(options, cone)
	} else if cone, ok := coneToPoint(first, last); ok {
		options = append(options, cone)
	}
	for _, surface := range options {
		miss := 0.0
		for _, u := range fitting.Even(form.Domain().Axis(geom.U), 7) {
			for _, v := range fitting.Even(form.Domain().Axis(geom.V), 7) {
				miss = max(miss, geom.Dist(surface, form.Point(vec.XY(u, v))))
			}
		}
		if miss <= 2*geom.FitTolerance {
			return surface
		}
	}
	return geom.NewSplineSurface(form)
}

// coneToPoint returns the cone about the axis of an arc up to the height of a point, given in either order.
func coneToPoint(a, b geom.Segment) (geom.Surface, bool) {
	if a.Range.Len() == 0 {
		a, b = b, a
	}
	base, round := a.Curve.(geom.Circle)
	if !round || b.Range.Len() > 0 {
		return nil, false
	}
	apex := vec.XYZ(0, base.Frame.Local(b.Start()).Z, 0)
	return geom.Revolve(geom.LineSegment(vec.XYZ(base.Radius, 0, 0), apex), base.Frame), true
}

// ConeBetween returns the cone or cylinder through two arcs, if they have one axis.
func ConeBetween(a, b geom.Segment) (geom.Surface, bool) {
	first, roundA := a.Curve.(geom.Circle)
	second, roundB := b.Curve.(geom.Circle)
	center := first.Frame.Local(second.Frame.Origin)
	if !roundA || !roundB ||
		center.V2().Len()+first.Frame.Z.Cross(second.Frame.Z).Len()*second.Radius > geom.FitTolerance {
		return nil, false
	}
	return geom.Revolve(geom.LineSegment(vec.XYZ(first.Radius, 0, 0), vec.XYZ(second.Radius, center.Z, 0)),
		first.Frame), true
}
