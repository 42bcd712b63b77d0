package blend

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// ball is a place where the rolling ball rests, and leaves a piece of itself as a face: in a corner, or on a round
// of its own radius.
type ball struct {
	center vec.V3
	convex bool
	// touched are the faces that it rests on, and feet some points of its own face.
	touched []*remodel.Face
	feet    []vec.V3
	// springs are the arcs along which it lies against rounds.
	springs []border
	face    *remodel.Face
	trims   map[*brep.Face]*brep.Trim
}

// border is a curve with a face on its left and one on its right, as seen from outside. Nil stands for a ball's own.
type border struct {
	curve       geom.Segment
	left, right *remodel.Face
}

// ballAt returns the ball with a centre, which is new unless there is one.
func (g *rolling) ballAt(center vec.V3, convex bool) *ball {
	for _, b := range g.balls {
		if gap := b.center.Dist(center); gap <= g.mostGap() && b.convex == convex {
			g.loosen(gap)
			return b
		}
	}
	g.balls = append(g.balls, &ball{center: center, convex: convex, trims: map[*brep.Face]*brep.Trim{}})
	return g.balls[len(g.balls)-1]
}

func (b *ball) touch(f *remodel.Face, foot vec.V3) {
	b.feet = append(b.feet, foot)
	if !slices.Contains(b.touched, f) {
		b.touched = append(b.touched, f)
	}
}

// pivotOn reports whether a ball that touches a face at a foot touches it along a whole arc, and about which axis.
func (m *march) pivotOn(f *remodel.Face, at profile, side int) (axis vec.V3, ok bool) {
	patch, offset := f.Source().Patch(), corner{convex: m.convex}.offset(m.shape.Radius)
	uv := patch.Closest(at.feet[side])
	for d := range 2 {
		span := patch.Window.Axis(d)
		aside := uv.WithAxis(d, uv.Axis(d)+math.Copysign(span.Len()/5, span.Mid()-uv.Axis(d)))
		normal := f.Source().Outward(patch.Surface.Normal(aside))
		axis = at.normals[side].Cross(normal)
		center := patch.Surface.Point(aside).AddScaled(normal, offset)
		if axis.Len() > 10*precision.Grazing && center.Dist(at.center) <= 10*m.tolerance {
			return axis.Unit(), true
		}
	}
	return axis, false
}

// turnFrom lets the ball turn on each round of its own radius that begins at a foot of a cross-section.
func (b *ball) turnFrom(m *march, on corner, at profile) {
	for side, support := range on.faces {
		for _, e := range m.exitsOf(support) {
			_, distance := e.depth(at.feet[side], at.normals[side])
			if !e.smooth || distance > m.mostGap() {
				continue
			}
			round := m.face(m.stars.Sides(e.Use)[1])
			if axis, turns := m.pivotOn(round, at, side); turns {
				b.turnOn(m, round, axis, at, side)
			}
		}
	}
}

// turnOn adds the arcs along which the ball lies on a round. Where the round is cut short, they run on to be cut too.
func (b *ball) turnOn(m *march, round *remodel.Face, axis vec.V3, at profile, side int) {
	if slices.ContainsFunc(b.springs, func(s border) bool { return s.left == round || s.right == round }) {
		return
	}
	foot := at.feet[side]
	circle := geom.Circle{Frame: vec.NewFrame(b.center, axis, foot.Sub(b.center)), Radius: m.shape.Radius}
	arc := geom.Segment{Curve: circle, Range: vec.Span(-math.Pi, math.Pi)}
	for use := range round.Source().Uses {
		if !m.stars.IsSmooth(use.Edge) {
			continue
		}
		points, _ := meet.CurveCurve(arc, use.Edge.Segment, m.slack(use.Edge))
		for _, p := range points {
			// The round lies to the left of its edge.
			inward := round.Source().Surface.Normal(round.Source().Patch().Closest(p.At)).Cross(use.Edge.Tangent(p.B))
			leaves := inward.Dot(arc.Tangent(p.A)) < 0 != use.Reversed
			if leaves && p.A > -m.mostGap() {
				arc.Range.Hi = min(arc.Range.Hi, p.A)
			} else if !leaves && p.A < m.mostGap() {
				arc.Range.Lo = max(arc.Range.Lo, p.A)
			}
		}
	}
	spring := border{curve: arc, left: round}
	if at.normals[side].Cross(arc.Tangent(0)).Dot(at.feet[1-side].Sub(foot)) > 0 {
		spring.left, spring.right = nil, round
	}
	b.springs = append(b.springs, spring)
	b.feet = append(b.feet, at.feet[1-side], arc.Start(), arc.At(0.25), arc.At(0.75), arc.End())
	b.touch(round, arc.Mid())
}

// raise gives the ball its face. The poles are put to the sides, well clear of it.
func (b *ball) raise(g *rolling) {
	var middle vec.V3
	for _, foot := range b.feet {
		middle = middle.Add(foot.Sub(b.center))
	}
	sphere := geom.Sphere{Frame: vec.NewFrame(b.center, middle.Perp(), middle), Radius: g.shape.Radius}
	outward := b.feet[0].Sub(b.center)
	if !b.convex {
		outward = outward.Neg()
	}
	b.face = g.addFace(g.model, sphere, b.feet[0], outward, b.touched...)
}
