package freecad

import (
	"math"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/vec"
)

func (j *job) boolean() {
	operation := map[string]string{
		"Part::Cut": document.Cut, "Part::Common": document.Intersect, "Part::MultiCommon": document.Intersect,
	}[j.it.Type]
	if j.it.isPartDesign() {
		operation = map[int]string{1: document.Cut, 2: document.Intersect}[j.it.Int("Type")]
	}
	switch {
	case len(j.bodies) < 2:
	case operation == "" || operation == document.Intersect && len(j.inputs) == 1:
		j.own(document.Combine{Operation: operation, Body: document.OfBody(j.bodies[0]), With: refsOf(j.bodies[1:]...)})
		j.bodies = j.bodies[:1]
	default:
		j.combineInputs(operation)
	}
	j.applyPlacement()
}

// combineInputs cuts or intersects. An input of several bodies acts as one, but a compound that is cut stays apart.
func (j *job) combineInputs(operation string) {
	targets, tools := j.inputs[0], slices.Concat(j.inputs[1:]...)
	if operation == document.Intersect {
		tools = nil
		for _, input := range j.inputs[1:] {
			tools = append(tools, j.fused(input))
		}
	}
	if len(targets) > 1 && j.orElse() {
		targets = []document.BodyID{j.fused(targets)}
	}
	for i, target := range targets {
		combine := document.Combine{Operation: operation, Body: document.OfBody(target), With: refsOf(tools...)}
		if combine.Keep = i < len(targets)-1; combine.Keep {
			j.helper(combine)
		} else {
			j.own(combine)
		}
	}
	j.bodies = targets
}

func (j *job) compound() { j.applyPlacement() }

// applyPlacement moves the result of the Part workbench by its own placement, with the formulas of that.
func (j *job) applyPlacement() {
	if !j.it.isPartDesign() {
		j.moveBy(j.it.space().Inverse().Then(j.it.placement()))
	}
}

func (j *job) moveBy(motion vec.Transform) {
	move, moves := j.motion(j.bodies, motion)
	if moves && j.main == 0 {
		j.own(move)
	} else if moves {
		j.helper(move)
	}
}

// motion returns the move of some bodies by a rigid motion, and whether that does anything.
func (j *job) motion(bodies []document.BodyID, motion vec.Transform) (move document.Move, moves bool) {
	shifts := j.shifts(vec.World(), motion.Offset, vec.World().Transformed(j.it.space()), "Placement")
	move = document.Move{Bodies: refsOf(bodies...), X: shifts[0], Y: shifts[1], Z: shifts[2]}
	axis, angle := turnOf(motion)
	if angle < sameAngle {
		zero := millimetres(0)
		return move, shifts != [3]string{zero, zero, zero}
	}
	move.Axis = j.fixed(asLine(vec.V3{}, axis))
	move.Angle = degrees(math.Copysign(angle/math.Pi*180, j.found(move.Axis).Line.Direction.Dot(axis)))
	return move, true
}

// turnOf returns the axis and the angle, from 0 to π, of the turn in a rigid motion.
func turnOf(m vec.Transform) (axis vec.V3, angle float64) {
	twiceSine, cosine := vec.XYZ(m.Y.Z-m.Z.Y, m.Z.X-m.X.Z, m.X.Y-m.Y.X), (m.X.X+m.Y.Y+m.Z.Z-1)/2
	axis, angle = twiceSine.Unit(), math.Atan2(twiceSine.Len()/2, cosine)
	if cosine > 0 {
		return axis, angle
	}
	// Near a half turn the sine says little. What the motion and its inverse do together then gives the axis.
	var longest vec.V3
	for _, v := range [3]vec.V3{{X: 1}, {Y: 1}, {Z: 1}} {
		if along := m.Vector(v).Add(m.Inverse().Vector(v)).AddScaled(v, -2*cosine); along.Len() > longest.Len() {
			longest = along
		}
	}
	return longest.Unit().Scale(math.Copysign(1, longest.Dot(twiceSine))), angle
}

// source returns the one solid that the item is a copy of.
func (j *job) source() *item {
	if inputs := j.solidsOf(j.it); len(inputs) > 0 {
		return inputs[0]
	}
	j.fail("what it copies is no solid, or is in another file")
	return j.it
}

// clone takes the shape of its source, with a placement of its own in place of the source's, or on top of it.
func (j *job) clone() {
	source := j.source()
	from := source.placement()
	way := j.reading(3)
	if len(j.inputs) > 1 || way == 1 {
		from = source.space()
	}
	motion := j.scaled(from, j.it.Vector("Scale")).Inverse().Then(j.it.placement())
	if stored := j.stored(); way == 2 && len(stored.mended) > 0 && j.err == nil {
		// Early versions scale about other points.
		miss := stored.whole.Mass().Centroid.Sub(motion.Point(j.solid().Mass().Centroid))
		motion = motion.Then(vec.Translation(miss))
	}
	j.moveBy(motion)
}

// scale is the Part workbench's, about the origin of its container.
func (j *job) scale() {
	factors := vec.XYZ(j.it.Float("XScale"), j.it.Float("YScale"), j.it.Float("ZScale"))
	if j.it.Bool("Uniform") {
		factors = vec.XYZ(1, 1, 1).Scale(j.it.Float("UniformScale"))
	}
	j.source()
	j.moveBy(j.scaled(j.it.space(), factors).Inverse().Then(j.it.placement()))
}

// scaled scales the bodies in their own coordinates, if the item has a scale, and returns where those then are.
func (j *job) scaled(own vec.Transform, k vec.V3) vec.Transform {
	if k == (vec.V3{}) || k == vec.XYZ(1, 1, 1) {
		return own
	}
	j.moveBy(own.Inverse())
	j.helper(document.Scale{
		Bodies: refsOf(j.bodies...), About: document.OnBase(document.Origin), Factor: plain(k.X),
		Uneven: k.X != k.Y || k.X != k.Z, X: plain(k.X), Y: plain(k.Y), Z: plain(k.Z),
	})
	return vec.Identity()
}

// binder is one of whole solids. It has them where they stand, or where they would in its own container.
func (j *job) binder() {
	source, own := j.source(), j.it.space().Inverse().Then(j.it.placement())
	switch j.reading(4) {
	case 0:
		j.moveBy(own)
	case 1:
		j.moveBy(source.space().Inverse().Then(j.it.placement()))
	case 2:
		j.moveBy(source.placement().Inverse().Then(j.it.placement()))
	default:
		j.moveBy(source.landmarks().Inverse().Then(j.it.landmarks()))
	}
}

// landmarks returns coordinates that the edges of the stored shape span. Those of a copy lie in it just the same.
func (it *item) landmarks() vec.Transform {
	shape, err := it.shape()
	if err != nil {
		return vec.Identity()
	}
	var across vec.V3
	points := occ.Samples(occ.Segments(shape.Edges)...)
	for _, p := range points {
		run := p.Sub(points[0])
		if normal := across.Cross(run); normal.Len() > loosely {
			return vec.NewFrame(points[0], normal, across).Placement()
		} else if across.Len() < loosely {
			across = run
		}
	}
	return vec.Identity()
}

// linkedSolids returns the solids that a link to an item shows.
func (t *translator) linkedSolids(target *item) (solids []*item) {
	seen := map[*item]bool{nil: true}
	for queue := []*item{target}; len(queue) > 0; queue = queue[1:] {
		switch it := queue[0]; {
		case seen[it]:
		case it.isSolid():
			solids = append(solids, it)
		default:
			queue = append(queue, slices.DeleteFunc(t.contents(it), func(member *item) bool {
				visible, _ := member.Visible()
				return !visible
			})...)
		}
		seen[queue[0]] = true
	}
	return solids
}

// link puts copies of solids at its own placement, or at each of a list.
func (j *job) link() {
	j.source()
	if j.err != nil {
		return
	}
	target := j.items[j.it.Linked("LinkedObject")]
	from := target.placement()
	if j.it.Bool("LinkTransform") {
		from = target.space()
	}
	from = j.scaled(from, vec.XYZ(1, 1, 1).Scale(j.it.Float("Scale")))
	places := j.it.Placements("PlacementList")
	if j.it.Int("ElementCount") == 0 || len(places) == 0 {
		places = []vec.Transform{vec.Identity()}
	}
	if len(places)*len(j.bodies) > maxBodies {
		j.fail("it would take the part past %d bodies", maxBodies)
		return
	}
	var copies []document.BodyID
	for _, place := range places[1:] {
		move, _ := j.motion(j.bodies, from.Inverse().Then(place).Then(j.it.placement()))
		move.Copy = true
		copies = append(copies, j.bodiesBegunBy(j.helper(move).Feature)...)
	}
	j.moveBy(from.Inverse().Then(places[0]).Then(j.it.placement()))
	j.bodies = slices.Concat(j.bodies, copies)
}

// mirroring keeps only the image. Its source stays, hidden, since a mirror here repeats it.
func (j *job) mirroring() {
	space := j.it.space()
	normal := space.Vector(j.it.Vector("Normal"))
	if normal.Len() == 0 {
		j.fail("its plane has no normal")
		return
	}
	plane := j.fixed(asPlane(vec.NewFrame(space.Point(j.it.Vector("Base")), normal, vec.V3{})))
	originals := document.Originals{Repeat: refsOf(j.bodies...), Separate: true}
	id := j.own(document.Mirror{Originals: originals, Plane: plane})
	j.hide(j.bodies)
	j.bodies = j.bodiesBegunBy(id)
	j.applyPlacement()
}

func (j *job) hide(bodies []document.BodyID) {
	part := j.part()
	for _, id := range bodies {
		part = part.Restyle(document.Style{Body: id, Hidden: true})
	}
	j.check(j.use(part))
}

// draftBuilder returns what makes a clone or an array of the Draft workbench. They are Python, but their properties say
// all that they do.
func (it *item) draftBuilder() func(*job) {
	proxy := it.Value("Proxy")
	if !strings.HasPrefix(strings.ToLower(proxy.Text("module")), "draft") {
		return nil
	}
	class := strings.TrimPrefix(proxy.Text("class"), "_")
	return map[string]func(*job){"Clone": (*job).clone, "Array": (*job).array}[class]
}

func (j *job) array() {
	const polar = 1
	repeat := func(d document.Definition) {
		j.bodies = slices.Concat(j.bodies, j.bodiesBegunBy(j.tool(d)))
	}
	originals := func() document.Originals {
		return document.Originals{Repeat: refsOf(j.bodies...), Separate: !j.it.Bool("Fuse")}
	}
	space := j.it.space()
	if axis := space.Vector(j.it.Vector("Axis")).Unit(); j.it.Int("ArrayType") == polar {
		p := document.CircularPattern{Originals: originals(), Angle: j.angle("Angle")}
		p.Count = j.number("NumberPolar", expr.Number)
		p.Axis = j.fixed(asLine(space.Point(j.it.Vector("Center")), axis))
		p.Reversed = j.found(p.Axis).Line.Direction.Dot(axis) < 0
		repeat(p)
	}
	for _, name := range []string{"X", "Y", "Z"} {
		step := space.Vector(j.it.Vector("Interval" + name))
		if j.it.Int("ArrayType") == polar || j.it.Int("Number"+name) < 2 {
			continue
		}
		row := document.Row{Count: j.number("Number"+name, expr.Number), Spacing: millimetres(step.Len())}
		row.Along = j.fixed(asLine(vec.V3{}, step.Unit()))
		row.Reversed = j.found(row.Along).Line.Direction.Dot(step) < 0
		repeat(document.LinearPattern{Originals: originals(), First: row})
	}
	j.applyPlacement()
}
