package freecad

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
)

// The heads of a hole, by their numbers in a file. Those of particular screws follow, and differ between versions.
const (
	noHead = iota
	counterbore
	countersink
)

func (j *job) hole() {
	const throughAll, angledPoint = 1, 1
	s := j.profile(j.picks(j.it, "Profile"))
	h := document.Hole{
		Place: document.AtSketch, Sketch: document.OfFeature(s.Sketch), Diameter: j.length("Diameter"),
		Reversed: j.it.Bool("Reversed") != s.isOverturned(),
	}
	if h.Tapered = j.it.Bool("Tapered") && j.it.Float("TaperedAngle") != 90; h.Tapered {
		h.Taper = j.complement("TaperedAngle")
	}
	j.head(&h)
	modelled := j.it.Bool("Threaded") && j.it.Bool("ModelThread")
	if j.it.Bool("Threaded") && !modelled && h.Head == "" && !h.Tapered {
		j.tap(&h)
	}
	j.marks(&h)
	if j.it.Int("DepthType") != throughAll {
		h.Extent, h.Depth, h.Pointed = document.Dimension, j.length("Depth"), j.it.Int("DrillPoint") == angledPoint
		h.PointAngle = j.angle("DrillPointAngle")
		if h.Tapered && h.Pointed && !j.it.Bool("DrillForDepth") {
			h.PointAngle = j.taperedPoint()
		}
		h.CustomPoint = h.Pointed && h.PointAngle != degrees(118)
		if h.Pointed && j.it.Bool("DrillForDepth") {
			h.Depth = sum(h.Depth, fmt.Sprintf("-%s / 2 / tan(%s / 2)", grouped(h.Diameter), grouped(h.PointAngle)))
		}
	}
	h.Target = j.target()
	if drilled := j.outcome(j.tool(h)); modelled && j.err == nil {
		j.threads(s, drilled.Tool.Members())
	}
}

// complement returns what an angle of the item lacks of a right one.
func (j *job) complement(property string) string {
	value := j.it.Float(property)
	if formula, driven := j.formula(property, expr.Value{Amount: value, Kind: expr.Angle}); driven {
		return sum(degrees(90), times(-1, formula))
	}
	return degrees(90 - value)
}

// taperedPoint returns the angle of the point of a tapered hole. FreeCAD makes that as long as a straight one's.
func (j *job) taperedPoint() string {
	radius, half := j.it.Float("Diameter")/2, j.it.Float("DrillPointAngle")/360*math.Pi
	bottom := radius - j.it.Float("Depth")/math.Tan(j.it.Float("TaperedAngle")/180*math.Pi)
	return degrees(math.Atan2(bottom, radius/math.Tan(half)) / math.Pi * 360)
}

// marks sets what holes are drilled at. Before FreeCAD 1.1 that was circles, and in some versions arcs.
func (j *job) marks(h *document.Hole) {
	const points, arcs = 1, 4
	flags := j.it.Int("BaseProfileType")
	h.SkipPoints, h.AtArcs = flags&points == 0, (flags&arcs != 0 || flags == 0) != j.orElse()
}

// tap gives a hole the size that its thread has, where the drill of that is FreeCAD's.
func (j *job) tap(h *document.Hole) {
	const leftHand, partial = 1, 1
	// The standards by their numbers in a file. Versions number the sizes differently, so the drill tells which it is.
	standard, known := map[int]string{
		1: document.MetricCoarse, 2: document.MetricFine, 3: document.UNC, 4: document.UNF,
	}[j.it.Int("ThreadType")]
	sizes := document.ThreadSizes(standard)
	i := slices.IndexFunc(sizes, func(s document.ThreadSize) bool { return s.Diameter > j.it.Float("Diameter") })
	if !known || i < 0 || j.orElse() {
		return
	}
	h.Size, h.Fit = pitchInName.ReplaceAllString(sizes[i].Name, ""), document.Tapped
	if standard == document.MetricFine || standard == document.UNF {
		h.Fit = document.TappedFine
	}
	h.LeftHanded = j.it.Int("ThreadDirection") == leftHand
	h.Partial, h.ThreadDepth = j.it.Int("ThreadDepthType") == partial, j.length("ThreadDepth")
}

// pitchInName matches what the name of a thread has after that of its screw.
var pitchInName = regexp.MustCompile(`[x-][0-9.]+$`)

func (j *job) head(h *document.Hole) {
	kind, depth := j.it.Int("HoleCutType"), j.it.Float("HoleCutDepth")
	if kind == noHead || j.it.Float("HoleCutDiameter") <= j.it.Float("Diameter") {
		return
	}
	if kind > countersink {
		kinds := []int{counterbore, countersink}
		if depth == 0 {
			slices.Reverse(kinds)
		}
		kind = kinds[j.reading(len(kinds))]
	}
	h.Head, h.HeadDiameter, h.HeadDepth = document.Counterbored, j.length("HoleCutDiameter"), j.length("HoleCutDepth")
	if kind == counterbore {
		if depth == 0 {
			h.Head = document.Plain
		}
		return
	}
	h.Head, h.HeadAngle = document.Countersunk, j.angle("HoleCutCountersinkAngle")
	// Some versions sink the cone by the depth of the head, and some ignore that.
	h.Recessed = depth > 0 && !j.orElse()
}
