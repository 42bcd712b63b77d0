package workbench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/workbench/ui"
)

// selectTool runs when no other tool does.
type selectTool struct{ idleTool }

func (selectTool) accepts(target) bool { return true }

func (t selectTool) back() { t.selection = nil }

func (t selectTool) pick(picked target, click ui.Event) {
	switch i := slices.Index(t.selection, picked); {
	case click.Mods&(ui.Ctrl|ui.Shift) == 0:
		if t.selection = nil; picked.kind != nothing {
			t.selection = []target{picked}
		}
		if click.Double && picked.kind == base && t.canSupport(picked) {
			t.newSketch(nil)
		} else if click.Double {
			t.editSelected()
		}
	case i >= 0:
		t.selection = slices.Delete(t.selection, i, i+1)
	case picked.kind != nothing:
		t.selection = append(t.selection, picked)
	}
}

func (t selectTool) hint() string {
	if t.shown == nil {
		return "The model is out of date. Choose Edit > Rebuild."
	}
	if f, ok := t.selectedFeature(); ok && t.selection[0].kind == feature {
		if outcome := t.model.outcome(f.ID); outcome != nil && outcome.Err != nil {
			return failureHint(f, outcome.Err)
		}
		if t.model.sketches[f.ID] != nil {
			return t.sketchHint(f)
		}
	}
	if len(t.selection) > 0 {
		return t.selectionHint()
	}
	if f, err := t.model.firstFailure(); err != nil {
		return failureHint(f, err)
	}
	if f, ok := t.history.Current().Feature(t.likelySketch()); ok && t.model.shows(f) {
		return t.sketchHint(f)
	}
	if t.model.body.solid.IsEmpty() {
		return "Click Sketch, then a plane to draw on."
	}
	return "Click a flat face, then Sketch, to draw on it. Drag to orbit, Shift-drag to pan, scroll to zoom."
}

func failureHint(f document.Feature, err error) string {
	return fmt.Sprintf("%s failed: double-click it in the tree to mend it. %s", f.Name, reasonOf(err))
}

// reasonOf words the failure of a feature. It leaves out the coordinates, since the viewport rings that place.
func reasonOf(err error) string {
	if placed, ok := errors.AsType[*geom.Error](err); ok {
		err = errors.New(strings.Replace(err.Error(), placed.Error(), placed.Reason, 1))
	}
	return ui.Sentence(err)
}

func (t selectTool) sketchHint(f document.Feature) string {
	if t.model.body.solid.IsEmpty() {
		return "Click Pad to give " + f.Name + " a thickness, or Shaft to turn it about an axis."
	}
	return "Click Pad or Shaft to add material with " + f.Name + ", or Pocket or Groove to cut. Double-click it to edit."
}

func (t selectTool) selectionHint() string {
	only := t.selection[0]
	switch {
	case len(t.selection) > 1:
		return fmt.Sprintf("%d items are selected. Escape clears the selection.", len(t.selection))
	case only.kind == edge:
		return "An edge, " + t.length(t.model.body.edges[only.index].Segment().Length()) + " long."
	case only.kind == vertex:
		return "A corner, at " + t.coordinates(t.describe(only).Point) + "."
	case only.kind == body:
		return "A body. Right-click it to hide it, colour it or rename it."
	case t.canSupport(only):
		return "Click Sketch to draw on it, or Plane to make a plane at a distance from it."
	}
	return "Double-click to edit the feature."
}

// selectedFeature returns the one selected feature, or the maker of the one selected face.
func (s *session) selectedFeature() (document.Feature, bool) {
	switch {
	case len(s.selection) != 1:
		return document.Feature{}, false
	case s.selection[0].kind == face:
		return s.history.Current().Feature(document.FeatureOf(s.model.body.faces[s.selection[0].index]))
	}
	return s.history.Current().Feature(s.selection[0].feature)
}

func (s *session) selectedFeatures() []document.FeatureID {
	var ids []document.FeatureID
	for _, t := range s.selection {
		if t.kind == feature {
			ids = append(ids, t.feature)
		}
	}
	return ids
}

func (s *session) editSelected() {
	f, ok := s.selectedFeature()
	if !ok {
		return
	}
	if _, ok := f.Definition.(document.Sketch); ok {
		s.editSketch(s.history.Current(), f.ID)
	} else if len(document.Fields(f.Definition)) > 0 {
		s.startFeature(s.dialogOn(f), f.Definition, nil)
	} else {
		s.bench.Tell(ui.Note{Text: f.Name + " has nothing to edit."})
	}
}

// deleteSelected asks first where other features would go too.
func (s *session) deleteSelected() {
	part, ids := s.history.Current(), s.selectedFeatures()
	var others []string
	for _, id := range ids {
		for _, dependent := range part.Dependents(id) {
			if f, ok := part.Feature(dependent); ok && !slices.Contains(ids, dependent) {
				ids, others = append(ids, dependent), append(others, f.Name)
			}
		}
	}
	removing := func(ids []document.FeatureID) func() {
		return func() {
			s.history.Commit("Delete", part.Remove(ids...))
			s.endTool()
		}
	}
	if len(others) == 0 {
		removing(ids)()
		return
	}
	s.bench.ask("Delete dependent features too?",
		"These are built on what you are deleting: "+listed(others)+". If you keep them, they fail until you pick something else for them.",
		ui.Answer{Label: "Delete all", Run: removing(ids)}, ui.Answer{Label: "Keep them", Run: removing(s.selectedFeatures())})
}

func listed(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
