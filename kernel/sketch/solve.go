package sketch

import (
	"slices"

	"github.com/margay-cad/margay/kernel/internal/solver"
)

// Result is the state of a sketch after solving.
type Result struct {
	// Solved says that every constraint holds. Otherwise the geometry is as it was.
	Solved bool
	// DOF is the number of degrees of freedom that are left.
	DOF int
	// Conflicting is a set of constraints that cannot all hold, though any one of them may be given up for the rest.
	Conflicting []ID
	// Redundant constraints only repeat what the others say, and can all be deleted.
	Redundant []ID
	// Free holds the elements that can still move or change shape.
	Free map[ID]bool
}

// Solve moves the geometry as little as it can to satisfy the constraints. However large a change of a dimension,
// the sketch keeps the shape that it would reach through many small changes.
func (s *Sketch) Solve() Result {
	m := s.compile()
	var r Result
	if !m.Solve() {
		r.Conflicting = idsOf(m.Conflict())
	} else {
		r.Solved = m.store()
	}
	analysis := m.Analyse()
	r.DOF, r.Free = analysis.Freedom, map[ID]bool{}
	if r.Solved {
		r.Redundant = idsOf(analysis.Redundant)
	}
	for _, b := range m.bound {
		if analysis.Moves(b.variables.X) || analysis.Moves(b.variables.Y) {
			r.Free[b.element.ID] = true
		}
	}
	for i := range s.elements {
		if e := &s.elements[i]; slices.ContainsFunc(e.Points, func(id ID) bool { return r.Free[id] }) {
			r.Free[e.ID] = true
		}
	}
	return r
}

func idsOf(owners []solver.Owner) []ID {
	var ids []ID
	for _, owner := range owners {
		ids = append(ids, ID(owner))
	}
	return ids
}
