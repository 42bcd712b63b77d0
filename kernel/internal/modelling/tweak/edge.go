package tweak

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/internal/intersect/section"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// beyond returns the face that lies across a vanishing one from an edge.
func (j *relinking) beyond(e *brep.Edge, round, near int) (int, error) {
	for _, loop := range j.solid.Faces()[round].Loops {
		for _, use := range loop.Uses {
			for _, side := range j.stars.Sides(use) {
				if side != near && !j.changes[side].Vanishes && j.runsAlong(use.Edge, round) {
					return side, nil
				}
			}
		}
	}
	return 0, geom.ErrorAlong("a rounded face would shrink to nothing", e.Segment)
}

// endsOf returns the new ends of an edge, or nil for one that stays.
func (j *relinking) endsOf(e *brep.Edge) (from, to *vec.V3) {
	return j.moved[brep.Use{Edge: e}], j.moved[brep.Use{Edge: e, Reversed: true}]
}

// reconnect finds a short, sharp elliptical edge, such as a mitre, from its new ends alone. The planes across the old
// edge are no guide to it, since they cross where it may have moved to.
func (j *relinking) reconnect(e *brep.Edge, sides [2]int) (curve geom.Segment, ok bool) {
	from, to := j.endsOf(e)
	_, elliptical := e.Curve.(geom.Ellipse)
	if !elliptical || from == nil || to == nil || e.Range.Len() > 0.8*math.Pi ||
		to.Sub(*from).Dot(e.End().Sub(e.Start())) <= 0 {
		return curve, false
	}
	a, b := j.model.Face(sides[0]).Surface, j.model.Face(sides[1]).Surface
	if _, flat := a.(geom.Plane); flat {
		a, b = b, a
	}
	curve, err := section.Connect(a, b, *from, *to)
	return curve, err == nil
}

// cutProfile finds the edge in which a plane cuts across a wall, from the wall's own section. That is exact, and holds
// where the planes across the old edge cross each other.
func (j *relinking) cutProfile(e *brep.Edge, sides [2]int) (curve geom.Segment, ok bool) {
	if j.changes[sides[0]].Section == nil {
		slices.Reverse(sides[:])
	}
	sectionBy := j.changes[sides[0]].Section
	plane, flat := j.model.Face(sides[1]).Surface.(geom.Plane)
	from, to := j.endsOf(e)
	if sectionBy == nil || !flat || from == nil || to == nil {
		return curve, false
	}
	if curve, ok = sectionBy(plane); !ok {
		return curve, false
	}
	// Far from its ends, an edge and its offset run alike.
	middle := curve.Closest(j.changes[sides[0]].Image(e.Mid()))
	if curve.Tangent(middle).Dot(e.Tangent(e.Range.Mid())) < 0 {
		curve = curve.Reversed()
	}
	start, end := curve.Closest(*from), curve.Closest(*to)
	if end <= start {
		end += curve.Curve.Period()
	}
	curve = curve.Part(start, end)
	return curve, start < end && max(curve.Start().Dist(*from), curve.End().Dist(*to)) <= j.model.Tolerance()
}

// exactCurve returns the new curve of an edge between the faces at two places, if it needs no fit.
func (j *relinking) exactCurve(e *brep.Edge, sides [2]int) (curve geom.Segment, ok bool) {
	if curve, ok = j.shifted(e, j.stars.Sides(brep.Use{Edge: e})); ok {
		return curve, true
	}
	if curve, ok = j.reconnect(e, sides); ok {
		return curve, true
	}
	return j.cutProfile(e, sides)
}

// isUsedUp reports whether an edge shrinks to a point with a vanishing face.
func (j *relinking) isUsedUp(e *brep.Edge) bool {
	return j.shrinks(e) || e.From != e.To && j.merged.Find(j.placeOf[e.From]) == j.merged.Find(j.placeOf[e.To])
}

// sidesOf returns the places of the faces that an edge will lie between: past a vanishing one, the next.
func (j *relinking) sidesOf(e *brep.Edge) (sides [2]int, err error) {
	sides = j.stars.Sides(brep.Use{Edge: e})
	for i, side := range sides {
		if j.changes[side].Vanishes {
			if sides[i], err = j.beyond(e, side, sides[1-i]); err != nil {
				return sides, err
			}
		}
	}
	return sides, nil
}

// spanOf returns the parameters of an edge that are abreast of its new ends, and about the length between them. That
// is negative if they have passed each other.
func (j *relinking) spanOf(e *brep.Edge) (span vec.Interval, length float64) {
	guide, span := remodel.Guide{Segment: e.Segment}, e.Range
	from, to := j.endsOf(e)
	if from != nil {
		span.Lo = guide.Across(*from, span.Lo)
	}
	if to != nil {
		span.Hi = guide.Across(*to, span.Hi)
	}
	return span, span.Len() * guide.Speed(span.Mid())
}

func (j *relinking) moveEdge(e *brep.Edge) error {
	if from, to := j.endsOf(e); from == nil && to == nil {
		return nil
	}
	j.model.Remove(e)
	if j.isUsedUp(e) {
		return nil
	}
	sides, err := j.sidesOf(e)
	if err != nil {
		return err
	}
	curve, exists, err := j.newCurve(e, sides)
	if !exists {
		return err
	}
	var faces [2]*remodel.Face
	for i, own := range j.stars.Sides(brep.Use{Edge: e}) {
		// The edge on the far side of a vanishing round gives the same curve, for the other face.
		if own == sides[i] {
			faces[i] = j.model.Face(own)
		}
	}
	j.model.Link(curve, faces[0], faces[1])
	return nil
}

// newCurve returns an edge's between its new ends, and false if it has shrunk to nothing or there is an error.
func (j *relinking) newCurve(e *brep.Edge, sides [2]int) (curve geom.Segment, exists bool, err error) {
	if curve, ok := j.exactCurve(e, sides); ok {
		return curve, true, nil
	}
	span, length := j.spanOf(e)
	if length < -j.model.Tolerance() {
		return curve, false, geom.ErrorAlong("the faces at the ends of an edge would pass each other", e.Segment)
	} else if length <= j.model.Tolerance() {
		return curve, false, nil
	}
	curve, err = j.fitOver(e, sides, span)
	if err != nil {
		return curve, false, err
	}
	if from, to := j.endsOf(e); from != nil && to != nil {
		if gap := max(from.Dist(curve.Start()), to.Dist(curve.End())); gap < e.Tolerance+j.stars.Gap() {
			j.model.Loosen(2 * gap)
		}
	}
	return curve, true, nil
}

// fitOver returns the new curve of an edge, abreast of some of its parameters.
func (j *relinking) fitOver(e *brep.Edge, sides [2]int, span vec.Interval) (geom.Segment, error) {
	guide, carried, slack := remodel.Guide{Segment: e.Segment}, j.isCarried(e), j.slackAlong(e)
	curve, err := fitting.SlackCurve(func(t float64) (vec.V3, error) {
		var point meeting
		p, tangent := guide.Plane(t)
		if carried {
			return j.carry(e, p), nil
		}
		j.note(&point, e, sides, p, tangent)
		return j.settle(point, p, tangent)
	}, guide.BreaksOver(span), slack)
	if err != nil {
		return curve, err
	}
	if _, tangent := guide.Plane(span.Lo); curve.Tangent(curve.Range.Lo).Dot(tangent) <= 0 || doublesBack(curve) {
		return curve, geom.ErrorAlong("an edge would shrink past nothing", e.Segment)
	}
	if slack != nil || j.stars.Gap() > 0 {
		j.allowForStray(curve, sides)
	}
	return curve, nil
}

// allowForStray lets a curve be off its faces by what it is, while that stays below the least size of a feature
// or within the leave of lenient stars.
func (j *relinking) allowForStray(curve geom.Segment, sides [2]int) {
	const samples = 7
	probe := brep.NewEdge(curve, &brep.Vertex{Point: curve.Start()}, &brep.Vertex{Point: curve.End()}, 0)
	for _, side := range sides {
		if stray := probe.Stray(j.model.Face(side).Surface, samples); stray < max(geom.MinSize/2, 2*j.stars.Gap()) {
			j.model.Loosen(1.5 * stray)
		}
	}
}

// looseShare is how many times closer than its tolerance a loose edge is followed.
const looseShare = 20

// slackAlong returns how ill known the new place of an edge is where its faces are fits and nearly tangent, as on a
// loft from a square to a circle. It is so only along the faces, where it does no harm. A loose edge is
// rough at the scale of its own tolerance.
func (j *relinking) slackAlong(e *brep.Edge) fitting.Slack {
	isFit := func(fin brep.Fin) bool { return !remodel.IsAnalytic(fin.Face.Surface) }
	loose := (e.Tolerance - geom.Tolerance + j.stars.Gap()/looseShare) / looseShare
	if !slices.ContainsFunc(j.solid.Ring(e), isFit) && (j.stars.Gap() == 0 || e.Tolerance <= geom.Tolerance) {
		return nil
	}
	if j.stars.IsSmooth(e) {
		return func(float64) float64 { return loose }
	}
	const shallowSine = 0.05
	return func(t float64) float64 {
		sine := max(math.Abs(j.stars.Sine(e, e.Range.Clamp(t))), brep.SmoothSine)
		return loose + 4*geom.FitTolerance*max(0, 1/sine-1/shallowSine)
	}
}

// doublesBack reports whether a curve turns round somewhere, as it does where the planes across the old edge cross.
func doublesBack(curve geom.Segment) bool {
	var last vec.V3
	for _, piece := range meet.FlatPieces(curve) {
		chord := piece.End().Sub(piece.Start())
		if _, free := curve.Curve.(*geom.Spline); free && chord.Dot(last) < 0 {
			return true
		}
		last = chord
	}
	return false
}
