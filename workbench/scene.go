package workbench

import (
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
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

func (s *session) pointsAt(t target) bool { return t == s.hover || slices.Contains(s.selection, t) }

func (s *session) emphasisOf(t target, otherwise emphasis) emphasis {
	switch {
	case slices.Contains(s.selection, t):
		return selected
	case t == s.hover:
		return hovered
	}
	return otherwise
}

func (m *model) scene() ui.Scene {
	if m.body.solid.IsEmpty() {
		return ui.Scene{}
	}
	return ui.Scene{Bodies: []ui.Body{{Solid: m.body.solid, Mesh: m.body.mesh, Ink: ui.BodyFace, EdgeInk: ui.Edge, Tints: map[int]ui.Ink{}}}}
}

// tintFeature colours the faces that a feature made.
func (m *model) tintFeature(scene *ui.Scene, id document.FeatureID, ink ui.Ink) {
	for i, f := range m.body.faces {
		if document.FeatureOf(f) == id {
			scene.Bodies[0].Tints[i] = ink
		}
	}
}

func (s *session) scene() ui.Scene {
	scene := s.model.scene()
	for _, sheet := range s.sheets() {
		look, loop := s.emphasisOf(sheet.target, emphasis{line: ui.Datum, wash: ui.DatumWash}), [][]vec.V3{sheet.loop()}
		scene.Marks = append(scene.Marks, ui.Mark{Lines: loop, Ink: look.wash}, ui.Mark{Lines: loop, Ink: look.line, Width: 1.2})
	}
	editing := s.editedFeature()
	for _, f := range s.model.features() {
		t := featureTarget(f.ID)
		if sketch := s.model.sketches[f.ID]; sketch != nil && f.ID != editing && (s.model.shows(f) || s.pointsAt(t)) {
			ink := s.emphasisOf(t, emphasis{line: ui.Accent}).line
			scene.Marks = append(scene.Marks, ui.Mark{Curves: sketch.curves, Ink: ink, Width: 1.8, OnTop: s.pointsAt(t)})
		}
	}
	s.tool.decorate(&scene)
	for _, t := range append([]target{s.hover}, s.selection...) {
		switch look := s.emphasisOf(t, hovered); t.kind {
		case face:
			scene.Bodies[0].Tints[t.index] = look.face
		case edge:
			scene.Marks = append(scene.Marks, ui.Mark{Curves: []geom.Segment{s.model.body.edges[t.index].Segment()}, Ink: look.line, Width: 3, OnTop: true})
		case feature:
			s.model.tintFeature(&scene, t.feature, look.face)
		}
	}
	return scene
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
