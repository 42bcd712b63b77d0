// Package tweak moves faces onto new surfaces, or takes them out, and finds the edges and vertices anew. Shells and
// drafts are made this way.
//
// The short way keeps the topology, except that a round may shrink to a sharp edge and a vertex of four faces may
// become two. The general way intersects all the surfaces that come near each other, and leaves it to package imprint
// to find which faces are left. Between the two, an offset takes the short way's edges and intersects only around the
// vertices at which that fails.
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
