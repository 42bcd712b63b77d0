package blend

import (
	"cmp"
	"context"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
)

// rolling is a plan being carried out the general way, at one size.
type rolling struct {
	*Plan
	model *remodel.Model
	shape Shape
	// size is the largest of the shape's lengths.
	size float64
	manner
	tolerance float64

	// tight holds the pairs of faces between which a short stretch of the blend does not fit. Its neighbours run on
	// across it instead.
	tight map[[2]*brep.Face]bool

	// passedCliff tells that a seed has found its support beyond one.
	passedCliff bool

	marches []*march
	balls   []*ball
	flats   []flat
}

// manner holds the choices that a blend has where it does not simply fit.
type manner struct {
	// cliffs lets a foot keep to an edge of the other convexity. Otherwise it keeps to its surface, and the face beyond
	// that edge grows to meet it.
	cliffs bool
	// bypassing takes it round the bends of free-form edges that are too tight, and over their slight kinks.
	// Otherwise it runs on, to be cut off.
	bypassing bool
	// rollsOn lets a foot pass a smooth edge that starts at an end of the contour. Otherwise it keeps to its surface.
	rollsOn bool
}

func (p *Plan) atOnceTheGeneralWay(ctx context.Context, shape Shape) (*brep.Solid, error) {
	return p.once(ctx, shape, false, p.inEachManner)
}

func (p *Plan) inEachManner(ctx context.Context, shape Shape) (*brep.Solid, error) {
	manners := []manner{{bypassing: true}, {}}
	if slices.ContainsFunc(p.contours(false), p.endsAtSmoothEdge) {
		manners = append(manners, manner{rollsOn: true})
	}
	if shape.Radius > 0 || p.narrowing && shape.Angle == 0 {
		manners = append(manners, manner{cliffs: true})
	}
	ways := make([]way, len(manners))
	for i, how := range manners {
		ways[i] = func(ctx context.Context, shape Shape) (*brep.Solid, error) { return p.roll(ctx, shape, how) }
	}
	return firstThatWorks(ctx, shape, ways...)
}

func (p *Plan) roll(ctx context.Context, shape Shape, how manner) (*brep.Solid, error) {
	const mostRounds = 3
	tight := map[[2]*brep.Face]bool{}
	for round := 1; ; round++ {
		known, g := len(tight), p.newRolling(shape, how, tight)
		err := g.findBlends(ctx)
		switch {
		case len(tight) > known && round < mostRounds && ctx.Err() == nil && !fault.Is(err):
		case err != nil:
			return nil, err
		default:
			return g.trim(ctx)
		}
	}
}

func (p *Plan) newRolling(shape Shape, how manner, tight map[[2]*brep.Face]bool) *rolling {
	g := &rolling{
		tight: tight,
		Plan:  p, model: remodel.New(p.solid), shape: shape, size: shape.Size(), manner: how,
		tolerance: geom.Tolerance,
	}
	for _, use := range p.uses {
		for _, s := range slices.Concat(p.around(use), p.around(use.Twin())) {
			g.tolerance = max(g.tolerance, s.Edge.Tolerance)
		}
	}
	return g
}

// findBlends makes all the new faces, untrimmed.
func (g *rolling) findBlends(ctx context.Context) error {
	for _, c := range g.contours(g.bypassing) {
		m := &march{rolling: g, contour: c, exits: map[*remodel.Face][]exit{}}
		g.marches = append(g.marches, m)
		if g.bypassing {
			m.findBypasses()
		}
	}
	if g.bypassing && !slices.ContainsFunc(g.marches, func(m *march) bool { return len(m.bypasses) > 0 }) {
		return errNoUse
	}
	for _, m := range g.marches {
		if err := m.checkEnds(); err != nil {
			return err
		}
		// An edge that is too small for a blend of its own may yet be covered by those of its neighbours.
		m.refusal = m.findPaths(ctx)
		if m.refusal != nil && (ctx.Err() != nil || m.closed || m.length() > g.margin()) {
			return m.refusal
		}
	}
	if len(g.runs()) == 0 && len(g.balls) == 0 {
		return cmp.Or(g.marches[0].refusal, errNoRoom(g.uses[0].Edge.Mid()))
	}
	if g.cliffs && !slices.ContainsFunc(g.runs(), func(r marched) bool { return r.cliffs != [2]*brep.Edge{} }) &&
		!g.passedCliff {
		return errNoUse
	}
	junctions := g.junctions()
	if g.shape.Radius > 0 && g.shape.EndRadius == 0 {
		for _, j := range junctions {
			g.round(j)
		}
	}
	if err := g.raiseFaces(ctx); err != nil {
		return err
	}
	if g.shape.Radius == 0 {
		for _, j := range junctions {
			g.flatten(j)
		}
	}
	return nil
}

// margin is how far past their borders faces and edges are carried on.
func (g *rolling) margin() float64 { return marginFor(g.size) }

func marginFor(size float64) float64 { return 4 * size }

// face returns a face of the source, on a surface that reaches past it.
func (g *rolling) face(place int) *remodel.Face {
	f := g.model.Face(place)
	if own := f.Source().Surface; !remodel.IsAnalytic(own) {
		if g.memory.extended[own] == nil {
			g.memory.extended[own] = remodel.Extended(own, g.margin())
		}
		f.Surface = g.memory.extended[own]
	}
	return f
}

func (g *rolling) sameSurface(a, b *remodel.Face) bool {
	return a == b || imprint.CarriesOn(wholeOf(a), wholeOf(b), g.tolerance)
}

func wholeOf(f *remodel.Face) imprint.Region { return imprint.Region{Face: f, Trim: f.Source().Trim} }

// loosen allows for a gap between two curves that stand for one.
func (g *rolling) loosen(gap float64) { g.tolerance = max(g.tolerance, 2*gap) }

// marched is a run and where it belongs.
type marched struct {
	*run
	march *march
	path  *path
	index int
}

func (g *rolling) runs() (all []marched) {
	for _, m := range g.marches {
		for _, p := range m.paths {
			for i, r := range p.runs {
				all = append(all, marched{r, m, p, i})
			}
		}
	}
	return all
}

// beside returns the run that follows on at an end, or nil.
func (r marched) beside(end int) *run {
	runs, at := r.path.runs, r.index+int(senseOf(end))
	if r.path.closed {
		at = (at + len(runs)) % len(runs)
	}
	if at < 0 || at == len(runs) {
		return nil
	}
	return runs[at]
}

// stalls reports whether the blend ceases to exist at an end of the run, short of the contour's.
func (r marched) stalls(end int) bool {
	isFree := r.beside(end) == nil && r.path.balls[end] == nil && !r.fades[end]
	return isFree && !r.path.overruns[end] && r.march.pastEnd(r.end(end).place, end) == 0
}

// isShortPart reports whether a run is only a part of its contour's blend, and one that its neighbours could cover.
func (r marched) isShortPart() bool {
	return len(r.march.legs) > 1 && r.end(1).s-r.end(0).s < r.march.margin()
}

// raiseFaces gives the runs and the balls their faces.
func (g *rolling) raiseFaces(ctx context.Context) error {
	for _, m := range g.marches {
		for _, p := range m.paths {
			p.runs = slices.DeleteFunc(p.runs, (*run).isPoint)
		}
	}
	runs := g.runs()
	if err := g.shapeRibbons(ctx, runs); err != nil {
		return err
	}
	for _, r := range runs {
		t := r.ribbon.guide.Range.Mid()
		middle, err := r.ribbon.profileAt(t)
		if err != nil {
			return err
		}
		_, tangent := r.ribbon.guide.Plane(t)
		outward := middle.feet[1].Sub(middle.feet[0]).Cross(tangent)
		r.ribbon.face = g.addFace(g.model, r.ribbon.surface, middle.curve(g.shape).Mid(), outward, r.faces[:]...)
		g.measureGaps(r)
	}
	g.balls = slices.DeleteFunc(g.balls, func(b *ball) bool { return len(b.feet) == 0 })
	for _, b := range g.balls {
		b.raise(g)
	}
	return nil
}

// shapeRibbons gives each run its ribbon, and notes the short ones that do not fit.
func (g *rolling) shapeRibbons(ctx context.Context, runs []marched) (refusal error) {
	var fresh []marched
	for _, r := range runs {
		if r.march.recall(r.run) {
			fresh = append(fresh, r)
		}
	}
	err := parallel.Each(ctx, len(fresh), 1, func(i int) error {
		r := *fresh[i].run
		r.stations = slices.Clone(r.stations)
		r.shaped.refusal = fresh[i].march.shapeRibbon(&r)
		r.shaped.stations, r.shaped.ribbon = r.stations, r.ribbon
		return nil
	})
	if err != nil {
		return err
	}
	for _, r := range runs {
		r.adopt()
		if (r.shaped.refusal != nil || r.stalls(0) || r.stalls(1)) && r.isShortPart() {
			g.tight[r.sources()] = true
		}
		refusal = cmp.Or(refusal, r.shaped.refusal)
	}
	return refusal
}

// measureGaps allows for what a run misses its neighbours by, and tells its balls where it touches them.
func (g *rolling) measureGaps(r marched) {
	for side, spring := range r.ribbon.springs {
		if next := r.beside(1); next != nil {
			g.loosen(min(spring.End().Dist(next.ribbon.springs[side].Start()), g.mostGap()))
		}
		for end, b := range r.path.balls {
			if b != nil && r.beside(end) == nil {
				b.touch(r.faces[side], spring.At(float64(end)))
			}
		}
	}
}
