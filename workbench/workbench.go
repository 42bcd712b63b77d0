// Package workbench is what the window does, without the window: commands, tools, selection and the open documents.
// It takes plain events, and describes what to show with the values of package ui. It is for one goroutine.
package workbench

import (
	"strings"
	"time"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/job"
	"github.com/margay-cad/margay/workbench/internal/sketcher"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// The workbenches, as commands and the toolbar manifest name them.
const (
	Start      = "start"
	PartDesign = "part"
	Sketcher   = sketcher.Workbench
)

// Host is what the workbench needs of the program around it.
type Host struct {
	// Wake asks for a call of Update. Any goroutine may call it.
	Wake func()
	// ChooseFile runs a file dialog, on a goroutine of its own. It returns "" where the user cancelled.
	ChooseFile func(ui.FileRequest) (string, error)
	// Remember is told of each file that is opened or saved.
	Remember func(path string)
	// Journal is the folder for copies of unsaved work. "" keeps none.
	Journal string
}

// Preferences are the user's choices that hold for every document.
type Preferences struct {
	Units      expr.Units // of new parts
	Navigation view.Habits
}

// Workbench is the state behind one window.
type Workbench struct {
	Commands ui.Commands

	host     Host
	prefers  Preferences
	sessions []*session
	session  *session // the current one; nil on the start page
	size     vec.V2
	options  sketcher.Options
	folder   string // of the last file dialog
	notice   notice
	question *ui.Question
	examples []Example
	console  Console

	exporting    exportChoices
	fileProgress *progress
	counting     job.Slot

	choosing, files, gallery, examining job.Slot
}

// New returns a workbench with no document.
func New(host Host) *Workbench {
	w := &Workbench{host: host, size: vec.XY(1000, 660), options: sketcher.DefaultOptions()}
	w.choosing.Wake, w.files.Wake, w.gallery.Wake = host.Wake, host.Wake, host.Wake
	w.counting.Wake = host.Wake
	w.examining.Wake = host.Wake
	w.Commands.Workbench = w.Name
	w.addCommands()
	return w
}

// Prefer sets the preferences.
func (w *Workbench) Prefer(p Preferences) {
	w.prefers = p
	w.makeCurrent(w.session)
}

// Name returns the current workbench's name.
func (w *Workbench) Name() string {
	switch {
	case w.session == nil:
		return Start
	case w.editor() != nil:
		return Sketcher
	}
	return PartDesign
}

// Document returns the open document's name, and whether it has unsaved changes.
func (w *Workbench) Document() (name string, modified bool) {
	if w.session == nil {
		return "", false
	}
	return w.session.name, w.session.history.Modified()
}

func (w *Workbench) editor() *sketcher.Editor {
	if w.session != nil {
		if t, ok := w.session.tool.(*sketchTool); ok {
			return t.editor
		}
	}
	return nil
}

// solving returns the solve that the open sketch is waiting for, or nil.
func (w *Workbench) solving() *job.Slot {
	if editor := w.editor(); editor != nil {
		return editor.Solving()
	}
	return nil
}

func (w *Workbench) slots() []*job.Slot {
	slots := []*job.Slot{&w.choosing, &w.files, &w.gallery, &w.counting, &w.examining}
	if w.session != nil {
		slots = append(slots, &w.session.rebuilding)
	}
	if slot := w.solving(); slot != nil {
		slots = append(slots, slot)
	}
	if editor := w.editor(); editor != nil {
		slots = append(slots, editor.Work())
	}
	return slots
}

// Update takes in finished work and moves the camera. It returns when it wants to be called again if
// nothing else happens: the zero time is never.
func (w *Workbench) Update(now time.Time) time.Time {
	for _, slot := range w.slots() {
		w.Do(slot.Poll)
	}
	for _, s := range w.sessions {
		s.keepJournal()
	}
	if w.session != nil && w.session.view.Advance(now) {
		return now
	}
	if w.slowWork() != nil {
		return now.Add(time.Second / 20)
	}
	return w.notice.expire(now)
}

// Busy reports whether what is shown will still change without any input.
func (w *Workbench) Busy() bool {
	for _, slot := range w.slots() {
		if slot.Running() && slot != &w.choosing {
			return true
		}
	}
	return w.session != nil && w.session.view.Flying()
}

// Blocked reports whether a file dialog is open, so that input is ignored.
func (w *Workbench) Blocked() bool { return w.choosing.Running() }

// Resize sets the viewport's size, in points.
func (w *Workbench) Resize(size vec.V2) {
	w.size = vec.XY(max(1, size.X), max(1, size.Y))
	if w.session != nil {
		w.session.view.Resize(w.size)
	}
}

// Camera returns the viewport's camera. There must be a document.
func (w *Workbench) Camera() view.Camera { return w.session.view.Camera }

// Run runs a command, if it is enabled.
func (w *Workbench) Run(c *ui.Command) {
	edits := c.Workbench == Sketcher || strings.HasPrefix(c.ID, "edit.")
	if edits && w.solving() != nil {
		w.Tell(ui.Note{Text: "The sketch is still being solved. Wait for it, or cancel it."})
	} else if w.accepting() && w.Commands.Enabled(c) {
		w.Dismiss()
		w.Do(c.Run)
	}
}

func (w *Workbench) accepting() bool { return w.question == nil && !w.Blocked() }

// Mouse takes an event of the viewport. It returns the commands of a context menu, where the event asks for one.
func (w *Workbench) Mouse(e ui.Event) (menu []*ui.Command) {
	if w.session == nil || !w.accepting() {
		return nil
	}
	if e.Action == ui.Press && e.Button == ui.Left {
		w.Dismiss()
	}
	w.Do(func() {
		if w.session.mouse(e) {
			menu = w.ContextMenu()
		}
	})
	return menu
}

// Key takes a key press, with the text that it types, if any.
func (w *Workbench) Key(chord ui.Chord, text string) {
	if q := w.question; q != nil {
		switch chord.Key {
		case ui.Enter:
			w.Answer(0)
		case ui.Escape:
			w.Answer(len(q.Answers) - 1)
		}
		return
	}
	used := w.Blocked()
	if !used && chord.Key == ui.Escape {
		w.Dismiss()
		used = (w.editor() == nil || w.files.Running() || w.solving() != nil) && w.CancelWork() // nobody waits for an open sketch to be rebuilt
	}
	if !used && w.session != nil {
		w.Do(func() { used = w.session.key(chord, text) })
	}
	if c := w.Commands.Bound(chord); !used && c != nil {
		w.Run(c)
	}
}

// Do calls a function of a form or a row. A fault in it ends the running tool and is reported, and the document stays whole.
func (w *Workbench) Do(operation func()) {
	if err := job.Guard(operation); err != nil {
		w.Fail(err)
		if w.session != nil {
			_ = job.Guard(w.session.endTool) // the first fault is the one to report
		}
	}
}

// Form returns the open dialog, or nil.
func (w *Workbench) Form() *ui.Form {
	if w.session == nil {
		return nil
	}
	return w.session.tool.form()
}

// InPlace returns the number that is being edited in the viewport and its position, or nil.
func (w *Workbench) InPlace() (*ui.Number, vec.V2) {
	if editor := w.editor(); editor != nil {
		return editor.InPlace()
	}
	return nil, vec.V2{}
}

// Scene returns what the viewport shows in space. There must be a document.
func (w *Workbench) Scene() (scene ui.Scene) {
	w.Do(func() { scene = w.session.scene() })
	return scene
}

// Draw draws what lies over the scene. There must be a document.
func (w *Workbench) Draw(canvas ui.Canvas) { w.Do(func() { w.session.draw(canvas) }) }
