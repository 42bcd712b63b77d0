package imprint

import (
	"math"
	"slices"
)

// state is what has been decided for a cell.
type state uint8

const (
	open state = iota
	taken
	left
)

// joint is an edge. As many faces must run along it one way as the other.
type joint struct {
	// cells lists those that run each way, and fixed counts the faces that do and stay anyhow.
	cells [2][]int
	fixed [2]int
	// most is how many may run each way.
	most int
}

func way(reversed bool) int {
	if reversed {
		return 1
	}
	return 0
}

// cover searches for the cheapest cells that balance every joint, by branch and bound. Nearly every decision follows
// from a neighbour's, and what is left falls apart into small, independent problems.
type cover struct {
	joints   []joint
	jointsOf [][]int
	prices   []float64
	states   []state
	// trail lists the decided cells in order, so that decisions can be undone.
	trail []int
	// branches is how many more the search may try.
	branches int
	// cellSorted holds for each cell the number of the last sorting that has met it.
	cellSorted []int
	sorting    int
	// cancelled reports whether the search is to stop.
	cancelled func() bool
}

func newCover(cells int) *cover {
	const mostBranches = 20_000
	return &cover{
		jointsOf: make([][]int, cells), prices: make([]float64, cells), states: make([]state, cells),
		branches: mostBranches, cellSorted: make([]int, cells),
	}
}

func (c *cover) attach(cell, number int, reversed bool) {
	cells := &c.joints[number].cells[way(reversed)]
	*cells = append(*cells, cell)
	c.jointsOf[cell] = append(c.jointsOf[cell], number)
}

func (c *cover) all() []int {
	cells := make([]int, len(c.states))
	for i := range cells {
		cells[i] = i
	}
	return cells
}

func (c *cover) undecided(cells []int) []int {
	return slices.DeleteFunc(slices.Clone(cells), func(i int) bool { return c.states[i] != open })
}

func (c *cover) set(cell int, s state) { c.states[cell], c.trail = s, append(c.trail, cell) }

func (c *cover) undo(mark int) {
	for _, cell := range c.trail[mark:] {
		c.states[cell] = open
	}
	c.trail = c.trail[:mark]
}

// settle draws the conclusions of one joint, and reports whether it can still be balanced.
func (c *cover) settle(j *joint) bool {
	sure, possible := j.fixed, j.fixed
	for side, cells := range j.cells {
		for _, cell := range cells {
			if c.states[cell] == taken {
				sure[side]++
			}
			if c.states[cell] != left {
				possible[side]++
			}
		}
	}
	least, most := max(sure[0], sure[1]), min(possible[0], possible[1], j.most)
	if least > most {
		return false
	}
	for side, cells := range j.cells {
		for _, cell := range cells {
			switch {
			case c.states[cell] != open:
			case sure[side] == most:
				c.set(cell, left)
			case possible[side] == least:
				c.set(cell, taken)
			}
		}
	}
	return true
}

// follow draws all the conclusions of the decisions from a mark on.
func (c *cover) follow(mark int) bool {
	for ; mark < len(c.trail); mark++ {
		for _, number := range c.jointsOf[c.trail[mark]] {
			if !c.settle(&c.joints[number]) {
				return false
			}
		}
	}
	return true
}

func (c *cover) settleAll() bool {
	for i := range c.joints {
		if !c.settle(&c.joints[i]) {
			return false
		}
	}
	return c.follow(0)
}

// decide reports whether a cell can have a state, and draws the conclusions.
func (c *cover) decide(cell int, s state) bool {
	if c.states[cell] != open {
		return c.states[cell] == s
	}
	c.set(cell, s)
	return c.follow(len(c.trail) - 1)
}

// cheapest decides those of some cells that are open, and returns what they cost. It returns infinity if nothing
// balances for less than a limit; the caller then has decisions to undo.
func (c *cover) cheapest(cells []int, limit float64) float64 {
	groups, total := c.independent(c.undecided(cells)), 0.0
	for _, group := range groups {
		total += c.atLeast(group)
	}
	for _, group := range groups {
		if !(total < limit) {
			break
		}
		total -= c.atLeast(group)
		total += c.branch(group, limit-total)
	}
	if !(total < limit) {
		return math.Inf(1)
	}
	return total
}

func (c *cover) atLeast(cells []int) (sum float64) {
	for _, cell := range cells {
		sum += min(c.prices[cell], 0)
	}
	return sum
}

// cellsPerBranch makes a branch among many cells count for several, as it takes that much longer.
const cellsPerBranch = 50

// branch is cheapest for cells that hang together. It tries both states of the one that matters most.
func (c *cover) branch(cells []int, limit float64) float64 {
	pivot := cells[0]
	for _, cell := range cells {
		if math.Abs(c.prices[cell]) > math.Abs(c.prices[pivot]) {
			pivot = cell
		}
	}
	options := [2]state{taken, left}
	if c.prices[pivot] >= 0 {
		options = [2]state{left, taken}
	}
	var best []state
	for _, option := range options {
		mark := len(c.trail)
		c.branches -= 1 + len(cells)/cellsPerBranch
		if c.branches >= 0 && !c.cancelled() && c.decide(pivot, option) {
			cost := c.costFrom(mark)
			cost += c.cheapest(cells, limit-cost)
			if cost < limit {
				limit, best = cost, c.statesOf(cells)
			}
		}
		c.undo(mark)
	}
	if best == nil {
		return math.Inf(1)
	}
	for i, cell := range cells {
		c.set(cell, best[i])
	}
	return limit
}

func (c *cover) costFrom(mark int) (cost float64) {
	for _, cell := range c.trail[mark:] {
		if c.states[cell] == taken {
			cost += c.prices[cell]
		}
	}
	return cost
}

func (c *cover) statesOf(cells []int) []state {
	states := make([]state, len(cells))
	for i, cell := range cells {
		states[i] = c.states[cell]
	}
	return states
}

// independent sorts open cells into groups that share no joint.
func (c *cover) independent(cells []int) (groups [][]int) {
	c.sorting++
	add := func(group []int, cell int) []int {
		if c.states[cell] != open || c.cellSorted[cell] == c.sorting {
			return group
		}
		c.cellSorted[cell] = c.sorting
		return append(group, cell)
	}
	for _, first := range cells {
		group := add(nil, first)
		for k := 0; k < len(group); k++ {
			for _, number := range c.jointsOf[group[k]] {
				for _, side := range c.joints[number].cells {
					for _, other := range side {
						group = add(group, other)
					}
				}
			}
		}
		if len(group) > 0 {
			groups = append(groups, group)
		}
	}
	return groups
}
