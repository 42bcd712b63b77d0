package blend

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// bypass carries a blend round a bend of its edge that is tighter than the blend is wide. The inner spring would fold
// there, so it takes a shortcut, and the outer one keeps its distance from the edge. A fillet's cross-sections are
// conics that are tangent to both faces.
type bypass struct {
	// Shortcut is over the contour's mileage.
	remodel.Shortcut
	inner int
	// ends are the cross-sections at which it joins the blend.
	ends [2]seed
	// marks are its ends and the vertices between them, in order.
	marks []mark
}

// mark fixes the cross-section at a mileage. Between marks, that changes evenly in the frame of the edge.
type mark struct {
	mileage float64
	// outer is the outer foot, and apex that of the cross-section.
	outer, apex vec.V3
}

// findBypasses gives the march one for each fold that can be passed.
func (m *march) findBypasses() {
	samples := m.foldSamples()
	if len(samples) == 0 || m.shape.EndRadius != 0 {
		return
	}
	limits := vec.Span(0, float64(len(m.legs))).Grow(max(1, m.period()))
	for side := range 2 {
		shortcuts, ok := m.roughSpring(side).Shortcuts(samples, limits, m.period(), m.size)
		if !ok {
			continue
		}
		for _, rough := range shortcuts {
			if shortcut, ok := m.spring(side).ShortcutOver(rough.Interval, limits, m.size); ok {
				m.addBypass(shortcut, side)
			}
		}
	}
}

func (m *march) addBypass(shortcut remodel.Shortcut, inner int) {
	b := &bypass{Shortcut: shortcut, inner: inner}
	for end, mileage := range [2]float64{b.Lo, b.Hi} {
		where := m.placeAt(mileage)
		on := m.cornerAt(where)
		at, err := m.stationOnEdge(on, where, 0)
		if err != nil || m.isBypassed(where) {
			return
		}
		b.ends[end], b.marks = seed{on: on, at: at}, append(b.marks, mark{mileage, at.feet[1-inner], at.corner(m.shape)})
	}
	whole := [2]mark(b.marks)
	for joint := math.Floor(b.Lo) + 1; joint < b.Hi; joint++ {
		if m.closed && len(m.legs) > 1 || 0 < joint && joint < float64(len(m.legs)) {
			b.marks = slices.Insert(b.marks, len(b.marks)-1, m.markAt(b, whole, joint))
		}
	}
	m.bypasses = append(m.bypasses, b)
}

// markAt returns the mark of a vertex. Its foot is on the edge between the outer faces, if there are two.
func (m *march) markAt(b *bypass, between [2]mark, joint float64) mark {
	where := m.placeAt(joint)
	at := b.profileAt(m, m.inEdgeFrames(b, between), m.cornerAt(where), where, joint)
	found := mark{joint, at.feet[1-b.inner], at.apex()}
	spokes := m.around(m.legs[where.leg].Use)
	beside := spokes[[2]int{len(spokes) - 1, 1}[b.inner]].Edge
	if !m.taken[beside] {
		found.outer = beside.Curve.Point(beside.Closest(found.outer))
	}
	return found
}

func (m *march) isBypassed(at place) bool {
	return slices.ContainsFunc(m.bypasses, func(b *bypass) bool { return b.Contains(b.Wrap(m.mileage(at), m.period())) })
}

// inEdgeFrames returns two marks with their points in the frames of the edge there.
func (m *march) inEdgeFrames(b *bypass, between [2]mark) [2]mark {
	span := vec.Span(between[0].mileage, between[1].mileage)
	for end, at := range between {
		where := m.placeWithin(span, at.mileage)
		frame := m.edgeFrame(where, m.cornerAt(where).faces[1-b.inner])
		between[end] = mark{at.mileage, frame.Local(at.outer), frame.Local(at.apex)}
	}
	return between
}

// profileAt returns the cross-section at a place and its mileage, between two marks that are in their edge's frames.
func (b *bypass) profileAt(m *march, between [2]mark, on corner, where place, mileage float64) profile {
	frame := m.edgeFrame(where, on.faces[1-b.inner])
	share := (mileage - between[0].mileage) / (between[1].mileage - between[0].mileage)
	outer, apex := between[0].outer.Lerp(between[1].outer, share), between[0].apex.Lerp(between[1].apex, share)
	at := profile{center: b.ends[0].at.center.Lerp(b.ends[1].at.center, (mileage-b.Lo)/b.Len())}
	at.feet[b.inner], at.feet[1-b.inner] = b.Point(mileage), frame.Point(outer)
	apex = frame.Point(apex)
	var heights [2]float64
	for side, f := range on.faces {
		gap, normal := f.SignedDist(at.feet[side])
		at.feet[side], at.normals[side] = at.feet[side].AddScaled(normal, -gap), normal
		heights[side] = at.feet[side].Sub(apex).Dot(normal)
	}
	if m.shape.Radius > 0 {
		apex = apex.Add(solve3(at.normals[0], at.normals[1], frame.X, heights[0], heights[1], 0))
		at.conicApex = &apex
	}
	return at
}
