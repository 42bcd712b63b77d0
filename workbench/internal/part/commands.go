package part

import (
	"strings"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/workbench/internal/core"
	"github.com/margay-cad/margay/workbench/internal/sketcher"
	"github.com/margay-cad/margay/workbench/ui"
)

// table collects the part editor's commands. They are offered only while a part is in front.
type table struct {
	bench    *core.Workbench
	commands []ui.Command
}

// action is what a command does to the current part. Each of its tests may be nil.
type action struct {
	run              func(*session)
	enabled, checked func(*session) bool
}

func commands(w *core.Workbench) []ui.Command {
	t := &table{bench: w}
	t.addEdits()
	t.addReordering()
	t.addFeatures()
	t.addExamining()
	t.addUnits()
	return t.commands
}

func (t *table) add(c ui.Command, a action) {
	test := func(holds func(*session) bool, otherwise bool) func() bool {
		return func() bool {
			current, ok := core.EditorAs[editor](t.bench)
			if !ok || holds == nil {
				return ok && otherwise
			}
			return holds(current.session)
		}
	}
	c.Workbench, c.Enabled = Workbench, test(a.enabled, true)
	if a.checked != nil {
		c.Checked = test(a.checked, false)
	}
	c.Run = func() {
		current, _ := core.EditorAs[editor](t.bench)
		a.run(current.session)
	}
	t.commands = append(t.commands, c)
}

// addTreeEdit adds a command that acts on the selection, and so needs every tool to have ended.
func (t *table) addTreeEdit(c ui.Command, enabled func(edits) bool, run func(edits)) {
	c.Menu = "Edit"
	t.add(c, action{
		run:     func(s *session) { run(s.edits()) },
		enabled: func(s *session) bool { return s.selecting() && enabled(s.edits()) },
	})
}

func (t *table) addEdits() {
	t.add(ui.Command{ID: "edit.feature", Label: "Edit feature", Icon: "edit", Shortcut: "Enter", Menu: "Edit"}, action{
		run: func(s *session) { s.edits().editSelected() },
		enabled: func(s *session) bool {
			_, ok := s.edits().selectedFeature()
			return ok
		},
	})
	t.add(ui.Command{
		ID: "edit.rebuild", Label: "Rebuild", Icon: "rebuild", Shortcut: "F5", Menu: "Edit",
		Tip: "Finish a rebuild that was cancelled.",
	}, action{run: (*session).refresh, enabled: func(s *session) bool { return s.shown == nil }})
	t.addTreeEdit(ui.Command{
		ID: "edit.sketch-plane", Label: "Change sketch plane", Icon: "plane",
		Tip: "Move the sketch to another plane or face.",
	},
		func(e edits) bool { return e.place() >= 0 && e.model.sketches[e.selectedFeatures()[0]] != nil },
		func(e edits) { relocateSketch(e.session, e.selectedFeatures()[0]) })
	t.addTreeEdit(ui.Command{
		ID: "edit.place-sketch", Label: sketcher.PlaceLabel, Icon: "scale",
		Tip: "Scale, turn and move all of a sketch.",
	},
		func(e edits) bool { return e.place() >= 0 && e.model.sketches[e.selectedFeatures()[0]] != nil },
		func(e edits) { placeSketch(e.session, e.selectedFeatures()[0]) })
	t.addTreeEdit(ui.Command{
		ID: "edit.hide", Label: "Hide or show", Icon: "visible", Shortcut: "V", Divider: true,
		Needs: "a body, a sketch or a plane to be selected",
	},
		func(e edits) bool { return len(e.hideable()) > 0 },
		func(e edits) { e.setHidden(!e.isHidden(e.hideable()[0]), e.hideable()...) })
	t.addTreeEdit(ui.Command{
		ID: "edit.colour", Label: "Colour…", Icon: "colour", Tip: "Colour a body, or the faces that a feature made.",
	},
		func(e edits) bool { return len(e.colourable()) > 0 },
		func(e edits) { startColouring(e.session) })
	t.addTreeEdit(ui.Command{
		ID: "edit.close-holes", Label: "Close holes", Icon: "mesh",
		Tip: "Repair the open meshes: cap their holes, so that they can be cut and joined.",
	},
		func(e edits) bool { return len(e.openMeshes()) > 0 },
		edits.closeHoles)
	t.add(ui.Command{
		ID: "edit.suppress", Label: "Suppress", Icon: "suppress", Menu: "Edit",
		Tip: "Leave the feature out, and what is built on it, without deleting them.",
	}, action{
		run:     func(s *session) { s.edits().toggleSuppressed() },
		enabled: func(s *session) bool { return s.selecting() && len(s.edits().selectedFeatures()) > 0 },
		checked: func(s *session) bool { return s.edits().allSuppressed() },
	})
}

func (t *table) addReordering() {
	count := func(e edits) int { return len(e.history.Current().Features()) }
	t.addTreeEdit(ui.Command{ID: "edit.move-up", Label: "Move up", Icon: "up", Shortcut: "Ctrl+Up", Divider: true},
		func(e edits) bool { return e.place() > 0 },
		func(e edits) { e.reorder(e.selectedFeatures()[0], e.place()-1) })
	t.addTreeEdit(ui.Command{ID: "edit.move-down", Label: "Move down", Icon: "down", Shortcut: "Ctrl+Down"},
		func(e edits) bool { return e.place() >= 0 && e.place()+1 < count(e) },
		func(e edits) { e.reorder(e.selectedFeatures()[0], e.place()+2) })
	t.addTreeEdit(ui.Command{
		ID: "edit.roll-back", Label: "Roll to here", Icon: "roll-back",
		Tip: "Stop after this feature. New features go in at that place.",
	},
		func(e edits) bool { return e.place() >= 0 && e.place()+1 != e.history.Current().Active() },
		func(e edits) { e.rollTo(e.place() + 1) })
	t.addTreeEdit(ui.Command{ID: "edit.roll-forward", Label: "Roll to the end", Icon: "roll-forward"},
		func(e edits) bool { return e.history.Current().Active() < count(e) },
		func(e edits) { e.rollTo(count(e)) })
}

func (t *table) addFeatures() {
	making := func(kind string) func(*session) bool {
		return func(s *session) bool {
			if is[supportTool](s.Tool) {
				return kind == "sketch"
			}
			f, ok := s.Tool.preview().Feature(s.editedFeature())
			return ok && f.Definition.Kind() == kind
		}
	}
	t.add(ui.Command{
		ID: "part.sketch", Label: "Sketch", Icon: "sketch", Shortcut: "S", Menu: "Part",
		Tip: "Draw an outline on a plane or a flat face.",
	}, action{run: func(s *session) { newSketch(s, nil) }, checked: making("sketch")})
	for _, kind := range featureKinds() {
		name := kind.fresh.Kind()
		t.add(ui.Command{
			ID: "part." + name, Label: labelOf(name), Icon: iconOf(kind.fresh), Shortcut: kind.shortcut, Tip: kind.tip,
			Menu: strings.TrimSuffix("Part/"+kind.menu, "/"), Divider: kind.divider,
			Needs: kind.needs.String(), Aliases: kind.aliases,
		}, action{run: func(s *session) { newFeature(s, kind) }, enabled: kind.isOffered, checked: making(name)})
	}
}

func running[T tool](s *session) bool { return is[T](s.Tool) }

func (t *table) addExamining() {
	t.add(ui.Command{
		ID: "part.parameters", Label: "Parameters", Icon: "parameters", Shortcut: "X", Menu: "Tools",
		Tip: "Name values that any number field can use.", Aliases: []string{"variables"},
	}, action{run: startParameters, checked: running[*parameterTool]})
	t.add(ui.Command{
		ID: "part.measure", Label: "Measure", Icon: "measure", Shortcut: "M", Menu: "Tools", Divider: true,
		Tip: "Read sizes, distances and angles.",
	}, action{run: startMeasuring, checked: running[*measureTool]})
	t.add(ui.Command{
		ID: "part.mass", Label: "Mass properties", Icon: "mass", Menu: "Tools",
		Tip: "Read the volume, the mass, its centre and its inertia.",
	}, action{run: startWeighing, enabled: (*session).hasBody, checked: running[*massTool]})
	t.add(ui.Command{
		ID: "part.inspect", Label: "Inspect", Icon: "inspect", Shortcut: "I", Menu: "Tools",
		Tip: "See the exact geometry of a face or an edge.", Needs: needsBody.String(),
	}, action{run: startInspecting, enabled: (*session).hasBody, checked: running[*inspectTool]})
	t.add(ui.Command{
		ID: "view.section", Label: "Section view", Icon: "section", Menu: "Tools",
		Tip: "Cut the view at a plane, to see inside. Click again to end it.",
	}, action{
		run: toggleSection, enabled: (*session).hasBody, checked: func(s *session) bool { return s.section != nil },
	})
}

func (t *table) addUnits() {
	for i, label := range []string{"Millimetres", "Inches"} {
		units := expr.Units(i)
		t.add(ui.Command{ID: "view." + strings.ToLower(label), Label: label, Menu: "View/Units"}, action{
			checked: func(s *session) bool { return s.units() == units },
			run: func(s *session) {
				if s.units() != units {
					s.endTool()
					s.commit("Units", s.history.Current().WithUnits(units))
				}
			},
		})
	}
}
