package workbench

import (
	"math"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/sketcher"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// supportTool asks where a sketch goes.
type supportTool struct {
	idleTool
	prompt string
	then   func(document.Ref)
}

func (supportTool) waiting() bool                { return true }
func (t supportTool) hint() string               { return t.prompt }
func (t supportTool) accepts(picked target) bool { return t.canSupport(picked) }

func (t supportTool) pick(picked target, _ ui.Event) {
	if picked.kind == nothing {
		return
	}
	if on, err := t.supportOn(picked); err != nil {
		t.bench.Fail(err)
	} else {
		t.then(on)
	}
}

// newSketch starts a sketch on the selected plane, or asks for one. A drawing, where there is one, is placed whole.
func (s *session) newSketch(drawing *sketch.Sketch) {
	prompt, place := "to sketch on.", func(on document.Ref) {
		s.editSketch(s.history.Current().Add(document.Sketch{On: on, Geometry: sketch.New()}))
	}
	if drawing != nil {
		prompt, place = "to put the drawing on.", func(on document.Ref) {
			part, id := s.history.Current().Add(document.Sketch{On: on, Geometry: drawing})
			s.history.Commit("Import", part)
			s.endTool()
			s.selection = []target{featureTarget(id)}
			s.onceBuilt(s.fit)
		}
	}
	switch on, ok := s.selectedSupport(); {
	case ok:
		place(on)
	case s.model.body.solid.IsEmpty():
		s.startTool(supportTool{idleTool{s}, "Click a plane " + prompt, place})
	default:
		s.startTool(supportTool{idleTool{s}, "Click a flat face or a plane " + prompt, place})
	}
}

// sketchTool joins the sketch editor to the document. Each edit is one undo step.
type sketchTool struct {
	idleTool
	id     document.FeatureID
	editor *sketcher.Editor // nil until the sketch has been regenerated

	entered *document.Part // the document before the first edit
	first   *document.Part // the same with the sketch in it: a new sketch is not committed while it is empty
	part    *document.Part
	upToIt  *document.Part
	reload  bool // the history moved, so formulas and projections in the editor may be stale
	before  view.Camera
}

func (s *session) editSketch(part *document.Part, id document.FeatureID) {
	t := &sketchTool{idleTool: idleTool{s}, id: id, entered: s.history.Current(), first: part, before: s.view.Goal()}
	t.use(part)
	s.startTool(t)
	s.onceBuilt(t.open)
}

func (t *sketchTool) use(part *document.Part) { t.part, t.upToIt = part, rolledBack(part, t.id) }

func (t *sketchTool) feature() (document.Feature, document.Sketch) {
	f, _ := t.part.Feature(t.id)
	definition, _ := f.Definition.(document.Sketch)
	return f, definition
}

func (t *sketchTool) open() {
	outcome := t.model.outcome(t.id)
	if f, _ := t.feature(); f.Suppressed {
		t.endTool()
		t.bench.Tell(ui.Note{Text: f.Name + " is suppressed, so it cannot be edited."})
		return
	}
	if _, placed := t.model.frameOf(t.id); !placed {
		f, _ := t.feature()
		t.relocate(f.Name + " has no plane. Click a flat face or a plane to move it to.")
		return
	}
	t.editor = sketcher.New(sketcher.Host{
		Plane: outcome.Frame, Names: t.part.Lookup(), Units: t.units(), Options: &t.bench.options,
		Camera: func() view.Camera { return t.view.Camera },
		Fit:    t.fit, Commit: t.commitGeometry, Tell: t.bench.Tell, Wake: t.bench.host.Wake,
	}, outcome.Sketch)
	t.turnTo(outcome.Frame)
	if len(t.extent()) == 0 {
		camera := t.view.Goal()
		camera.Frame.Origin = outcome.Frame.Origin
		t.view.FlyTo(camera)
	}
}

func (s *session) relocateSketch(id document.FeatureID) {
	t := &sketchTool{idleTool: idleTool{s}, id: id}
	t.use(s.history.Current())
	t.relocate("Click a flat face or a plane to move the sketch to.")
}

// relocate asks for another plane.
func (t *sketchTool) relocate(prompt string) {
	f, definition := t.feature()
	t.startTool(relocateTool{supportTool{t.idleTool, prompt, func(on document.Ref) {
		definition.On = on
		t.history.Commit("Move "+f.Name, t.part.Redefine(t.id, definition))
		t.endTool()
	}}, t})
}

// relocateTool picks among what comes before a sketch.
type relocateTool struct {
	supportTool
	sketch *sketchTool
}

func (t relocateTool) preview() *document.Part    { return t.sketch.upToIt }
func (t relocateTool) edited() document.FeatureID { return t.sketch.id }

func (t *sketchTool) commitGeometry(label string, geometry *sketch.Sketch) {
	_, definition := t.feature()
	definition.Geometry = geometry
	t.redefine(label, definition)
}

func (t *sketchTool) redefine(label string, definition document.Sketch) {
	t.use(t.part.Redefine(t.id, definition))
	t.reload = false
	t.commit(label, t.part)
}

// historyMoved follows an undo or a redo.
func (t *sketchTool) historyMoved() {
	part := t.history.Current()
	if part == t.entered {
		part = t.first
	}
	if _, ok := part.Feature(t.id); !ok || t.editor == nil {
		t.endTool()
		return
	}
	t.use(part)
	_, definition := t.feature()
	t.editor.Load(definition.Geometry)
	t.reload = true
	t.refresh()
}

func (t *sketchTool) rebuilt() {
	if _, definition := t.feature(); t.reload && (len(definition.Projections) > 0 || len(t.part.Parameters()) > 0) {
		t.reload = false
		t.editor.Load(t.model.outcome(t.id).Sketch)
	}
}

func (t *sketchTool) finish() {
	if t.editor != nil {
		t.editor.Close()
	}
	s := t.session
	s.endTool()
	if _, committed := s.history.Current().Feature(t.id); committed {
		s.selection = []target{featureTarget(t.id)}
	}
	s.onceBuilt(func() { s.turnTo(t.before.Frame) })
}

// aslant returns a three-quarter view of a plane's front.
func aslant(plane vec.Frame) vec.Frame {
	direction := view.Isometric()
	for _, axis := range []vec.V3{vec.XYZ(1, 0, 0), vec.XYZ(0, 1, 0), vec.XYZ(0, 0, 1)} {
		if along := plane.Z.Dot(axis); math.Abs(along) > 0.1 {
			direction = direction.Reject(axis).AddScaled(axis, math.Copysign(1, along))
		}
	}
	return view.From(direction)
}

func (t *sketchTool) edited() document.FeatureID { return t.id }
func (t *sketchTool) whole() *document.Part      { return t.part }
func (t *sketchTool) preview() *document.Part    { return t.upToIt }

func (t *sketchTool) hint() string {
	if t.editor == nil {
		return "Opening the sketch…"
	}
	return t.editor.Hint()
}

func (t *sketchTool) form() *ui.Form {
	if t.editor == nil {
		return nil
	}
	f, _ := t.feature()
	return &ui.Form{Title: f.Name, Icon: "sketch", Fields: t.editor.Fields(), AcceptLabel: "Finish sketch", Accept: t.finish, Blocked: t.editor.Solving() != nil}
}

func (t *sketchTool) accepts(picked target) bool { return picked.kind == edge && t.editor != nil }

func (t *sketchTool) pick(target, ui.Event) {}

// mouse projects an edge of the part as soon as a tool clicks on it, so that it can be drawn to and measured from.
func (t *sketchTool) mouse(e ui.Event) bool {
	if t.editor == nil {
		return true
	}
	if t.hover.kind == edge && e.Action == ui.Press && e.Button == ui.Left {
		if t.editor.Mouse(ui.Event{At: e.At, Mods: e.Mods}); t.editor.WantsEdge() {
			t.project(t.hover)
		}
	}
	used := t.editor.Mouse(e)
	if !t.editor.WantsEdge() {
		t.hover = target{}
	}
	return used
}

func (t *sketchTool) project(picked target) {
	_, definition := t.feature()
	definition.Geometry = t.editor.Geometry()
	ref, err := t.refTo(picked)
	if err == nil {
		definition, _, err = definition.Project(t.stage(), t.model.outcome(t.id).Frame, ref)
	}
	if err == nil {
		t.editor.Grow(definition.Geometry)
		t.redefine("Project edge", definition)
	} else if t.editor.Projecting() {
		t.bench.Fail(err)
	}
}

func (t *sketchTool) key(chord ui.Chord, text string) bool {
	return t.editor != nil && t.editor.Key(chord, text)
}

func (t *sketchTool) back() {
	if t.editor == nil || !t.editor.Back() {
		t.finish()
	}
}

func (t *sketchTool) decorate(scene *ui.Scene) {
	if t.editor == nil {
		return
	}
	for i := range scene.Bodies {
		scene.Bodies[i].Ink, scene.Bodies[i].EdgeInk = ui.QuietFace, ui.QuietEdge
	}
	for i := range scene.Marks {
		scene.Marks[i].Ink, scene.Marks[i].Width = ui.QuietEdge, 1
	}
	scene.Marks = append(scene.Marks, t.editor.Marks()...)
}

func (t *sketchTool) draw(canvas ui.Canvas) {
	if t.editor != nil {
		t.editor.Draw(canvas)
	}
}
