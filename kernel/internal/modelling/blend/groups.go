package blend

import (
	"math"

	"github.com/margay-cad/margay/kernel/internal/base/boxtree"
	"github.com/margay-cad/margay/kernel/internal/base/numeric"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/vec"
)

// halves sorts the plan's edges into two lots whose blends keep clear of each other in any reading of the plan, or
// returns nil.
func (p *Plan) halves(readings []*Plan, shape Shape) order {
	numbers := map[*brep.Edge]int{}
	var zones []vec.Box3
	var owners []int
	for _, plan := range readings {
		for _, use := range plan.uses {
			e := use.Edge
			if _, known := numbers[e]; known {
				continue
			}
			number, reach := len(numbers), p.reachOf(e, shape)
			numbers[e] = number
			for _, piece := range meet.FlatPieces(e.Segment) {
				zones, owners = append(zones, piece.Bounds().Grow(reach)), append(owners, number)
			}
		}
	}
	groups, tree := numeric.NewSets(len(numbers)), boxtree.New(zones)
	for i, zone := range zones {
		for _, k := range tree.Overlapping(zone, nil) {
			groups.Join(owners[i], owners[k])
		}
	}
	all := groups.Groups()
	if len(all) < 2 {
		return nil
	}
	lots := make([]int, len(numbers))
	for _, group := range all[len(all)/2:] {
		for _, number := range group {
			lots[number] = 1
		}
	}
	halves := make(order, 2)
	for _, use := range p.uses {
		lot := lots[numbers[use.Edge]]
		halves[lot] = append(halves[lot], use)
	}
	return halves
}

// reachOf returns about how far from an edge its blend changes the solid.
func (p *Plan) reachOf(e *brep.Edge, shape Shape) float64 {
	width := shape.Size()
	if shape.Radius > 0 {
		sides, at := p.stars.Sides(brep.Use{Edge: e}), e.At(precision.OffMiddle)
		turn := p.solid.Faces()[sides[0]].NormalAt(at).AngleTo(p.solid.Faces()[sides[1]].NormalAt(at))
		width *= max(1, math.Tan(turn/2))
	}
	return leastOvershoot * width
}
