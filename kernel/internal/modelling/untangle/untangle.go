// Package untangle makes a sound solid of one that passes through itself, by uniting it with itself. Other programs
// save such solids without a word: a thread that is wider than its pitch, or lumps that overlap.
package untangle

import (
	"cmp"
	"context"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/brep/crossing"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
)

// fitted is about how far apart two of another program's fits of one surface are.
const fitted = 10 * geom.MinSize

// Solid returns a solid itself if it is sound, and else all that it encloses at least once. Where that cannot be made,
// the error is the flaw.
func Solid(ctx context.Context, s *brep.Solid) (*brep.Solid, error) {
	flaw := crossing.Check(ctx, s)
	if flaw == nil || ctx.Err() != nil || fault.Is(flaw) {
		return s, flaw
	}
	pairs, err := crossing.Meeting(ctx, s)
	if err != nil {
		return nil, err
	}
	united, err := unite(ctx, s, pairs)
	if err == nil || fault.Is(err) {
		return united, err
	}
	return nil, cmp.Or(ctx.Err(), flaw)
}

// union is a solid on its way to that.
type union struct {
	solid     *brep.Solid
	model     *remodel.Model
	im        *imprint.Imprint
	tolerance float64
	// crests holds the crest of each of its fits, and of its own face.
	crests map[*remodel.Face]*crest
	// linked holds the pairs of faces whose common curves are known.
	linked map[[2]*remodel.Face]bool
}

func unite(ctx context.Context, s *brep.Solid, pairs [][2]int) (*brep.Solid, error) {
	u := &union{
		solid: s, model: remodel.New(s), tolerance: s.Tolerance(),
		crests: map[*remodel.Face]*crest{}, linked: map[[2]*remodel.Face]bool{},
	}
	if slices.ContainsFunc(s.Faces(), func(f *brep.Face) bool { return !remodel.IsAnalytic(f.Surface) }) {
		u.tolerance = max(u.tolerance, fitted)
	}
	u.im = imprint.New(u.model, imprint.NewMemory())
	u.im.Loosen(u.tolerance)
	if err := u.replaceFits(); err != nil {
		return nil, err
	}
	u.im.Reach(s.Box())
	u.linkCrests()
	var cut [][2]imprint.Region
	for _, pair := range pairs {
		a, b := u.regionOf(u.model.Face(pair[0])), u.regionOf(u.model.Face(pair[1]))
		if faces := [2]*remodel.Face{a.Face, b.Face}; !u.linked[faces] {
			u.linked[faces], cut = true, append(cut, [2]imprint.Region{a, b})
		}
	}
	if err := u.im.Cut(ctx, cut); err != nil {
		return nil, err
	}
	united, err := u.im.Resolve(ctx, u.price)
	if err != nil {
		return nil, err
	}
	return united, cmp.Or(u.checkKept(united), crossing.Check(ctx, united))
}

// regionOf returns what stands for a face of the solid.
func (u *union) regionOf(f *remodel.Face) imprint.Region {
	if c := u.crests[f]; c != nil {
		return c.Region
	}
	return imprint.Region{Face: f, Trim: f.Source().Trim}
}

// clearance is how far from a face its two sides are judged, clear of any other face that lies on it.
func (u *union) clearance() float64 { return 8 * max(u.tolerance, geom.MinSize) }

// price takes all of the faces that has no material in front of it.
func (u *union) price(c *imprint.Cell) float64 {
	p := c.Trim.InteriorPoint()
	if crest := u.crests[c.Face]; !c.Old && (crest == nil || !crest.holds(p, u.tolerance)) {
		return imprint.Forbidden
	}
	layers, sure := u.solid.Winding(p.AddScaled(c.Face.NormalAt(p), u.clearance()), u.tolerance)
	if sure && layers > 0 {
		return imprint.Forbidden
	}
	return -c.RoughArea()
}

// checkKept refuses a union that has closed up without some of the material, or of a solid that is partly inside out.
func (u *union) checkKept(united *brep.Solid) error {
	for _, f := range u.solid.Faces() {
		p := f.InteriorPoint()
		behind := p.AddScaled(f.NormalAt(p), -u.clearance())
		layers, counted := u.solid.Winding(behind, u.tolerance)
		side, sure := united.Classify(behind, u.tolerance)
		if counted && (layers < 1 || sure && side == brep.Outside) {
			return geom.ErrorAt("a part of the solid would be lost", p)
		}
	}
	return nil
}
