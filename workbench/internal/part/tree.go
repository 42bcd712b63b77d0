package part

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/workbench/internal/core"
	"github.com/margay-cad/margay/workbench/internal/sketcher"
	"github.com/margay-cad/margay/workbench/ui"
)

// tree lays out the feature tree.
type tree struct{ *session }

func (tr tree) rows() []core.Row {
	rows, part, editing, past := []core.Row{tr.originRow()}, tr.history.Current(), tr.editedFeature(), false
	if t, ok := tr.Tool.(interface{ whole() *document.Part }); ok {
		part = t.whole()
	}
	if bodies := tr.model.bodies(); len(bodies) > 0 {
		rows = append(rows, core.Row{Key: fmt.Sprint("bodies ", len(bodies) == 1),
			Label: fmt.Sprintf("Bodies (%d)", len(bodies)), Icon: "combine",
			Folded: len(bodies) == 1 || len(bodies) > 8, Children: func() []core.Row { return tr.bodyRows(bodies) }})
	}
	for i, f := range part.Features() {
		if i == part.Active() {
			rows = append(rows, tr.barRow("Rolled back"))
		}
		row := tr.featureRow(f)
		row.Number, row.Editing, row.Dimmed = i+1, f.ID == editing, past || f.Suppressed || i >= part.Active()
		past = past || row.Editing
		rows = append(rows, row)
	}
	if count := len(part.Features()); count > 1 && count == part.Active() && tr.selecting() {
		rows = append(rows, tr.barRow(""))
	}
	return rows
}

func (tr tree) row(t target, key, label, icon string) core.Row {
	row := core.Row{Key: key, Label: label, Icon: icon, Selected: tr.painter().isChosen(t), Hovered: tr.Hover == t}
	if tr.Tool.Accepts(t) {
		row.Hover = func() { tr.Hover = t }
		row.Click = func(click ui.Event) {
			tr.Bench.Dismiss()
			tr.Bench.Do(func() { tr.Tool.Pick(t, click) })
		}
	}
	return row
}

func (tr tree) originRow() core.Row {
	rows := func(from, to document.Base) (rows []core.Row) {
		for b := from; b <= to; b++ {
			rows = append(rows, tr.row(baseTarget(b), baseName(b), baseName(b),
				[...]string{"plane", "datum-axis", "datum-point"}[b/3]))
		}
		return rows
	}
	// A dialog that has no use for it, or none any more, needs the room.
	waiter, picks := tr.Tool.(interface{ waiting() bool })
	folded := tr.Tool.Form() != nil && (picks && !waiter.waiting() || !tr.Tool.Accepts(baseTarget(document.XY)) &&
		!tr.Tool.Accepts(baseTarget(document.XAxis)) && !tr.Tool.Accepts(baseTarget(document.Origin)))
	children := func() []core.Row {
		return append(rows(document.XY, document.YZ), core.Row{
			Key: "axes", Label: "Axes", Icon: "datum-axis", Folded: true, Children: func() []core.Row {
				return rows(document.XAxis, document.Origin)
			},
		})
	}
	return core.Row{
		Key: fmt.Sprint("origin ", folded), Label: "Origin", Icon: "origin", Folded: folded, Children: children,
	}
}

func (tr tree) barRow(label string) core.Row {
	row := core.Row{Key: "bar", Label: label, Bar: true}
	if tr.selecting() {
		row.Drop = tr.edits().rollTo
	}
	return row
}

func (tr tree) bodyRows(bodies []document.Body) (rows []core.Row) {
	for _, b := range bodies {
		t := bodyTarget(b.ID)
		row := tr.row(t, fmt.Sprint("body ", b.ID), b.Name, "part")
		row.Hidden, row.Colour = b.Hidden, b.Colour
		if b.Solid.IsMesh() {
			row.Icon = "mesh"
		}
		if tr.selecting() {
			tr.offerEdits(&row, t)
		}
		rows = append(rows, row)
	}
	return rows
}

func (tr tree) featureRow(f document.Feature) core.Row {
	t := featureTarget(f.ID)
	row := tr.row(t, fmt.Sprint(f.ID), f.Name, iconOf(f.Definition))
	row.Hidden, row.Tucked, row.Colour = tr.edits().canHide(t) &&
		!tr.painter().shows(f), tr.model.consumed[f.ID], f.Colour
	outcome := tr.model.outcome(f.ID)
	if outcome != nil && outcome.Err != nil {
		row.Problem = reasonOf(outcome.Err)
	} else if outcome != nil {
		row.Warning = outcome.Warning()
	}
	if outcome != nil && outcome.Sketch != nil && f.ID != tr.editedFeature() {
		row.Folded, row.Children = true, func() []core.Row { return tr.sketchRows(f.ID, outcome.Sketch) }
	}
	if tr.selecting() {
		tr.offerEdits(&row, t)
		row.Drop = func(gap int) { tr.edits().reorder(f.ID, gap) }
	}
	return row
}

func (tr tree) sketchRows(id document.FeatureID, drawing *sketch.Sketch) []core.Row {
	row := func(item sketch.ID, label, icon string) core.Row {
		return tr.row(elementTarget(id, item), fmt.Sprint(id, "/", item), label, icon)
	}
	elements, constraints := drawing.Elements(), drawing.Constraints()
	return []core.Row{{
		Key: fmt.Sprint(id, "/elements"), Label: fmt.Sprintf("Elements (%d)", len(elements)), Icon: "line",
		Folded: len(elements) > 12,
		Children: func() (rows []core.Row) {
			counts := map[sketch.Kind]int{}
			slices.SortStableFunc(elements, func(a, b sketch.Element) int {
				return cmp.Compare(min(b.Kind, sketch.Line), min(a.Kind, sketch.Line))
			})
			for _, e := range elements {
				counts[e.Kind]++
				icon := cmp.Or(map[sketch.Kind]string{sketch.EllipticArc: "ellipse", sketch.BSpline: "spline"}[e.Kind],
					e.Kind.String())
				rows = append(rows, row(e.ID, fmt.Sprint(labelOf(e.Kind.String()), " ", counts[e.Kind]), icon))
				rows[len(rows)-1].Dimmed = e.Construction
			}
			return rows
		},
	}, {
		Key: fmt.Sprint(id, "/constraints"), Label: fmt.Sprintf("Constraints (%d)", len(constraints)),
		Icon: "constraints", Folded: len(constraints) > 12,
		Children: func() (rows []core.Row) {
			for _, c := range constraints {
				label, icon := sketcher.Describe(c, tr.units())
				rows = append(rows, row(c.ID, label, icon))
			}
			return rows
		},
	}}
}

func (tr tree) offerEdits(row *core.Row, t target) {
	row.Rename = func(name string) {
		name = strings.TrimSpace(name)
		if name != "" && name != row.Label {
			tr.commit("Rename", restyled(tr.history.Current(), t, func(style *document.Style) { style.Name = name }))
		}
	}
	if tr.edits().canHide(t) {
		row.SetHidden = func(hidden bool) { tr.edits().setHidden(hidden, t) }
	}
}
