package workbench

import (
	"fmt"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/workbench/ui"
)

// Row is a line of the feature tree. A nil function is something that the row cannot do.
type Row struct {
	Key, Label, Icon string
	Children         []Row
	Problem          string
	Selected         bool
	Hovered          bool // in the viewport, or here
	Editing          bool
	Dimmed           bool // suppressed, or after the feature that is being edited
	Hidden           bool

	Hover     func() // call it in each frame in which the pointer is on the row
	Click     func(ui.Event)
	SetHidden func(bool)
	Rename    func(string)
}

// Tree returns the feature tree. There must be a document.
func (w *Workbench) Tree() []Row {
	s := w.session
	origin := Row{Key: "origin", Label: "Origin", Icon: "origin"}
	for b := range document.XAxis {
		origin.Children = append(origin.Children, s.row(baseTarget(b), baseName(b), baseName(b), "plane"))
	}
	rows, part, editing, past := []Row{origin}, s.history.Current(), s.editedFeature(), false
	if _, committed := part.Feature(editing); editing != 0 && !committed {
		part = s.tool.preview()
	}
	for _, f := range part.Features() {
		row := s.row(featureTarget(f.ID), fmt.Sprint(f.ID), f.Name, iconOf(f.Definition))
		row.Editing, row.Dimmed, row.Hidden = f.ID == editing, past || f.Suppressed, f.Hidden && !s.model.consumed[f.ID]
		past = past || row.Editing
		if outcome := s.model.outcome(f.ID); outcome != nil && outcome.Err != nil {
			row.Problem = ui.Sentence(outcome.Err)
		}
		if s.selecting() {
			s.offerEdits(&row, f)
		}
		rows = append(rows, row)
	}
	return rows
}

// Unhover ends the hover that a row set. Call it in each frame before the rows' Hover.
func (w *Workbench) Unhover() {
	if s := w.session; s != nil && !s.pointing {
		s.hover, s.pointed = target{}, nil
		if editor := w.editor(); editor != nil {
			editor.Unhover()
		}
	}
}

func (s *session) row(t target, key, label, icon string) Row {
	row := Row{Key: key, Label: label, Icon: icon, Selected: slices.Contains(s.selection, t), Hovered: s.hover == t}
	if s.tool.accepts(t) {
		row.Hover = func() { s.hover = t }
		row.Click = func(click ui.Event) {
			s.bench.Dismiss()
			s.bench.Do(func() { s.tool.pick(t, click) })
		}
	}
	return row
}

func (s *session) offerEdits(row *Row, f document.Feature) {
	row.Rename = func(name string) {
		if name = strings.TrimSpace(name); name != "" && name != f.Name {
			f.Name = name
			s.commit("Rename", s.history.Current().Update(f))
		}
	}
	if _, drawn := s.frameOf(featureTarget(f.ID)); drawn && !s.model.consumed[f.ID] {
		row.SetHidden = func(hidden bool) {
			label := "Show "
			if f.Hidden = hidden; hidden {
				label = "Hide "
			}
			s.commit(label+f.Name, s.history.Current().Update(f))
		}
	}
}
