package meet

import (
	"cmp"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/boxtree"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/vec"
)

// Point is a place where two segments meet, with its parameter on each.
type Point struct {
	At   vec.V3
	A, B float64
	// Reach is how far along them the segments stay within tolerance of each other.
	Reach float64
}

// CurveCurve returns the points that two segments share, in the order of a, and the ranges of a that run along b.
// The ends of such a range are not among the points.
func CurveCurve(a, b geom.Segment, tolerance float64) (points []Point, overlaps []vec.Interval) {
	// Ends come first: they are exact, and stand in for any ill-conditioned contact around them.
	for _, t := range [2]float64{a.Range.Lo, a.Range.Hi} {
		points = appendShared(points, a, b, a.Curve.Point(t), 0, tolerance)
	}
	for _, t := range [2]float64{b.Range.Lo, b.Range.Hi} {
		points = appendShared(points, a, b, b.Curve.Point(t), 0, tolerance)
	}
	first, second := a, b
	if simplicity(a.Curve) > simplicity(b.Curve) {
		first, second = b, a
	}
	along := false
	for _, hit := range candidates(first, second, tolerance) {
		if hit.Overlap {
			along = true
			points = appendShared(points, a, b, first.Curve.Point(hit.Band.Lo), 0, tolerance)
			points = appendShared(points, a, b, first.Curve.Point(hit.Band.Hi), 0, tolerance)
		} else {
			points = appendShared(points, a, b, first.Curve.Point(hit.T), hit.Reach, tolerance)
		}
	}
	slices.SortFunc(points, func(p, q Point) int { return cmp.Compare(p.A, q.A) })
	if !along {
		return points, nil
	}
	overlaps = sharedRanges(a, b, points, tolerance)
	return slices.DeleteFunc(points, func(p Point) bool {
		return slices.ContainsFunc(overlaps, func(r vec.Interval) bool {
			return a.Part(r.Lo, r.Hi).Dist(p.At) <= tolerance
		})
	}), overlaps
}

// appendShared adds p if it is on both segments, and no known point within its reach stands for it.
func appendShared(points []Point, a, b geom.Segment, p vec.V3, reach, tolerance float64) []Point {
	for _, known := range points {
		if known.At.Dist(p) <= max(reach, known.Reach)+tolerance {
			return points
		}
	}
	onB := b.Closest(p)
	if b.Curve.Point(onB).Dist(p) > tolerance {
		return points
	}
	if onA := a.Closest(p); a.Curve.Point(onA).Dist(p) <= tolerance {
		points = append(points, Point{p, onA, onB, reach})
	}
	return points
}

// sharedRanges returns the stretches of a, between the points, that lie on b.
func sharedRanges(a, b geom.Segment, points []Point, tolerance float64) []vec.Interval {
	var ranges []vec.Interval
	from := a.Range.Lo
	for i := range len(points) + 1 {
		to := a.Range.Hi
		if i < len(points) {
			to = points[i].A
		}
		part := a.Part(from, to)
		if part.Start().Dist(part.Mid()) > tolerance && Covers(b, part, tolerance) {
			if n := len(ranges); n > 0 && ranges[n-1].Hi == from {
				ranges[n-1].Hi = to
			} else {
				ranges = append(ranges, part.Range)
			}
		}
		from = to
	}
	return ranges
}

// Covers reports whether the inside of part, sampled at three places, lies on whole.
func Covers(whole, part geom.Segment, tolerance float64) bool {
	return whole.Dist(part.At(0.47)) <= tolerance && whole.Dist(part.At(0.19)) <= tolerance &&
		whole.Dist(part.At(0.83)) <= tolerance
}

// simplicity ranks curves by how well they serve as the wall that the other curve is tested against.
func simplicity(c geom.Curve) int {
	switch c.(type) {
	case geom.Circle:
		return 3
	case geom.Line:
		return 2
	case geom.Ellipse:
		return 1
	}
	return 0
}

// candidates returns the hits of a on surfaces that contain b.
func candidates(a, b geom.Segment, tolerance float64) []Hit {
	if conic, ok := geom.ConicOf(b.Curve); ok {
		var hits []Hit
		for _, hit := range CurveSurface(a, geom.Plane{Frame: conic.Frame}, tolerance) {
			if hit.Overlap || hit.Reach > 100*tolerance {
				hits = append(hits, CurveSurface(geom.Segment{Curve: a.Curve, Range: hit.Band},
					geom.Extrude(b, conic.Frame.Z), tolerance)...)
			} else {
				hits = append(hits, hit)
			}
		}
		return hits
	}
	_, straightA := a.Curve.(geom.Line)
	_, straightB := b.Curve.(geom.Line)
	if straightA && straightB {
		return flatCandidates(a, b, tolerance)
	}
	var hits []Hit
	piecesB := FlatPieces(b)
	tree := boxtree.Of(piecesB, PieceBounds)
	hulls := make([]hull, len(piecesB))
	for _, piece := range FlatPieces(a) {
		var own hull
		for _, i := range tree.Overlapping(PieceBounds(piece).Grow(tolerance), nil) {
			if partAtOnce(piece, a.Range, piecesB[i], tolerance) {
				continue
			}
			if own == nil {
				own = hullOf(piece)
			}
			if hulls[i] == nil {
				hulls[i] = hullOf(piecesB[i])
			}
			if !own.isApartFrom(hulls[i], tolerance) {
				hits = append(hits, flatCandidates(piece, piecesB[i], tolerance)...)
			}
		}
	}
	slices.SortStableFunc(hits, func(p, q Hit) int { return cmp.Compare(p.Reach, q.Reach) })
	return hits
}

// partAtOnce reports whether a flat piece holds an end of its whole range, at which another ends too, and the two lead
// so far apart from there that they meet nowhere else.
func partAtOnce(piece geom.Segment, whole vec.Interval, other geom.Segment, tolerance float64) bool {
	// Seen from its end, a flat piece stays within 35° of its chord.
	const leastCosine = 0.1
	ends, others := [2]vec.V3{piece.Start(), piece.End()}, [2]vec.V3{other.Start(), other.End()}
	for i, isEnd := range [2]bool{piece.Range.Lo == whole.Lo, piece.Range.Hi == whole.Hi} {
		for k := range others {
			if isEnd && ends[i].Dist(others[k]) <= tolerance {
				return ends[1-i].Sub(ends[i]).Unit().Dot(others[1-k].Sub(others[k]).Unit()) < leastCosine
			}
		}
	}
	return false
}

// FlatPieces cuts a segment at its breaks.
func FlatPieces(c geom.Segment) []geom.Segment {
	breaks := c.Breaks()
	pieces := make([]geom.Segment, len(breaks)-1)
	for i := range pieces {
		pieces[i] = c.Part(breaks[i], breaks[i+1])
	}
	return pieces
}

// PieceBounds returns a cheap box around a piece that turns by at most an eighth of a turn.
func PieceBounds(piece geom.Segment) vec.Box3 {
	from, to := piece.Start(), piece.End()
	if _, straight := piece.Curve.(geom.Line); straight {
		return vec.BoxOf(from, to)
	}
	return vec.BoxOf(from, to, piece.Mid()).Grow(0.25 * from.Dist(to))
}

// flatCandidates tests a against the wall through b that it meets most squarely. Where a lies in that wall, the
// wall at right angles decides.
func flatCandidates(a, b geom.Segment, tolerance float64) []Hit {
	along := b.End().Sub(b.Start()).Unit()
	side := a.End().Sub(a.Start()).Unit().Reject(along)
	if side.Len() < precision.Parallel {
		side = along.Perp()
	}
	side = side.Unit().Reject(along).Unit()
	var hits []Hit
	for _, hit := range CurveSurface(a, wall(b, along.Cross(side)), tolerance) {
		if hit.Overlap {
			hits = append(hits, CurveSurface(geom.Segment{Curve: a.Curve, Range: hit.Band}, wall(b, side),
				tolerance)...)
		} else {
			hits = append(hits, hit)
		}
	}
	return hits
}

func wall(c geom.Segment, direction vec.V3) geom.Surface {
	if _, straight := c.Curve.(geom.Line); !straight {
		c = geom.Whole(geom.NewSpline(c.NURBS()))
	}
	return geom.Extrude(c, direction)
}

// SelfCrossings returns the pairs of parameters at which a spline meets itself away from its ends' own join.
func SelfCrossings(c geom.Segment, tolerance float64) []Point {
	if _, ok := c.Curve.(*geom.Spline); !ok {
		return nil
	}
	pieces := FlatPieces(c)
	tree := boxtree.Of(pieces, PieceBounds)
	var found []Point
	for i, piece := range pieces {
		for _, j := range tree.Overlapping(PieceBounds(piece), nil) {
			if j <= i || adjoinSmoothly(piece, pieces[j], tolerance) || adjoinSmoothly(pieces[j], piece, tolerance) {
				continue
			}
			points, _ := CurveCurve(piece, pieces[j], tolerance)
			for _, p := range points {
				between := c.Part(p.A, p.B)
				closing := p.A == c.Range.Lo && p.B == c.Range.Hi
				if !closing && math.Max(between.At(0.3).Dist(p.At), between.At(0.6).Dist(p.At)) > p.Reach+tolerance {
					found = append(found, p)
				}
			}
		}
	}
	return found
}

// adjoinSmoothly reports whether one flat piece carries on from another, so that they cannot meet elsewhere.
func adjoinSmoothly(first, next geom.Segment, tolerance float64) bool {
	return first.End().Dist(next.Start()) <= tolerance &&
		first.Tangent(first.Range.Hi).Dot(next.Tangent(next.Range.Lo)) > 0.5
}
