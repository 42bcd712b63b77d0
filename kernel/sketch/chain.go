package sketch

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/vec"
)

// link is a curve as a chain runs through it.
type link struct {
	Element
	geom.Segment
	from, to ID
}

func (l link) reversed() link { return link{l.Element, l.Reversed(), l.to, l.from} }

// chain is curves that follow each other, head to tail.
type chain struct {
	links  []link
	closed bool
}

// chains sorts curves into chains. Each runs the way of the first of its curves that was given.
func (s *Sketch) chains(curves []ID) []chain {
	joints, byEnd, used := s.findContacts(), map[ID][]link{}, map[ID]bool{}
	var links []link
	var projected []ID
	// Each projected curve has ends of its own, so those meet by their place.
	joint := func(point ID) ID {
		if !s.element(point).Projected {
			return joints.find(point)
		}
		i := slices.IndexFunc(projected, func(other ID) bool { return s.At(other).Dist(s.At(point)) < geom.MinSize })
		if i < 0 {
			i, projected = len(projected), append(projected, point)
		}
		return joints.find(projected[i])
	}
	for _, id := range curves {
		segment, ok := s.Segment(id)
		if ok && !slices.ContainsFunc(links, func(l link) bool { return l.ID == id }) {
			l := link{Element: *s.element(id), Segment: segment}
			if from, to, ok := l.Ends(); ok {
				l.from, l.to = joint(from), joint(to)
				byEnd[l.from], byEnd[l.to] = append(byEnd[l.from], l), append(byEnd[l.to], l)
			}
			links = append(links, l)
		}
	}
	onward := func(point ID) (path []link) {
		for len(byEnd[point]) == 2 {
			i := slices.IndexFunc(byEnd[point], func(l link) bool { return !used[l.ID] })
			if i < 0 {
				break
			}
			l := byEnd[point][i]
			if l.from != point {
				l = l.reversed()
			}
			path, point, used[l.ID] = append(path, l), l.to, true
		}
		return path
	}
	var all []chain
	for _, l := range links {
		if used[l.ID] {
			continue
		}
		used[l.ID] = true
		path := append([]link{l}, onward(l.to)...)
		for _, earlier := range onward(l.from) {
			path = slices.Insert(path, 0, earlier.reversed())
		}
		all = append(all, chain{path, path[0].from == path[len(path)-1].to && l.Kind != Axis})
	}
	return all
}

// winding returns 1 for a closed chain that runs counter-clockwise, -1 for one that runs clockwise, and 0 for an open
// one.
func (c chain) winding() float64 {
	if !c.closed {
		return 0
	}
	area := 0.0
	for _, l := range c.links {
		outline := l.Polyline(l.Bounds().Diagonal(), math.Pi/16)
		for i := 1; i < len(outline); i++ {
			area += outline[i-1].Cross(outline[i]).Z
		}
	}
	return sign(area < 0)
}

// leftOf returns the distance from a chain to p, positive on its left.
func (c chain) leftOf(p vec.V2) float64 {
	nearest, side := math.Inf(1), 0.0
	for _, l := range c.links {
		t := l.Closest(p.V3())
		toward := p.V3().Sub(l.Curve.Point(t))
		// Beyond a corner both curves are equally near, and the one that p is more squarely beside knows the side.
		left := l.Tangent(t).Cross(toward).Z
		d := toward.Len()
		if d < nearest-geom.Tolerance || d < nearest+geom.Tolerance && math.Abs(left) > math.Abs(side) {
			nearest, side = d, left
		}
	}
	return side
}
