package part

import (
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/scenery"
	"github.com/margay-cad/margay/workbench/ui"
)

func (t *featureTool) Accepts(picked target) bool {
	f := t.field(t.active)
	if picked.feature == t.id || t.HoldsPointer() {
		return false
	}
	if f.Profile != nil && picked.kind == face {
		// While there is a sketch, a click on the part is meant for one of its regions.
		return t.kind.sweepsFaces && f.Profile.Sketch == 0 && t.canSupport(picked) &&
			t.model.body.maker(picked.index) != t.id
	} else if f.Profile != nil && picked.feature == f.Profile.Sketch {
		return false
	}
	if picked.kind == feature && t.model.sketches[picked.feature] != nil {
		return f.Roles&document.AsSketch != 0 // spares placing its curves
	}
	return t.describe(picked).Roles&f.Roles != 0
}

func (t *featureTool) Pick(picked target, click ui.Event) {
	t.focus()
	if i := t.vanishedAt(click.At); i >= 0 && t.Pointing {
		t.remove(t.active, i)
		return
	} else if picked.kind == nothing {
		return
	}
	ref, err := t.refTo(picked)
	if err != nil {
		t.Bench.Fail(err)
		return
	}
	found, _ := t.stage().Find(ref) // it has just been picked
	i := slices.IndexFunc(t.found[t.active], func(old document.Found) bool { return sameThing(old, found) })
	if i >= 0 && t.field(t.active).Refs != nil {
		t.remove(t.active, t.indexOf(ref, i))
		return
	}
	t.add(ref)
}

// indexOf returns the place of a reference in the active list, or else a likely one.
func (t *featureTool) indexOf(ref document.Ref, likely int) int {
	i := slices.IndexFunc(t.field(t.active).Picked(), func(old document.Ref) bool {
		return targetOf(old) == targetOf(ref)
	})
	if i >= 0 && ref.Kind < document.FaceRef {
		return i
	}
	return likely
}

// add puts a reference into the active field. In a list, it takes the place of one that was lost.
func (t *featureTool) add(ref document.Ref) {
	f := t.field(t.active)
	i := slices.IndexFunc(t.found[f.Name], func(old document.Found) bool { return old.Roles == 0 })
	if i >= 0 && f.Refs != nil {
		t.edit(f.Name, func(f document.Field) { *f.Refs = slices.Replace(slices.Clone(*f.Refs), i, i+1, ref) })
		return
	}
	if f.Profile != nil {
		t.regions.touched = false
	}
	t.redefine(t.guess().put(t.definition, f.Name, ref))
	if _, resizes := t.definition.(document.ResizeFaces); resizes {
		t.redefine(t.guess().withOwnDiameter(t.definition))
	}
	clear(t.numbers)
	if f.Refs == nil {
		t.advance()
	} else {
		t.focus()
	}
}

func sameThing(a, b document.Found) bool {
	switch {
	case a.Roles == 0:
		return false
	case len(b.Edges) > 0:
		return slices.Contains(a.Edges, b.Edges[0])
	case len(b.Faces) > 0:
		return slices.Contains(a.Faces, b.Faces[0])
	}
	return len(a.Edges)+len(a.Faces) == 0 && a.Body.ID == b.Body.ID && a.Outcome == b.Outcome && a.Point == b.Point &&
		a.Line == b.Line && a.Plane == b.Plane && len(a.Curves) == len(b.Curves) &&
		(len(a.Curves) == 0 || a.Curves[0].Mid() == b.Curves[0].Mid())
}

// vanishedAt returns the place in the active list of an edge at a position, or -1. The feature may have used it up.
func (t *featureTool) vanishedAt(at vec.V2) int {
	if t.field(t.active).Refs == nil || t.Hover.kind != nothing {
		return -1
	}
	camera := t.View.Camera
	return slices.IndexFunc(t.found[t.active], func(found document.Found) bool {
		return slices.ContainsFunc(found.Edges, func(e solid.Edge) bool {
			_, distance := scenery.ClosestOnScreen(camera, e.Segment().Polyline(camera.Scale, 0.3), at)
			return distance < pickRadius
		})
	})
}

func (t *featureTool) remove(name string, i int) {
	t.active = name
	t.edit(name, func(f document.Field) { *f.Refs = slices.Delete(slices.Clone(*f.Refs), i, i+1) })
}

func iconFor(roles document.Role) string {
	if roles&document.AsSketch != 0 {
		return "sketch"
	}
	icons := [...]string{"plane", "datum-axis", "datum-point", "edge", "face", "face", "edge", "part", "sketch", "pad"}
	for i, icon := range icons {
		if roles&(1<<i) != 0 {
			return icon
		}
	}
	return "select"
}

func (t *featureTool) pickRows(f document.Field) []ui.Field {
	picked := f.Picked()
	row := ui.Pick{
		Label: labelOf(f.Name), Icon: iconFor(f.Roles), Prompt: "Click to pick", Active: f.Name == t.active,
		Lost:     t.isLost(f.Name),
		Activate: func() { t.active, t.invited = f.Name, true },
	}
	if f.Profile != nil && f.Profile.Face.Kind != document.NoRef {
		row.Icon = "face"
	} else if f.Profile != nil {
		row.Icon = "sketch"
	}
	if f.Roles&document.Optional != 0 && !row.Active {
		row.Prompt, row.Quiet = "Optional", true
	}
	if len(picked) == 0 {
		return []ui.Field{row}
	}
	names := t.namesOf(picked, t.found[f.Name])
	row.Value, row.Clear = names[0], func() {
		t.edit(f.Name, func(f document.Field) {
			switch {
			case f.Refs != nil:
				*f.Refs = nil
			case f.Profile != nil:
				*f.Profile = document.Profile{}
			default:
				*f.Ref = document.Ref{}
			}
		})
		t.advance()
	}
	if f.Profile != nil {
		t.describeRegions(&row)
	}
	if row.Lost {
		row.Detail = "Lost: pick again"
	}
	if len(picked) == 1 {
		return []ui.Field{row}
	}
	row.Value = fmt.Sprintf("%d picked", len(picked))
	rows := []ui.Field{row}
	for i, found := range t.found[f.Name][:min(len(picked), len(t.found[f.Name]))] {
		rows = append(rows, ui.Entry{
			Label: names[i], Icon: row.Icon, Lost: found.Roles == 0,
			Hover: func() { t.pointed = &found }, Click: row.Activate, Remove: func() { t.remove(f.Name, i) },
		})
	}
	return rows
}

// showPicks marks what the fields hold, as it was before the feature.
func (t *featureTool) showPicks(scene *ui.Scene) {
	show := func(found document.Found, look emphasis) {
		mark := ui.Mark{Curves: slices.Clone(found.Curves), Ink: look.line, Width: 2.5, OnTop: true}
		for _, f := range found.Faces {
			for _, edge := range slices.Concat(f.Loops()...) {
				mark.Curves, mark.Width = append(mark.Curves, edge.Segment()), 1.8
			}
		}
		scene.Marks = append(scene.Marks, mark)
		t.model.tintFound(scene, found, look.face)
	}
	for _, f := range t.fields() {
		for _, found := range t.found[f.Name] {
			if f.Profile == nil || f.Profile.Sketch == 0 {
				show(found, selected)
			}
		}
	}
	if t.pointed != nil {
		show(*t.pointed, hovered)
	}
}

// holds reports whether a plane, an axis or the like is in one of the fields.
func (t *featureTool) holds(picked target) bool {
	return picked.kind != nothing && t.model.sketches[picked.feature] == nil &&
		slices.ContainsFunc(t.all, func(f document.Field) bool {
			return f.Profile == nil && slices.ContainsFunc(f.Picked(), func(ref document.Ref) bool {
				return targetOf(ref) == picked
			})
		})
}
