package document

import (
	"cmp"
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/markup"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// Profile is the area that a feature sweeps.
type Profile struct {
	Sketch FeatureID
	// Regions are those that the user picked. With none, nested outlines alternate between material and hole.
	Regions []RegionRef
	// Face is a flat face to sweep in place of a sketch.
	Face Ref
}

// RegionRef finds a region of a sketch again after edits.
type RegionRef struct {
	// LeftOf and RightOf are the curves of its outline, by the side of them on which it lies.
	LeftOf, RightOf []sketch.ID
	// Near is a point that lay in the region. It tells apart regions with the same outline.
	Near vec.V2
	// Newest is the last element that the sketch had. A later curve may have divided the region.
	Newest sketch.ID
}

func (r *RegionRef) bind(n *markup.Node) {
	markup.Ints(n, "left-of", &r.LeftOf)
	markup.Ints(n, "right-of", &r.RightOf)
	n.Point("near", &r.Near)
	markup.Int(n, "newest", &r.Newest)
}

// takeProfile sets the frame and the regions of the step.
func (s *step) takeProfile(p Profile) error {
	if p.Face.Kind != NoRef {
		return s.takeFace(p.Face)
	}
	source, err := s.pick("sketch", OfFeature(p.Sketch), AsSketch)
	if err != nil {
		return err
	}
	s.Frame, s.host = source.Outcome.Frame, source.Outcome.host
	s.Regions, err = source.Outcome.FindRegions(p.Regions)
	return err
}

func (s *step) takeFace(ref Ref) error {
	found, err := s.pick("profile", ref, AsFace)
	if err != nil {
		return err
	} else if found.Roles&AsPlane == 0 {
		return geom.ErrorAt("its profile is not a flat face: pick another, or a sketch", ref.Near)
	}
	s.Frame, s.host = found.Plane, found.Body.ID
	for _, face := range found.Faces {
		regions, err := found.Body.Solid.RegionsOf(face, s.Frame, sideAgainst)
		if err != nil {
			return err
		}
		s.Regions = append(s.Regions, regions...)
	}
	return nil
}

// outline is a region with the sorted curves of its outer loop. An id is negated where the region lies on its right.
type outline struct {
	region profile.Region
	sides  []sketch.ID
	// stamped tells that a stamp drew some of it. Such a region stands for all with its sides: all the letters of a
	// text, or all the copies in a pattern.
	stamped bool
}

func (o *Outcome) stampedCurves() map[string]geom.Segment {
	curves := map[string]geom.Segment{}
	for _, t := range o.Sketch.Stamps() {
		for _, curve := range o.Sketch.StampCurves(t.ID) {
			curves[curve.Name] = curve.Segment
		}
	}
	return curves
}

// outlineOf is given the curves of the stamps.
func (o *Outcome) outlineOf(region profile.Region, stamped map[string]geom.Segment) outline {
	own := outline{region: region}
	for _, piece := range region.Loops()[0] {
		id, ofStamp := sketch.Source(piece.Name)
		whole, ok := stamped[piece.Name]
		if !ofStamp {
			whole, ok = o.Sketch.Segment(id)
		}
		if ok && whole.Tangent(whole.Closest(piece.Mid())).Dot(piece.Tangent(piece.Range.Mid())) < 0 {
			id = -id
		}
		own.sides, own.stamped = append(own.sides, id), own.stamped || ofStamp
	}
	slices.Sort(own.sides)
	own.sides = slices.Compact(own.sides)
	return own
}

func (o *Outcome) traceOutlines() (all []outline) {
	stamped := o.stampedCurves()
	for _, region := range o.Arrangement.Regions() {
		all = append(all, o.outlineOf(region, stamped))
	}
	return all
}

// RegionRef returns the reference to a region of a sketch's Arrangement.
func (o *Outcome) RegionRef(region profile.Region) RegionRef {
	ref := RegionRef{Near: region.InteriorPoint()}
	if elements := o.Sketch.Elements(); len(elements) > 0 {
		ref.Newest = elements[len(elements)-1].ID
	}
	for _, side := range o.outlineOf(region, o.stampedCurves()).sides {
		if side > 0 {
			ref.LeftOf = append(ref.LeftOf, side)
		} else {
			ref.RightOf = append(ref.RightOf, -side)
		}
	}
	return ref
}

// FindRegions returns the regions of a sketch that references stand for or, with none, its default material.
func (o *Outcome) FindRegions(refs []RegionRef) ([]profile.Region, error) {
	if o.outlines == nil {
		return nil, errors.New("there is no sketch to take regions from")
	}
	if len(refs) == 0 {
		regions, err := o.material()
		return regions, inModelSpace(err, o.Frame)
	}
	var regions []profile.Region
	taken := map[*outline]bool{}
	for _, ref := range refs {
		found := ref.find(o.outlines())
		if len(found) == 0 {
			return nil, geom.ErrorAt("a region that was picked is gone from the sketch: pick again",
				o.Frame.Point(ref.Near.V3()))
		}
		for _, match := range found {
			if !taken[match] {
				regions, taken[match] = append(regions, match.region), true
			}
		}
	}
	return regions, nil
}

// material refuses outlines that cross only in a sketch with constraints, where a changed dimension may have made
// them. In one without, such as an imported drawing, they were drawn that way.
func (o *Outcome) material() ([]profile.Region, error) {
	regions, err := o.Arrangement.Material()
	if err != nil && len(o.Arrangement.Regions()) > 0 && len(o.Sketch.Constraints()) == 0 {
		return o.Arrangement.Alternating(), nil
	}
	return regions, err
}

// find prefers the region with the same outline. Next come the pieces into which new curves have cut it, and last
// the one region that has most of the outline.
func (r RegionRef) find(all []outline) []*outline {
	sides := slices.Clone(r.LeftOf)
	for _, id := range r.RightOf {
		sides = append(sides, -id)
	}
	slices.Sort(sides)
	var same []*outline
	for i := range all {
		if slices.Equal(all[i].sides, sides) {
			same = append(same, &all[i])
		}
	}
	if slices.ContainsFunc(same, func(o *outline) bool { return o.stamped }) {
		return same
	} else if len(same) > 0 {
		return []*outline{r.nearest(same)}
	}
	var pieces, likest []*outline
	best := 0.5
	for i, o := range all {
		shared, added := 0, 0
		for _, side := range o.sides {
			if _, ok := slices.BinarySearch(sides, side); ok {
				shared++
			} else if max(side, -side) > r.Newest {
				added++
			}
		}
		if shared > 0 && added > 0 && shared+added == len(o.sides) {
			pieces = append(pieces, &all[i])
		}
		likeness := float64(shared) / float64(len(sides)+len(o.sides)-shared)
		if likeness > best {
			best, likest = likeness, []*outline{&all[i]}
		} else if likeness == best {
			likest = append(likest, &all[i])
		}
	}
	if len(pieces) > 0 {
		return pieces
	}
	if len(likest) > 1 || best == 0.5 {
		return slices.DeleteFunc(likest, func(o *outline) bool { return !o.region.Contains(r.Near) })
	}
	return likest
}

func (r RegionRef) nearest(twins []*outline) *outline {
	distance := func(o *outline) float64 {
		if o.region.Contains(r.Near) {
			return 0
		}
		return o.region.InteriorPoint().Dist(r.Near)
	}
	return slices.MinFunc(twins, func(a, b *outline) int { return cmp.Compare(distance(a), distance(b)) })
}
