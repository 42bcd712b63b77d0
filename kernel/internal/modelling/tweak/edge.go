package tweak

import (
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/internal/intersect/section"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// beyond returns the face that lies across a vanishing one from an edge.
func (j *relinking) beyond(e *brep.Edge, round, near int) (int, error) {
	for _, loop := range j.solid.Faces()[round].Loops {
		for _, use := range loop.Uses {
			for _, side := range j.stars.Sides(use) {
				if side != near && !j.changes[side].Vanishes && j.runsAlong(use.Edge, round) {
					return side, nil
				}
			}
		}
	}
	return 0, geom.ErrorAlong("a rounded face would shrink to nothing", e.Segment)
}

// endsOf returns the new ends of an edge, or nil for one that stays.
func (j *relinking) endsOf(e *brep.Edge) (from, to *vec.V3) {
	return j.moved[brep.Use{Edge: e}], j.moved[brep.Use{Edge: e, Reversed: true}]
}

// reconnect finds a short, sharp elliptical edge, such as a mitre, from its new ends alone. The planes across the old
// edge are no guide to it, since they cross where it may have moved to.
func (j *relinking) reconnect(e *brep.Edge, sides [2]int) (curve geom.Segment, ok bool) {
	from, to := j.endsOf(e)
	_, elliptical := e.Curve.(geom.Ellipse)
	if !elliptical || from == nil || to == nil || e.Range.Len() > 0.8*math.Pi ||
		to.Sub(*from).Dot(e.End().Sub(e.Start())) <= 0 {
		return curve, false
	}
	a, b := j.model.Face(sides[0]).Surface, j.model.Face(sides[1]).Surface
	if _, flat := a.(geom.Plane); flat {
		a, b = b, a
	}
	curve, err := section.Connect(a, b, *from, *to)
	return curve, err == nil
}

func (j *relinking) moveEdge(e *brep.Edge) (err error) {
	from, to := j.endsOf(e)
	if from == nil && to == nil {
		return nil
	}
	j.model.Remove(e)
	if j.shrinks(e) || e.From != e.To && j.merged.Find(j.placeOf[e.From]) == j.merged.Find(j.placeOf[e.To]) {
		return nil
	}
	sides := j.stars.Sides(brep.Use{Edge: e})
	faces := [2]*remodel.Face{j.model.Face(sides[0]), j.model.Face(sides[1])}
	for i, side := range sides {
		if j.changes[side].Vanishes {
			// The edge on the far side of the round gives the same curve, for the other face.
			if sides[i], err = j.beyond(e, side, sides[1-i]); err != nil {
				return err
			}
			faces[i] = nil
		}
	}
	if curve, ok := j.shifted(e, j.stars.Sides(brep.Use{Edge: e})); ok {
		j.model.Link(curve, faces[0], faces[1])
		return nil
	} else if curve, ok := j.reconnect(e, sides); ok {
		j.model.Link(curve, faces[0], faces[1])
		return nil
	}
	guide, span := remodel.Guide{Segment: e.Segment}, e.Range
	if from != nil {
		span.Lo = guide.Across(*from, span.Lo)
	}
	if to != nil {
		span.Hi = guide.Across(*to, span.Hi)
	}
	if length := span.Len() * guide.Speed(span.Mid()); length < -j.model.Tolerance() {
		return geom.ErrorAlong("the faces at the ends of an edge would pass each other", e.Segment)
	} else if length <= j.model.Tolerance() {
		return nil
	}
	carried := j.isCarried(e)
	curve, err := fitting.Curve(func(t float64) (vec.V3, error) {
		var point meeting
		p, tangent := guide.Plane(t)
		if carried {
			return j.carry(e, p), nil
		}
		j.note(&point, e, sides, p, tangent)
		return point.settle(p, tangent, j.model.Tolerance())
	}, guide.BreaksOver(span))
	if err != nil {
		return err
	}
	if _, tangent := guide.Plane(span.Lo); curve.Tangent(curve.Range.Lo).Dot(tangent) <= 0 || doublesBack(curve) {
		return geom.ErrorAlong("an edge would shrink past nothing", e.Segment)
	}
	j.model.Link(curve, faces[0], faces[1])
	return nil
}

// doublesBack reports whether a curve turns round somewhere, as it does where the planes across the old edge cross.
func doublesBack(curve geom.Segment) bool {
	var last vec.V3
	for _, piece := range meet.FlatPieces(curve) {
		chord := piece.End().Sub(piece.Start())
		if _, free := curve.Curve.(*geom.Spline); free && chord.Dot(last) < 0 {
			return true
		}
		last = chord
	}
	return false
}
