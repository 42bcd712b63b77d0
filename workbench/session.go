package workbench

import (
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/job"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// session is an open document, with its view, selection and running tool.
type session struct {
	bench      *Workbench
	name, path string // path is "" until it is saved
	version    string // of the file, as it was last read or written
	kept       safekeeping
	history    *document.History[*document.Part]
	view       *view.Navigator
	tool       tool

	shown                 *document.Part // what the model is, or is about to be, of: the document or a tool's preview
	model                 *model
	section, shownSection *vec.Frame                  // the plane at which the view is cut, if it is
	revealed              map[document.FeatureID]bool // sketches that are shown although a feature uses them
	whole                 *model                      // the last of the document itself, which makes cancelling a dialog instant
	premade               *document.Result            // of a script, which need not be made again
	rebuilding            job.Slot
	progress              *progress
	whenBuilt             []func()

	selection []target
	hover     target
	pointed   *document.Found // the entry of a dialog's list that the pointer is on
	pointer   vec.V2
	clicked   vec.V3 // the last point of a face that was clicked
	pointing  bool   // the pointer is in the viewport
}

// tool is a small state machine that has the viewport and the dialog until it ends. It never touches the history,
// except through commit. Embed idleTool for the methods that it does not need.
type tool interface {
	// preview returns the part to show.
	preview() *document.Part
	hint() string
	form() *ui.Form
	// accepts says what may be hovered and picked, in the viewport and in the tree.
	accepts(target) bool
	pick(t target, click ui.Event)
	// mouse and key report whether they used the input. What they leave goes to picking, and to the form and shortcuts.
	mouse(ui.Event) bool
	key(chord ui.Chord, text string) bool
	// back takes one step back, as Escape does.
	back()
	// rebuilt is called when the model has caught up with the preview.
	rebuilt()
	decorate(*ui.Scene)
	draw(ui.Canvas)
}

// idleTool does nothing, and ends on Escape.
type idleTool struct{ *session }

func (t idleTool) preview() *document.Part { return t.history.Current() }
func (t idleTool) back()                   { t.endTool() }
func (idleTool) form() *ui.Form            { return nil }
func (idleTool) mouse(ui.Event) bool       { return false }
func (idleTool) key(ui.Chord, string) bool { return false }
func (idleTool) rebuilt()                  {}
func (idleTool) decorate(*ui.Scene)        {}
func (idleTool) draw(ui.Canvas)            {}

func (s *session) startTool(t tool) {
	s.tool, s.hover, s.selection, s.whenBuilt = t, target{}, nil, nil
	s.noteWhole()
	s.refresh()
}

func (s *session) endTool() { s.startTool(selectTool{idleTool{s}}) }

func (s *session) selecting() bool {
	_, ok := s.tool.(selectTool)
	return ok
}

// commit makes an edit one step of the history.
func (s *session) commit(label string, part *document.Part) {
	s.history.Commit(label, part)
	s.refresh()
}

// mouse reports whether the event asks for a context menu.
func (s *session) mouse(raw ui.Event) (menu bool) {
	_, sketching := s.tool.(*sketchTool)
	holder, holds := s.tool.(interface{ holdsHandle() bool })
	for _, e := range s.view.Handle(raw, !sketching && (!holds || !holder.holdsHandle())) {
		s.pointer, s.pointing, s.hover, s.pointed = e.At, e.Action != ui.Leave, target{}, nil
		if s.pointing {
			s.hover = s.targetAt(e.At, s.tool.accepts)
		}
		if s.tool.mouse(e) || e.Action != ui.Press {
			continue
		}
		switch {
		case e.Button == ui.Left:
			if p, ok := s.pointUnder(e.At); ok {
				s.clicked = p
			}
			s.tool.pick(s.hover, e)
		case e.Button == ui.Right && s.selecting():
			if menu = true; !slices.Contains(s.selection, s.hover) {
				s.tool.pick(s.hover, ui.Event{})
			}
		case e.Button == ui.Right:
			menu = sketching
		}
	}
	return menu
}

func (s *session) key(chord ui.Chord, text string) bool {
	if s.tool.key(chord, text) {
		return true
	}
	if chord.Key == ui.Escape {
		s.tool.back()
		return true
	}
	if form := s.tool.form(); chord.Key == ui.Enter && form != nil && form.Accept != nil {
		if !form.Blocked {
			form.Accept()
		}
		return true
	}
	return false
}

// extent returns points that span whatever is shown.
func (s *session) extent() []vec.V3 {
	if t, ok := s.tool.(*sketchTool); ok && t.editor != nil {
		return append(t.editor.Extent(), s.model.body.extremes...)
	}
	return s.model.extent()
}

func (s *session) fit() { s.view.FlyTo(s.view.Goal().Fitted(s.extent())) }

// turnTo flies to an orientation in which everything shows.
func (s *session) turnTo(orientation vec.Frame) {
	s.view.FlyTo(s.view.Goal().Facing(orientation).Fitted(s.extent()))
}

// reveal fits the view where part of the model is outside it.
func (s *session) reveal() {
	if !s.view.Goal().Shows(s.extent()) {
		s.fit()
	}
}

// pivot returns the point of the model under the pointer or, beside the model, its middle.
func (s *session) pivot(at vec.V2) vec.V3 {
	camera := s.view.Camera
	if p, ok := s.pointUnder(at); ok {
		return p
	}
	if box := vec.BoxOf(s.extent()...); !box.IsEmpty() && camera.Shows([]vec.V3{box.Center()}) {
		return box.Center()
	}
	return camera.Frame.Origin
}
