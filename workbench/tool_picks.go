package workbench

import (
	"fmt"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// pick is the references that a selected target may stand for: a face stands for its feature and its body too.
type pick []document.Ref

func (s *session) picksOf(t target) (refs pick) {
	meant := []target{t}
	if t.kind == face {
		meant = append(meant, featureTarget(document.FeatureOf(s.model.body.faces[t.index])), bodyTarget(s.model.body.partOf(t.index).ID))
	}
	for _, t := range meant {
		if ref, err := s.refTo(t); err == nil {
			refs = append(refs, ref)
		}
	}
	return refs
}

// withSelection puts picks into the fields that they suit. Where the first field is a choice, it takes the first
// option that has room for the most.
func (s *session) withSelection(d document.Definition, picks []pick) document.Definition {
	best, most := s.filled(d, picks)
	if first := append(fieldsOfDefinition(d), field{})[0]; first.chosen != nil {
		for _, option := range first.options {
			if other, count := s.filled(withField(d, first.name, func(f field) { *f.chosen = option }), picks); count > most {
				best, most = other, count
			}
		}
	}
	return best
}

func (s *session) filled(d document.Definition, picks []pick) (_ document.Definition, count int) {
	for _, meanings := range picks {
	placing:
		for _, ref := range meanings {
			found, _ := s.stage().Find(ref) // what is not found has no role
			for _, f := range fieldsOfDefinition(d) {
				if found.Roles&f.roles != 0 && (f.refs != nil || f.lacking()) {
					d, count = s.put(d, f.name, ref), count+1
					break placing
				}
			}
		}
	}
	return d, count
}

// put adds a reference to a field. A feature that has a place on a face takes that from where the face was clicked.
func (s *session) put(d document.Definition, name string, ref document.Ref) document.Definition {
	d = withField(d, name, func(f field) {
		switch {
		case f.profile != nil:
			*f.profile = document.Profile{Sketch: ref.Feature}
		case f.refs != nil:
			*f.refs = append(slices.Clone(*f.refs), ref)
		default:
			*f.ref = ref
		}
	})
	if found, _ := s.stage().Find(ref); name == "on" && ref.Kind == document.FaceRef {
		at := found.Plane.Local(ref.Near)
		d = withField(d, "x", func(f field) { *f.formula = s.snapped(at.X) })
		d = withField(d, "y", func(f field) { *f.formula = s.snapped(at.Y) })
	}
	return d
}

// snapped words a length that was pointed out, rounded to suit the zoom.
func (s *session) snapped(length float64) string {
	unit := s.units().Size()
	step := math.Pow(10, math.Ceil(math.Log10(2*s.view.Camera.Scale/unit)))
	return s.units().Show(math.Round(length/unit/step)*step*unit, expr.Length, 6)
}

func (t *featureTool) accepts(picked target) bool {
	f := t.field(t.active)
	if f.profile != nil && picked.feature == f.profile.Sketch || picked.feature == t.id || t.arrows.hot != "" {
		return false
	}
	return t.describe(picked).Roles&f.roles != 0
}

func (t *featureTool) pick(picked target, click ui.Event) {
	t.focus()
	if i := t.vanishedAt(click.At); i >= 0 && t.pointing {
		t.remove(t.active, i)
		return
	} else if picked.kind == nothing {
		return
	}
	ref, err := t.refTo(picked)
	if err != nil {
		t.bench.Fail(err)
		return
	}
	found, _ := t.stage().Find(ref) // it has just been picked
	if i := slices.IndexFunc(t.found[t.active], func(old document.Found) bool { return sameThing(old, found) }); i >= 0 && t.field(t.active).refs != nil {
		t.remove(t.active, t.indexOf(ref, i))
		return
	}
	t.add(ref)
}

// indexOf returns the place of a reference in the active list, or else a likely one.
func (t *featureTool) indexOf(ref document.Ref, likely int) int {
	if i := slices.IndexFunc(t.field(t.active).picked(), func(old document.Ref) bool { return targetOf(old) == targetOf(ref) }); i >= 0 && ref.Kind < document.FaceRef {
		return i
	}
	return likely
}

// add puts a reference into the active field. In a list, it takes the place of one that was lost.
func (t *featureTool) add(ref document.Ref) {
	f := t.field(t.active)
	if i := slices.IndexFunc(t.found[f.name], func(old document.Found) bool { return old.Roles == 0 }); i >= 0 && f.refs != nil {
		t.edit(f.name, func(f field) { *f.refs = slices.Replace(slices.Clone(*f.refs), i, i+1, ref) })
		return
	}
	if f.profile != nil {
		t.regions.touched = false
	}
	t.redefine(t.put(t.definition, f.name, ref))
	if clear(t.numbers); f.refs == nil {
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
		a.Line == b.Line && a.Plane == b.Plane && len(a.Curves) == len(b.Curves) && (len(a.Curves) == 0 || a.Curves[0].Mid() == b.Curves[0].Mid())
}

// vanishedAt returns the place in the active list of an edge at a position, or -1. The feature may have used it up.
func (t *featureTool) vanishedAt(at vec.V2) int {
	if t.field(t.active).refs == nil || t.hover.kind != nothing {
		return -1
	}
	camera := t.view.Camera
	return slices.IndexFunc(t.found[t.active], func(found document.Found) bool {
		return slices.ContainsFunc(found.Edges, func(e solid.Edge) bool {
			_, distance := closestOnScreen(camera, e.Segment().Polyline(camera.Scale, 0.3), at)
			return distance < pickRadius
		})
	})
}

func (t *featureTool) remove(name string, i int) {
	t.active = name
	t.edit(name, func(f field) { *f.refs = slices.Delete(slices.Clone(*f.refs), i, i+1) })
}

func iconFor(roles document.Role) string {
	for i, icon := range [...]string{"plane", "datum-axis", "datum-point", "edge", "face", "face", "edge", "part", "sketch", "pad"} {
		if roles&(1<<i) != 0 {
			return icon
		}
	}
	return "select"
}

func (t *featureTool) pickRows(f field) []ui.Field {
	picked := f.picked()
	row := ui.Pick{
		Label: labelOf(f.name), Icon: iconFor(f.roles), Prompt: "Click to pick", Active: f.name == t.active, Lost: t.isLost(f.name),
		Activate: func() { t.active = f.name },
	}
	if f.roles&document.Optional != 0 && !row.Active {
		row.Prompt, row.Quiet = "Default", true
	}
	if len(picked) == 0 {
		return []ui.Field{row}
	}
	row.Value, row.Clear = t.nameOf(picked[0]), func() {
		t.edit(f.name, func(f field) {
			if f.refs != nil {
				*f.refs = nil
			} else {
				*f.ref = document.Ref{}
			}
		})
		t.advance()
	}
	if f.profile != nil {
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
	for i, found := range t.found[f.name][:min(len(picked), len(t.found[f.name]))] {
		rows = append(rows, ui.Entry{
			Label: t.nameOf(picked[i]), Icon: row.Icon, Lost: found.Roles == 0,
			Hover: func() { t.pointed = &found }, Click: row.Activate, Remove: func() { t.remove(f.name, i) },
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
		t.model.tint(scene, look.face, func(id document.BodyID, f solid.Face) bool {
			return slices.Contains(found.Faces, f) || found.Roles == document.AsBody && id == found.Body.ID ||
				found.Roles == document.AsTool && document.FeatureOf(f) == found.Outcome.ID
		})
	}
	for _, f := range t.fields() {
		for _, found := range t.found[f.name] {
			if f.profile == nil {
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
		slices.ContainsFunc(document.SurveyOf(t.definition).Picked, func(ref document.Ref) bool { return targetOf(ref) == picked })
}
