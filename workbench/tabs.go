package workbench

import (
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// Tab is an open document. Call its functions through Do.
type Tab struct {
	Name, Path        string // Path is "" until it is saved
	Modified, Current bool
	Show, Close       func()
}

// Tabs returns the open documents. On the start page none of them is current.
func (w *Workbench) Tabs() []Tab {
	tabs := make([]Tab, len(w.sessions))
	for i, s := range w.sessions {
		tabs[i] = Tab{
			Name: s.name, Path: s.path, Modified: s.history.Modified(), Current: s == w.session,
			Show: func() { w.switchTo(s) }, Close: func() { w.close(s) },
		}
	}
	return tabs
}

func (w *Workbench) addTabCommands() {
	step := func(id, label, shortcut string, by int) ui.Command {
		return ui.Command{
			ID: id, Label: label, Shortcut: shortcut, Menu: "View/Documents",
			Enabled: func() bool { return len(w.sessions) > 1 || len(w.sessions) == 1 && w.session == nil },
			Run: func() {
				at := slices.Index(w.sessions, w.session)
				if at < 0 && by < 0 {
					at = 0
				}
				w.switchTo(w.sessions[(at+by+len(w.sessions))%len(w.sessions)])
			},
		}
	}
	w.Commands.Add(
		step("view.next-document", "Next document", "Ctrl+Tab", 1),
		step("view.previous-document", "Previous document", "Ctrl+Shift+Tab", -1),
		ui.Command{
			ID: "view.start-page", Label: "Start page", Icon: "home", Menu: "View/Documents", Tip: "See the recent files and the examples.",
			Checked: func() bool { return w.session == nil }, Run: func() { w.switchTo(nil) },
		},
	)
}

// show opens a part in a tab of its own. That takes the place of a new part in which nothing was done.
func (w *Workbench) show(part *document.Part, name string) *session {
	return w.showHistory(document.NewHistory(part), name)
}

func (w *Workbench) showHistory(history *document.History[*document.Part], name string) *session {
	if w.session != nil && w.session.blank() {
		w.remove(w.session)
	}
	s := &session{bench: w, name: w.freeName(name), history: history, model: emptyModel(), revealed: map[document.FeatureID]bool{}}
	s.view, s.rebuilding.Wake = view.NewNavigator(w.size, s.pivot), w.host.Wake
	w.sessions = append(w.sessions, s)
	w.makeCurrent(s)
	s.endTool()
	s.onceBuilt(func() {
		s.fit()
		s.view.Land()
	})
	return s
}

func (s *session) blank() bool {
	_, undoes := s.history.UndoLabel()
	_, redoes := s.history.RedoLabel()
	return s.path == "" && !undoes && !redoes && len(s.history.Current().Features()) == 0
}

func (w *Workbench) emptyPart() *document.Part { return document.NewPart().WithUnits(w.prefers.Units) }

func (w *Workbench) newPart() {
	if !w.occupied() {
		w.show(w.emptyPart(), "Untitled").newSketch(nil)
	}
}

// freeName numbers a name that another tab has.
func (w *Workbench) freeName(wanted string) string {
	name := wanted
	for n := 2; slices.ContainsFunc(w.sessions, func(s *session) bool { return s.name == name }); n++ {
		name = fmt.Sprint(wanted, " ", n)
	}
	return name
}

// switchTo shows a document as it was left, with its tool still running. Nil is the start page.
func (w *Workbench) switchTo(s *session) {
	if !w.occupied() {
		w.makeCurrent(s)
	}
}

func (w *Workbench) makeCurrent(s *session) {
	if w.session = s; s != nil {
		s.view.Habits = w.prefers.Navigation
		s.view.Resize(w.size)
	}
}

// sessionOf returns the document that was read from a file, or nil.
func (w *Workbench) sessionOf(path string) *session {
	if i := slices.IndexFunc(w.sessions, func(s *session) bool { return sameFile(s.path, path) }); i >= 0 {
		return w.sessions[i]
	}
	return nil
}

func (w *Workbench) close(s *session) {
	if !w.occupied() {
		w.letGo([]*session{s}, func() { w.remove(s) })
	}
}

// Leave closes every document and calls then, once the user has saved or discarded each one's changes.
// Where the user cancels, all of them stay open.
func (w *Workbench) Leave(then func()) {
	if w.occupied() {
		return
	}
	w.letGo(slices.Clone(w.sessions), func() {
		for len(w.sessions) > 0 {
			w.remove(w.sessions[0])
		}
		then()
	})
}

func (w *Workbench) letGo(sessions []*session, then func()) {
	i := slices.IndexFunc(sessions, func(s *session) bool { return s.history.Modified() })
	if i < 0 {
		then()
		return
	}
	w.makeCurrent(sessions[i])
	next := func() { w.letGo(sessions[i+1:], then) }
	w.ask("Save the changes to "+sessions[i].name+"?", "If you don't save them, they will be lost.",
		ui.Answer{Label: "Save", Run: func() { w.save(next) }}, ui.Answer{Label: "Don't save", Run: next})
}

func (w *Workbench) remove(s *session) {
	s.rebuilding.Cancel()
	s.dropJournal()
	i := slices.Index(w.sessions, s)
	w.sessions = slices.Delete(w.sessions, i, i+1)
	if w.session != s {
		return
	}
	if w.session = nil; len(w.sessions) > 0 {
		w.makeCurrent(w.sessions[min(i, len(w.sessions)-1)])
	}
}
