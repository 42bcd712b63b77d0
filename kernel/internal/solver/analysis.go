package solver

import (
	"maps"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/sparse"
)

// Analysis describes the freedom that the equations leave, where the variables now are.
type Analysis struct {
	// Freedom is the number of degrees of freedom.
	Freedom int
	// Redundant lists owners that can all be removed without adding freedom. Newer ones are preferred.
	Redundant []Owner
	loose     []bool
}

// Moves reports whether x is a variable that can still change.
func (a Analysis) Moves(x Scalar) bool { return a.loose[x] }

// linear is the whole system to first order, with a row for each pin too.
type linear struct {
	*sparse.Echelon
	owners    []Owner
	residuals []float64
}

func (s *System) eliminate() linear {
	s.prepare()
	for i, v := range s.variables {
		s.columns[v] = int32(i)
	}
	var l linear
	m := sparse.Matrix{Width: len(s.variables), Columns: make([]int32, 0, len(s.leaves)), Values: make([]float64, 0, len(s.leaves))}
	endRow := func(owner Owner, residual float64) {
		m.EndRow()
		l.owners, l.residuals = append(l.owners, owner), append(l.residuals, residual)
	}
	for _, p := range s.pins {
		m.Append(s.columns[p.variable], 1)
		endRow(p.owner, 0)
	}
	for i := range s.equations {
		e := &s.equations[i]
		s.evaluate(e.steps)
		scale := 1 / s.differentiate(e)
		for _, v := range e.variables {
			m.Append(s.columns[v], s.slopes[v]*scale)
		}
		endRow(e.owner, s.values[e.root]*scale)
	}
	l.Echelon = sparse.Eliminate(&m)
	return l
}

// Analyse counts the freedom and finds what is redundant.
func (s *System) Analyse() Analysis {
	l := s.eliminate()
	a := Analysis{Freedom: len(s.variables) - l.Rank(), Redundant: l.redundant(), loose: make([]bool, len(s.nodes))}
	for i, loose := range l.Loose() {
		a.loose[s.variables[i]] = loose
	}
	return a
}

// combination is a set of weights of rows that add up to zero.
type combination map[int32]float64

// redundant goes through the owners from the newest. An owner can go if each of its rows can be given a dependency
// of its own, which is then used up. One that repeats others only in part stays, since removing it frees something.
func (l linear) redundant() []Owner {
	dependencies := l.Dependencies()
	if len(dependencies) == 0 {
		return nil
	}
	open, using := make([]combination, len(dependencies)), map[Owner][]int{}
	note := func(i int, c combination) {
		for row := range c {
			if _, had := open[i][row]; !had {
				using[l.owners[row]] = append(using[l.owners[row]], i)
			}
		}
		open[i] = c
	}
	for i, dependency := range dependencies {
		c := combination{}
		for _, entry := range dependency {
			c[entry.Index] = entry.Value
		}
		note(i, c)
	}
	rowsOf := map[Owner][]int32{}
	for row, owner := range l.owners {
		if owner != Inherent && using[owner] != nil {
			rowsOf[owner] = append(rowsOf[owner], int32(row))
		}
	}
	var found []Owner
	for _, owner := range slices.Backward(slices.Sorted(maps.Keys(rowsOf))) {
		touched := slices.Compact(slices.Sorted(slices.Values(using[owner])))
		trial := make([]combination, len(touched))
		for k, i := range touched {
			trial[k] = maps.Clone(open[i])
		}
		if !slices.ContainsFunc(rowsOf[owner], func(row int32) bool { return !useUp(trial, row) }) {
			found = append(found, owner)
			for k, i := range touched {
				note(i, trial[k])
			}
		}
	}
	slices.Reverse(found)
	return found
}

// useUp spends one combination on taking a row out of all the others. It returns false where none has the row.
func useUp(all []combination, row int32) bool {
	const negligible = 1e-7
	best, size := -1, negligible
	for i, c := range all {
		if math.Abs(c[row]) > size {
			best, size = i, math.Abs(c[row])
		}
	}
	if best < 0 {
		return false
	}
	spent := all[best]
	all[best] = nil
	for _, c := range all {
		if factor := c[row] / spent[row]; factor != 0 {
			for other, weight := range spent {
				if c[other] -= factor * weight; math.Abs(c[other]) < negligible {
					delete(c, other)
				}
			}
		}
	}
	return true
}
