package sketcher

import (
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/workbench/ui"
)

// maxEntries bounds each list of the panel.
const maxEntries = 100

// Hint returns the next step.
func (e *Editor) Hint() string {
	if e.inPlace != nil {
		return "Type a value or an expression, and press Enter."
	}
	return e.tool.hint()
}

// Freedom sums up the solver's verdict.
func (e *Editor) Freedom() ui.Note {
	switch dof := e.result.DOF; {
	case e.unchecked:
		return ui.Note{Text: "Not solved yet", Tone: ui.Caution}
	case !e.result.Solved:
		return ui.Note{Text: "Constraints conflict", Tone: ui.Bad}
	case dof == 1:
		return ui.Note{Text: "1 degree of freedom"}
	case dof > 1:
		return ui.Note{Text: fmt.Sprint(dof, " degrees of freedom")}
	case len(e.boundsOf(e.sketch)) == 0:
		return ui.Note{}
	}
	return ui.Note{Text: "Fully constrained", Tone: ui.Good}
}

// Fields returns the content of the sketch's panel: the tool's options, the solver's findings, and
// the constraints of the selection or else the dimensions.
func (e *Editor) Fields() []ui.Field {
	if e.solving.Running() {
		return []ui.Field{ui.Note{Text: "Solving the constraints…"}}
	}
	fields := e.tool.fields()
	list := func(note ui.Note, ids []sketch.ID) {
		if len(ids) > 0 {
			fields = append(fields, note)
		}
		for _, id := range ids[:min(len(ids), maxEntries)] {
			if c, ok := e.sketch.Constraint(id); ok {
				fields = append(fields, ui.Entry{
					Label: describe(c, e.host.Units), Icon: iconOf(c.Kind), Hover: func() { e.hover = id },
					Click: e.onceSettled(func() {
						if e.endTool(); c.Kind.IsDimension() {
							e.editDimension(e.sketch.Clone(), id, false)
						} else {
							e.selection = []sketch.ID{id}
						}
					}),
					Remove: e.onceSettled(func() {
						e.endTool()
						e.remove(id)
					}),
				})
			}
		}
	}
	if !e.result.Solved {
		list(ui.Note{
			Text: "These constraints cannot all hold. Delete any one of them.", Tone: ui.Bad,
		}, e.result.Conflicting)
		return fields
	}
	fields = append(append(fields, e.summary()), e.stampEntries()...)
	list(ui.Note{
		Text: "These only repeat other constraints, and can be deleted.", Tone: ui.Caution,
	}, e.result.Redundant)
	elements, title := e.selected(anyElement), "Constraints of the selection"
	listed := func(c sketch.Constraint) bool {
		return slices.ContainsFunc(c.On, func(id sketch.ID) bool { return slices.Contains(elements, id) })
	}
	if len(elements) == 0 || len(elements) > 4 || e.toolID != "" {
		title, listed = "Dimensions", func(c sketch.Constraint) bool { return c.Kind.IsDimension() }
	}
	var ids []sketch.ID
	for _, c := range e.sketch.Constraints() {
		if listed(c) && !slices.Contains(e.result.Redundant, c.ID) {
			ids = append(ids, c.ID)
		}
	}
	list(ui.Note{Text: title}, ids)
	return fields
}

func (e *Editor) summary() ui.Note {
	freedom := e.Freedom()
	switch ends := len(e.regions.openEnds); {
	case e.unchecked:
		return ui.Note{Text: "Solving was cancelled. The next edit solves the sketch.", Tone: ui.Caution}
	case freedom.Text == "":
		return ui.Note{Text: "Draw a closed outline. An outline inside another makes a hole."}
	case ends > 0 && e.toolID == "":
		return ui.Note{Text: "The outline is open where its ends are ringed.", Tone: ui.Caution}
	case freedom.Tone == ui.Good:
		return ui.Note{Text: "Fully constrained.", Tone: ui.Good}
	}
	return ui.Note{Text: freedom.Text + " left. What is blue can still move."}
}

// Describe returns the label and the icon of a constraint in a list.
func Describe(c sketch.Constraint, units expr.Units) (label, icon string) {
	return describe(c, units), iconOf(c.Kind)
}

func describe(c sketch.Constraint, units expr.Units) string {
	if c.Formula != "" {
		return nameOf(c.Kind) + " = " + c.Formula
	}
	if c.Kind.IsDimension() {
		return nameOf(c.Kind) + " " + valueOf(c, units)
	}
	return nameOf(c.Kind)
}
