// Package imprint changes a solid where it is not known beforehand which faces will meet, grow or vanish.
//
// The caller gives the curves along which surfaces, old and new, may meet. They go into one network with the solid's
// edges. The network divides each surface into cells, also beyond the faces on it, and the result is the cheapest set
// of cells that closes up. Curves that lead nowhere, and cells that nothing needs, simply drop out.
package imprint

import (
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/boxtree"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/internal/intersect/section"
	"github.com/margay-cad/margay/kernel/internal/modelling/boolean"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// Region is a part of a face's surface, which may reach beyond the face.
type Region struct {
	Face *remodel.Face
	Trim *brep.Trim
}

// sheet is a surface with an outside. The faces on it may grow over each other's ground.
type sheet struct {
	regions []Region
	// curves are the places in the imprint of the curves on it.
	curves []int
}

// host returns the face whose surface, and whose sense of left and right, stand for the sheet's.
func (s *sheet) host() *remodel.Face { return s.regions[0].Face }

func (s *sheet) faces() []*remodel.Face {
	faces := make([]*remodel.Face, len(s.regions))
	for i, r := range s.regions {
		faces[i] = r.Face
	}
	return faces
}

// curve is an edge of the source, or a new curve with vertices of its own.
type curve struct {
	*brep.Edge
	old bool
	// faces are those of a new curve. If it is a border, a new face lies only on its own side: the first on the left.
	faces  [2]*remodel.Face
	border bool
}

// Imprint is a solid and the curves that have been laid on it so far.
type Imprint struct {
	model     *remodel.Model
	tolerance float64
	sheets    []*sheet
	sheetOf   map[*remodel.Face]*sheet
	curves    []curve
	listed    map[*brep.Edge]int
	// reached marks the faces of the source that may change, and zones the boxes that were reached for.
	reached []bool
	removed map[int]bool
	zones   []vec.Box3
	tree    *boxtree.Tree
	dropped map[*brep.Edge]bool
	// crossings are those among the curves before the place crossed.
	crossings []brep.Candidate
	crossed   int
	mayFlip   bool
	memory    *Memory
	// resolved is the network of the last Resolve.
	resolved *network
}

// Memory holds what imprints have intersected, for others of the same faces. They must run one at a time.
type Memory struct {
	sections  map[[2]*brep.Trim][]geom.Segment
	crossings map[curvePair][]meet.Point
}

type curvePair struct {
	a, b      geom.Segment
	tolerance float64
}

// NewMemory returns an empty one.
func NewMemory() *Memory {
	return &Memory{map[[2]*brep.Trim][]geom.Segment{}, map[curvePair][]meet.Point{}}
}

// New starts from the faces of a model, which it does not change.
func New(model *remodel.Model, memory *Memory) *Imprint {
	faces := model.Source().Faces()
	return &Imprint{
		model: model, tolerance: model.Tolerance(), reached: make([]bool, len(faces)),
		sheetOf: map[*remodel.Face]*sheet{}, listed: map[*brep.Edge]int{}, dropped: map[*brep.Edge]bool{},
		removed: map[int]bool{}, memory: memory,
		tree: boxtree.Of(faces, func(f *brep.Face) vec.Box3 { return f.Box }),
	}
}

// Loosen lets curves miss each other by a distance.
func (im *Imprint) Loosen(tolerance float64) { im.tolerance = max(im.tolerance, tolerance) }

// AllowFlipping offers each cell beyond the old faces a second time, with its outside on the other side.
func (im *Imprint) AllowFlipping() { im.mayFlip = true }

// Reach lets the faces of the source in a box change or vanish, and returns their places in rising order.
func (im *Imprint) Reach(box vec.Box3) []int {
	im.zones = append(im.zones, box)
	return im.reach(box)
}

func (im *Imprint) reach(box vec.Box3) []int {
	places := im.tree.Overlapping(box.Grow(geom.MinSize), nil)
	places = slices.DeleteFunc(places, func(place int) bool { return im.removed[place] })
	slices.Sort(places)
	for _, place := range places {
		im.admit(place)
	}
	return places
}

func (im *Imprint) admit(place int) {
	if im.reached[place] {
		return
	}
	im.reached[place] = true
	face := im.model.Face(place)
	im.Add(Region{face, face.Source().Trim})
	own := im.sheetOf[face]
	for use := range face.Source().Uses {
		number, known := im.listed[use.Edge]
		if !known {
			number = len(im.curves)
			im.listed[use.Edge] = number
			im.curves = append(im.curves, curve{Edge: use.Edge, old: true})
		}
		own.curves = append(own.curves, number)
	}
}

// Add brings in a new face. The region tells roughly where it is.
func (im *Imprint) Add(r Region) {
	at := slices.IndexFunc(im.sheets, func(s *sheet) bool {
		return slices.ContainsFunc(s.regions, func(other Region) bool { return CarriesOn(r, other, im.tolerance) })
	})
	if at < 0 {
		at, im.sheets = len(im.sheets), append(im.sheets, &sheet{})
	}
	im.sheets[at].regions = append(im.sheets[at].regions, r)
	im.sheetOf[r.Face] = im.sheets[at]
}

// CarriesOn reports whether two regions near each other lie on one surface, with the outside on the same side.
func CarriesOn(a, b Region, tolerance float64) bool {
	if !a.Trim.Box.Grow(a.Trim.Box.Diagonal() + b.Trim.Box.Diagonal()).Overlaps(b.Trim.Box) {
		return false
	}
	if a.Face.Surface == b.Face.Surface {
		return a.Face.Reversed == b.Face.Reversed
	}
	// A free-form surface has borders, so it cannot stand for another.
	if !remodel.IsAnalytic(a.Face.Surface) || !remodel.IsAnalytic(b.Face.Surface) {
		return false
	}
	if !section.Coincide(a.Trim, b.Trim, tolerance) {
		return false
	}
	p := a.Trim.Surface.Point(a.Trim.Domain().Window.Center())
	return a.Face.NormalAt(p).Dot(b.Face.NormalAt(p)) > 0
}

// Remove takes out a face of the source, which must not have been reached. Its edges stay for their other faces.
func (im *Imprint) Remove(place int) { im.reached[place], im.removed[place] = true, true }

// Drop keeps an edge of the source out of the result.
func (im *Imprint) Drop(e *brep.Edge) {
	im.dropped[e] = true
	im.Loosen(e.Tolerance)
	im.Reach(e.Box)
}

// Link adds a curve that lies on the surfaces of two faces.
func (im *Imprint) Link(c geom.Segment, a, b *remodel.Face) {
	im.lay(c, curve{faces: [2]*remodel.Face{a, b}})
}

// Border is Link for a curve that a new face does not cross. Left and right are as seen from outside.
func (im *Imprint) Border(c geom.Segment, left, right *remodel.Face) {
	im.lay(c, curve{faces: [2]*remodel.Face{left, right}, border: true})
}

func (im *Imprint) lay(segment geom.Segment, c curve) {
	start, end := segment.Start(), segment.End()
	if max(start.Dist(end), start.Dist(segment.Mid())) <= im.tolerance || im.together(c.faces[0], c.faces[1]) {
		return
	}
	c.Edge = brep.NewEdge(segment, &brep.Vertex{Point: start}, &brep.Vertex{Point: end}, 0)
	im.reach(c.Box)
	for _, f := range c.faces {
		im.sheetOf[f].curves = append(im.sheetOf[f].curves, len(im.curves))
	}
	im.curves = append(im.curves, c)
}

// together reports whether two faces are on one sheet.
func (im *Imprint) together(a, b *remodel.Face) bool {
	for _, f := range [2]*remodel.Face{a, b} {
		if f.Source() != nil {
			im.admit(f.Place())
		}
	}
	return im.sheetOf[a] == im.sheetOf[b]
}

// Cut links the faces of each pair of regions wherever those meet. A pair that cannot be intersected is passed over:
// if its curves were needed nothing closes, and if not, nothing is lost.
func (im *Imprint) Cut(ctx context.Context, pairs [][2]Region) error {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(pair [2]Region) bool {
		return !pair[0].Trim.Box.Overlaps(pair[1].Trim.Box) || im.together(pair[0].Face, pair[1].Face)
	})
	if err := im.cross(ctx); err != nil {
		return err
	}
	// Where surfaces touch, the curves that cross there tell the place far better than the surfaces do.
	_, vertices := brep.Weld(im.sites(), im.tolerance)
	tree := boxtree.Of(vertices, func(v *brep.Vertex) vec.Box3 { return vec.BoxOf(v.Point) })
	found := make([][]geom.Segment, len(pairs))
	err := parallel.Each(ctx, len(pairs), 1, func(i int) error {
		a, b := pairs[i][0].Trim, pairs[i][1].Trim
		if curves, done := im.memory.sections[[2]*brep.Trim{a, b}]; done {
			found[i] = curves
			return nil
		}
		var known []*brep.Vertex
		for _, k := range tree.Overlapping(a.Box.Intersect(b.Box).Grow(im.tolerance), nil) {
			known = append(known, vertices[k])
		}
		common, err := boolean.Share(ctx, a, b, known...)
		if fault.Is(err) {
			return err
		}
		found[i] = common.Curves
		return ctx.Err()
	})
	for i, curves := range found {
		im.memory.sections[[2]*brep.Trim{pairs[i][0].Trim, pairs[i][1].Trim}] = curves
		for _, c := range curves {
			im.Link(c, pairs[i][0].Face, pairs[i][1].Face)
		}
	}
	return err
}

// Cell is a piece of a surface that the result may have.
type Cell struct {
	// Face is the face of the source that it is part of, if Old, and otherwise one whose surface it is on.
	Region
	Old bool
	// Flipped tells that its outside is opposite to the face's.
	Flipped bool
	// Sheet is all the faces on its surface. Whoever prices a cell that is not old may give it to another of them.
	Sheet []*remodel.Face
}

// Forbidden is the price of a cell that must not be taken.
const Forbidden = math.MaxFloat64

// Resolve returns the checked solid of the cells that close up at the least total price. The faces
// that were not reached all stay.
func (im *Imprint) Resolve(ctx context.Context, price func(*Cell) float64) (*brep.Solid, error) {
	if err := im.cross(ctx); err != nil {
		return nil, err
	}
	net := im.network()
	im.resolved = net
	cells, err := net.cells(ctx)
	if err != nil {
		return nil, err
	}
	if im.mayFlip {
		cells = append(cells, flipped(cells)...)
	}
	chosen, err := net.choose(ctx, cells, price)
	if err != nil {
		return nil, err
	}
	solid, err := net.assemble(ctx, chosen)
	if err != nil {
		return nil, err
	}
	// Cells can also close up around a scrap of the outside.
	return solid, solid.CheckVolumes()
}
