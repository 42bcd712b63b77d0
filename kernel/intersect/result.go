// Package intersect has the 15 intersections among a point, an unbounded line, a curve (geom.Segment), a surface
// (geom.Patch) and a trimmed surface (solid.Face). Things meet where they are within geom.Tolerance of each other.
package intersect

import (
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// Kind tells how two things meet.
type Kind uint8

// The kinds of meeting.
const (
	// Crossing is a meeting at an angle.
	Crossing Kind = iota
	// Tangent is a meeting with parallel tangents or normals, in fewer dimensions than either thing has.
	Tangent
	// Overlap is a stretch of one thing that lies in the other. A point on something overlaps it.
	Overlap
)

// String returns the kind's name in lower case.
func (k Kind) String() string { return [...]string{"crossing", "tangent", "overlap"}[k] }

// Point is a shared point.
type Point struct {
	At   vec.V3
	Kind Kind
}

// Curve is a shared curve. Two lines that coincide share one with an infinite range.
type Curve struct {
	geom.Segment
	Kind Kind
}

// Result is all that two things share. Points and curves come in the order of the first thing where that is a line
// or a curve.
type Result struct {
	// Points are the isolated points, and for two surfaces also the singular ones at which curves branch.
	Points []Point
	// Curves are exact where there is a closed form, and otherwise within geom.FitTolerance of both surfaces.
	Curves []Curve
	// Areas are the regions in which two surfaces overlap.
	Areas []solid.Face
}

// IsEmpty reports whether the things are apart.
func (r Result) IsEmpty() bool { return len(r.Points)+len(r.Curves)+len(r.Areas) == 0 }

// kindAt tells crossing from tangent by the sine of the angle of meeting.
func kindAt(sine float64) Kind {
	// A tangent point is placed to about 1e-8 of the radius of curvature, or 1e-5 where the curvatures agree too.
	if sine < 10*geom.SmoothAngle {
		return Tangent
	}
	return Crossing
}
