package freecad

import (
	"errors"
	"math"
	"strings"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/format/fcstd"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/vec"
)

// figure is a point or a curve of one of FreeCAD's sketches. Arcs run counter-clockwise.
type figure struct {
	// curve has no Curve for a point.
	curve geom.Segment
	// points are those that constraints can name, by their positions.
	points       map[position]vec.V2
	construction bool
}

// position says which point of a figure is meant. The control points of a spline follow these.
type position int

const (
	itself position = iota
	start
	end
	centre
	firstPole
)

func pointFigure(at vec.V3) figure { return figure{points: map[position]vec.V2{start: at.V2()}} }

func curveFigure(curve geom.Segment) figure {
	f := figure{curve: curve, points: map[position]vec.V2{}}
	conic, round := geom.ConicOf(curve.Curve)
	if round && conic.Frame.Z.Z < 0 {
		f.curve = curve.Reversed()
	}
	if round {
		f.points[centre] = conic.Frame.Origin.V2()
	}
	if !round || curve.Range.Len() < math.Pi || curve.Start().Dist(curve.End()) >= geom.MinSize {
		f.points[start], f.points[end] = f.curve.Start().V2(), f.curve.End().V2()
	}
	return f
}

// shadowOf returns the figure of a point or a curve, seen along the Z of a frame.
func shadowOf(p pick, frame vec.Frame) figure {
	if len(p.Curves) == 0 {
		return pointFigure(frame.Local(p.Point))
	}
	flat := p.Curves[0].Transformed(frame.Placement().Inverse()).Transformed(vec.Scaling(1, 1, 0))
	if flat.Bounds().Diagonal() < geom.MinSize {
		return pointFigure(frame.Local(p.Curves[0].Start()))
	}
	if conic, round := geom.ConicOf(p.Curves[0].Curve); round && math.Abs(conic.Frame.Z.Dot(frame.Z)) < sameAngle {
		along := frame.At(vec.V3{}).Local(conic.Frame.Z.Cross(frame.Z)).Unit()
		reach, foot := flat.Extent(along), flat.Start().Reject(along)
		flat = geom.LineSegment(foot.AddScaled(along, reach.Lo), foot.AddScaled(along, reach.Hi))
	}
	return curveFigure(flat)
}

// readFigure returns a <Geometry> of a sketch, turned into other coordinates of its plane.
func readFigure(e *fcstd.Element, turn vec.Transform) (f figure, err error) {
	kind := strings.TrimPrefix(e.Text("type"), "Part::Geom")
	if kind == "Point" {
		return pointFigure(turn.Point(flat(e.Child("GeomPoint").Point("")))), nil
	}
	own := e.Child(kind)
	curve, err := readCurve(kind, own)
	if err != nil {
		return f, err
	} else if box := curve.Bounds(); !(max(box.Min.MaxAbs(), box.Max.MaxAbs()) <= geom.MaxCoordinate) {
		return f, errors.New("it is out of range")
	}
	f = curveFigure(curve.Transformed(turn))
	if kind == "ArcOfParabola" || kind == "ArcOfHyperbola" {
		f.points[centre] = turn.Point(flat(own.Point("Center"))).V2()
	}
	for i, pole := range own.All("Pole") {
		f.points[firstPole+position(i)] = turn.Point(flat(pole.Point(""))).V2()
	}
	f.construction = e.Child("Construction").Text("value") == "1"
	for _, extension := range e.Child("GeoExtensions").All("GeoExtension") {
		// The flags are written as bits, and this is the second from the right.
		flags := extension.Text("geometryModeFlags")
		f.construction = f.construction || len(flags) > 1 && flags[len(flags)-2] == '1'
	}
	return f, nil
}

func flat(p vec.V3) vec.V3 { return p.V2().V3() }

func readCurve(kind string, e *fcstd.Element) (geom.Segment, error) {
	frame, span := conicFrame(e), vec.Interval{Lo: e.Float("StartAngle"), Hi: e.Float("EndAngle")}
	major, minor := e.Float("Radius")+e.Float("MajorRadius"), e.Float("Radius")+e.Float("MinorRadius")
	switch kind {
	case "LineSegment":
		return geom.LineSegment(flat(e.Point("Start")), flat(e.Point("End"))), nil
	case "BSplineCurve":
		return readSpline(e)
	case "ArcOfParabola":
		return occ.Parabola(frame, e.Float("Focal"), span)
	case "ArcOfHyperbola":
		return occ.Hyperbola(frame, major, minor, span)
	case "Circle", "Ellipse":
		span = vec.Span(0, 2*math.Pi)
	case "ArcOfCircle", "ArcOfEllipse":
		sweep := math.Mod(span.Len(), 2*math.Pi)
		if sweep <= 0 {
			sweep += 2 * math.Pi
		}
		span.Lo = math.Mod(span.Lo, 2*math.Pi)
		span.Hi = span.Lo + sweep
	default:
		return geom.Segment{}, errors.New("it is of no known kind")
	}
	if min(major, minor) < geom.MinSize {
		return geom.Segment{}, errors.New("it has no size")
	} else if strings.HasSuffix(kind, "Circle") {
		return geom.Segment{Curve: geom.Circle{Frame: frame, Radius: major}, Range: span}, nil
	}
	return geom.Segment{Curve: geom.Ellipse{Frame: frame, RadiusX: major, RadiusY: minor}, Range: span}, nil
}

// conicFrame returns the axes of a conic. Their angle counts from the X that Open CASCADE picks for the normal.
func conicFrame(e *fcstd.Element) vec.Frame {
	normal := e.Point("Normal")
	up := vec.XYZ(0, 0, math.Copysign(1, normal.Z))
	x := vec.XYZ(up.Z, 0, 0)
	if math.Abs(normal.Y) > math.Abs(normal.X) {
		x = vec.XYZ(0, up.Z, 0)
	}
	return vec.NewFrame(flat(e.Point("Center")), up, vec.Rotation(vec.V3{}, up, e.Float("AngleXU")).Vector(x))
}

func readSpline(e *fcstd.Element) (geom.Segment, error) {
	knots := occ.Knots{Degree: e.Int("Degree", 0), Periodic: e.Int("IsPeriodic", 0) != 0}
	for _, knot := range e.All("Knot") {
		knots.Values = append(knots.Values, knot.Float("Value"))
		knots.Multiplicities = append(knots.Multiplicities, knot.Int("Mult", 0))
	}
	var points []vec.V3
	var weights []float64
	for _, pole := range e.All("Pole") {
		points, weights = append(points, flat(pole.Point(""))), append(weights, pole.Float("Weight"))
	}
	form, err := knots.Curve(points, weights)
	if err != nil {
		return geom.Segment{}, err
	}
	return geom.Whole(geom.NewSpline(form)), nil
}
