package sweep

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/budget"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/vec"
)

// Follow sweeps regions, none of which share an edge, from a plane along a path. The segments may come in any order
// and direction; the sweep starts from the end that is nearer the profile. Corners are mitred, or rounded.
func Follow(
	ctx context.Context, regions []planar.Region, plane vec.Frame, segments []geom.Segment, how Orientation,
) (*brep.Solid, error) {
	if err := CostOfSides(regions).Times(len(segments)).Check(); err != nil {
		return nil, err
	}
	path, closed, err := order(segments, plane.At(plane.Point(regions[0].Trim().Box.Center())))
	if err != nil {
		return nil, err
	}
	if how.Midway && !closed {
		if plane, err = how.atStart(plane, plane.Point(regions[0].Trim().Box.Center()), path); err != nil {
			return nil, err
		}
	}
	legs, err := how.carry(plane, path, closed)
	if err != nil {
		return nil, err
	}
	isTight := func(l *leg) bool { return l.isTight(regions) }
	if how.Rounded && slices.ContainsFunc(legs, isTight) && isSmooth(legs, closed) {
		return overlapping(ctx, regions, legs)
	}
	for i, to := range legs {
		if how.Parallel || i == 0 && !closed {
			continue
		}
		from := legs[(i+len(legs)-1)%len(legs)]
		if to.corners[0], err = newCorner(regions, from, to); err != nil {
			return nil, err
		}
		from.corners[1] = to.corners[0]
	}
	var faces []*brep.Face
	var cost budget.Cost
	for i, l := range legs {
		piece, err := l.sweep(ctx, regions)
		if err != nil {
			return nil, err
		}
		cost = cost.Plus(piece.Cost())
		if err := cost.Check(); err != nil {
			return nil, err
		}
		for _, f := range piece.Faces() {
			role := f.Names[0].Role
			if role == RoleSide || !closed && (role == RoleStart && i == 0 || role == RoleEnd && i+1 == len(path)) {
				faces = append(faces, f)
			}
		}
	}
	if how.Rounded {
		return rounded(ctx, brep.Sew(faces), regions, legs)
	}
	return brep.Sew(faces), nil
}

// passage returns the segment and the parameter at which a path passes through a plane nearest to its origin, or else
// at which it comes nearest to that. In a corner it is the segment that is more square to the plane.
func passage(path []geom.Segment, plane vec.Frame) (index int, t float64) {
	least := math.Inf(1)
	try := func(i int, at float64) {
		slant := path[i].Tangent(at).Cross(plane.Z).Len()
		if cost := path[i].Curve.Point(at).Dist(plane.Origin) + slant*geom.MaxTolerance; cost < least {
			index, t, least = i, at, cost
		}
	}
	for i, s := range path {
		for _, hit := range meet.CurveSurface(s, geom.Plane{Frame: plane}, geom.MinSize) {
			try(i, hit.T)
		}
	}
	if math.IsInf(least, 1) {
		for i, s := range path {
			try(i, s.Closest(plane.Origin))
		}
	}
	return index, t
}

// order chains the segments head to tail, from the end that is nearest the origin of a profile's plane.
func order(segments []geom.Segment, plane vec.Frame) (path []geom.Segment, closed bool, err error) {
	rest := slices.DeleteFunc(slices.Clone(segments), func(s geom.Segment) bool {
		return !(s.Length() >= geom.MinSize)
	})
	if len(rest) == 0 {
		return nil, false, errors.New("the path has no length")
	}
	path, rest = rest[:1:1], rest[1:]
	for range 2 {
		for {
			end := path[len(path)-1].End()
			i := slices.IndexFunc(rest, func(s geom.Segment) bool {
				return min(s.Start().Dist(end), s.End().Dist(end)) <= geom.Tolerance
			})
			if i < 0 {
				break
			}
			if rest[i].Start().Dist(end) > geom.Tolerance {
				rest[i] = rest[i].Reversed()
			}
			path = append(path, rest[i])
			rest = slices.Delete(rest, i, i+1)
		}
		path = reversed(path)
	}
	if len(rest) > 0 {
		return nil, false, geom.ErrorAlong("the path branches or has a gap", rest[0])
	}
	start, end := path[0].Start(), path[len(path)-1].End()
	closed = start.Dist(end) <= geom.Tolerance
	if closed {
		return startedNear(path, plane), true, nil
	}
	if end.Dist(plane.Origin) < start.Dist(plane.Origin) {
		path = reversed(path)
	}
	return path, false, nil
}

func reversed(path []geom.Segment) []geom.Segment {
	back := make([]geom.Segment, len(path))
	for i, s := range path {
		back[len(path)-1-i] = s.Reversed()
	}
	return back
}

// startedNear returns a closed path from its point nearest the origin of a plane, in at least two segments.
func startedNear(path []geom.Segment, plane vec.Frame) []geom.Segment {
	best, p := 0, plane.Origin
	for i, s := range path {
		if s.Dist(p) < path[best].Dist(p) {
			best = i
		}
	}
	s := path[best]
	t := s.Closest(p)
	if period := s.Curve.Period(); len(path) == 1 && period > 0 {
		return []geom.Segment{s.Part(t, t+period/2), s.Part(t+period/2, t+period)}
	}
	started := slices.Concat([]geom.Segment{s.Part(t, s.Range.Hi)}, path[best+1:], path[:best],
		[]geom.Segment{s.Part(s.Range.Lo, t)})
	started = slices.DeleteFunc(started, func(s geom.Segment) bool { return s.Length() <= geom.Tolerance })
	if !startsSquare(started[0], plane) {
		if way := fromCorner(path, best, plane); way != nil {
			started = way
		}
	}
	if len(started) == 1 {
		s = started[0]
		return []geom.Segment{s.Part(s.Range.Lo, s.Range.Mid()), s.Part(s.Range.Mid(), s.Range.Hi)}
	}
	return started
}

// fromCorner returns a closed path from the nearer end of its nearest segment, if it leaves a plane squarely there.
// A profile that is drawn in a corner, square to one side, may well be nearer to the other.
func fromCorner(path []geom.Segment, nearest int, plane vec.Frame) []geom.Segment {
	first, s := nearest, path[nearest]
	if s.End().Dist(plane.Origin) < s.Start().Dist(plane.Origin) {
		first = (nearest + 1) % len(path)
	}
	onward := slices.Concat(path[first:], path[:first])
	for _, way := range [2][]geom.Segment{onward, reversed(onward)} {
		if startsSquare(way[0], plane) && math.Abs(plane.Local(way[0].Start()).Z) <= geom.MinSize {
			return way
		}
	}
	return nil
}

func startsSquare(s geom.Segment, plane vec.Frame) bool {
	return s.Tangent(s.Range.Lo).Cross(plane.Z).Len() < geom.SmoothAngle
}
