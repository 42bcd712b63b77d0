package tweak

import (
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// sense is what an edit of faces must keep to. Cells can close up in ways that nobody meant, such as by filling the
// hole that was to be widened, or by dropping all that lies beyond a round.
type sense struct {
	solid   *brep.Solid
	changes []Change
	// barred is the side of the solid that no new face may be on: the inside, if all faces move outward and so only
	// add material, and the reverse. Otherwise it is the boundary.
	barred    brep.Side
	tolerance float64
}

// senseOf returns nil unless the changes are a direct edit, or take out rounds.
func senseOf(s *brep.Solid, changes []Change) *sense {
	if !slices.ContainsFunc(changes, func(c Change) bool { return c.MayTurnNeighbours }) && !areRounds(s, changes) {
		return nil
	}
	var rises vec.Interval
	for i, f := range s.Faces() {
		if changes[i].Image == nil {
			continue
		}
		for _, p := range samplesOf(f) {
			rise := changes[i].Image(p).Sub(p).Dot(f.NormalAt(p))
			rises = vec.Span(min(rises.Lo, rise), max(rises.Hi, rise))
		}
	}
	// A round that is made anew may differ a little from another program's.
	const share = 0.02
	w := &sense{s, changes, brep.OnBoundary, max(geom.MinSize, 2*s.Tolerance(), share*rises.Len())}
	if adds, takes := rises.Hi > w.tolerance, rises.Lo < -w.tolerance; adds && !takes {
		w.barred = brep.Inside
	} else if takes && !adds {
		w.barred = brep.Outside
	}
	return w
}

// areRounds reports whether some changes only take out curved faces, one of which joins two that stay.
func areRounds(s *brep.Solid, changes []Change) (joins bool) {
	stars := remodel.NewStars(s)
	for i, f := range s.Faces() {
		if _, flat := f.Surface.(geom.Plane); changes[i].Surface != nil || flat && changes[i].Vanishes {
			return false
		} else if changes[i].Vanishes && !joins {
			staying := slices.DeleteFunc(tangentNeighbours(stars, s, i), func(k int) bool {
				return changes[k].Vanishes
			})
			joins = len(slices.Compact(staying)) > 1
		}
	}
	return joins
}

// bars reports whether a new face cannot pass through a cell.
func (w *sense) bars(cell *brep.Trim) bool {
	if w.barred == brep.OnBoundary {
		return false
	}
	side, sure := w.solid.Classify(cell.InteriorPoint(), w.tolerance)
	return sure && side == w.barred
}

// check refuses a result in which a moved face is still where it was, material has gone the wrong way, or a face is
// gone that lay further than a distance from all that changed.
func (w *sense) check(result *brep.Solid, reach float64) error {
	for i, f := range w.solid.Faces() {
		if slices.Contains(result.Faces(), f) {
			continue
		}
		p, image := f.InteriorPoint(), w.changes[i].Image
		side, sure := result.Classify(p, w.tolerance)
		wrong := image != nil && geom.Dist(f.Surface, image(p)) > 2*w.tolerance
		if side != brep.OnBoundary {
			wrong = w.barred != brep.OnBoundary && side != w.barred || !w.isNear(p, reach)
		}
		if sure && wrong {
			return geom.ErrorAt("the moved faces cannot be closed", p)
		}
	}
	return nil
}

func (w *sense) isNear(p vec.V3, reach float64) bool {
	for i, f := range w.solid.Faces() {
		if w.changes[i].isChange() && f.Box.Dist(p) <= reach && geom.Dist(f.Surface, p) <= reach {
			return true
		}
	}
	return false
}
