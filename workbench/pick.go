package workbench

import (
	"errors"
	"math"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/view"
)

// pickRadius is how near the pointer must come to a line, in points.
const pickRadius = 6

type targetKind uint8

const (
	nothing targetKind = iota
	basePlane
	feature
	face
	edge
)

// target is something that can be hovered and selected.
type target struct {
	kind    targetKind
	base    document.BasePlane
	feature document.FeatureID
	index   int // of a face or an edge of the model's body
}

func featureTarget(id document.FeatureID) target { return target{kind: feature, feature: id} }

// targetAt returns what is at a position, among the targets that are wanted: lines first, then faces, then planes.
func (s *session) targetAt(at vec.V2, wanted func(target) bool) target {
	camera, body := s.view.Camera, s.model.body
	ray := camera.Ray(at)
	var best target
	nearest := float64(pickRadius)
	try := func(t target, line []vec.V3) {
		if p, distance := closestOnScreen(camera, line, at); distance < nearest && !body.hides(camera, p) {
			best, nearest = t, distance
		}
	}
	for _, f := range s.model.features() {
		if sketch := s.model.sketches[f.ID]; sketch != nil && s.model.shows(f) && wanted(featureTarget(f.ID)) {
			for _, line := range sketch.lines {
				try(featureTarget(f.ID), line)
			}
		}
	}
	for i, box := range body.edgeBoxes {
		t := target{kind: edge, index: i}
		if crosses(ray, box.Grow(pickRadius*camera.ScaleAt(box.Center()))) && wanted(t) {
			try(t, body.mesh.Edges[i])
		}
	}
	if best.kind != nothing {
		return best
	}
	if i, _ := body.hit(camera, at); i >= 0 {
		if t := (target{kind: face, index: i}); wanted(t) {
			return t
		}
		return target{}
	}
	nearest = math.Inf(1)
	for _, sheet := range s.sheets() {
		distance, ok := ray.Plane(sheet.frame)
		if ok && distance < nearest && sheet.box.Contains(sheet.frame.Local(ray.At(distance)).V2()) && wanted(sheet.target) {
			best, nearest = sheet.target, distance
		}
	}
	return best
}

func (s *session) pointUnder(at vec.V2) (vec.V3, bool) {
	i, distance := s.model.body.hit(s.view.Camera, at)
	return s.view.Camera.Ray(at).At(distance), i >= 0
}

// closestOnScreen returns the point of a polyline that appears nearest a position, and how near.
func closestOnScreen(camera view.Camera, line []vec.V3, at vec.V2) (closest vec.V3, distance float64) {
	distance = math.Inf(1)
	for i := 1; i < len(line); i++ {
		a, b := camera.Project(line[i-1]), camera.Project(line[i])
		run := b.Sub(a)
		t := max(0, min(1, at.Sub(a).Dot(run)/max(1e-12, run.Dot(run))))
		if d := a.Lerp(b, t).Dist(at); d < distance {
			closest, distance = line[i-1].Lerp(line[i], t), d
		}
	}
	return closest, distance
}

func crosses(ray view.Ray, box vec.Box3) bool {
	inside := vec.Everything()
	for axis := range 3 {
		origin, run := ray.Origin.Axis(axis), ray.Direction.Axis(axis)
		slab := vec.Span(box.Min.Axis(axis)-origin, box.Max.Axis(axis)-origin)
		if run != 0 {
			inside = inside.Intersect(vec.Span(slab.Lo/run, slab.Hi/run))
		} else if !slab.Contains(0) {
			return false
		}
	}
	return inside.Len() >= 0
}

// hit returns the index of the face that is seen at a position, or -1, and its distance along the ray.
func (b *meshedBody) hit(camera view.Camera, at vec.V2) (index int, distance float64) {
	ray := camera.Ray(at)
	index, distance = -1, math.Inf(1)
	for i, f := range b.mesh.Faces {
		if !crosses(ray, b.faceBoxes[i].Grow(camera.Scale)) {
			continue
		}
		for _, t := range f.Triangles {
			d, ok := hitTriangle(ray, f.Positions[t[0]], f.Positions[t[1]], f.Positions[t[2]])
			if ok && d < distance && (d > 0 || !camera.Perspective) {
				index, distance = i, d
			}
		}
	}
	return index, distance
}

// hitTriangle finds only triangles that face the viewer, as those are the ones drawn.
func hitTriangle(ray view.Ray, a, b, c vec.V3) (float64, bool) {
	ab, ac, from := b.Sub(a), c.Sub(a), ray.Origin.Sub(a)
	normal := ab.Cross(ac)
	facing := -ray.Direction.Dot(normal)
	if facing <= 0 {
		return 0, false
	}
	const slack = 1e-9 // leaves no gap between neighbours
	swing := from.Cross(ray.Direction)
	u, v := ac.Dot(swing)/facing, -ab.Dot(swing)/facing
	return from.Dot(normal) / facing, u >= -slack && v >= -slack && u+v <= 1+slack
}

func (b *meshedBody) hides(camera view.Camera, p vec.V3) bool {
	at := camera.Project(p)
	ray := camera.Ray(at)
	_, distance := b.hit(camera, at)
	return distance < p.Sub(ray.Origin).Dot(ray.Direction)-3*camera.ScaleAt(p)
}

// frameOf returns the plane of a target that is flat.
func (s *session) frameOf(t target) (vec.Frame, bool) {
	switch t.kind {
	case basePlane:
		return t.base.Frame(), true
	case face:
		return s.model.body.faces[t.index].Plane()
	case feature:
		return s.model.frameOf(t.feature)
	}
	return vec.Frame{}, false
}

// frameOf returns the plane of a Plane or a Sketch, unless it has lost what it stands on.
func (m *model) frameOf(id document.FeatureID) (vec.Frame, bool) {
	outcome := m.outcome(id)
	if outcome == nil {
		return vec.Frame{}, false
	}
	switch f, _ := m.result.Part.Feature(id); definition := f.Definition.(type) {
	case document.Plane:
		return outcome.Frame, outcome.State == document.OK
	case document.Sketch:
		placed := true
		if on := definition.On; outcome.State == document.Failed && on.Face != nil {
			_, err := on.Face.Find(outcome.Before)
			placed = err == nil
		} else if on.Plane != 0 {
			_, placed = m.frameOf(on.Plane)
		}
		return outcome.Frame, placed && outcome.Sketch != nil
	}
	return vec.Frame{}, false
}

// canSupport reports whether a sketch or a plane can sit on a target.
func (s *session) canSupport(t target) bool {
	_, flat := s.frameOf(t)
	return flat && (t.kind != feature || s.model.sketches[t.feature] == nil)
}

func (s *session) supportOn(t target) (document.Support, error) {
	switch {
	case !s.canSupport(t):
		return document.Support{}, errors.New("choose a plane or a flat face")
	case t.kind == basePlane:
		return document.OnBase(t.base), nil
	case t.kind == face:
		return document.OnFace(s.model.body.faces[t.index])
	}
	return document.OnPlane(t.feature), nil
}
