package sketcher

import (
	"math"
	"slices"
	"time"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// With more points than this in view, they and the annotations would hide the drawing, so only those in play are shown.
const crowdOfPoints = 250

// picture is the shown sketch as one camera sees it. The zero value is out of date.
type picture struct {
	camera view.Camera
	curves []curve
	points []dot
	stamps []stampLines

	annotated bool
	inPlay    []sketch.ID // what the annotations were laid out for, where not all of them show
	glyphs    []glyph
	callouts  []callout
}

type curve struct {
	element *sketch.Element
	line    []vec.V2
}

type stampLines struct {
	sketch.Stamp
	lines [][]vec.V2
}

type dot struct {
	id sketch.ID
	at vec.V2
}

func (e *Editor) look() *picture {
	camera := e.host.Camera()
	if e.picture.camera == camera {
		return &e.picture
	}
	seen, elements := vec.Box2{Max: camera.Size}, e.shown.Elements()
	p := picture{camera: camera, curves: make([]curve, 0, len(elements)/2), points: make([]dot, 0, len(elements))}
	for i := range elements {
		if element := &elements[i]; element.Kind != sketch.Point {
			p.curves = append(p.curves, curve{element, e.trace(e.shown, *element)})
		} else if at := e.project(element.At); seen.Contains(at) {
			p.points = append(p.points, dot{element.ID, at})
		}
	}
	for _, stamp := range e.shown.Stamps() {
		drawn := stampLines{Stamp: stamp}
		for _, curve := range e.shown.StampCurves(stamp.ID) {
			drawn.lines = append(drawn.lines, e.traceSegment(curve.Segment))
		}
		p.stamps = append(p.stamps, drawn)
	}
	e.picture = p
	return &e.picture
}

// trace returns a curve as it appears.
func (e *Editor) trace(s *sketch.Sketch, element sketch.Element) []vec.V2 {
	if element.Kind == sketch.Line {
		return []vec.V2{e.project(s.At(element.Points[0])), e.project(s.At(element.Points[1]))}
	}
	if element.Kind == sketch.Axis {
		return e.endless(s.At(element.Points[0]), s.At(element.Points[1]))
	}
	segment, ok := s.Segment(element.ID)
	if !ok {
		return nil
	}
	return e.traceSegment(segment)
}

func (e *Editor) traceSegment(segment geom.Segment) []vec.V2 {
	camera, inSpace := e.host.Camera(), e.tracer().Curve(segment)
	line := make([]vec.V2, len(inSpace))
	for i, p := range inSpace {
		line[i] = camera.Project(p)
	}
	return line
}

// endless returns the line through two points, from one side of the viewport to the other.
func (e *Editor) endless(a, b vec.V2) []vec.V2 {
	camera, along := e.host.Camera(), direction(b.Sub(a))
	near := a.AddScaled(along, e.host.Plane.Local(camera.Frame.Origin).V2().Sub(a).Dot(along))
	through := e.project(near)
	run := e.project(near.AddScaled(along, camera.Scale)).Sub(through).Unit().Scale(camera.Size.Len())
	return []vec.V2{through.Sub(run), through.Add(run)}
}

// inks says how each element and constraint is to stand out.
func (e *Editor) inks() map[sketch.ID]ui.Ink {
	inks := map[sketch.ID]ui.Ink{}
	mark := func(ink ui.Ink, ids ...sketch.ID) {
		for _, id := range ids {
			inks[id] = ink
		}
	}
	mark(ui.Warning, e.result.Redundant...)
	mark(ui.Fault, e.result.Conflicting...)
	if c, ok := e.shown.Constraint(e.hover); ok {
		mark(ui.Hovered, c.On...)
	}
	mark(ui.Hovered, e.hover)
	mark(ui.Selected, e.selection...)
	return inks
}

func (e *Editor) penOf(element sketch.Element, emphasis ui.Ink) ui.Pen {
	pen := ui.Pen{Ink: ui.Constrained, Width: 2, Dashed: element.Construction}
	switch {
	case element.Projected:
		pen.Ink = ui.Projected
	case e.result.Free[element.ID] || !e.result.Solved:
		pen.Ink = ui.Free
	case element.Construction:
		pen.Ink = ui.Construction
	}
	if element.Construction {
		pen.Width = 1.2
	}
	if emphasis != ui.NoInk {
		pen.Ink, pen.Width = emphasis, pen.Width+1
	}
	return pen
}

// Draw draws the sketch, its annotations and the tool's preview.
func (e *Editor) Draw(canvas ui.Canvas) {
	p, inks := e.look(), e.inks()
	e.drawPictures(canvas)
	e.drawAxes(canvas, inks)
	e.drawStamps(canvas, inks)
	e.drawDimensions(canvas, inks)
	for _, c := range p.curves {
		if c.element.Kind == sketch.Conic || c.element.Kind == sketch.BSpline && inks[c.element.ID] != ui.NoInk {
			var hull []vec.V2
			for _, point := range c.element.Points {
				hull = append(hull, e.shown.At(point))
			}
			e.stroke(canvas, hull, ui.Pen{Ink: ui.Construction, Width: 1, Dashed: true})
		}
		canvas.Stroke(c.line, e.penOf(*c.element, inks[c.element.ID]))
	}
	e.drawPoints(canvas, inks)
	e.drawGlyphs(canvas, inks)
	e.tool.draw(canvas)
}

func (e *Editor) drawPoints(canvas ui.Canvas, inks map[sketch.ID]ui.Ink) {
	points := e.look().points
	canvas.Dot(e.project(vec.V2{}), 4, ui.Paper, ui.Construction)
	for _, p := range append(slices.Clip(points), dot{sketch.Origin, e.project(vec.V2{})}) {
		switch {
		case inks[p.id] != ui.NoInk:
			canvas.Dot(p.at, 4.5, inks[p.id], ui.NoInk)
		case p.id == sketch.Origin:
			canvas.Dot(p.at, 2, ui.Constrained, ui.NoInk)
		case len(points) <= crowdOfPoints:
			element, _ := e.shown.Element(p.id)
			canvas.Dot(p.at, 3, e.penOf(element, ui.NoInk).Ink, ui.NoInk)
		}
	}
	if t, drawing := e.tool.(*drawTool); !drawing || len(t.clicks) == 0 {
		for _, end := range e.regions.openEnds {
			canvas.Dot(e.project(end), 7, ui.NoInk, ui.Warning)
		}
	}
}

// drawTrial draws some curves of a sketch that a tool would commit.
func (e *Editor) drawTrial(canvas ui.Canvas, s *sketch.Sketch, curves []sketch.ID, ink ui.Ink) {
	for _, id := range curves {
		if element, ok := s.Element(id); ok && element.Kind != sketch.Point {
			pen := e.penOf(element, ui.NoInk)
			if pen.Ink = ink; ink != ui.Fault {
				pen.Width += 0.4 // to cover what it replaces
			}
			canvas.Stroke(e.trace(s, element), pen)
		}
	}
}

// Marks returns the grid and the shading of closed regions, which lie under the drawing.
func (e *Editor) Marks() []ui.Mark {
	e.look()
	e.finding.Await(12 * time.Millisecond) // it has been running meanwhile, and shading that lags looks loose
	if r := &e.regions; r.tracer != e.tracer() {
		r.tracer = e.tracer()
		r.loops = r.tracer.Regions(r.material...)
	}
	return append(e.gridMarks(), ui.Mark{Lines: e.regions.loops, Ink: ui.AccentWash, OnTop: true})
}

// roundStep returns the least length of 1, 2 or 5 times a power of ten that is no shorter than another.
func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}

func (e *Editor) gridStep() float64 { return e.stepOf(16) }

// stepOf returns a round length, in the document's units, that is at least so many points long.
func (e *Editor) stepOf(points float64) float64 {
	unit := e.host.Units.Size()
	return unit * roundStep(points*e.host.Camera().Scale/unit)
}

func (e *Editor) gridMarks() []ui.Mark {
	const most = 120 // lines each way from the middle, where the plane is seen at a slant
	camera, plane, step := e.host.Camera(), e.host.Plane, e.gridStep()
	middle, ok := camera.OnPlane(plane, camera.Size.Scale(0.5))
	if !e.host.Options.grid || !ok || math.Abs(plane.Z.Dot(camera.Frame.Z)) < 0.15 {
		return nil
	}
	box := vec.EmptyBox2()
	for _, corner := range (vec.Box2{Max: camera.Size}).Corners() {
		p, _ := camera.OnPlane(plane, corner)
		box = box.With(p)
	}
	marks := []ui.Mark{{Ink: ui.GridMinor, Width: 1, OnTop: true}, {Ink: ui.GridMajor, Width: 1, OnTop: true}}
	major := math.Round(math.Pow(10, math.Floor(math.Log10(step)+1+1e-9)) / step)
	for axis := range 2 {
		near := vec.Span(middle.Axis(axis), middle.Axis(axis)).Grow(most * step)
		box = box.WithAxis(axis, box.Axis(axis).Intersect(near))
	}
	for axis := range 2 {
		for i := math.Ceil(box.Axis(axis).Lo / step); i*step <= box.Axis(axis).Hi; i++ {
			mark := &marks[0]
			if math.Mod(i, max(5, major)) == 0 {
				mark = &marks[1]
			}
			from, to := box.Min.WithAxis(axis, i*step), box.Max.WithAxis(axis, i*step)
			mark.Lines = append(mark.Lines, []vec.V3{plane.Point(from.V3()), plane.Point(to.V3())})
		}
	}
	return marks
}
