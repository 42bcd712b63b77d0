// Package tweak moves faces onto new surfaces, or takes them out, and finds the edges and vertices anew. Shells and
// drafts are made this way.
//
// The short way keeps the topology, except that a round may shrink to a sharp edge and a vertex of four faces may
// become two. The general way intersects all the surfaces that come near each other, and leaves it to package imprint
// to find which faces are left.
package tweak

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// Change is what happens to one face. The zero value leaves it.
type Change struct {
	Surface geom.Surface
	// Folded tells that part of the face has no offset. Pieces are then the surfaces of the other parts but the first.
	Folded bool
	Pieces []geom.Surface
	// Image takes a point of the face to its place on the new surface.
	Image func(vec.V3) vec.V3
	// Section, if set, gives the curve in which a plane cuts the new surface, where that has a closed form.
	Section func(geom.Plane) (geom.Segment, bool)
	// MayTurnNeighbours lets the face pass the far side of a neighbour, which then faces the other way: a step becomes
	// a recess.
	MayTurnNeighbours bool
	// Vanishes marks a face that is taken out, so that its neighbours close the gap.
	Vanishes bool
	// Shift is how far a direct edit shifts the face, if it does nothing else.
	Shift vec.V3
	// Offset is how far outward the face moves, if it moves along its normals, and Lean the angle of a draft.
	Offset, Lean float64
}

func (c Change) isChange() bool { return c.Surface != nil || c.Vanishes }

// Apply changes the faces, for each of which there is one entry.
func Apply(ctx context.Context, s *brep.Solid, changes []Change) (*brep.Solid, error) {
	return apply(ctx, s, changes, nil, plainAttempts)
}

// attempt is one way to grow the faces. Each more generous one brings in many more cells.
type attempt struct {
	// room multiplies how far they may grow.
	room float64
	// local intersects faces only around the vertices that the short way cannot move.
	local bool
	// blunt rounds the knife edges, where the faces may meet far off or not at all.
	blunt bool
	// steps lets a piece of a surface face the other way. At some vertices with both convex and concave edges, an
	// offset closes only with such a small step.
	steps bool
}

// The attempts, in order. A clearance tells a wrong result, so an offset can try much more than a plain change.
var (
	plainAttempts = []attempt{{room: 1}, {room: 4}}
	briefAttempts = []attempt{
		{room: 1, local: true}, {room: 1}, {room: 1, local: true, steps: true}, {room: 1, blunt: true},
	}
	thoroughAttempts = []attempt{
		{room: 1, local: true}, {room: 1}, {room: 4, local: true}, {room: 4},
		{room: 1, local: true, steps: true}, {room: 1, steps: true}, {room: 0.4},
		{room: 1, blunt: true}, {room: 1, blunt: true, steps: true},
		{room: 4, local: true, steps: true}, {room: 4, steps: true}, {room: 16},
	}
)

// apply tries the short way and then the general one, which keeps a clearance if there is one.
func apply(
	ctx context.Context, s *brep.Solid, changes []Change, keep *clearance, attempts []attempt,
) (*brep.Solid, error) {
	stars := remodel.NewStars(s)
	solid, obstacle := relink(ctx, stars, changes)
	hasFold := slices.ContainsFunc(changes, func(c Change) bool { return c.Folded })
	if keep != nil && !hasFold && !isFinal(ctx, obstacle) {
		// The offsets of two faces part by the square of their kink, since both slide along it.
		lenient := stars.Lenient(math.Abs(keep.distance) * remodel.MostKink / 2)
		isLoose := func(e *brep.Edge) bool { return e.Tolerance > geom.MinSize || lenient.IsNearlySmooth(e) }
		if slices.ContainsFunc(s.Edges(), isLoose) {
			stars = lenient
			solid, obstacle = relink(ctx, stars, changes)
		}
	}
	if isFinal(ctx, obstacle) {
		return solid, obstacle
	}
	solid, err := regrowAnyhow(ctx, stars, changes, keep, attempts)
	if isFinal(ctx, err) {
		return solid, err
	}
	located, ok := errors.AsType[*geom.Error](obstacle)
	if ok && keep != nil && errors.Is(err, errNoHollow) {
		located.Reason = err.Error()
	}
	return nil, obstacle
}

// affordablePairs is how many pairs of faces a more generous attempt may always intersect. Beyond that it is given up
// if it has several times as many as the first: so much room only tangles the faces, at a great cost.
const affordablePairs = 1500

func regrowAnyhow(
	ctx context.Context, stars *remodel.Stars, changes []Change, keep *clearance, attempts []attempt,
) (solid *brep.Solid, err error) {
	mayTurn := slices.ContainsFunc(changes, func(c Change) bool { return c.MayTurnNeighbours })
	type growth struct {
		*regrowth
		err error
	}
	grown, mostPairs := map[attempt]growth{}, math.MaxInt
	for _, how := range attempts {
		reach := how
		reach.steps = false
		g, known := grown[reach]
		if !known {
			g.regrowth, g.err = regrow(ctx, stars, changes, keep, reach, mostPairs)
			grown[reach] = g
		}
		if solid, err = nil, g.err; err == nil {
			solid, err = g.resolve(ctx, how.steps || mayTurn)
			if how == (attempt{room: 1}) {
				mostPairs = max(affordablePairs, 3*g.pairCount)
			}
		}
		if isFinal(ctx, err) || errors.Is(err, errNoHollow) && !how.local {
			return solid, err
		}
	}
	return nil, err
}
