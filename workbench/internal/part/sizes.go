package part

import (
	"math"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/sketcher"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// standOff is how far a length is drawn from the edge that it measures, in points.
const standOff = 26

// shownSize is a dimension on the model.
type shownSize struct {
	document.NamedDimension
	label ui.Label
	// leaders draws all but the label. It is nil for a number that has no place.
	leaders func(ui.Canvas, ui.Ink)
}

// sizer lays out the dimensions of a feature.
type sizer struct {
	*session
	sizes []shownSize
	// loose are those that have no place, such as counts.
	loose []shownSize
}

// sizesOf returns the dimensions of a feature and of its sketches, as they appear.
func (s *session) sizesOf(id document.FeatureID) []shownSize {
	if s.model.outcome(id) == nil {
		return nil
	}
	z := &sizer{session: s}
	f, _ := s.model.result.Part.Feature(id)
	done := map[document.FeatureID]bool{}
	for _, ref := range append(document.References(f.Definition), document.OfFeature(id)) {
		traced := s.model.sketches[ref.Feature]
		if traced != nil && ref.Kind == document.FeatureRef && !done[ref.Feature] {
			z.addSketch(traced.outcome, z.nearerEnd(s.model.outcome(id), traced.outcome.Frame))
			done[ref.Feature] = true
		}
	}
	if !done[id] {
		z.addFeature(s.model.outcome(id))
	}
	z.stackLoose(s.model.outcome(id))
	z.spread()
	return z.sizes
}

// nearerEnd returns the plane of a sketch or, if a pad has brought its outline toward the eye, the plane of that end.
// Dimensions at the back would be drawn across the part.
func (z *sizer) nearerEnd(o *document.Outcome, plane vec.Frame) vec.Frame {
	f, _ := z.model.result.Part.Feature(o.ID)
	pad, isPad := f.Definition.(document.Pad)
	if !isPad || o.Tool == nil || pad.Direction.Kind != document.NoRef || pad.Extent != document.Dimension {
		return plane
	}
	if taper, _ := expr.Eval(pad.Taper, expr.Angle, z.model.result.Part.Lookup()); taper != 0 {
		return plane
	}
	toward := plane.Z.Scale(math.Copysign(1, plane.Z.Dot(z.View.Camera.Frame.Z)))
	return plane.At(plane.Origin.AddScaled(toward, o.Tool.Extent(toward).Hi-plane.Origin.Dot(toward)))
}

// addSketch draws the dimensions of a sketch in a plane.
func (z *sizer) addSketch(o *document.Outcome, plane vec.Frame) {
	camera := z.View.Camera
	callouts := sketcher.Callouts(o.Sketch, plane, camera, z.units())
	edgeOn := math.Abs(o.Frame.Z.Dot(camera.Frame.Z)) < 0.1
	for _, d := range z.model.result.Part.Dimensions(o.ID) {
		i := slices.IndexFunc(callouts, func(c sketcher.Callout) bool { return c.Constraint.ID == d.Constraint })
		if stamp, ok := o.Sketch.Stamp(d.Constraint); ok {
			z.addLoose(d, stamp.Value(d.Field))
		} else if i >= 0 && !edgeOn {
			z.sizes = append(z.sizes, shownSize{d, callouts[i].Label, callouts[i].DrawLeaders})
		}
	}
}

func (z *sizer) addFeature(o *document.Outcome) {
	part := z.model.result.Part
	names := part.Lookup()
	for _, d := range part.Dimensions(o.ID) {
		value, err := expr.Eval(d.Formula, d.Kind, names)
		if err != nil {
			continue // the feature has failed, or this is a law
		}
		handle := slices.IndexFunc(o.Handles, func(h document.Handle) bool { return h.Field == d.Field })
		dial := slices.IndexFunc(o.Dials, func(h document.Dial) bool { return h.Field == d.Field })
		switch {
		case value == 0:
			z.addLoose(d, value)
		case handle >= 0:
			z.addLength(d, o, o.Handles[handle], value)
		case dial >= 0:
			z.addAngle(d, o.Dials[dial], value)
		default:
			z.addLoose(d, value)
		}
	}
}

func (z *sizer) text(d document.NamedDimension, value float64) string {
	text := strings.TrimSuffix(z.units().Show(value, d.Kind, 3), " "+z.units().String())
	if strings.HasSuffix(d.Field, "diameter") {
		text = "Ø" + text
	} else if strings.HasSuffix(d.Field, "radius") {
		text = "R" + text
	}
	return sketcher.Caption(text, d.Formula)
}

// addLoose leaves out a plain zero, which says nothing about the shape.
func (z *sizer) addLoose(d document.NamedDimension, value float64) {
	if _, named := expr.Parse(d.Formula, nil); value != 0 || named != nil {
		label := ui.Label{Text: labelOf(d.Field) + " " + z.text(d, value)}
		z.loose = append(z.loose, shownSize{NamedDimension: d, label: label})
	}
}

func (z *sizer) addAngle(d document.NamedDimension, dial document.Dial, value float64) {
	r, seen := ringOf(dial, z.View.Camera)
	if !seen {
		z.addLoose(d, value)
		return
	}
	label := ui.Label{Text: z.text(d, value), At: r.at(value / 2)}
	z.sizes = append(z.sizes, shownSize{d, label, func(canvas ui.Canvas, ink ui.Ink) {
		spokes := []vec.V2{r.at(0), r.camera.Project(r.Centre), r.at(value)}
		canvas.Stroke(spokes, ui.Pen{Ink: ink, Width: 1, Dashed: true})
		canvas.Stroke(r.arc(value), ui.Pen{Ink: ink, Width: 1})
	}})
}

func (z *sizer) addLength(d document.NamedDimension, o *document.Outcome, h document.Handle, value float64) {
	camera := z.View.Camera
	if h.Step.Unit().Cross(camera.Frame.Z).Len() < endOn {
		z.addLoose(d, value)
		return
	}
	start, aside := h.From, vec.V2{}
	if len(o.Regions) > 0 && math.Abs(o.Frame.Local(h.From).Z) < geom.MinSize {
		start, aside = outermost(o, h.Step, camera)
	}
	end := start.AddScaled(h.Step, value)
	if math.Abs(h.Step.Len()-0.5) < geom.Tolerance {
		start = start.AddScaled(h.Step, -value)
	}
	from, to := camera.Project(start), camera.Project(end)
	label := ui.Label{Text: z.text(d, value), At: from.Lerp(to, 0.5).Add(aside)}
	run := to.Sub(from).Unit()
	// A diameter's label would cover what it measures.
	reach := reachOf(label, run)
	outside := from.Dist(to) < 2*reach+24 || strings.HasSuffix(d.Field, "diameter")
	if outside {
		label.At = to.Add(aside).AddScaled(run, reach+18)
	}
	z.sizes = append(z.sizes, shownSize{d, label, func(canvas ui.Canvas, ink ui.Ink) {
		pen := ui.Pen{Ink: ink, Width: 1}
		canvas.Stroke([]vec.V2{from, from.AddScaled(aside, 1.2)}, pen)
		canvas.Stroke([]vec.V2{to, to.AddScaled(aside, 1.2)}, pen)
		canvas.Stroke([]vec.V2{from.Add(aside), to.Add(aside)}, pen)
		if outside {
			canvas.Stroke([]vec.V2{to.Add(aside), label.At}, pen)
		}
		sketcher.DrawArrowheads(canvas, ink, [2]vec.V2{from.Add(aside), run.Scale(-1)}, [2]vec.V2{to.Add(aside), run})
	}})
}

// outermost returns the point of a profile that appears farthest to one side of a direction, and the way on from there
// to where a length can be drawn clear of the part.
func outermost(o *document.Outcome, direction vec.V3, camera view.Camera) (point vec.V3, aside vec.V2) {
	side := direction.Cross(camera.Frame.Z).Unit()
	if side.Dot(camera.Frame.X.AddScaled(camera.Frame.Y, 0.1)) < 0 {
		side = side.Neg()
	}
	farthest := math.Inf(-1)
	for _, region := range o.Regions {
		for _, curve := range region.Loops()[0] {
			points := []vec.V3{curve.Start(), curve.Mid()}
			if _, round := curve.Curve.(geom.Circle); round {
				points = curve.Polyline(math.Inf(1), math.Pi/16)
			}
			for _, p := range points {
				if p = o.Frame.Point(p); p.Dot(side) > farthest {
					point, farthest = p, p.Dot(side)
				}
			}
		}
	}
	return point, vec.XY(side.Dot(camera.Frame.X), -side.Dot(camera.Frame.Y)).Scale(standOff)
}

// stackLoose lists the numbers that have no place beside what the feature made.
func (z *sizer) stackLoose(o *document.Outcome) {
	if len(z.loose) == 0 {
		return
	}
	camera, corners := z.View.Camera, z.model.extent()
	if o.Tool != nil && !o.Tool.IsEmpty() {
		corners = view.Corners(o.Tool.Bounds())
	}
	box := vec.EmptyBox2()
	for _, corner := range corners {
		box = box.With(camera.Project(corner))
	}
	at := camera.Size.Scale(0.5)
	if len(corners) > 0 {
		const margin = 150 // room for the list, and clear of the view cube
		at.X = min(box.Max.X+standOff/2, camera.Size.X-margin)
		at.Y = max(margin, min(box.Center().Y, camera.Size.Y-margin))
	}
	for _, size := range z.loose {
		size.label.At = at.Add(vec.XY(size.label.Size().X/2, 0))
		z.sizes = append(z.sizes, size)
	}
}

// spread moves each label down until it covers no earlier one.
func (z *sizer) spread() {
	for i := range z.sizes {
		own := &z.sizes[i].label
		for slices.ContainsFunc(z.sizes[:i], func(other shownSize) bool {
			gap, room := own.At.Sub(other.label.At), own.Size().Add(other.label.Size()).Scale(0.5)
			return math.Abs(gap.X) < room.X && math.Abs(gap.Y) < room.Y+2
		}) {
			own.At.Y += 4
		}
	}
}

// sizeAt returns the dimension whose label is at a position.
func sizeAt(sizes []shownSize, at vec.V2) (shownSize, bool) {
	if i := slices.IndexFunc(sizes, func(size shownSize) bool { return size.label.Covers(at) }); i >= 0 {
		return sizes[i], true
	}
	return shownSize{}, false
}

func drawSizes(canvas ui.Canvas, sizes []shownSize, hot string) {
	for _, size := range sizes {
		if size.leaders != nil {
			size.leaders(canvas, ui.Dimension)
		}
	}
	for _, size := range sizes {
		size.label.Ink, size.label.Backing, size.label.Rim = ui.Text, ui.Paper, ui.QuietEdge
		if size.Name == hot {
			size.label.Rim = ui.Selected
		} else if size.Reference {
			size.label.Ink, size.label.Rim = ui.Muted, ui.NoInk
		}
		canvas.Label(size.label)
	}
}
