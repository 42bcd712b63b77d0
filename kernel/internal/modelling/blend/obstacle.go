package blend

import (
	"fmt"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// checkOutcome refuses a solid that has closed up without one of the blends, or that they have cut apart.
func (t *trimming) checkOutcome(solid *brep.Solid) error {
	for _, m := range t.marches {
		if !t.shows(m, solid) || m.refusal != nil && t.standsAlone(m) || t.isOvershot(m, solid) {
			return t.obstacle()
		}
	}
	if t.goesAgainstItsSense(solid) {
		return t.obstacle()
	}
	if len(solid.Shells()) > 1 && len(solid.Lumps()) > len(t.solid.Lumps()) {
		return &geom.Error{Reason: "it would cut the solid apart", Curves: t.Curves()}
	}
	return nil
}

// goesAgainstItsSense reports whether blends that can only take material away have added some, or the reverse. Faces
// that are extended far can close up around such a place.
func (t *trimming) goesAgainstItsSense(solid *brep.Solid) bool {
	convex := t.marches[0].convex
	if slices.ContainsFunc(t.marches, func(m *march) bool { return m.convex != convex }) {
		return false
	}
	slack := max(4*t.looser, 4*t.tolerance, precision.Grazing*t.size)
	old := make(map[*brep.Face]bool, len(t.solid.Faces()))
	for _, f := range t.solid.Faces() {
		old[f] = true
	}
	for _, f := range solid.Faces() {
		if old[f] {
			continue
		}
		side, sure := t.solid.Classify(f.InteriorPoint(), slack)
		if sure && side != brep.OnBoundary && (side == brep.Outside) == convex {
			return true
		}
	}
	return false
}

// isOvershot reports whether a solid has closed up further in than a contour's blend, where no other blend took it
// there. A face that has grown right through the part can do that.
func (t *trimming) isOvershot(m *march, solid *brep.Solid) bool {
	beyond := brep.Inside
	if m.convex {
		beyond = brep.Outside
	}
	isBeyond := func(s *brep.Solid, p vec.V3) (is, sure bool) {
		side, sure := s.Classify(p, max(t.tolerance, geom.MinSize))
		return side == beyond, sure && side != brep.OnBoundary
	}
	for _, r := range t.runs() {
		isKept := func(f *brep.Face) bool { return f.Surface == r.ribbon.surface }
		if r.march != m || slices.ContainsFunc(solid.Faces(), isKept) {
			continue
		}
		for _, at := range r.stations {
			if m.pastEnd(at.place, 0)+m.pastEnd(at.place, 1) > 0 {
				continue
			}
			for _, share := range [...]float64{0.25, 0.75} {
				p := at.curve(t.shape).At(share)
				was, wasSure := isBeyond(t.solid, p)
				is, isSure := isBeyond(solid, p)
				if wasSure && isSure && is && !was && !t.isTakenByAnother(r, p) {
					return true
				}
			}
		}
	}
	return false
}

// isTakenByAnother reports whether a point of a run is on the side of another new face that its blend takes or fills.
func (t *trimming) isTakenByAnother(r marched, p vec.V3) bool {
	for _, f := range t.model.Faces() {
		if f.Source() != nil || f == r.ribbon.face {
			continue
		}
		if height, _ := f.SignedDist(p); height > 0 == r.convex && math.Abs(height) <= t.margin() {
			return true
		}
	}
	return false
}

// standsAlone reports whether no other blend meets a contour at either end.
func (t *trimming) standsAlone(m *march) bool {
	isBlended := func(s remodel.Spoke) bool { return t.taken[s.Edge] }
	return !slices.ContainsFunc(t.sharpBeside(m.terminal(0)), isBlended) &&
		!slices.ContainsFunc(t.sharpBeside(m.terminal(1)), isBlended)
}

// shows reports whether some of a contour's blend is in a solid, or else has been covered by another.
func (t *trimming) shows(m *march, solid *brep.Solid) bool {
	isNew := func(f *brep.Face) bool {
		return slices.ContainsFunc(t.patches, func(p patch) bool { return p.Face.Surface == f.Surface })
	}
	reach := vec.EmptyBox3()
	for _, l := range m.legs {
		reach = reach.Union(l.Edge.Box.Grow(t.margin()))
	}
	return slices.ContainsFunc(solid.Faces(), func(f *brep.Face) bool {
		return f.Box.Overlaps(reach) && (isNew(f) || !slices.Contains(t.solid.Faces(), f) && t.liesOnAPatch(f))
	})
}

// liesOnAPatch reports whether a face has taken in a blend on its own surface.
func (t *trimming) liesOnAPatch(f *brep.Face) bool {
	region := imprint.Region{Face: &remodel.Face{Surface: f.Surface, Reversed: f.Reversed}, Trim: f.Trim}
	return slices.ContainsFunc(t.patches, func(p patch) bool {
		return imprint.CarriesOn(region, p.Region, t.tolerance)
	})
}

// obstacle says where the blends cannot be closed: where one stops short, or else at an end that nothing cuts off.
func (t *trimming) obstacle() error {
	for _, m := range t.marches {
		if m.refusal != nil {
			return m.refusal
		}
	}
	if err := t.checkWidth(); err != nil {
		return err
	}
	for _, r := range t.runs() {
		for end := range 2 {
			if r.stalls(end) {
				return errTooTight(r.march.point(r.end(end).place))
			}
		}
	}
	if crossed := t.crossedEdges(); len(crossed.Curves) > 0 {
		return crossed
	}
	for _, p := range t.patches {
		if !t.im.Encloses(p.Face) {
			return &geom.Error{
				Reason: "no face is there to end it", Points: []vec.V3{p.Trim.InteriorPoint()},
				Curves: outlineOf(p.Trim),
			}
		}
	}
	return &geom.Error{Reason: "it runs into faces or other blends that cannot be joined to it", Curves: t.Curves()}
}

// checkWidth refuses a blend that is hardly wider than the gaps between the faces around it.
func (t *trimming) checkWidth() error {
	const leastGaps = 8
	for _, r := range t.runs() {
		if r.width(t.shape) < leastGaps*t.tolerance && r.fades == [2]bool{} {
			reason := fmt.Sprintf("it is too narrow for a part whose faces have gaps of %.2g mm here", t.tolerance)
			return geom.ErrorAlong(reason, r.march.legs[r.end(0).place.leg].Edge.Segment)
		}
	}
	return nil
}

// crossedEdges returns the refusal for the sharp edges that the springs run over, other than those at their ends.
func (t *trimming) crossedEdges() *geom.Error {
	refusal := &geom.Error{Reason: "it runs over another edge, beyond which no face can be joined to it"}
	for _, r := range t.runs() {
		for side, spring := range r.ribbon.springs {
			box := spring.Bounds()
			for use := range r.faces[side].Source().Uses {
				e := use.Edge
				if !e.Box.Overlaps(box) || t.taken[e] || r.march.endsAt(e) || t.stars.IsSmooth(e) {
					continue
				}
				if points, _ := meet.CurveCurve(spring, e.Segment, t.tolerance); len(points) > 0 {
					refusal.Points = append(refusal.Points, points[0].At)
					refusal.Curves = append(refusal.Curves, e.Segment)
				}
			}
		}
	}
	return refusal
}

func outlineOf(region *brep.Trim) (curves []geom.Segment) {
	for use := range region.Uses {
		curves = append(curves, use.Edge.Segment)
	}
	return curves
}
