package workbench

import (
	"fmt"
	"strings"

	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/sketcher"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

func (w *Workbench) addCommands() {
	w.addFileCommands()
	w.addEditCommands()
	w.addTreeCommands()
	w.addViewCommands()
	w.addTabCommands()
	w.addPartCommands()
	w.addExamineCommands()
	w.Commands.Add(ui.Command{
		ID: "sketch.finish", Label: "Finish", Icon: "finish", Shortcut: "Ctrl+Enter", Menu: "Sketch", Workbench: Sketcher,
		Tip: "Close the sketch and go back to the part.", Run: func() { w.Form().Accept() },
	})
	w.Commands.Add(sketcher.Commands(w.editor, &w.options)...)
}

// ContextMenu returns the commands that suit the selection.
func (w *Workbench) ContextMenu() []*ui.Command {
	ids := "edit.feature edit.sketch-plane part.sketch view.look-at edit.rename edit.colour edit.hide edit.suppress " +
		"edit.move-up edit.move-down edit.roll-back edit.roll-forward edit.delete view.fit"
	if w.editor() != nil {
		ids = "sketch.dimension sketch.reference sketch.construction sketch.detach edit.copy edit.paste edit.delete view.fit sketch.finish"
	}
	var menu []*ui.Command
	for id := range strings.FieldsSeq(ids) {
		if c, err := w.Commands.Find(id); err == nil && w.Commands.Enabled(c) {
			menu = append(menu, c)
		}
	}
	return menu
}

func (w *Workbench) hasDocument() bool { return w.session != nil }

func (w *Workbench) hasBody() bool {
	return w.hasDocument() && w.session.whole != nil && !w.session.whole.result.Body.IsEmpty()
}

func (w *Workbench) addFileCommands() {
	w.Commands.Add(ui.Command{
		ID: "file.new", Label: "New part", Icon: "new", Shortcut: "Ctrl+N", Menu: "File", Run: w.newPart,
	}, ui.Command{
		ID: "file.open", Label: "Open…", Icon: "open", Shortcut: "Ctrl+O", Menu: "File", Run: w.chooseAndOpen,
	}, ui.Command{
		ID: "file.recover", Label: "Recover unsaved work…", Icon: "recover", Menu: "File", Run: w.recoverOnRequest,
	}, ui.Command{
		ID: "file.save", Label: "Save", Icon: "save", Shortcut: "Ctrl+S", Menu: "File", Divider: true,
		Enabled: w.hasDocument, Run: func() { w.save(func() {}) },
	}, ui.Command{
		ID: "file.save-as", Label: "Save as…", Icon: "save-as", Shortcut: "Ctrl+Shift+S", Menu: "File",
		Enabled: w.hasDocument, Run: func() { w.saveAs(func() {}) },
	}, ui.Command{
		ID: "file.import", Label: "Import…", Icon: "import", Shortcut: "Ctrl+I", Menu: "File", Divider: true,
		Tip: "Bring in the bodies of a STEP, STL or 3MF file, or the outlines of a DXF or SVG drawing.", Run: w.chooseAndImport,
	}, ui.Command{
		ID: "file.export", Label: "Export…", Icon: "export", Shortcut: "Ctrl+E", Menu: "File",
		Tip: "Write bodies for a slicer or another program, or a flat outline for a cutter.", Enabled: w.canExport, Run: w.export,
	}, ui.Command{
		ID: "file.close", Label: "Close", Icon: "close", Shortcut: "Ctrl+W", Menu: "File", Divider: true,
		Enabled: w.hasDocument, Run: func() { w.close(w.session) },
	})
}

// canTravel reports whether undo or redo is possible. In a sketch, undo stops where the sketch was opened.
func (w *Workbench) canTravel(back bool) bool {
	s := w.session
	if s == nil {
		return false
	}
	if !back {
		_, ok := s.history.RedoLabel()
		return ok
	}
	if t, sketching := s.tool.(*sketchTool); sketching {
		return s.history.Current() != t.entered
	}
	_, ok := s.history.UndoLabel()
	return ok || s.tool.form() != nil
}

func (s *session) travel(back bool) {
	t, sketching := s.tool.(*sketchTool)
	switch {
	case !back:
		s.history.Redo()
	case sketching || s.tool.form() == nil: // undoing an open dialog only closes it
		s.history.Undo()
	}
	if sketching {
		t.historyMoved()
	} else {
		s.endTool()
	}
}

func (w *Workbench) addEditCommands() {
	w.Commands.Add(ui.Command{
		ID: "edit.undo", Label: "Undo", Icon: "undo", Shortcut: "Ctrl+Z", Menu: "Edit",
		Enabled: func() bool { return w.canTravel(true) }, Run: func() { w.session.travel(true) },
	}, ui.Command{
		ID: "edit.redo", Label: "Redo", Icon: "redo", Shortcut: "Ctrl+Y", Menu: "Edit",
		Enabled: func() bool { return w.canTravel(false) }, Run: func() { w.session.travel(false) },
	}, ui.Command{
		ID: "edit.redo-again", Label: "Redo", Icon: "redo", Shortcut: "Ctrl+Shift+Z",
		Enabled: func() bool { return w.canTravel(false) }, Run: func() { w.session.travel(false) },
	}, ui.Command{
		ID: "edit.delete", Label: "Delete", Icon: "delete", Shortcut: "Delete", Menu: "Edit", Divider: true,
		Enabled: func() bool {
			if editor := w.editor(); editor != nil {
				return editor.HasSelection()
			}
			return w.hasDocument() && len(w.session.selectedFeatures()) > 0
		},
		Run: func() {
			if editor := w.editor(); editor != nil {
				editor.DeleteSelection()
			} else {
				w.session.deleteSelected()
			}
		},
	}, ui.Command{
		ID: "edit.feature", Label: "Edit feature", Icon: "edit", Shortcut: "Enter", Menu: "Edit", Workbench: PartDesign,
		Enabled: func() bool { _, ok := w.session.selectedFeature(); return ok }, Run: func() { w.session.editSelected() },
	}, ui.Command{
		ID: "edit.rebuild", Label: "Rebuild", Icon: "rebuild", Shortcut: "F5", Menu: "Edit", Workbench: PartDesign,
		Tip:     "Finish a rebuild that was cancelled.",
		Enabled: func() bool { return w.session.shown == nil }, Run: func() { w.session.refresh() },
	})
}

// facing returns the plane that Look At would face.
func (s *session) facing() (vec.Frame, bool) {
	if t, sketching := s.tool.(*sketchTool); sketching {
		return s.frameOf(featureTarget(t.id))
	}
	if len(s.selection) != 1 {
		return vec.Frame{}, false
	}
	frame, flat := s.frameOf(s.selection[0])
	return view.From(frame.Z), flat
}

func (w *Workbench) addViewCommands() {
	w.Commands.Add(ui.Command{
		ID: "view.fit", Label: "Fit", Icon: "fit", Shortcut: "F", Menu: "View", Tip: "Zoom to show everything.",
		Enabled: w.hasDocument, Run: func() { w.session.fit() },
	}, ui.Command{
		ID: "view.look-at", Label: "Look at", Icon: "look-at", Shortcut: "N", Menu: "View",
		Tip: "Face the open sketch, or the selected face or plane.",
		Enabled: func() bool {
			if !w.hasDocument() {
				return false
			}
			_, ok := w.session.facing()
			return ok
		},
		Run: func() {
			frame, _ := w.session.facing()
			w.session.turnTo(frame)
		},
	})
	for i, side := range append([]view.Side{{Name: "Isometric", Direction: view.Isometric()}}, view.Sides()...) {
		name := strings.TrimSuffix(strings.ToLower(side.Name), "metric")
		w.Commands.Add(ui.Command{
			ID: "view." + name, Label: side.Name + " view", Icon: "view-" + name, Shortcut: fmt.Sprint(i), Menu: "View/Standard views",
			Enabled: w.hasDocument, Run: func() { w.session.turnTo(view.From(side.Direction)) },
		})
	}
	w.Commands.Add(ui.Command{
		ID: "view.perspective", Label: "Perspective", Icon: "perspective", Menu: "View", Enabled: w.hasDocument,
		Checked: func() bool { return w.hasDocument() && w.Camera().Perspective },
		Run:     func() { w.session.view.Camera.Perspective = !w.Camera().Perspective },
	})
}
