package blend

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// Shape is the cross-section of a blend: a fillet where Radius is set, and otherwise a chamfer.
type Shape struct {
	Radius float64
	// EndRadius, if set, is the radius at the end of each chain of edges, or half-way round a closed one.
	EndRadius float64
	// Setbacks are the straight distances from the edge to the chamfer, on the left face and on the right. Where
	// one is 0, Angle is that between the chamfer and the other's face.
	Setbacks [2]float64
	Angle    float64
}

// Size returns the largest of the shape's lengths.
func (s Shape) Size() float64 { return max(s.Radius, s.EndRadius, s.Setbacks[0], s.Setbacks[1]) }

// Scaled returns the same shape at a share of its size. Of two radii, the smaller stays as long as it can.
func (s Shape) Scaled(share float64) Shape {
	most := max(s.Radius, s.EndRadius) * share
	s.Radius, s.EndRadius = min(s.Radius, most), min(s.EndRadius, most)
	if s.EndRadius == s.Radius {
		s.EndRadius = 0
	}
	s.Setbacks = [2]float64{s.Setbacks[0] * share, s.Setbacks[1] * share}
	return s
}

func (s Shape) flipped() Shape {
	slices.Reverse(s.Setbacks[:])
	return s
}

// profile is a blend's cross-section at one place.
type profile struct {
	// feet are where it meets the left face and the right, and normals are theirs there.
	feet, normals [2]vec.V3
	// center is that of the rolling ball.
	center vec.V3
	// conicApex is set where a fillet's cross-section is no arc.
	conicApex *vec.V3
}

// pointProfile returns the cross-section of no width, at a point where the faces are tangent.
func pointProfile(p, normal vec.V3, offset float64) profile {
	return profile{feet: [2]vec.V3{p, p}, normals: [2]vec.V3{normal, normal}, center: p.AddScaled(normal, offset)}
}

// apex returns the point of a fillet's cross-section in which the tangents at its feet meet.
func (p profile) apex() vec.V3 {
	if p.conicApex != nil {
		return *p.conicApex
	}
	return p.center.Lerp(p.feet[0].Lerp(p.feet[1], 0.5), 1/(p.weight()*p.weight()))
}

// weight returns that of the apex, as the middle control point of the cross-section.
func (p profile) weight() float64 { return p.normals[0].Add(p.normals[1]).Len() / 2 }

// apexOf returns the middle control point of the arc about a centre between two points, and its weight.
func apexOf(center vec.V3, ends [2]vec.V3) (apex vec.V3, weight float64) {
	middle := ends[0].Lerp(ends[1], 0.5)
	weight = middle.Dist(center) / ends[0].Dist(center)
	return center.Lerp(middle, 1/(weight*weight)), weight
}

// corner is where two faces meet, seen along their edge.
type corner struct {
	faces  [2]*remodel.Face
	convex bool
	// cliffs holds, for a side on which the foot keeps to an edge and not to the face, that edge.
	cliffs [2]*brep.Edge
	// mayFlatten lets a chamfer run on where its edge fades out, and a fillet's ribbon come up to its tip.
	mayFlatten bool
}

func (c corner) sources() [2]*brep.Face {
	return [2]*brep.Face{c.faces[0].Source(), c.faces[1].Source()}
}

// signedDist returns the distance to one side's support and its outward normal. A cliff's is towards the ball.
func (c corner) signedDist(side int, p vec.V3) (float64, vec.V3) {
	cliff := c.cliffs[side]
	if cliff == nil {
		return c.faces[side].SignedDist(p)
	}
	guide := remodel.Guide{Segment: cliff.Segment}
	foot, _ := guide.Plane(guide.Across(p, cliff.Closest(p)))
	return c.offset(p.Dist(foot)), p.Sub(foot).Unit().Scale(c.offset(1))
}

func errNoRoom(p vec.V3) error { return geom.ErrorAt("the faces curve away too soon", p) }

func errTooTight(p vec.V3) error { return geom.ErrorAt("the faces curve too tightly for it", p) }

// solve3 returns the vector that has the given scalar products with three others.
func solve3(a, b, c vec.V3, x, y, z float64) vec.V3 {
	bc := b.Cross(c)
	return bc.Scale(x).AddScaled(c.Cross(a), y).AddScaled(a.Cross(b), z).Scale(1 / a.Dot(bc))
}

// profileAt returns the cross-section that belongs to the plane through p at right angles to the edge's tangent.
func (c corner) profileAt(p, tangent vec.V3, shape Shape) (profile, error) {
	var at profile
	var gaps [2]float64
	for i := range c.faces {
		if shape.Radius == 0 {
			gaps[i], at.normals[i] = c.faces[i].SignedDist(p)
		} else {
			gaps[i], at.normals[i] = c.signedDist(i, p)
		}
	}
	sine := at.normals[0].Cross(at.normals[1]).Dot(tangent)
	if (math.Abs(sine) < brep.SmoothSine || sine > 0 != c.convex) && !c.mayFlatten {
		return at, geom.ErrorAt("the edge fades out where its faces become tangent", p)
	}
	if shape.Setbacks == [2]float64{} {
		return c.ball(at, gaps, p, tangent, shape.Radius)
	}
	return c.bevel(at, p, tangent, shape)
}

// offset returns the signed distance of a ball's centre from both faces.
func (c corner) offset(radius float64) float64 {
	if c.convex {
		return -radius
	}
	return radius
}

// ball finds by Newton's method the ball, centred in the plane, that touches both faces. gaps are p's distances.
func (c corner) ball(at profile, gaps [2]float64, p, tangent vec.V3, radius float64) (profile, error) {
	// Distances are measured from a little nearer the faces, since the centre may be on the axis of one.
	const pull = 1e-3
	offset := c.offset(radius)
	at.center = p
	for round := range 50 {
		step := solve3(at.normals[0], at.normals[1], tangent, offset-gaps[0], offset-gaps[1],
			p.Sub(at.center).Dot(tangent))
		at.center = at.center.Add(step)
		change := step.Len()
		for i := range c.faces {
			distance, normal := c.signedDist(i, at.center.AddScaled(at.normals[i], -pull*offset))
			if normal.Dot(at.normals[i]) <= 0 {
				return at, errNoRoom(p)
			}
			change = max(change, pull*radius*normal.Dist(at.normals[i]))
			gaps[i], at.normals[i] = distance+pull*offset*normal.Dot(at.normals[i]), normal
			at.feet[i] = at.center.AddScaled(normal, -offset)
		}
		// Between two spans of a fitted face the steps can swing for ever.
		sine := at.normals[0].Cross(at.normals[1]).Len()
		if change*sine <= 4*geom.Noise(p) || round > 12 && change < geom.Tolerance/10 {
			return at, nil
		}
	}
	return at, errNoRoom(p)
}

func (c corner) bevel(at profile, p, tangent vec.V3, shape Shape) (profile, error) {
	inward := [2]vec.V3{at.normals[0].Cross(tangent), tangent.Cross(at.normals[1])}
	for i, setback := range shape.Setbacks {
		if setback == 0 {
			continue
		}
		at.feet[i] = p.AddScaled(inward[i], setback)
		var stands bool
		if c.cliffs[i] != nil {
			stands = c.perch(&at, i, p, tangent)
		} else {
			stands = c.slide(&at, i, func(q, normal vec.V3, gap float64) vec.V3 {
				return solve3(normal, q.Sub(p).Unit(), tangent, -gap, setback-q.Dist(p), p.Sub(q).Dot(tangent))
			})
		}
		if !stands || at.feet[i].Sub(p).Dot(inward[i]) <= 0 {
			return at, errNoRoom(p)
		}
	}
	for i, setback := range shape.Setbacks {
		if setback != 0 {
			continue
		}
		back := p.Sub(at.feet[1-i]).Unit()
		ray := back.Scale(math.Cos(shape.Angle)).AddScaled(inward[i].Reject(back).Unit(), math.Sin(shape.Angle))
		at.feet[i] = at.feet[1-i].AddScaled(ray, shape.Setbacks[1-i])
		if !c.slide(&at, i, func(_, normal vec.V3, gap float64) vec.V3 { return ray.Scale(-gap / ray.Dot(normal)) }) ||
			at.feet[i].Sub(p).Dot(inward[i]) <= 0 {
			return at, geom.ErrorAt("at this angle the chamfer misses the other face", p)
		}
	}
	return at, nil
}

// perch moves a chamfer's foot along its cliff into the plane through p at right angles to the tangent.
func (c corner) perch(at *profile, side int, p, tangent vec.V3) bool {
	cliff := remodel.Guide{Segment: c.cliffs[side].Segment}
	t := cliff.Closest(at.feet[side])
	for range 30 {
		foot, along := cliff.Plane(t)
		miss, lean := p.Sub(foot).Dot(tangent), along.Dot(tangent)
		if math.Abs(lean) < slightKink {
			break
		}
		if math.Abs(miss) <= 10*geom.Noise(foot) {
			at.feet[side], at.normals[side] = foot, c.faces[side].NormalAt(foot)
			return true
		}
		t += miss / lean / cliff.Speed(t)
	}
	return false
}

// slide moves one foot by Newton's steps until it is on its face.
func (c corner) slide(at *profile, side int, step func(q, normal vec.V3, gap float64) vec.V3) bool {
	for range 30 {
		var gap float64
		gap, at.normals[side] = c.faces[side].SignedDist(at.feet[side])
		move := step(at.feet[side], at.normals[side], gap)
		at.feet[side] = at.feet[side].Add(move)
		if move.Len() <= 10*geom.Noise(at.feet[side]) {
			return true
		}
	}
	return false
}

// curve returns the cross-section from the left foot to the right.
func (p profile) curve(shape Shape) geom.Segment {
	if shape.Radius == 0 {
		return geom.LineSegment(p.feet[0], p.feet[1])
	}
	if p.conicApex != nil {
		points := []vec.V3{p.feet[0], p.apex(), p.feet[1]}
		if form, err := nurbs.NewCurve(2, []float64{0, 0, 0, 1, 1, 1}, points, []float64{1, p.weight(), 1}); err == nil {
			return geom.Whole(geom.NewSpline(form))
		}
	}
	return arcAbout(p.center, p.feet[0], p.feet[1])
}

// arcAbout returns the shorter arc between two points that are equally far from a centre.
func arcAbout(center, from, to vec.V3) geom.Segment {
	a, b := from.Sub(center), to.Sub(center)
	return geom.Segment{
		Curve: geom.Circle{Frame: vec.NewFrame(center, a.Cross(b), a), Radius: a.Len()},
		Range: vec.Span(0, a.AngleTo(b)),
	}
}
