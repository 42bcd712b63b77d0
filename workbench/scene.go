package workbench

import (
	"errors"
	"image/color"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/outline"
	"github.com/margay-cad/margay/workbench/ui"
)

// emphasis is how something looks when it is pointed at.
type emphasis struct{ line, wash, face ui.Ink }

var (
	hovered  = emphasis{ui.Hovered, ui.HoveredWash, ui.HoveredFace}
	selected = emphasis{ui.Selected, ui.SelectedWash, ui.SelectedFace}
)

func (s *session) pointsAt(t target) bool { return t == s.hover || s.isChosen(t) }

// isChosen reports whether a target is selected, or is in a field of the open dialog.
func (s *session) isChosen(t target) bool {
	holder, ok := s.tool.(interface{ holds(target) bool })
	return slices.Contains(s.selection, t) || ok && holder.holds(t)
}

func (s *session) shows(f document.Feature) bool { return s.model.shows(f) || s.revealed[f.ID] }

// offers reports whether a sketch can be picked in the viewport.
func (s *session) offers(f document.Feature) bool {
	t, ok := s.tool.(interface{ showsSketch(document.FeatureID) bool })
	return s.shows(f) || ok && t.showsSketch(f.ID)
}

func (s *session) emphasisOf(t target, otherwise emphasis) emphasis {
	switch {
	case s.isChosen(t):
		return selected
	case t == s.hover:
		return hovered
	}
	return otherwise
}

func (m *model) scene() (scene ui.Scene) {
	for i, part := range m.body.parts {
		scene.Bodies = append(scene.Bodies, ui.Body{
			Solid: part.drawn, Mesh: part.mesh, Ink: ui.BodyFace, EdgeInk: ui.Edge, Tints: map[int]ui.Ink{}, Colour: part.Colour, Colours: m.colours[i],
		})
		if len(part.holes) > 0 {
			scene.Marks = append(scene.Marks, ui.Mark{Lines: part.holes, Ink: ui.Fault, Width: 3, OnTop: true})
		}
	}
	return scene
}

// faceColours finds the faces of features that have a colour, and those that cap a section.
func (m *model) faceColours() []map[int]color.NRGBA {
	byFeature := map[document.FeatureID]color.NRGBA{}
	for _, f := range m.features() {
		if f.Colour.A != 0 {
			byFeature[f.ID] = f.Colour
		}
	}
	if m.body.section != nil {
		byFeature[0] = color.NRGBA{R: 226, G: 122, B: 98, A: 255}
	}
	all := make([]map[int]color.NRGBA, len(m.body.parts))
	for i, part := range m.body.parts {
		if len(byFeature) == 0 {
			break
		}
		all[i] = map[int]color.NRGBA{}
		for j, f := range part.faces {
			if colour, ok := byFeature[document.FeatureOf(f)]; ok {
				all[i][j] = colour
			}
		}
	}
	return all
}

// tint colours the faces that pass a test.
func (m *model) tint(scene *ui.Scene, ink ui.Ink, test func(document.BodyID, solid.Face) bool) {
	for i, part := range m.body.parts {
		for j, f := range part.faces {
			if test(part.ID, f) {
				scene.Bodies[i].Tints[j] = ink
			}
		}
	}
}

// tintFeature colours the faces that a feature made.
func (m *model) tintFeature(scene *ui.Scene, id document.FeatureID, ink ui.Ink) {
	m.tint(scene, ink, func(_ document.BodyID, f solid.Face) bool { return document.FeatureOf(f) == id })
}

// highlight shows a target in the scene. Points are drawn over it, by drawPoints.
func (s *session) highlight(scene *ui.Scene, t target, look emphasis) {
	switch t.kind {
	case face:
		s.model.tint(scene, look.face, func(_ document.BodyID, f solid.Face) bool { return f == s.model.body.faces[t.index] })
	case body:
		s.model.tint(scene, look.face, func(id document.BodyID, _ solid.Face) bool { return id == t.body })
	case feature:
		s.model.tintFeature(scene, t.feature, look.face)
	case element:
		if traced := s.model.sketches[t.feature]; traced != nil {
			scene.Marks = append(scene.Marks, ui.Mark{Curves: traced.curves, Ink: ui.Accent, Width: 1, OnTop: true})
			constraint, _ := traced.outcome.Sketch.Constraint(t.element)
			for _, on := range append(slices.Clone(constraint.On), t.element) {
				if on > 0 {
					scene.Marks = append(scene.Marks, ui.Mark{Curves: s.describe(elementTarget(t.feature, on)).Curves, Ink: look.line, Width: 3, OnTop: true})
				}
			}
		}
	case edge:
		scene.Marks = append(scene.Marks, ui.Mark{Curves: s.describe(t).Curves, Ink: look.line, Width: 3, OnTop: true})
	}
}

func (s *session) scene() ui.Scene {
	scene := s.model.scene()
	for _, sheet := range s.sheets() {
		look, loop := s.emphasisOf(sheet.target, emphasis{line: ui.Datum, wash: ui.DatumWash}), sheet.loops()
		scene.Marks = append(scene.Marks, ui.Mark{Lines: loop, Ink: look.wash}, ui.Mark{Lines: loop, Ink: look.line, Width: 1.2})
	}
	editing := s.editedFeature()
	for _, f := range s.model.features() {
		t := featureTarget(f.ID)
		if sketch := s.model.sketches[f.ID]; sketch != nil && f.ID != editing && (s.shows(f) || s.pointsAt(t)) {
			ink := s.emphasisOf(t, emphasis{line: ui.Accent}).line
			scene.Marks = append(scene.Marks, ui.Mark{Curves: sketch.curves, Ink: ink, Width: 1.8, OnTop: s.pointsAt(t)})
		}
	}
	s.tool.decorate(&scene)
	for _, t := range append([]target{s.hover}, s.selection...) {
		s.highlight(&scene, t, s.emphasisOf(t, hovered))
	}
	return scene
}

// drawDatums draws axes and points, and the vertices that are pointed at.
func (s *session) drawDatums(canvas ui.Canvas) {
	camera := s.view.Camera
	for _, d := range s.datums() {
		ink := s.emphasisOf(d.target, emphasis{line: ui.Datum}).line
		if d.target.kind == feature && d.target.feature == s.editedFeature() {
			ink = ui.Accent
		}
		end := camera.Project(d.line[len(d.line)-1])
		if len(d.line) == 1 {
			canvas.Dot(end, 4, ink, ui.Paper)
		} else {
			canvas.Stroke([]vec.V2{camera.Project(d.line[0]), end}, ui.Pen{Ink: ink, Width: 1.5, Dashed: true})
		}
		canvas.Label(ui.Label{Text: d.name, At: end.Add(vec.XY(6, -9)), Ink: ui.Muted, Small: true, Flush: true})
	}
	for _, t := range append([]target{s.hover}, s.selection...) {
		if found := s.describe(t); found.Roles == document.AsPoint {
			canvas.Dot(camera.Project(found.Point), 4.5, s.emphasisOf(t, hovered).line, ui.Paper)
		}
	}
}

func (s *session) draw(canvas ui.Canvas) {
	camera := s.view.Camera
	for _, sheet := range s.sheets() {
		at := sheet.box.Center()
		if sheet.target.kind == feature {
			at = vec.XY(at.X, sheet.box.Max.Y)
		}
		if p := sheet.frame.Point(at.V3()); sheet.frame.Z.Cross(camera.Frame.Z).Len() < 0.98 && !s.model.body.hides(camera, p) {
			label := ui.Label{Text: sheet.name, At: camera.Project(p), Ink: ui.Muted, Small: true}
			if sheet.target.kind == feature {
				label.Backing = ui.Paper
			}
			canvas.Label(label)
		}
	}
	s.drawDatums(canvas)
	s.tool.draw(canvas)
	s.drawFault(canvas)
	s.view.DrawCube(canvas)
}

// drawFault marks where a feature failed: the one being edited or pointed at, or else the first.
func (s *session) drawFault(canvas ui.Canvas) {
	if _, sketching := s.tool.(*sketchTool); sketching {
		return
	}
	_, err := s.model.firstFailure()
	for _, t := range append([]target{s.hover, featureTarget(s.editedFeature())}, s.selection...) {
		if outcome := s.model.outcome(t.feature); outcome != nil && outcome.Err != nil {
			err = outcome.Err
		}
	}
	var fault *geom.Error
	if !errors.As(err, &fault) {
		return
	}
	camera := s.view.Camera
	for _, curve := range fault.Curves {
		var line []vec.V2
		for _, p := range outline.For(vec.World(), camera.Scale).Curve(curve) {
			line = append(line, camera.Project(p))
		}
		canvas.Stroke(line, ui.Pen{Ink: ui.Fault, Width: 3})
	}
	for _, p := range fault.Points {
		canvas.Dot(camera.Project(p), 3.5, ui.Fault, ui.NoInk)
		canvas.Dot(camera.Project(p), 9, ui.NoInk, ui.Fault)
	}
}
