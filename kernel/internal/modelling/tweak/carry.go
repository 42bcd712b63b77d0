package tweak

import (
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// carry links two moved faces along the image of the smooth edge between them, unless they part there.
func (g *regrowth) carry(e *brep.Edge, sides [2]int) error {
	image, other := g.changes[sides[0]].Image, g.changes[sides[1]].Image
	if !remodel.IsAnalytic(g.heirs[sides[0]].Surface) { // An analytic face has the more exact normal.
		image, other = other, image
	}
	p := e.At(precision.OffMiddle)
	if image(p).Dist(other(p)) > 2*(g.stars.Kink()*g.margin+e.Tolerance) {
		return nil
	}
	for _, a := range g.pieces[sides[0]] {
		for _, b := range g.pieces[sides[1]] {
			if g.changes[sides[0]].Folded || g.changes[sides[1]].Folded {
				if max(geom.Dist(a.Surface, image(p)), geom.Dist(b.Surface, image(p))) > geom.MinSize {
					continue
				}
			}
			g.link(a, b)
			if err := g.linkImage(e, image, a, b); err != nil {
				return err
			}
		}
	}
	return nil
}

// linkImage links two faces along the image of an edge, and past its ends as far as that stays on both.
func (g *regrowth) linkImage(e *brep.Edge, image func(vec.V3) vec.V3, a, b *remodel.Face) error {
	guide := remodel.Guide{Segment: e.Segment}
	imageOf := func(span vec.Interval) (geom.Segment, error) {
		return fitting.Curve(func(t float64) (vec.V3, error) {
			p, _ := guide.Plane(t)
			return image(p), nil
		}, guide.BreaksOver(span))
	}
	core, err := imageOf(e.Range)
	if err != nil {
		return err
	}
	if _, isSpline := core.Curve.(*geom.Spline); !isSpline {
		g.linkWhereOnBoth(remodel.ExtendedCurve(core, g.margin), e.Tolerance, a, b)
		return nil
	}
	g.linkWhereOnBoth(core, e.Tolerance, a, b)
	longer := lengthened(guide, e.Range, [2]float64{g.margin, g.margin})
	for _, span := range [2]vec.Interval{{Lo: longer.Lo, Hi: e.Range.Lo}, {Lo: e.Range.Hi, Hi: longer.Hi}} {
		if span.Len() <= 0 {
			continue
		}
		if more, err := imageOf(span); err == nil {
			g.linkWhereOnBoth(more, e.Tolerance, a, b)
		}
	}
	return nil
}

// linkWhereOnBoth links two faces along a curve, but for a part that runs off one past its tip or its border.
func (g *regrowth) linkWhereOnBoth(c geom.Segment, tolerance float64, a, b *remodel.Face) {
	slack := 2 * (tolerance + geom.MinSize)
	cuts := []float64{c.Range.Lo, c.Range.Hi}
	for _, pole := range slices.Concat(a.Surface.Poles(), b.Surface.Poles()) {
		if c.Dist(pole.Point) <= slack {
			cuts = append(cuts, c.Closest(pole.Point))
		}
	}
	slices.Sort(cuts)
	for i := 1; i < len(cuts); i++ {
		part, stray := c.Part(cuts[i-1], cuts[i]), 0.0
		for _, fraction := range [...]float64{0, precision.OffMiddle, 1} {
			p := part.At(fraction)
			stray = max(stray, geom.Dist(a.Surface, p), geom.Dist(b.Surface, p))
		}
		if stray <= slack {
			g.im.Loosen(2 * stray)
			g.im.Link(part, a, b)
		}
	}
}

// addWall closes the step between a face that stays, on the left of a use, and the offset of one that ran on from it
// smoothly. The wall stands along their normals.
func (g *regrowth) addWall(use brep.Use) error {
	sides := g.stars.Sides(use)
	staying, moved, lift := g.heirs[sides[0]], g.heirs[sides[1]], g.changes[sides[1]].Image
	rim := use.Segment()
	lifted, err := fitting.Curve(func(t float64) (vec.V3, error) { return lift(rim.Curve.Point(t)), nil }, rim.Breaks())
	if err != nil {
		return err
	}
	surface, err := wallBetween(rim, lifted, lift)
	if err != nil {
		return err
	}
	outward := lift(rim.Mid()).Sub(rim.Mid()).Cross(rim.Tangent(rim.Range.Mid()))
	wall := g.model.Add(remodel.Extended(surface, g.margin), rim.Mid(), outward, staying.Names...)
	points := samplesAlong(use.Edge)
	for _, p := range points {
		points = append(points, lift(p))
	}
	region, err := imprint.Under(wall, points, g.margin)
	if err != nil {
		return err
	}
	g.im.Add(region)
	g.patches, g.walls[wall] = append(g.patches, region), true
	g.rims = append(g.rims, wallRim{use, wall, lift})
	g.link(staying, moved)
	g.link(staying, wall)
	g.link(moved, wall)
	if err := g.linkImage(use.Edge, func(p vec.V3) vec.V3 { return p }, staying, wall); err != nil {
		return err
	}
	return g.linkImage(use.Edge, lift, moved, wall)
}

// wallRim is a wall and the edge that it stands on.
type wallRim struct {
	brep.Use
	wall *remodel.Face
	lift func(vec.V3) vec.V3
}

// joinWalls links the walls that follow on from each other, along the normal at their vertex.
func (g *regrowth) joinWalls() {
	for _, arriving := range g.rims {
		for _, leaving := range g.rims {
			if arriving.To() == leaving.From() && arriving.wall != leaving.wall {
				p := leaving.From().Point
				g.link(arriving.wall, leaving.wall)
				g.im.Link(geom.LineSegment(p, leaving.lift(p)), arriving.wall, leaving.wall)
			}
		}
	}
}
