package meet

import (
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/vec"
)

// hull is points whose convex hull holds a flat piece of a curve. The first and the last are its ends.
type hull []vec.V3

func hullOf(piece geom.Segment) hull {
	if _, straight := piece.Curve.(geom.Line); !straight {
		if form := piece.NURBS(); form != nil {
			return form.Points()
		}
	}
	return hull{piece.Start(), piece.End()}
}

// isApartFrom reports whether a slab thicker than a gap is found between two hulls. Curves that run side by side, as on
// a thread, have boxes that overlap all the way.
func (h hull) isApartFrom(other hull, gap float64) bool {
	chord, otherChord := h[len(h)-1].Sub(h[0]), other[len(other)-1].Sub(other[0])
	across := other[len(other)/2].Sub(h[len(h)/2])
	for _, direction := range [...]vec.V3{
		across.Reject(chord.Unit()), chord.Cross(h[len(h)/2].Sub(h[0])), chord.Cross(otherChord), chord,
		otherChord.Cross(other[len(other)/2].Sub(other[0])),
	} {
		own, theirs := h.extent(direction), other.extent(direction)
		if max(own.Lo-theirs.Hi, theirs.Lo-own.Hi) > 2*gap*direction.Len() {
			return true
		}
	}
	return false
}

func (h hull) extent(direction vec.V3) vec.Interval {
	extent := vec.Span(h[0].Dot(direction), h[0].Dot(direction))
	for _, p := range h[1:] {
		extent.Lo, extent.Hi = min(extent.Lo, p.Dot(direction)), max(extent.Hi, p.Dot(direction))
	}
	return extent
}
