package freecad

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
)

// attachment is a plane that lies where an item does, and follows what the item is attached to.
type attachment struct {
	plane document.Plane
	// direct tells that the plane which it is made from would do as well.
	direct bool
}

// flatFaceMode is the attachment that takes only a plane from its support.
const flatFaceMode = 5

// anchors returns the plane that gives an attachment its directions, and the point, if any, that gives it its origin.
// FreeCAD has some fifty modes of attachment. None is worked out again: the file has the frame that came of it, and
// that is held against the plane and the point which the supports offer.
func (j *job) anchors(want vec.Frame) (from, through document.Ref) {
	refs, mode := j.referAll(j.supports()), j.it.Int("MapMode")
	having := func(role document.Role) []document.Ref {
		return slices.DeleteFunc(slices.Clone(refs), func(r document.Ref) bool { return j.found(r).Roles&role == 0 })
	}
	planes, points, curves := having(document.AsPlane), having(document.AsPoint), having(document.AsCurve)
	if len(points) > 0 && mode != flatFaceMode {
		through = points[0]
	}
	byPoints := document.Plane{Method: document.ByThreePoints}
	copy(byPoints.Points[:], points)
	switch {
	case len(planes) > 0:
		return planes[0], through
	case len(points) == len(byPoints.Points) && j.isMade(byPoints):
		return j.helper(byPoints), document.Ref{}
	case len(curves) > 0 && (through.Kind == document.NoRef || j.found(through).Point.Dist(want.Origin) > exactly &&
		j.found(curves[0]).Curves[0].Dist(want.Origin) < exactly):
		share := shareAt(j.found(curves[0]).Curves[0], want.Origin)
		across := document.Plane{Method: document.ByCurve, Curve: curves[0], Position: plain(share)}
		return j.helper(across), document.Ref{}
	}
	if len(refs) > 0 && through.Kind == document.NoRef {
		j.note("it stays where it is, since its attachment has no equivalent")
	}
	return nearestBase(want.Z), through
}

func (j *job) isMade(d document.Definition) bool {
	trial, before := job{translator: j.translator, it: j.it, before: j.before}, j.result
	trial.helper(d)
	j.result = before
	return trial.err == nil
}

// nearestBase returns the base plane that is square to a direction, or else XY.
func nearestBase(normal vec.V3) document.Ref {
	for _, base := range []document.Base{document.XZ, document.YZ} {
		if areParallel(base.Frame().Z, normal) {
			return document.OnBase(base)
		}
	}
	return document.OnBase(document.XY)
}

// offsetProperty returns the name of the placement that the user sets: from the attachment, or from the container.
func (j *job) offsetProperty() string {
	switch {
	case len(j.supports()) == 0:
		return "Placement"
	case j.it.Has("AttachmentOffset"):
		return "AttachmentOffset"
	}
	return "superPlacement"
}

// attachment returns a plane with a frame or, if turnable, with one that differs from it by quarter turns about Z.
func (j *job) attachment(want vec.Frame, turnable bool) attachment {
	from, through := j.anchors(want)
	base := j.found(from).Plane
	if through.Kind != document.NoRef {
		base = base.At(j.found(through).Point)
	}
	property := j.offsetProperty()
	offset := j.it.Placement(property)
	unturned := vec.World().Transformed(offset.Inverse().Then(want.Placement()))
	shifts := j.shifts(base, want.Origin, unturned, property)
	plane := document.Plane{Method: document.ByPlacement, From: from, Through: through}
	plane.X, plane.Y, plane.Offset = shifts[0], shifts[1], shifts[2]
	if turns, driven := j.drivenTurn(property); driven {
		plane.Turns = turnsBetween(base, unturned)
		return attachment{plane: document.Plane{
			Method: document.ByPlacement, From: j.helper(plane), Offset: millimetres(0), Turns: turns,
		}}
	}
	plane.Turns = turnsBetween(base, want)
	zero, reversed := millimetres(0), base.Z.Dot(want.Z) < 0
	square := areParallel(base.X, want.X) && base.X.Dot(want.X) > 0 != reversed ||
		turnable && (areParallel(base.X, want.X) || areParallel(base.Y, want.X))
	if through.Kind != document.NoRef || plane.X != zero || plane.Y != zero || !areParallel(base.Z, want.Z) || !square {
		return attachment{plane: plane}
	}
	plane = document.Plane{From: from, Offset: plane.Offset, Reversed: reversed}
	return attachment{plane, plane.Offset == zero && !reversed}
}

// seat returns a reference to the plane of an attachment.
func (j *job) seat(want vec.Frame, turnable bool) document.Ref {
	a := j.attachment(want, turnable)
	if a.direct {
		return a.plane.From
	}
	return j.helper(a.plane)
}

// shifts returns the coordinates of a point in a frame, with the formulas that move it along the axes of another.
func (j *job) shifts(base vec.Frame, at vec.V3, along vec.Frame, property string) (shifts [3]string) {
	for axis := range 3 {
		rest := base.Local(at).Axis(axis)
		var terms []string
		for i, direction := range [3]vec.V3{along.X, along.Y, along.Z} {
			path := property + ".Base." + "xyz"[i:i+1]
			share := expr.Round(base.At(vec.V3{}).Local(direction).Axis(axis), digits)
			value, _ := j.it.value(path)
			if formula, driven := j.formula(path, value); driven && share != 0 {
				rest, terms = rest-share*value.Amount, append(terms, times(share, formula))
			}
		}
		if math.Abs(rest) < exactly/100 {
			rest = 0
		}
		if rest != 0 || len(terms) == 0 {
			terms = append(terms, millimetres(rest))
		}
		shifts[axis] = sum(terms...)
	}
	return shifts
}

// drivenTurn returns the turn of a placement whose angle has a formula, where that is about one of its own axes.
func (j *job) drivenTurn(property string) (turns [3]string, driven bool) {
	path, e := property+".Rotation.Angle", j.it.Value(property)
	value, _ := j.it.value(path)
	formula, driven := j.formula(path, value)
	axis := vec.XYZ(e.Float("Ox"), e.Float("Oy"), e.Float("Oz")).Unit()
	for i := range turns {
		if driven && math.Abs(axis.Axis(i)) > 1-sameAngle {
			turns[i] = times(math.Round(axis.Axis(i)), formula)
			return turns, true
		}
	}
	for _, path := range slices.Sorted(maps.Keys(j.it.formulas)) {
		if strings.HasPrefix(path, property) && !strings.HasPrefix(path, property+".Base.") {
			j.note("the formula of %.60s has no equivalent, so its value stands in", path)
		}
	}
	return turns, false
}

// turnsBetween returns the turns about the X, then the Y and then the Z of one frame that give it another's directions.
func turnsBetween(from, to vec.Frame) (turns [3]string) {
	local := from.At(vec.V3{}).Local
	x, y, z := local(to.X), local(to.Y), local(to.Z)
	angles := [3]float64{math.Atan2(y.Z, z.Z), math.Atan2(-x.Z, x.V2().Len()), math.Atan2(x.Y, x.X)}
	if x.V2().Len() < sameAngle { // the first turn and the last are about one line
		angles[0], angles[2] = 0, math.Atan2(-y.X, y.Y)
	}
	for i, angle := range angles {
		turns[i] = degrees(angle / math.Pi * 180)
	}
	return turns
}

// placedAt returns a plane with a frame, which follows nothing.
func placedAt(frame vec.Frame) document.Plane {
	return placedFrom(document.OnBase(document.XY), vec.World(), frame)
}

// placedOn returns a plane with a frame, which follows another.
func (j *job) placedOn(from document.Ref, frame vec.Frame) document.Plane {
	return placedFrom(from, j.found(from).Plane, frame)
}

func placedFrom(from document.Ref, base, frame vec.Frame) document.Plane {
	at := base.Local(frame.Origin)
	return document.Plane{
		Method: document.ByPlacement, From: from, Turns: turnsBetween(base, frame),
		X: millimetres(at.X), Y: millimetres(at.Y), Offset: millimetres(at.Z),
	}
}
