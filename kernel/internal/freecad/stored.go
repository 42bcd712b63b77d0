package freecad

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/body"
	"github.com/margay-cad/margay/kernel/internal/format/heal"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// storedSolids are those of an item's stored shape. Where one cannot be made valid, err says why.
type storedSolids struct {
	mended []heal.Mended
	whole  *solid.Solid
	err    error
}

// stored returns the item's stored solids, as far as they are needed to compare with.
func (j *job) stored() *storedSolids {
	if j.it.stored == nil {
		j.it.stored = j.readSolids(j.patience(), heal.Rigid)
	}
	return j.it.stored
}

// mended returns them with their faces bent to close any gaps.
func (j *job) mended() *storedSolids {
	limit := j.patience()
	if j.it.isShown() {
		limit = mending
	}
	if stored := j.stored(); stored.err == nil {
		return stored
	}
	return j.readSolids(limit, func(ctx context.Context) context.Context { return ctx })
}

func (j *job) readSolids(limit time.Duration, how func(context.Context) context.Context) *storedSolids {
	s := &storedSolids{}
	shape, err := j.it.shape()
	if err == nil {
		err = j.within(limit, func() (err error) {
			s.mended, err = shape.Solids(how(j.ctx))
			return err
		})
	}
	members := make([]*solid.Solid, len(s.mended))
	for i, m := range s.mended {
		members[i] = (*solid.Solid)(body.Exact(m.Solid))
	}
	s.whole, s.err = solid.Group(members...), err
	return s
}

// sound returns the solids that do not pass through themselves, or can be mended so.
func (s *storedSolids) sound(ctx context.Context) *storedSolids {
	sound := &storedSolids{whole: s.whole, err: s.err}
	for _, m := range s.mended {
		m, err := m.Sound(ctx)
		if err == nil {
			sound.mended = append(sound.mended, m)
		}
		sound.err = cmp.Or(sound.err, err)
	}
	return sound
}

// isStored reports whether FreeCAD saved a solid with the item.
func (j *job) isStored() bool {
	shape, err := j.it.shape()
	return err == nil && shape.HasSolids()
}

func (j *job) solid() *solid.Solid {
	members := make([]*solid.Solid, len(j.bodies))
	for i, id := range j.bodies {
		members[i] = cmp.Or(j.found(document.OfBody(id)).Body.Solid, solid.Empty())
	}
	return solid.Group(members...)
}

// How near a rebuilt solid must be to the stored one. Both are shares of a volume: see distance.
const (
	// noise is what the two kernels' curves and integrals differ by, as a share of the whole.
	noise = 2e-6
	// exactShare is of what a feature changes. freeShare is for lofts, sweeps, and the corners of blends.
	exactShare, freeShare = 0.002, 0.05
	// widest is of the whole again, whatever the feature.
	widest = 5e-4
)

// meanOff is how far in millimetres the free surfaces of a tool may lie from FreeCAD's, where it changes next to nothing.
const meanOff = 0.005

func (j *job) toolArea() (area float64) {
	for _, id := range j.tools {
		if tool := j.outcome(id).Tool; tool != nil {
			area += tool.Area()
		}
	}
	return area
}

func (j *job) copies() (count int) {
	for _, id := range j.tools {
		if tool := j.outcome(id).Tool; tool != nil {
			count += len(tool.Members())
		}
	}
	return count
}

// distance returns about the volume by which two solids must differ, to have such different moments.
func distance(a, b solid.Mass, size float64) float64 {
	inertia := 0.0
	for i, row := range a.Inertia {
		for k, moment := range row {
			inertia = max(inertia, math.Abs(moment-b.Inertia[i][k]))
		}
	}
	return max(math.Abs(a.Volume-b.Volume), b.Volume*a.Centroid.Dist(b.Centroid)/size, inertia/(size*size))
}

// isFree reports whether the item has surfaces that each kernel shapes in its own way.
func (it *item) isFree() bool {
	kinds := []string{"Fillet", "Chamfer", "Thickness", "Offset", "Loft", "Pipe", "Sweep", "Helix"}
	return it.Bool("ModelThread") || it.Float("TaperAngle") != 0 ||
		slices.ContainsFunc(kinds, func(kind string) bool { return strings.HasSuffix(it.Type, kind) })
}

// compare returns an error unless the item's bodies equal its stored shape. It records how near they are.
func (j *job) compare(inputs []*item) error {
	ours := j.solid()
	if ours.IsEmpty() {
		return errors.New("it rebuilds to nothing")
	} else if !j.isStored() {
		return nil
	}
	stored := j.stored()
	if stored.err != nil {
		return j.compareSkins(ours)
	}
	theirs, size := stored.whole.Mass(), stored.whole.Bounds().Diagonal()/2
	change, inherited := theirs.Volume, 0.0
	for _, input := range inputs {
		inherited += input.drift
	}
	if len(inputs) > 0 && inputs[0].stored != nil && inputs[0].stored.err == nil {
		change = distance(inputs[0].stored.whole.Mass(), theirs, size)
	}
	allowed := exactShare * change
	if j.it.isFree() {
		allowed = max(freeShare*change, meanOff*j.toolArea())
	}
	if j.it.Has("Originals") {
		inherited *= float64(1 + j.copies()) // each copy is as far off as its original
	}
	gap := distance(ours.Mass(), theirs, size)
	if gap > min(allowed+2*inherited+noise*theirs.Volume, widest*theirs.Volume) {
		return fmt.Errorf("it rebuilds to another shape than FreeCAD stored (%.7g mm³ against %.7g mm³)",
			ours.Volume(), theirs.Volume)
	}
	j.it.drift = gap
	return nil
}

// dropStrays deletes the lumps that the stored shape lacks. Unless a body allows several solids, FreeCAD keeps
// the first of a feature's, and passes over the copies of a pattern that touch nothing.
func (j *job) dropStrays() {
	stored := j.stored()
	if !j.it.isPartDesign() || len(j.bodies) != 1 || len(stored.mended) != 1 || stored.err != nil {
		return
	}
	lumps := j.solid().Lumps()
	if len(lumps) <= len(stored.whole.Lumps()) {
		return
	}
	want, size := stored.whole.Mass(), stored.whole.Bounds().Diagonal()
	kept := slices.MinFunc(lumps, func(a, b *solid.Solid) int {
		return cmp.Compare(distance(a.Mass(), want, size), distance(b.Mass(), want, size))
	})
	var strays []document.Ref
	for _, lump := range slices.DeleteFunc(lumps, func(lump *solid.Solid) bool { return lump == kept }) {
		for _, face := range lump.Faces() {
			ref, err := j.stage().Face(face, face.InteriorPoint())
			j.check(err)
			strays = j.withRef(strays, ref)
		}
	}
	j.add(j.it.Label+" strays", document.DeleteFaces{Faces: strays})
	j.note("it leaves loose pieces, which FreeCAD drops, so a feature after it deletes them")
}

// isIdle reports whether the item's stored shape is that of its input.
func (j *job) isIdle(input *item) bool {
	own, _ := j.it.shape()
	before, err := input.shape()
	switch {
	case !j.isStored() || err != nil:
		return false
	case j.stored().err != nil || input.stored == nil || input.stored.err != nil:
		return slices.EqualFunc(own.Vertices, before.Vertices, func(a, b vec.V3) bool { return a.Dist(b) < exactly })
	}
	whole := j.stored().whole
	return distance(input.stored.whole.Mass(), whole.Mass(), whole.Bounds().Diagonal()) <= noise/100*whole.Volume()
}

// compareSkins is for a stored shape that is no valid solid, and so has no volume. Its edges must lie on our faces, and
// our faces on its surfaces.
func (j *job) compareSkins(ours *solid.Solid) error {
	const most, exactlyOff, freelyOff = 200, 0.02, 0.15
	offShare := exactlyOff
	hasDrifted := func(input *item) bool { return input.drift > noise*ours.Volume() }
	if j.it.isFree() || slices.ContainsFunc(j.solidsOf(j.it), hasDrifted) {
		offShare = freelyOff
	}
	shape, _ := j.it.shape()
	var surfaces []geom.Surface
	for _, face := range shape.Faces {
		if sided, err := face.Surface(); err == nil {
			surfaces = append(surfaces, sided.Surface)
		}
	}
	points, faces, off := fewOf(occ.Samples(occ.Segments(shape.Edges)...), most), fewOf(ours.Faces(), most), 0
	for _, p := range points {
		if face, _ := ours.NearestFace(p); face.Dist(p) > loosely {
			off++
		}
	}
	for _, face := range faces {
		p := face.InteriorPoint()
		if !slices.ContainsFunc(surfaces, func(s geom.Surface) bool { return geom.Dist(s, p) <= loosely }) {
			off++
		}
	}
	if float64(off) > offShare*float64(len(points)+len(faces)) {
		return errors.New("it rebuilds to another shape than FreeCAD stored")
	}
	j.it.drift = widest * ours.Volume()
	return nil
}

// fewOf returns at most so many of some items, from all over their list.
func fewOf[T any](all []T, most int) (few []T) {
	for i := 0; i < len(all); i += 1 + len(all)/most {
		few = append(few, all[i])
	}
	return few
}
