package tweak

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/boxtree"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// regrowth is a change being carried out the general way.
type regrowth struct {
	solid   *brep.Solid
	stars   *remodel.Stars
	model   *remodel.Model
	im      *imprint.Imprint
	changes []Change
	keep    *clearance
	sense   *sense
	// margin is how far a face may grow.
	margin float64
	local  bool
	// knives are the edges that get a round.
	knives map[*brep.Edge]bool
	// pairCount is how many pairs of faces have been intersected.
	pairCount int
	// heirs holds what stands for each face of the solid, or nil if it vanishes, and origins the way back.
	heirs   []*remodel.Face
	origins map[*remodel.Face]int
	// pieces holds all that stands for each moved face: more than its heir where that has folded.
	pieces map[int][]*remodel.Face
	// patches are the faces that move or grow, each on more of its surface than it needs.
	patches []imprint.Region
	// linked holds the pairs of faces whose common curves are known, or not wanted.
	linked map[[2]*remodel.Face]bool
	walls  map[*remodel.Face]bool
	rims   []wallRim
}

var errNoHollow = errors.New("the walls would meet, and leave no hollow")

// regrow finds all the curves along which the faces may meet.
func regrow(
	ctx context.Context, stars *remodel.Stars, changes []Change, keep *clearance, how attempt, mostPairs int,
) (*regrowth, error) {
	s := stars.Solid()
	g := &regrowth{
		solid: s, stars: stars, model: remodel.New(s), changes: changes, keep: keep, local: how.local,
		margin:  how.room * marginFor(stars, changes),
		origins: map[*remodel.Face]int{}, pieces: map[int][]*remodel.Face{},
		linked: map[[2]*remodel.Face]bool{}, walls: map[*remodel.Face]bool{}, sense: senseOf(s, changes),
	}
	g.im = imprint.New(g.model, imprint.NewMemory())
	if how.blunt {
		if g.knives = knifeEdges(stars, changes); len(g.knives) == 0 {
			return nil, imprint.ErrOpen
		}
	}
	link := g.linkEverywhere
	if how.local {
		link = g.linkLocally
	}
	pairs, err := link(ctx)
	if err != nil {
		return nil, err
	}
	if g.pairCount = len(pairs); g.pairCount > mostPairs {
		return nil, imprint.ErrOpen
	}
	if err := g.im.Cut(ctx, pairs); err != nil {
		return nil, err
	}
	return g, nil
}

// linkEverywhere adds the curves that are known, and returns all the other pairs of faces that come near each other.
func (g *regrowth) linkEverywhere(ctx context.Context) ([][2]imprint.Region, error) {
	if err := g.addPatches(); err != nil {
		return nil, err
	}
	for _, e := range g.solid.Edges() {
		if err := cmp.Or(ctx.Err(), g.linkAlong(e)); err != nil {
			return nil, err
		}
	}
	g.joinWalls()
	return g.pairs(), nil
}

// resolve makes the solid. With steps, a piece of a surface may face the other way.
func (g *regrowth) resolve(ctx context.Context, steps bool) (*brep.Solid, error) {
	if steps {
		g.im.AllowFlipping()
	}
	solid, err := g.im.Resolve(ctx, g.price)
	if errors.Is(err, remodel.ErrNothingLeft) && g.keep != nil && g.checkWhole(brep.NewSolid(nil)) == nil {
		return nil, errNoHollow
	}
	if err != nil {
		return nil, err
	}
	return solid, g.checkWhole(solid)
}

func (g *regrowth) addPatches() error {
	faces := g.solid.Faces()
	g.heirs = slices.Clone(g.model.Faces())
	for i, f := range faces {
		if g.changes[i].isChange() {
			g.im.Remove(i)
			for use := range f.Uses {
				g.im.Loosen(use.Edge.Tolerance)
			}
		}
	}
	var moved []imprint.Region
	for i, f := range faces {
		points := g.prepare(i, f)
		if len(points) == 0 {
			continue
		}
		region, err := imprint.Under(g.heirs[i], points, g.margin)
		if err != nil {
			return err
		}
		g.patches = append(g.patches, region)
		if g.changes[i].isChange() {
			moved = append(moved, region)
		}
		for _, surface := range g.changes[i].Pieces {
			piece := g.addHeir(i, surface)
			if region, err = imprint.Under(piece, points, g.margin); err != nil {
				return err
			}
			g.patches, moved = append(g.patches, region), append(moved, region)
		}
	}
	for i, f := range faces {
		if g.changes[i].isChange() {
			g.im.Reach(f.Box.Grow(g.margin))
		}
	}
	for _, region := range moved {
		g.im.Add(region)
	}
	return nil
}

// prepare settles what stands for a face, and returns the points around which it may grow.
func (g *regrowth) prepare(i int, f *brep.Face) (points []vec.V3) {
	switch change := g.changes[i]; {
	case change.Vanishes:
		g.heirs[i] = nil
	case change.Surface != nil:
		for _, p := range samplesOf(f) {
			points = append(points, change.Image(p))
		}
		g.heirs[i] = g.addHeir(i, change.Surface)
	default:
		for use := range f.Uses {
			sides := g.stars.Sides(use)
			if g.changes[sides[0]].isChange() || g.changes[sides[1]].isChange() {
				points = append(points, samplesAlong(use.Edge)...)
			}
		}
		if len(points) > 0 {
			g.heirs[i].Surface = remodel.Extended(f.Surface, g.margin)
		}
	}
	return points
}

// addHeir adds a face on a moved surface, with the outside on the same side as before.
func (g *regrowth) addHeir(place int, surface geom.Surface) *remodel.Face {
	f, change := g.solid.Faces()[place], g.changes[place]
	inner := f.InteriorPoint()
	at := change.Image(inner)
	if change.Folded {
		at = surface.Point(surface.Closest(at))
		inner = f.Surface.Point(f.Surface.Closest(at))
	}
	heir := g.model.Add(surface, at, f.NormalAt(inner), f.Names...)
	g.origins[heir], g.pieces[place] = place, append(g.pieces[place], heir)
	return heir
}

func (g *regrowth) link(a, b *remodel.Face) {
	g.linked[[2]*remodel.Face{a, b}], g.linked[[2]*remodel.Face{b, a}] = true, true
}

// linkAlong adds what is known of an edge without intersecting anything: its prolongations if it stays, and its image
// if its faces stay tangent.
func (g *regrowth) linkAlong(e *brep.Edge) error {
	sides := g.stars.Sides(brep.Use{Edge: e})
	a, b := g.heirs[sides[0]], g.heirs[sides[1]]
	first, second := g.changes[sides[0]], g.changes[sides[1]]
	switch {
	case a == nil || b == nil:
	case !first.isChange() && !second.isChange():
		g.prolong(e, a, b)
	case g.knives[e]:
		return g.blunt(e, sides)
	case !g.stars.IsSmooth(e):
	case first.isChange() && second.isChange():
		return g.carry(e, sides)
	case g.keep != nil:
		return g.addWall(brep.Use{Edge: e, Reversed: first.isChange()})
	}
	return nil
}

// prolong carries on an edge that ends at a changed face. It does so at both ends, since that may pass the other.
func (g *regrowth) prolong(e *brep.Edge, a, b *remodel.Face) {
	ends := [2]brep.Use{{Edge: e}, {Edge: e, Reversed: true}}
	meetsChange := func(leaving brep.Use) bool {
		spokes, _ := g.stars.Around(leaving)
		return slices.ContainsFunc(spokes, func(s remodel.Spoke) bool { return g.changes[s.Left].isChange() })
	}
	if !slices.ContainsFunc(ends[:], meetsChange) {
		return
	}
	g.link(a, b)
	for _, leaving := range ends {
		if more, ok := remodel.Prolongation(leaving, a, b, g.margin); ok {
			g.im.Link(more, a, b)
		}
	}
}

// pairs returns the patches that may meet each other, or a face that stays as it is.
func (g *regrowth) pairs() (pairs [][2]imprint.Region) {
	g.linkTangentCorners()
	isPatch := map[*remodel.Face]bool{}
	tree := boxtree.Of(g.patches, func(r imprint.Region) vec.Box3 { return r.Trim.Box })
	for _, p := range g.patches {
		isPatch[p.Face] = true
	}
	for i, p := range g.patches {
		nearby := tree.Overlapping(p.Trim.Box, nil)
		slices.Sort(nearby)
		for _, k := range nearby {
			if other := g.patches[k]; k < i && !g.linked[[2]*remodel.Face{p.Face, other.Face}] {
				pairs = append(pairs, [2]imprint.Region{p, other})
			}
		}
		if p.Face.Source() != nil {
			continue
		}
		for _, place := range g.im.Reach(p.Trim.Box) {
			// A face that grows has a patch only near the change, and may be met elsewhere too.
			f := g.model.Face(place)
			if !g.linked[[2]*remodel.Face{p.Face, f}] && !g.isCovered(f, isPatch[f]) {
				pairs = append(pairs, [2]imprint.Region{p, {Face: f, Trim: f.Source().Trim}})
			}
		}
	}
	return pairs
}

// isCovered reports whether a face that stays lies wholly within its patch.
func (g *regrowth) isCovered(f *remodel.Face, hasPatch bool) bool {
	if !hasPatch {
		return false
	}
	patch := g.patches[slices.IndexFunc(g.patches, func(r imprint.Region) bool { return r.Face == f })]
	return !slices.ContainsFunc(samplesOf(f.Source()), func(p vec.V3) bool {
		return patch.Trim.Locate(p, geom.MaxTolerance) == brep.Outside
	})
}

// linkTangentCorners passes over the faces that only touch at a vertex between smooth edges.
func (g *regrowth) linkTangentCorners() {
	for _, e := range g.solid.Edges() {
		for _, leaving := range [2]brep.Use{{Edge: e}, {Edge: e, Reversed: true}} {
			spokes, _ := g.stars.Around(leaving)
			if slices.ContainsFunc(spokes, func(s remodel.Spoke) bool { return !g.stars.IsSmooth(s.Edge) }) {
				continue
			}
			for _, s := range spokes {
				first := spokes[0].Left
				if g.heirs[first] != nil && g.heirs[s.Left] != nil && !g.hasVanished(spokes) {
					g.link(g.heirs[first], g.heirs[s.Left])
				}
			}
		}
	}
}

func (g *regrowth) hasVanished(spokes []remodel.Spoke) bool {
	return slices.ContainsFunc(spokes, func(s remodel.Spoke) bool { return g.changes[s.Left].Vanishes })
}
