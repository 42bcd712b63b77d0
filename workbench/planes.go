package workbench

import (
	"math"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/vec"
)

var basePlanes = []struct {
	plane document.BasePlane
	name  string
}{{document.XY, "Top (XY)"}, {document.XZ, "Front (XZ)"}, {document.YZ, "Right (YZ)"}}

// sheet is the rectangle that stands for a plane.
type sheet struct {
	target target
	name   string
	frame  vec.Frame
	box    vec.Box2
}

func (s sheet) loop() []vec.V3 {
	var loop []vec.V3
	for _, corner := range s.box.Corners() {
		loop = append(loop, s.frame.Point(corner.V3()))
	}
	return append(loop, loop[0])
}

// sheets returns the planes that are drawn.
func (s *session) sheets() []sheet {
	if _, sketching := s.tool.(*sketchTool); sketching {
		return nil
	}
	camera, extent := s.view.Camera, s.model.extent()
	size := 0.3 * min(camera.Size.X, camera.Size.Y) * camera.Scale
	if len(extent) > 0 {
		size *= 0.6
	}
	var sheets []sheet
	for _, base := range basePlanes {
		t, frame := target{kind: basePlane, base: base.plane}, base.plane.Frame()
		if len(s.model.features()) > 0 && !s.pointsAt(t) && (s.selecting() || !s.tool.accepts(t)) {
			continue
		}
		// Each takes the quadrant toward the viewer, so that the three form a corner and none covers another.
		side := func(axis vec.V3) vec.Interval {
			reach := math.Copysign(size, axis.Dot(camera.Frame.Z)+1e-6)
			return vec.Span(0.05*reach, reach)
		}
		sheets = append(sheets, sheet{t, base.name, frame, vec.Rect(side(frame.X), side(frame.Y))})
	}
	for _, f := range s.model.features() {
		t := featureTarget(f.ID)
		if frame, _ := s.frameOf(t); s.canSupport(t) && (s.model.shows(f) || s.pointsAt(t)) {
			box := vec.Rect(vec.Span(-size/2, size/2), vec.Span(-size/2, size/2))
			if len(extent) > 0 {
				box = shadow(extent, frame, size/6)
			}
			sheets = append(sheets, sheet{t, f.Name, frame, box})
		}
	}
	return sheets
}

// shadow returns the rectangle that points cover in a plane, with a margin.
func shadow(points []vec.V3, plane vec.Frame, margin float64) vec.Box2 {
	box := vec.EmptyBox2()
	for _, p := range points {
		box = box.With(plane.Local(p).V2())
	}
	return vec.Rect(box.Axis(0).Grow(margin), box.Axis(1).Grow(margin))
}

func supportName(part *document.Part, on document.Support) string {
	if on.Face != nil {
		return "A face of the part"
	}
	if plane, ok := part.Feature(on.Plane); ok {
		return plane.Name
	}
	for _, base := range basePlanes {
		if base.plane == on.Base {
			return base.name
		}
	}
	return ""
}
