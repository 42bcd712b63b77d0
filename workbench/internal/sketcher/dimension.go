package sketcher

import (
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

func (e *Editor) dimension(id sketch.ID) (sketch.Constraint, bool) {
	c, ok := e.sketch.Constraint(id)
	return c, ok && c.Kind.IsDimension()
}

// placeLabel puts a new dimension's label a readable distance from what it measures, away from the sketch's middle.
func (e *Editor) placeLabel(s *sketch.Sketch, id sketch.ID) {
	const clearance = 30
	c, _ := s.Constraint(id)
	drawing, _ := s.Layout(id)
	if c.Kind == sketch.Angle || len(drawing.Arrows) == 0 {
		return
	}
	gap := clearance * max(e.scale(), s.Bounds().Size().Len()/e.host.Camera().Size.Len())
	if c.Kind == sketch.Radius || c.Kind == sketch.Diameter {
		rim := drawing.Arrows[0].Tip
		s.MoveLabel(id, rim.AddScaled(direction(drawing.Text.Sub(rim)), gap))
		return
	}
	if segment, ok := s.Segment(c.On[0]); ok && c.Kind == sketch.Length &&
		segment.Mid().DistToSegment(segment.Start(), segment.End()) < gap/100 {
		middle, out := segment.Mid().V2(), direction(segment.End().Sub(segment.Start()).V2()).Perp().Scale(-gap)
		if out.Dot(middle.Sub(s.Bounds().Center())) < -gap*gap/100 {
			out = out.Scale(-1)
		}
		s.MoveLabel(id, middle.Add(out))
	}
}

// inPlace is a dimension whose value is being typed. Until that ends, it is only in the shown sketch.
type inPlace struct {
	id     sketch.ID
	number *ui.Number
	first  string // the text that it opened with
	isNew  bool
}

// InPlace returns the number that is being edited and its position, or nil.
func (e *Editor) InPlace() (*ui.Number, vec.V2) {
	if e.inPlace == nil {
		return nil, vec.V2{}
	}
	drawing, _ := e.shown.Layout(e.inPlace.id)
	return e.inPlace.number, e.project(drawing.Text)
}

// editDimension opens the value of a dimension of s, which is the editor's own copy.
func (e *Editor) editDimension(s *sketch.Sketch, id sketch.ID, isNew bool) {
	if !isNew || !e.result.Solved {
		e.openInPlace(s, id, isNew)
		return
	}
	e.solve(s, solved, func(done solution) {
		if len(done.result.Redundant) <= len(e.result.Redundant) {
			e.openInPlace(s, id, true)
			return
		}
		s.SetReference(id, true)
		e.solveAndCommit("Dimension", s)
		e.host.Tell(ui.Note{Text: "Other constraints already set this size, so the dimension only measures it."})
	})
}

func (e *Editor) openInPlace(s *sketch.Sketch, id sketch.ID, isNew bool) {
	c, _ := s.Constraint(id)
	number := &ui.Number{
		Kind: c.Kind.Quantity(), Names: e.host.Names, Units: e.host.Units, WantsFocus: true, Assigns: true,
	}
	number.Check = func(value float64) error { return s.Clone().SetValue(id, value) }
	text := expr.Format(c.Value, number.Kind)
	if isNew || c.Reference || e.host.Units != expr.Millimetres {
		text = e.host.Units.Show(c.Value, number.Kind, 3)
	}
	if c.Formula != "" && e.host.Units.Complete(c.Formula, number.Kind) == c.Formula {
		text = c.Formula
	}
	number.Type(text)
	e.show(s)
	e.inPlace = &inPlace{id, number, number.Text, isNew}
}

func (e *Editor) closeInPlace(keep bool) {
	edit, s := e.inPlace, e.shown
	if edit == nil {
		return
	}
	e.inPlace = nil
	e.show(e.sketch)
	if !keep || edit.number.Problem != "" || !edit.isNew && edit.number.Text == edit.first {
		return
	}
	if edit.isNew {
		s.ScaleToFirst(edit.id, edit.number.Value)
	}
	err := s.SetFormula(edit.id, edit.number.Formula, e.host.Names)
	if err == nil {
		err = e.evaluate(s)
	}
	if err != nil {
		e.fail(err)
		return
	}
	e.solveAndCommit("Dimension", s)
}

// evaluate lets the formulas of an edited sketch follow the dimensions and parameters that it has changed. One that was
// broken before must not stand in the way of mending the others.
func (e *Editor) evaluate(s *sketch.Sketch) error {
	err := s.Evaluate(e.host.NamesWith(s))
	if err == nil || e.sketch.Clone().Evaluate(e.host.Names) == nil {
		return err
	}
	return nil
}

// dimensionTool picks the kind of dimension from what is clicked and from where the label is put.
type dimensionTool struct {
	idle
	trial *sketch.Sketch // with the dimension at the cursor, or nil
	id    sketch.ID
}

func (t *dimensionTool) hint() string {
	switch {
	case t.trial != nil && len(t.selection) == 1:
		return "Click to place the label, or click a second item to measure between the two."
	case t.trial != nil:
		return "Click to place the label."
	case len(t.selection) > 0:
		return "Click a second point, or a line or circle, to measure to."
	}
	return "Click a line, a circle, an arc or a point to dimension."
}

func (t *dimensionTool) move() {
	if len(t.selection) == 0 {
		if t.hover = t.pick(); t.hover != 0 {
			_, isElement := t.kindOf(t.hover)
			if _, isDimension := t.dimension(t.hover); !isElement && !isDimension {
				t.hover, _ = t.sketch.Pick(t.cursor, t.reach())
			}
		}
	} else if id, ok := t.sketch.Pick(t.cursor, t.reach()); ok && !slices.Contains(t.selection, id) {
		if _, fits := t.sketch.SuggestDimension(append(slices.Clone(t.selection), id), t.cursor); fits {
			t.hover = id
		}
	}
	var err error
	t.trial = t.sketch.Clone()
	if t.id, err = t.trial.AddDimension(t.selection, t.cursor); err != nil {
		t.trial = nil
	}
}

func (t *dimensionTool) press(ui.Event) {
	switch _, isDimension := t.dimension(t.hover); {
	case isDimension:
		t.editDimension(t.sketch.Clone(), t.hover, false)
	case t.hover != 0:
		t.selection, t.hover = append(t.selection, t.hover), 0
		t.move()
	case t.trial != nil:
		trial := t.trial
		t.back()
		t.editDimension(trial, t.id, true)
	}
}

func (t *dimensionTool) back() bool {
	t.trial = nil
	return t.deselect()
}

func (t *dimensionTool) draw(canvas ui.Canvas) {
	if t.trial != nil && t.pointing() && t.hover == 0 {
		c, _ := t.trial.Constraint(t.id)
		t.drawDimension(canvas, t.callout(t.trial, c), ui.Selected)
	}
}
