package sketcher

import (
	"math"

	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// figure is something that is drawn with a few clicks.
type figure struct {
	id, label, shortcut, tip string
	steps                    []step
	build                    func(*draft)
	chained                  bool // the next one starts where this one ends
	openEnded                bool // the last step repeats until the user ends it
}

// step is one click.
type step struct {
	hint     string
	measures []measure
	aimed    bool // it ends a straight stretch from the click before, so directions are inferred
	sizing   bool // it sets only a size, and nothing is attached to it
}

func click(hint string, measures ...measure) step { return step{hint: hint, measures: measures} }

func aim(hint string, measures ...measure) step {
	return step{hint: hint, measures: measures, aimed: true}
}

func size(hint string, measures ...measure) step {
	return step{hint: hint, measures: measures, sizing: true}
}

func figures() []figure {
	return append(append(straightFigures(), roundFigures()...), freeFigures()...)
}

func straightFigures() []figure {
	sides := func(d *draft, made sketch.Shape, first, second string) {
		d.dimension(first, sketch.Length, nth(made.Curves, 0))
		d.dimension(second, sketch.Length, nth(made.Curves, 1))
	}
	return []figure{{
		id: "line", label: "Line", shortcut: "L", tip: "Draw lines, one after another.", chained: true,
		steps: []step{click("Click where the line starts."), aim("Click the next point", span("Length", 0, 1), heading())},
		build: func(d *draft) {
			line := d.curve(d.AddLine(d.point(0), d.point(1)))
			d.direct(line, 1)
			d.dimension("Length", sketch.Length, line)
		},
	}, {
		id: "rectangle", label: "Rectangle", shortcut: "R", tip: "Draw a rectangle from two opposite corners.",
		steps: []step{click("Click the first corner."), click("Click the opposite corner", along("Width", 0, 1), along("Height", 1, 1))},
		build: func(d *draft) { sides(d, d.shape(2)(d.AddRectangle(d.at(0), d.at(1))), "Width", "Height") },
	}, {
		id: "rectangle-centred", label: "Centred rectangle", shortcut: "Shift+R", tip: "Draw a rectangle from its centre.",
		steps: []step{click("Click the centre."), click("Click a corner", along("Width", 0, 2), along("Height", 1, 2))},
		build: func(d *draft) { sides(d, d.shape(2)(d.AddCenteredRectangle(d.at(0), d.at(1))), "Width", "Height") },
	}, {
		id: "rectangle-oriented", label: "Oriented rectangle", tip: "Draw a rectangle at any angle, from one side.",
		steps: []step{
			click("Click the first corner."), aim("Click the second corner", span("Length", 0, 1), heading()),
			size("Click to set the width", across("Width", 1, 1)),
		},
		build: func(d *draft) {
			made := d.shape(2)(d.AddOrientedRectangle(d.at(0), d.at(1), d.at(2)))
			d.direct(nth(made.Curves, 0), 1)
			sides(d, made, "Length", "Width")
		},
	}, {
		id: "parallelogram", label: "Parallelogram", tip: "Draw a parallelogram from three corners.",
		steps: []step{
			click("Click the first corner."), aim("Click the second corner", span("Length", 0, 1), heading()),
			aim("Click the third corner", span("Side", 1, 1)),
		},
		build: func(d *draft) {
			made := d.shape(3)(d.AddParallelogram(d.at(0), d.at(1), d.at(2)))
			d.direct(nth(made.Curves, 0), 1)
			d.direct(nth(made.Curves, 1), 2)
			sides(d, made, "Length", "Side")
		},
	}, {
		id: "polygon", label: "Polygon", shortcut: "Y", tip: "Draw a regular polygon.",
		steps: []step{click("Set the number of sides, then click the centre."), aim("Click a corner", span("Diameter", 0, 2))},
		build: func(d *draft) {
			made := d.shape(2)(d.AddPolygon(d.at(0), d.at(1), d.sides))
			d.level(0, 1)
			d.dimension("Diameter", sketch.Diameter, nth(made.Curves, d.sides))
		},
	}}
}

func roundFigures() []figure {
	return []figure{{
		id: "circle", label: "Circle", shortcut: "C", tip: "Draw a circle from its centre.",
		steps: []step{click("Click the centre."), click("Click a point of the circle", span("Diameter", 0, 2))},
		build: func(d *draft) {
			circle := d.curve(d.AddCircle(d.point(0), d.at(0).Dist(d.at(1))))
			d.passThrough(circle, 1)
			d.dimension("Diameter", sketch.Diameter, circle)
		},
	}, {
		id: "arc-three-point", label: "Three-point arc", shortcut: "A", tip: "Draw an arc from its ends and a point between them.",
		steps: []step{click("Click where the arc starts."), click("Click where it ends."), click("Click a point of the arc", bend())},
		build: func(d *draft) {
			arc := d.curve(d.AddArcThrough(d.point(0), d.at(2), d.point(1)))
			d.passThrough(arc, 2)
			d.dimension("Radius", sketch.Radius, arc)
		},
	}, {
		id: "arc", label: "Centre arc", tip: "Draw an arc from its centre and its ends.",
		steps: []step{click("Click the centre."), click("Click where the arc starts", span("Radius", 0, 1)), click("Swing round, and click where it ends.")},
		build: func(d *draft) {
			d.keepRadius(2)
			center, from, to := d.point(0), d.point(1), d.point(2)
			if d.clockwise {
				from, to = to, from
			}
			d.dimension("Radius", sketch.Radius, d.curve(d.AddArc(center, from, to)))
		},
	}, {
		id: "arc-tangent", label: "Tangent arc", shortcut: "Shift+A", tip: "Carry on smoothly from the end of a curve.", chained: true,
		steps: []step{click("Click the end of a line or an arc."), click("Click where the arc ends.")},
		build: func(d *draft) {
			d.curve(d.AddTangentArc(endingAt(d.Sketch, d.clicks[0].point), d.point(0), d.point(1)))
		},
	}, {
		id: "slot", label: "Slot", shortcut: "S", tip: "Draw a straight slot with round ends.",
		steps: []step{
			click("Click the centre of one end."), aim("Click the centre of the other end", span("Length", 0, 1), heading()),
			size("Click to set the width", across("Width", 1, 2)),
		},
		build: func(d *draft) {
			made := d.shape(2)(d.AddSlot(d.at(0), d.at(1), across("", 1, 1).of(d.positions(), d.at(2))))
			d.direct(nth(made.Curves, 4), 1)
			d.dimension("Length", sketch.Length, nth(made.Curves, 4))
			d.dimension("Width", sketch.Diameter, nth(made.Curves, 1))
		},
	}, {
		id: "slot-arc", label: "Arc slot", tip: "Draw a slot that curves about a centre.",
		steps: []step{
			click("Click the centre of the bend."), click("Click the centre of one end", span("Radius", 0, 1)),
			click("Swing round, and click the other end."), size("Click to set the width", acrossArc("Width", 2)),
		},
		build: func(d *draft) {
			d.keepRadius(2)
			if d.clockwise {
				d.clicks[1], d.clicks[2] = d.clicks[2], d.clicks[1]
			}
			made := d.shape(3)(d.AddArcSlot(d.at(0), d.at(1), d.at(2), acrossArc("", 1).of(d.positions(), d.at(3))))
			d.dimension("Radius", sketch.Distance, d.point(0), d.point(1))
			d.dimension("Width", sketch.Diameter, nth(made.Curves, 1))
		},
	}, {
		id: "keyhole", label: "Keyhole", tip: "Draw a round hole with a narrower slot.",
		steps: []step{
			click("Click the centre of the round head."), size("Click to set its size", span("Diameter", 0, 2)),
			click("Click the end of the slot", span("Length", 0, 1)), size("Click to set the slot's width", across("Width", 2, 2)),
		},
		build: func(d *draft) {
			head, tail := d.at(0).Dist(d.at(1)), across("", 2, 1).of(d.positions(), d.at(3))
			d.clicks[1] = d.clicks[2]
			made := d.shape(2)(d.AddKeyhole(d.at(0), d.at(1), head, tail))
			d.level(0, 1)
			d.dimension("Diameter", sketch.Diameter, nth(made.Curves, 3))
			d.dimension("Length", sketch.Length, nth(made.Curves, 4))
			d.dimension("Width", sketch.Diameter, nth(made.Curves, 1))
		},
	}}
}

func freeFigures() []figure {
	return []figure{{
		id: "spline", label: "Spline", shortcut: "B", tip: "Draw a smooth curve through points.", openEnded: true,
		steps: []step{click("Click where the spline starts."), click("Click the next point. Enter ends the spline, and its first point closes it.")},
		build: func(d *draft) {
			var through []sketch.ID
			count, closed := len(d.clicks), d.closed()
			if closed {
				count--
			}
			for i := range count {
				through = append(through, d.point(i))
			}
			d.curve(d.AddSpline(through, closed))
		},
	}, {
		id: "ellipse", label: "Ellipse", tip: "Draw an ellipse from its centre and its axes.",
		steps: []step{
			click("Click the centre."), aim("Click the end of one axis", span("First radius", 0, 1)),
			size("Click to set the other axis", across("Second radius", 1, 1)),
		},
		build: func(d *draft) {
			second := across("", 1, 1).of(d.positions(), d.at(2))
			ellipse := d.curve(d.AddEllipse(d.point(0), d.point(1), second))
			axes := [2]sketch.Relation{sketch.SemiMajor, sketch.SemiMinor}
			if second > d.at(0).Dist(d.at(1)) {
				axes[0], axes[1] = axes[1], axes[0]
			}
			d.level(0, 1)
			d.dimension("First radius", axes[0], ellipse)
			d.dimension("Second radius", axes[1], ellipse)
		},
	}, {
		id: "conic", label: "Conic", tip: "Draw an arc of an ellipse, a parabola or a hyperbola.",
		steps: []step{
			click("Click where the conic starts."), click("Click where it ends."),
			click("Click the apex, where its end tangents meet."), size("Click to set how far it bulges."),
		},
		build: func(d *draft) {
			height := func(p vec.V2) float64 { return d.at(1).Sub(d.at(0)).Cross(p.Sub(d.at(0))) }
			rho := height(d.at(3)) / height(d.at(2))
			if math.IsNaN(rho) {
				rho = 0.5
			}
			d.curve(d.AddConic(d.point(0), d.point(2), d.point(1), max(0.05, min(0.95, rho))))
		},
	}, {
		id: "point", label: "Point", tip: "Place a point.",
		steps: []step{click("Click to place a point.")},
		build: func(d *draft) { d.point(0) },
	}, {
		id: "axis", label: "Axis", tip: "Draw an endless construction line, to mirror in or to turn about.",
		steps: []step{click("Click a point of the axis."), aim("Click a second point", heading())},
		build: func(d *draft) { d.direct(d.curve(d.AddAxis(d.point(0), d.point(1))), 1) },
	}}
}

// nth returns an id of a list, or none where the shape could not be made.
func nth(ids []sketch.ID, i int) sketch.ID {
	if i < len(ids) {
		return ids[i]
	}
	return 0
}

// endingAt returns the newest curve that ends at a point, or none.
func endingAt(s *sketch.Sketch, point sketch.ID) (curve sketch.ID) {
	for _, element := range s.Elements() {
		if from, to, ok := element.Ends(); ok && (from == point || to == point) {
			curve = element.ID
		}
	}
	return curve
}
