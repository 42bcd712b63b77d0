package blend

import (
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/base/numeric"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
)

// turnsOf returns the parameters at which an edge turns from convex to concave or back, as one of a twisted loft may.
func (p *Plan) turnsOf(e *brep.Edge) (turns []float64) {
	const samples = 24
	isFit := func(fin brep.Fin) bool { return !remodel.IsAnalytic(fin.Face.Surface) }
	if !isFreeForm(e.Curve) && !slices.ContainsFunc(p.solid.Ring(e), isFit) {
		return nil
	}
	sineAt := func(t float64) float64 { return p.stars.Sine(e, t) }
	last, before := e.Range.Lo, 0.0
	for _, t := range fitting.Even(e.Range, samples) {
		sine := sineAt(t)
		if math.Abs(sine) < fadeAngle {
			continue
		}
		if sine*before < 0 {
			turns = append(turns, numeric.Root(sineAt, last, t, before, sine))
		}
		last, before = t, sine
	}
	return turns
}

// dividedAtTurns blends the stretches between such places as edges of their own, which fade out there.
func (p *Plan) dividedAtTurns(ctx context.Context, shape Shape) (*brep.Solid, error) {
	model := remodel.New(p.solid)
	divides := false
	for _, use := range p.uses {
		e := use.Edge
		turns := p.turnsOf(e)
		if len(turns) == 0 {
			continue
		}
		divides = true
		model.Remove(e)
		cuts := slices.Concat([]float64{e.Range.Lo}, turns, []float64{e.Range.Hi})
		sides := p.stars.Sides(brep.Use{Edge: e})
		for i := 1; i < len(cuts); i++ {
			model.Link(e.Part(cuts[i-1], cuts[i]), model.Face(sides[0]), model.Face(sides[1]))
		}
	}
	if !divides {
		return nil, errNoUse
	}
	solid, err := model.Finish(ctx)
	if err != nil {
		return nil, err
	}
	divided, err := p.stageOn(solid, p.uses, shape.Size())
	if err != nil {
		return nil, err
	}
	return divided.theGeneralWays(ctx, shape)
}
