package blend

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// seed is a station from which a march can start.
type seed struct {
	on corner
	at station
	// footing counts the feet that are on their faces, and not only on their surfaces.
	footing int
}

// findPaths marches from seeds along the contour, those with both feet on their faces first, until all are on a path.
func (m *march) findPaths(ctx context.Context) error {
	var seeds []seed
	var refusal error
	fractions := [...]float64{precision.OffMiddle, 0.1447, 0.8541}
	if m.shape.EndRadius != 0 {
		fractions[0] = 0.5 // On a closed contour the law starts at the seed, which the user must be able to foresee.
	}
	for i, l := range m.legs {
		for _, fraction := range fractions {
			where := place{i, l.guide.Range.At(fraction)}
			if m.isBypassed(where) {
				continue
			}
			found, err := m.seedAt(where)
			if err == nil {
				seeds = append(seeds, found)
			} else if refusal == nil {
				refusal = err
			}
		}
	}
	if len(seeds) == 0 {
		return cmp.Or(refusal, errTooTight(m.legs[0].Edge.Mid()))
	}
	slices.SortStableFunc(seeds, func(a, b seed) int { return b.footing - a.footing })
	if seeds[0].footing == 0 {
		return geom.ErrorAlong("it is wider than both faces beside the edge", m.legs[0].Edge.Segment)
	}
	for _, s := range seeds {
		if s.footing == 0 || m.tight[s.on.sources()] || m.isKnown(s) || m.turnsInPlace(s) {
			continue
		}
		if m.shape.EndRadius != 0 {
			return m.findVaryingPath(ctx, s)
		}
		found, err := m.pathThrough(ctx, s.on, s.at)
		if err != nil {
			return err
		}
		m.paths = append(m.paths, found)
	}
	if len(m.paths) > 0 && !slices.ContainsFunc(m.paths, (*path).getsAnywhere) {
		return errTooTight(m.point(seeds[0].at.place))
	}
	return nil
}

// cornerAt returns the edge's own faces at a place.
func (m *march) cornerAt(where place) corner {
	sides := m.stars.Sides(m.legs[where.leg].Use)
	return corner{faces: [2]*remodel.Face{m.face(sides[0]), m.face(sides[1])}, convex: m.convex}
}

// seedAt finds the cross-section abreast of a place. A foot that is past a smooth edge goes on over the next face.
func (m *march) seedAt(where place) (s seed, err error) {
	const mostFaces = 12
	s.on = m.cornerAt(where)
	s.on.mayFlatten = m.shape.Radius == 0 && !m.closed && (m.fadesAt(m.terminal(0)) || m.fadesAt(m.terminal(1)))
	if s.at, err = m.stationOnEdge(s.on, where, 0); err != nil {
		return s, err
	}
	for range mostFaces {
		moved := false
		s.footing = 0
		for side := 0; side < 2 && !moved; side++ {
			var stands bool
			stands, moved = m.findSupport(&s, side)
			if stands {
				s.footing++
			}
		}
		if !moved {
			return s, nil
		}
		if s.at, err = m.advance(s.on, s.at, 0, 1); err != nil {
			return s, err
		}
		s.at.place = where
	}
	return s, errNoRoom(m.point(where))
}

// findSupport tells whether a seed's foot stands on its support, and else gives it the next one if there is any.
func (m *march) findSupport(s *seed, side int) (stands, moved bool) {
	face, foot := s.on.faces[side], s.at.feet[side]
	if cliff := s.on.cliffs[side]; cliff != nil {
		for _, use := range [2]brep.Use{{Edge: cliff}, {Edge: cliff, Reversed: true}} {
			beyond := m.face(m.stars.Sides(use)[0])
			if m.shape.Radius > 0 && beyond != face && m.overhang(s.at, side, use) < -m.slack(cliff) {
				s.on.faces[side], s.on.cliffs[side], m.passedCliff = beyond, nil, true
				return false, true
			}
		}
		return true, false
	}
	if face.Source().Locate(foot, 2*m.tolerance) != brep.Outside {
		return true, false
	}
	nearest := face.Source().Closest(foot).Dist(foot)
	for _, e := range m.exitsOf(face) {
		depth, distance := e.depth(foot, s.at.normals[side])
		if depth >= 0 || distance > nearest+m.slack(e.Edge) {
			continue
		}
		if e.smooth {
			s.on.faces[side] = m.face(m.stars.Sides(e.Use)[1])
		} else {
			s.on.cliffs[side] = e.Edge
		}
		return false, true
	}
	return false, false
}

// isKnown reports whether a seed is on a path that has been found. One with a foot in the air is on any that passes it.
func (m *march) isKnown(s seed) bool {
	for _, p := range m.paths {
		for _, r := range p.runs {
			_, passes := r.spanAt(s.at.center)
			if passes || s.footing < 2 && m.covers(r, s.at.place) {
				return true
			}
		}
	}
	return false
}

// covers reports whether a run passes abreast of a place.
func (m *march) covers(r *run, where place) bool {
	order := func(at place) float64 {
		return m.mileage(place{at.leg, m.legs[at.leg].guide.Range.Clamp(at.t)})
	}
	for i := 1; i < len(r.stations); i++ {
		from, to := order(r.stations[i-1].place), order(r.stations[i].place)
		if from <= order(where) && order(where) <= to {
			return true
		}
	}
	return false
}

// spanAt returns the number of the first station past a point of the run's spine, and false if the point is not on it.
func (r *run) spanAt(center vec.V3) (next int, ok bool) {
	least := math.Inf(1)
	for i := 1; i < len(r.stations); i++ {
		from, to := r.stations[i-1].center, r.stations[i].center
		// The spine strays from a chord by an eighth of its turn times its length, or a little if it makes an S.
		const leastSag = 0.01
		sag := r.stations[i-1].heading.AngleTo(r.stations[i].heading)/4 + leastSag
		gap := center.DistToSegment(from, to)
		if gap <= sag*from.Dist(to)+geom.MinSize && gap < least {
			next, least = i, gap
		}
	}
	return next, next > 0
}

// turnsInPlace reports whether the ball of a seed only turns, and if so makes it a face.
func (m *march) turnsInPlace(s seed) bool {
	if m.shape.Radius == 0 || m.shape.EndRadius != 0 {
		return false
	}
	for side, face := range s.on.faces {
		axis, turns := m.pivotOn(face, s.at.profile, side)
		// Along a round of its own size, the ball rolls on.
		if turns && math.Abs(axis.Dot(s.at.heading)) < 0.99 {
			m.ballAt(s.at.center, m.convex).turnOn(m, face, axis, s.at.profile, side)
			return true
		}
	}
	return false
}
