package workbench

import (
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/measure"
	"github.com/margay-cad/margay/workbench/ui"
)

func (w *Workbench) addExamineCommands() {
	add := func(c ui.Command, running func(tool) bool, start func(*session)) {
		c.Menu, c.Workbench = "Tools", PartDesign
		c.Checked = func() bool { return w.session != nil && running(w.session.tool) }
		c.Run = func() { start(w.session) }
		w.Commands.Add(c)
	}
	add(ui.Command{ID: "part.parameters", Label: "Parameters", Icon: "parameters", Shortcut: "X", Tip: "Name values that any number field can use."},
		is[*parameterTool], (*session).startParameters)
	add(ui.Command{ID: "part.measure", Label: "Measure", Icon: "measure", Shortcut: "M", Divider: true, Tip: "Read sizes, distances and angles."},
		is[*measureTool], (*session).startMeasuring)
	add(ui.Command{ID: "part.mass", Label: "Mass properties", Icon: "mass", Enabled: w.hasBody, Tip: "Read the volume, the mass, its centre and its inertia."},
		is[*massTool], (*session).startWeighing)
	add(ui.Command{ID: "part.inspect", Label: "Inspect", Icon: "inspect", Shortcut: "I", Enabled: w.hasBody, Tip: "See the exact geometry of a face or an edge."},
		is[*inspectTool], (*session).startInspecting)
	add(ui.Command{ID: "view.section", Label: "Section view", Icon: "section", Enabled: w.hasBody, Tip: "Cut the view at a plane, to see inside. Click again to end it."},
		func(tool) bool { return w.session.section != nil }, (*session).toggleSection)
	for units, label := range []string{"Millimetres", "Inches"} {
		w.Commands.Add(ui.Command{
			ID: "view." + strings.ToLower(label), Label: label, Menu: "View/Units", Workbench: PartDesign,
			Checked: func() bool { return w.session != nil && w.session.units() == expr.Units(units) }, Run: func() { w.setUnits(expr.Units(units)) },
		})
	}
	w.Commands.Add(ui.Command{
		ID: "script.console", Label: "Lua console", Icon: "console", Shortcut: "F9", Menu: "Tools", Divider: true, Tip: "Edit the part with Lua.",
		Enabled: w.hasDocument, Checked: func() bool { return w.console.Open }, Run: func() { w.console.Open = !w.console.Open },
	}, ui.Command{
		ID: "script.run", Label: "Run script…", Icon: "script", Menu: "Tools", Tip: "Run a Lua file on the part, as one undo step.",
		Enabled: w.hasDocument, Run: w.chooseScript,
	})
}

func is[T tool](t tool) bool {
	_, ok := t.(T)
	return ok
}

// examiner is what the tools that only read share. What they look at is the selection.
type examiner struct{ idleTool }

// examine starts such a tool, with as much of the selection as it accepts.
func (s *session) examine(t tool, most int) {
	kept := slices.DeleteFunc(slices.Clone(s.selection), func(picked target) bool { return !t.accepts(picked) })
	s.startTool(t)
	s.selection = kept[:min(len(kept), most)]
}

func (e examiner) formOf(title, icon string, fields ...ui.Field) *ui.Form {
	return &ui.Form{Title: title, Icon: icon, Fields: fields, AcceptLabel: "Close", Accept: e.endTool}
}

// power words an amount of millimetres to some power, in the part's units.
func (s *session) power(amount float64, exponent int) string {
	for range exponent {
		amount /= s.units().Size()
	}
	return expr.Format(expr.Round(amount, 3+int(s.units())), expr.Number) + " " + s.units().String() + [...]string{1: "", 2: "²", 3: "³"}[exponent]
}

// measureTool reads the sizes of one thing, or the distance and the angle between two.
type measureTool struct {
	examiner
	measured []target
	readings []measure.Reading
	ends     [2]vec.V3
}

func (s *session) startMeasuring() { s.examine(&measureTool{examiner: examiner{idleTool{s}}}, 2) }

func (t *measureTool) accepts(picked target) bool {
	return t.describe(picked).Roles&(document.AsFace|document.AsCurve|document.AsPoint|document.AsLine|document.AsPlane) != 0
}

func (t *measureTool) pick(picked target, _ ui.Event) {
	switch i := slices.Index(t.selection, picked); {
	case picked.kind == nothing:
		t.selection = nil
	case i >= 0:
		t.selection = slices.Delete(t.selection, i, i+1)
	case len(t.selection) == 2:
		t.selection = []target{picked}
	default:
		t.selection = append(t.selection, picked)
	}
}

func (t *measureTool) back() {
	if len(t.selection) == 0 {
		t.endTool()
	}
	t.selection = nil
}

func (t *measureTool) hint() string {
	return [...]string{
		"Click a face, an edge or a corner to measure it.",
		"Click a second one for the distance and the angle between them.",
		"Click a value to copy it, or something else to measure that.",
	}[len(t.selection)]
}

func (t *measureTool) read() []measure.Reading {
	if !slices.Equal(t.measured, t.selection) {
		switch t.measured, t.readings = slices.Clone(t.selection), nil; len(t.selection) {
		case 1:
			t.readings = measure.Of(t.describe(t.selection[0]))
		case 2:
			t.readings, t.ends = measure.Between(t.describe(t.selection[0]), t.describe(t.selection[1]))
		}
	}
	return t.readings
}

func (t *measureTool) form() *ui.Form {
	var fields []ui.Field
	for _, r := range t.read() {
		value := expr.Format(expr.Round(r.Value, 3), expr.Angle)
		if r.Unit != measure.Angle {
			value = t.power(r.Value, 1+int(r.Unit))
		}
		label := labelOf(r.Name)
		if stem, axis, ok := strings.Cut(label, " "); ok && len(axis) == 1 {
			label = stem + " " + strings.ToUpper(axis)
		}
		fields = append(fields, ui.Reading{Label: label, Value: value})
	}
	if len(t.selection) < 2 {
		fields = append(fields, ui.Note{Text: t.hint()})
	}
	return t.formOf("Measure", "measure", fields...)
}

func (t *measureTool) draw(canvas ui.Canvas) {
	if t.read(); len(t.selection) < 2 || t.ends[0].Dist(t.ends[1]) < 1e-6 {
		return
	}
	from, to := t.view.Camera.Project(t.ends[0]), t.view.Camera.Project(t.ends[1])
	canvas.Stroke([]vec.V2{from, to}, ui.Pen{Ink: ui.Accent, Width: 2})
	canvas.Dot(from, 3.5, ui.Accent, ui.Paper)
	canvas.Dot(to, 3.5, ui.Accent, ui.Paper)
	canvas.Label(ui.Label{Text: t.length(t.ends[0].Dist(t.ends[1])), At: from.Lerp(to, 0.5).Add(vec.XY(12, -14)), Ink: ui.Text, Backing: ui.Paper, Rim: ui.Accent, Flush: true})
}
