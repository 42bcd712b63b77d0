package workbench

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/workbench/internal/sketcher"
	"github.com/margay-cad/margay/workbench/ui"
)

// Row is a line of the feature tree. A nil function is something that the row cannot do.
type Row struct {
	Key, Label, Icon string
	Children         func() []Row
	Folded           bool // at first
	Problem          string
	Colour           color.NRGBA // transparent for none
	Selected         bool
	Hovered          bool // in the viewport, or here
	Editing          bool
	Dimmed           bool // suppressed, rolled back, or after the feature that is being edited
	Hidden           bool
	Tucked           bool // it is hidden because a feature uses it, which needs no remark
	// Bar marks the line after the last feature that is made, where new ones go.
	Bar bool
	// Number counts the features from 1, and is 0 for other rows.
	Number int

	Hover     func() // call it in each frame in which the pointer is on the row
	Click     func(ui.Event)
	SetHidden func(bool)
	Rename    func(string)
	// Drop moves the row to the gap after a number of features.
	Drop func(gap int)
}

// Tree returns the feature tree. There must be a document.
func (w *Workbench) Tree() []Row {
	s := w.session
	rows, part, editing, past := []Row{s.originRow()}, s.history.Current(), s.editedFeature(), false
	if t, ok := s.tool.(interface{ whole() *document.Part }); ok {
		part = t.whole()
	}
	if bodies := s.bodies(); len(bodies) > 0 {
		rows = append(rows, Row{Key: fmt.Sprint("bodies ", len(bodies) == 1), Label: fmt.Sprintf("Bodies (%d)", len(bodies)), Icon: "combine",
			Folded: len(bodies) == 1 || len(bodies) > 8, Children: func() []Row { return s.bodyRows(bodies) }})
	}
	for i, f := range part.Features() {
		if i == part.Active() {
			rows = append(rows, s.barRow("Rolled back"))
		}
		row := s.featureRow(f)
		row.Number, row.Editing, row.Dimmed = i+1, f.ID == editing, past || f.Suppressed || i >= part.Active()
		past = past || row.Editing
		rows = append(rows, row)
	}
	if count := len(part.Features()); count > 1 && count == part.Active() && s.selecting() {
		rows = append(rows, s.barRow(""))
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
	row := Row{Key: key, Label: label, Icon: icon, Selected: s.isChosen(t), Hovered: s.hover == t}
	if s.tool.accepts(t) {
		row.Hover = func() { s.hover = t }
		row.Click = func(click ui.Event) {
			s.bench.Dismiss()
			s.bench.Do(func() { s.tool.pick(t, click) })
		}
	}
	return row
}

func (s *session) originRow() Row {
	rows := func(from, to document.Base) (rows []Row) {
		for b := from; b <= to; b++ {
			rows = append(rows, s.row(baseTarget(b), baseName(b), baseName(b), [...]string{"plane", "datum-axis", "datum-point"}[b/3]))
		}
		return rows
	}
	return Row{Key: "origin", Label: "Origin", Icon: "origin", Children: func() []Row {
		return append(rows(document.XY, document.YZ), Row{
			Key: "axes", Label: "Axes", Icon: "datum-axis", Folded: true, Children: func() []Row { return rows(document.XAxis, document.Origin) },
		})
	}}
}

func (s *session) barRow(label string) Row {
	row := Row{Key: "bar", Label: label, Bar: true}
	if s.selecting() {
		row.Drop = s.rollTo
	}
	return row
}

func (s *session) bodies() []document.Body {
	if s.model.result == nil {
		return nil
	}
	return s.model.result.Bodies()
}

func (s *session) bodyRows(bodies []document.Body) (rows []Row) {
	for _, b := range bodies {
		t := bodyTarget(b.ID)
		row := s.row(t, fmt.Sprint("body ", b.ID), b.Name, "part")
		if row.Hidden, row.Colour = b.Hidden, b.Colour; b.Solid.IsMesh() {
			row.Icon = "mesh"
		}
		if s.selecting() {
			s.offerEdits(&row, t)
		}
		rows = append(rows, row)
	}
	return rows
}

func (s *session) featureRow(f document.Feature) Row {
	t := featureTarget(f.ID)
	row := s.row(t, fmt.Sprint(f.ID), f.Name, iconOf(f.Definition))
	row.Hidden, row.Tucked, row.Colour = s.canHide(t) && !s.shows(f), s.model.consumed[f.ID], f.Colour
	outcome := s.model.outcome(f.ID)
	if outcome != nil && outcome.Err != nil {
		row.Problem = reasonOf(outcome.Err)
	}
	if outcome != nil && outcome.Sketch != nil && f.ID != s.editedFeature() {
		row.Folded, row.Children = true, func() []Row { return s.sketchRows(f.ID, outcome.Sketch) }
	}
	if s.selecting() {
		s.offerEdits(&row, t)
		row.Drop = func(gap int) { s.reorder(f.ID, gap) }
	}
	return row
}

func (s *session) sketchRows(id document.FeatureID, drawing *sketch.Sketch) []Row {
	row := func(item sketch.ID, label, icon string) Row {
		return s.row(elementTarget(id, item), fmt.Sprint(id, "/", item), label, icon)
	}
	elements, constraints := drawing.Elements(), drawing.Constraints()
	return []Row{{
		Key: fmt.Sprint(id, "/elements"), Label: fmt.Sprintf("Elements (%d)", len(elements)), Icon: "line", Folded: len(elements) > 12,
		Children: func() (rows []Row) {
			counts := map[sketch.Kind]int{}
			slices.SortStableFunc(elements, func(a, b sketch.Element) int { return cmp.Compare(min(b.Kind, sketch.Line), min(a.Kind, sketch.Line)) })
			for _, e := range elements {
				counts[e.Kind]++
				icon := cmp.Or(map[sketch.Kind]string{sketch.EllipticArc: "ellipse", sketch.BSpline: "spline"}[e.Kind], e.Kind.String())
				rows = append(rows, row(e.ID, fmt.Sprint(labelOf(e.Kind.String()), " ", counts[e.Kind]), icon))
				rows[len(rows)-1].Dimmed = e.Construction
			}
			return rows
		},
	}, {
		Key: fmt.Sprint(id, "/constraints"), Label: fmt.Sprintf("Constraints (%d)", len(constraints)), Icon: "constraints", Folded: len(constraints) > 12,
		Children: func() (rows []Row) {
			for _, c := range constraints {
				label, icon := sketcher.Describe(c, s.units())
				rows = append(rows, row(c.ID, label, icon))
			}
			return rows
		},
	}}
}

func (s *session) offerEdits(row *Row, t target) {
	row.Rename = func(name string) {
		if name = strings.TrimSpace(name); name != "" && name != row.Label {
			s.commit("Rename", restyled(s.history.Current(), t, func(style *document.Style) { style.Name = name }))
		}
	}
	if s.canHide(t) {
		row.SetHidden = func(hidden bool) { s.setHidden(hidden, t) }
	}
}
