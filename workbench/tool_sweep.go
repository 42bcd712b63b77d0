package workbench

import (
	"cmp"
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

func profileOf(definition document.Definition) (document.Profile, bool) {
	switch d := definition.(type) {
	case document.Pad:
		return d.Profile, true
	case document.Pocket:
		return d.Profile, true
	case document.Shaft:
		return d.Profile, true
	case document.Groove:
		return d.Profile, true
	}
	return document.Profile{}, false
}

// likelySketch returns the selected sketch, or else the last one that no feature uses, or else the last.
func (s *session) likelySketch() document.FeatureID {
	var last, unused document.FeatureID
	for _, f := range s.history.Current().Features() {
		if _, ok := f.Definition.(document.Sketch); !ok || f.Suppressed {
			continue
		}
		if slices.Contains(s.selection, featureTarget(f.ID)) {
			return f.ID
		}
		if last = f.ID; !s.model.consumed[f.ID] {
			unused = f.ID
		}
	}
	return cmp.Or(unused, last)
}

// liesInFront reports whether the body is all on a sketch's front, where a pocket's usual direction would miss it.
func (m *model) liesInFront(id document.FeatureID) bool {
	plane, placed := m.frameOf(id)
	return placed && !slices.ContainsFunc(m.body.extremes, func(p vec.V3) bool { return plane.Local(p).Z < -geom.MinSize })
}

// newSweep opens the dialog of a new Pad, Pocket, Shaft or Groove.
func (s *session) newSweep(define func(document.Profile) document.Definition) {
	id := s.likelySketch()
	s.endTool()
	s.onceBuilt(func() {
		definition := define(document.Profile{Sketch: id})
		s.startSweep(s.dialogAdding(definition), definition)
		if traced := s.model.sketches[id]; traced != nil && traced.outcome.Frame.Z.Cross(s.view.Goal().Frame.Z).Len() < 0.05 {
			s.turnTo(aslant(traced.outcome.Frame)) // seen square on, a solid looks like its sketch
		}
		s.onceBuilt(s.reveal)
	})
}

func (s *session) editSweep(f document.Feature) bool {
	return s.startSweep(s.dialogOn(f), f.Definition)
}

func (s *session) startSweep(d *dialog, definition document.Definition) bool {
	switch def := definition.(type) {
	case document.Pad:
		s.startExtrusion(d, document.Extrusion(def), func(e document.Extrusion) document.Definition { return document.Pad(e) })
	case document.Pocket:
		s.startExtrusion(d, document.Extrusion(def), func(e document.Extrusion) document.Definition { return document.Pocket(e) })
	case document.Shaft:
		s.startRevolution(d, document.Revolution(def), func(r document.Revolution) document.Definition { return document.Shaft(r) })
	case document.Groove:
		s.startRevolution(d, document.Revolution(def), func(r document.Revolution) document.Definition { return document.Groove(r) })
	default:
		return false
	}
	return true
}

// directionField offers one way, the other way, or both.
func directionField(reversed, symmetric *bool, changed func()) ui.Choice {
	choice := ui.Choice{Label: "Direction", Options: []string{"Normal", "Reversed", "Symmetric"}, Set: func(i int) {
		*reversed, *symmetric = i == 1, i == 2
		changed()
	}}
	if *symmetric {
		choice.Selected = 2
	} else if *reversed {
		choice.Selected = 1
	}
	return choice
}

// extrusionTool is the dialog of Pad and Pocket.
type extrusionTool struct {
	*profileTool
	def  document.Extrusion
	wrap func(document.Extrusion) document.Definition
}

func (s *session) startExtrusion(d *dialog, def document.Extrusion, wrap func(document.Extrusion) document.Definition) {
	t := &extrusionTool{def: def, wrap: wrap}
	t.profileTool = newProfileTool(d, &t.def.Profile, t.update)
	t.main = d.number("Length", cmp.Or(def.Length, "10 mm"), expr.Length, ui.Positive, t.update)
	t.start(t)
}

func (t *extrusionTool) update() {
	t.def.Length = t.main.Formula
	t.define(t.wrap(t.def), t.lack())
}

func (t *extrusionTool) hint() string {
	if t.def.ThroughAll {
		return cmp.Or(t.lacking, "Press Enter. Click a region to add it or leave it out.")
	}
	return cmp.Or(t.lacking, "Type the length and press Enter. Click a region to add it or leave it out.")
}

func (t *extrusionTool) form() *ui.Form {
	fields := []ui.Field{t.field()}
	if outcome := t.model.outcome(t.id); t.def.ThroughAll || outcome != nil && !outcome.Before.IsEmpty() {
		extent := ui.Choice{Label: "Extent", Options: []string{"Dimension", "Through all"}, Set: func(i int) {
			t.def.ThroughAll = i == 1
			t.changeAndRefocus()
		}}
		if t.def.ThroughAll {
			extent.Selected = 1
		}
		fields = append(fields, extent)
	}
	if !t.def.ThroughAll {
		fields = append(fields, t.main)
	}
	return t.formWith(append(fields, directionField(&t.def.Reversed, &t.def.Symmetric, t.changeAndRefocus))...)
}

// revolutionTool is the dialog of Shaft and Groove.
type revolutionTool struct {
	*profileTool
	def     document.Revolution
	wrap    func(document.Revolution) document.Definition
	hotAxis sketch.ID
}

func (s *session) startRevolution(d *dialog, def document.Revolution, wrap func(document.Revolution) document.Definition) {
	t := &revolutionTool{def: def, wrap: wrap}
	t.profileTool = newProfileTool(d, &t.def.Profile, t.update)
	t.main = d.number("Angle", cmp.Or(def.Angle, "360°"), expr.Angle, func(degrees float64) error {
		if degrees > 360 {
			return errors.New("it can be a full turn, 360°, at most")
		}
		return ui.Positive(degrees)
	}, t.update)
	t.start(t)
}

func (t *revolutionTool) update() {
	t.def.Angle = t.main.Formula
	lacking := t.lack()
	if lacking == "" && t.def.Axis == 0 {
		lacking = "Click a straight line of the sketch to turn about."
	}
	t.define(t.wrap(t.def), lacking)
}

func (t *revolutionTool) pick(picked target, click ui.Event) {
	if traced := t.model.sketches[picked.feature]; traced != nil {
		t.def.Axis = likelyAxis(traced.outcome.Sketch)
	}
	t.profileTool.pick(picked, click)
}

// likelyAxis returns the sketch's own axis, or else the first line that has the whole profile on one side.
func likelyAxis(s *sketch.Sketch) sketch.ID {
	candidates := []sketch.ID{sketch.YAxis, sketch.XAxis}
	for _, e := range s.Elements() {
		if e.Kind == sketch.Axis {
			return e.ID
		} else if e.Kind == sketch.Line && len(candidates) < 50 {
			candidates = append(candidates, e.ID)
		}
	}
	curves := s.Curves()
	for _, id := range candidates {
		point, direction := lineOf(s, id)
		normal := direction.Perp().V3()
		reach := vec.Span(0, 0)
		for _, curve := range curves {
			extent, level := curve.Extent(normal), point.V3().Dot(normal)
			reach = vec.Span(min(reach.Lo, extent.Lo-level), max(reach.Hi, extent.Hi-level))
		}
		if min(-reach.Lo, reach.Hi) < geom.MinSize {
			return id
		}
	}
	return sketch.YAxis
}

func lineOf(s *sketch.Sketch, id sketch.ID) (point, direction vec.V2) {
	switch segment, ok := s.Segment(id); {
	case id == sketch.XAxis:
		return vec.V2{}, vec.XY(1, 0)
	case id == sketch.YAxis || !ok:
		return vec.V2{}, vec.XY(0, 1)
	default:
		return segment.Start().V2(), segment.End().Sub(segment.Start()).V2().Unit()
	}
}

func (t *revolutionTool) hint() string {
	return cmp.Or(t.lacking, "Type the angle and press Enter. Click a line to turn about it, or a region to add it or leave it out.")
}

func (t *revolutionTool) form() *ui.Form {
	axes := []sketch.ID{sketch.YAxis, sketch.XAxis, 0}
	axis := ui.Choice{Label: "Axis", Options: []string{"Vertical", "Horizontal", "A line"}, Selected: 2, Set: func(i int) {
		t.def.Axis = axes[i]
		t.changeAndRefocus()
	}}
	if i := slices.Index(axes, t.def.Axis); i >= 0 {
		axis.Selected = i
	}
	return t.formWith(t.field(), axis, t.main, directionField(&t.def.Reversed, &t.def.Symmetric, t.changeAndRefocus))
}

func (t *revolutionTool) mouse(e ui.Event) bool {
	t.hotAxis = 0
	if p, ok := t.sketchPoint(e); ok {
		s := t.sketch.outcome.Sketch
		id, _ := s.PickCurve(p, pickRadius*t.view.Camera.Scale)
		if element, ok := s.Element(id); ok && (element.Kind == sketch.Line || element.Kind == sketch.Axis) {
			t.hotAxis = id
		}
	}
	if t.hotAxis == 0 {
		return t.profileTool.mouse(e)
	}
	if t.hot = -1; e.Action == ui.Press && e.Button == ui.Left {
		t.def.Axis = t.hotAxis
		t.changeAndRefocus()
	}
	return true
}

func (t *revolutionTool) draw(canvas ui.Canvas) {
	camera := t.view.Camera
	axis := func(id sketch.ID, ink ui.Ink) {
		if id == 0 || t.sketch == nil {
			return
		}
		point, direction := lineOf(t.sketch.outcome.Sketch, id)
		frame := t.sketch.outcome.Frame
		through := camera.Project(frame.Point(point.V3()))
		run := camera.Project(frame.Point(point.AddScaled(direction, camera.Scale).V3())).Sub(through).Unit()
		reach := camera.Size.Len() + through.Len()
		canvas.Stroke([]vec.V2{through.AddScaled(run, -reach), through.AddScaled(run, reach)}, ui.Pen{Ink: ink, Width: 1.5, Dashed: true})
	}
	axis(t.hotAxis, ui.Hovered)
	axis(t.def.Axis, ui.Selected)
}
