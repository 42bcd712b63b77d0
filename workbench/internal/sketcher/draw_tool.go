package sketcher

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// drawTool draws any figure.
type drawTool struct {
	idle
	figure  figure
	clicks  []spot
	next    spot
	entries entries
	typed   map[string]string
	turn    float64 // how far the cursor has swung about the first click, from the second
	sides   *ui.Number
	pressed vec.V2
	preview *draft
}

func newDrawTool(e *Editor, f figure) *drawTool {
	t := &drawTool{idle: idle{e}, figure: f}
	t.sides = &ui.Number{Label: "Sides", Kind: expr.Number, Names: e.host.Names, Check: func(sides float64) error {
		if sides < 3 || sides > 360 || sides != math.Round(sides) {
			return errors.New("it must be a whole number from 3 to 360")
		}
		return nil
	}}
	t.sides.Changed = func() { e.host.Options.sides = t.sides.Formula }
	t.sides.Type(e.host.Options.sides)
	t.restart()
	return t
}

func (t *drawTool) restart(clicks ...spot) {
	t.clicks, t.typed, t.turn, t.preview = clicks, map[string]string{}, 0, nil
	t.beginStep()
}

func (t *drawTool) step() step { return t.figure.steps[min(len(t.clicks), len(t.figure.steps)-1)] }

func (t *drawTool) beginStep() {
	t.entries = entries{}
	for _, m := range t.step().measures {
		if m.kind == expr.Angle {
			t.entries.add(t.Editor, m.label, m.kind, nil)
		} else {
			t.entries.add(t.Editor, m.label, m.kind, ui.Positive)
		}
	}
}

func (t *drawTool) hint() string {
	step, text := t.step(), ", or type the sizes with Tab between them and press Enter."
	switch len(step.measures) {
	case 0:
		return step.hint
	case 1:
		text = ", or type its size and press Enter."
	}
	if t.figure.chained {
		text += " Escape ends the chain."
	}
	return step.hint + text
}

func (t *drawTool) fields() []ui.Field {
	if t.figure.id == "polygon" {
		return []ui.Field{t.sides}
	}
	return nil
}

func (t *drawTool) move() {
	step, placed := t.step(), positionsOf(t.clicks)
	t.next = t.snap(step, t.clicks)
	if t.figure.openEnded && len(placed) > 2 && t.cursor.Dist(placed[0]) <= t.reach() {
		t.next = t.clicks[0]
	}
	for i, m := range step.measures {
		if value, typed := t.entries.typed(i); typed {
			t.next = t.next.movedTo(m.with(placed, t.next.at, value), m.kind == expr.Angle)
		}
	}
	if len(placed) == 2 {
		swung := t.next.at.Sub(placed[0]).Angle() - placed[1].Sub(placed[0]).Angle()
		t.turn = math.Mod(t.turn+math.Remainder(swung-t.turn, 2*math.Pi), 2*math.Pi)
	}
	if t.preview = nil; t.complete(len(t.clicks) + 1) {
		t.preview = t.build(append(slices.Clone(t.clicks), t.next))
	}
}

func (t *drawTool) complete(clicks int) bool { return clicks >= len(t.figure.steps) }

func (t *drawTool) build(clicks []spot) *draft {
	d := &draft{
		Sketch: t.sketch.Clone(), clicks: slices.Clone(clicks), typed: maps.Clone(t.typed),
		clockwise: t.turn < 0, sides: int(t.sides.Value), points: map[int]sketch.ID{},
	}
	if t.figure.build(d); t.construction {
		d.SetConstruction(true, d.curves...)
	}
	return d
}

func (t *drawTool) press(e ui.Event) {
	t.pressed = e.At
	if last := len(t.clicks) - 1; last >= 0 && (t.clicks[last].at.Dist(t.cursor) < t.reach() || t.clicks[last].at == t.next.at) {
		if t.figure.chained || t.figure.openEnded {
			t.back() // a second click on the same spot, as in a double click, ends it
		}
		return
	}
	t.place()
}

// release lets the first two clicks be one drag.
func (t *drawTool) release(e ui.Event) {
	if len(t.clicks) == 1 && e.At.Dist(t.pressed) > 4*ui.DragThreshold {
		t.place()
	}
}

func (t *drawTool) place() {
	if t.entries.invalid() {
		return
	}
	if t.figure.id == "arc-tangent" && len(t.clicks) == 0 && endingAt(t.sketch, t.next.point) == 0 {
		t.fail(errors.New("a tangent arc starts at the end of a line or another curve"))
		return
	}
	for i, number := range t.entries.numbers {
		if _, typed := t.entries.typed(i); typed {
			t.typed[number.Label] = number.Formula
		}
	}
	clicks := append(slices.Clone(t.clicks), t.next)
	if t.complete(len(clicks)) && (!t.figure.openEnded || t.preview.closed()) {
		t.finish(clicks)
	} else {
		t.clicks = clicks
		t.beginStep()
	}
	t.move()
}

func (t *drawTool) finish(clicks []spot) {
	d, last := t.build(clicks), len(clicks)-1
	if d.err != nil {
		t.fail(d.err)
		return
	}
	joins := endingAt(t.sketch, clicks[last].point) != 0
	t.grant(t.figure.label, d.Sketch, d.wishes, func() {
		if end := d.points[last]; t.figure.chained && !joins {
			t.restart(spot{at: t.sketch.At(end), point: end})
		} else {
			t.restart()
		}
	})
}

func (t *drawTool) key(chord ui.Chord, text string) bool {
	switch {
	case t.entries.key(chord, text):
		t.move()
	case chord != ui.Chord{Key: ui.Enter}:
		return false
	case t.entries.begun():
		t.place()
	default:
		t.back()
	}
	return true
}

func (t *drawTool) back() bool {
	if t.entries.clear() {
		t.move()
		return true
	}
	begun := len(t.clicks) > 0
	if t.figure.openEnded && t.complete(len(t.clicks)) {
		t.finish(t.clicks)
	}
	t.restart()
	return begun
}

func (t *drawTool) draw(canvas ui.Canvas) {
	placed := positionsOf(t.clicks)
	if t.preview != nil && t.preview.err == nil && t.pointing() {
		t.drawTrial(canvas, t.preview.Sketch, t.preview.curves, ui.Free)
	} else if len(placed) > 0 && t.pointing() {
		t.stroke(canvas, append(slices.Clone(placed), t.next.at), ui.Pen{Ink: ui.Construction, Width: 1, Dashed: true})
	}
	for _, p := range placed {
		canvas.Dot(t.project(p), 3, ui.Free, ui.NoInk)
	}
	if t.pointing() {
		t.drawSpot(canvas, t.promised())
		t.entries.draw(t.Editor, canvas, func(i int) float64 { return t.step().measures[i].of(placed, t.next.at) })
	}
}

// promised returns the next spot, with any direction that the figure takes from its position alone.
func (t *drawTool) promised() spot {
	next := t.next
	if t.preview == nil || !t.step().aimed || len(next.aim)+len(next.ties) > 0 {
		return next
	}
	for _, w := range t.preview.wishes {
		if w.kind == sketch.Horizontal || w.kind == sketch.Vertical {
			next.aim = []sketch.Hint{{Kind: w.kind}}
		}
	}
	return next
}

// stroke draws a polyline that is in the sketch's coordinates.
func (e *Editor) stroke(canvas ui.Canvas, line []vec.V2, pen ui.Pen) {
	onScreen := make([]vec.V2, len(line))
	for i, p := range line {
		onScreen[i] = e.project(p)
	}
	canvas.Stroke(onScreen, pen)
}
