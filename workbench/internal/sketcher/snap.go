package sketcher

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// spot is a snapped position, with what a click there would mean.
type spot struct {
	at    vec.V2
	point sketch.ID     // the existing point that is there
	ties  []sketch.Hint // what a new point there is given
	aim   []sketch.Hint // what a line to there is given
	guide []vec.V2      // from an open end that it is in line with
	free  bool          // snapping is held off
	reach float64
}

func (e *Editor) snapping() bool { return e.pointer.Mods&ui.Ctrl == 0 }

// onGrid rounds a position to the grid's lines where it is near them, and otherwise to the finest step that can be aimed at.
func (e *Editor) onGrid(p vec.V2) vec.V2 {
	if !e.host.Options.grid || !e.snapping() {
		return p
	}
	scale := e.host.Camera().Scale
	coarse, fine := e.gridStep(), e.stepOf(3)
	round := func(x float64) float64 {
		if line := math.Round(x/coarse) * coarse; math.Abs(line-x) <= 4*scale {
			return expr.Round(line, 9)
		}
		return expr.Round(math.Round(x/fine)*fine, 9)
	}
	return vec.XY(round(p.X), round(p.Y))
}

// snap returns what the cursor means as the next click of a figure.
func (e *Editor) snap(next step, placed []spot) spot {
	if !e.snapping() {
		return spot{at: e.cursor, free: true}
	}
	if next.sizing {
		return spot{at: e.onGrid(e.cursor)}
	}
	s, from := e.sketch, sketch.ID(0)
	if next.aimed {
		last := placed[len(placed)-1]
		if from = last.point; from == 0 {
			s = s.Clone()
			from = s.AddPoint(last.at)
		}
	}
	in := s.Infer(from, e.cursor, e.reach())
	found := spot{at: in.At, point: in.Point, ties: in.OnPoint, aim: in.OnLine, reach: e.reach()}
	if in.Point != 0 || len(in.OnPoint)+len(in.OnLine) > 1 || len(in.OnPoint) == 1 && in.OnPoint[0].Kind == sketch.Midpoint {
		return found
	}
	// What the inference leaves free goes to a round number, or in line with an open end.
	rounded := e.onGrid(in.At)
	for _, end := range e.regions.openEnds[:min(len(e.regions.openEnds), 8)] {
		for axis := range 2 {
			if math.Abs(end.Axis(axis)-in.At.Axis(axis)) <= found.reach && end.Dist(s.At(from)) > geom.MinSize &&
				(len(in.OnLine) == 0 || math.Abs(end.Axis(axis)-s.At(from).Axis(axis)) > found.reach) {
				rounded, found.guide = rounded.WithAxis(axis, end.Axis(axis)), []vec.V2{end}
			}
		}
	}
	switch {
	case len(in.OnPoint) == 1:
		found.at = s.Closest(in.OnPoint[0].With, rounded)
	case len(in.OnLine) == 1:
		along := direction(in.At.Sub(s.At(from)))
		found.at = s.At(from).AddScaled(along, rounded.Sub(s.At(from)).Dot(along))
	default:
		found.at = rounded
	}
	return found
}

// movedTo returns the spot where a typed size puts it. What it had snapped to no longer holds, but a length keeps the direction.
func (s spot) movedTo(at vec.V2, turned bool) spot {
	if at.Dist(s.at) <= geom.Tolerance {
		return s
	}
	moved := spot{at: at, free: s.free}
	if !turned {
		moved.aim = s.aim
	}
	return moved
}

// drawSpot shows, before the click, the constraints that it would make.
func (e *Editor) drawSpot(canvas ui.Canvas, s spot) {
	at := e.project(s.at)
	if s.guide != nil {
		e.stroke(canvas, []vec.V2{s.guide[0], s.at}, ui.Pen{Ink: ui.Hovered, Width: 1, Dashed: true})
	}
	hints := slices.Concat(s.ties, s.aim)
	if s.point != 0 {
		hints = append(hints, sketch.Hint{Kind: sketch.Coincident})
	}
	for i, hint := range hints {
		if hint.With > 0 {
			e.drawTrial(canvas, e.sketch, []sketch.ID{hint.With}, ui.Hovered)
		}
		canvas.Badge(iconOf(hint.Kind), e.pointer.At.Add(vec.XY(29+float64(i)*(ui.BadgeSize+3), 22)), ui.Selected)
	}
	if s.point != 0 || len(s.ties) > 0 {
		canvas.Dot(at, 6, ui.SelectedWash, ui.Selected)
	}
	canvas.Dot(at, 3, ui.Free, ui.NoInk)
}
