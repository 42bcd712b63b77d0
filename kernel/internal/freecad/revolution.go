package freecad

import (
	"math"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// axis returns the axis of a revolution or a helix as its fields have it, and whether that runs against FreeCAD's.
func (j *job) axis(s section) (choice string, line document.Ref, reversed bool) {
	space := j.it.space()
	stored := asLine(space.Point(j.it.Vector("Base")), space.Vector(j.it.Vector("Axis")).Unit())
	p := j.first(j.it, "ReferenceAxis", "AxisLink")
	switch {
	case p.is(document.AsLine):
		line, _ = j.line(p)
	case stored.Line.Direction.Len() > 0:
		line = j.fixed(stored)
	default:
		j.fail("its axis is missing")
	}
	want := p.Line.Direction
	if !p.is(document.AsLine) || areParallel(want, stored.Line.Direction) && stored.Line.Direction.Len() > 0 {
		want = stored.Line.Direction
	}
	choice, reversed = document.PickedLine, j.found(line).Line.Direction.Dot(want) < 0
	if line.Kind == document.ElementRef && line.Feature == s.Sketch && line.Element < 0 {
		return map[sketch.ID]string{sketch.XAxis: document.Horizontal, sketch.YAxis: document.Vertical}[line.Element],
			document.Ref{}, reversed
	}
	return choice, line, reversed
}

func (j *job) revolution() {
	const throughAll, twoAngles = 1, 4
	s := j.profile(j.picks(j.it, "Profile", "Sketch", "Source"))
	r := document.Revolution{Profile: s.Profile, Angle: j.angle("Angle")}
	r.Axis, r.Line, r.Reversed = j.axis(s)
	r.Reversed = r.Reversed != j.it.Bool("Reversed")
	switch kind := j.it.Int("Type"); {
	case kind == throughAll && j.it.cuts():
		r.Angle = degrees(360)
	case kind == twoAngles:
		r.Sides, r.SecondAngle = document.TwoSides, j.angle("Angle2")
	case kind != 0:
		r.Angle = j.angleUpTo(s, r)
	case j.it.Bool("Midplane") || j.it.Bool("Symmetric"):
		r.Sides = document.Symmetric
	}
	r.Target = j.target()
	axis, err := r.AxisIn(j.stage(), s.frame)
	isSkew := math.Abs(s.frame.Local(axis.Origin).Z) > exactly || math.Abs(axis.Direction.Dot(s.frame.Z)) > sameAngle
	switch {
	case err == nil && isSkew:
		j.tool(j.orbit(s, r, axis))
	case j.it.cuts():
		j.tool(document.Groove(r))
	default:
		j.tool(document.Shaft(r))
	}
	j.applyPlacement()
}

// orbit returns a revolution about an axis that leaves the plane of its profile, as a sweep along an arc.
func (j *job) orbit(s section, r document.Revolution, axis geom.Line) document.Sweep {
	sweep := document.Sweep{Profile: s.Profile, Effect: document.Effect{Cut: j.it.cuts(), Target: r.Target}, Midway: true}
	regions, span := j.regionsOf(s), vec.Span(0, j.it.Float("Angle")/180*math.Pi)
	if len(regions) == 0 {
		j.fail("its profile encloses nothing")
		return sweep
	}
	if r.Reversed {
		axis.Direction = axis.Direction.Neg()
	}
	if r.Sides == document.Symmetric {
		span = vec.Span(-span.Hi/2, span.Hi/2)
	}
	at := s.frame.Point(middleOf(regions).V3())
	spoke := at.Sub(axis.Origin).Reject(axis.Direction)
	if spoke.Len() < closely || span.Len() > 2*math.Pi {
		j.fail("its profile lies around its axis, or turns too far")
		return sweep
	}
	frame := vec.NewFrame(at.Sub(spoke), axis.Direction, spoke)
	arc := geom.Segment{Curve: geom.Circle{Frame: frame, Radius: spoke.Len()}, Range: span}
	sweep.Path = []document.Ref{j.helper(j.traced(j.fixed(asPlane(frame)), []geom.Segment{arc}))}
	j.note("its axis leaves the plane of its profile, so it is a sweep along an arc")
	return sweep
}

// angleUpTo returns the angle by which a profile turns to reach a flat face that lies on its axis.
func (j *job) angleUpTo(s section, r document.Revolution) string {
	end := j.first(j.it, "UpToFace")
	axis, err := r.AxisIn(j.stage(), s.frame)
	regions := j.regionsOf(s)
	if err != nil || len(regions) == 0 || !end.is(document.AsPlane) {
		j.fail("a revolution that ends at other geometry has no equivalent")
		return ""
	}
	if r.Reversed {
		axis.Direction = axis.Direction.Neg()
	}
	from := s.frame.Point(regions[0].InteriorPoint().V3()).Sub(axis.Origin).Reject(axis.Direction)
	to := axis.Direction.Cross(end.Plane.Z)
	turn := math.Mod(math.Atan2(from.Cross(to).Dot(axis.Direction), from.Dot(to))/math.Pi*180+360, 180)
	j.note("it ends at the angle at which %v lies now", end)
	return degrees(turn + 180*float64(j.reading(2)))
}

// The pairs of numbers that give a helix, by their places in FreeCAD's list.
const (
	pitchAndHeight = iota
	pitchAndTurns
	heightAndTurns
	heightTurnsAndGrowth
)

func (j *job) helix() {
	s := j.profile(j.picks(j.it, "Profile"))
	h := document.Helix{Profile: s.Profile, LeftHanded: j.it.Bool("LeftHanded")}
	h.Axis, h.Line, h.Reversed = j.axis(s)
	h.Reversed = h.Reversed != j.it.Bool("Reversed")
	switch j.it.Int("Mode") {
	case pitchAndHeight:
		h.Pitch = j.measured("Pitch")
		h.Turns = quotient(j.measured("Height"), h.Pitch)
	case pitchAndTurns:
		h.Pitch, h.Turns = j.length("Pitch"), j.number("Turns", expr.Number)
	default:
		h.Turns = j.number("Turns", expr.Number)
		h.Pitch = quotient(j.length("Height"), h.Turns)
	}
	if h.Growth = j.growth(h.Pitch); j.it.Int("Mode") == heightTurnsAndGrowth {
		h.Growth = j.length("Growth")
	}
	h.Effect = document.Effect{Cut: j.it.cuts(), Target: j.target()}
	j.tool(h)
}

// growth returns what the radius of a conical helix gains in one turn.
func (j *job) growth(pitch string) string {
	if j.it.Float("Angle") == 0 {
		return ""
	}
	return grouped(pitch) + " * tan(" + j.angle("Angle") + ")"
}
