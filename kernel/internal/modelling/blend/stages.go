package blend

import (
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
)

// order is the edges of a plan in stages, each of which is blended on the result of the one before.
type order [][]brep.Use

func (p *Plan) hasMixedVertex() bool {
	return slices.ContainsFunc(p.uses, func(use brep.Use) bool {
		return slices.ContainsFunc(slices.Concat(p.around(use), p.around(use.Twin())), func(s remodel.Spoke) bool {
			return p.taken[s.Edge] && p.isConvex(s.Edge) != p.isConvex(use.Edge)
		})
	})
}

// orders returns the different ways to blend in stages, the likeliest first.
func (p *Plan) orders() (orders []order) {
	const mostOneByOne = 8
	contours := p.contours(false)
	add := func(stageOf func(i int) int) {
		stages := make(order, 2*len(contours)+2)
		for i, c := range contours {
			for _, l := range c.legs {
				stages[stageOf(i)] = append(stages[stageOf(i)], l.Use)
			}
		}
		stages = slices.DeleteFunc(stages, func(uses []brep.Use) bool { return len(uses) == 0 })
		isSame := func(other order) bool { return slices.EqualFunc(stages, other, slices.Equal) }
		if len(stages) > 1 && !slices.ContainsFunc(orders, isSame) {
			orders = append(orders, stages)
		}
	}
	depths := p.depths(contours)
	add(func(i int) int { return depths[i] })
	for _, convexFirst := range [2]bool{false, true} {
		add(func(i int) int {
			if contours[i].convex == convexFirst {
				return 0
			}
			return 1
		})
	}
	if len(contours) <= mostOneByOne {
		add(func(i int) int { return i })
	}
	return orders
}

// depths returns a stage for each contour. Those of one convexity that meet go together.
func (p *Plan) depths(contours []*contour) []int {
	numbers := map[*brep.Edge]int{}
	for i, c := range contours {
		for _, l := range c.legs {
			numbers[l.Edge] = i
		}
	}
	depths, deepest := make([]int, len(contours)), min(len(contours), 3)
	for changed := true; changed; {
		changed = false
		for i, c := range contours {
			for end := 0; end < 2 && !c.closed; end++ {
				spokes := p.around(c.terminal(end))
				for _, s := range spokes[1:] {
					k, blended := numbers[s.Edge]
					least := depths[k]
					if blended && contours[k].convex != c.convex {
						blended, least = !p.goesFirst(c.convex, spokes), least+1
					}
					least = min(least, deepest)
					if blended && depths[i] < least {
						depths[i], changed = least, true
					}
				}
			}
		}
	}
	return depths
}

// goesFirst reports whether the blends of one convexity at a vertex are made before the others. They are if fewer
// edges have it, so long as the others have a blend on both sides to roll from and to.
func (p *Plan) goesFirst(convex bool, spokes []remodel.Spoke) bool {
	var sharp, blended [2]int
	for _, s := range spokes {
		kind := 0
		if p.isConvex(s.Edge) != convex {
			kind = 1
		}
		if p.taken[s.Edge] {
			blended[kind]++
		}
		if !p.stars.IsSmooth(s.Edge) {
			sharp[kind]++
		}
	}
	if sharp[0] < sharp[1] || sharp[0] == sharp[1] && !convex {
		return blended[1] == sharp[1]
	}
	return blended[0] < sharp[0]
}

func (p *Plan) inStages(stages order, each func(*Plan, context.Context, Shape) (*brep.Solid, error)) way {
	return func(ctx context.Context, shape Shape) (*brep.Solid, error) {
		solid := p.solid
		for _, uses := range stages {
			stage, err := p.stageOn(solid, uses, shape.Size())
			if err != nil {
				return nil, err
			}
			if len(stage.uses) == 0 {
				continue
			}
			if solid, err = each(stage, ctx, shape); err != nil {
				return nil, err
			}
		}
		return solid, nil
	}
}

// stageOn returns the plan for what earlier stages have left of some edges. It runs on over their blends, but not on
// to an edge that nobody picked.
func (p *Plan) stageOn(solid *brep.Solid, uses []brep.Use, size float64) (*Plan, error) {
	var picked []brep.Use
	for _, use := range uses {
		picked = append(picked, p.heirsOf(use, solid, size)...)
	}
	later := *p
	later.solid, later.stars = solid, p.stars.Over(solid)
	return later.withEdges(picked, func(e *brep.Edge) bool {
		return !slices.ContainsFunc(p.solid.Edges(), func(old *brep.Edge) bool {
			return !p.taken[old] && overlap(old, e)
		})
	})
}

func overlap(a, b *brep.Edge) bool {
	if a == b || !a.Box.Overlaps(b.Box) {
		return a == b
	}
	tolerance := 2 * max(a.Tolerance, b.Tolerance)
	_, shared := meet.CurveCurve(a.Segment, b.Segment, tolerance)
	return len(shared) > 0
}

// heirsOf returns the edges of a later solid that stand for one of the plan's: what is left of it, or else the nearest
// edge of its kind between one of its faces and a blend, if that has covered the other.
func (p *Plan) heirsOf(use brep.Use, solid *brep.Solid, size float64) (heirs []brep.Use) {
	old := use.Edge
	if len(solid.Ring(old)) > 0 {
		return []brep.Use{use}
	}
	var nearest *brep.Edge
	least := 3 * size
	for _, e := range solid.Edges() {
		if !e.Box.Overlaps(old.Box.Grow(least)) || len(solid.Ring(e)) != 2 || brep.IsSmooth(e, solid.Ring(e)) {
			continue
		}
		if overlap(old, e) {
			heirs = append(heirs, alongside(use, e))
		} else if gap := e.Dist(old.Mid()); gap < least && p.replaces(e, solid.Ring(e), old) {
			nearest, least = e, gap
		}
	}
	if len(heirs) == 0 && nearest != nil {
		heirs = append(heirs, alongside(use, nearest))
	}
	return heirs
}

// replaces reports whether an edge lies between a blend and a face of an old edge, and runs beside that.
func (p *Plan) replaces(e *brep.Edge, ring []brep.Fin, old *brep.Edge) bool {
	isBlend := func(fin brep.Fin) bool {
		return fin.Face.Names[0].Feature == p.name.Feature && fin.Face.Names[0].Role == p.name.Role
	}
	isOld := func(fin brep.Fin) bool {
		return slices.ContainsFunc(p.solid.Ring(old), func(was brep.Fin) bool {
			return was.Face.Surface == fin.Face.Surface
		})
	}
	const nearlyParallel = 0.9
	parallel := math.Abs(e.Tangent(e.Closest(old.Mid())).Dot(old.Tangent(old.Range.Mid()))) > nearlyParallel
	return parallel && slices.ContainsFunc(ring, isBlend) && slices.ContainsFunc(ring, isOld)
}

// alongside returns the use of an edge that runs the same way as a use of another beside it.
func alongside(use brep.Use, e *brep.Edge) brep.Use {
	t := e.Closest(use.Edge.Mid())
	own := use.Edge.Tangent(use.Edge.Closest(e.Curve.Point(t)))
	return brep.Use{Edge: e, Reversed: e.Tangent(t).Dot(own) < 0 != use.Reversed}
}
