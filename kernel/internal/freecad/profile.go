package freecad

import (
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/body"
	"github.com/margay-cad/margay/kernel/internal/format/heal"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// section is a profile, with the direction that FreeCAD takes for its normal.
type section struct {
	document.Profile
	normal vec.V3
	// frame is the profile's here.
	frame vec.Frame
}

// isOverturned reports whether the profile's normal here is the opposite of FreeCAD's.
func (s section) isOverturned() bool { return s.normal.Dot(s.frame.Z) < 0 }

// profile returns the area that some picks stand for: a sketch, some of its outlines, or a face of a solid.
func (j *job) profile(picks []pick) (s section) {
	if len(picks) == 0 || picks[0].owner == nil {
		j.fail("its profile is missing")
		return s
	}
	owner := picks[0].owner
	drawn := j.outcome(owner.feature)
	if drawn.Arrangement == nil && !owner.isSketch() {
		return j.faceProfile(picks)
	}
	s = section{document.Profile{Sketch: owner.feature}, owner.frame().Z, drawn.Frame}
	const asDrawn, asSaved = 0, 2
	way := j.reading(3)
	if way == asSaved || drawn.Arrangement == nil {
		return j.savedProfile(owner, s.normal)
	}
	if !owner.isSketch() {
		// FreeCAD takes the normal from a face, or from the sense in which a wire runs.
		if s.normal = drawn.Frame.Z; picks[0].is(document.AsPlane) {
			s.normal = picks[0].Plane.Z
		}
		if j.orElse() {
			s.normal = s.normal.Neg()
		}
	}
	var regions []profile.Region
	if way == asDrawn {
		regions = j.drawnRegions(drawn, picks)
	} else {
		regions = j.sweptRegions(drawn)
	}
	for _, region := range regions {
		s.Regions = append(s.Regions, drawn.RegionRef(region))
	}
	return s
}

// drawnRegions returns none where the sketch's own material is meant.
func (j *job) drawnRegions(drawn *document.Outcome, picks []pick) []profile.Region {
	_, crossing := drawn.FindRegions(nil)
	switch {
	case picks[0].name != "" && len(picks[0].Curves) > 0 && !j.orElse():
		return regionsWithin(drawn, picks)
	case crossing == nil:
		return nil
	case j.orElse():
		return drawn.Arrangement.Regions()
	}
	return drawn.Arrangement.Alternating()
}

// sweptRegions returns those that lie in the stored tool. Where outlines cross or touch, what FreeCAD takes for
// material depends on its version, and on the order in which they were drawn.
func (j *job) sweptRegions(drawn *document.Outcome) []profile.Region {
	all := drawn.Arrangement.Regions()
	if len(all) < 2 {
		j.pass()
		return nil
	}
	mended, _ := j.it.toolShape().Solids(heal.Rigid(j.ctx)) // what is not valid holds no region
	swept := slices.DeleteFunc(slices.Clone(all), func(r profile.Region) bool {
		at := drawn.Frame.Point(r.InteriorPoint().V3())
		return !slices.ContainsFunc(mended, func(m heal.Mended) bool {
			tool := (*solid.Solid)(body.Exact(m.Solid))
			face, _ := tool.NearestFace(at)
			return face.Dist(at) < exactly || tool.Contains(at)
		})
	})
	if len(swept) == 0 || slices.EqualFunc(swept, drawn.Arrangement.Alternating(), profile.Region.Same) {
		j.pass()
	}
	return swept
}

// savedProfile sketches the stored shape of a sketch. That has its gaps closed, and may be older than its geometry.
func (j *job) savedProfile(owner *item, normal vec.V3) section {
	shape, err := owner.shape()
	if err != nil || len(shape.Edges) == 0 {
		j.fail("its sketch %.80s is missing or empty", owner.Label)
		return section{}
	}
	curves, drawn := occ.Segments(shape.Edges), j.outcome(owner.feature)
	if drawn.Arrangement != nil && len(drawn.Arrangement.OpenEnds()) == 0 &&
		len(drawn.Sketch.Curves()) == len(curves) && hasCurves(drawn.Sketch, drawn.Frame, curves) {
		j.pass()
		return section{}
	}
	on := j.planeBeside([]pick{{Found: asPlane(owner.frame()), owner: owner}}, owner.frame())
	j.note("its profile is a copy of %.80s as that was saved", owner.Label)
	return section{document.Profile{Sketch: j.helper(j.traced(on, curves)).Feature}, normal, j.found(on).Plane}
}

// regionsWithin returns the regions of a sketch that picked faces are, or that picked edges enclose.
func regionsWithin(drawn *document.Outcome, picks []pick) (regions []profile.Region) {
	groups := [][]geom.Segment{nil}
	for _, p := range picks {
		if p.face != nil {
			groups = append(groups, p.Curves)
		} else {
			groups[0] = append(groups[0], p.Curves...)
		}
	}
	for _, curves := range groups {
		enclosed := slices.DeleteFunc(drawn.Arrangement.Regions(), func(r profile.Region) bool {
			return slices.ContainsFunc(r.Loops()[0], func(side profile.Curve) bool {
				at := drawn.Frame.Point(side.Mid())
				return !slices.ContainsFunc(curves, func(c geom.Segment) bool { return c.Dist(at) < closely })
			})
		})
		for _, r := range enclosed {
			if !slices.ContainsFunc(enclosed, func(other profile.Region) bool { return isHoleOf(r, other) }) {
				regions = append(regions, r)
			}
		}
	}
	return regions
}

func isHoleOf(inner, outer profile.Region) bool {
	at, holes := inner.Loops()[0][0].Mid(), slices.Concat(outer.Loops()[1:]...)
	return slices.ContainsFunc(holes, func(c profile.Curve) bool { return c.Dist(at) < exactly })
}

// faceProfile takes faces of a solid. Where they are not just one face here, it sketches their edges.
func (j *job) faceProfile(picks []pick) (s section) {
	first := picks[0]
	if first.face == nil || !first.is(document.AsPlane) {
		return j.edgeProfile(picks)
	}
	if ref, ok := j.refer(first); ok && len(picks) == 1 && !j.orElse() {
		return section{document.Profile{Face: ref}, first.Plane.Z, j.found(ref).Plane}
	}
	var curves []geom.Segment
	for _, p := range picks {
		curves = append(curves, p.Curves...)
	}
	id := j.helper(j.bound(picks, first.Plane, curves)).Feature
	return section{document.Profile{Sketch: id}, first.Plane.Z, j.outcome(id).Frame}
}

// edgeProfile sketches edges that lie in one plane, such as the rims at which holes are drilled.
func (j *job) edgeProfile(picks []pick) section {
	curves := j.curvesOf(picks...)
	frame, isFlat := planeThrough(occ.Samples(curves...), j.it.frame())
	if !isFlat || picks[0].face != nil {
		j.fail("its profile %v is not flat", picks[0])
		return section{}
	}
	id := j.helper(j.bound(picks, frame, curves)).Feature
	s := section{document.Profile{Sketch: id}, frame.Z, j.outcome(id).Frame}
	if j.orElse() {
		s.normal = s.normal.Neg()
	}
	return s
}

// regionsOf returns those of a profile in its frame, or none where they are lost.
func (j *job) regionsOf(s section) (regions []profile.Region) {
	if s.Face.Kind == document.NoRef {
		regions, _ = j.outcome(s.Sketch).FindRegions(s.Regions)
		return regions
	}
	found := j.found(s.Face)
	for _, face := range found.Faces {
		own, _ := found.Body.Solid.RegionsOf(face, s.frame, func(solid.Face) string { return "" })
		regions = append(regions, own...)
	}
	return regions
}

func middleOf(regions []profile.Region) vec.V2 {
	box := vec.EmptyBox3()
	for _, r := range regions {
		for _, curve := range r.Loops()[0] {
			box = box.Union(curve.Bounds())
		}
	}
	return box.Center().V2()
}
