package tweak

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/blend"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// round is a face that a rolling ball has made.
type round struct {
	*brep.Face
	radius float64
}

// roundOf returns a face as a round, if its cross-sections are arcs of one radius.
func roundOf(f *brep.Face) (round, bool) {
	const agreement = 1e-4
	return roundWithin(f, agreement)
}

// roughRoundOf is roundOf for a round that is only to be found, and not made again.
func roughRoundOf(f *brep.Face) (round, bool) { return roundWithin(f, roughly) }

func roundWithin(f *brep.Face, agreement float64) (round, bool) {
	switch s := f.Surface.(type) {
	case geom.Cylinder:
		return round{f, s.Radius}, true
	case geom.Sphere:
		return round{f, s.Radius}, true
	case geom.Torus:
		return round{f, s.Minor}, true
	case *geom.SplineSurface:
		for along := range 2 {
			if radius, ok := arcRadius(f.Patch(), along, agreement); ok {
				return round{f, radius}, true
			}
		}
	}
	return round{}, false
}

// arcRadius returns the radius of a patch's iso-curves in one direction, if they are all arcs of one radius.
func arcRadius(patch geom.Patch, along int, agreement float64) (radius float64, ok bool) {
	for _, fraction := range [...]float64{0.1447, 0.5113, 0.8541} {
		iso := patch.IsoSegment(along, patch.Window.Axis(1-along).At(fraction))
		arc, ok := geom.ArcThrough(iso.Start(), iso.Mid(), iso.End())
		circle, _ := arc.Curve.(geom.Circle)
		radius = cmp.Or(radius, circle.Radius)
		if !ok || math.Abs(circle.Radius-radius)+arc.Dist(iso.At(fraction)) > agreement*radius {
			return 0, false
		}
	}
	return radius, true
}

// smoothNeighbours returns the places of the faces on both sides of each smooth edge of a face.
func smoothNeighbours(stars *remodel.Stars, f *brep.Face) (places []int) {
	for use := range f.Uses {
		if sides := stars.Sides(use); stars.IsSmooth(use.Edge) {
			places = append(places, sides[:]...)
		}
	}
	return places
}

// isBetweenTwo reports whether a face runs on smoothly over two edges or more, as a round does.
func isBetweenTwo(stars *remodel.Stars, f *brep.Face) bool {
	return len(smoothNeighbours(stars, f)) > 2
}

// withJoined adds the rounds of the same radii that can be reached from some places, through rounds not yet seen.
func withJoined(stars *remodel.Stars, s *brep.Solid, rounds []round, queue []int, seen []bool) []round {
	for ; len(queue) > 0; queue = queue[1:] {
		place, f := queue[0], s.Faces()[queue[0]]
		next, isRound := roundOf(f)
		isAlike := func(r round) bool { return math.Abs(r.radius-next.radius) < geom.MinSize }
		if !seen[place] && isRound && isBetweenTwo(stars, f) && slices.ContainsFunc(rounds, isAlike) {
			seen[place], rounds, queue = true, append(rounds, next), append(queue, smoothNeighbours(stars, f)...)
		}
	}
	return rounds
}

// reblended takes some rounds off a solid, changes what is left, and rounds the same edges again. The change must keep
// the faces' names.
func reblended(
	ctx context.Context, s *brep.Solid, rounds []round, change func(*brep.Solid) (*brep.Solid, error),
) (*brep.Solid, error) {
	changes := make([]Change, len(s.Faces()))
	for _, r := range rounds {
		changes[slices.Index(s.Faces(), r.Face)].Vanishes = true
	}
	sharp, err := Apply(ctx, s, changes)
	if err != nil {
		return nil, err
	}
	solid, err := change(sharp)
	if err != nil {
		return nil, err
	}
	return roundedAgain(ctx, sharp, solid, rounds)
}

// roundedAgain gives a solid the rounds whose places the edges of a sharp one have taken.
func roundedAgain(ctx context.Context, sharp, solid *brep.Solid, rounds []round) (_ *brep.Solid, err error) {
	// The larger ones go first, so that the smaller can roll over them.
	slices.SortStableFunc(rounds, func(a, b round) int { return cmp.Compare(b.radius, a.radius) })
	for rest := rounds; len(rest) > 0 && rest[0].radius > 0; {
		count := 1
		for count < len(rest) && rest[0].radius-rest[count].radius < geom.MinSize {
			count++
		}
		if solid, err = roundAgain(ctx, sharp, solid, rest[:count]); err != nil {
			return nil, err
		}
		rest = rest[count:]
	}
	return solid, nil
}

// roundAgain fillets the edges of a solid that are between the same faces as those which took the rounds' places.
func roundAgain(ctx context.Context, sharp, solid *brep.Solid, rounds []round) (*brep.Solid, error) {
	var uses []brep.Use
	for _, r := range rounds {
		if _, isCorner := r.Surface.(geom.Sphere); isCorner {
			continue
		}
		inner := r.InteriorPoint()
		was := nearestEdge(sharp, inner, func(*brep.Edge) bool { return true })
		if was == nil {
			continue
		}
		now := nearestEdge(solid, inner, func(e *brep.Edge) bool {
			return haveSameNames(solid.Ring(e), sharp.Ring(was))
		})
		if now != nil {
			uses = append(uses, brep.Use{Edge: now})
		}
	}
	if len(uses) == 0 {
		return solid, nil
	}
	marker := brep.Name{Role: "reblended"}
	plan, err := blend.NewPlan(solid, uses, marker)
	if err != nil {
		return nil, err
	}
	if solid, err = plan.Apply(ctx, blend.Shape{Radius: rounds[0].radius}); err != nil {
		return nil, err
	}
	faces := slices.Clone(solid.Faces())
	for i, f := range faces {
		if f.Names[0].Role == marker.Role {
			faces[i] = &brep.Face{Trim: f.Trim, Reversed: f.Reversed, Names: forerunner(f, rounds).Names}
		}
	}
	return brep.NewSolid(faces), nil
}

// nearestEdge returns the sharp edge that is nearest a point among those that pass a test, or nil.
func nearestEdge(s *brep.Solid, p vec.V3, passes func(*brep.Edge) bool) (nearest *brep.Edge) {
	least := math.Inf(1)
	for _, e := range s.Edges() {
		if e.Box.Dist(p) >= least {
			continue
		}
		if gap := e.Dist(p); gap < least && !brep.IsSmooth(e, s.Ring(e)) && passes(e) {
			nearest, least = e, gap
		}
	}
	return nearest
}

func haveSameNames(a, b []brep.Fin) bool {
	return !slices.ContainsFunc(a, func(fin brep.Fin) bool {
		return !slices.ContainsFunc(b, func(other brep.Fin) bool {
			return slices.Equal(fin.Face.Names, other.Face.Names)
		})
	})
}

// forerunner returns the round that a new one stands for: the nearest that looks the same way.
func forerunner(f *brep.Face, rounds []round) round {
	p := f.InteriorPoint()
	_, isCorner := f.Surface.(geom.Sphere)
	unlikeness := func(r round) float64 {
		foot := r.Closest(p)
		difference := foot.Dist(p)/r.radius + r.NormalAt(foot).Dist(f.NormalAt(p))
		if _, wasCorner := r.Surface.(geom.Sphere); wasCorner != isCorner {
			difference++
		}
		return difference
	}
	return slices.MinFunc(rounds, func(a, b round) int { return cmp.Compare(unlikeness(a), unlikeness(b)) })
}
