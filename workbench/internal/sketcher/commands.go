package sketcher

import (
	"slices"

	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/workbench/internal/core"
	"github.com/margay-cad/margay/workbench/internal/panel"
	"github.com/margay-cad/margay/workbench/ui"
)

// table collects the Sketcher's commands. current returns the open editor, which there is whenever one of them is
// offered.
type table struct {
	current  func() *Editor
	commands []ui.Command
}

func (t *table) add(c ui.Command, enabled func(*Editor) bool, run func(*Editor)) {
	c.Workbench, c.Run = Workbench, func() {
		e := t.current()
		e.settled(func() {
			if enabled == nil || enabled(e) {
				run(e)
			}
		})
	}
	if enabled != nil {
		c.Enabled = func() bool { return enabled(t.current()) }
	}
	t.commands = append(t.commands, c)
}

// tool adds a command that is checked while its tool runs.
func (t *table) tool(c ui.Command, enabled func(*Editor) bool, start func(*Editor) tool) {
	c.Checked = func() bool { return t.current().toolID == c.ID }
	t.add(c, enabled, func(e *Editor) { e.startTool(c.ID, start(e)) })
}

// Commands returns the Sketcher's commands.
func Commands(w *core.Workbench, options *Options) []ui.Command {
	t := &table{current: func() *Editor { return Current(w) }}
	t.commands = append(t.commands, ui.Command{
		ID: "sketch.finish", Label: "Finish", Icon: "finish", Shortcut: "Ctrl+Enter", Menu: "Sketch",
		Workbench: Workbench, Tip: "Close the sketch and go back to the part.",
		Run: func() { t.current().settled(t.current().host.Finish) },
	})
	t.addClipboard(options)
	for _, f := range figures() {
		c := ui.Command{
			ID: "sketch." + f.id, Label: f.label, Icon: f.id, Shortcut: f.shortcut, Tip: f.tip, Menu: "Sketch/Draw",
		}
		c.Divider = f.id == "circle" || f.id == "slot" || f.id == "spline"
		t.tool(c, nil, func(e *Editor) tool {
			e.selection = nil
			return newDrawTool(e, f)
		})
	}
	t.addStamps(w)
	t.addConstraints()
	t.addEdits()
	t.addAids()
	t.add(ui.Command{
		ID: "sketch.grid", Label: "Grid", Icon: "grid", Shortcut: "G", Menu: "Sketch", Divider: true,
		Tip: "Show the grid, and snap to round numbers.", Checked: func() bool { return options.grid },
	}, nil, func(*Editor) { options.grid = !options.grid })
	t.add(ui.Command{
		ID: "sketch.glyphs", Label: "Show constraints", Icon: "constraints", Menu: "Sketch",
		Tip:     "Show the symbols of all constraints, not only of the selection.",
		Checked: func() bool { return options.glyphs },
	}, nil, func(*Editor) { options.glyphs = !options.glyphs })
	return t.commands
}

func (t *table) addStamps(w *core.Workbench) {
	const menu = "Sketch/Draw"
	t.tool(ui.Command{
		ID: stampCommand(sketch.Text), Label: "Text", Icon: "text", Shortcut: "Shift+T", Menu: menu, Divider: true,
		Tip: "Write in any font, straight or along a curve.", Aliases: []string{"lettering", "label"},
	}, nil, newTextTool)
	t.tool(ui.Command{
		ID: stampCommand(sketch.Gear), Label: "Gear", Icon: "gear", Menu: menu,
		Tip: "Draw an involute spur gear.", Aliases: []string{"cog"},
	}, nil, newGearTool)
	t.add(ui.Command{
		ID: stampCommand(sketch.Picture), Label: "Picture…", Icon: "picture", Menu: menu,
		Tip: "Lay a photograph or a scan under the sketch, to trace.", Aliases: []string{"canvas", "image"},
	}, nil, func(*Editor) { choosePicture(w) })
}

// addAids adds the commands that bring the rest of the document to the sketch.
func (t *table) addAids() {
	t.add(ui.Command{
		ID: "sketch.slice", Label: "Slice", Icon: "slice", Menu: "Sketch", Divider: true,
		Aliases: []string{"section view"},
		Tip:     "Cut away what stands in front of the sketch.", Checked: func() bool { return t.current().sliced },
	}, nil, func(e *Editor) {
		e.sliced = !e.sliced
		e.host.Slice(e.sliced)
	})
	t.add(ui.Command{
		ID: "sketch.project-section", Label: "Project section", Icon: "project-section", Menu: "Sketch",
		Tip:     "Bring in the curves where the sketch's plane cuts the part. They follow the part.",
		Aliases: []string{"intersect"},
	}, nil, func(e *Editor) {
		e.endTool()
		if err := e.host.ProjectSection(); err != nil {
			e.fail(err)
		}
	})
	t.add(ui.Command{
		ID: "sketch.parameters", Label: "Parameters", Icon: "parameters", Menu: "Tools",
		Tip: "Name values that any number field can use.", Aliases: []string{"variables"},
	}, nil, func(e *Editor) {
		e.endTool()
		e.host.Parameters()
	})
	t.tool(ui.Command{
		ID: "sketch.measure", Label: "Measure", Icon: "measure", Menu: "Tools",
		Tip: "Read sizes, distances and angles.",
	}, nil, newMeasureTool)
}

func (t *table) addClipboard(options *Options) {
	hasElements := func(e *Editor) bool {
		return e.HasSelection() && len(e.selected(drawn))+len(e.selectedStamps()) > 0
	}
	copySelection := func(e *Editor) { options.clipboard = e.sketch.Copy(e.selection) }
	t.add(ui.Command{
		ID: "edit.cut", Label: "Cut", Icon: "cut", Shortcut: "Ctrl+X", Menu: "Edit",
	}, hasElements, func(e *Editor) {
		copySelection(e)
		e.DeleteSelection()
	})
	t.add(ui.Command{
		ID: "edit.copy", Label: "Copy", Icon: "copy", Shortcut: "Ctrl+C", Menu: "Edit",
	}, hasElements, copySelection)
	t.tool(ui.Command{ID: "edit.paste", Label: "Paste", Icon: "paste", Shortcut: "Ctrl+V", Menu: "Edit"},
		func(*Editor) bool { return options.clipboard != nil }, newPasteTool)
	t.add(ui.Command{
		ID: "edit.select-all", Label: "Select all", Icon: "select", Shortcut: "Ctrl+A", Menu: "Edit",
	}, nil, func(e *Editor) {
		e.doneWith(nil)
		for _, element := range e.sketch.Elements() {
			e.selection = append(e.selection, element.ID)
		}
	})
}

func (t *table) addConstraints() {
	for _, r := range rules() {
		id := "constrain." + r.kind.String()
		c := ui.Command{
			ID: id, Label: nameOf(r.kind), Icon: iconOf(r.kind), Shortcut: r.shortcut, Tip: "Takes " + r.hint + ".",
			Menu:    "Sketch/Constrain",
			Checked: func() bool { return t.current().toolID == id },
		}
		if r.kind.IsDimension() {
			c.Menu = "Sketch/Dimension as"
		}
		t.add(c, nil, func(e *Editor) { e.startRule(id, r) })
	}
	t.tool(ui.Command{
		ID: "sketch.dimension", Label: "Dimension", Icon: "dimension", Shortcut: "D", Menu: "Sketch",
		Tip: "Set a length, distance, angle, radius or diameter. What you click decides which.",
	}, nil, func(e *Editor) tool {
		if e.selection = e.selected(anyElement); len(e.selection) > 2 {
			e.selection = nil
		}
		return &dimensionTool{idle: idle{e}}
	})
	dimensions := func(e *Editor) []sketch.Constraint {
		var found []sketch.Constraint
		for _, id := range e.selection {
			if c, ok := e.dimension(id); ok {
				found = append(found, c)
			}
		}
		return found
	}
	isReference := func() bool {
		return slices.ContainsFunc(dimensions(t.current()), func(c sketch.Constraint) bool { return c.Reference })
	}
	t.add(ui.Command{
		ID: "sketch.reference", Label: "Reference dimension", Icon: "reference", Menu: "Sketch", Checked: isReference,
		Tip: "Make the selected dimension only measure, or drive the sketch again.",
	}, func(e *Editor) bool { return e.HasSelection() && len(dimensions(e)) > 0 }, func(e *Editor) {
		e.apply("Reference dimension", func(s *sketch.Sketch) error {
			for _, c := range dimensions(e) {
				s.SetReference(c.ID, !isReference())
			}
			return nil
		})
	})
}

func (t *table) addEdits() {
	add := func(id, label, shortcut, tip string, start func(*Editor) tool) {
		t.tool(ui.Command{
			ID: "sketch." + id, Label: label, Icon: id, Shortcut: shortcut, Tip: tip, Menu: "Sketch",
			Divider: id == "trim",
		}, nil, start)
	}
	add("trim", "Trim", "X", "Remove a curve as far as the curves that cross it.", newTrimTool)
	add("extend", "Extend", "Shift+X", "Carry a curve on to the next one.", newExtendTool)
	add("corner", "Corner fillet", "U", "Round a corner with a tangent arc.", newCornerTool)
	add("corner-chamfer", "Corner chamfer", "Shift+U", "Bevel a corner between two lines.", newChamferTool)
	add("offset", "Offset", "O", "Copy an outline at a distance inside or outside it.", newOffsetTool)
	add("mirror", "Mirror", "M", "Copy the selection across a line, and keep it symmetric.", newMirrorTool)
	for _, kind := range []sketch.StampKind{sketch.LinearPattern, sketch.CircularPattern} {
		tip := "Repeat the selection. The copies follow the original, and the count can be a formula."
		add(kind.String(), panel.Label(kind.String()), "", tip, patternTool(kind))
	}
	t.add(ui.Command{
		ID: "sketch.transform", Label: PlaceLabel, Icon: "scale", Menu: "Sketch", Aliases: []string{"scale", "move"},
		Tip: "Scale and move the selection, or else the whole sketch.",
	}, nil, func(e *Editor) { e.startTransform("transform") })
	t.add(ui.Command{
		ID: "sketch.turn", Label: "Turn", Icon: "turn", Menu: "Sketch", Aliases: []string{"rotate"},
		Tip: "Turn the selection, or else the whole sketch.",
	}, nil, func(e *Editor) { e.startTransform("turn") })
	add("project", "Project edge", "P", "Bring an edge of the part into the sketch. It follows the part.",
		func(e *Editor) tool { return projectTool{idle{e}} })
	t.add(ui.Command{
		ID: "sketch.construction", Label: "Construction", Icon: "construction", Shortcut: "Q", Menu: "Sketch",
		Tip:     "Switch the selection, or else what you draw next, between outline and guide lines.",
		Checked: func() bool { return t.current().construction },
	}, nil, (*Editor).toggleConstruction)
	t.add(ui.Command{
		ID: "sketch.detach", Label: "Detach", Icon: "detach", Menu: "Sketch",
		Tip: "Part the curves that share the selected point.",
	}, func(e *Editor) bool { return e.shown == e.sketch && len(e.selected(isPoint)) > 0 }, func(e *Editor) {
		e.apply("Detach", func(s *sketch.Sketch) error {
			for _, point := range e.selected(isPoint) {
				s.Detach(point)
			}
			return nil
		})
	})
}

func (e *Editor) toggleConstruction() {
	curves := e.selected(drawnCurve)
	if len(curves) == 0 || !e.HasSelection() {
		e.construction = !e.construction
		return
	}
	first, _ := e.sketch.Element(curves[0])
	e.apply("Construction", func(s *sketch.Sketch) error {
		s.SetConstruction(!first.Construction, curves...)
		return nil
	})
	e.doneWith(nil)
}
