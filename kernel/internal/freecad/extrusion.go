package freecad

import (
	"cmp"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/intersect"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// The types of a pad or a pocket, by their numbers in a file.
const (
	byLength  = iota
	toTheLast // of a pocket, through all
	toTheFirst
	toAFace
	twoLengths
	toAShape
)

// The sides that a pad or a pocket has had since FreeCAD 1.1.
const (
	bothSides     = 1
	symmetricSide = 2
)

// extruding is a pad or a pocket on its way.
type extruding struct {
	*job
	section
	// direction is that of the first side, and along is set where it leaves the normal.
	direction vec.V3
	along     document.Ref
}

func (j *job) extrusion() {
	x := extruding{job: j, section: j.profile(j.picks(j.it, "Profile", "Sketch"))}
	x.aim()
	e := x.side("", x.direction)
	var back *document.Extrusion
	switch sides := j.it.Int("SideType"); {
	case j.it.Int("Type") == twoLengths || sides == bothSides:
		other := x.side("2", x.direction.Neg())
		if e.Sides, e.SecondLength = document.TwoSides, other.Length; other.Extent != document.Dimension ||
			other.Taper != e.Taper {
			e.Sides, back = document.OneSide, &other
		}
	case sides == symmetricSide || j.it.Bool("Midplane") && !j.it.Has("SideType") &&
		(e.Extent == document.Dimension || e.Extent == document.ThroughAll):
		e.Sides = document.Symmetric
	}
	e.Target = j.target()
	front := j.tool(x.definition(e))
	if back != nil {
		j.forgiveIdle(front)
		back.Target = j.target()
		j.forgiveIdle(j.tool(x.definition(*back)))
		j.tools = slices.DeleteFunc(j.tools, func(id document.FeatureID) bool { return j.outcome(id).Tool == nil })
	}
}

func (x *extruding) definition(e document.Extrusion) document.Definition {
	if x.it.cuts() {
		return document.Pocket(e)
	}
	return document.Pad(e)
}

func (x *extruding) aim() {
	if x.direction = x.normal; x.it.cuts() {
		x.direction = x.direction.Neg()
	}
	axis, stored := x.first(x.it, "ReferenceAxis"), x.it.space().Vector(x.it.Vector("Direction")).Unit()
	if (x.it.Bool("UseCustomVector") || axis.owner != nil && axis.name != "N_Axis") && stored.Len() > 0 {
		if x.direction = stored; x.orElse() {
			x.direction = stored.Neg()
		}
		switch {
		case areParallel(stored, x.normal):
		case x.it.Bool("UseCustomVector"):
			x.along = x.fixed(asLine(vec.V3{}, stored))
		default:
			x.along, _ = x.line(axis)
		}
	}
	if x.it.Bool("Reversed") {
		x.direction = x.direction.Neg()
	}
}

// side returns one side of the extrusion. The properties of the second end in 2.
func (x *extruding) side(suffix string, direction vec.V3) document.Extrusion {
	e := document.Extrusion{
		Profile: x.Profile, Direction: x.along, Reversed: direction.Dot(x.frame.Z) < 0 != x.it.cuts(),
		Taper: times(-1, x.angle("TaperAngle"+suffix)),
	}
	if x.Face.Kind != document.NoRef && x.it.Float("TaperAngle"+suffix) != 0 && x.orElse() {
		e.Taper = times(-1, e.Taper) // some versions go by the sense of the face's outline
	}
	kind := x.it.Int("Type" + suffix)
	if kind != byLength && kind != twoLengths {
		e.Offset, e.Taper = x.length("Offset"+suffix), degrees(0)
	}
	switch {
	case kind == byLength || kind == twoLengths:
		e.Extent, e.Length = document.Dimension, x.length("Length"+suffix)
		e.Square = x.along.Kind != document.NoRef && x.it.Bool("AlongSketchNormal")
	case kind == toTheLast && x.it.cuts():
		e.Extent, e.Offset, e.Taper = document.ThroughAll, "", times(-1, x.angle("TaperAngle"+suffix))
	case x.orElse():
		e.Extent, e.Length, e.Square = document.Dimension, millimetres(x.storedReach(direction)), true
		x.note("it ends at the length that it had, since it cannot end where FreeCAD has it")
	case kind == toTheLast || kind == toTheFirst:
		x.endAhead(&e, direction, kind == toTheLast)
	case kind == toAShape:
		x.endAtPick(&e, x.first(x.it, "UpToShape"+suffix))
	default:
		x.endAtPick(&e, x.first(x.it, "UpToFace"+suffix))
	}
	if e.Offset != "" && x.it.Float("Offset"+suffix) != 0 && e.Extent != document.Dimension && x.orElse() {
		e.Offset = times(-1, e.Offset) // its face lies behind the sketch
	}
	return e
}

// storedReach returns how far from the sketch the stored tool ends.
func (x *extruding) storedReach(direction vec.V3) (reach float64) {
	normal := x.frame.Z.Scale(math.Copysign(1, direction.Dot(x.frame.Z)))
	for _, p := range x.it.toolShape().Vertices {
		reach = max(reach, p.Sub(x.frame.Origin).Dot(normal))
	}
	return reach
}

func (x *extruding) endAhead(e *document.Extrusion, direction vec.V3, last bool) {
	const mostTried = 4
	// FreeCAD goes to the whole surface of the one face that the middle of the profile meets.
	faces := x.facesAhead(direction)
	if e.Extent = document.UpToNext; last {
		e.Extent = document.UpToLast
		slices.Reverse(faces)
	}
	if way := x.reading(1 + min(len(faces), mostTried)); way > 0 {
		x.endAt(e, faces[way-1])
	}
}

func (x *extruding) endAtPick(e *document.Extrusion, end pick) {
	ref, ok := x.refer(end)
	switch {
	case end.is(document.AsPlane):
		x.endAt(e, x.plane(end))
	case ok && end.face != nil && !x.orElse():
		x.endAt(e, ref)
	default:
		e.Extent = document.UpToNext
	}
}

func (x *extruding) endAt(e *document.Extrusion, end document.Ref) {
	if e.Extent, e.UpTo = document.UpToSurface, end; x.found(end).Roles&document.AsPlane != 0 {
		e.Extent = document.UpToPlane
	}
}

// facesAhead returns the faces of the item's body that a ray from the middle of the profile meets, nearest first.
// The middle of a ring is in its hole, so a second ray starts in its material.
func (x *extruding) facesAhead(direction vec.V3) (refs []document.Ref) {
	regions := x.regionsOf(x.section)
	if len(regions) == 0 || len(x.bodies) == 0 {
		return nil
	}
	type hit struct {
		face solid.Face
		at   vec.V3
	}
	var hits []hit
	for _, from := range [2]vec.V2{middleOf(regions), regions[0].InteriorPoint()} {
		ray := geom.Line{Origin: x.frame.Point(from.V3()), Direction: direction}
		for _, face := range x.solid().Faces() {
			for _, p := range intersect.LineFace(ray, face).Points {
				if p.At.Sub(ray.Origin).Dot(direction) > closely {
					hits = append(hits, hit{face, p.At})
				}
			}
		}
	}
	slices.SortStableFunc(hits, func(a, b hit) int { return cmp.Compare(a.at.Dot(direction), b.at.Dot(direction)) })
	for _, h := range hits {
		if ref, err := x.stage().Face(h.face, h.at); err == nil {
			refs = x.withRef(refs, ref)
		}
	}
	return refs
}

// partExtrusion is the Part workbench's. Its direction is stored whatever gave it, and is also its length
// where it has no other.
func (j *job) partExtrusion() {
	s, run := j.profile(j.picks(j.it, "Base")), j.it.Vector("Dir")
	direction := j.it.space().Vector(run).Unit()
	pad := document.Pad{
		Profile: s.Profile, Length: j.length("LengthFwd"), Taper: times(-1, j.angle("TaperAngle")), Target: j.target(),
		Reversed: direction.Dot(s.frame.Z) < 0 != j.it.Bool("Reversed"),
	}
	switch {
	case j.it.Float("LengthFwd") == 0 && j.it.Float("LengthRev") == 0:
		pad.Length = millimetres(run.Len())
		for axis := range 3 {
			if own := run.Axis(axis); agree(math.Abs(own), run.Len()) {
				formula, _ := j.formula("Dir."+"xyz"[axis:axis+1], expr.Value{Amount: own, Kind: expr.Length})
				pad.Length = times(math.Copysign(1, own), formula)
			}
		}
	case j.it.Float("LengthRev") != 0:
		pad.Sides, pad.SecondLength = document.TwoSides, j.length("LengthRev")
	}
	if j.it.Bool("Symmetric") {
		pad.Sides = document.Symmetric
	}
	if !areParallel(direction, s.frame.Z) {
		pad.Direction = j.fixed(asLine(vec.V3{}, direction))
	}
	j.tool(pad)
	j.applyPlacement()
}
