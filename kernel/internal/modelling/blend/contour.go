package blend

import (
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// contour is a chain of edges along which a blend runs without a corner.
type contour struct {
	// legs are the edges in order of travel, which keeps the shape's left on the left.
	legs           []leg
	closed, convex bool
}

type leg struct {
	brep.Use
	guide remodel.Guide
}

// contours sorts the edges of the plan into chains, which if so told run on over the slight kinks of free-form edges.
func (p *Plan) contours(overKinks bool) []*contour {
	var all []*contour
	used := map[*brep.Edge]bool{}
	for _, first := range p.uses {
		if used[first.Edge] {
			continue
		}
		ahead, closed := p.follow(first, overKinks)
		uses := ahead
		if !closed {
			behind, _ := p.follow(first.Twin(), overKinks)
			uses = append(brep.Reverse(behind[1:]), ahead...)
		}
		c := &contour{closed: closed, convex: p.isConvex(first.Edge)}
		for _, use := range uses {
			used[use.Edge], c.legs = true, append(c.legs, leg{use, remodel.Guide{Segment: use.Segment()}})
		}
		all = append(all, c)
	}
	return all
}

// follow returns a use and those after it, up to a corner or until it comes round.
func (p *Plan) follow(first brep.Use, overKinks bool) (uses []brep.Use, closed bool) {
	for use, ok := first, true; ok; use, ok = p.next(use, overKinks) {
		if len(uses) > 0 && use == first {
			return uses, true
		}
		uses = append(uses, use)
	}
	return uses, false
}

// next returns the use into which a blend carries on from the end of another. All else that meets there must be smooth.
func (p *Plan) next(use brep.Use, overKinks bool) (next brep.Use, ok bool) {
	back := use.Twin()
	if overKinks {
		if next, ok = p.pastKink(back); ok {
			return next, true
		}
	}
	sharp := p.sharpBeside(back)
	if len(sharp) != 1 || p.fadesAt(back) {
		return next, false
	}
	return sharp[0].Use, p.taken[sharp[0].Edge] && p.continues(back, sharp[0].Use)
}

// bypassedKink is the angle up to which the ribbons of free-form edges graze too much to be mitred for sure. Traced
// outlines and fonts are full of such kinks.
const bypassedKink = 0.02

// pastKink returns the edge of the plan that carries on from the start of a use, if there is such a kink between them.
func (p *Plan) pastKink(back brep.Use) (next brep.Use, ok bool) {
	spokes := p.around(back)
	if len(spokes) != 3 {
		return next, false
	}
	for i, s := range spokes[1:] {
		other := spokes[2-i].Edge
		isKink := !p.stars.IsSmooth(other) && back.Direction().Add(s.Direction()).Len() < bypassedKink
		carriesOn := p.taken[s.Edge] && !p.taken[other] && p.isConvex(s.Edge) == p.isConvex(back.Edge)
		if isKink && carriesOn && (isFreeForm(s.Edge.Curve) || isFreeForm(back.Edge.Curve)) {
			return s.Use, true
		}
	}
	return next, false
}

func isFreeForm(c geom.Curve) bool {
	switch c.(type) {
	case geom.Line, geom.Circle:
		return false
	}
	return true
}

// endsAtSmoothEdge reports whether one of a contour's faces runs on smoothly into another at an end.
func (p *Plan) endsAtSmoothEdge(c *contour) bool {
	for end := 0; end < 2 && !c.closed; end++ {
		spokes := p.around(c.terminal(end))
		if p.stars.IsSmooth(spokes[len(spokes)-1].Edge) || p.stars.IsSmooth(spokes[1%len(spokes)].Edge) {
			return true
		}
	}
	return false
}

// sharpBeside returns the other sharp edges at the start of a use.
func (p *Plan) sharpBeside(leaving brep.Use) []remodel.Spoke {
	return slices.DeleteFunc(p.around(leaving)[1:], func(s remodel.Spoke) bool { return p.stars.IsSmooth(s.Edge) })
}

// fadeAngle allows for another program's fitted faces, which miss being tangent by far more at a tip than along an
// edge.
const fadeAngle = 10 * brep.SmoothSine

// fadesAt reports whether the faces of an edge become tangent at the start of a use.
func (p *Plan) fadesAt(leaving brep.Use) bool {
	sides, at := p.stars.Sides(leaving), leaving.From().Point
	return p.solid.Faces()[sides[0]].NormalAt(at).Dist(p.solid.Faces()[sides[1]].NormalAt(at)) <
		max(fadeAngle, p.stars.Kink())
}

// terminal returns the use that leaves the vertex at the start (0) or the end (1) of an open contour.
func (c *contour) terminal(end int) brep.Use {
	if end == 0 {
		return c.legs[0].Use
	}
	return c.legs[len(c.legs)-1].Twin()
}

func (c *contour) length() (sum float64) {
	for _, l := range c.legs {
		sum += l.Edge.Length()
	}
	return sum
}

// endsAt reports whether an edge has an end at one of the contour's.
func (c *contour) endsAt(e *brep.Edge) bool {
	isTerminal := func(v *brep.Vertex) bool { return v == c.terminal(0).From() || v == c.terminal(1).From() }
	return !c.closed && (isTerminal(e.From) || isTerminal(e.To))
}

// place is a point of a contour: a parameter on one of its legs, which may be past the contour's ends.
type place struct {
	leg int
	t   float64
}

func (c *contour) point(at place) vec.V3 {
	p, _ := c.legs[at.leg].guide.Plane(at.t)
	return p
}

// beyond returns how far a place is past one end of its leg, and a negative length if it is short of that.
func (c *contour) beyond(at place, end int) float64 {
	guide := c.legs[at.leg].guide
	return senseOf(end) * (at.t - guide.Range.At(float64(end))) * guide.Speed(at.t)
}

// pastEnd returns how far a place is past an end of the contour, or 0.
func (c *contour) pastEnd(at place, end int) float64 {
	if _, more := c.onward(at, end); more {
		return 0
	}
	return max(0, c.beyond(at, end))
}

// onward returns the first place of the leg that follows a place's, towards an end.
func (c *contour) onward(at place, end int) (next place, ok bool) {
	next.leg = at.leg + int(senseOf(end))
	if c.closed {
		next.leg = (next.leg + len(c.legs)) % len(c.legs)
	}
	if next.leg < 0 || next.leg == len(c.legs) {
		return at, false
	}
	next.t = c.legs[next.leg].guide.Range.At(float64(1 - end))
	return next, true
}

// abreast returns the place that is abreast of a point, looking from another towards an end.
func (c *contour) abreast(p vec.V3, from place, end int) place {
	for range c.legs {
		from.t = c.legs[from.leg].guide.Across(p, from.t)
		next, more := c.onward(from, end)
		if !more || c.beyond(from, end) <= 0 {
			break
		}
		from = next
	}
	return from
}

// senseOf returns -1 for travel towards the start (0), and 1 for travel towards the end (1).
func senseOf(end int) float64 { return float64(2*end - 1) }
