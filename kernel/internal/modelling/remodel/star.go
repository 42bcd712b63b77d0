package remodel

import (
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/vec"
)

// Spoke is an edge as it leaves a vertex, with the place of the face on its left as seen from outside.
type Spoke struct {
	brep.Use
	Left int
}

// Stars knows the order of the edges around each vertex of a solid.
type Stars struct {
	solid *brep.Solid
	// turn gives for a leaving use the face on its left, and the next leaving use counter-clockwise.
	turn map[brep.Use]Spoke
	// kink and gap are what they allow at a smooth edge.
	kink, gap float64
}

// NewStars indexes a solid.
func NewStars(s *brep.Solid) *Stars {
	stars := &Stars{s, make(map[brep.Use]Spoke, 2*len(s.Edges())), brep.SmoothSine, 0}
	for i, f := range s.Faces() {
		for _, loop := range f.Loops {
			for k, use := range loop.Uses {
				arriving, leaving := use, loop.Uses[(k+1)%len(loop.Uses)]
				if f.Reversed {
					arriving, leaving = leaving.Twin(), arriving.Twin()
				}
				stars.turn[leaving] = Spoke{arriving.Twin(), i}
			}
		}
	}
	return stars
}

// Sides returns the places of the faces on the left and the right of a use, as seen from outside.
func (s *Stars) Sides(use brep.Use) [2]int { return [2]int{s.turn[use].Left, s.turn[use.Twin()].Left} }

// Around returns the spokes of a use's first vertex counter-clockwise, that use first.
func (s *Stars) Around(first brep.Use) ([]Spoke, error) {
	var spokes []Spoke
	for use := first; len(spokes) == 0 || use != first; use = s.turn[use].Use {
		if len(s.solid.Ring(use.Edge)) != 2 || len(spokes) > len(s.turn) {
			return nil, geom.ErrorAlong("the solid touches itself along an edge here", use.Edge.Segment)
		}
		spokes = append(spokes, Spoke{use, s.turn[use].Left})
	}
	return spokes, nil
}

// Sine returns the sine of the angle between the faces of an edge at a parameter: positive where it is convex.
func (s *Stars) Sine(e *brep.Edge, t float64) float64 {
	sides, p := s.Sides(brep.Use{Edge: e}), e.Curve.Point(t)
	return s.solid.Faces()[sides[0]].NormalAt(p).Cross(s.solid.Faces()[sides[1]].NormalAt(p)).Dot(e.Tangent(t))
}

// Solid returns the one that is indexed.
func (s *Stars) Solid() *brep.Solid { return s.solid }

// Kink returns the angle up to which faces count as tangent.
func (s *Stars) Kink() float64 { return s.kink }

// Gap returns how far apart that may leave new faces, beyond the solid's own tolerance. It is 0 for strict stars.
func (s *Stars) Gap() float64 { return s.gap }

// MostKink is the greatest angle that lenient stars take as none.
const MostKink = 0.02

// Lenient returns stars for which faces are tangent so long as their kink, times a lever, is no more than a
// micrometre. Other programs fit their rounds to about a degree, and surfaces that cross so flatly cannot be
// intersected for sure.
func (s *Stars) Lenient(lever float64) *Stars {
	const mostGap = 1e-3
	kink := vec.Span(brep.SmoothSine, MostKink).Clamp(mostGap / lever)
	return &Stars{s.solid, s.turn, kink, min(mostGap, 2*lever)}
}

// Over returns the stars of another solid, which are as lenient as these.
func (s *Stars) Over(solid *brep.Solid) *Stars {
	if solid == s.solid {
		return s
	}
	stars := NewStars(solid)
	stars.kink, stars.gap = s.kink, s.gap
	return stars
}

// IsSmooth reports whether the faces of an edge are tangent along it.
func (s *Stars) IsSmooth(e *brep.Edge) bool {
	if s.kink == brep.SmoothSine {
		return brep.IsSmooth(e, s.solid.Ring(e))
	}
	return s.isWithin(e, s.kink)
}

// IsNearlySmooth reports whether an edge is smooth for these stars, and has a kink somewhere for strict ones.
func (s *Stars) IsNearlySmooth(e *brep.Edge) bool {
	return s.kink > brep.SmoothSine && s.isWithin(e, s.kink) && !s.isWithin(e, brep.SmoothSine)
}

func (s *Stars) isWithin(e *brep.Edge, kink float64) bool {
	ring := s.solid.Ring(e)
	for _, fraction := range [...]float64{precision.OffMiddle, 0.1447, 0.8541, 0.0131, 0.9827} {
		if p := e.At(fraction); len(ring) != 2 || ring[0].Face.NormalAt(p).Dist(ring[1].Face.NormalAt(p)) > kink {
			return false
		}
	}
	return true
}

// Describe returns the oldest names of some faces as one string, for the name of a face that is made from them.
func Describe(faces ...*Face) string {
	parts := make([]string, len(faces))
	for i, f := range faces {
		if len(f.Names) > 0 {
			parts[i] = f.Names[0].Feature + "." + f.Names[0].Element + "." + f.Names[0].Role
		}
	}
	slices.Sort(parts)
	return "(" + strings.Join(parts, "|") + ")"
}
