package part

import (
	"context"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/core"
	"github.com/margay-cad/margay/workbench/internal/sketcher"
	"github.com/margay-cad/margay/workbench/script"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// editor is a session as the core sees it.
type editor struct{ *session }

func (editor) Workbench() string       { return Workbench }
func (e editor) Start()                { newSketch(e.session, nil) }
func (e editor) Tree() []core.Row      { return tree(e).rows() }
func (e editor) Form() *ui.Form        { return e.Tool.Form() }
func (e editor) Scene() ui.Scene       { return e.painter().scene() }
func (e editor) Draw(canvas ui.Canvas) { e.painter().draw(canvas) }
func (e editor) Extent() []vec.V3      { return e.model.extent() }
func (e editor) HoldsPointer() bool    { return e.Tool.HoldsPointer() }
func (e editor) CanDelete() bool       { return len(e.edits().selectedFeatures()) > 0 }
func (e editor) Delete()               { e.edits().deleteSelected() }

// Reset also frames the first model that is built.
func (e editor) Reset() {
	first := e.Tool == nil
	e.endTool()
	if first {
		e.onceBuilt(func() {
			if e.Surroundings() == nil {
				e.Fit()
				e.View.Land()
			}
		})
	}
}

func (e editor) Nested() core.Editor {
	if t, ok := e.Tool.(*sketchTool); ok && t.editor != nil {
		return sketchEditor{sketcher.Nested{Editor: e, Tab: e.Tab, Sketch: t.editor}, t}
	}
	return nil
}

func (e editor) Work() []core.Work {
	return []core.Work{{Slot: &e.rebuilding, Progress: e.progress, Cancelled: e.abandonRebuild}, {Slot: &e.examining}}
}

// Menu offers what can be done to the selected faces or edges, and otherwise what can to features and bodies.
func (e editor) Menu() []string {
	var first target
	if len(e.Selection) > 0 {
		first = e.Selection[0]
	}
	own := ""
	switch first.kind {
	case vertex:
		return strings.Fields("part.point part.plane part.measure view.fit")
	case edge:
		if _, round := e.guess().wallAt(first); round {
			own = "part.resize-faces part.thread part.delete-faces"
		}
		return strings.Fields("part.fillet part.chamfer " + own + " part.measure edit.colour edit.hide view.fit")
	case face:
		if roles := e.describe(first).Roles; roles&document.AsPlane != 0 {
			own = "part.sketch part.pad part.pocket part.hole part.shell view.look-at"
		} else if roles&document.AsCylinder != 0 {
			own = "part.resize-faces part.thread"
		}
		return strings.Fields("edit.feature " + own + ` part.offset-faces part.move-faces part.delete-faces part.fillet
			edit.colour edit.hide edit.close-holes view.fit`)
	}
	return strings.Fields(`edit.feature edit.sketch-plane edit.place-sketch part.sketch view.look-at edit.rename
		edit.colour edit.hide edit.close-holes edit.suppress edit.move-up edit.move-down edit.roll-back
		edit.roll-forward edit.delete view.fit`)
}

func (e editor) Status() core.Status {
	status := core.Status{Hint: e.Tool.Hint()}
	if !e.Pointing {
		return status
	}
	if p, ok := e.PointUnder(e.Pointer); ok {
		status.Position = e.words().Cursor(p, 3)
	}
	return status
}

func (e editor) PointUnder(at vec.V2) (vec.V3, bool) {
	i, distance := e.model.body.Hit(e.View.Camera, at)
	return e.View.Camera.Ray(at).At(distance), i >= 0
}

func (e editor) Mouse(event ui.Event) (menu bool) {
	e.pointed = nil
	if event.Action == ui.Press && event.Button == ui.Left {
		if p, ok := e.PointUnder(event.At); ok {
			e.clicked = p
		}
	}
	return e.RouteMouse(event, picker(e).targetAt)
}

func (e editor) Key(chord ui.Chord, text string) bool { return e.RouteKey(chord, text) }

func (e editor) Unhover() {
	if !e.Pointing {
		e.Hover, e.pointed = target{}, nil
	}
}

func (e editor) Facing() (vec.Frame, bool) {
	if len(e.Selection) != 1 {
		return vec.Frame{}, false
	}
	frame, flat := e.frameOf(e.Selection[0])
	return view.From(frame.Z), flat
}

func (e editor) CanExport() bool { return e.hasBody() || len(e.model.sketches) > 0 }

func (e editor) Export() {
	selection := e.Selection
	e.endTool()
	e.onceBuilt(func() { startExport(e.session, selection) })
}

// Script hands the regenerated part to the script and back, so that no feature is made twice.
func (e editor) Script(console *script.Console, name, source string) func(context.Context) (core.Scripted, error) {
	part, earlier := e.history.Current(), e.model.result
	return func(ctx context.Context) (core.Scripted, error) {
		result, err := console.Run(ctx, name, source, part, earlier)
		if err != nil {
			return core.Scripted{}, err
		}
		return core.Scripted{Document: result.Part, Show: func() {
			e.premade = result
			e.endTool()
			e.onceBuilt(e.Reveal)
		}}, nil
	}
}
