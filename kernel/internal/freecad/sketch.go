package freecad

import (
	"cmp"
	"maps"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// handle names a figure, or a point of it, as constraints do.
type handle struct {
	figure int
	position
}

// The numbers of the figures that are not drawn. External ones count down from the first.
const (
	horizontalAxis = -1
	verticalAxis   = -2
	firstExternal  = -3
	noFigure       = -2000
)

// drafting is a sketch on its way.
type drafting struct {
	*job
	definition document.Sketch
	frame      vec.Frame
	// turn takes FreeCAD's coordinates to those of the frame, by quarter turns.
	turn    vec.Transform
	figures map[int]figure
	ids     map[handle]sketch.ID
	// same leads from a point towards the one that stands for all which coincide with it.
	same map[handle]handle
	// lost counts the constraints that have no equivalent, and unmet those that did not hold as they were saved.
	lost, unmet int
}

func (j *job) sketch() {
	externals := j.picks(j.it, "ExternalGeometry")
	j.goWhereFound(slices.Concat(j.supports(), edgesOf(externals)))
	d := j.draftOn(j.seat(j.it.frame(), true))
	d.turn = j.it.placement().Then(d.frame.Placement().Inverse())
	d.turn = vec.NewFrame(vec.V3{}, vec.XYZ(0, 0, 1), nearestAxis(d.turn.X)).Placement()
	if j.err != nil {
		return
	}
	d.readFigures()
	d.project(externals)
	d.joinPoints()
	d.draw()
	d.constrain()
	d.settle()
	j.own(d.definition)
}

func nearestAxis(v vec.V3) vec.V3 {
	axes := []vec.V3{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}
	return slices.MaxFunc(axes, func(a, b vec.V3) int { return cmp.Compare(a.Dot(v), b.Dot(v)) })
}

func (j *job) draftOn(plane document.Ref) *drafting {
	return &drafting{
		job: j, definition: document.Sketch{On: plane, Geometry: sketch.New()}, frame: j.found(plane).Plane,
		turn: vec.Identity(), figures: map[int]figure{}, ids: map[handle]sketch.ID{}, same: map[handle]handle{},
	}
}

func (d *drafting) drawing() *sketch.Sketch { return d.definition.Geometry }

// isSideways reports whether FreeCAD's horizontal is vertical here.
func (d *drafting) isSideways() bool { return d.turn.X.X == 0 }

func (d *drafting) readFigures() {
	for i, e := range d.it.Value("Geometry").All("Geometry") {
		f, err := readFigure(e, d.turn)
		if err != nil {
			d.note("its curve %d was left out, since %v", i+1, err)
			continue
		}
		d.figures[i] = f
	}
	across, up := sketch.XAxis, sketch.YAxis
	if d.isSideways() {
		across, up = up, across
	}
	d.ids[handle{horizontalAxis, itself}], d.ids[handle{verticalAxis, itself}] = across, up
	d.ids[handle{horizontalAxis, start}], d.ids[handle{verticalAxis, start}] = sketch.Origin, sketch.Origin
}

func (d *drafting) root(h handle) handle {
	for next, ok := d.same[h]; ok; next, ok = d.same[h] {
		h = next
	}
	return h
}

// joinPoints makes one point of those that coincide by a constraint, since curves that meet here share their point.
func (d *drafting) joinPoints() {
	for _, i := range slices.Sorted(maps.Keys(d.figures)) {
		if curve := d.figures[i].curve; curve.Curve != nil && curve.Bounds().Diagonal() < geom.MinSize {
			d.join(handle{i, start}, handle{i, end}) // it is too short to keep, and must leave no gap
		}
	}
	for _, c := range d.it.constraints {
		a, b, _ := handlesOf(c)
		kind := c.Int("Type", 0)
		switch {
		case c.Text("IsActive") == "0":
		case kind == alignment:
			d.joinAligned(c, a, b.figure)
		case kind == coincident || kind == tangent || kind == perpendicular:
			d.join(a, b)
		}
	}
}

func (d *drafting) join(a, b handle) {
	p, isPoint := d.figures[a.figure].points[a.position]
	q, alsoPoint := d.figures[b.figure].points[b.position]
	a, b = d.root(a), d.root(b)
	if isPoint && alsoPoint && min(a.figure, b.figure) >= 0 && a != b && p.Dist(q) < closely {
		d.same[b] = a
	}
}

// point returns the point of the sketch for a handle, which it adds when it is first needed.
func (d *drafting) point(h handle) sketch.ID {
	h = d.root(h)
	if at, ok := d.figures[h.figure].points[h.position]; ok && d.ids[h] == 0 {
		d.ids[h] = d.drawing().AddPoint(at)
		if h.figure < 0 {
			d.pinToExternal(h)
		}
	}
	return d.ids[h]
}

// draw adds the figures that were drawn in FreeCAD.
func (d *drafting) draw() {
	d.it.axes = nil
	for _, i := range slices.Sorted(maps.Keys(d.figures)) {
		f := d.figures[i]
		switch {
		case i < 0:
		case f.curve.Curve == nil:
			d.ids[handle{i, itself}] = d.point(handle{i, start})
		default:
			id := d.addCurve(i, f)
			d.drawing().SetConstruction(f.construction, id)
			if _, straight := f.curve.Curve.(geom.Line); straight && f.construction {
				d.it.axes = append(d.it.axes, id)
			}
			d.ids[handle{i, itself}] = id
		}
	}
}

// addCurve returns no element for a curve of no length, which bounds nothing.
func (d *drafting) addCurve(i int, f figure) sketch.ID {
	s := d.drawing()
	from, to := d.point(handle{i, start}), d.point(handle{i, end})
	circle, round := f.curve.Curve.(geom.Circle)
	var id sketch.ID
	switch {
	case round && from == to:
		id, _ = s.AddCircle(d.point(handle{i, centre}), circle.Radius)
	case round:
		id, _ = s.AddArc(d.point(handle{i, centre}), from, to)
	default:
		id, _ = s.AddSegment(f.curve, from, to)
		d.adopt(i, id)
	}
	return id
}

// adopt gives handles to the points that came with an element, and ties them to any that were there before.
func (d *drafting) adopt(i int, id sketch.ID) {
	e, _ := d.drawing().Element(id)
	points := d.figures[i].points
	for _, where := range slices.Sorted(maps.Keys(points)) {
		isThere := func(p sketch.ID) bool { return d.drawing().At(p).Dist(points[where]) < closely }
		k := slices.IndexFunc(e.Points, isThere)
		if own := int(where - firstPole); 0 <= own && own < len(e.Points) && isThere(e.Points[own]) {
			k = own // control points may coincide
		}
		h := d.root(handle{i, where})
		switch {
		case k < 0:
		case d.ids[h] == 0:
			d.ids[h] = e.Points[k]
		case d.ids[h] != e.Points[k] && where > end:
			d.relate(sketch.Coincident, d.ids[h], e.Points[k])
		}
	}
}

// settle takes out the constraints that would move the sketch, so that it solves to what FreeCAD saved.
func (d *drafting) settle() {
	const mostRounds = 20
	s := d.drawing()
	unmet := s.Unmet(closely)
	d.unmet += len(unmet)
	s.Delete(unmet...)
	for round := 0; d.ctx.Err() == nil; round++ {
		solved := s.Clone()
		result := solved.SolveContext(d.ctx)
		if result.Solved && !hasMoved(s, solved) {
			solved.Delete(slices.DeleteFunc(result.Redundant, func(id sketch.ID) bool {
				c, _ := solved.Constraint(id)
				return c.Kind.IsDimension()
			})...)
			d.definition.Geometry = solved
			break
		}
		doomed := result.Conflicting[max(0, len(result.Conflicting)-1):]
		if len(doomed) == 0 || round >= mostRounds {
			for _, c := range s.Constraints() {
				doomed = append(doomed, c.ID)
			}
		}
		if d.unmet += len(doomed); len(doomed) == 0 {
			break
		}
		s.Delete(doomed...)
	}
	if d.lost > 0 {
		d.note("%d of its constraints have no equivalent, and were left out", d.lost)
	}
	if d.unmet > 0 {
		d.note("%d of its constraints do not hold as it was saved, and were left out", d.unmet)
	}
}

func hasMoved(before, after *sketch.Sketch) bool {
	return slices.ContainsFunc(before.Elements(), func(e sketch.Element) bool {
		return after.At(e.ID).Dist(e.At) > loosely
	})
}
