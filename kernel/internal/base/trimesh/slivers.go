package trimesh

import (
	"slices"

	"github.com/margay-cad/margay/kernel/internal/base/numeric"
)

// WithoutSlivers returns a mesh of the same shape, to within a width, and with next to no triangle that is narrower.
// Booleans on rounded points leave such triangles. A closed mesh stays closed.
func (m *Mesh) WithoutSlivers(width float64) *Mesh {
	const mostRounds = 16
	for range mostRounds {
		next := m.withoutNeedles(width)
		if next == m {
			next = m.withoutCaps(width)
		}
		if next == m {
			break
		}
		m = next
	}
	return m
}

// withoutNeedles joins the ends of each short side. It returns m itself where there is none.
func (m *Mesh) withoutNeedles(width float64) *Mesh {
	sets, found := numeric.NewSets(len(m.Points)), false
	for side := range int32(3 * len(m.Triangles)) {
		if from, to := m.Ends(side); m.Points[from].Dist(m.Points[to]) < width {
			sets.Join(int(from), int(to))
			found = true
		}
	}
	if !found {
		return m
	}
	return m.Merged(func(point int32) int32 { return int32(sets.Find(int(point))) }).WithoutFolds()
}

// withoutCaps swaps each side that has its triangle's third corner on it for the other diagonal, which divides the
// neighbour at that corner. It returns m itself where there is none.
func (m *Mesh) withoutCaps(width float64) *Mesh {
	triangles, labels, changed := slices.Clone(m.Triangles), slices.Clone(m.Labels), map[int32]bool{}
	apex := func(side int32) int32 { return m.Triangles[side/3][(side+2)%3] }
	joined := make(map[[2]int32]bool, 3*len(triangles))
	for side := range int32(3 * len(triangles)) {
		from, to := m.Ends(side)
		joined[[2]int32{from, to}] = true
	}
	twins := m.Twins()
	for i, twin := range twins {
		side := int32(i)
		if twin == NoTwin || changed[side/3] || changed[twin/3] {
			continue
		}
		from, to := m.Ends(side)
		near, far := apex(side), apex(twin)
		if m.Points[near].DistToSegment(m.Points[from], m.Points[to]) >= width {
			continue
		}
		// A diagonal that is there already is harmless where a new triangle lies back to back with an old one.
		folds := func(other int32) bool { return other != twin && other != NoTwin && apex(other) == far }
		if joined[[2]int32{near, far}] && !slices.ContainsFunc(twins[side-side%3:][:3], folds) {
			continue
		}
		triangles[side/3], triangles[twin/3] = Triangle{from, far, near}, Triangle{far, to, near}
		joined[[2]int32{near, far}], joined[[2]int32{far, near}] = true, true
		changed[side/3], changed[twin/3] = true, true
		if labels != nil {
			labels[side/3] = labels[twin/3]
		}
	}
	if len(changed) == 0 {
		return m
	}
	return New(m.Points, triangles, labels).WithoutFolds()
}
