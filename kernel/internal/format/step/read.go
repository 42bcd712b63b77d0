package step

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/base/progress"
	"github.com/margay-cad/margay/kernel/internal/body"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/format/heal"
	"github.com/margay-cad/margay/kernel/internal/format/model"
	"github.com/margay-cad/margay/kernel/internal/format/p21"
	"github.com/margay-cad/margay/kernel/vec"
)

// MaxFaces is the most faces that all the placed bodies of a file may have together.
const MaxFaces = 1_000_000

// shape is an item that describes a body, which may be placed many times.
type shape struct {
	source
	solid   *body.Body
	repairs heal.Repairs
	numbers map[brep.Name]int
	err     error
	placed  []int
	// body is the solid with its name and its colour, before it is placed.
	body model.Body
}

// Read returns the bodies in the content of a file, placed as its assemblies place them. Parts that are kept in files
// of their own are looked for beside its path.
func Read(ctx context.Context, path string, data []byte) (*model.Model, error) {
	l := &library{known: map[string]*model.Model{}}
	m, err := l.read(ctx, filepath.Clean(path), data)
	if err != nil {
		return nil, err
	}
	m.Unread = append(m.Unread, l.Unread...)
	m.AddNotes(l.Notes)
	return m, nil
}

func (l *library) read(ctx context.Context, path string, data []byte) (*model.Model, error) {
	l.open, l.size = append(l.open, path), l.size+len(data)
	defer func() { l.open = l.open[:len(l.open)-1] }()
	file, err := p21.Read(progress.Part(ctx, 0, 0.1), data)
	if err != nil {
		return nil, err
	}
	var structure *assembly
	if defect := attempt(func() { structure = newAssembly(file) }); defect != nil {
		return nil, defect
	}
	references, start := structure.references(), 0.1
	if len(references) > 0 {
		start = 0.9
		if err := l.lend(progress.Part(ctx, 0.1, start), references); err != nil {
			return nil, err
		}
	}
	placed, err := structure.placements()
	if err != nil {
		return nil, err
	}
	m := &model.Model{}
	shapes, placed := chooseShapes(m, file, placed)
	if len(shapes)+len(structure.loans)+len(l.Unread) == 0 {
		return nil, errors.New(strings.TrimSpace("it holds no solid. " + strings.Join(append(m.Notes, l.Notes...), " ")))
	}
	ctx = progress.Part(ctx, start, 1)
	done, inner := progress.Counter(ctx, len(shapes)), ctx
	if len(shapes) > 1 {
		inner = progress.With(ctx, func(float64) {})
	}
	err = parallel.Each(ctx, len(shapes), 1, func(i int) error {
		shapes[i].build(inner)
		return done()
	})
	if err != nil {
		return nil, err
	}
	shapes = sewSheets(inner, shapes, placed)
	if err := place(m, newPalette(file), shapes, placed); err != nil {
		return nil, err
	}
	m.Tree = structure.tree(shapes)
	return m, placeLoans(m, structure.loans)
}

// sewSheets makes one body of the open surface models that stand in one place, if together they are closed.
func sewSheets(ctx context.Context, shapes []*shape, placed []placement) []*shape {
	var first *shape
	var sheets []source
	rest := slices.DeleteFunc(slices.Clone(shapes), func(s *shape) bool {
		if s.err == nil || !isSurfaceModel(s.at) || len(s.placed) > 1 ||
			placed[s.placed[0]].motion != placed[cmp.Or(first, s).placed[0]].motion {
			return false
		}
		first, sheets = cmp.Or(first, s), append(sheets, s.source)
		return true
	})
	if len(sheets) > 1 {
		sewn := &shape{source: first.source, placed: first.placed}
		sewn.mend(ctx, sheets...)
		if sewn.err == nil || fault.Is(sewn.err) {
			return append(rest, sewn)
		}
	}
	return shapes
}

func (s *shape) build(ctx context.Context) {
	defer fault.Contain(&s.err)
	if isTessellation(s.at) {
		s.solid, s.err = s.tessellation(ctx)
	} else {
		s.mend(ctx, s.source)
	}
}

// mend gives the shape the solid that some items bound.
func (s *shape) mend(ctx context.Context, items ...source) {
	mended, err := solidOf(ctx, items...)
	if err != nil {
		s.err = err
		return
	}
	s.solid, s.repairs, s.numbers = body.Exact(mended.Solid), mended.Repairs, mended.Numbers
}

// rank orders the kinds of item by how well they describe a body; 0 is for those that describe none.
func rank(item p21.Entity) int {
	switch item.Type() {
	case "MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP":
		return 3
	case "":
		if _, ok := item.Part("MANIFOLD_SOLID_BREP"); ok {
			return 3
		}
	}
	if isSurfaceModel(item) {
		return 2
	}
	if isTessellation(item) {
		return 1
	}
	return 0
}

// chooseShapes returns the items to build, and notes the others. Surfaces and triangles beside solids are
// construction geometry and previews, so they count only in a file that has nothing better.
func chooseShapes(m *model.Model, file *p21.File, placed []placement) ([]*shape, []placement) {
	best, known := 1, map[int]bool{}
	for _, p := range placed {
		best, known[p.item.at.ID] = max(best, rank(p.item.at)), true
	}
	bare := len(placed) == 0
	for _, e := range file.Entities {
		if !known[e.ID] && rank(e) == 3 && bare {
			best = 3
			placed = append(placed, placement{
				item: source{file: file, at: e, units: plainUnits()}, motion: vec.Identity(),
			})
		} else if !known[e.ID] && rank(e) == 3 {
			m.Unread = append(m.Unread, fmt.Errorf("%v belongs to no shape representation", e))
		}
	}
	var shapes []*shape
	var skipped []string
	byID := map[int]*shape{}
	for i, p := range placed {
		item := p.item.at
		s, seen := byID[item.ID]
		switch {
		case !seen && rank(item) == best:
			s = &shape{source: p.item}
			shapes = append(shapes, s)
			m.NoteUnit(p.item.units.name, p.item.units.length)
		case !seen && isSolidModel(item):
			m.Unread = append(m.Unread, fmt.Errorf("%v: this kind of solid is not supported", item))
		case !seen && !strings.Contains(item.Type(), "PLACEMENT"):
			skipped = append(skipped, item.String())
		}
		byID[item.ID] = s
		if s != nil {
			s.placed = append(s.placed, i)
		}
	}
	if len(skipped) > 0 {
		m.Note("Left out, as they are not solids: %s.", model.Listing(skipped))
	}
	if len(shapes) == 0 {
		for _, err := range m.Unread {
			m.Note("%v.", err)
		}
	}
	return shapes, placed
}

// isSolidModel reports whether an item is a solid that has no boundary in the file, such as a CSG_SOLID.
func isSolidModel(item p21.Entity) bool {
	return rank(item) == 0 && (strings.HasSuffix(item.Type(), "_SOLID") || strings.HasPrefix(item.Type(), "SOLID_"))
}

// place adds the bodies to the model, in the order of the assembly.
func place(m *model.Model, colours *palette, shapes []*shape, placed []placement) error {
	bodies, faces, siblings := make([]model.Body, len(placed)), 0, map[string]int{}
	for _, s := range shapes {
		siblings[placed[s.placed[0]].name]++
	}
	for _, s := range shapes {
		name, own := placed[s.placed[0]].name, label(s.at.Args().At(0))
		if name == "" || own != "" && siblings[name] > 1 {
			name = own
		}
		if s.err != nil {
			m.Unread = append(m.Unread,
				fmt.Errorf("%s: %w", strings.TrimSpace(fmt.Sprintf("%v %s", s.at, name)), s.err))
			continue
		}
		faces += s.solid.Size() * len(s.placed)
		if len(s.placed) > 1 && faces > MaxFaces {
			return fmt.Errorf("its assemblies place more than %d faces", MaxFaces)
		}
		noteRepairs(m, name, s.repairs)
		s.body = model.Body{
			Name: name, Colour: colours.ofBody(s.at), Solid: s.solid, ColourOf: colours.ofFaces(s.at, s.numbers),
		}
		for _, i := range s.placed {
			bodies[i] = s.body
			bodies[i].Hidden = placed[i].spare
			if placed[i].spare {
				m.Note("The file has %.80q both in an assembly and as a product of its own. The second copy is a "+
					"hidden body.", name)
			}
		}
	}
	for i, b := range bodies {
		if b.Solid == nil {
			continue
		}
		if err := placeBody(m, b, placed[i].motion); err != nil {
			return fmt.Errorf("%v: %w", placed[i].item.at, err)
		}
	}
	return nil
}

func placeBody(m *model.Model, b model.Body, motion vec.Transform) error {
	if motion.Offset.MaxAbs() > 4*geom.MaxCoordinate {
		return fmt.Errorf("%.80q is placed outside model space", b.Name)
	}
	if motion != vec.Identity() {
		b.Solid = b.Solid.Placed(motion)
	}
	m.Bodies = append(m.Bodies, b)
	return nil
}

func noteRepairs(m *model.Model, name string, r heal.Repairs) {
	if r.WidestGap > geom.MaxTolerance {
		m.Note("Edges of %.80q were up to %.2g mm off their faces, and have been moved to where those meet.", name,
			r.WidestGap)
	}
	if r.Untangled {
		m.Note("%.80q passed through itself, and has been united with itself.", name)
	}
	var done []string
	list := func(count int, what string) {
		if count > 0 {
			done = append(done, fmt.Sprintf("%s: %d", what, count))
		}
	}
	list(r.Bent, "faces bent to meet their neighbours")
	list(r.Turned, "backward edges turned")
	list(r.Slivers, "faces of no width removed")
	list(r.Touches, "touching outlines joined")
	if len(done) > 0 {
		m.Note("Mended %.80q (%s).", name, strings.Join(done, ", "))
	}
}
