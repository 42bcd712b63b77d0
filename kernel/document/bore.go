package document

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// bore is a cylindrical face: the wall of a hole, or of a shaft.
type bore struct {
	// frame depends only on the line of the axis, so that all faces about one axis share it.
	frame    vec.Frame
	radius   float64
	span     vec.Interval // along the frame's Z
	internal bool
}

// boreOf describes a face that lies on a cylinder.
func boreOf(face solid.Face) bore {
	cylinder, _ := face.Surface().(geom.Cylinder)
	axis, heights := positive(cylinder.Frame.Z), face.Patch().Window.Axis(geom.V)
	b := bore{frame: sketchFrame(vec.V3{}, axis).At(cylinder.Frame.Origin.Reject(axis)), radius: cylinder.Radius}
	height := func(v float64) float64 { return cylinder.Point(vec.XY(0, v)).Dot(axis) }
	ends := [2]float64{height(heights.Lo), height(heights.Hi)}
	b.span = vec.Span(min(ends[0], ends[1]), max(ends[0], ends[1]))
	at := cylinder.Point(face.Patch().Window.Center())
	b.internal = face.NormalAt(at).Dot(at.Sub(b.frame.Origin).Reject(axis)) < 0
	return b
}

// end returns the centre of the low end, 0, or of the high end, 1, and the direction from it to the other.
func (b bore) end(which int) (centre, inward vec.V3) {
	return b.frame.Point(vec.XYZ(0, 0, b.span.At(float64(which)))), b.frame.Z.Scale(float64(1 - 2*which))
}

// sunk returns the radius at a depth in the material. A negative depth is in the air.
func (b bore) sunk(depth float64) float64 {
	if b.internal {
		return b.radius + depth
	}
	return b.radius - depth
}

// runOut returns how far past an end a groove must go to leave the body, or 0 where a shoulder or a floor stops it.
func (b bore) runOut(body *solid.Solid, which int, size ThreadSize) float64 {
	const stepsInPitch, mostPitches, samples = 8, 3, 5
	centre, inward := b.end(which)
	meets := func(depth, past float64) bool {
		for i := range samples {
			radial := b.frame.Vector(vec.Polar(b.sunk(depth), 2*math.Pi*(float64(i)+precision.OffMiddle)/samples).V3())
			if body.Contains(centre.Add(radial).AddScaled(inward, -past)) {
				return true
			}
		}
		return false
	}
	for step := 1; step <= stepsInPitch*mostPitches; step++ {
		past := size.Pitch * float64(step) / stepsInPitch
		if meets(-overshoot*size.Pitch, past) {
			break
		} else if !meets(size.Depth(), past) {
			return past
		}
	}
	return 0
}

// freeEnd returns the end from which a nut or a screw could start: the high one, unless only the low one is open.
func (b bore) freeEnd(body *solid.Solid, pitch float64) int {
	if size := (ThreadSize{Pitch: pitch}); b.runOut(body, 1, size) == 0 && b.runOut(body, 0, size) > 0 {
		return 0
	}
	return 1
}

// resized returns a body with another radius for some cylindrical faces, which share one.
func (s *step) resized(body *solid.Solid, faces []solid.Face, radius float64) (*solid.Solid, error) {
	b := boreOf(faces[0])
	growth := radius - b.radius
	if math.Abs(growth) < geom.MinSize {
		return body, nil
	} else if b.internal {
		growth = -growth
	}
	return solid.OffsetFaces(s.ctx, body, faces, growth)
}

// resizedWhole is resized for a face that may run on into walls. A round stays between its two. Those of a wider arc,
// as in a slot or a teardrop hole, move with it.
func (s *step) resizedWhole(body *solid.Solid, face solid.Face, radius float64) (*solid.Solid, error) {
	const widestRound = 0.95 * math.Pi
	pieces, arc := piecesOf(body, face), 0.0
	for _, piece := range pieces {
		arc += piece.Patch().Window.Size().X
	}
	walls := withWalls(body, pieces)
	if len(walls) == len(pieces) || math.Abs(radius-boreOf(face).radius) < geom.MinSize {
		return s.resized(body, pieces, radius)
	} else if arc < widestRound && len(walls) > len(pieces)+1 {
		return solid.ResizeRounds(s.ctx, body, pieces, radius)
	}
	return s.resized(body, walls, radius)
}

// withWalls adds to some cylindrical faces those that carry on from them around their axis.
func withWalls(body *solid.Solid, faces []solid.Face) []solid.Face {
	faces, axis := slices.Clone(faces), boreOf(faces[0]).frame.Z
	for i := 0; i < len(faces); i++ {
		for _, edge := range slices.Concat(faces[i].Loops()...) {
			line, straight := edge.Segment().Curve.(geom.Line)
			if !straight || line.Direction.Cross(axis).Len() > precision.Grazing || !body.IsSmooth(edge) {
				continue
			}
			for _, next := range body.FacesAt(edge) {
				if !slices.Contains(faces, next) {
					faces = append(faces, next)
				}
			}
		}
	}
	return faces
}

// piecesOf returns a cylindrical face and those that carry on from it around the same cylinder, as the halves of an
// imported hole do.
func piecesOf(body *solid.Solid, face solid.Face) []solid.Face {
	pieces, own := []solid.Face{face}, boreOf(face)
	for i := 0; i < len(pieces); i++ {
		for _, edge := range slices.Concat(pieces[i].Loops()...) {
			for _, next := range body.FacesAt(edge) {
				if _, round := next.Surface().(geom.Cylinder); !round || slices.Contains(pieces, next) {
					continue
				}
				other := boreOf(next)
				if other.frame.Origin.Dist(own.frame.Origin)+math.Abs(other.radius-own.radius) < sameVertex &&
					other.frame.Z.Cross(own.frame.Z).Len() < geom.SmoothAngle {
					pieces = append(pieces, next)
				}
			}
		}
	}
	return pieces
}
