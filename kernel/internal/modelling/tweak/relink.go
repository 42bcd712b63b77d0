package tweak

import (
	"cmp"
	"context"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/numeric"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// relinking is a change being carried out the short way.
type relinking struct {
	solid   *brep.Solid
	stars   *remodel.Stars
	model   *remodel.Model
	changes []Change
	placeOf map[*brep.Vertex]int
	// moved holds the new start of each use whose first vertex moves.
	moved map[brep.Use]*vec.V3
	// merged joins the vertices that a vanishing face brings together.
	merged numeric.Sets
}

func relink(ctx context.Context, s *brep.Solid, changes []Change) (*brep.Solid, error) {
	j := relinking{
		solid: s, stars: remodel.NewStars(s), model: remodel.New(s), changes: changes, placeOf: map[*brep.Vertex]int{},
	}
	for i, change := range changes {
		if change.Folded {
			return nil, errTooTight(s.Faces()[i].InteriorPoint())
		}
		if change.Surface != nil {
			j.model.Face(i).Move(change.Surface)
		} else if change.Vanishes && len(s.Faces()[i].Loops) == 0 {
			return nil, geom.ErrorAt("a rounded face would shrink to nothing", s.Faces()[i].InteriorPoint())
		}
	}
	if err := j.moveVertices(); err != nil {
		return nil, err
	}
	for _, e := range s.Edges() {
		if err := cmp.Or(ctx.Err(), j.moveEdge(e)); err != nil {
			return nil, err
		}
	}
	return j.model.Finish(ctx)
}

// runsAlong reports whether an edge is one of the two along which a round meets its neighbours.
func (j *relinking) runsAlong(e *brep.Edge, face int) bool {
	switch s := j.solid.Faces()[face].Surface.(type) {
	case geom.Cylinder:
		_, straight := e.Curve.(geom.Line)
		return straight && j.stars.IsSmooth(e)
	case geom.Torus:
		circle, round := e.Curve.(geom.Circle)
		return round && circle.Frame.Z.Cross(s.Frame.Z).Len() < brep.SmoothSine && j.stars.IsSmooth(e)
	}
	return false
}

// shrinks reports whether an edge crosses a vanishing face, and so becomes a point.
func (j *relinking) shrinks(e *brep.Edge) bool {
	sides := j.stars.Sides(brep.Use{Edge: e})
	return slices.ContainsFunc(sides[:], func(face int) bool {
		return j.changes[face].Vanishes && !j.runsAlong(e, face)
	})
}

func (j *relinking) moveVertices() error {
	vertices := j.solid.Vertices()
	for i, v := range vertices {
		j.placeOf[v] = i
	}
	j.merged, j.moved = numeric.NewSets(len(vertices)), map[brep.Use]*vec.V3{}
	leaving := make([][]brep.Use, len(vertices))
	for _, e := range j.solid.Edges() {
		from, to := j.placeOf[e.From], j.placeOf[e.To]
		leaving[from] = append(leaving[from], brep.Use{Edge: e})
		leaving[to] = append(leaving[to], brep.Use{Edge: e, Reversed: true})
		if j.shrinks(e) {
			j.merged.Join(from, to)
		}
	}
	for _, group := range j.merged.Groups() {
		var point meeting
		changed, carried := false, len(group) == 1
		for _, i := range group {
			for _, use := range leaving[i] {
				if _, err := j.stars.Around(use); err != nil {
					return err
				}
				sides := j.stars.Sides(use)
				changed = changed || j.changes[sides[0]].isChange()
				carried = carried && j.isCarried(use.Edge)
				j.model.Loosen(use.Edge.Tolerance)
				j.note(&point, use.Edge, sides, use.From().Point, use.Direction())
			}
		}
		if !changed || len(point.faces) == 0 {
			continue
		}
		var err error
		p := vertices[group[0]].Point
		if shift, ok := j.commonShift(leaving[group[0]]); ok && len(group) == 1 {
			p = p.Add(shift)
		} else if carried {
			p = j.carry(leaving[group[0]][0].Edge, p)
		} else if p, err = point.settle(p, vec.V3{}, j.model.Tolerance()); err != nil {
			if len(group) == 1 && len(point.faces) == 4 && j.splitVertex(leaving[group[0]][0]) {
				continue
			}
			return err
		}
		for _, i := range group {
			for _, use := range leaving[i] {
				j.moved[use] = &p
			}
		}
	}
	return nil
}

// isCarried reports whether the faces of an edge are tangent and are offset or drafted alike, so that it just moves
// along with them.
func (j *relinking) isCarried(e *brep.Edge) bool {
	sides := j.stars.Sides(brep.Use{Edge: e})
	a, b := j.changes[sides[0]], j.changes[sides[1]]
	isFreeDraft := a.Lean != 0 && a.Lean == b.Lean && (a.Section != nil || b.Section != nil)
	return (a.Offset != 0 && a.Offset == b.Offset || isFreeDraft) && !a.Vanishes && !b.Vanishes && j.stars.IsSmooth(e)
}

// carry moves a point of an edge with one of its faces. An analytic one has the more exact normal.
func (j *relinking) carry(e *brep.Edge, p vec.V3) vec.V3 {
	sides := j.stars.Sides(brep.Use{Edge: e})
	if _, fitted := j.solid.Faces()[sides[0]].Surface.(*geom.SplineSurface); fitted {
		sides[0] = sides[1]
	}
	return j.changes[sides[0]].Image(p)
}

// note adds to a meeting the faces on the sides of an edge, at a point where it has the given direction.
func (j *relinking) note(point *meeting, e *brep.Edge, sides [2]int, at, direction vec.V3) {
	var faces [2]*remodel.Face
	for i, side := range sides {
		faces[i] = j.model.Face(side)
		if !j.changes[side].Vanishes && !slices.Contains(point.faces, faces[i]) {
			point.faces = append(point.faces, faces[i])
		}
	}
	own := j.stars.Sides(brep.Use{Edge: e})
	if j.changes[own[0]].Vanishes || j.changes[own[1]].Vanishes || !j.stars.IsSmooth(e) {
		return
	}
	first := j.solid.Faces()[sides[0]]
	r := ridge{faces: faces, across: first.NormalAt(at).Cross(direction)}
	if j.isCarried(e) {
		guide, start := remodel.Guide{Segment: e.Segment}, e.Closest(at)
		r.carried = func(p vec.V3) (onEdge, across vec.V3) {
			foot, tangent := guide.Plane(guide.Across(p, start))
			return j.carry(e, foot), first.NormalAt(foot).Cross(tangent)
		}
	}
	point.ridges = append(point.ridges, r)
}
