package tweak

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// way is one way to make an edit.
type way func() (*brep.Solid, error)

// isFinal reports whether an outcome leaves no reason to try another way.
func isFinal(ctx context.Context, err error) bool {
	return err == nil || fault.Is(err) || ctx.Err() != nil
}

// firstOf returns the result of the first way that works, or else the error of the last.
func firstOf(ctx context.Context, ways ...way) (solid *brep.Solid, err error) {
	for _, try := range ways {
		if solid, err = try(); isFinal(ctx, err) {
			break
		}
	}
	return solid, err
}

// OffsetFaces moves the faces at some places outward by a distance, inward if negative.
func OffsetFaces(ctx context.Context, s *brep.Solid, picked []int, distance float64) (*brep.Solid, error) {
	return edit(ctx, s, picked, func(solid *brep.Solid, f *brep.Face) (Change, error) {
		c, err := offsetOf(f, distance, roomIn(solid, func(other *brep.Face) bool { return other != f }))
		if plane, flat := f.Surface.(geom.Plane); flat {
			c.Shift = f.Outward(plane.Frame.Z).Scale(distance)
		}
		return c, err
	})
}

// MoveFaces moves the faces at some places rigidly.
func MoveFaces(ctx context.Context, s *brep.Solid, picked []int, motion vec.Transform) (*brep.Solid, error) {
	return edit(ctx, s, picked, func(_ *brep.Solid, f *brep.Face) (Change, error) { return moved(f, motion), nil })
}

func moved(f *brep.Face, motion vec.Transform) Change {
	reach := motion.Point(f.Box.Min).Dist(f.Box.Min) + motion.Point(f.Box.Max).Dist(f.Box.Max)
	c := Change{Surface: remodel.Extended(f.Surface, reach).Transformed(motion), Image: motion.Point}
	if motion == vec.Translation(motion.Offset) {
		c.Shift = motion.Offset
	}
	return c
}

// changer says what happens to a face of a solid.
type changer func(*brep.Solid, *brep.Face) (Change, error)

// edit changes some faces. The rounds beside them ride along or are made anew if they can be, and otherwise stay
// where they are.
func edit(ctx context.Context, s *brep.Solid, picked []int, move changer) (*brep.Solid, error) {
	change := func(solid *brep.Solid, f *brep.Face) (Change, error) {
		c, err := move(solid, f)
		c.MayTurnNeighbours = true
		return c, err
	}
	chosen := make([]*brep.Face, len(picked))
	for i, place := range picked {
		chosen[i] = s.Faces()[place]
	}
	changes, err := changesOf(s, change, func(f *brep.Face) bool { return slices.Contains(chosen, f) })
	if err != nil {
		return nil, err
	}
	var ways []way
	riding := withRiders(s, changes, isBetweenTwo)
	if riding != nil {
		ways = append(ways, func() (*brep.Solid, error) { return relink(ctx, remodel.NewStars(s), riding) })
	}
	if rounds := roundsBeside(s, picked); len(rounds) > 0 {
		ways = append(ways, func() (*brep.Solid, error) {
			solid, err := reblended(ctx, s, rounds, func(sharp *brep.Solid) (*brep.Solid, error) {
				return applyTo(ctx, sharp, change, func(f *brep.Face) bool { return descendsFrom(f, chosen) })
			})
			if err != nil {
				return nil, err
			}
			return solid, senseOf(s, changes).check(solid, math.Inf(1))
		})
	}
	solid, obstacle := firstOf(ctx, append(ways, func() (*brep.Solid, error) { return Apply(ctx, s, changes) })...)
	if isFinal(ctx, obstacle) {
		return solid, obstacle
	}
	// A curved face that ends in a sharp edge is moved only if nothing else helps.
	if all := withRiders(s, changes, func(*remodel.Stars, *brep.Face) bool { return true }); all != nil {
		if solid, err := Apply(ctx, s, all); isFinal(ctx, err) {
			return solid, err
		}
	}
	return nil, obstacle
}

func changesOf(s *brep.Solid, change changer, isChosen func(*brep.Face) bool) ([]Change, error) {
	changes := make([]Change, len(s.Faces()))
	for i, f := range s.Faces() {
		if !isChosen(f) {
			continue
		}
		var err error
		if changes[i], err = change(s, f); err != nil {
			return nil, err
		}
	}
	return changes, nil
}

func applyTo(ctx context.Context, s *brep.Solid, change changer, isChosen func(*brep.Face) bool) (*brep.Solid, error) {
	changes, err := changesOf(s, change, isChosen)
	if err != nil {
		return nil, err
	} else if !slices.ContainsFunc(changes, Change.isChange) {
		return nil, errors.New("the faces are lost with the rounds beside them")
	}
	return Apply(ctx, s, changes)
}

// descendsFrom reports whether a face is one of some others, grown where a round was.
func descendsFrom(f *brep.Face, faces []*brep.Face) bool {
	return slices.ContainsFunc(faces, func(was *brep.Face) bool {
		return slices.Equal(f.Names, was.Names) && f.Holds(was.InteriorPoint(), geom.MinSize)
	})
}

// roundsBeside returns the rounds, not among them, that some faces run on into, and those that join on to these.
func roundsBeside(s *brep.Solid, picked []int) []round {
	stars, seen := remodel.NewStars(s), make([]bool, len(s.Faces()))
	var beside []int
	for _, place := range picked {
		seen[place], beside = true, append(beside, smoothNeighbours(stars, s.Faces()[place])...)
	}
	var rounds []round
	var joined []int
	for _, place := range beside {
		f := s.Faces()[place]
		if r, isRound := roundOf(f); !seen[place] && isRound && isBetweenTwo(stars, f) {
			seen[place], rounds, joined = true, append(rounds, r), append(joined, smoothNeighbours(stars, f)...)
		}
	}
	return withCrossing(stars, s, withJoined(stars, s, rounds, joined, seen), seen)
}
