package workbench

import (
	"fmt"
	"image/color"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/workbench/ui"
)

// restyled returns a part with another name, colour or visibility for a feature or a body.
func restyled(part *document.Part, t target, edit func(*document.Style)) *document.Part {
	if t.kind == body {
		style := part.Style(t.body)
		edit(&style)
		return part.Restyle(style)
	}
	f, _ := part.Feature(t.feature)
	style := document.Style{Name: f.Name, Colour: f.Colour, Hidden: f.Hidden}
	edit(&style)
	f.Name, f.Colour, f.Hidden = style.Name, style.Colour, style.Hidden
	return part.Update(f)
}

func (s *session) canHide(t target) bool {
	_, placed := s.model.frameOf(t.feature)
	return t.kind == body || t.kind == feature && placed
}

func (s *session) isHidden(t target) bool {
	if f, ok := s.history.Current().Feature(t.feature); ok {
		return !s.shows(f)
	}
	return s.history.Current().Style(t.body).Hidden
}

// setHidden is one undo step. A sketch that a feature uses is shown only until the document is closed.
func (s *session) setHidden(hidden bool, targets ...target) {
	part := s.history.Current()
	for _, t := range targets {
		if s.model.consumed[t.feature] {
			s.revealed[t.feature] = !hidden
		} else {
			delete(s.revealed, t.feature)
			part = restyled(part, t, func(style *document.Style) { style.Hidden = hidden })
		}
	}
	s.commit(map[bool]string{true: "Hide", false: "Show"}[hidden], part)
}

// styleable returns the selected features and bodies. A face or an edge stands for its body.
func (s *session) styleable() (targets []target) {
	for _, t := range s.selection {
		switch t.kind {
		case face:
			t = bodyTarget(s.model.body.partOf(t.index).ID)
		case edge:
			t = bodyTarget(s.model.body.partOfEdge(t.index).ID)
		}
		if (t.kind == body || t.kind == feature) && !slices.Contains(targets, t) {
			targets = append(targets, t)
		}
	}
	return targets
}

func (s *session) hideable() []target {
	return slices.DeleteFunc(s.styleable(), func(t target) bool { return !s.canHide(t) })
}

// colourable leaves out the features that make no faces.
func (s *session) colourable() []target {
	return slices.DeleteFunc(s.styleable(), func(t target) bool {
		outcome := s.model.outcome(t.feature)
		return t.kind == feature && (outcome == nil || outcome.Body == outcome.Before)
	})
}

func (s *session) rollTo(active int) { s.commit("Roll back", s.history.Current().RollTo(active)) }

// reorder moves a feature to the gap after a number of features.
func (s *session) reorder(id document.FeatureID, gap int) {
	part := s.history.Current()
	if gap > part.Index(id) {
		gap--
	}
	if moved, err := part.Reorder(id, gap); err != nil {
		s.bench.Fail(err)
	} else {
		s.commit("Reorder", moved)
	}
}

func (s *session) allSuppressed() bool {
	ids := s.selectedFeatures()
	return len(ids) > 0 && !slices.ContainsFunc(ids, func(id document.FeatureID) bool {
		f, _ := s.history.Current().Feature(id)
		return !f.Suppressed
	})
}

// toggleSuppressed takes along what is built on the selected features, which could only fail without them.
func (s *session) toggleSuppressed() {
	part, suppressed := s.history.Current(), !s.allSuppressed()
	for _, selected := range s.selectedFeatures() {
		for _, id := range append(part.Dependents(selected), selected) {
			f, _ := part.Feature(id)
			f.Suppressed = suppressed
			part = part.Update(f)
		}
	}
	s.commit("Suppress", part)
}

func (w *Workbench) addTreeCommands() {
	add := func(c ui.Command, enabled func(*session) bool, run func(*session)) {
		c.Menu, c.Workbench = "Edit", PartDesign
		c.Enabled, c.Run = func() bool { return w.session.selecting() && enabled(w.session) }, func() { run(w.session) }
		w.Commands.Add(c)
	}
	place := func(s *session) int {
		if ids := s.selectedFeatures(); len(ids) == 1 {
			return s.history.Current().Index(ids[0])
		}
		return -1
	}
	add(ui.Command{ID: "edit.sketch-plane", Label: "Change sketch plane", Icon: "plane", Tip: "Move the sketch to another plane or face."},
		func(s *session) bool { return place(s) >= 0 && s.model.sketches[s.selectedFeatures()[0]] != nil },
		func(s *session) { s.relocateSketch(s.selectedFeatures()[0]) })
	add(ui.Command{ID: "edit.hide", Label: "Hide or show", Icon: "visible", Shortcut: "V", Divider: true},
		func(s *session) bool { return len(s.hideable()) > 0 },
		func(s *session) { s.setHidden(!s.isHidden(s.hideable()[0]), s.hideable()...) })
	add(ui.Command{ID: "edit.colour", Label: "Colour…", Icon: "colour", Tip: "Colour a body, or the faces that a feature made."},
		func(s *session) bool { return len(s.colourable()) > 0 }, (*session).startColouring)
	add(ui.Command{
		ID: "edit.suppress", Label: "Suppress", Icon: "suppress", Tip: "Leave the feature out, and what is built on it, without deleting them.",
		Checked: func() bool { return w.session != nil && w.session.allSuppressed() },
	}, func(s *session) bool { return len(s.selectedFeatures()) > 0 }, (*session).toggleSuppressed)
	add(ui.Command{ID: "edit.move-up", Label: "Move up", Icon: "up", Shortcut: "Ctrl+Up", Divider: true},
		func(s *session) bool { return place(s) > 0 },
		func(s *session) { s.reorder(s.selectedFeatures()[0], place(s)-1) })
	add(ui.Command{ID: "edit.move-down", Label: "Move down", Icon: "down", Shortcut: "Ctrl+Down"},
		func(s *session) bool { return place(s) >= 0 && place(s)+1 < len(s.history.Current().Features()) },
		func(s *session) { s.reorder(s.selectedFeatures()[0], place(s)+2) })
	add(ui.Command{ID: "edit.roll-back", Label: "Roll to here", Icon: "roll-back", Tip: "Stop after this feature. New features go in at that place."},
		func(s *session) bool { return place(s) >= 0 && place(s)+1 != s.history.Current().Active() },
		func(s *session) { s.rollTo(place(s) + 1) })
	add(ui.Command{ID: "edit.roll-forward", Label: "Roll to the end", Icon: "roll-forward"},
		func(s *session) bool { return s.history.Current().Active() < len(s.history.Current().Features()) },
		func(s *session) { s.rollTo(len(s.history.Current().Features())) })
}

// draft is what the dialogs that edit no single feature share: a preview of the whole part, and one undo step.
type draft struct {
	idleTool
	part *document.Part
}

func (s *session) newDraft() draft { return draft{idleTool{s}, s.history.Current()} }

func (d *draft) preview() *document.Part { return d.part }
func (*draft) accepts(target) bool       { return false }
func (*draft) pick(target, ui.Event)     {}

func (d *draft) formOf(title, icon string, fields ...ui.Field) *ui.Form {
	return &ui.Form{Title: title, Icon: icon, Fields: fields, Cancel: d.endTool, Accept: func() {
		d.history.Commit(title, d.part)
		d.endTool()
	}}
}

// colourTool is the Colour dialog.
type colourTool struct {
	draft
	targets []target
	colour  color.NRGBA
	code    *ui.TextBox
}

func (s *session) startColouring() {
	t := &colourTool{draft: s.newDraft(), targets: s.colourable()}
	restyled(t.part, t.targets[0], func(style *document.Style) { t.colour = style.Colour })
	t.code = &ui.TextBox{Label: "Code", Text: document.FormatColour(t.colour), Prompt: "#rrggbb", Changed: func() {
		if colour, err := document.ParseColour(t.code.Text); err != nil {
			t.code.Problem = ui.Sentence(err)
		} else {
			t.paint(colour)
		}
	}}
	s.startTool(t)
}

func (t *colourTool) paint(colour color.NRGBA) {
	t.colour, t.code.Problem = colour, ""
	for _, painted := range t.targets {
		t.part = restyled(t.part, painted, func(style *document.Style) { style.Colour = colour })
	}
	t.refresh()
}

func (*colourTool) hint() string { return "Click a colour, or type its code, and press Enter." }

func (t *colourTool) form() *ui.Form {
	swatches := ui.Swatches{Colours: []color.NRGBA{{}}, Selected: t.colour, Set: func(colour color.NRGBA) {
		t.code.Text = document.FormatColour(colour)
		t.paint(colour)
	}}
	for _, rgb := range []uint32{
		0xf2f2ef, 0x9aa1a9, 0x565c64, 0xd9b36c, 0xc08457, 0xe0564f, 0xf08c3a, 0xf3cf4a, 0x9cc95c, 0x4fae7b, 0x45b5bd, 0x4f93dc, 0x7a78d8, 0xb56fcb, 0xe783b0,
	} {
		colour, _ := document.ParseColour(fmt.Sprintf("%06x", rgb)) // six digits
		swatches.Colours = append(swatches.Colours, colour)
	}
	form := t.formOf("Colour", "colour", swatches, t.code)
	form.Blocked = t.code.Problem != ""
	return form
}
