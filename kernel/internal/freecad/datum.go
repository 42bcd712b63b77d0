package freecad

import (
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

func (it *item) isDatum() bool { return it.datumRole() != 0 }

// datumRole takes a coordinate system for its XY plane.
func (it *item) datumRole() document.Role {
	switch it.Type {
	case "App::Plane", "PartDesign::Plane", "Part::DatumPlane", "PartDesign::CoordinateSystem",
		"Part::LocalCoordinateSystem":
		return document.AsPlane
	case "App::Line", "PartDesign::Line", "Part::DatumLine":
		return document.AsLine
	case "App::Point", "PartDesign::Point", "Part::DatumPoint":
		return document.AsPoint
	}
	return 0
}

// datumGeometry returns a datum or, of a coordinate system, the axis that a name picks.
func (it *item) datumGeometry(name string) document.Found {
	frame := it.frame()
	if it.is("App::Line") {
		frame, name = vec.World().Transformed(it.space()), it.Text("Role")
	}
	switch strings.TrimSuffix(name, "_Axis") {
	case "X":
		return asLine(frame.Origin, frame.X)
	case "Y":
		return asLine(frame.Origin, frame.Y)
	case "Z":
		return asLine(frame.Origin, frame.Z)
	}
	return document.Found{
		Roles: it.datumRole(), Plane: frame, Line: geom.Line{Origin: frame.Origin, Direction: frame.Z},
		Point: frame.Origin,
	}
}

func (j *job) datum() {
	place := j.it.datumGeometry("")
	if _, isBase := baseAt(place, j.it.isOfOrigin()); isBase {
		return
	}
	supports := j.supports()
	j.goWhereFound(supports)
	switch place.Roles {
	case document.AsPlane:
		j.own(j.attachment(place.Plane, true).plane)
	case document.AsLine:
		j.own(j.axisOn(supports, place.Line))
	default:
		j.own(j.pointOn(supports, place.Point))
	}
}

// supports returns what the item is attached to. Before there were modes, a support was always in force.
func (j *job) supports() []pick {
	if j.it.Has("MapMode") && j.it.Int("MapMode") == 0 || j.it.isBinder() {
		return nil
	}
	return j.picks(j.it, "AttachmentSupport", "Support")
}

// referAll returns references to the picks that are still there, and notes the others.
func (j *job) referAll(picks []pick) (refs []document.Ref) {
	for _, p := range picks {
		if ref, ok := j.refer(p); ok {
			refs = append(refs, ref)
		} else if p.name != "" || p.owner == nil {
			j.noteLoose(p)
		}
	}
	return refs
}

func (j *job) noteLoose(p pick) {
	j.note("it stays where it is, and no longer follows %v, which has no counterpart here", p)
}

// makes reports whether a datum would lie at a place.
func (j *job) makes(d document.Definition, place document.Found) bool {
	trial, before := job{translator: j.translator, it: j.it, before: j.before}, j.result
	defer func() { j.result = before }()
	return coincide(trial.found(trial.helper(d)), place)
}

// axisOn returns the axis along a line, made from supports if they give it.
func (j *job) axisOn(supports []pick, line geom.Line) document.Axis {
	refs := j.referAll(supports)
	var ways []document.Axis
	if len(refs) > 0 {
		first, last := refs[0], refs[len(refs)-1]
		ways = []document.Axis{
			{Method: document.ByTwoPoints, Points: [2]document.Ref{first, last}},
			{Method: document.ByTwoPlanes, Planes: [2]document.Ref{first, last}},
			{Method: document.ByNormal, Planes: [2]document.Ref{first}, Points: [2]document.Ref{last}},
			{Method: document.ByNormal, Planes: [2]document.Ref{last}, Points: [2]document.Ref{first}},
			{Method: document.ByLine, Along: first},
		}
	}
	if len(refs) == 1 {
		ways = ways[len(ways)-1:]
	}
	for _, way := range ways {
		if j.makes(way, asLine(line.Origin, line.Direction)) {
			return way
		}
	}
	if len(refs) > 0 && refs[0].Kind != document.BaseRef {
		j.note("it stays where it is, since its attachment has no equivalent")
	}
	return fixedAxis(line)
}

func fixedAxis(line geom.Line) document.Axis {
	axis := document.Axis{Method: document.ByCoordinates}
	for i := range 3 {
		axis.Through[i], axis.Direction[i] = millimetres(line.Origin.Axis(i)), plain(line.Direction.Axis(i))
	}
	return axis
}

func (j *job) pointOn(supports []pick, at vec.V3) document.Point {
	point := document.Point{Method: document.ByCoordinates}
	for _, ref := range j.referAll(supports) {
		if found := j.found(ref); found.Roles&document.AsPoint != 0 {
			point.Method, point.At, at = document.ByCentre, ref, at.Sub(found.Point)
			break
		} else if len(found.Curves) > 0 {
			on := document.Point{Method: document.ByPosition, Curve: ref, Position: plain(shareAt(found.Curves[0], at))}
			if j.makes(on, document.Found{Roles: document.AsPoint, Point: at}) {
				return on
			}
		}
	}
	point.X, point.Y, point.Z = millimetres(at.X), millimetres(at.Y), millimetres(at.Z)
	return point
}

// shareAt returns how much of a curve's length lies before the point of it that is nearest another.
func shareAt(curve geom.Segment, p vec.V3) float64 {
	return min(1, curve.Part(curve.Range.Lo, curve.Closest(p)).Length()/curve.Length())
}

// anchored returns a reference to a picked plane or line. Where later features have taken that away, a datum keeps it
// from the time when it was there. Where it has no counterpart, the datum is fixed.
func (j *job) anchored(p pick, role document.Role) document.Ref {
	place := p.Found
	if place.Roles = role; !p.is(role) {
		j.fail("%v is not %v", p, role)
		return document.Ref{}
	}
	isRight := func(ref document.Ref, ok bool) bool { return ok && coincide(j.found(ref), place) }
	if ref, ok := j.refer(p); isRight(ref, ok) {
		return ref
	}
	defer func(before document.FeatureID) { j.before = before }(j.before)
	j.goWhereFound([]pick{p})
	ref, ok := j.refer(p)
	switch {
	case !isRight(ref, ok):
		j.noteLoose(p)
		return j.fixed(place)
	case role == document.AsPlane:
		return j.helper(document.Plane{From: ref, Offset: millimetres(0)})
	}
	return j.helper(document.Axis{Along: ref})
}

// fixed returns a reference to a plane or a line that follows nothing.
func (j *job) fixed(place document.Found) document.Ref {
	if ref, ok := baseAt(place, true); ok {
		return ref
	} else if place.Roles&document.AsPlane != 0 {
		return j.helper(placedAt(place.Plane))
	}
	return j.helper(fixedAxis(place.Line))
}

// line returns a reference to a picked line, or to the normal of a picked plane, and whether that runs the other way.
func (j *job) line(p pick) (ref document.Ref, reversed bool) {
	switch {
	case p.is(document.AsPlane):
		p.Line.Direction = p.Plane.Z
		if p.face != nil {
			// FreeCAD takes the normal of the surface, whichever side of that is outside.
			sided, _ := p.face.Surface() // the plane came from it
			p.Line.Direction = sided.Surface.Normal(vec.V2{})
		}
		ref = j.fixed(asLine(vec.V3{}, p.Plane.Z))
	case p.name == "N_Axis" && p.is(document.AsLine):
		ref = j.normalOf(p)
	default:
		ref = j.anchored(p, document.AsLine)
	}
	return ref, j.found(ref).Line.Direction.Dot(p.Line.Direction) < 0
}

// normalOf returns the axis through the origin of a sketch.
func (j *job) normalOf(p pick) document.Ref {
	on := j.planeOf(p.owner.feature)
	axis := document.Axis{
		Method: document.ByNormal, Planes: [2]document.Ref{on},
		Points: [2]document.Ref{document.OfElement(p.owner.feature, sketch.Origin)},
	}
	// The origin of a sketch on a face or a base plane is the point nearest the part's.
	if _, isBase := baseAt(p.Found, on.Kind != document.FeatureRef); isBase || !j.makes(axis, p.Found) {
		return j.fixed(p.Found)
	}
	return j.helper(axis)
}

// plane returns a reference to a picked plane. An axis of a sketch stands for the plane through it
// that is square to the sketch.
func (j *job) plane(p pick) document.Ref {
	if p.owner == nil || !p.owner.isSketch() || !p.is(document.AsLine) {
		return j.anchored(p, document.AsPlane)
	}
	on, frame := j.planeOf(p.owner.feature), p.owner.frame()
	if p.name == "N_Axis" {
		return j.anchored(pick{Found: asPlane(frame), owner: p.owner}, document.AsPlane)
	}
	place := asPlane(vec.NewFrame(p.Line.Origin, p.Line.Direction.Cross(frame.Z), p.Line.Direction))
	about, _ := j.refer(p)
	turned := document.Plane{Method: document.ByAngle, From: on, About: about, Angle: degrees(90)}
	_, isBase := baseAt(place, on.Kind != document.FeatureRef && about.Element < 0)
	if isBase || !j.makes(turned, place) {
		return j.fixed(place)
	}
	return j.helper(turned)
}
