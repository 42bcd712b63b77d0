package tweak

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// roughly is the angle, and the share of a radius, by which other programs' rounds and corner patches may be off.
const roughly = 0.03

// isTangent reports whether the faces of an edge were meant to carry on from each other.
func isTangent(s *brep.Solid, e *brep.Edge) bool {
	ring := s.Ring(e)
	return len(ring) == 2 && e.SmoothBetween(ring[0].Face, ring[1].Face, roughly)
}

// beside returns the place of the other face at an edge.
func beside(stars *remodel.Stars, e *brep.Edge, place int) int {
	sides := stars.Sides(brep.Use{Edge: e})
	return sides[0] + sides[1] - place
}

func tangentNeighbours(stars *remodel.Stars, s *brep.Solid, place int) (places []int) {
	for use := range s.Faces()[place].Uses {
		if isTangent(s, use.Edge) {
			places = append(places, beside(stars, use.Edge, place))
		}
	}
	return places
}

// isCrossSection reports whether the ball of a round stands still along an edge, as it does at the round's ends.
func (r round) isCrossSection(e *brep.Edge) bool {
	return slices.ContainsFunc([]float64{r.radius, -r.radius}, func(depth float64) bool {
		centre := func(p vec.V3) vec.V3 { return p.AddScaled(r.NormalAt(p), depth) }
		drift := centre(e.Start()).Dist(centre(e.Mid())) + centre(e.End()).Dist(centre(e.Mid()))
		return drift < 2*roughly*e.Length()
	})
}

// isSpring reports whether an edge is one of those along which a round's ball has rolled.
func (r round) isSpring(e *brep.Edge) bool {
	if _, straight := r.Surface.(geom.Cylinder); straight {
		return r.NormalAt(e.Start()).Dist(r.NormalAt(e.Mid())) < roughly
	}
	return !r.isCrossSection(e)
}

// withWholeRounds adds to some faces what cannot stand without them, where they are rounds: the rest of their chains,
// the corners at which those end, and the smaller rounds and the chamfers that run across them.
func withWholeRounds(stars *remodel.Stars, s *brep.Solid, picked []int) []int {
	all := slices.Clone(picked)
	for queue := slices.Clone(picked); len(queue) > 0; queue = queue[1:] {
		r, isRound := roughRoundOf(s.Faces()[queue[0]])
		if !isRound {
			continue
		}
		for use := range r.Uses {
			place := beside(stars, use.Edge, queue[0])
			f := s.Faces()[place]
			_, flat := f.Surface.(geom.Plane)
			if flat || slices.Contains(all, place) || r.isSpring(use.Edge) {
				continue
			} else if !isTangent(s, use.Edge) {
				if _, isChamfer := f.Surface.(geom.Cone); isChamfer && r.isCrossSection(use.Edge) {
					all = append(all, place)
				}
				continue
			}
			all = append(all, place)
			next, isRound := roughRoundOf(f)
			if isRound && next.isAbout(r) && !isCorner(s, next) {
				queue = append(queue, place)
			}
		}
	}
	return all
}

// isCorner reports whether a round is where three or more meet.
func isCorner(s *brep.Solid, r round) bool {
	_, isBall := r.Surface.(geom.Sphere)
	ends := 0
	for use := range r.Uses {
		if isTangent(s, use.Edge) && r.isCrossSection(use.Edge) {
			ends++
		}
	}
	return ends > 2 || isBall && ends < 2
}

// withCrossing adds to some rounds those, not yet seen, that cannot stand without them, whatever their radius. A corner
// patch that no ball has made is added with a radius of 0.
func withCrossing(stars *remodel.Stars, s *brep.Solid, rounds []round, seen []bool) []round {
	for i := 0; i < len(rounds); i++ {
		for _, place := range withWholeRounds(stars, s, []int{slices.Index(s.Faces(), rounds[i].Face)}) {
			f := s.Faces()[place]
			if _, isChamfer := f.Surface.(geom.Cone); seen[place] || isChamfer {
				continue
			}
			next, _ := roughRoundOf(f)
			if alike := slices.IndexFunc(rounds, next.isAbout); alike >= 0 {
				next.radius = rounds[alike].radius
			}
			seen[place], rounds = true, append(rounds, round{f, next.radius})
		}
	}
	return rounds
}

// isAbout reports whether a round is meant to have the radius of another.
func (r round) isAbout(other round) bool {
	return math.Abs(r.radius-other.radius) < roughly*other.radius
}
