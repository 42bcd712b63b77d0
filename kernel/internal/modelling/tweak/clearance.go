package tweak

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/boxtree"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/vec"
)

// clearance is what an offset of a whole solid must keep: it lies on one side, and nowhere nearer a moved face than
// the distance. That tells its true parts from those that have passed through each other.
type clearance struct {
	solid    *brep.Solid
	distance float64
	faces    []*brep.Face
	tree     *boxtree.Tree
	// rims are the smooth edges between those faces and ones that stay. A wall stands right on each.
	rims []*brep.Edge
	lips []lip
}

// lip is where the wall of a moved face ends at a face that stays.
type lip struct {
	*brep.Edge
	moved   *brep.Face
	staying geom.Surface
	// width is how far from the edge it reaches.
	width float64
	// tapers tells that the staying face cuts the wall aslant, which thins out towards the edge.
	tapers bool
}

func (l lip) holds(p vec.V3, thickness float64) bool {
	return l.Box.Dist(p) <= l.width && l.Dist(p) <= l.width && geom.Dist(l.staying, p) < thickness
}

func newClearance(s *brep.Solid, changes []Change, distance float64) *clearance {
	// A round that shrinks to nothing beside a face that stays has no wall, like that face.
	staying := map[*brep.Vertex]bool{}
	for i, f := range s.Faces() {
		for use := range f.Uses {
			staying[use.From()] = staying[use.From()] || !changes[i].isChange()
		}
	}
	c := &clearance{solid: s, distance: distance}
	for i, f := range s.Faces() {
		isBeside := false
		for use := range f.Uses {
			isBeside = isBeside || staying[use.From()]
		}
		if changes[i].Surface != nil || changes[i].Vanishes && !isBeside {
			c.faces = append(c.faces, f)
		}
	}
	for _, e := range s.Edges() {
		ring := s.Ring(e)
		if changes[ring[0].Index].isChange() == changes[ring[1].Index].isChange() {
			continue
		}
		if brep.IsSmooth(e, ring) {
			c.rims = append(c.rims, e)
		}
		moved, staying := ring[0].Face, ring[1].Face
		if changes[ring[1].Index].isChange() {
			moved, staying = staying, moved
		}
		turn := moved.NormalAt(e.Mid()).AngleTo(staying.NormalAt(e.Mid()))
		c.lips = append(c.lips, lip{
			Edge: e, moved: moved, staying: staying.Surface, tapers: turn < math.Pi/2-precision.Grazing,
			width: math.Sqrt2 * math.Abs(distance) * min(1/math.Sin(turn), mostLeverage),
		})
	}
	c.tree = boxtree.Of(c.faces, func(f *brep.Face) vec.Box3 { return f.Box })
	return c
}

// isBrokenBy reports whether a point is too near a face, or on the wrong side.
func (c *clearance) isBrokenBy(p vec.V3) bool {
	return c.bars(p, math.Abs(c.distance)*(1-precision.Grazing)-geom.MinSize)
}

// isAmplyKeptBy is the opposite, for sure.
func (c *clearance) isAmplyKeptBy(p vec.V3) bool {
	return !c.bars(p, math.Abs(c.distance)*(1+5*precision.Grazing))
}

func (c *clearance) bars(p vec.V3, least float64) bool {
	tooNear := slices.ContainsFunc(c.tree.Overlapping(vec.BoxOf(p).Grow(least), nil), func(i int) bool {
		foot := c.faces[i].Closest(p)
		isOnRim := func(e *brep.Edge) bool { return e.Box.Contains(foot) && e.Dist(foot) <= e.Tolerance }
		isOnTaper := func(l lip) bool { return l.tapers && l.moved == c.faces[i] && l.holds(p, least) }
		return foot.Dist(p) < least && !slices.ContainsFunc(c.rims, isOnRim) && !slices.ContainsFunc(c.lips, isOnTaper)
	})
	if tooNear {
		return true
	}
	side, sure := c.solid.Classify(p, geom.Tolerance)
	return sure && side != brep.OnBoundary && (side == brep.Inside) != (c.distance < 0)
}

// isAtLip reports whether a point is where a wall ends. A step there, which no wall backs, may be nearer another face.
func (c *clearance) isAtLip(p vec.V3) bool {
	return slices.ContainsFunc(c.lips, func(l lip) bool { return l.holds(p, math.Abs(c.distance)) })
}
