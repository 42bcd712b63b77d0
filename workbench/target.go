package workbench

import (
	"errors"
	"fmt"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

type targetKind uint8

// The kinds from face on are numbered within one meshedBody, and mean nothing in the next.
const (
	nothing targetKind = iota
	base
	feature
	element
	body
	face
	edge
	vertex
)

// target is something that can be hovered and selected.
type target struct {
	kind    targetKind
	base    document.Base
	feature document.FeatureID
	element sketch.ID
	body    document.BodyID
	index   int // of a face or an edge of the model's body; for a vertex, twice its edge's, and 1 more at the end
}

func baseTarget(b document.Base) target          { return target{kind: base, base: b} }
func featureTarget(id document.FeatureID) target { return target{kind: feature, feature: id} }
func bodyTarget(id document.BodyID) target       { return target{kind: body, body: id} }

func elementTarget(id document.FeatureID, e sketch.ID) target {
	return target{kind: element, feature: id, element: e}
}

// stage returns what the feature that is being edited can refer to, or else what a new one could. There must be a model.
func (s *session) stage() document.Stage { return s.model.result.Before(s.editedFeature()) }

// describe returns the geometry of a target, and the roles that it can play.
func (s *session) describe(t target) document.Found {
	switch {
	case t.kind == nothing || s.model.result == nil:
		return document.Found{}
	case t.kind == face:
		return document.DescribeFace(s.model.body.faces[t.index])
	case t.kind == edge:
		return document.DescribeEdge(s.model.body.edges[t.index])
	case t.kind == vertex:
		return document.Found{Roles: document.AsPoint, Point: s.model.body.edges[t.index/2].Segment().At(float64(t.index % 2))}
	}
	ref, _ := s.refTo(t)            // only faces, edges and vertices can be refused
	found, _ := s.stage().Find(ref) // what is not found has no role
	return found
}

// refTo returns the reference that finds a target again after edits.
func (s *session) refTo(t target) (document.Ref, error) {
	b := s.model.body
	switch t.kind {
	case base:
		return document.OnBase(t.base), nil
	case feature:
		return document.OfFeature(t.feature), nil
	case element:
		return document.OfElement(t.feature, t.element), nil
	case body:
		return document.OfBody(t.body), nil
	case face:
		return s.stage().Face(b.faces[t.index], s.spotOn(t.index))
	case edge:
		return s.stage().Edge(b.partOfEdge(t.index).drawn, b.edges[t.index])
	case vertex:
		return s.stage().Vertex(b.partOfEdge(t.index/2).drawn, b.edges[t.index/2], s.describe(t).Point)
	}
	return document.Ref{}, errors.New("nothing is picked")
}

// spotOn returns the point of a face that was last clicked, or else one well inside it.
func (s *session) spotOn(index int) vec.V3 {
	f := s.model.body.faces[index]
	if f.Dist(s.clicked) < s.model.body.faceBoxes[index].Diagonal()/500 {
		return s.clicked
	}
	return f.InteriorPoint()
}

// targetOf is the inverse of refTo, for what does not belong to a solid.
func targetOf(ref document.Ref) target {
	switch ref.Kind {
	case document.BaseRef:
		return baseTarget(ref.Base)
	case document.FeatureRef:
		return featureTarget(ref.Feature)
	case document.ElementRef:
		return elementTarget(ref.Feature, ref.Element)
	case document.BodyRef:
		return bodyTarget(document.BodyID{Feature: ref.Feature, Piece: ref.Piece})
	}
	return target{}
}

// nameOf returns what a dialog calls a reference.
func (s *session) nameOf(ref document.Ref) string {
	part := s.tool.preview()
	featureName := func(id document.FeatureID) string {
		if f, ok := part.Feature(id); ok {
			return f.Name
		}
		return "a deleted feature"
	}
	switch ref.Kind {
	case document.NoRef:
		return ""
	case document.BaseRef:
		return baseName(ref.Base)
	case document.FeatureRef:
		return featureName(ref.Feature)
	case document.ElementRef:
		kind := "element"
		if traced := s.model.sketches[ref.Feature]; traced != nil {
			if e, ok := traced.outcome.Sketch.Element(ref.Element); ok {
				kind = e.Kind.String()
			}
		}
		return fmt.Sprintf("%s of %s", labelOf(kind), featureName(ref.Feature))
	case document.BodyRef:
		if name := part.Style(targetOf(ref).body).Name; name != "" {
			return name
		} else if found := s.describe(targetOf(ref)); found.Roles != 0 {
			return found.Body.Name
		}
		return "Body of " + featureName(ref.Feature)
	}
	var newest document.FeatureID
	for _, name := range ref.Faces {
		newest = max(newest, name.Feature)
	}
	return labelOf(ref.Kind.String()) + " of " + featureName(newest)
}

// frameOf returns the plane of a target that is flat.
func (s *session) frameOf(t target) (vec.Frame, bool) {
	if t.kind == feature {
		return s.model.frameOf(t.feature)
	}
	found := s.describe(t)
	return found.Plane, found.Roles&document.AsPlane != 0
}

// frameOf returns the frame of a sketch or a datum, unless it has lost what it stands on.
func (m *model) frameOf(id document.FeatureID) (vec.Frame, bool) {
	if outcome := m.outcome(id); outcome != nil && outcome.Placed {
		return outcome.Frame, true
	}
	return vec.Frame{}, false
}

// canSupport reports whether a sketch or a plane can sit on a target.
func (s *session) canSupport(t target) bool { return s.describe(t).Roles&document.AsPlane != 0 }

func (s *session) supportOn(t target) (document.Ref, error) {
	if !s.canSupport(t) {
		return document.Ref{}, errors.New("choose a plane or a flat face")
	}
	return s.refTo(t)
}

func (s *session) selectedSupport() (document.Ref, bool) {
	if len(s.selection) != 1 {
		return document.Ref{}, false
	}
	on, err := s.supportOn(s.selection[0])
	return on, err == nil
}
