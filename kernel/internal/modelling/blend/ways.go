package blend

import (
	"context"
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
)

// errNoUse tells that a way does not apply. Its own reason is no obstacle to the others.
var errNoUse = errors.New("the blend does not keep to the faces of its edges")

// way is one way to carry out a plan.
type way func(context.Context, Shape) (*brep.Solid, error)

// Apply blends the edges.
func (p *Plan) Apply(ctx context.Context, shape Shape) (*brep.Solid, error) {
	fresh := *p
	fresh.memory = newMemory()
	solid, err := fresh.anyWay(ctx, shape)
	if err == nil {
		remodel.ReportLoosening(ctx, p.solid, solid)
	}
	return solid, err
}

func (p *Plan) anyWay(ctx context.Context, shape Shape) (*brep.Solid, error) {
	return firstThatWorks(ctx, shape, p.atOnceTheShortWay, p.dividedAtTurns, p.theGeneralWays)
}

// theGeneralWays tries the likeliest first. Blends that are far apart cannot help each other, so each group has its
// own tries, and the first that fails all of them refuses the whole.
func (p *Plan) theGeneralWays(ctx context.Context, shape Shape) (*brep.Solid, error) {
	plans := p.readings(shape.Size())
	if halves := p.halves(plans, shape); halves != nil {
		return p.inStages(halves, (*Plan).anyWay)(ctx, shape)
	}
	var ways, narrower, lastResorts []way
	for _, plan := range plans {
		if len(plan.uses) > len(p.uses) && plan.stars == p.stars {
			ways = append(ways, plan.atOnceTheShortWay, plan.dividedAtTurns)
		}
		ways = append(ways, plan.inEachOrder()...)
		narrow := *plan
		narrow.narrowing = true
		if shape.Radius == 0 {
			narrower = append(narrower, narrow.inEachOrder()...)
		}
		square := narrow
		square.squareEnds = true
		if orders := plan.orders(); plan.hasMixedVertex() && len(orders) > 0 {
			lastResorts = append(lastResorts, square.inStages(orders[0], (*Plan).atOnce))
		}
		lastResorts = append(lastResorts, square.atOnceTheGeneralWay)
	}
	return firstThatWorks(ctx, shape, slices.Concat(ways, narrower, lastResorts)...)
}

// inEachOrder returns the ways at once and in stages. Where convex and concave blends meet, one kind has to roll over
// the other, so the stages come first.
func (p *Plan) inEachOrder() (ways []way) {
	for _, order := range p.orders() {
		ways = append(ways, p.inStages(order, (*Plan).atOnce))
	}
	if p.hasMixedVertex() {
		return append(ways, p.atOnceTheGeneralWay)
	}
	return slices.Insert(ways, 0, p.atOnceTheGeneralWay)
}

func (p *Plan) atOnce(ctx context.Context, shape Shape) (*brep.Solid, error) {
	return firstThatWorks(ctx, shape, p.atOnceTheShortWay, p.atOnceTheGeneralWay)
}

// readings returns the plan last, and before it those that read more into the picked edges: one that takes faces with
// a hair of a kink as tangent, and one that runs on past slight kinks of the edges.
func (p *Plan) readings(size float64) (plans []*Plan) {
	wider := *p
	wider.kink = slightKink
	lenient := wider
	lenient.stars = p.stars.Lenient(size)
	if plan, err := lenient.withEdges(p.uses, anyEdge); err == nil && plan.restsOnLeniency(size) {
		plans = append(plans, plan)
	}
	if plan, err := wider.withEdges(p.uses, anyEdge); err == nil && len(plan.uses) > len(p.uses) {
		plans = append(plans, plan)
	}
	return append(plans, p)
}

// restsOnLeniency reports whether a blend comes near an edge that is smooth only by the plan's leave.
func (p *Plan) restsOnLeniency(size float64) bool {
	for _, use := range p.uses {
		zone := use.Edge.Box.Grow(marginFor(size))
		for _, place := range p.stars.Sides(use) {
			for beside := range p.solid.Faces()[place].Uses {
				if beside.Edge.Box.Overlaps(zone) && p.stars.IsNearlySmooth(beside.Edge) {
					return true
				}
			}
		}
	}
	return false
}

// firstThatWorks returns the first success, or else the first refusal that names an obstacle.
func firstThatWorks(ctx context.Context, shape Shape, ways ...way) (*brep.Solid, error) {
	refusal := errNoUse
	for _, try := range ways {
		solid, err := try(ctx, shape)
		if err == nil || fault.Is(err) {
			return solid, err
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if refusal == errNoUse { //nolint:errorlint // It is never wrapped.
			refusal = err
		}
	}
	return nil, refusal
}
