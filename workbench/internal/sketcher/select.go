package sketcher

import (
	"context"
	"slices"

	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// selectTool runs when no other does. It selects, and drags whatever is pressed.
type selectTool struct {
	idle
	gesture *gesture
}

// gesture lasts from a press to its release.
type gesture struct {
	on      sketch.ID // 0 drags a box
	pointer vec.V2
	cursor  vec.V2
	moved   bool

	drag   *sketch.Drag
	point  bool      // one point is dragged, so it snaps
	onto   sketch.ID // the point that it would be joined to
	offset vec.V2    // of a dragged label, or of the point of a stamp, from the cursor
}

func (t *selectTool) hint() string {
	_, overDimension := t.dimension(t.hover)
	_, overStamp := t.sketch.Stamp(t.hover)
	switch g := t.gesture; {
	case g != nil && g.moved && g.on == 0:
		return "Drag to the right to select what is inside the box, or to the left for whatever it touches."
	case g != nil && g.moved && t.shown == t.sketch:
		return "This cannot move. Change or delete one of its constraints first."
	case !t.result.Solved:
		return "The red constraints cannot all hold. Delete one of them, or undo."
	case overDimension:
		name := t.host.NameOf(t.hover)
		return "Double-click to change the value. Drag to move the label. Formulas call it " + name + "."
	case overStamp:
		return "Double-click to edit it. Drag to move it."
	case len(t.selection) > 0:
		return "Click a constraint or Dimension to apply it. Ctrl-click adds to the selection, and Delete removes it."
	case len(t.sketch.Elements()) == 0:
		return "Choose a tool to draw with: Line (L), Rectangle (R), Circle (C) or Arc (A)."
	case len(t.regions.openEnds) > 0:
		return "The outline is open at the ringed ends. Draw on, or drag one end onto another."
	case t.result.DOF > 0:
		return "Drag what is blue, or set its size with Dimension (D). Click Finish when the outline is ready."
	}
	return "The sketch is fully constrained. Click Finish."
}

// pick returns what is under the pointer: a point before a label or a glyph, and those before a curve.
func (e *Editor) pick() sketch.ID {
	id, _ := e.shown.Pick(e.cursor, e.reach())
	if kind, ok := e.kindOf(id); !ok || kind != sketch.Point {
		if annotation := e.annotationAt(e.pointer.At); annotation != 0 {
			return annotation
		}
	}
	if stamp, ok := e.shown.PickStamp(e.cursor, e.reach()); ok && id <= 0 && id != sketch.Origin {
		return stamp
	}
	return id
}

func (t *selectTool) move() {
	g := t.gesture
	if g == nil {
		t.hover = t.pick()
		return
	}
	if !g.moved && t.pointer.At.Dist(g.pointer) > ui.DragThreshold {
		g.moved = true
		t.beginDrag()
	}
	switch {
	case g.drag != nil:
		t.dragTo()
	case t.shown != t.sketch:
		t.shown.MoveLabel(g.on, t.cursor.Add(g.offset))
		t.show(t.shown)
	}
}

func (t *selectTool) beginDrag() {
	g := t.gesture
	if _, isDimension := t.dimension(g.on); isDimension {
		drawing, _ := t.sketch.Layout(g.on)
		g.offset = drawing.Text.Sub(g.cursor)
		t.show(t.sketch.Clone())
		return
	}
	if stamp, ok := t.sketch.Stamp(g.on); ok && t.result.Solved && t.result.Free[stamp.At] {
		g.offset = t.sketch.At(stamp.At).Sub(g.cursor)
		t.show(t.sketch.Clone())
		g.drag = t.shown.BeginDrag(t.sketch.At(stamp.At), stamp.At)
		return
	}
	kind, isElement := t.kindOf(g.on)
	if !isElement || !t.result.Solved ||
		!slices.ContainsFunc(t.selection, func(id sketch.ID) bool { return t.result.Free[id] }) {
		return
	}
	grab := g.cursor
	if g.point = kind == sketch.Point && len(t.selection) == 1; g.point {
		grab = t.sketch.At(g.on)
	}
	t.show(t.sketch.Clone())
	g.drag = t.shown.BeginDrag(grab, t.selection...)
}

func (t *selectTool) dragTo() {
	g, goal := t.gesture, t.cursor.Add(t.gesture.offset)
	if g.onto = 0; g.point && t.snapping() {
		if goal, g.onto = t.onGrid(goal), t.joinable(g.on); g.onto != 0 {
			goal = t.shown.At(g.onto)
		}
	}
	g.drag.To(goal)
	if t.hover = 0; g.onto != 0 && t.shown.At(g.on).Dist(t.shown.At(g.onto)) > t.scale() {
		g.onto = 0
	}
	t.show(t.shown)
	t.findRegions()
}

// joinable returns the point under the cursor that a dragged one could become: not one of its own curves.
func (t *selectTool) joinable(dragged sketch.ID) sketch.ID {
	var near []sketch.ID
	reach, own := t.reach(), []sketch.ID{dragged}
	if t.cursor.Len() <= reach {
		near = append(near, sketch.Origin)
	}
	for _, element := range t.shown.Elements() {
		if element.Kind == sketch.Point && element.At.Dist(t.cursor) <= reach {
			near = append(near, element.ID)
		} else if slices.Contains(element.Points, dragged) {
			own = append(own, element.Points...)
		}
	}
	for _, id := range near {
		if !slices.Contains(own, id) {
			return id
		}
	}
	return 0
}

func (t *selectTool) press(e ui.Event) {
	_, isDimension := t.dimension(t.hover)
	stamp, isStamp := t.sketch.Stamp(t.hover)
	switch i := slices.Index(t.selection, t.hover); {
	case e.Double && isStamp:
		t.editStamp(stamp, nil)
		return
	case e.Double && isDimension:
		t.editDimension(t.sketch.Clone(), t.hover, false)
		return
	case e.Mods&(ui.Ctrl|ui.Shift) != 0:
		if i >= 0 {
			t.selection = slices.Delete(t.selection, i, i+1)
		} else if t.hover != 0 {
			t.selection = append(t.selection, t.hover)
		}
		return
	case t.hover == 0:
		t.selection = nil
	case i < 0:
		t.selection = []sketch.ID{t.hover}
	}
	t.gesture = &gesture{on: t.hover, pointer: e.At, cursor: t.cursor}
}

func (t *selectTool) release(ui.Event) {
	g := t.gesture
	t.gesture = nil
	switch {
	case g == nil:
	case !g.moved && g.on != 0:
		t.selection = []sketch.ID{g.on}
	case g.moved && g.on == 0:
		t.selection = t.sketch.InBox(vec.EmptyBox2().With(g.cursor).With(t.cursor), t.pointer.At.X < g.pointer.X)
	case g.drag != nil:
		t.drop(g)
	case t.shown != t.sketch:
		t.commit("Move label", t.shown, t.result)
	}
}

func (t *selectTool) drop(g *gesture) {
	label := "Drag"
	t.solve(t.shown, func(ctx context.Context, s *sketch.Sketch) solution {
		if g.onto != 0 {
			joined := s.Clone()
			joined.Merge(g.onto, g.on)
			if done := solved(ctx, joined); done.result.Solved {
				label = "Join"
				return done
			}
		}
		return solved(ctx, s)
	}, func(done solution) { t.commit(label, done.Sketch, done.result) })
}

func (t *selectTool) back() bool {
	if t.gesture == nil {
		return false
	}
	t.gesture = nil
	t.adopt(t.sketch, t.result)
	return true
}

func (t *selectTool) draw(canvas ui.Canvas) {
	g := t.gesture
	if g != nil && g.onto != 0 {
		canvas.Badge("coincident", t.project(t.shown.At(g.onto)).Add(vec.XY(20, 20)), ui.Selected)
	}
	if g == nil || !g.moved || g.on != 0 {
		return
	}
	var corners []vec.V2
	for _, corner := range vec.EmptyBox2().With(g.cursor).With(t.cursor).Corners() {
		corners = append(corners, t.project(corner))
	}
	canvas.Fill(corners, ui.AccentWash)
	canvas.Stroke(append(corners, corners[0]), ui.Pen{Ink: ui.Accent, Width: 1, Dashed: t.pointer.At.X < g.pointer.X})
}

// HasSelection reports whether anything is selected that can be deleted.
func (e *Editor) HasSelection() bool {
	return e.shown == e.sketch && slices.ContainsFunc(e.selection, func(id sketch.ID) bool { return id > 0 })
}

// DeleteSelection deletes the selected elements and constraints.
func (e *Editor) DeleteSelection() { e.remove(e.selection...) }

func (e *Editor) remove(ids ...sketch.ID) {
	e.apply("Delete", func(s *sketch.Sketch) error {
		s.Delete(ids...)
		return nil
	})
}

// selected returns the selected elements that pass a test.
func (e *Editor) selected(wanted func(sketch.Element) bool) []sketch.ID {
	var ids []sketch.ID
	for _, id := range e.selection {
		if element, ok := e.sketch.Element(id); ok && wanted(element) {
			ids = append(ids, id)
		}
	}
	return ids
}

func anyElement(sketch.Element) bool   { return true }
func drawn(e sketch.Element) bool      { return e.ID > 0 }
func drawnCurve(e sketch.Element) bool { return e.ID > 0 && e.Kind != sketch.Point }
func isPoint(e sketch.Element) bool    { return e.Kind == sketch.Point }
