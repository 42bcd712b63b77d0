package meet

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/vec"
)

func TestHullsPartArcsThatRunSideBySideButNoneThatTouch(t *testing.T) {
	tilted := vec.NewFrame(vec.V3{}, vec.XYZ(1, 2, 3), vec.V3{})
	arcAt := func(height float64) geom.Segment {
		circle := geom.Circle{Frame: tilted.At(tilted.Z.Scale(height)), Radius: 20}
		return geom.Segment{Curve: circle, Range: vec.Span(0, 0.5)}
	}
	require.True(t, PieceBounds(arcAt(0)).Overlaps(PieceBounds(arcAt(1e-3))))
	require.True(t, hullOf(arcAt(0)).isApartFrom(hullOf(arcAt(1e-3)), 1e-4))
	require.False(t, hullOf(arcAt(0)).isApartFrom(hullOf(arcAt(1e-3)), 1e-3))
	tangent := geom.LineSegment(arcAt(0).Mid().Sub(arcAt(0).Tangent(0.25)), arcAt(0).Mid().Add(arcAt(0).Tangent(0.25)))
	require.False(t, hullOf(arcAt(0)).isApartFrom(hullOf(tangent), geom.Tolerance))
}
