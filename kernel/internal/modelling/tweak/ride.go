package tweak

import (
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/internal/sketching/sparse"
	"github.com/margay-cad/margay/kernel/vec"
)

// ride finds how the rounds beside shifted faces can go along with them, each without turning or changing its shape.
// That needs no ball to be rolled, so it also carries the corner patches of other programs.
//
// Two faces stay tangent if one shifts against the other only in directions in which they slide on themselves: a
// plane in any of its own, and a cylinder along its axis. Those are linear equations in the riders' shifts.
type ride struct {
	solid   *brep.Solid
	stars   *remodel.Stars
	changes []Change
	// columns holds the first unknown of each rider.
	columns map[int]int
	matrix  sparse.Matrix
	right   []float64
}

// withRiders adds to some changes, all of which must be shifts, those of the faces that ride along. It returns nil if
// none does, or if they cannot all stay tangent.
func withRiders(s *brep.Solid, changes []Change, mayRide func(*remodel.Stars, *brep.Face) bool) []Change {
	r := ride{solid: s, stars: remodel.NewStars(s), changes: changes, columns: map[int]int{}}
	var queue []int
	for i, c := range changes {
		if c.Shift != (vec.V3{}) {
			queue = append(queue, i)
		} else if c.isChange() {
			return nil
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, place := range tangentNeighbours(r.stars, s, queue[0]) {
			f := s.Faces()[place]
			if _, flat := f.Surface.(geom.Plane); !flat && !r.moves(place) && mayRide(r.stars, f) {
				r.columns[place], queue = r.matrix.Width, append(queue, place)
				r.matrix.Width += 3
			}
		}
	}
	if len(r.columns) == 0 {
		return nil
	}
	for _, e := range s.Edges() {
		if sides := r.stars.Sides(brep.Use{Edge: e}); (r.moves(sides[0]) || r.moves(sides[1])) && isTangent(s, e) {
			r.keepTangent(sides)
		}
	}
	shifts, ok := r.solve()
	if !ok {
		return nil
	}
	changes = slices.Clone(changes)
	for place, column := range r.columns {
		f, shift := s.Faces()[place], vec.XYZ(shifts[column], shifts[column+1], shifts[column+2])
		if without(shift, slidesOf(f.Surface)).Len() > geom.Tolerance {
			changes[place] = moved(f, vec.Translation(shift))
		}
	}
	return changes
}

func (r *ride) moves(place int) bool {
	_, rides := r.columns[place]
	return rides || r.changes[place].isChange()
}

// keepTangent adds an equation for each direction in which neither of two faces slides.
func (r *ride) keepTangent(sides [2]int) {
	faces := r.solid.Faces()
	slides := slices.Concat(slidesOf(faces[sides[0]].Surface), slidesOf(faces[sides[1]].Surface))
	for _, direction := range across(slides) {
		for i, side := range sides {
			if column, rides := r.columns[side]; rides {
				for k := range 3 {
					r.matrix.Append(int32(column+k), float64(1-2*i)*direction.Axis(k))
				}
			}
		}
		r.matrix.EndRow()
		r.right = append(r.right, r.changes[sides[1]].Shift.Sub(r.changes[sides[0]].Shift).Dot(direction))
	}
}

// solve returns the least shifts that meet the equations, if any do.
func (r *ride) solve() (shifts []float64, ok bool) {
	// The damping holds still what nothing fixes, and the rounds take its error out of the rest.
	const damping, rounds = 1e-7, 4
	normal := sparse.NewNormal(&r.matrix)
	normal.Factor(damping)
	shifts, step := make([]float64, r.matrix.Width), make([]float64, r.matrix.Width)
	misses := slices.Clone(r.right)
	for range rounds {
		r.matrix.TransposeTimes(step, misses)
		normal.Solve(step)
		for i := range shifts {
			shifts[i] += step[i]
		}
		r.matrix.Times(misses, shifts)
		for i := range misses {
			misses[i] = r.right[i] - misses[i]
		}
	}
	return shifts, max(slices.Max(misses), -slices.Min(misses)) <= max(geom.MinSize, r.solid.Tolerance())
}
