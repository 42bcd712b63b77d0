package workbench

import (
	"cmp"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// planeTool is the Plane dialog.
type planeTool struct {
	*dialog
	on     *document.Support // nil until one is picked
	offset *ui.Number
}

func (s *session) newPlane() {
	definition := document.Plane{On: document.OnBase(document.XY), Offset: "10 mm"}
	on, picked := s.selectedSupport()
	if picked {
		definition.On = on
	}
	s.startPlane(s.dialogAdding(definition), definition, picked)
}

func (s *session) selectedSupport() (document.Support, bool) {
	if len(s.selection) != 1 {
		return document.Support{}, false
	}
	on, err := s.supportOn(s.selection[0])
	return on, err == nil
}

func (s *session) startPlane(d *dialog, definition document.Plane, supported bool) {
	t := &planeTool{dialog: d}
	t.offset = d.number("Offset", cmp.Or(definition.Offset, "0 mm"), expr.Length, nil, t.update)
	t.offset.WantsFocus = true
	s.startTool(t)
	if supported {
		t.on = &definition.On
	} else {
		t.update()
	}
}

func (t *planeTool) update() {
	if t.on == nil {
		t.define(document.Plane{On: document.OnBase(document.XY), Offset: t.offset.Formula}, "Click the plane or flat face to measure from.")
		return
	}
	t.define(document.Plane{On: *t.on, Offset: t.offset.Formula}, "")
}

func (t *planeTool) hint() string {
	return cmp.Or(t.lacking, "Type the offset and press Enter. A negative offset goes the other way.")
}

func (t *planeTool) form() *ui.Form {
	from := ui.Pick{Label: "From", Icon: "plane", Prompt: "Click a plane or face", Active: true}
	if t.on != nil {
		from.Value = supportName(t.part, *t.on)
	}
	return t.formWith(from, t.offset)
}

func (t *planeTool) accepts(picked target) bool {
	return picked.feature != t.id && t.canSupport(picked)
}

func (t *planeTool) pick(picked target, _ ui.Event) {
	t.offset.WantsFocus = true
	if picked.kind == nothing {
		return
	}
	on, err := t.supportOn(picked)
	if err != nil {
		t.bench.Fail(err)
		return
	}
	t.on = &on
	t.update()
}

func (t *planeTool) decorate(scene *ui.Scene) {
	for _, sheet := range t.sheets() {
		if loop := [][]vec.V3{sheet.loop()}; sheet.target.feature == t.id {
			scene.Marks = append(scene.Marks, ui.Mark{Lines: loop, Ink: ui.AccentWash}, ui.Mark{Lines: loop, Ink: ui.Accent, Width: 1.8})
		}
	}
}
