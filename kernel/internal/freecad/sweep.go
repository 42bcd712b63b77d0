package freecad

import (
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/vec"
)

func (j *job) loft() {
	loft := document.Loft{Straight: j.it.Bool("Ruled")}
	var previous *item
	for _, p := range slices.Concat(j.picks(j.it, "Profile"), j.picks(j.it, "Sections")) {
		if p.owner != previous || p.face != nil {
			loft.Sections = append(loft.Sections, j.station(p))
		}
		previous = p.owner
	}
	// Open CASCADE matches outlines by direction, unless they have equally many corners, some of them sharp.
	loft.Radial = !j.haveLikeCorners(loft.Sections) != j.orElse()
	loft.Flowing = !loft.Straight && len(loft.Sections) > 2 && !j.orElse()
	loft.Effect = document.Effect{Cut: j.it.cuts(), Target: j.target()}
	j.tool(loft)
	j.applyPlacement()
}

// haveLikeCorners reports whether the sections that are no points have equally many curves.
func (j *job) haveLikeCorners(sections []document.Ref) bool {
	counts := map[int]bool{}
	for _, section := range sections {
		if found := j.found(section); found.Roles&document.AsSketch != 0 && len(found.Curves) > 0 {
			counts[len(found.Curves)] = true
		}
	}
	return len(counts) < 2
}

// station returns the sketch or the point that a loft passes through.
func (j *job) station(p pick) document.Ref {
	if ref, ok := j.refer(p); ok && p.Roles == document.AsPoint {
		return ref
	}
	switch {
	case p.owner != nil && j.outcome(p.owner.feature).Sketch != nil:
		return document.OfFeature(p.owner.feature)
	case p.face != nil && p.is(document.AsPlane):
		j.note("one section is a sketch of %v as that was saved", p)
		return j.helper(j.traced(j.plane(p), p.Curves))
	}
	j.fail("its section %v is neither a sketch nor a flat face", p)
	return document.Ref{}
}

// The ways in which the profile of a pipe turns, by their numbers in a file.
const (
	fixedProfile    = 1
	binormalProfile = 4
)

// The ways in which it takes a corner.
const (
	unturnedCorner = 0
	roundCorner    = 2
)

func (j *job) sweep() {
	sections, spine := j.picks(j.it, "Profile", "Sections"), j.picks(j.it, "Spine")
	if j.it.isPartDesign() && j.it.Int("Transformation") != 0 && j.it.Linked("Sections") != nil ||
		!j.it.isPartDesign() && len(sections) > 1 {
		if !j.isStraight(spine) {
			j.fail("a sweep through several sections on a curved path has no equivalent")
		}
		j.loft()
		return
	}
	s, effect := j.profile(sections), document.Effect{Cut: j.it.cuts(), Target: j.target()}
	if helix := j.helixAmong(spine); helix != nil {
		j.tool(j.coil(s, helix, effect))
		j.applyPlacement()
		return
	}
	sweep := document.Sweep{Profile: s.Profile, Effect: effect, Path: j.path(spine)}
	switch j.it.Int("Mode") {
	case fixedProfile:
		sweep.Parallel = true
	case binormalProfile:
		sweep.Upright, sweep.Up = true, j.fixed(asLine(vec.V3{}, j.it.space().Vector(j.it.Vector("Binormal")).Unit()))
	default:
		sweep.Parallel = j.it.Int("Transition") == unturnedCorner && j.orElse()
	}
	sweep.Rounded = !sweep.Parallel && j.it.Int("Transition") == roundCorner != j.orElse()
	sweep.Midway = j.orElse()
	j.tool(sweep)
	j.applyPlacement()
}

// curvesOf returns those of picked edges, and of objects that are picked whole.
func (j *job) curvesOf(picks ...pick) (curves []geom.Segment) {
	for _, p := range picks {
		all := j.wholeOf(p)
		for _, part := range all[min(1, len(all)-1):] {
			curves = append(curves, part.Curves...)
		}
	}
	return curves
}

func (j *job) isStraight(spine []pick) bool {
	curves := j.curvesOf(spine...)
	return !slices.ContainsFunc(curves, func(c geom.Segment) bool {
		return !areParallel(c.Tangent(c.Range.Lo), curves[0].Tangent(curves[0].Range.Hi))
	})
}

// helixAmong returns the helix of the Part workbench that a path is or binds, or nil.
func (j *job) helixAmong(spine []pick) *item {
	for _, p := range spine {
		for _, source := range j.sourcesOf(p) {
			if source.is("Part::Helix") {
				return source
			}
		}
	}
	return nil
}

func (j *job) path(spine []pick) (path []document.Ref) {
	for _, p := range spine {
		ref, ok := j.refer(p)
		if p.owner != nil && p.name == "" && j.outcome(p.owner.feature).Sketch != nil {
			ref, ok = document.OfFeature(p.owner.feature), true
		}
		if !ok {
			return j.savedPath(spine)
		}
		path = j.withRef(path, ref)
	}
	return path
}

// savedPath sketches a path that has no counterpart here, such as a wire in space, with a plane for each flat piece.
func (j *job) savedPath(spine []pick) (path []document.Ref) {
	const mostPieces = 100
	curves := j.curvesOf(spine...)
	pieces := [][]geom.Segment{curves}
	if _, isFlat := planeThrough(occ.Samples(curves...), vec.World()); !isFlat {
		pieces = slices.Collect(slices.Chunk(curves, 1))
	}
	for _, piece := range pieces {
		var points []vec.V3
		for _, c := range piece {
			points = append(append(points, c.Start(), c.End()), occ.Samples(c)...)
		}
		frame, isFlat := planeThrough(points, vec.World())
		if !isFlat || len(pieces) > mostPieces {
			j.fail("its path %v has no counterpart here", spine[0])
			return nil
		}
		path = append(path, j.helper(j.traced(j.fixed(asPlane(frame)), piece)))
	}
	j.note("its path is a sketch of %v as that was saved", spine[0])
	return path
}

// withRef adds a reference to a list, unless one there stands for the same.
func (j *job) withRef(refs []document.Ref, ref document.Ref) []document.Ref {
	own := j.found(ref)
	if slices.ContainsFunc(refs, func(other document.Ref) bool {
		if other.Kind < document.FaceRef || other.Kind != ref.Kind || !slices.Equal(other.Faces, ref.Faces) {
			return other.Kind == ref.Kind && other.Kind < document.FaceRef && other.Feature == ref.Feature &&
				other.Element == ref.Element && other.Piece == ref.Piece
		}
		found := j.found(other)
		return slices.Equal(found.Edges, own.Edges) && slices.Equal(found.Faces, own.Faces)
	}) {
		return refs
	}
	return append(refs, ref)
}

// coil returns the sweep of a profile along a helix of the Part workbench.
func (j *job) coil(s section, spine *item, effect document.Effect) document.Helix {
	own, frame := job{translator: j.translator, it: spine}, spine.frame()
	h := document.Helix{
		Profile: s.Profile, Effect: effect, Axis: document.PickedLine, Line: j.fixed(asLine(frame.Origin, frame.Z)),
		Pitch: own.measured("Pitch"), LeftHanded: spine.Int("LocalCoord") == 1,
	}
	h.Turns, h.Growth = quotient(own.measured("Height"), h.Pitch), own.growth(h.Pitch)
	h.Reversed = j.found(h.Line).Line.Direction.Dot(frame.Z) < 0 != j.orElse() // the profile may be at either end
	return h
}
