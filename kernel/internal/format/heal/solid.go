// Package heal makes valid solids of the faces that other programs describe: with seams and degenerate edges,
// with gaps between edges and surfaces, with slivers and outlines that touch, and with edges, loops or whole shells
// that run the wrong way.
package heal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/base/progress"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/vec"
)

// Face is a face as a file has it.
type Face struct {
	// Sided tells whether the outside is opposite to the surface's normal.
	Sided
	// Loops have the face on their left as seen from outside.
	Loops [][]brep.Use
	// Within holds points that the file puts in the face but on none of its borders: on a seam, or a loop's only
	// vertex.
	Within []vec.V3
	// Label names the face in messages.
	Label string
	// Number is the face's own in its file.
	Number int

	// bent tells that the surface has been bent to the edges.
	bent bool
}

// Flip swaps inside and outside.
func (f *Face) Flip() {
	f.Reversed = !f.Reversed
	for i, loop := range f.Loops {
		f.Loops[i] = brep.Reverse(loop)
	}
}

func (f *Face) uses(yield func(*brep.Use) bool) {
	for _, loop := range f.Loops {
		for i := range loop {
			if !yield(&loop[i]) {
				return
			}
		}
	}
}

func (f *Face) edges() (edges []*brep.Edge) {
	for use := range f.uses {
		edges = append(edges, use.Edge)
	}
	return edges
}

func (f *Face) hasEdges() bool {
	return slices.ContainsFunc(f.Loops, func(loop []brep.Use) bool { return len(loop) > 0 })
}

// drop removes the uses of some edges.
func (f *Face) drop(unwanted func(*brep.Edge) bool) {
	for i, loop := range f.Loops {
		f.Loops[i] = slices.DeleteFunc(loop, func(u brep.Use) bool { return unwanted(u.Edge) })
	}
}

// Mended is a solid, and what it took to make it.
type Mended struct {
	*brep.Solid
	Repairs
	// Numbers has the number in the file of each named face.
	Numbers map[brep.Name]int
}

// Repairs is what was wrong with a body.
type Repairs struct {
	// WidestGap is the widest that was closed or absorbed.
	WidestGap float64
	// Turned counts backward edges and loops, Slivers the faces that were dropped for having next to no width, Touches
	// the places where the borders of a face met without a vertex, and Bent the faces that were bent to their edges.
	Turned, Slivers, Touches, Bent int
	// Untangled tells that it passed through itself.
	Untangled bool
}

// mender is a body on its way to being a solid.
type mender struct {
	Repairs
	faces []*Face
	// bounded tells the faces that the file gives edges.
	bounded map[*Face]bool
	// widestGap is the widest that can still be a gap in this body.
	widestGap float64
}

// Solid returns the checked solid that the faces bound. It changes the faces, and their edges and vertices.
// Each face is named by its place.
func Solid(ctx context.Context, faces []*Face) (Mended, error) {
	m := &mender{faces: slices.Clone(faces), bounded: make(map[*Face]bool, len(faces)), widestGap: widestGapOf(faces)}
	for _, f := range faces {
		m.bounded[f] = f.hasEdges()
	}
	m.WidestGap = dropDots(faces, m.widestGap)
	dropSeams(faces)
	m.trimOverhangs()
	built, err := m.mend(ctx)
	if err != nil {
		return Mended{}, err
	}
	solid := brep.NewSolid(built)
	for _, e := range solid.Edges() {
		if err := brep.CheckRing(e, solid.Ring(e)); err != nil {
			return Mended{}, err
		}
	}
	solid, err = solid.Outward()
	numbers := make(map[brep.Name]int, len(m.faces))
	for i, f := range m.faces {
		numbers[nameOf(i)] = f.Number
	}
	return Mended{solid, m.Repairs, numbers}, err
}

// mend returns the regions of all the faces. Slivers and touches are looked for only in faces that fail, and if
// mending those does not help, the first failure is the one to tell.
func (m *mender) mend(ctx context.Context) ([]*brep.Face, error) {
	const mostRounds = 4
	if err := m.connect(progress.Part(ctx, 0, 0.4)); err != nil {
		return nil, err
	}
	built, failed, first := m.build(progress.Part(ctx, 0.4, 0.95))
	err, again := first, progress.With(ctx, func(float64) {})
	for round := 0; len(failed) > 0 && round < mostRounds; round++ {
		if m.dropSlivers(failed) {
			if err = m.connect(again); err != nil {
				break
			}
		} else if !m.joinTouches(ctx, failed) {
			break
		}
		built, failed, err = m.build(again)
	}
	if err != nil && !fault.Is(err) {
		return nil, cmp.Or(ctx.Err(), first)
	}
	return built, err
}

// connect makes the faces share their edges, hold them, and agree on their directions.
func (m *mender) connect(ctx context.Context) error {
	sewOpenEdges(m.faces)
	// A sliver whose edges have all become one, or none, has no area left.
	m.faces = slices.DeleteFunc(m.faces, func(f *Face) bool {
		return m.bounded[f] && !f.hasEdges() && !isClosed(f.Surface)
	})
	if len(m.faces) == 0 {
		return errors.New("it has no faces")
	}
	if err := m.measure(ctx); err != nil {
		return err
	}
	m.Turned += alignLoops(m.faces)
	return nil
}

// build returns the regions of the faces, or else the faces that have none and the first one's reason.
func (m *mender) build(ctx context.Context) (_ []*brep.Face, failed []*Face, err error) {
	built, failures := make([][]*brep.Face, len(m.faces)), make([]error, len(m.faces))
	done := progress.Counter(ctx, len(m.faces))
	err = parallel.Each(ctx, len(m.faces), 8, func(i int) error {
		built[i], failures[i] = m.faces[i].build(nameOf(i))
		return done()
	})
	if err != nil {
		return nil, nil, err
	}
	for i, failure := range failures {
		if failure != nil {
			failed, err = append(failed, m.faces[i]), cmp.Or(err, fmt.Errorf("%s: %w", m.faces[i].Label, failure))
		}
	}
	return slices.Concat(built...), failed, err
}

func nameOf(place int) brep.Name {
	return brep.Name{Element: strconv.Itoa(place + 1), Role: brep.RoleImported}
}

// chained returns the loops of the face for one side of its surface.
func (f *Face) chained(reversed bool) ([]*brep.Loop, error) {
	uses := slices.Concat(f.Loops...)
	if reversed {
		uses = brep.Reverse(uses)
	}
	if len(uses) == 0 && !isClosed(f.Surface) {
		return nil, errors.New("its surface is not closed, and it has no edges")
	}
	return brep.Chain(f.Surface, uses)
}

func (f *Face) regions(reversed bool, name brep.Name) ([]*brep.Face, error) {
	loops, err := f.chained(reversed)
	if err != nil {
		return nil, err
	}
	regions := brep.Regions(f.Surface, loops)
	faces := make([]*brep.Face, len(regions))
	for i, region := range regions {
		faces[i] = &brep.Face{Trim: brep.NewTrim(f.Surface, region, nil), Reversed: reversed, Names: []brep.Name{name}}
		if err := faces[i].CheckRegion(); err != nil {
			return nil, err
		}
	}
	return faces, nil
}

func isClosed(s geom.Surface) bool {
	return s.Period().X > 0 && (s.Period().Y > 0 || len(s.Poles()) == 2)
}
