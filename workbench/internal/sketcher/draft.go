package sketcher

import (
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// draft adds a figure to a copy of the sketch, and notes the constraints that its clicks ask for. Its first error
// sticks.
type draft struct {
	*sketch.Sketch
	clicks    []spot
	typed     map[string]string // formulas, by the measure's label
	clockwise bool
	sides     int

	points map[int]sketch.ID // by click
	curves []sketch.ID
	wishes []wish
	err    error
}

// wish is a constraint that is added only if the sketch can take it.
type wish struct {
	kind    sketch.Relation
	on      []sketch.ID
	formula string
}

func (d *draft) at(click int) vec.V2 { return d.clicks[click].at }

func (d *draft) positions() []vec.V2 { return positionsOf(d.clicks) }

func positionsOf(clicks []spot) []vec.V2 {
	positions := make([]vec.V2, len(clicks))
	for i, click := range clicks {
		positions[i] = click.at
	}
	return positions
}

func (d *draft) closed() bool { return len(d.clicks) > 3 && d.at(0) == d.at(len(d.clicks)-1) }

func (d *draft) wish(kind sketch.Relation, on ...sketch.ID) {
	d.wishes = append(d.wishes, wish{kind: kind, on: on})
}

// point returns the point that a click landed on, or a new one that is tied to what the click landed on.
func (d *draft) point(click int) sketch.ID {
	if d.points[click] == 0 {
		id := d.clicks[click].point
		if id == 0 {
			id = d.AddPoint(d.at(click))
		}
		d.attach(click, id)
	}
	return d.points[click]
}

func (d *draft) attach(click int, point sketch.ID) {
	spot := d.clicks[click]
	if d.points[click] = point; spot.point != 0 {
		if spot.point != point {
			d.Merge(spot.point, point)
		}
		d.points[click] = spot.point
		return
	}
	for _, tie := range spot.ties {
		d.wish(tie.Kind, point, tie.With)
	}
}

func (d *draft) curve(id sketch.ID, err error) sketch.ID {
	if d.curves = append(d.curves, id); d.err == nil {
		d.err = err
	}
	return id
}

// shape returns a function that takes a new shape, and attaches its first points to as many clicks.
func (d *draft) shape(clicks int) func(sketch.Shape, error) sketch.Shape {
	return func(made sketch.Shape, err error) sketch.Shape {
		if d.curves, d.err = made.Curves, err; err == nil {
			for click, point := range made.Points[:clicks] {
				d.attach(click, point)
			}
		}
		return made
	}
}

// direct gives a line the direction that was typed, or else inferred at the click that ends it.
func (d *draft) direct(line sketch.ID, click int) {
	run := d.at(click).Sub(d.at(click - 1))
	switch aimed := d.clicks[click].aim; {
	case click == 1 && d.typed["Angle"] != "" && min(math.Abs(run.X), math.Abs(run.Y)) > geom.Tolerance:
		d.dimension("Angle", sketch.Angle, line)
	case len(aimed) > 0 && aimed[0].With != 0:
		d.wish(aimed[0].Kind, line, aimed[0].With)
	case d.clicks[click].free:
	case math.Abs(run.Y) <= geom.Tolerance:
		d.wish(sketch.Horizontal, line)
	case math.Abs(run.X) <= geom.Tolerance:
		d.wish(sketch.Vertical, line)
	}
}

// level keeps the points of two clicks in line with an axis, where they were placed so.
func (d *draft) level(first, second int) {
	switch run := d.at(second).Sub(d.at(first)); {
	case d.clicks[second].free:
	case math.Abs(run.Y) <= geom.Tolerance:
		d.wish(sketch.Horizontal, d.point(first), d.point(second))
	case math.Abs(run.X) <= geom.Tolerance:
		d.wish(sketch.Vertical, d.point(first), d.point(second))
	}
}

// passThrough ties a curve to the point that a click landed on.
func (d *draft) passThrough(curve sketch.ID, click int) {
	if point := d.clicks[click].point; point != 0 {
		d.wish(sketch.OnCurve, point, curve)
	}
}

// keepRadius moves a click onto the circle about the first through the second.
func (d *draft) keepRadius(click int) {
	onCircle := d.at(0).AddScaled(direction(d.at(click).Sub(d.at(0))), d.at(0).Dist(d.at(1)))
	if spot := &d.clicks[click]; onCircle.Dist(spot.at) > spot.reach {
		spot.point, spot.ties = 0, nil
	}
	d.clicks[click].at = onCircle
}

// dimension keeps a measure as a dimension, if it was typed.
func (d *draft) dimension(label string, kind sketch.Relation, on ...sketch.ID) {
	if formula := d.typed[label]; formula != "" {
		d.wishes = slices.Insert(d.wishes, 0, wish{kind, on, formula})
	}
}

// grant adds the wishes that neither conflict nor repeat what the sketch already says, commits it, and calls then.
func (e *Editor) grant(label string, s *sketch.Sketch, wishes []wish, then func()) {
	before, names := e.result, e.host.Names
	var dimensions []sketch.ID
	e.solve(s, func(ctx context.Context, s *sketch.Sketch) solution {
		with := func(base *sketch.Sketch, wishes ...wish) (solution, bool) {
			trial, added := base.Clone(), dimensions
			for _, w := range wishes {
				if id := addWish(trial, w, names); id != 0 {
					added = append(added, id)
				}
			}
			done := solved(ctx, trial)
			clean := !before.Solved || done.result.Solved && len(done.result.Redundant) <= len(before.Redundant)
			if clean {
				dimensions = added
			}
			return done, clean
		}
		if all, clean := with(s, wishes...); clean {
			return all
		}
		best, _ := with(s)
		for _, w := range wishes {
			if trial, clean := with(best.Sketch, w); clean {
				best = trial
			}
		}
		return best
	}, func(done solution) {
		for _, id := range dimensions {
			e.placeLabel(done.Sketch, id)
		}
		e.commit(label, done.Sketch, done.result)
		then()
	})
}

// addWish returns the dimension that it adds, or 0.
func addWish(s *sketch.Sketch, w wish, names expr.Lookup) sketch.ID {
	id, err := s.Constrain(w.kind, w.on...)
	if err != nil || !w.kind.IsDimension() {
		return 0
	}
	// The figure already has the typed size. An angle that is measured the other way round keeps its measure.
	c, _ := s.Constraint(id)
	_, formula := expr.Assignment(w.formula)
	typed, _ := expr.Eval(formula, w.kind.Quantity(), names) // it was checked as it was typed
	if (w.kind != sketch.Angle || math.Abs(typed-c.Value) < geom.MinSize) && s.SetFormula(id, w.formula, names) != nil {
		s.Delete(id)
		return 0
	}
	return id
}
