package part

import (
	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// dialog is what the tools that make or edit one feature share: a live preview, and one undo step on Enter.
type dialog struct {
	idleTool
	id     document.FeatureID
	label  string
	part   *document.Part // the whole document, with the feature as the dialog has it
	upToIt *document.Part
	// base is what each definition is put into, so that a parameter that was half typed leaves no trace.
	base    *document.Part
	changed bool
	lacking string   // what must be picked before there is anything to preview
	extent  []vec.V3 // of the model, when the dialog opened
}

// rolledBack returns a part without the features after one.
func rolledBack(part *document.Part, last document.FeatureID) *document.Part {
	var later []document.FeatureID
	for _, f := range part.Features()[part.Index(last)+1:] {
		later = append(later, f.ID)
	}
	return part.Remove(later...).RollTo(part.Index(last) + 1)
}

func dialogOn(s *session, f document.Feature) *dialog {
	part := s.history.Current()
	return &dialog{
		idleTool: idleTool{session: s}, id: f.ID, label: "Edit " + f.Name, base: part, part: part,
		upToIt: rolledBack(part, f.ID), extent: s.model.extent(),
	}
}

func dialogAdding(s *session, definition document.Definition) *dialog {
	part, id := s.history.Current().Add(definition)
	f, _ := part.Feature(id)
	return &dialog{
		idleTool: idleTool{session: s}, id: id, label: f.Name, base: part, part: part, upToIt: part, changed: true,
		extent: s.model.extent(),
	}
}

func (d *dialog) edited() document.FeatureID { return d.id }

func (d *dialog) whole() *document.Part { return d.part }

func (d *dialog) preview() *document.Part { return d.upToIt }

// define previews a definition. Where something is lacking, the feature is left out of the preview instead.
func (d *dialog) define(definition document.Definition, lacking string) {
	d.part, d.lacking, d.changed, d.whenBuilt = d.base.Redefine(d.id, definition), "", true, nil
	d.upToIt = rolledBack(d.part, d.id)
	if lacking != "" {
		d.withhold(lacking)
	}
	d.refresh()
}

func (d *dialog) withhold(lacking string) {
	f, _ := d.upToIt.Feature(d.id)
	f.Suppressed = true
	d.upToIt, d.lacking = d.upToIt.Update(f), lacking
}

// number returns a field that starts with a formula, and calls changed after each valid edit.
func (s *session) number(label, formula string, kind expr.Kind, names expr.Lookup, check func(float64) error,
	changed func()) *ui.Number {
	n := &ui.Number{Label: label, Kind: kind, Names: names, Check: check, Formula: formula, Assigns: true}
	n.Type(formula)
	if s.units() != expr.Millimetres && s.units().Complete(formula, kind) != n.Formula {
		n.Type(expr.Format(n.Value, kind)) // it was saved as millimetres
	}
	n.Units, n.Changed = s.units(), changed
	return n
}

func (d *dialog) failure() error {
	if outcome := d.model.outcome(d.id); outcome != nil {
		return outcome.Err
	}
	return nil
}

func (d *dialog) formWith(fields ...ui.Field) *ui.Form {
	f, _ := d.part.Feature(d.id)
	form := &ui.Form{
		Title: f.Name, Icon: iconOf(f.Definition), Fields: fields,
		Accept: d.accept, Cancel: d.endTool, Blocked: d.lacking != "",
	}
	if err := d.failure(); err != nil && d.lacking == "" {
		form.Problem, form.Blocked = reasonOf(err), d.upToDate()
	}
	for _, field := range fields {
		if n, ok := field.(*ui.Number); ok && n.Problem != "" {
			form.Blocked = true
		}
	}
	return form
}

// accept waits for the preview, so that a quick Enter cannot commit a feature that fails.
func (d *dialog) accept() {
	d.onceBuilt(func() {
		if d.failure() != nil {
			return
		}
		if d.changed {
			d.history.Commit(d.label, d.part)
		}
		d.endTool()
		d.revealBeyond(d.extent)
	})
}

// revealBeyond brings the next model into view, given the extent of an earlier one. A user who has zoomed in on a
// detail of that is left there, unless it has grown a lot.
func (s *session) revealBeyond(earlier []vec.V3) {
	const muchLarger = 1.5
	s.onceBuilt(func() {
		if len(earlier) == 0 || s.View.Goal().Shows(earlier) ||
			vec.BoxOf(s.model.extent()...).Diagonal() > muchLarger*vec.BoxOf(earlier...).Diagonal() {
			s.Reveal()
		}
	})
}
