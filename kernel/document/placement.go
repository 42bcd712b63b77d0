package document

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// String returns the solid.Name.Feature of the faces that a feature makes.
func (id FeatureID) String() string { return strconv.Itoa(int(id)) }

func nameOf(face solid.Face) FaceName {
	names := face.Names()
	if len(names) == 0 {
		return FaceName{}
	}
	id, _ := strconv.Atoi(names[0].Feature) // a face that no feature made has none
	return FaceName{FeatureID(id), names[0].Element, names[0].Role}
}

func (f FaceName) solidName() solid.Name {
	return solid.Name{Feature: f.Feature.String(), Element: f.Element, Role: f.Role}
}

// FeatureOf returns the feature that made a face of a body.
func FeatureOf(face solid.Face) FeatureID { return nameOf(face).Feature }

// OnFace returns the support of a flat face of a body.
func OnFace(face solid.Face) (Support, error) {
	if _, flat := face.Plane(); !flat {
		return Support{}, errors.New("this face is curved: pick a flat one")
	}
	return Support{Face: &FaceRef{nameOf(face), face.InteriorPoint()}}, nil
}

// Find returns the face of a body that the reference stands for.
func (f FaceRef) Find(body *solid.Solid) (solid.Face, error) {
	faces := body.FacesNamed(f.solidName())
	if len(faces) == 0 {
		return solid.Face{}, geom.ErrorAt("the face that it stands on is gone: pick another", f.Near)
	}
	return slices.MinFunc(faces, func(a, b solid.Face) int { return cmp.Compare(a.Dist(f.Near), b.Dist(f.Near)) }), nil
}

// Find returns the edge of a body that the reference stands for.
func (e EdgeRef) Find(body *solid.Solid) (found solid.Edge, err error) {
	nearest := math.Inf(1)
	joins := func(edge solid.Edge) bool {
		faces := body.FacesAt(edge)
		for _, name := range e.Faces {
			i := slices.IndexFunc(faces, func(f solid.Face) bool { return slices.Contains(f.Names(), name.solidName()) })
			if i < 0 {
				return false
			}
			faces = slices.Concat(faces[:i], faces[i+1:])
		}
		return true
	}
	for _, name := range e.Faces[:min(1, len(e.Faces))] {
		for _, face := range body.FacesNamed(name.solidName()) {
			for _, edge := range slices.Concat(face.Loops()...) {
				if d := edge.Segment().Dist(e.Near); d < nearest && joins(edge) {
					found, nearest = edge, d
				}
			}
		}
	}
	if math.IsInf(nearest, 1) {
		return found, geom.ErrorAt("an edge that it projects is gone: delete that curve, and project another", e.Near)
	}
	return found, nil
}

func (s *step) frameOf(on Support) (vec.Frame, error) {
	switch {
	case on.Face != nil:
		face, err := on.Face.Find(s.Before)
		if err != nil {
			return vec.World(), err
		}
		plane, flat := face.Plane()
		if !flat {
			return vec.World(), geom.ErrorAt("the face that it stands on is no longer flat: pick another", face.InteriorPoint())
		}
		return sketchFrame(plane.Origin, plane.Z), nil
	case on.Plane != 0:
		plane, err := s.source(on.Plane, Plane{}.Kind())
		if err != nil {
			return vec.World(), err
		}
		return plane.Frame, nil
	}
	return on.Base.Frame(), nil
}

func (p Plane) regenerate(s *step) (err error) {
	if s.Frame, err = s.frameOf(p.On); err != nil || strings.TrimSpace(p.Offset) == "" {
		return err
	}
	offset, err := s.number("offset", p.Offset, expr.Length)
	if err != nil {
		return err
	}
	origin := s.Frame.Point(vec.XYZ(0, 0, offset))
	if origin.MaxAbs() > geom.MaxCoordinate {
		return fmt.Errorf("the plane lies outside the model's space of ±%.0f mm", geom.MaxCoordinate)
	}
	s.Frame = s.Frame.At(origin)
	return nil
}

func (d Sketch) editable() *sketch.Sketch {
	if d.Geometry == nil {
		return sketch.New()
	}
	return d.Geometry.Clone()
}

// Project returns the sketch with the shadow of an edge of the body that it is drawn on, and that new element.
// The frame is the sketch's own. Regenerate keeps the shadow up to date.
func (d Sketch) Project(frame vec.Frame, body *solid.Solid, edge solid.Edge) (Sketch, sketch.ID, error) {
	ref := EdgeRef{Near: edge.Segment().Mid()}
	for _, face := range body.FacesAt(edge) {
		ref.Faces = append(ref.Faces, nameOf(face))
	}
	if len(ref.Faces) == 0 {
		return d, 0, errors.New("the edge is not on the body that this sketch is drawn on")
	}
	geometry := d.editable()
	id, err := geometry.AddProjected(edge.Segment().Transformed(frame.Placement().Inverse()))
	if err != nil {
		return d, 0, err
	}
	return Sketch{d.On, geometry, append(d.liveProjections(), Projection{id, ref})}, id, nil
}

// regenerate carries on past a failure, so that the sketch can still be shown and mended.
func (d Sketch) regenerate(s *step) error {
	var placing error
	s.Frame, placing = s.frameOf(d.On)
	projections := d.liveProjections()
	if old := s.earlier; old != nil && old.State == OK && len(projections) == 0 {
		s.Sketch, s.Solve, s.Arrangement, s.outlines, s.parameters = old.Sketch, old.Solve, old.Arrangement, old.outlines, old.parameters
		return placing
	}
	s.Sketch = d.editable()
	failures := []error{placing, s.Sketch.Evaluate(s.lookup)}
	for _, p := range projections {
		edge, err := p.Edge.Find(s.Before)
		if err == nil && placing == nil {
			err = s.Sketch.MoveProjected(p.Element, edge.Segment().Transformed(s.Frame.Placement().Inverse()))
		}
		failures = append(failures, err)
	}
	s.Solve = s.Sketch.SolveContext(s.ctx)
	var arranging error
	if s.Arrangement, arranging = s.Sketch.Arrange(s.ctx); arranging == nil {
		s.outlines = sync.OnceValue(s.traceOutlines)
	}
	return cmp.Or(append(failures, inModelSpace(s.Sketch.Explain(s.Solve), s.Frame), inModelSpace(arranging, s.Frame))...)
}

// inModelSpace moves the geometry of an error out of a sketch's frame.
func inModelSpace(err error, frame vec.Frame) error {
	if placed, ok := errors.AsType[*geom.Error](err); ok {
		return placed.Transformed(frame.Placement())
	}
	return err
}
