package tweak

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
)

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

// affordablePairs is how many pairs of faces a more generous attempt may always intersect. Beyond that it is given up
// if it has several times as many as the first: so much room only tangles the faces, at a great cost.
const affordablePairs = 1500

// regrowAnyhow returns the result of the first attempt that works. Those that differ only in their steps share the
// same intersections.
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
