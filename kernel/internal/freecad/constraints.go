package freecad

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/internal/format/fcstd"
	"github.com/margay-cad/margay/kernel/sketch"
)

// The types of constraint, by their numbers in a file.
const (
	coincident = 1 + iota
	horizontal
	vertical
	parallel
	tangent
	directDistance
	distanceX
	distanceY
	angle
	perpendicular
	radius
	equal
	pointOnObject
	symmetric
	alignment
	refraction
	block
	diameter
	weight
)

// What an alignment makes of a figure, for the curve that it belongs to.
const (
	majorAxis    = 1
	minorAxis    = 2
	firstFocus   = 3
	secondFocus  = 4
	controlPoint = 9
	knotPoint    = 10
)

func handlesOf(c *fcstd.Element) (first, second, third handle) {
	of := func(name string) handle { return handle{c.Int(name, noFigure), position(c.Int(name+"Pos", 0))} }
	return of("First"), of("Second"), of("Third")
}

func valueOf(c *fcstd.Element) expr.Value {
	if c.Int("Type", 0) == angle {
		return expr.Value{Amount: c.Float("Value") / math.Pi * 180, Kind: expr.Angle}
	}
	return expr.Value{Amount: c.Float("Value"), Kind: expr.Length}
}

// joinAligned makes the circle that FreeCAD draws for a control point that point alone, and joins knots to ends.
func (d *drafting) joinAligned(c *fcstd.Element, helper handle, curve int) {
	switch c.Int("InternalAlignmentType", 0) {
	case controlPoint:
		pole := handle{curve, firstPole + position(c.Int("InternalAlignmentIndex", 0))}
		d.join(handle{helper.figure, centre}, pole)
		if f, ok := d.figures[helper.figure]; ok && helper.figure >= 0 {
			f.curve.Curve, f.points[start] = nil, f.points[centre]
			d.figures[helper.figure] = f
			d.join(handle{helper.figure, start}, pole)
		}
		d.join(pole, handle{curve, start})
		d.join(pole, handle{curve, end})
	case firstFocus, secondFocus:
		if d.mentions(helper.figure) == 1 {
			delete(d.figures, helper.figure) // nothing would hold it here
		}
	case knotPoint:
		d.join(helper, handle{curve, start})
		d.join(helper, handle{curve, end})
	}
}

// mentions counts the constraints on a figure.
func (d *drafting) mentions(figure int) (count int) {
	for _, c := range d.it.constraints {
		first, second, third := handlesOf(c)
		if first.figure == figure || second.figure == figure || third.figure == figure {
			count++
		}
	}
	return count
}

// element returns the point or the curve for a handle, or 0.
func (d *drafting) element(h handle) sketch.ID {
	if h.position == itself {
		return d.ids[h]
	} else if f, ok := d.figures[h.figure]; ok && f.curve.Curve == nil {
		h.position = start // a line that is seen from its end has both of them there
	}
	return d.point(h)
}

func (d *drafting) curve(h handle) sketch.ID { return d.ids[handle{h.figure, itself}] }

func (d *drafting) isA(id sketch.ID, kinds ...sketch.Kind) bool {
	e, ok := d.drawing().Element(id)
	return ok && slices.Contains(kinds, e.Kind)
}

// relate adds a constraint, unless shared points have made it say nothing.
func (d *drafting) relate(kind sketch.Relation, on ...sketch.ID) sketch.ID {
	if len(on) > 1 && on[0] == on[1] {
		return 0
	}
	id, err := d.drawing().Constrain(kind, on...)
	if err != nil {
		d.lost++
	}
	return id
}

func (d *drafting) constrain() {
	d.it.dimensions = map[int]sketch.ID{}
	for i, c := range d.it.constraints {
		first, second, third := handlesOf(c)
		kind := c.Int("Type", 0)
		if kind == angle { // its ends only say which of the angles is meant, and so does its value
			first.position, second.position, third.figure = itself, itself, noFigure
		}
		var on []sketch.ID
		for _, h := range []handle{first, second, third} {
			if h.figure != noFigure {
				on = append(on, d.element(h))
			}
		}
		isSize := kind == radius || kind == diameter || kind == equal
		isWeight := kind == weight || isSize && d.isA(d.curve(first), sketch.Point)
		switch {
		case c.Text("IsActive") == "0" || isWeight:
		case kind == alignment && slices.Contains(on, 0): // a helper that was left out
		case len(on) == 0 || slices.Contains(on, 0):
			d.lost++
		case kind == tangent || kind == perpendicular:
			d.touch(kind, first, second)
		case kind == alignment:
			d.align(c.Int("InternalAlignmentType", 0), on[0], on[len(on)-1])
		default:
			d.constrainBy(i, c, on)
		}
	}
}

func (d *drafting) constrainBy(i int, c *fcstd.Element, on []sketch.ID) {
	relations := map[int]sketch.Relation{
		coincident: sketch.Coincident, horizontal: sketch.Horizontal, vertical: sketch.Vertical,
		directDistance: sketch.Distance, distanceX: sketch.HorizontalDistance, distanceY: sketch.VerticalDistance,
		angle: sketch.Angle, radius: sketch.Radius, equal: sketch.Equal, pointOnObject: sketch.Coincident,
		parallel: sketch.Parallel, symmetric: sketch.Symmetric, block: sketch.Fix, diameter: sketch.Diameter,
	}
	if d.isSideways() {
		relations[horizontal], relations[vertical] = relations[vertical], relations[horizontal]
		relations[distanceX], relations[distanceY] = relations[distanceY], relations[distanceX]
	}
	relation, known := relations[c.Int("Type", 0)]
	switch {
	case !known:
		d.lost++
	case relation == sketch.Coincident && len(on) == 2:
		d.putOn(on[0], on[1])
	case relation == sketch.Distance && len(on) == 1:
		d.dimension(i, c, sketch.Length, on...)
	case relation == sketch.Angle && len(on) == 1 && d.isA(on[0], sketch.Line):
		d.dimension(i, c, relation, d.ids[handle{horizontalAxis, itself}], on[0])
	case relation.IsDimension():
		d.dimension(i, c, relation, on...)
	default:
		d.relate(relation, on...)
	}
}

// putOn puts a point on another, or on a curve that it is not an end of.
func (d *drafting) putOn(point, target sketch.ID) {
	e, _ := d.drawing().Element(target)
	if from, to, _ := e.Ends(); point != from && point != to {
		d.relate(sketch.Coincident, point, target)
	}
}

// touch adds a tangency or a right angle, which in FreeCAD also joins the ends that it names.
func (d *drafting) touch(kind int, first, second handle) {
	if first.position != itself {
		d.putOn(d.element(first), d.element(second))
	} else if second.position != itself {
		d.putOn(d.element(second), d.element(first))
	}
	a, b := d.curve(first), d.curve(second)
	switch straight := d.isA(a, sketch.Line, sketch.Axis) && d.isA(b, sketch.Line, sketch.Axis); {
	case kind == perpendicular && (d.isA(a, sketch.Ellipse, sketch.EllipticArc) ||
		d.isA(b, sketch.Ellipse, sketch.EllipticArc)):
		d.lost++ // here it would mean the ellipse's axis
	case kind == perpendicular:
		d.relate(sketch.Perpendicular, a, b)
	case straight && first.position == itself && second.position == itself:
		d.relate(sketch.Coincident, a, b)
	case straight:
		d.relate(sketch.Parallel, a, b)
	default:
		d.relate(sketch.Tangent, a, b)
	}
}

// align ties the axes of an ellipse to it, and the knots of a spline. The helpers of other conics stay free.
func (d *drafting) align(kind int, helper, curve sketch.ID) {
	line, _ := d.drawing().Element(helper)
	ellipse, _ := d.drawing().Element(curve)
	switch {
	case kind == knotPoint:
		d.putOn(helper, curve)
	case kind != majorAxis && kind != minorAxis:
	case line.Kind != sketch.Line || !d.isA(curve, sketch.Ellipse, sketch.EllipticArc):
		d.lost++
	case kind == majorAxis:
		d.relate(sketch.Midpoint, ellipse.Points[0], helper)
		at, tip := d.drawing().At, line.Points[0]
		if at(tip).Dist(at(ellipse.Points[1])) > closely {
			tip = line.Points[1]
		}
		d.relate(sketch.Coincident, ellipse.Points[1], tip)
	default:
		d.relate(sketch.Midpoint, ellipse.Points[0], helper)
		d.relate(sketch.Perpendicular, helper, curve)
		d.relate(sketch.OnCurve, line.Points[0], curve)
	}
}

// dimension adds one that measures what FreeCAD's does. Sizes here have no sign, and keep the side that is drawn.
func (d *drafting) dimension(i int, c *fcstd.Element, relation sketch.Relation, on ...sketch.ID) {
	s, stored := d.drawing(), valueOf(c)
	isRound := func(id sketch.ID) bool { return d.isA(id, sketch.Circle, sketch.Arc) }
	// FreeCAD measures to the rim of a circle, and not to its centre.
	toRim := relation == sketch.Distance && slices.ContainsFunc(on, isRound)
	if toRim && len(on) == 2 && isRound(on[0]) && isRound(on[1]) && d.areConcentric(on[0], on[1]) {
		relation, toRim = sketch.Offset, false
	}
	id := d.relate(relation, on...)
	if id == 0 {
		return
	}
	d.it.dimensions[i] = id
	if c.Text("IsDriving") == "0" {
		s.SetReference(id, true)
		return
	}
	measured := func() float64 {
		own, _ := s.Constraint(id)
		return own.Value
	}
	if relation == sketch.Angle && math.Abs(measured()-math.Abs(math.Remainder(stored.Amount, 360))) > closely {
		s.Supplement(id)
	}
	sign, rest := math.Copysign(1, stored.Amount+0), 0.0
	if relation == sketch.Angle && math.Abs(measured()-math.Abs(stored.Amount)) > closely {
		within := math.Remainder(stored.Amount, 360)
		sign = math.Copysign(1, within)
		rest = sign * (within - stored.Amount)
	} else if toRim {
		rest = measured() - math.Abs(stored.Amount)
		d.note("a distance to the rim of a circle is now measured to its centre")
	}
	formula, driven := d.formula(constraintPath(i), stored)
	if formula = times(sign, formula); rest != 0 {
		formula = sum(written(rest, stored.Kind), formula)
	}
	if !driven {
		formula = written(sign*stored.Amount+rest, stored.Kind)
	}
	if s.SetFormula(id, formula, d.names.lookup) != nil {
		s.Delete(id)
		d.lost++
	}
}

func (d *drafting) areConcentric(a, b sketch.ID) bool {
	first, _ := d.drawing().Element(a)
	second, _ := d.drawing().Element(b)
	return d.drawing().At(first.Points[0]).Dist(d.drawing().At(second.Points[0])) < exactly
}
