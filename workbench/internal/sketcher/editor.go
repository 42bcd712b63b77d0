// Package sketcher edits one sketch with the mouse and keys: drawing, selecting, dragging, constraining and
// dimensioning.
package sketcher

import (
	"cmp"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/job"
	"github.com/margay-cad/margay/workbench/internal/outline"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// Workbench is the Sketcher's name in commands and toolbars.
const Workbench = "sketch"

// pickRadius is how near the pointer must come to something, in points.
const pickRadius = 7

// Options last from one sketch to the next.
type Options struct {
	grid, glyphs                 bool
	sides, fillet, chamfer, font string
	clipboard                    *sketch.Sketch
}

// DefaultOptions returns the options of a first sketch.
func DefaultOptions() Options {
	return Options{grid: true, glyphs: true, sides: "6", fillet: "5 mm", chamfer: "2 mm"}
}

// Host is what an editor needs of the document around it.
type Host struct {
	Plane vec.Frame
	Names expr.Lookup
	// NameOf returns what formulas call a dimension.
	NameOf func(sketch.ID) string
	// NamesWith returns the names as they would be once an edit was committed.
	NamesWith   func(edited *sketch.Sketch) expr.Lookup
	Units       expr.Units
	Options     *Options
	Camera      func() view.Camera
	Fit, Finish func()
	// Commit takes each finished edit. The editor never changes that sketch again.
	Commit func(label string, edited *sketch.Sketch)
	Tell   func(ui.Note)
	Wake   func()
	Choose func(ui.FileRequest, func(path string))
	// Parameters opens their table. Slice cuts away what stands in front of the plane, and ProjectSection adds that
	// cut.
	Parameters     func()
	Slice          func(on bool)
	ProjectSection func() error
}

// Editor is an open sketch.
type Editor struct {
	host      Host
	sketch    *sketch.Sketch // as committed
	result    sketch.Result
	unchecked bool           // the result is not known yet
	shown     *sketch.Sketch // the same, or a copy that is being dragged or dimensioned

	tool         tool
	toolID       string // its command's
	inPlace      *inPlace
	sliced       bool
	construction bool // new curves are construction geometry

	selection []sketch.ID
	hover     sketch.ID
	pointer   ui.Event // the latest
	cursor    vec.V2   // the pointer, in the sketch

	picture picture
	regions regions
	finding job.Slot
	solving solving
}

// tool is a small state machine that has the mouse. Embed idle for the methods that it does not need.
type tool interface {
	hint() string
	// move follows the cursor, and sets the editor's hover. Every press and release comes after one.
	move()
	press(ui.Event)
	release(ui.Event)
	key(chord ui.Chord, text string) bool
	// back drops what the tool has begun, and reports whether there was anything.
	back() bool
	fields() []ui.Field
	draw(ui.Canvas)
}

type idle struct{ *Editor }

func (idle) move()                     {}
func (idle) press(ui.Event)            {}
func (idle) release(ui.Event)          {}
func (idle) key(ui.Chord, string) bool { return false }
func (idle) back() bool                { return false }
func (idle) fields() []ui.Field        { return nil }
func (idle) draw(ui.Canvas)            {}

// New opens a sketch, which may be nil.
func New(host Host, s *sketch.Sketch) *Editor {
	e := &Editor{host: host, pointer: ui.Event{Action: ui.Leave}}
	e.finding.Wake, e.solving.Wake = host.Wake, host.Wake
	e.endTool()
	e.Load(s)
	return e
}

// Load replaces the sketch, as after an undo. An edit that is being solved takes precedence.
func (e *Editor) Load(s *sketch.Sketch) {
	if e.solving.Running() && e.solving.isEdit {
		return
	}
	if s == nil {
		s = sketch.New()
	}
	e.inPlace = nil
	switch t := e.tool.(type) {
	case *drawTool:
		t.restart()
	default:
		e.endTool() // it may hold on to elements that are gone
	}
	e.check(s)
}

// Grow takes a sketch that has all of the present one and more, and lets the running tool carry on.
func (e *Editor) Grow(s *sketch.Sketch) {
	s, result := s.Clone(), e.result
	if result.Solved { // more geometry cannot end a conflict, and explaining one may be slow
		result = s.Solve()
	}
	e.adopt(s, result)
}

// Close keeps a value or a dialog that is still being filled in, and stops the search for regions.
func (e *Editor) Close() {
	if t, ok := e.tool.(dialogTool); ok && !t.own().form().Blocked {
		t.own().accept()
	}
	if e.closeInPlace(true); e.solving.isEdit {
		e.solving.Await(untilDone)
	}
	e.solving.Cancel()
	e.finding.Cancel()
}

// Geometry returns the sketch, which must not be changed.
func (e *Editor) Geometry() *sketch.Sketch { return e.sketch }

// Work returns the search for regions.
func (e *Editor) Work() *job.Slot { return &e.finding }

func (e *Editor) adopt(s *sketch.Sketch, result sketch.Result) {
	e.sketch, e.result, e.hover, e.unchecked = s, result, 0, false
	e.selection = slices.DeleteFunc(e.selection, func(id sketch.ID) bool {
		_, isElement := s.Element(id)
		_, isConstraint := s.Constraint(id)
		_, isStamp := s.Stamp(id)
		return !isElement && !isConstraint && !isStamp
	})
	e.show(s)
	e.findRegions()
}

func (e *Editor) show(s *sketch.Sketch) { e.shown, e.picture = s, picture{} }

// apply makes an edit on a copy, solves it and commits it.
func (e *Editor) apply(label string, edit func(*sketch.Sketch) error) {
	s := e.sketch.Clone()
	if err := edit(s); err != nil {
		e.fail(err)
		return
	}
	e.solveAndCommit(label, s)
}

func (e *Editor) commit(label string, s *sketch.Sketch, result sketch.Result) {
	camera := e.host.Camera()
	inView := camera.Shows(e.boundsOf(e.sketch))
	e.adopt(withoutAssignments(s), result)
	e.host.Commit(label, s)
	if inView && !camera.Shows(e.boundsOf(s)) && e.outgrown(s) {
		e.host.Fit()
	}
}

// withoutAssignments returns a sketch as the document will hold it, once it has made parameters of "name = formula".
func withoutAssignments(s *sketch.Sketch) *sketch.Sketch {
	plain, changed := s.Clone(), false
	plain.RewriteFormulas(func(formula string) string {
		name, _ := expr.Assignment(formula)
		changed = changed || name != ""
		return cmp.Or(name, formula)
	})
	if !changed {
		return s
	}
	return plain
}

// outgrown reports whether a point has gone out of sight, as a typed size can send it.
func (e *Editor) outgrown(s *sketch.Sketch) bool {
	seen := vec.Box2{Max: e.host.Camera().Size}
	return slices.ContainsFunc(s.Elements(), func(element sketch.Element) bool {
		tooRound := 2*element.Radius/e.scale() > seen.Max.Y
		return tooRound || element.Kind == sketch.Point && !seen.Contains(e.project(element.At))
	})
}

func (e *Editor) fail(err error) { e.host.Tell(ui.Note{Text: ui.Sentence(err), Tone: ui.Caution}) }

func (e *Editor) startTool(id string, t tool) {
	if _, ok := t.(dialogTool); ok && e.tool == t {
		return // it has started itself
	}
	e.closeInPlace(true)
	_, previewed := e.tool.(dialogTool)
	e.tool, e.toolID, e.hover = t, id, 0
	e.show(e.sketch)
	if previewed {
		e.findRegions()
	}
	if e.pointing() {
		t.move()
	}
}

func (e *Editor) endTool() { e.startTool("", &selectTool{idle: idle{e}}) }

func (e *Editor) pointing() bool { return e.pointer.Action != ui.Leave }

// Mouse takes an event, and reports whether it was used. A right click that is not used asks for a menu.
func (e *Editor) Mouse(event ui.Event) bool {
	if e.solving.Running() {
		return true
	}
	cursor, onPlane := e.host.Camera().OnPlane(e.host.Plane, event.At)
	if e.pointer, e.hover = event, 0; !onPlane || event.Action == ui.Leave {
		e.pointer.Action = ui.Leave
		if event.Action == ui.Release {
			e.tool.release(event)
		}
		return true
	}
	e.cursor = cursor
	if e.inPlace != nil {
		if event.Action == ui.Press {
			e.closeInPlace(event.Button == ui.Left)
		}
		return true
	}
	e.tool.move()
	switch {
	case event.Action == ui.Release && event.Button == ui.Left:
		e.tool.release(event)
	case event.Action != ui.Press:
	case event.Button == ui.Left:
		e.tool.press(event)
	case event.Button == ui.Right && e.toolID != "":
		e.Back()
	case event.Button == ui.Right:
		if e.hover != 0 && !slices.Contains(e.selection, e.hover) {
			e.selection = []sketch.ID{e.hover}
		}
		return false
	}
	return true
}

// Key takes a key press, and reports whether it was used.
func (e *Editor) Key(chord ui.Chord, text string) bool {
	if e.solving.Running() {
		return chord.Key == ui.Enter || chord.Key == ui.Escape
	}
	enter := chord == ui.Chord{Key: ui.Enter}
	if e.inPlace != nil && enter {
		if e.inPlace.number.Problem == "" {
			e.closeInPlace(true)
		}
		return true
	}
	// A stray Enter, after the one that ended a number, must not close the sketch.
	return e.inPlace == nil && e.tool.key(chord, text) || enter
}

// Back takes one step back, as Escape does. It reports false where there is none left.
func (e *Editor) Back() bool {
	switch {
	case e.inPlace != nil:
		e.closeInPlace(false)
	case e.tool.back():
	case e.toolID != "":
		e.endTool()
	case len(e.selection) > 0:
		e.selection = nil
	default:
		return false
	}
	return true
}

// Unhover forgets what was pointed at.
func (e *Editor) Unhover() { e.hover = 0 }

// Cursor returns the pointer's position in the sketch, as it is snapped.
func (e *Editor) Cursor() vec.V2 {
	if t, drawing := e.tool.(*drawTool); drawing {
		return t.next.at
	}
	return e.cursor
}

// Extent returns points in model space that span the sketch and its labels.
func (e *Editor) Extent() []vec.V3 {
	points := e.boundsOf(e.sketch)
	for _, c := range e.sketch.Constraints() {
		if drawing, ok := e.sketch.Layout(c.ID); ok && c.Kind.IsDimension() {
			points = append(points, e.host.Plane.Point(drawing.Text.V3()))
		}
	}
	return points
}

func (e *Editor) boundsOf(s *sketch.Sketch) []vec.V3 {
	var points []vec.V3
	if box := s.Bounds(); box.Min.X <= box.Max.X {
		for _, corner := range box.Corners() {
			points = append(points, e.host.Plane.Point(corner.V3()))
		}
	}
	return points
}

func (e *Editor) project(p vec.V2) vec.V2 { return e.host.Camera().Project(e.host.Plane.Point(p.V3())) }

// scale returns the millimetres in a point, at the cursor.
func (e *Editor) scale() float64 { return e.host.Camera().ScaleAt(e.host.Plane.Point(e.cursor.V3())) }

func (e *Editor) reach() float64 { return pickRadius * e.scale() }

func (e *Editor) tracer() outline.Tracer { return outline.For(e.host.Plane, e.host.Camera().Scale) }

func (e *Editor) kindOf(id sketch.ID) (sketch.Kind, bool) {
	element, ok := e.sketch.Element(id)
	return element.Kind, ok
}

func (e *Editor) isStraight(id sketch.ID) bool {
	kind, ok := e.kindOf(id)
	return ok && (kind == sketch.Line || kind == sketch.Axis)
}
