package analysis

import (
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/analysis"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

const outOfDate = "The result is out of date: the part or the study has changed. Solve it again."

// resultTool shows the answer in colours, and probes it.
type resultTool struct{ idleTool }

func showResult(s *session) { s.startTool(resultTool{idleTool{session: s}}) }

func (t resultTool) Hint() string {
	switch {
	case t.outdated():
		return outOfDate
	case t.shownMode() > 0:
		return "This is how the part rings, much enlarged and slowed. Escape goes back to the loads."
	}
	return "Point at the part to read its figures, and click to keep them. Escape goes back to the loads."
}

func (t resultTool) Back() {
	if len(t.probes) == 0 {
		t.endTool()
	}
	t.probes = nil
}

// Pick keeps a probe, or takes away the one that is clicked.
func (t resultTool) Pick(_ target, click ui.Event) {
	if t.shownMode() > 0 {
		return
	}
	clicked := slices.IndexFunc(t.probes, func(p vec.V3) bool {
		_, label := t.probe(p)
		return label.Covers(click.At)
	})
	if clicked >= 0 {
		t.probes = slices.Delete(t.probes, clicked, clicked+1)
	} else if p, ok := t.probeAt(click.At); ok {
		t.probes = append(t.probes, p)
	}
}

func noteOf(r analysis.Remark) ui.Note {
	tones := [...]ui.Tone{analysis.Good: ui.Good, analysis.Caution: ui.Caution, analysis.Bad: ui.Bad}
	return ui.Note{Text: r.Text, Tone: tones[r.Level]}
}

// setter returns a function that changes how the result is shown.
func setter[T any](d *display, field *T) func(T) {
	return func(value T) { *field, d.picture, d.still = value, nil, nil }
}

func (t resultTool) Form() *ui.Form {
	form := &ui.Form{Title: "Result", Icon: "study", AcceptLabel: "Export…", Accept: editor{t.session}.Export}
	switch {
	case t.outdated():
		form.AcceptLabel, form.Accept = "Solve again", func() { t.begin(solve) }
		form.Fields = append(form.Fields, ui.Note{Text: outOfDate, Tone: ui.Caution})
	case t.solving.Running():
		form.Fields = append(form.Fields, ui.Note{Text: "Still solving on finer meshes. The figures may change."})
	case t.result.Statics != nil:
		form.Fields = append(form.Fields, noteOf(t.result.Verdict()))
	}
	if t.canGoFurther() {
		form.Fields = append(form.Fields, ui.Buttons{
			{Label: "Refine further", Icon: "play", Run: func() { t.begin(goFurther) }},
		})
	}
	if t.result.Vibrations != nil {
		form.Fields = append(form.Fields, t.cases())
	}
	if t.shownMode() > 0 {
		form.Fields = append(form.Fields, t.modeFields()...)
	} else {
		form.Fields = append(form.Fields, t.staticFields()...)
	}
	return form
}

// cases chooses between the statics and the modes.
func (t resultTool) cases() ui.Choice {
	choice, first := ui.Choice{Label: "Case"}, 1
	if t.result.Statics != nil {
		choice.Options, first = []string{"Under the loads"}, 0
	}
	for _, r := range t.result.Vibrations.Readings() {
		choice.Options = append(choice.Options, r.Label+", "+r.Value)
	}
	choice.Selected, choice.Set = t.shownMode()-first, func(i int) { setter(&t.display, &t.mode)(i + first) }
	return choice
}

func readings(all []analysis.Reading) (fields []ui.Field) {
	for _, r := range all {
		fields = append(fields, ui.Reading(r))
	}
	return fields
}

func (t resultTool) gridToggle(nodes int) ui.Toggle {
	return ui.Toggle{Label: fmt.Sprintf("Mesh (%d nodes)", nodes), On: t.gridded, Set: setter(&t.display, &t.gridded)}
}

func (t resultTool) modeFields() []ui.Field {
	v := t.result.Vibrations
	moving := ui.Toggle{Label: "Moving", On: t.playing, Set: setter(&t.display, &t.playing)}
	return append(readings(v.Readings()), moving, t.gridToggle(v.Nodes), noteOf(v.Remark()))
}

func (t resultTool) staticFields() []ui.Field {
	show := ui.Choice{Label: "Show", Options: []string{"Stress", "Displacement"}, Selected: int(t.quantity)}
	show.Set = func(i int) { setter(&t.display, &t.quantity)(analysis.Quantity(i)) }
	if t.result.Setup.Study.Material().Yield > 0 {
		show.Options = append(show.Options, "Safety factor")
	}
	fields := append([]ui.Field{show}, readings(t.result.Readings())...)
	fields = append(fields, ui.Toggle{
		Label: "Deformed shape (×" + analysis.Figure(t.shownPicture().Exaggeration) + ")", On: t.deformed,
		Set: setter(&t.display, &t.deformed),
	}, t.gridToggle(t.result.Statics.Nodes))
	for _, remark := range t.result.Remarks() {
		fields = append(fields, noteOf(remark))
	}
	return append(append(fields, ui.Heading{Text: "Reactions (X, Y, Z)"}), readings(t.result.ReactionReadings())...)
}

func (t resultTool) Draw(canvas ui.Canvas) {
	p, camera := t.shownPicture(), t.View.Camera
	drawLegend(canvas, p, camera.Size)
	if t.outdated() {
		canvas.Label(ui.Label{
			Text: "Out of date", At: vec.XY(camera.Size.X/2, 24), Ink: ui.Paper, Backing: ui.Warning, Rim: ui.Warning,
		})
	}
	if t.shownMode() > 0 {
		return
	}
	worst := "Worst: " + p.WorstValue
	if t.result.Statics.Singular && t.quantity != analysis.Displacement {
		worst += " (singular)"
	}
	at := camera.Project(p.Worst.AddScaled(p.WorstDisplacement, t.factor()))
	drawFlag(canvas, at, flag(at, worst, ui.Fault))
	probes := slices.Clip(t.probes)
	if pointed, ok := t.probeAt(t.Pointer); ok && t.Pointing {
		probes = append(probes, pointed)
	}
	for _, point := range probes {
		at, label := t.probe(point)
		drawFlag(canvas, at, label)
	}
}

// probe returns where a point at rest is seen, and its figures.
func (t resultTool) probe(p vec.V3) (vec.V2, ui.Label) {
	displacement, stress, err := t.result.Statics.At(p)
	at, study := t.View.Camera.Project(p.AddScaled(displacement, t.factor())), t.result.Setup.Study
	text := analysis.Word(stress.VonMises(), expr.Pressure, study.Units()) + ", moves " +
		analysis.Word(displacement.Len(), expr.Length, study.Units())
	if err != nil {
		text = "No figures here"
	} else if t.quantity == analysis.SafetyFactor {
		text = "Safety factor " + analysis.Figure(study.Material().SafetyFactor(stress.VonMises()))
	}
	return at, flag(at, text, ui.Text)
}
