// Package blend rounds and chamfers edges.
//
// A blend is a ribbon, which meets the faces that support it along two springs. There are two ways to make it.
//
// The short way gives each edge one ribbon on its own two faces, closes each vertex by a cap, a mitre or a corner
// patch, and relinks the faces. It is exact and fast, but holds only while the blend stays clear of everything else.
//
// The general way marches along each chain of edges, and starts a new ribbon wherever a spring passes to another face.
// It carries the ribbons past their ends, and leaves it to package imprint to find what cuts them off and what they
// cover.
package blend

import (
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// Plan is the edges to blend, whatever the size.
type Plan struct {
	solid *brep.Solid
	stars *remodel.Stars
	// uses run so that the shape's left is on their left.
	uses  []brep.Use
	taken map[*brep.Edge]bool
	name  brep.Name
	// kink is the angle up to which one edge counts as carrying on from another.
	kink float64
	// squareEnds lets a blend that nothing else cuts off end in a face of its own.
	squareEnds bool
	// narrowing lets a chamfer keep to an edge that it would cross, and so be narrower than was asked.
	narrowing bool
	memory    *memory
}

// NewPlan takes the given edges and those that continue them tangentially. New faces get the name's feature and role.
func NewPlan(s *brep.Solid, picked []brep.Use, name brep.Name) (*Plan, error) {
	blank := Plan{solid: s, stars: remodel.NewStars(s), name: name, kink: brep.SmoothSine}
	return blank.withEdges(picked, anyEdge)
}

func anyEdge(*brep.Edge) bool { return true }

// withEdges returns a like plan for other edges, and for those that continue them and may be added.
func (p *Plan) withEdges(picked []brep.Use, mayAdd func(*brep.Edge) bool) (*Plan, error) {
	like := *p
	like.uses, like.taken = nil, map[*brep.Edge]bool{}
	p = &like
	for _, first := range picked {
		if _, err := p.stars.Around(first); err != nil {
			return nil, err
		}
		if p.stars.IsSmooth(first.Edge) {
			return nil, geom.ErrorAlong("the faces of this edge already run on smoothly", first.Edge.Segment)
		}
		if err := p.takeChain(first, mayAdd); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *Plan) takeChain(first brep.Use, mayAdd func(*brep.Edge) bool) error {
	for queue := []brep.Use{first}; len(queue) > 0; queue = queue[1:] {
		use := queue[0]
		if p.taken[use.Edge] {
			continue
		}
		p.taken[use.Edge], p.uses = true, append(p.uses, use)
		for i, leaving := range [2]brep.Use{use, use.Twin()} {
			spokes, err := p.stars.Around(leaving)
			if err != nil {
				return err
			}
			for _, s := range spokes[1:] {
				if (p.continues(leaving, s.Use) || p.grazes(spokes, s)) && mayAdd(s.Edge) {
					queue = append(queue, brep.Use{Edge: s.Edge, Reversed: s.Reversed == (i == 1)})
				}
			}
		}
	}
	return nil
}

// continues reports whether one edge carries on from another of its kind, both of which leave a vertex.
func (p *Plan) continues(from, next brep.Use) bool {
	return p.opposed(from, next) && !p.stars.IsSmooth(next.Edge) && p.isConvex(next.Edge) == p.isConvex(from.Edge)
}

// slightKink is the angle up to which a blend that cannot end at a vertex is taken on past it. It would otherwise
// graze the next face for many times its own width, and nobody means a kink so slight to be a corner.
const slightKink = 0.1

// grazes reports whether the edge of a spoke carries on from that of the first, but for a kink that the plan allows.
func (p *Plan) grazes(spokes []remodel.Spoke, next remodel.Spoke) bool {
	first := spokes[0].Use
	isSlight := func(s remodel.Spoke) bool {
		sides, at := p.stars.Sides(s.Use), s.From().Point
		return p.solid.Faces()[sides[0]].NormalAt(at).Dist(p.solid.Faces()[sides[1]].NormalAt(at)) < p.kink
	}
	for _, s := range spokes[1:] {
		if isSlight(s) == (s == next) {
			return false
		}
	}
	return first.Direction().Add(next.Direction()).Len() < p.kink && p.isConvex(next.Edge) == p.isConvex(first.Edge)
}

// opposed reports whether two edges leave a vertex in opposite directions. A kink between the faces makes a greater
// one between the edges.
func (p *Plan) opposed(a, b brep.Use) bool {
	kink := p.stars.Kink()
	if kink > brep.SmoothSine {
		kink *= 3
	}
	return a.Direction().Add(b.Direction()).Len() < kink
}

func (p *Plan) isConvex(e *brep.Edge) bool {
	return p.stars.Sine(e, e.Range.At(precision.OffMiddle)) > 0
}

// around returns the spokes at the start of a planned use, which NewPlan has seen to be in order.
func (p *Plan) around(leaving brep.Use) []remodel.Spoke {
	spokes, _ := p.stars.Around(leaving)
	return spokes
}

// Curves returns the edges of the plan.
func (p *Plan) Curves() []geom.Segment {
	curves := make([]geom.Segment, len(p.uses))
	for i, use := range p.uses {
		curves[i] = use.Edge.Segment
	}
	return curves
}

// addFace adds a blend's face, which is named after the faces that it lies between.
func (p *Plan) addFace(m *remodel.Model, s geom.Surface, at, outward vec.V3, between ...*remodel.Face) *remodel.Face {
	name := p.name
	name.Element = remodel.Describe(between...)
	return m.Add(s, at, outward, name)
}

// overshoot returns how far past the start of a use, in widths of the blend, the blend may be needed: the more the
// further the other edges there lean away.
func (p *Plan) overshoot(leaving brep.Use) float64 {
	reach := 0.0
	for _, s := range p.around(leaving)[1:] {
		if !p.opposed(leaving, s.Use) {
			lean := math.Abs(s.Direction().Dot(leaving.Direction()))
			reach = max(reach, leastOvershoot*(1+lean)/max(math.Sqrt(1-lean*lean), 0.2))
		}
	}
	return reach
}
