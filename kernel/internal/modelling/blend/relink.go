package blend

import (
	"cmp"
	"context"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// relinking is a plan being carried out the short way, at one size.
type relinking struct {
	*Plan
	model   *remodel.Model
	ribbons map[*brep.Edge]*ribbon
	// ends holds the new ends of the edges that are not blended but meet a blend; moved lists those edges.
	ends  map[brep.Use]vec.V3
	moved []*brep.Edge
}

func (p *Plan) atOnceTheShortWay(ctx context.Context, shape Shape) (*brep.Solid, error) {
	if shape.EndRadius != 0 {
		return nil, errNoUse
	}
	solid, err := p.once(ctx, shape, true, p.relink)
	if err != nil && !fault.Is(err) {
		return nil, errNoUse
	}
	return solid, err
}

func (p *Plan) relink(ctx context.Context, shape Shape) (*brep.Solid, error) {
	j := &relinking{
		Plan: p, model: remodel.New(p.solid), ribbons: map[*brep.Edge]*ribbon{}, ends: map[brep.Use]vec.V3{},
	}
	for _, use := range p.uses {
		if err := cmp.Or(ctx.Err(), j.addRibbon(use, shape)); err != nil {
			return nil, err
		}
	}
	closed := map[brep.Use]bool{}
	for _, use := range p.uses {
		for _, leaving := range [2]brep.Use{use, use.Twin()} {
			if closed[leaving] {
				continue
			}
			spokes := p.around(leaving)
			for _, s := range spokes {
				closed[s.Use] = true
			}
			if err := j.closeVertex(spokes); err != nil {
				return nil, err
			}
		}
	}
	for _, use := range p.uses {
		if err := j.linkSprings(j.ribbons[use.Edge]); err != nil {
			return nil, err
		}
	}
	for _, e := range j.moved {
		if err := j.refit(e); err != nil {
			return nil, err
		}
	}
	return j.model.Finish(ctx)
}

func (j *relinking) sides(use brep.Use) [2]*remodel.Face {
	places := j.stars.Sides(use)
	return [2]*remodel.Face{j.model.Face(places[0]), j.model.Face(places[1])}
}

func (j *relinking) addRibbon(use brep.Use, shape Shape) error {
	e := use.Edge
	if use.Reversed {
		shape = shape.flipped()
	}
	r := &ribbon{
		corner: corner{faces: j.sides(brep.Use{Edge: e}), convex: j.isConvex(e)},
		guide:  remodel.Guide{Segment: e.Segment}, shape: shape,
	}
	j.ribbons[e] = r
	j.model.Remove(e)
	return j.raise(r, [2]float64{j.overshoot(brep.Use{Edge: e}), j.overshoot(brep.Use{Edge: e, Reversed: true})})
}

// raise builds a ribbon and adds its face.
func (j *relinking) raise(r *ribbon, overshoot [2]float64) error {
	middle, err := j.memory.build(r, overshoot)
	if err != nil {
		return err
	}
	_, tangent := r.guide.Plane(r.guide.Range.Mid())
	outward := middle.feet[1].Sub(middle.feet[0]).Cross(tangent)
	r.face = j.addFace(j.model, r.surface, middle.curve(r.shape).Mid(), outward, r.faces[:]...)
	return nil
}

// linkSprings puts the springs, between their stops, into the faces.
func (j *relinking) linkSprings(r *ribbon) error {
	for side, spring := range r.springs {
		from, to := r.stops[side][0], r.stops[side][1]
		part := spring.Part(from, to)
		if to < from && part.Length() > j.model.Tolerance() {
			return geom.ErrorAlong("the blends at the ends of an edge run into each other", r.guide.Segment)
		}
		if side == 0 {
			j.model.Link(part, r.faces[0], r.face)
		} else {
			j.model.Link(part, r.face, r.faces[1])
		}
	}
	return nil
}

// moveEnd gives an edge that is not blended a new end.
func (j *relinking) moveEnd(leaving brep.Use, p vec.V3) {
	if _, known := j.ends[leaving.Twin()]; !known {
		j.moved = append(j.moved, leaving.Edge)
	}
	j.ends[leaving] = p
}

// refit shortens or lengthens an edge to its new ends.
func (j *relinking) refit(e *brep.Edge) error {
	j.model.Remove(e)
	faces, guide := j.sides(brep.Use{Edge: e}), remodel.Guide{Segment: e.Segment}
	span := [2]float64{e.Range.Lo, e.Range.Hi}
	for end := range span {
		p, moved := j.ends[brep.Use{Edge: e, Reversed: end == 1}]
		if !moved {
			continue
		}
		t := guide.Across(p, span[end])
		if e.Curve.Period() == 0 {
			t = e.Curve.Domain().Clamp(t)
		}
		span[end] = t
		if e.Curve.Point(t).Dist(p) <= j.model.Tolerance() {
			continue
		}
		// The curve itself ends too soon, so the faces are intersected anew for the rest.
		points := [2]vec.V3{p, e.Curve.Point(t)}
		if err := j.connect(points[end], points[1-end], faces[0], faces[1]); err != nil {
			return err
		}
	}
	part := e.Part(span[0], span[1])
	if span[1] < span[0] && part.Length() > j.model.Tolerance() {
		return geom.ErrorAlong("it is wider than a face beside the edge", e.Segment)
	}
	j.model.Link(part, faces[0], faces[1])
	return nil
}
