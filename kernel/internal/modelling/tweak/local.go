package tweak

import (
	"context"
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

var errNotLocal = errors.New("the faces run into each other away from their vertices")

// mostPairsPerVertex is that of about nine faces. Among more, it is quicker to intersect all that there are.
const mostPairsPerVertex = 36

// linkLocally adds the edges as the short way moves them, and returns the pairs of faces around the vertices where
// that fails. It spares a part with many fitted faces most of its intersections, and all of the grazing ones.
func (g *regrowth) linkLocally(ctx context.Context) (pairs [][2]imprint.Region, err error) {
	j, err := newRelinking(g.stars, g.changes)
	if err != nil {
		return nil, err
	}
	j.unsettled = map[*brep.Vertex]bool{}
	if err := j.moveVertices(); err != nil {
		return nil, err
	}
	j.unsettleMore()
	if len(j.unsettled) == 0 {
		return nil, errNotLocal
	}
	if err := g.addPatches(); err != nil {
		return nil, err
	}
	g.im.Loosen(j.model.Tolerance())
	for _, e := range g.solid.Edges() {
		more, err := g.linkMoved(j, e)
		if err != nil || ctx.Err() != nil {
			return nil, errors.Join(ctx.Err(), err)
		}
		pairs = append(pairs, more...)
	}
	g.im.Loosen(j.model.Tolerance())
	g.joinWalls()
	around := g.pairsAround(j.unsettled)
	if len(around) > mostPairsPerVertex*len(j.unsettled) {
		return nil, errNotLocal
	}
	return append(pairs, around...), nil
}

// unsettleMore adds the ends of the edges that get a wall or turn round, and the vertices that merge with any.
func (j *relinking) unsettleMore() {
	for _, e := range j.solid.Edges() {
		_, length := j.spanOf(e)
		_, err := j.sidesOf(e)
		if j.getsWall(e) || !j.isUsedUp(e) && (length < -j.model.Tolerance() || err != nil) {
			j.unsettled[e.From], j.unsettled[e.To] = true, true
		}
	}
	vertices := j.solid.Vertices()
	for _, group := range j.merged.Groups() {
		if slices.ContainsFunc(group, func(i int) bool { return j.unsettled[vertices[i]] }) {
			for _, i := range group {
				j.unsettled[vertices[i]] = true
			}
		}
	}
	for use := range j.moved {
		if j.unsettled[use.From()] {
			delete(j.moved, use)
		}
	}
}

// getsWall reports whether a face that moves runs on smoothly over an edge into one that stays.
func (j *relinking) getsWall(e *brep.Edge) bool {
	sides := j.stars.Sides(brep.Use{Edge: e})
	return j.changes[sides[0]].isChange() != j.changes[sides[1]].isChange() && j.stars.IsSmooth(e)
}

// linkMoved adds an edge's new curve, which runs on past an unsettled end. Where there is none, it returns the pair
// of its faces instead.
func (g *regrowth) linkMoved(j *relinking, e *brep.Edge) ([][2]imprint.Region, error) {
	own := g.stars.Sides(brep.Use{Edge: e})
	if j.getsWall(e) || !g.changes[own[0]].isChange() && !g.changes[own[1]].isChange() {
		return nil, g.linkAlong(e)
	}
	sides, err := j.sidesOf(e)
	if err != nil || j.isUsedUp(e) {
		return nil, nil //nolint:nilerr // Its ends are unsettled, and the faces there close the gap.
	}
	a, b := g.heirs[sides[0]], g.heirs[sides[1]]
	if !j.unsettled[e.From] && !j.unsettled[e.To] {
		curve, exists, err := j.newCurve(e, sides)
		if exists {
			g.im.Link(curve, a, b)
		}
		if err == nil {
			return nil, nil
		}
	}
	if j.isCarried(e) && (j.unsettled[e.From] || j.unsettled[e.To]) {
		g.link(a, b)
		return nil, g.linkCarried(j, e, sides)
	}
	span, _ := j.spanOf(e)
	if curve, err := j.fitOver(e, sides, g.pastUnsettled(j, e, span)); err == nil {
		g.link(a, b)
		g.im.Link(curve, a, b)
		return nil, nil
	}
	g.link(a, b)
	pair, err := pairUnder([2]*remodel.Face{a, b}, samplesAlong(e), g.margin)
	return [][2]imprint.Region{pair}, err
}

// pastUnsettled lengthens some parameters of an edge at its unsettled ends.
func (g *regrowth) pastUnsettled(j *relinking, e *brep.Edge, span vec.Interval) vec.Interval {
	var extra [2]float64
	for end, v := range [2]*brep.Vertex{e.From, e.To} {
		if j.unsettled[v] {
			extra[end] = g.margin
		}
	}
	return lengthened(remodel.Guide{Segment: e.Segment}, span, extra)
}

// linkCarried adds the image of a smooth edge, and more past an unsettled end as far as that stays on both faces.
func (g *regrowth) linkCarried(j *relinking, e *brep.Edge, sides [2]int) error {
	a, b := g.heirs[sides[0]], g.heirs[sides[1]]
	span, _ := j.spanOf(e)
	longer := g.pastUnsettled(j, e, span)
	if span.Len() <= 0 {
		span = e.Range
	}
	core, err := j.fitOver(e, sides, span)
	if err != nil {
		return err
	}
	g.im.Link(core, a, b)
	for _, more := range [2]vec.Interval{{Lo: longer.Lo, Hi: span.Lo}, {Lo: span.Hi, Hi: longer.Hi}} {
		if more.Len() <= 0 {
			continue
		}
		if curve, err := j.fitOver(e, sides, more); err == nil {
			g.linkWhereOnBoth(curve, e.Tolerance+g.stars.Gap(), a, b)
		}
	}
	return nil
}

// pairsAround returns the pairs of faces near some vertices that have no curve in common yet, each pair once.
func (g *regrowth) pairsAround(vertices map[*brep.Vertex]bool) (pairs [][2]imprint.Region) {
	g.linkTangentCorners()
	var order [][2]*remodel.Face
	places := map[[2]*remodel.Face][]vec.V3{}
	for _, v := range g.solid.Vertices() {
		if !vertices[v] {
			continue
		}
		near := slices.DeleteFunc(slices.Clone(g.patches), func(p imprint.Region) bool {
			return p.Trim.Box.Dist(v.Point) > g.margin || g.distanceTo(p, v.Point) > g.margin
		})
		for i, a := range near {
			for _, b := range near[:i] {
				pair := [2]*remodel.Face{a.Face, b.Face}
				if places[pair] == nil && !g.linked[pair] {
					order = append(order, pair)
				}
				places[pair] = append(places[pair], v.Point)
			}
		}
	}
	for _, faces := range order {
		if pair, err := pairUnder(faces, places[faces], 2*g.margin); err == nil {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

func pairUnder(faces [2]*remodel.Face, points []vec.V3, margin float64) (pair [2]imprint.Region, err error) {
	for i, f := range faces {
		if pair[i], err = imprint.Under(f, points, margin); err != nil {
			break
		}
	}
	return pair, err
}

// distanceTo returns that from a point to the face which a patch stands for.
func (g *regrowth) distanceTo(patch imprint.Region, p vec.V3) float64 {
	source := patch.Face.Source()
	if origin, moved := g.origins[patch.Face]; moved {
		source = g.solid.Faces()[origin]
	}
	if source == nil {
		return geom.Dist(patch.Face.Surface, p)
	}
	return source.Closest(p).Dist(p)
}
