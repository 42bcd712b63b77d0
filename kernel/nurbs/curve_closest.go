package nurbs

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/base/boxtree"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/vec"
)

// chord stands in for a nearly straight piece of a curve, which stays within sag of it.
type chord struct {
	span     int
	part     vec.Interval
	from, to vec.V3
	sag      float64
	// stalls tells that the curve has no speed at an end. It bends without limit there, so a point has several feet.
	stalls bool
}

type chordIndex struct {
	chords []chord
	breaks []float64
	tree   *boxtree.Tree
}

func (c *Curve) index() *chordIndex {
	c.survey.Do(func() {
		index := &chordIndex{breaks: []float64{c.domain().Lo}}
		var boxes []vec.Box3
		var points []vec.V3
		control := make([]weighted, c.degree+1)
		bends := func(span int, part vec.Interval) bool {
			c.bezier(span, part, c.control[span-c.degree:], control)
			points = appendPositions(points[:0], control)
			return turns(points)
		}
		const maxHalvings = 10
		c.flatten(maxHalvings, bends, func(span int, part vec.Interval) {
			flat := chord{span: span, part: part, from: points[0], to: points[c.degree]}
			least := precision.Parallel * flat.from.Dist(flat.to)
			flat.stalls = points[1].Dist(flat.from) < least || points[c.degree-1].Dist(flat.to) < least
			for _, p := range points {
				flat.sag = max(flat.sag, p.DistToSegment(flat.from, flat.to))
			}
			index.chords, index.breaks = append(index.chords, flat), append(index.breaks, part.Hi)
			boxes = append(boxes, vec.BoxOf(points...))
		})
		index.tree = boxtree.Deep(boxes)
		c.chords = index
	})
	return c.chords
}

// FlatBreaks returns rising parameters, from one end to the other and through every knot, between which the
// curve turns by less than 0.6 radians. Only a cusp can turn more.
func (c *Curve) FlatBreaks() []float64 { return slices.Clone(c.index().breaks) }

// Closest returns the parameter, within a range, of the point of the curve that is nearest p.
func (c *Curve) Closest(p vec.V3, within vec.Interval) float64 {
	index := c.index()
	best, bestGap := c.domain().Clamp(within.Lo), math.Inf(1)
	index.tree.Nearest(p, bestGap, func(i int) float64 {
		flat := &index.chords[i]
		span := flat.part.Intersect(within)
		if span.Len() < 0 || p.DistToSegment(flat.from, flat.to)-flat.sag >= bestGap {
			return bestGap
		}
		along := flat.to.Sub(flat.from)
		guess := span.Mid()
		if length := along.Dot(along); length > 0 {
			guess = span.Clamp(flat.part.At(p.Sub(flat.from).Dot(along) / length))
		}
		if t, gap := c.descend(p, flat.span, guess, span); gap < bestGap {
			best, bestGap = t, gap
		}
		for end := 0; end < 2 && flat.stalls; end++ {
			// From the end that does not stall, Newton's method comes to the foot that is furthest from the other.
			if t, gap := c.descend(p, flat.span, span.At(0.02+0.96*float64(end)), span); gap < bestGap {
				best, bestGap = t, gap
			}
		}
		return bestGap
	})
	return best
}

// lastCurveStep is the share of a span at which Newton's method stops: the next step would be lost in rounding.
const lastCurveStep = 1e-10

// descend finds a minimum of the distance to p by Newton's method inside a shrinking bracket.
func (c *Curve) descend(p vec.V3, knotSpan int, t float64, span vec.Interval) (at, gap float64) {
	// Beside a point of no speed, the steps can leap to and fro across the bracket and hardly shrink it.
	const freeSteps = 8
	bracket := span
	for i := range 60 {
		q, d1, d2 := c.jetOn(knotSpan, t)
		offset := q.Sub(p)
		slope, speed := offset.Dot(d1), d1.Dot(d1)
		if slope > 0 {
			bracket.Hi = t
		} else if slope < 0 {
			bracket.Lo = t
		}
		next := span.Clamp(t - slope/max(speed+offset.Dot(d2), speed/100))
		if !bracket.Contains(next) || i >= freeSteps && math.Abs(next-t) > bracket.Len()/2 {
			next = bracket.Mid()
		}
		step := math.Abs(next - t)
		t = next
		if step <= lastCurveStep*span.Len() {
			break
		}
	}
	return t, c.pointOn(knotSpan, t).Dist(p)
}
