// Package geom holds the curves and surfaces of the kernel. Lines, conics, quadrics, tori and swept surfaces
// keep their analytic form, and each converts exactly to NURBS. All are immutable.
package geom

import "github.com/margay-cad/margay/kernel/vec"

// The tolerance policy. Every comparison of positions in the kernel is made in model space, with these.
const (
	// Tolerance is the distance in millimetres within which two points are one.
	Tolerance = 1e-7
	// MaxTolerance caps the larger tolerance that an edge or a vertex may carry.
	MaxTolerance = 1e-2
	// FitTolerance is how far a curve that has no closed form may stray from the surfaces that define it.
	FitTolerance = Tolerance / 50
	// MaxCoordinate is the largest coordinate at which float64 still resolves FitTolerance.
	MaxCoordinate = 1e6
	// MinSize is the least length of a feature that a caller may ask for.
	MinSize = 100 * Tolerance
	// SmoothAngle is the angle in radians below which two directions count as tangent.
	SmoothAngle = 1e-6
)

// Noise returns how far rounding alone may move a distance that is computed near p.
func Noise(p vec.V3) float64 { return 2e-15 * (p.MaxAbs() + 10) }

// Error is a failure that has a place: a window can highlight its points and curves.
type Error struct {
	Reason string
	Points []vec.V3
	Curves []Segment
}

// ErrorAt returns a failure at the given points.
func ErrorAt(reason string, points ...vec.V3) *Error { return &Error{Reason: reason, Points: points} }

// ErrorAlong returns a failure along a curve.
func ErrorAlong(reason string, curve Segment) *Error {
	return &Error{Reason: reason, Points: []vec.V3{curve.Mid()}, Curves: []Segment{curve}}
}

// Error returns the reason and the first point.
func (e *Error) Error() string {
	if len(e.Points) == 0 {
		return e.Reason
	}
	return e.Reason + " at " + e.Points[0].String()
}

// Transformed returns the same failure with its geometry moved.
func (e *Error) Transformed(t vec.Transform) *Error {
	moved := &Error{Reason: e.Reason}
	for _, p := range e.Points {
		moved.Points = append(moved.Points, t.Point(p))
	}
	for _, c := range e.Curves {
		moved.Curves = append(moved.Curves, c.Transformed(t))
	}
	return moved
}
