package blend

import (
	"cmp"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// closeVertex ends the blends at a vertex. The spokes run counter-clockwise from a blended one. Whatever ends a
// ribbon runs from its left spring to its right, with the ribbon on the left.
func (j *relinking) closeVertex(spokes []remodel.Spoke) error {
	arms := make([]arm, len(spokes))
	var blended []int
	mixed := false
	for i, s := range spokes {
		arms[i] = (arm{s.Use, j.ribbons[s.Edge], j.sides(s.Use)})
		if arms[i].ribbon != nil {
			blended, mixed = append(blended, i), mixed || arms[i].convex != arms[0].convex
		}
	}
	switch {
	case len(arms) == 2 && arms[0].Edge == arms[1].Edge && j.opposed(arms[0].Use, arms[1].Use):
		return nil // The lone vertex of a closed edge.
	case len(blended) == 1 && len(arms) > 2:
		return j.cap(arms)
	case len(blended) == 2 && !mixed:
		other := blended[1]
		return j.pair([2]arm{arms[0], arms[other]}, [2][]arm{arms[1:other], arms[other+1:]})
	case len(blended) == len(arms) && len(arms) > 2 && (!mixed || arms[0].shape.Radius == 0):
		return j.patch(arms)
	case len(arms) == 3:
		return j.rollOver(arms)
	}
	return geom.ErrorAt("no corner can join the blends that meet here; blend all its edges, or at most two "+
		"that are alike", arms[0].From().Point)
}

// cap ends one blend on the faces beyond the vertex, which are extended or cut back as need be.
func (j *relinking) cap(arms []arm) error {
	a, others := arms[0], arms[1:]
	points := make([]vec.V3, len(others))
	for i, other := range others {
		var err error
		switch i {
		case 0:
			points[i], err = j.meetEdge(a, left, other)
			a.stop(left, points[i])
		case len(others) - 1:
			points[i], err = j.meetEdge(a, right, other)
			a.stop(right, points[i])
		default:
			points[i], err = j.pierce(extended(other), a.surface, a.From().Point)
		}
		j.moveEnd(other.Use, points[i])
		if err == nil && i > 0 {
			err = j.connect(points[i-1], points[i], a.face, other.sides[right])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// pair joins two blends of one convexity. gaps[i] are the edges between the left of arms[i] and the other's right.
func (j *relinking) pair(arms [2]arm, gaps [2][]arm) error {
	a, b := arms[0], arms[1]
	if len(gaps[0]) > 1 || len(gaps[1]) > 1 {
		return geom.ErrorAt("too many faces meet here for two blends to be joined", a.From().Point)
	}
	isSharp := func(x arm) bool { return !j.stars.IsSmooth(x.Edge) }
	if j.opposed(a.Use, b.Use) && !slices.ContainsFunc(slices.Concat(gaps[0], gaps[1]), isSharp) {
		return j.carryOn(a, b, gaps)
	}
	from, err := j.mitreEnd(a, b, gaps[0])
	if err != nil {
		return err
	}
	to, err := j.mitreEnd(b, a, gaps[1])
	if err != nil {
		return err
	}
	return j.connect(from, to, a.face, b.face)
}

// mitreEnd returns the end of the mitre between a's left and b's right. Where an edge lies between them and one blend
// reaches further along it, that blend also cuts the other's face.
func (j *relinking) mitreEnd(a, b arm, gap []arm) (vec.V3, error) {
	if len(gap) == 0 {
		p, err := j.meetSprings(a, b)
		a.stop(left, p)
		b.stop(right, p)
		return p, err
	}
	edge := gap[0]
	onA, errA := j.meetEdge(a, left, edge)
	onB, errB := j.meetEdge(b, right, edge)
	end, err := onA, cmp.Or(errA, errB)
	switch {
	case err != nil:
	case onA.Dist(onB) <= j.model.Tolerance():
		j.moveEnd(edge.Use, end)
	case onA.Sub(onB).Dot(edge.Direction()) > 0:
		j.moveEnd(edge.Use, onA)
		if onB, err = j.pierce(b.spring(right), a.surface, onB); err == nil {
			end, err = onB, j.connect(onA, onB, a.face, b.sides[right])
		}
	default:
		j.moveEnd(edge.Use, onB)
		if onA, err = j.pierce(a.spring(left), b.surface, onA); err == nil {
			end, err = onA, j.connect(onA, onB, b.face, a.sides[left])
		}
	}
	a.stop(left, onA)
	b.stop(right, onB)
	return end, err
}
