package tweak

import (
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// price keeps as much as it can of what each face has become, and adds as little beyond that as will close them.
func (g *regrowth) price(c *imprint.Cell) float64 {
	const beyond, step = 0.2, 5
	isWall := func(f *remodel.Face) bool { return g.walls[f] }
	switch {
	case !c.Old && g.sense != nil && g.sense.bars(c.Trim):
		return imprint.Forbidden
	case c.Flipped && g.local && c.Trim.Box.Diagonal() > 4*g.margin:
		return imprint.Forbidden
	case c.Old && g.keep != nil:
		return 0
	case c.Flipped && g.keep == nil:
		return 2 * beyond * c.RoughArea()
	case c.Old:
		return -c.RoughArea()
	case slices.ContainsFunc(c.Sheet, isWall) && !c.Flipped:
		return c.RoughArea()
	case !slices.ContainsFunc(c.Sheet, func(f *remodel.Face) bool { return f.Source() == nil }) && !c.Flipped:
		return beyond * c.RoughArea()
	}
	points := c.Trim.InteriorPoints()
	points = points[:min(len(points), 3)]
	isAmiss := func(p vec.V3) bool { return g.keep.isBrokenBy(p) && (!c.Flipped || !g.keep.isAtLip(p)) }
	if g.keep != nil && c.Face.Source() == nil && slices.ContainsFunc(points, isAmiss) {
		return imprint.Forbidden
	}
	if c.Flipped {
		return step * c.RoughArea()
	}
	for _, f := range c.Sheet {
		origin, moved := g.origins[f]
		if moved && slices.ContainsFunc(points, g.isImageOf(origin)) {
			c.Face = f
			return -c.RoughArea()
		}
	}
	if g.keep != nil && slices.ContainsFunc(points, g.isAstray) {
		return imprint.Forbidden
	}
	return beyond * c.RoughArea()
}

// isAstray reports whether a point of an offset is further from the solid than any corner accounts for.
func (g *regrowth) isAstray(p vec.V3) bool { return !g.isNear(g.solid, p) && !g.mayBeMitred(p) }

// isImageOf returns a test for the points that lie over a face of the source.
func (g *regrowth) isImageOf(place int) func(vec.V3) bool {
	f := g.solid.Faces()[place]
	return func(p vec.V3) bool {
		foot := f.Surface.Point(f.Surface.Closest(p))
		return f.Locate(foot, geom.Tolerance) == brep.Inside &&
			g.changes[place].Image(foot).Dist(p) <= foot.Dist(p)/2+geom.MinSize
	}
}
