package part

import (
	"fmt"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/workbench/ui"
)

func (t *featureTool) Hint() string {
	active := t.field(t.active)
	switch {
	case active.Lacking() || t.isLost(t.active):
		return t.promptFor(active)
	case t.lacking != "":
		return t.lacking
	}
	hint := "Press Enter."
	if t.failure() != nil {
		hint = "It cannot be made like this."
	}
	if f, ok := t.mainField(); ok {
		name := "the " + strings.ToLower(labelOf(f.Name))
		if len(f.Name) == 1 {
			name = labelOf(f.Name)
		}
		hint = "Type " + name + " and press Enter."
		if len(t.grips()) > 0 {
			hint = strings.Replace(hint, " and press", ", or drag the arrow, and press", 1)
		}
	}
	switch {
	case active.Profile != nil && active.Profile.Sketch == 0:
		return hint
	case active.Profile != nil:
		return hint + " Click a region to add it or leave it out."
	case active.Refs != nil:
		return hint + " Click " + active.Roles.String() + " to add it or leave it out."
	case active.Name == placeField:
		return hint + " Click a flat face to put it there."
	case active.Ref != nil:
		return hint + " " + t.promptFor(active)
	}
	return hint
}

func (t *featureTool) numberFor(f document.Field) *ui.Number {
	n := t.numbers[f.Name]
	if n == nil || n.Kind != f.Kind {
		names := document.WithVariables(t.definition, f.Name, func(name string) (expr.Value, error) {
			return t.part.Lookup()(name) // another field may have made a parameter
		})
		n = t.number(labelOf(f.Name), *f.Formula, f.Kind, names, t.kind.checks[f.Name], func() {
			t.redefine(document.WithField(t.definition, f.Name, func(f document.Field) {
				*f.Formula = t.numbers[f.Name].Formula
			}))
		})
		t.numbers[f.Name] = n
	}
	return n
}

func (t *featureTool) Form() *ui.Form {
	var rows []ui.Field
	for _, f := range t.fields() {
		switch {
		case f.Formula != nil:
			rows = append(rows, t.numberFor(f))
		case f.Flag != nil:
			rows = append(rows, ui.Toggle{Label: labelOf(f.Name), On: *f.Flag, Set: func(on bool) {
				t.way.chosen = t.way.chosen || f.Name == "reversed"
				t.edit(f.Name, func(f document.Field) { *f.Flag = on })
				t.advance()
			}})
		case f.Chosen != nil:
			rows = append(rows, t.choiceRow(f))
			if f.Name == t.kind.standardsAfter {
				rows = append(rows, t.standardRows()...)
			}
		default:
			rows = append(rows, t.pickRows(f)...)
		}
	}
	if outcome := t.model.outcome(t.id); outcome != nil && outcome.FitError > 0 {
		rows = append(rows, ui.Note{Text: fmt.Sprintf("The fit is within %.2g mm of the formulas.", outcome.FitError)})
	}
	if outcome := t.model.outcome(t.id); outcome != nil && outcome.Warning() != "" {
		rows = append(rows, ui.Note{Text: outcome.Warning(), Tone: ui.Caution})
	}
	return t.formWith(rows...)
}

func (t *featureTool) choiceRow(f document.Field) ui.Choice {
	choice := ui.Choice{Label: labelOf(f.Name), Selected: max(0, slices.Index(f.Options, *f.Chosen)), Set: func(i int) {
		chosen := document.WithField(t.definition, f.Name, func(f document.Field) { *f.Chosen = f.Options[i] })
		t.redefine(document.Visit(t.carriedOver(chosen), document.EachField(t.dropUnsuited)))
		clear(t.numbers)
		t.advance()
	}}
	for _, option := range f.Options {
		choice.Options = append(choice.Options, labelOf(option))
	}
	return choice
}

// dropUnsuited empties a field that holds what was picked for another option.
func (t *featureTool) dropUnsuited(f document.Field) {
	if f.Chosen != nil && !slices.Contains(f.Options, *f.Chosen) {
		*f.Chosen = f.Options[0]
	}
	if f.Ref != nil && t.model.result != nil {
		if found, err := t.stage().Find(*f.Ref); err == nil && found.Roles&f.Roles == 0 {
			*f.Ref = document.Ref{}
		}
	}
}
