package imprint

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
)

// ErrOpen tells that no set of cells closes up.
var ErrOpen = errors.New("the faces around it cannot be closed")

// choose returns the cheapest cells that close up with each other and with the faces that stay.
func (n *network) choose(ctx context.Context, cells []*cell, price func(*Cell) float64) ([]*cell, error) {
	c := n.constrain(cells)
	if !c.settleAll() {
		return nil, ErrOpen
	}
	open := c.undecided(c.all())
	err := parallel.Each(ctx, len(open), 8, func(k int) error {
		c.prices[open[k]] = price(&cells[open[k]].Cell)
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, i := range open {
		if c.prices[i] == Forbidden && !c.decide(i, left) {
			return nil, ErrOpen
		}
	}
	c.cancelled = func() bool { return ctx.Err() != nil }
	if cost := c.cheapest(open, math.Inf(1)); c.cancelled() || math.IsInf(cost, 1) {
		return nil, cmp.Or(ctx.Err(), ErrOpen)
	}
	var chosen []*cell
	for i, each := range cells {
		if c.states[i] == taken {
			chosen = append(chosen, each)
		}
	}
	return chosen, nil
}

func (n *network) constrain(cells []*cell) *cover {
	c := newCover(len(cells))
	numbers := map[*brep.Edge]int{}
	for i, each := range cells {
		for _, use := range each.uses {
			number, known := numbers[use.Edge]
			if !known {
				number, numbers[use.Edge] = len(c.joints), len(c.joints)
				c.joints = append(c.joints, n.jointAt(use.Edge))
			}
			c.attach(i, number, use.Reversed)
		}
	}
	for _, each := range n.curves {
		// An edge of a face that stays asks for a cell even if there is none.
		if _, known := numbers[each.Edge]; each.old && !known && !n.isDisturbed(each.Edge) {
			c.joints = append(c.joints, n.jointAt(each.Edge))
		}
	}
	return c
}

// jointAt returns what an edge asks for, before any cell is attached.
func (n *network) jointAt(e *brep.Edge) joint {
	old := n.origin[e]
	if old == nil {
		return joint{most: 1}
	}
	ring := n.model.Source().Ring(old)
	j := joint{most: len(ring) / 2}
	if n.dropped[old] {
		j.most = 0
	}
	for _, fin := range ring {
		if !n.reached[fin.Index] {
			j.fixed[way(fin.Reversed)]++
		}
	}
	return j
}

// Encloses reports whether the curves on a face's surface enclosed anything when Resolve failed.
func (im *Imprint) Encloses(f *remodel.Face) bool {
	return len(withoutLooseEnds(im.resolved.edgesOn(im.sheetOf[f]))) > 0
}
