package part

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// selectTool runs when no other tool does.
type selectTool struct{ idleTool }

func (selectTool) Accepts(target) bool { return true }

func (t selectTool) Back() { t.Selection = nil }

func (selectTool) OffersMenu() bool { return true }

func (t selectTool) Pick(picked target, click ui.Event) {
	opens := t.Selection.Click(picked, click)
	if opens && picked.kind == base && t.canSupport(picked) {
		newSketch(t.session, nil)
	} else if opens {
		t.edits().editSelected()
	}
}

// sized returns the feature whose dimensions are shown: the selected one, or the maker of the selected face.
func (t selectTool) sized() document.FeatureID {
	f, _ := t.edits().selectedFeature()
	return f.ID
}

func (t selectTool) Mouse(e ui.Event) bool {
	size, ok := sizeAt(t.sizesOf(t.sized()), e.At)
	t.hotSize = ""
	if !ok || e.Action == ui.Leave || e.Double || e.Mods != 0 || e.Action == ui.Press && e.Button != ui.Left {
		return false
	}
	t.hotSize, t.Hover = size.Name, target{}
	if e.Action == ui.Press && t.upToDate() {
		startSizing(t.session, t.sized(), size)
	}
	return true
}

func (t selectTool) Draw(canvas ui.Canvas) {
	sizes := t.sizesOf(t.sized())
	drawSizes(canvas, sizes, t.hotSize)
	if len(t.Selection) != 1 || t.Selection[0].kind != face {
		return
	}
	// A round face shows its diameter, unless a dimension does.
	diameter, round := diameterOf(t.describe(t.Selection[0]))
	text := "Ø" + strings.TrimSuffix(t.words().Length(diameter), " "+t.units().String())
	showsIt := func(size shownSize) bool { return strings.HasSuffix(size.label.Text, text) }
	if round && !slices.ContainsFunc(sizes, showsIt) {
		at := t.View.Camera.Project(t.clicked).Add(vec.XY(14, -16))
		canvas.Label(ui.Label{Text: text, At: at, Ink: ui.Text, Backing: ui.Paper, Flush: true})
	}
}

func (t selectTool) Hint() string {
	if t.hotSize != "" && t.sized() != 0 {
		return "Click to change it. Formulas call it " + t.hotSize + "."
	}
	if t.shown == nil {
		return "The model is out of date. Choose Edit > Rebuild."
	}
	if f, ok := t.edits().selectedFeature(); ok && t.Selection[0].kind == feature {
		if outcome := t.model.outcome(f.ID); outcome != nil && outcome.Err != nil {
			return failureHint(f, outcome.Err)
		}
		if t.model.sketches[f.ID] != nil {
			return t.sketchHint(f)
		}
	}
	if len(t.Selection) > 0 {
		return t.selectionHint()
	}
	if f, err := t.model.firstFailure(); err != nil {
		return failureHint(f, err)
	}
	if f, ok := t.history.Current().Feature(t.guess().likelySketch()); ok && t.model.shows(f) {
		return t.sketchHint(f)
	}
	if t.model.body.solid.IsEmpty() {
		return "Click Sketch, then a plane to draw on."
	}
	return "Click a flat face, then Sketch, to draw on it. Drag to orbit, Shift-drag to pan, scroll to zoom."
}

func failureHint(f document.Feature, err error) string {
	return fmt.Sprintf("%s failed: double-click it in the tree to mend it. %s", f.Name, reasonOf(err))
}

// reasonOf words the failure of a feature. It leaves out the coordinates, since the viewport rings that place.
func reasonOf(err error) string {
	if placed, ok := errors.AsType[*geom.Error](err); ok {
		err = errors.New(strings.Replace(err.Error(), placed.Error(), placed.Reason, 1))
	}
	return ui.Sentence(err)
}

func (t selectTool) sketchHint(f document.Feature) string {
	if t.model.body.solid.IsEmpty() {
		return "Click Pad to give " + f.Name + " a thickness, or Shaft to turn it about an axis."
	}
	return "Click Pad or Shaft to add material with " + f.Name +
		", or Pocket or Groove to cut. Double-click it to edit."
}

func (t selectTool) selectionHint() string {
	only := t.Selection[0]
	diameter, round := diameterOf(t.describe(only))
	across := "Ø" + t.words().Length(diameter) + " (R" + t.words().Length(diameter/2) + ")"
	switch {
	case len(t.Selection) > 1:
		return fmt.Sprintf("%d items are selected. Escape clears the selection.", len(t.Selection))
	case only.kind == face && round:
		return "A round face, " + across + ". Right-click it to resize, thread or delete it."
	case only.kind == edge && round:
		return "A round edge, " + across + "."
	case only.kind == edge:
		return "An edge, " + t.words().Length(t.model.body.Edge(only.index).Segment().Length()) + " long."
	case only.kind == vertex:
		return "A corner, at " + t.words().Coordinates(t.describe(only).Point) + "."
	case only.kind == body:
		return "A body. Right-click it to hide it, colour it or rename it."
	case t.canSupport(only):
		return "Click Sketch to draw on it, or Plane to make a plane at a distance from it."
	}
	return "Click a dimension to change it, or double-click to edit the feature."
}
