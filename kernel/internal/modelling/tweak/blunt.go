package tweak

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// knifeTurn is the angle between two normals beyond which their mitre is over two and a half times the offset long.
const knifeTurn = 2.3

// knifeEdges returns the lines and arcs at which the offsets of two faces part so widely that they meet far off, or
// never, and those that carry on from such an edge.
func knifeEdges(stars *remodel.Stars, changes []Change) map[*brep.Edge]bool {
	parts := func(e *brep.Edge, least float64) bool {
		sides := stars.Sides(brep.Use{Edge: e})
		a, b := changes[sides[0]], changes[sides[1]]
		if a.Surface == nil || b.Surface == nil || a.Offset == 0 || a.Offset != b.Offset {
			return false
		}
		isWide := func(t float64) bool { return turnAt(stars, e, t, a.Offset) > least }
		return tubeAbout(e.Curve, math.Abs(a.Offset)) != nil && slices.ContainsFunc(fitting.Even(e.Range, 4), isWide)
	}
	knives := map[*brep.Edge]bool{}
	isMitred := func(e *brep.Edge) bool { return !parts(e, knifeTurn) }
	queue := slices.DeleteFunc(slices.Clone(stars.Solid().Edges()), isMitred)
	for ; len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		if knives[e] {
			continue
		}
		knives[e] = true
		for _, leaving := range [2]brep.Use{{Edge: e}, {Edge: e, Reversed: true}} {
			spokes, _ := stars.Around(leaving)
			for _, s := range spokes {
				if s.Direction().Add(leaving.Direction()).Len() < stars.Kink() && parts(s.Edge, remodel.MostKink) {
					queue = append(queue, s.Edge)
				}
			}
		}
	}
	return knives
}

// turnAt returns the angle between the normals of an edge's faces: positive where offsets by a distance part there.
func turnAt(stars *remodel.Stars, e *brep.Edge, t, distance float64) float64 {
	sides, faces := stars.Sides(brep.Use{Edge: e}), stars.Solid().Faces()
	p, tangent := remodel.Guide{Segment: e.Segment}.Plane(t)
	left, right := faces[sides[0]].NormalAt(p), faces[sides[1]].NormalAt(p)
	turn := math.Atan2(left.Cross(right).Dot(tangent)*math.Copysign(1, distance), left.Dot(right))
	if turn < -math.Pi+remodel.MostKink {
		turn += 2 * math.Pi // Faces that lie against each other enclose as little as they leave out.
	}
	return turn
}

// blunt joins the offsets at a knife edge by a round about that edge.
func (g *regrowth) blunt(e *brep.Edge, sides [2]int) error {
	left, distance := g.solid.Faces()[sides[0]], g.changes[sides[0]].Offset
	guide := remodel.Guide{Segment: e.Segment}
	normalAt := func(uv vec.V2) (p, normal vec.V3) {
		p, tangent := guide.Plane(uv.X)
		turn := math.Copysign(uv.Y*turnAt(g.stars, e, uv.X, distance), distance)
		return p, vec.Rotation(vec.V3{}, tangent, turn).Vector(left.NormalAt(p).Reject(tangent).Unit())
	}
	pointAt := func(uv vec.V2) vec.V3 {
		p, normal := normalAt(uv)
		return p.AddScaled(normal, distance)
	}
	var points []vec.V3
	for _, t := range fitting.Even(e.Range, 8) {
		points = append(points, pointAt(vec.XY(t, 0)), pointAt(vec.XY(t, 0.5)), pointAt(vec.XY(t, 1)))
	}
	middle := vec.XY(e.Range.Mid(), 0.5)
	_, outward := normalAt(middle)
	round := g.model.Add(tubeAbout(e.Curve, math.Abs(distance)), pointAt(middle), outward, left.Names...)
	region, err := imprint.Under(round, points, g.margin)
	if err != nil {
		return err
	}
	g.im.Add(region)
	g.patches = append(g.patches, region)
	for _, side := range sides {
		g.link(g.heirs[side], round)
		if err := g.linkImage(e, g.changes[side].Image, g.heirs[side], round); err != nil {
			return err
		}
	}
	return nil
}

// tubeAbout returns the surface at a distance from a line, or from a circle that is wider than that, and else nil.
func tubeAbout(axis geom.Curve, radius float64) geom.Surface {
	switch c := axis.(type) {
	case geom.Line:
		return geom.Cylinder{Frame: vec.NewFrame(c.Origin, c.Direction, vec.V3{}), Radius: radius}
	case geom.Circle:
		if c.Radius > radius {
			return geom.Torus{Frame: c.Frame, Major: c.Radius, Minor: radius}
		}
	}
	return nil
}
