package boolean

import (
	"context"
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/brep/crossing"
)

// Where two solids either coincide or are well apart, every test reads them the same way, and the result is valid by
// construction. Between those two lies the near miss, after which the result is checked in full.
const (
	// exactly is the distance within which surfaces differ by rounding alone.
	exactly = geom.Tolerance / 1000
	// wellApart is the least distance between surfaces, or length of an edge, that leaves no doubt.
	wellApart = 1e4 * geom.Tolerance
)

// crossesSteeply reports whether two splines are at a clear angle at a stop. That is far quicker to tell than that they
// do not coincide.
func (pair *facePair) crossesSteeply() bool {
	const clearSine = 0.1
	a, freeA := pair.a.Surface.(*geom.SplineSurface)
	b, freeB := pair.b.Surface.(*geom.SplineSurface)
	if !freeA || !freeB || len(pair.stops) == 0 || len(a.Poles())+len(b.Poles()) > 0 {
		return false
	}
	p := pair.stops[0].Point
	return pair.a.NormalAt(p).Cross(pair.b.NormalAt(p)).Len() > clearSine
}

// touchesExactly reports whether a curve is tangent to a surface at a parameter, but for rounding.
func touchesExactly(c geom.Segment, t float64, s geom.Surface) bool {
	distance, normal := s.SignedDist(c.Curve.Point(t))
	return max(math.Abs(distance), math.Abs(normal.Dot(c.Tangent(t)))) <= exactly
}

// isNearMiss reports whether an edge is tiny, or does not quite reach its vertices.
func (h radialEdge) isNearMiss() bool {
	return h.edge.Tolerance > geom.Tolerance || h.edge.Box.Diagonal() < wellApart
}

// verified returns a result that passes verify, if need be without its films.
func (c *contact) verified(ctx context.Context, result *brep.Solid) (*brep.Solid, error) {
	err := c.verify(ctx, result)
	if err == nil || fault.Is(err) || ctx.Err() != nil {
		return result, err
	}
	solid := c.withoutFilms(result)
	if len(solid.Faces()) == len(result.Faces()) {
		return nil, err
	}
	return solid, c.verify(ctx, solid)
}

// withoutFilms drops the shells that are thinner than the tolerance. They are left between different surfaces that
// coincide along a narrow strip only.
func (c *contact) withoutFilms(s *brep.Solid) *brep.Solid {
	var faces []*brep.Face
	for _, shell := range s.Shells() {
		mass := shell.Mass()
		if !(2*math.Abs(mass.Volume) < c.tolerance*mass.Area) {
			faces = append(faces, shell.Faces()...)
		}
	}
	return brep.NewSolid(faces)
}

// verify returns an error unless a result passes Check, as far as its new faces bear on that.
func (c *contact) verify(ctx context.Context, result *brep.Solid) error {
	a, b := c.operands[0].solid, c.operands[1].solid
	if result.Tolerance() >= geom.MinSize && max(a.Tolerance(), b.Tolerance()) <= geom.MinSize/10 {
		return geom.ErrorAt("the solids are too nearly the same to tell where they meet", result.Box().Center())
	}
	return c.checkNew(ctx, result)
}

func (c *contact) checkNew(ctx context.Context, result *brep.Solid) error {
	for _, e := range result.Edges() {
		if err := brep.CheckRing(e, result.Ring(e)); err != nil {
			return err
		}
	}
	sideOf := make(map[*brep.Trim]int, len(c.faces))
	for _, f := range c.faces {
		sideOf[f.Trim] = f.side
	}
	// Two faces that the first solid had already are as sound as they were.
	zone, faces := c.operands[0].reach.Intersect(c.operands[1].reach), result.Faces()
	var rebuilt, suspects []int
	near := 0
	for i, f := range faces {
		if !f.Box.Overlaps(zone) {
			continue
		}
		near++
		side, old := sideOf[f.Trim]
		if !old {
			rebuilt = append(rebuilt, i)
		}
		if !old || side == 1 {
			suspects = append(suspects, i)
		}
	}
	if err := parallel.Each(ctx, len(rebuilt), 16, func(i int) error { return faces[rebuilt[i]].Check() }); err != nil {
		return err
	}
	if _, err := crossing.CheckChanged(ctx, result, suspects); err != nil || near < len(faces) {
		return err
	}
	return result.CheckVolumes()
}
