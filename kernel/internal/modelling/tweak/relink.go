package tweak

import (
	"cmp"
	"context"
	"math"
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
	// unsettled, if set, takes the vertices that have no one new place. Otherwise they refuse the change.
	unsettled map[*brep.Vertex]bool
}

func newRelinking(stars *remodel.Stars, changes []Change) (*relinking, error) {
	s := stars.Solid()
	j := &relinking{solid: s, stars: stars, model: remodel.New(s), changes: changes, placeOf: map[*brep.Vertex]int{}}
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
	return j, nil
}

func relink(ctx context.Context, stars *remodel.Stars, changes []Change) (*brep.Solid, error) {
	j, err := newRelinking(stars, changes)
	if err != nil {
		return nil, err
	}
	if err := j.moveVertices(); err != nil {
		return nil, err
	}
	for _, e := range j.solid.Edges() {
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
		} else if p, err = j.settle(point, p, vec.V3{}); err != nil {
			if j.unsettled != nil {
				j.unsettled[vertices[group[0]]] = true
				continue
			}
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

// settle finds a meeting near a point, in the plane with a normal unless that is zero.
func (j *relinking) settle(point meeting, start, normal vec.V3) (vec.V3, error) {
	if j.stars.Gap() == 0 {
		return point.settle(start, normal, j.model.Tolerance())
	}
	p := point.approach(start, normal)
	for i, f := range point.faces {
		if !(geom.Dist(f.Surface, p) <= math.Abs(point.gaps[i])+j.stars.Gap()) {
			return p, errParted(start)
		}
	}
	return p, nil
}

// isCarried reports whether the faces of an edge are tangent and move alike, so that it just moves along with them.
func (j *relinking) isCarried(e *brep.Edge) bool { return j.movesAlike(e) && j.stars.IsSmooth(e) }

// movesAlike reports whether the faces of an edge are offset or drafted alike.
func (j *relinking) movesAlike(e *brep.Edge) bool {
	sides := j.stars.Sides(brep.Use{Edge: e})
	a, b := j.changes[sides[0]], j.changes[sides[1]]
	isFreeDraft := a.Lean != 0 && a.Lean == b.Lean && (a.Section != nil || b.Section != nil)
	return (a.Offset != 0 && a.Offset == b.Offset || isFreeDraft) && !a.Vanishes && !b.Vanishes
}

// carry moves a point of an edge with one of its faces. An analytic one has the more exact normal.
// Across a kink it takes the mean.
func (j *relinking) carry(e *brep.Edge, p vec.V3) vec.V3 {
	sides := j.stars.Sides(brep.Use{Edge: e})
	if j.stars.Gap() > 0 {
		return j.changes[sides[0]].Image(p).Lerp(j.changes[sides[1]].Image(p), 0.5)
	}
	if _, fitted := j.solid.Faces()[sides[0]].Surface.(*geom.SplineSurface); fitted {
		sides[0] = sides[1]
	}
	return j.changes[sides[0]].Image(p)
}

// gapAt returns how far an edge is outside one of its faces, abreast of a point. Only lenient stars keep that.
func (j *relinking) gapAt(e *brep.Edge, side int, at vec.V3) float64 {
	if own := j.stars.Sides(brep.Use{Edge: e}); j.stars.Gap() == 0 || side != own[0] && side != own[1] {
		return 0
	}
	return heightOver(j.solid.Faces()[side], e.Curve.Point(e.Closest(at)))
}

// heightOver returns the distance from a face's surface to a point, positive outside.
func heightOver(f *brep.Face, p vec.V3) float64 {
	height, _ := f.Surface.SignedDist(p)
	if f.Reversed {
		return -height
	}
	return height
}

// note adds to a meeting the faces on the sides of an edge, at a point where it has the given direction.
func (j *relinking) note(point *meeting, e *brep.Edge, sides [2]int, at, direction vec.V3) {
	var faces [2]*remodel.Face
	for i, side := range sides {
		faces[i] = j.model.Face(side)
		if !j.changes[side].Vanishes && !slices.Contains(point.faces, faces[i]) {
			point.faces = append(point.faces, faces[i])
			point.gaps = append(point.gaps, j.gapAt(e, side, at))
		}
	}
	own, isEnd := j.stars.Sides(brep.Use{Edge: e}), at == e.From.Point || at == e.To.Point
	first, second := j.solid.Faces()[sides[0]], j.solid.Faces()[sides[1]]
	fades := j.stars.Gap() > 0 && isEnd && first.NormalAt(at).Dist(second.NormalAt(at)) < j.stars.Kink()
	if j.changes[own[0]].Vanishes || j.changes[own[1]].Vanishes || !fades && !j.stars.IsSmooth(e) {
		return
	}
	r := ridge{faces: faces, across: first.NormalAt(at).Cross(direction)}
	if j.movesAlike(e) {
		guide, start := remodel.Guide{Segment: e.Segment}, e.Closest(at)
		r.carried = func(p vec.V3) (onEdge, across vec.V3) {
			foot, tangent := guide.Plane(guide.Across(p, start))
			return j.carry(e, foot), first.NormalAt(foot).Cross(tangent)
		}
	}
	point.ridges = append(point.ridges, r)
}
