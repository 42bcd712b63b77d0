package tweak

import (
	"context"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
)

// Delete takes out the faces at some places, and lets their neighbours grow to close the gap. Where a piece of a round
// cannot go alone, the rest of it goes too.
func Delete(ctx context.Context, s *brep.Solid, picked []int) (*brep.Solid, error) {
	stars := remodel.NewStars(s)
	without := func(places []int) way {
		return func() (*brep.Solid, error) { return regrowAnyhow(ctx, stars, vanishing(s, places), nil, plainAttempts) }
	}
	ways := []way{without(picked)}
	if whole := withWholeRounds(stars, s, picked); len(whole) > len(picked) {
		ways = append(ways, without(whole),
			func() (*brep.Solid, error) { return remadeWithJoined(ctx, s, whole, nil) })
	}
	solid, err := firstOf(ctx, ways...)
	if !isFinal(ctx, err) {
		return nil, geom.ErrorAt("the faces around do not meet when they are extended",
			s.Faces()[picked[0]].InteriorPoint())
	}
	return solid, err
}

// ResizeRounds gives the rounds at some places, and the rest of their chains, another radius.
func ResizeRounds(ctx context.Context, s *brep.Solid, picked []int, radius float64) (*brep.Solid, error) {
	first, isRound := roundOf(s.Faces()[picked[0]])
	if !isRound {
		return nil, geom.ErrorAt("the face is not a round", s.Faces()[picked[0]].InteriorPoint())
	}
	whole := withWholeRounds(remodel.NewStars(s), s, picked)
	var rounds []round
	isCrossed := false
	for _, place := range whole {
		r, isRound := roughRoundOf(s.Faces()[place])
		if isRound && r.isAbout(first) {
			rounds = append(rounds, round{r.Face, radius})
		} else if isRound {
			rounds, isCrossed = append(rounds, r), true
		}
	}
	ways := []way{
		func() (*brep.Solid, error) { return remade(ctx, s, whole, rounds) },
		func() (*brep.Solid, error) { return remadeWithJoined(ctx, s, whole, rounds) },
	}
	if isCrossed { // A round that crosses it cannot be made again in part.
		ways = ways[1:]
	}
	solid, err := firstOf(ctx, ways...)
	if !isFinal(ctx, err) {
		return nil, geom.ErrorAt("the round cannot be taken off and made again at that size", first.InteriorPoint())
	}
	return solid, err
}

// remadeWithJoined is remade for all the rounds that join on to the faces too.
func remadeWithJoined(ctx context.Context, s *brep.Solid, gone []int, rounds []round) (*brep.Solid, error) {
	for _, r := range roundsBeside(s, gone) {
		gone, rounds = append(slices.Clip(gone), slices.Index(s.Faces(), r.Face)), append(rounds, r)
	}
	return remade(ctx, s, gone, rounds)
}

// remade takes out some faces, and then makes some rounds in their place.
func remade(ctx context.Context, s *brep.Solid, gone []int, rounds []round) (*brep.Solid, error) {
	sharp, err := regrowAnyhow(ctx, remodel.NewStars(s), vanishing(s, gone), nil, plainAttempts)
	if err != nil {
		return nil, err
	}
	return roundedAgain(ctx, sharp, sharp, rounds)
}

func vanishing(s *brep.Solid, places []int) []Change {
	changes := make([]Change, len(s.Faces()))
	for _, place := range places {
		changes[place].Vanishes = true
	}
	return changes
}
