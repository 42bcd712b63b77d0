package sketcher

import (
	"errors"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// transformTool scales, turns and moves the selection, or else the whole sketch.
type transformTool struct {
	*dialog
	ids    []sketch.ID
	motion sketch.Similarity
	// sizes are the factor, the width and the height, of which each sets the others.
	sizes   [3]*ui.Number
	turn    *ui.Number
	place   [2]*ui.Number
	extents [3]float64
	// main has the keyboard.
	main *ui.Number
}

// Place opens the dialog that sizes and places some elements or, with none, all.
func (e *Editor) Place(ids ...sketch.ID) {
	e.settled(func() {
		e.selection = ids
		e.startTransform("transform")
	})
}

func (e *Editor) startTransform(name string) {
	ids := append(e.selected(drawn), e.selectedStamps()...)
	box := e.sketch.Copy(ids).Bounds()
	if len(ids) == 0 {
		for _, element := range e.sketch.Elements() {
			ids = append(ids, element.ID)
		}
		box = e.sketch.Bounds()
	}
	if !(box.Min.X <= box.Max.X) {
		e.fail(errors.New("there is nothing to move: draw something first"))
		return
	}
	t := &transformTool{dialog: &dialog{idle: idle{e}, title: "Size and place", icon: "scale"}, ids: ids}
	t.motion, t.extents = sketch.Similarity{Factor: 1}, [3]float64{1, box.Size().X, box.Size().Y}
	t.try = func(s *sketch.Sketch) ([]wish, error) { return nil, s.Transform(t.ids, t.motion) }
	for i, label := range [3]string{"Scale", "Width", "Height"} {
		kind := [3]expr.Kind{expr.Number, expr.Length, expr.Length}[i]
		t.sizes[i] = t.plain(label, t.extents[i], kind, func(*ui.Number) { t.resize(i) })
		t.sizes[i].Check = ui.Positive
	}
	t.turn = t.plain("Turn", 0, expr.Angle, func(n *ui.Number) { t.motion.Angle = n.Value })
	t.pivotAt(box.Center())
	t.main = t.sizes[0]
	if name == "turn" {
		t.title, t.icon, t.main = "Turn", name, t.turn
	}
	t.main.WantsFocus = true
	e.selection = nil
	e.startDialog("sketch."+name, t)
}

// plain returns a field whose value is used once, so that it cannot make a parameter.
func (t *transformTool) plain(label string, value float64, kind expr.Kind, changed func(*ui.Number)) *ui.Number {
	n := t.number(label, t.host.Units.Show(value, kind, 4), kind, changed)
	n.Assigns = false
	return n
}

func (t *transformTool) resize(by int) {
	t.motion.Factor = t.sizes[by].Value / t.extents[by]
	for i, n := range t.sizes {
		if i != by {
			n.Value, n.Problem = t.extents[i]*t.motion.Factor, ""
			n.Text = t.host.Units.Show(n.Value, n.Kind, 4)
		}
	}
}

// pivotAt chooses the point that it turns and grows about, and that X and Y place.
func (t *transformTool) pivotAt(p vec.V2) {
	t.motion.Centre, t.motion.Shift = p, vec.V2{}
	for axis, label := range [2]string{"Across", "Up"} {
		t.place[axis] = t.plain(label, p.Axis(axis), expr.Length, func(n *ui.Number) {
			t.motion.Shift = t.motion.Shift.WithAxis(axis, n.Value-p.Axis(axis))
		})
	}
}

func (t *transformTool) hint() string {
	return "Type a size, a turn or a place, and press Enter. Click a point to turn and scale about that."
}

func (t *transformTool) fields() (fields []ui.Field) {
	for i, n := range t.sizes {
		if t.extents[i] >= geom.MinSize {
			fields = append(fields, n)
		}
	}
	return append(fields, t.turn, ui.Heading{Text: "Place of the ringed point"}, t.place[0], t.place[1])
}

// press takes the point as it was before the edit, so that a click on the preview means what it shows.
func (t *transformTool) press(ui.Event) {
	pivot := t.onGrid(t.cursor)
	id, _ := t.shown.Pick(t.cursor, t.reach())
	if kind, ok := t.kindOf(id); ok && kind == sketch.Point {
		pivot = t.sketch.At(id)
	}
	t.pivotAt(pivot)
	t.main.WantsFocus = true
	t.preview()
}

func (t *transformTool) draw(canvas ui.Canvas) {
	canvas.Dot(t.project(t.motion.Centre.Add(t.motion.Shift)), 7, ui.SelectedWash, ui.Selected)
}
