package blend

import (
	"context"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// memory holds what the ways to blend at one size have worked out. They differ in a few places only, and a refusal
// has to try them all.
type memory struct {
	// extended holds the longer surface for each one with borders that the blends may run past.
	extended      map[geom.Surface]geom.Surface
	ribbons       map[course]*shaped
	imprints      *imprint.Memory
	prolongations map[prolongation]geom.Segment
	// beside holds the ribbons of the short way.
	beside   map[besideEdge]builtRibbon
	outcomes []outcome
}

func newMemory() *memory {
	return &memory{
		extended: map[geom.Surface]geom.Surface{}, ribbons: map[course]*shaped{}, imprints: imprint.NewMemory(),
		prolongations: map[prolongation]geom.Segment{}, beside: map[besideEdge]builtRibbon{},
	}
}

type prolongation struct {
	leaving  brep.Use
	surfaces [2]geom.Surface
	length   float64
}

// prolong is remodel.Prolongation.
func (m *memory) prolong(leaving brep.Use, a, b *remodel.Face, length float64) (geom.Segment, bool) {
	key := prolongation{leaving, [2]geom.Surface{a.Surface, b.Surface}, length}
	more, known := m.prolongations[key]
	if !known {
		if curve, ok := remodel.Prolongation(leaving, a, b, length); ok {
			more = curve
		}
		m.prolongations[key] = more
	}
	return more, more.Curve != nil
}

// besideEdge tells one ribbon of the short way from another.
type besideEdge struct {
	guide     geom.Segment
	surfaces  [2]geom.Surface
	shape     Shape
	overshoot [2]float64
}

type builtRibbon struct {
	ribbon
	middle  profile
	refusal error
}

// build is the ribbon's own. Only a fit is worth keeping.
func (m *memory) build(r *ribbon, overshoot [2]float64) (middle profile, err error) {
	if r.taper != nil || !isFreeForm(r.guide.Curve) {
		return r.build(overshoot)
	}
	key := besideEdge{r.guide.Segment, [2]geom.Surface{r.faces[0].Surface, r.faces[1].Surface}, r.shape, overshoot}
	built, known := m.beside[key]
	if !known {
		built.ribbon = *r
		built.middle, built.refusal = built.build(overshoot)
		m.beside[key] = built
	}
	built.faces = r.faces
	*r = built.ribbon
	return built.middle, built.refusal
}

// course tells one run from another, whichever way has marched it.
type course struct {
	surfaces [2]geom.Surface
	cliffs   [2]*brep.Edge
	feet     [3][2]vec.V3
	stations int
	fades    [2]bool
}

// shaped is what has been made of a run.
type shaped struct {
	// stations, ribbon and refusal are as shapeRibbon has left them.
	stations []station
	ribbon   *ribbon
	refusal  error
	// trims holds the regions that have been needed: the ribbon's for nil, and the one under it for a face.
	trims map[*brep.Face]*brep.Trim
}

// recall gives a run the record of its course, and reports whether that is new. A bypass and a varying radius
// depend on more than the course.
func (m *march) recall(r *run) (isNew bool) {
	key := course{
		surfaces: [2]geom.Surface{r.faces[0].Surface, r.faces[1].Surface}, cliffs: r.cliffs,
		feet:     [3][2]vec.V3{r.end(0).feet, r.stations[len(r.stations)/2].feet, r.end(1).feet},
		stations: len(r.stations), fades: r.fades,
	}
	isPlain := r.bypass == nil && m.law == nil
	if r.shaped = m.memory.ribbons[key]; r.shaped != nil && isPlain {
		return false
	}
	r.shaped = &shaped{trims: map[*brep.Face]*brep.Trim{}}
	if isPlain {
		m.memory.ribbons[key] = r.shaped
	}
	return true
}

// adopt gives a run its own copy of the ribbon on record. Its places stay, since they count the legs of its contour.
func (r *run) adopt() {
	own := *r.shaped.ribbon
	own.faces = r.faces
	r.ribbon = &own
	r.stations = slices.DeleteFunc(r.stations, func(at station) bool {
		return !slices.ContainsFunc(r.shaped.stations, func(kept station) bool { return kept.feet == at.feet })
	})
}

// outcome is what came of blending some edges at once.
type outcome struct {
	plan    *Plan
	isShort bool
	solid   *brep.Solid
	err     error
}

// once carries out a plan the short or the general way, unless the same has been done before.
func (p *Plan) once(ctx context.Context, shape Shape, isShort bool, build way) (*brep.Solid, error) {
	for _, known := range p.memory.outcomes {
		if known.isShort == isShort && p.isSameAs(known.plan) {
			return known.solid, known.err
		}
	}
	solid, err := build(ctx, shape)
	p.memory.outcomes = append(p.memory.outcomes, outcome{p, isShort, solid, err})
	return solid, err
}

func (p *Plan) isSameAs(other *Plan) bool {
	isLacking := func(use brep.Use) bool { return !other.taken[use.Edge] }
	return p.solid == other.solid && p.squareEnds == other.squareEnds && p.narrowing == other.narrowing &&
		p.stars.Kink() == other.stars.Kink() &&
		len(p.uses) == len(other.uses) && !slices.ContainsFunc(p.uses, isLacking)
}
