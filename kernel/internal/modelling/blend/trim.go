package blend

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// growth tells which faces may grow to meet a blend.
type growth uint8

const (
	// neighbours are those at its ends, and those that it reaches over an edge of its supports.
	neighbours growth = iota
	none
	// all also lets the faces around an end meet each other anew.
	all
)

// trim cuts the blends off at whatever they meet, and drops what they cover.
func (g *rolling) trim(ctx context.Context) (*brep.Solid, error) {
	tries := []trimming{{grow: neighbours}, {grow: all}, {grow: none}, {grow: neighbours, looser: g.looser()}}
	if g.squareEnds {
		tries = slices.Delete(tries, 2, 3)
	}
	var ways []way
	for _, t := range tries {
		ways = append(ways, func(ctx context.Context, _ Shape) (*brep.Solid, error) {
			t.rolling, t.im = g, imprint.New(g.model, g.memory.imprints)
			return t.run(ctx)
		})
	}
	return firstThatWorks(ctx, g.shape, ways...)
}

// looser returns a tolerance for a last try. Where curves cross flatly, an edge that is a little off its faces puts
// their crossing far from that of the faces.
func (g *rolling) looser() float64 {
	const factor, mostShare = 10, 0.02
	return min(max(factor*g.tolerance, geom.MinSize), mostShare*g.size, geom.MaxTolerance/4)
}

// trimming is one try at that.
type trimming struct {
	*rolling
	im   *imprint.Imprint
	grow growth
	// looser, if set, takes the place of the tolerance.
	looser  float64
	patches []patch
	pairs   [][2]imprint.Region
	// endFaces are those of squareEnds.
	endFaces []*remodel.Face
}

func (t *trimming) run(ctx context.Context) (*brep.Solid, error) {
	t.im.Loosen(max(t.tolerance, t.looser))
	for _, use := range t.uses {
		t.im.Drop(use.Edge)
	}
	if err := t.addPatches(); err != nil {
		return nil, err
	}
	if t.squareEnds {
		t.addEndFaces()
	}
	t.layBorders()
	t.extendEdges()
	for i, p := range t.patches {
		t.pairWithFaces(p)
		for _, other := range t.patches[:i] {
			if !slices.Contains(p.tangent, other.Face) && !slices.Contains(other.tangent, p.Face) {
				t.pairs = append(t.pairs, [2]imprint.Region{p.Region, other.Region})
			}
		}
	}
	if t.grow == all {
		t.pairAroundEnds()
	}
	if err := t.im.Cut(ctx, t.pairs); err != nil {
		return nil, err
	}
	solid, err := t.im.Resolve(ctx, t.price)
	if errors.Is(err, imprint.ErrOpen) || errors.Is(err, remodel.ErrNothingLeft) {
		return nil, t.obstacle()
	} else if err != nil {
		return nil, err
	}
	return solid, t.checkOutcome(solid)
}

// price keeps as much of the old faces as can be kept, and lets them grow as little as will close them. The blends
// earn a little, so that a solid of nothing else beats no solid at all.
func (t *trimming) price(c *imprint.Cell) float64 {
	const blendReward, lastResort = 0.05, 100
	isFlat := func(f flat) bool { return f.face == c.Face }
	switch {
	case c.Old || slices.ContainsFunc(t.flats, isFlat):
		return -c.RoughArea()
	case slices.Contains(t.endFaces, c.Face):
		return lastResort * c.RoughArea()
	case c.Face.Source() == nil:
		return -blendReward * c.RoughArea()
	}
	return c.RoughArea()
}

func (t *trimming) layBorders() {
	for _, r := range t.runs() {
		own := r.ribbon.face
		t.im.Border(r.ribbon.springs[0], r.faces[0], own)
		t.im.Border(r.ribbon.springs[1], own, r.faces[1])
		for end, b := range r.path.balls {
			section, ok := r.across(end)
			switch next := r.beside(end); {
			case ok && next != nil && end == 1:
				t.im.Border(section, own, next.ribbon.face)
			case ok && next == nil && b != nil:
				t.im.Border(section, own, b.face)
			}
		}
	}
	for _, b := range t.balls {
		for _, spring := range b.springs {
			t.im.Border(spring.curve, cmp.Or(spring.left, b.face), cmp.Or(spring.right, b.face))
		}
	}
	for _, f := range t.flats {
		outline := make([]geom.Segment, len(f.borders))
		for i, b := range f.borders {
			outline[i] = b.curve.Reversed()
		}
		region, err := imprint.Within(f.face, outline, t.tolerance)
		if err != nil {
			continue
		}
		t.im.Add(region)
		for _, b := range f.borders {
			t.im.Border(b.curve, b.left, b.right)
		}
	}
}

// extendEdges carries on the edges between faces that may grow, past their ends near a blend.
func (t *trimming) extendEdges() {
	done := map[brep.Use]bool{}
	for _, p := range t.patches {
		for _, place := range t.im.Reach(p.zone) {
			f := t.model.Face(place)
			if !p.grown[f] {
				continue
			}
			for use := range outward(f) {
				other := t.model.Face(t.stars.Sides(use)[1])
				if done[use] || t.taken[use.Edge] || !p.grown[other] ||
					!p.zone.Grow(t.size).Contains(use.From().Point) {
					continue
				}
				done[use] = true
				left, right := t.facesBehind(use)
				length := max(t.margin()+p.overhang(use.From().Point, t.margin()), t.overrunAt(use.From()))
				if more, ok := t.memory.prolong(use, left, right, length); ok {
					t.im.Link(more, left, right)
				}
			}
		}
	}
}

// facesBehind returns the faces between which an edge carries on backwards from the start of a use. Where it would
// cross a smooth edge, the face beyond takes over: its surface and the other's part too slowly to be told apart.
// Where all faces grow, the first may have to grow there too.
func (t *trimming) facesBehind(leaving brep.Use) (left, right *remodel.Face) {
	spokes, sides := t.around(leaving), t.stars.Sides(leaving)
	if last := len(spokes) - 1; last > 2 && t.grow != all {
		isCrossed := func(s remodel.Spoke, side int) bool {
			normal := t.solid.Faces()[sides[side]].NormalAt(leaving.From().Point)
			turn := -senseOf(side) * leaving.Direction().Cross(s.Direction()).Dot(normal)
			return t.stars.IsSmooth(s.Edge) && turn > slightKink
		}
		if isCrossed(spokes[1], 0) {
			sides[0] = spokes[1].Left
		}
		if isCrossed(spokes[last], 1) && spokes[last-1].Left != sides[0] {
			sides[1] = spokes[last-1].Left
		}
	}
	return t.face(sides[0]), t.face(sides[1])
}

// overrunAt returns how far the blends that end at a vertex run on past it.
func (t *trimming) overrunAt(v *brep.Vertex) (length float64) {
	for e, r := range t.openEnds {
		if last := r.end(e.end); e.terminal(e.end).From() == v && e.pastEnd(last.place, e.end) > 0 {
			length = max(length, last.feet[0].Dist(v.Point), last.feet[1].Dist(v.Point))
		}
	}
	return length
}

// overhang returns the distance from a point to the patch, up to a limit.
func (p patch) overhang(from vec.V3, limit float64) float64 {
	for _, sample := range p.samples {
		limit = min(limit, sample.Dist(from))
	}
	return limit
}

func (t *trimming) pairWithFaces(p patch) {
	var cut []*remodel.Face
	for _, place := range t.im.Reach(p.zone) {
		f := t.model.Face(place)
		sharesSurface := func(other *remodel.Face) bool { return other.Source() != nil && t.sameSurface(f, other) }
		if slices.ContainsFunc(p.tangent, sharesSurface) || slices.ContainsFunc(cut, sharesSurface) {
			continue
		}
		region := wholeOf(f)
		if p.grown[f] {
			wider, err := regionOf(f, p.trims, func() (imprint.Region, error) { return t.under(p, f) })
			if err == nil {
				region, cut = wider, append(cut, f)
			}
		}
		t.pairs = append(t.pairs, [2]imprint.Region{p.Region, region})
	}
}
