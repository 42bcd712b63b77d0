package geom

import (
	"math"

	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// Segment is the part of a curve within a finite range. It runs the way the parameter rises.
type Segment struct {
	Curve Curve
	Range vec.Interval
}

// Whole returns all of a curve that is not a Line.
func Whole(c Curve) Segment { return Segment{c, c.Domain()} }

// LineSegment returns the straight segment from a to b.
func LineSegment(a, b vec.V3) Segment {
	return Segment{Line{a, b.Sub(a).Unit()}, vec.Interval{Hi: a.Dist(b)}}
}

// CircleSegment returns a whole counter-clockwise circle in the XY plane.
func CircleSegment(center vec.V2, radius float64) Segment {
	return Whole(Circle{vec.World().At(center.V3()), radius})
}

// ArcSegment returns the arc in the XY plane that starts at an angle and sweeps another, clockwise if negative.
func ArcSegment(center vec.V2, radius, from, sweep float64) Segment {
	arc := Segment{Circle{vec.World().At(center.V3()), radius}, vec.Span(from, from+sweep)}
	if sweep < 0 {
		return arc.Reversed()
	}
	return arc
}

// BulgeSegment returns the arc in the XY plane from a to b whose bulge is tan(sweep / 4), positive
// counter-clockwise. An arc too flat for its centre to lie in model space is a straight segment.
func BulgeSegment(a, b vec.V2, bulge float64) Segment {
	chord := b.Sub(a)
	rise := (1 - bulge*bulge) / (4 * bulge)
	if math.Abs(bulge)*chord.Len() < Tolerance || math.Abs(rise)*chord.Len() > 100*MaxCoordinate {
		return LineSegment(a.V3(), b.V3())
	}
	center := a.Lerp(b, 0.5).AddScaled(chord.Perp(), rise)
	return ArcSegment(center, center.Dist(a), a.Sub(center).Angle(), 4*math.Atan(bulge))
}

// ArcThrough returns the arc from one point through another to a third, and false if they are in line.
func ArcThrough(from, through, to vec.V3) (Segment, bool) {
	p, q := through.Sub(from), to.Sub(from)
	normal := p.Cross(q)
	offset := q.Scale(p.Dot(p)).AddScaled(p, -q.Dot(q)).Cross(normal).Scale(0.5 / normal.Dot(normal))
	if !(offset.Len() < MaxCoordinate) {
		return Segment{}, false
	}
	arc := Whole(Circle{vec.NewFrame(from.Add(offset), normal, offset.Neg()), offset.Len()})
	arc.Range.Hi = arc.Closest(to)
	return arc, true
}

// Start returns the first point.
func (s Segment) Start() vec.V3 { return s.Curve.Point(s.Range.Lo) }

// End returns the last point.
func (s Segment) End() vec.V3 { return s.Curve.Point(s.Range.Hi) }

// Mid returns the point at the middle of the range.
func (s Segment) Mid() vec.V3 { return s.Curve.Point(s.Range.Mid()) }

// At returns the point a fraction of the way through the range.
func (s Segment) At(fraction float64) vec.V3 { return s.Curve.Point(s.Range.At(fraction)) }

// stallStep is the share of its range by which to step away from a point where a curve has no derivative.
const stallStep = 1e-5

// Tangent returns the unit tangent at t. At an end it is that of the segment, whatever the curve does beyond.
func (s Segment) Tangent(t float64) vec.V3 {
	if _, straight := s.Curve.(Line); !straight {
		t = s.Range.Grow(-precision.Nudge * s.Range.Len()).Clamp(t)
	}
	p, d1, d2 := s.Curve.Jet(t)
	length := s.Range.Len()
	if d1.Len()*length < 100*Noise(p) || d1.Dot(d1) < stallShare*stallShare*length*length*d2.Dot(d2) {
		return s.tangentAtStall(t, d2)
	}
	return d1.Unit()
}

// Closest returns the parameter of the point nearest p.
func (s Segment) Closest(p vec.V3) float64 { return s.Curve.Closest(p, s.Range) }

// Dist returns the distance from p to the segment.
func (s Segment) Dist(p vec.V3) float64 { return s.Curve.Point(s.Closest(p)).Dist(p) }

// Bounds returns a box that holds the segment. It is the least one except for a spline.
func (s Segment) Bounds() vec.Box3 { return s.Curve.Bounds(s.Range) }

// Breaks returns the curve's breaks within the segment.
func (s Segment) Breaks() []float64 { return s.Curve.Breaks(s.Range) }

// NURBS returns the exact NURBS form.
func (s Segment) NURBS() *nurbs.Curve { return s.Curve.NURBS(s.Range) }

// Part returns the same curve between two parameters.
func (s Segment) Part(from, to float64) Segment { return Segment{s.Curve, vec.Span(from, to)} }

// Reversed returns the same points from the end to the start.
func (s Segment) Reversed() Segment {
	backwards := vec.Interval{Lo: -s.Range.Hi, Hi: -s.Range.Lo}
	flip := func(f vec.Frame) vec.Frame { return vec.Frame{Origin: f.Origin, X: f.X, Y: f.Y.Neg(), Z: f.Z.Neg()} }
	switch c := s.Curve.(type) {
	case Line:
		return Segment{Line{c.Origin, c.Direction.Neg()}, backwards}
	case Circle:
		return Segment{Circle{flip(c.Frame), c.Radius}, backwards}
	case Ellipse:
		return Segment{Ellipse{flip(c.Frame), c.RadiusX, c.RadiusY}, backwards}
	}
	return Segment{NewSpline(s.Curve.NURBS(s.Curve.Domain()).Reversed()), backwards}
}

// Transformed returns the exact image under any affine map. An isometry keeps the parameters and the kind of
// curve; another map may make a circle an ellipse, or flatten it to a line.
func (s Segment) Transformed(t vec.Transform) Segment {
	if !t.IsIsometry() {
		switch c := s.Curve.(type) {
		case Line:
			return LineSegment(t.Point(s.Start()), t.Point(s.End()))
		case Circle:
			return c.Ellipse().image(s.Range, t)
		case Ellipse:
			return c.image(s.Range, t)
		}
	}
	return Segment{s.Curve.moved(t), s.Range}
}

// stallShare is the share of a range within which a curve's stop leaves its velocity to rounding.
const stallShare = 1e-7

// tangentAtStall is Tangent where repeated control points stop a spline for an instant. Its acceleration then tells the
// direction, if it has any.
func (s Segment) tangentAtStall(t float64, d2 vec.V3) vec.V3 {
	_, probe, _ := s.Curve.Jet(t + math.Copysign(stallStep*s.Range.Len(), s.Range.Mid()-t))
	if along := d2.Unit().Dot(probe.Unit()); math.Abs(along) > math.Cos(precision.Grazing) {
		return d2.Unit().Scale(math.Copysign(1, along))
	}
	return probe.Unit()
}
