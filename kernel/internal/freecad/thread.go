package freecad

import (
	"math"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// rootWidth is that of the flat at the bottom of a thread's groove, in pitches.
const rootWidth = 1.0 / 8

// groove is the modelled thread of a hole, in a frame at its mouth whose Z leads in.
type groove struct {
	// radius is that of the root, and pitch is negative for a left hand.
	radius, pitch float64
	// start is the depth at which the root begins, and end is its deepest corner.
	start float64
	end   vec.V3
}

// grooveOf measures the thread in a stored tool. The file has only the place of its size in a list, and both that list
// and the place where the thread starts have changed between versions.
func grooveOf(tool *occ.Shape, mouth vec.Frame) (g groove, found bool) {
	const samples, leastTurn = 64, 0.1
	longest := 0.0
	for _, edge := range occ.Segments(tool.Edges) {
		edge = edge.Transformed(mouth.Placement().Inverse())
		first, last := edge.Start(), edge.End()
		radius, turn, stray := first.V2().Len(), 0.0, 0.0
		for i := range samples {
			from, to := edge.At(float64(i)/samples).V2(), edge.At(float64(i+1)/samples).V2()
			turn, stray = turn+math.Atan2(from.Cross(to), from.Dot(to)), max(stray, math.Abs(to.Len()-radius))
		}
		isHelix := stray < closely && math.Abs(turn) > leastTurn && math.Abs(last.Z-first.Z) > closely
		if !isHelix || radius < g.radius-closely {
			continue
		}
		if radius > g.radius+closely {
			g, longest = groove{radius: radius, start: first.Z, end: first}, 0
		}
		if math.Abs(turn) > longest {
			g.pitch, longest = expr.Round((last.Z-first.Z)/turn*2*math.Pi, 5), math.Abs(turn)
		}
		for _, p := range [2]vec.V3{first, last} {
			if g.start = min(g.start, p.Z); p.Z > g.end.Z {
				g.end = p
			}
		}
	}
	return g, g.pitch != 0
}

// threads cuts a helix into each of some holes, where FreeCAD has it. Threads here start elsewhere, and have lead-ins.
func (j *job) threads(s section, holes []*solid.Solid) {
	const mostHoles = 50
	mouthOf := func(hole *solid.Solid) vec.Frame {
		at := s.frame.Local(hole.Mass().Centroid)
		return vec.NewFrame(s.frame.Point(at.V2().V3()), s.frame.Z.Scale(at.Z), s.frame.X)
	}
	g, found := grooveOf(j.it.toolShape(), mouthOf(holes[0]))
	if !found || len(holes) > mostHoles {
		j.fail("its modelled thread has no equivalent")
		return
	}
	pitch := math.Abs(g.pitch)
	if g.start > 0 {
		g.start -= pitch // its first turn is lost in the head
	}
	bearing := g.end.V2().Angle() - 2*math.Pi*(g.end.Z-rootWidth*pitch-g.start)/g.pitch
	for _, hole := range holes {
		mouth := mouthOf(hole)
		// The thread of a hole that goes through all is as long as the body is large.
		past := j.solid().Extent(mouth.Z).Hi - mouth.Origin.Dot(mouth.Z) + pitch
		outward := mouth.Vector(vec.Polar(1, bearing).V3())
		frame := vec.NewFrame(mouth.Origin, outward.Cross(mouth.Z), outward)
		on := j.helper(j.placedOn(j.planeOf(s.Sketch), frame))
		h := document.Helix{
			Axis: document.Vertical, Pitch: millimetres(pitch), LeftHanded: g.pitch < 0,
			Turns: plain(expr.Round((min(g.end.Z, past)-g.start)/pitch-rootWidth, 4)),
		}
		h.Sketch = j.helper(j.traced(on, g.outline(frame, j.it.Float("Diameter")/2))).Feature
		h.Effect = document.Effect{Cut: true, Target: j.target()}
		j.tool(h)
	}
}

// outline returns the section of the groove at its start, with flanks at 60° that end just inside a bore.
func (g groove) outline(frame vec.Frame, bore float64) []geom.Segment {
	const overshoot, deepest = 0.05, 0.74 // in pitches; the turns would meet at 0.76
	pitch := math.Abs(g.pitch)
	depth := min(g.radius-bore+overshoot*pitch, deepest*pitch)
	top, bottom, flare := g.start, g.start+rootWidth*pitch, depth*math.Tan(math.Pi/6)
	return polygon(frame, vec.XY(g.radius, top), vec.XY(g.radius, bottom), vec.XY(g.radius-depth, bottom+flare),
		vec.XY(g.radius-depth, top-flare))
}
