package freecad

import (
	"math"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// primitive is one of either workbench. Those that have no feature of their own here are made from sketches.
func (j *job) primitive() {
	it, p := j.it, document.Primitive{}
	isA := func(shape string) bool { return strings.HasSuffix(it.Type, shape) }
	across := func(radius string) string { return times(2, j.length(radius)) }
	isWhole := it.Float("Angle") == 360
	switch {
	case isA("Box"):
		p.Shape, p.Sizes = document.Box, [3]string{j.length("Length"), j.length("Width"), j.length("Height")}
	case isA("Prism") || isA("Cylinder") && isWhole && it.skew() != vec.V2{}:
		j.prism()
		return
	case isA("Cylinder") && isWhole:
		p.Shape, p.Sizes = document.Cylinder, [3]string{across("Radius"), j.length("Height")}
	case isA("Cone") && isWhole:
		p.Shape, p.Sizes = document.Cone, [3]string{across("Radius1"), across("Radius2"), j.length("Height")}
	case isA("Sphere") && it.Float("Angle2")-it.Float("Angle1") == 180 && it.Float("Angle3") == 360:
		p.Shape, p.Sizes = document.Sphere, [3]string{across("Radius")}
	case isA("Torus") && it.Float("Angle2")-it.Float("Angle1") == 360 && it.Float("Angle3") == 360:
		p.Shape, p.Sizes = document.Torus, [3]string{across("Radius1"), across("Radius2")}
	case isA("Wedge"):
		j.wedge()
		return
	default:
		j.turned()
		return
	}
	if it.cuts() {
		p.Operation, p.Reversed = document.Cut, true
	}
	p.On, p.X, p.Y = j.footing(p.Shape != document.Box)
	p.Target = j.target()
	if p.Shape == document.Box {
		// FreeCAD's box grows from its corner, and the one here from its middle.
		_, id := j.part().Add(p)
		p.X = sum(append(nonZero(p.X), document.DimensionName(id, "length")+" / 2")...)
		p.Y = sum(append(nonZero(p.Y), document.DimensionName(id, "width")+" / 2")...)
	}
	j.tool(p)
}

func nonZero(length string) []string {
	if length == millimetres(0) {
		return nil
	}
	return []string{length}
}

// footing returns the plane that a primitive stands on, and its place there. A round one may be turned at will.
func (j *job) footing(round bool) (on document.Ref, x, y string) {
	a := j.attachment(j.it.frame(), round)
	plane, zero := a.plane, degrees(0)
	level := plane.Turns[0] == zero && plane.Turns[1] == zero && (round || plane.Turns[2] == zero)
	switch {
	case a.direct:
		return plane.From, millimetres(0), millimetres(0)
	case plane.Method != document.ByPlacement || plane.Through.Kind != document.NoRef || !level:
		return j.helper(plane), millimetres(0), millimetres(0)
	case plane.Offset == millimetres(0):
		return plane.From, plane.X, plane.Y
	}
	return j.helper(document.Plane{From: plane.From, Offset: plane.Offset}), plane.X, plane.Y
}

// polygon returns the sides through some corners.
func polygon(frame vec.Frame, corners ...vec.V2) (sides []geom.Segment) {
	for i, corner := range corners {
		sides = append(sides, geom.LineSegment(frame.Point(corner.V3()), frame.Point(corners[(i+1)%len(corners)].V3())))
	}
	return sides
}

func (j *job) sketched(frame vec.Frame, curves []geom.Segment) document.FeatureID {
	return j.helper(j.traced(j.seat(frame, false), curves)).Feature
}

// skew returns how far a prism or a cylinder leans for each millimetre of its height.
func (it *item) skew() vec.V2 {
	return vec.XY(math.Tan(it.Float("FirstAngle")/180*math.Pi), math.Tan(it.Float("SecondAngle")/180*math.Pi))
}

// prism is a pad of a regular polygon or of a circle, whose radius is a dimension.
func (j *job) prism() {
	frame := j.it.frame()
	d, property := j.draftOn(j.seat(frame, false)), "Radius"
	s := d.drawing()
	var circle sketch.ID
	var err error
	if j.it.Has("Polygon") {
		property = "Circumradius"
		circle, err = d.addPolygon(j.it.Float(property), j.it.Int("Polygon"))
	} else {
		circle, err = s.AddCircle(s.AddPoint(vec.V2{}), j.it.Float(property))
	}
	if j.check(err); err != nil {
		return
	}
	rim, _ := s.Element(circle)
	d.relate(sketch.Coincident, rim.Points[0], sketch.Origin)
	j.check(s.SetFormula(d.relate(sketch.Radius, circle), j.length(property), j.names.lookup))
	e := document.Extrusion{Length: j.length("Height"), Reversed: j.it.cuts()}
	if skew := j.it.skew(); skew != (vec.V2{}) {
		e.Direction, e.Square = j.fixed(asLine(vec.V3{}, frame.Vector(vec.XYZ(skew.X, skew.Y, 1)).Unit())), true
	}
	e.Sketch, e.Target = j.helper(d.definition).Feature, j.target()
	j.tool((&extruding{job: j}).definition(e))
}

// addPolygon adds a regular one with a corner on the X axis, and returns the circle through its corners.
func (d *drafting) addPolygon(radius float64, sides int) (sketch.ID, error) {
	shape, err := d.drawing().AddPolygon(vec.V2{}, vec.XY(radius, 0), sides)
	if err != nil {
		return 0, err
	}
	d.relate(sketch.OnCurve, shape.Points[1], sketch.XAxis)
	return shape.Curves[len(shape.Curves)-1], nil
}

// wedge runs between two rectangles that lie across Y. It is a pad where they are equally wide one way, and otherwise
// a loft.
func (j *job) wedge() {
	own, heights := j.it.frame(), [2]float64{j.it.Float("Ymin"), j.it.Float("Ymax")}
	var xs, zs [2]vec.Interval
	for i, mark := range [2]string{"", "2"} {
		xs[i] = vec.Interval{Lo: j.it.Float("X" + mark + "min"), Hi: j.it.Float("X" + mark + "max")}
		zs[i] = vec.Interval{Lo: j.it.Float("Z" + mark + "min"), Hi: j.it.Float("Z" + mark + "max")}
	}
	switch {
	case zs[0] == zs[1]:
		j.ramp(own.At(own.Origin.AddScaled(own.Z, zs[0].Lo)), xs, heights, zs[0].Len())
		return
	case xs[0] == xs[1]:
		j.ramp(vec.NewFrame(own.Origin.AddScaled(own.X, xs[0].Hi), own.X.Neg(), own.Z), zs, heights, xs[0].Len())
		return
	}
	loft := document.Loft{Straight: true}
	for i, y := range heights {
		frame := vec.NewFrame(own.Origin.AddScaled(own.Y, y), own.Y.Neg(), own.X)
		corners := vec.Rect(xs[i], zs[i]).Corners()
		switch {
		case min(xs[i].Len(), zs[i].Len()) > 0:
			loft.Sections = append(loft.Sections, document.OfFeature(j.sketched(frame, polygon(frame, corners[:]...))))
		case max(xs[i].Len(), zs[i].Len()) > 0:
			j.fail("a wedge that slopes all round up to a ridge has no equivalent")
		default:
			loft.Sections = append(loft.Sections, j.helper(j.pointOn(nil, frame.Point(corners[0].V3()))))
		}
	}
	loft.Effect = document.Effect{Cut: j.it.cuts(), Target: j.target()}
	j.tool(loft)
}

// ramp is a pad of the trapezium that has two widths at two heights.
func (j *job) ramp(frame vec.Frame, widths [2]vec.Interval, heights [2]float64, length float64) {
	sides := polygon(frame, vec.XY(widths[0].Lo, heights[0]), vec.XY(widths[0].Hi, heights[0]),
		vec.XY(widths[1].Hi, heights[1]), vec.XY(widths[1].Lo, heights[1]))
	e := document.Extrusion{Length: millimetres(length), Reversed: j.it.cuts()}
	e.Sketch, e.Target = j.sketched(frame, sides), j.target()
	j.tool((&extruding{job: j}).definition(e))
}

// turned is a part of a cylinder, a cone, a sphere or a torus, or an ellipsoid that is round.
func (j *job) turned() {
	it, own := j.it, j.it.frame()
	frame := vec.NewFrame(own.Origin, own.Y.Neg(), own.X)
	r := document.Revolution{Axis: document.Vertical, Angle: j.angle("Angle3")}
	span := vec.Span(it.Float("Angle1")/180*math.Pi, it.Float("Angle2")/180*math.Pi)
	first, second := it.Float("Radius")+it.Float("Radius1"), it.Float("Radius")+it.Float("Radius2")
	arc := geom.Segment{Curve: geom.Ellipse{Frame: frame, RadiusX: second, RadiusY: first}, Range: span}
	var curves []geom.Segment
	switch {
	case it.Has("Height"):
		r.Angle = j.angle("Angle")
		height := it.Float("Height")
		curves = polygon(frame, vec.V2{}, vec.XY(first, 0), vec.XY(second, height), vec.XY(0, height))
	case min(first, second) < geom.MinSize || span.Len() == 0 || span.Len() > 2*math.Pi:
		j.fail("its sizes are out of range")
		return
	case strings.HasSuffix(it.Type, "Torus"):
		arc.Curve = geom.Circle{Frame: frame.At(frame.Point(vec.XYZ(first, 0, 0))), Radius: second}
		fallthrough
	default:
		if curves = []geom.Segment{arc}; span.Len() < 2*math.Pi {
			from, to := frame.Local(arc.Start()).V2(), frame.Local(arc.End()).V2()
			curves = append(curves, polygon(frame, to, vec.XY(0, to.Y), vec.XY(0, from.Y), from)[:3]...)
		}
	}
	r.Sketch, r.Target = j.sketched(frame, curves), j.target()
	if it.cuts() {
		j.tool(document.Groove(r))
	} else {
		j.tool(document.Shaft(r))
	}
}
