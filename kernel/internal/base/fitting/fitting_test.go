package fitting_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/vec"
)

func helix(t float64) (vec.V3, error) { return vec.XYZ(5*math.Cos(t), 5*math.Sin(t), t), nil }

func TestASpanReproducesAPolynomial(t *testing.T) {
	curve := func(x float64) vec.V3 { return vec.XYZ(x, 1-x*x*x, math.Pow(x, fitting.Degree)) }
	var points fitting.Span
	for i := range points {
		points[i] = curve(fitting.Fraction(float64(i)))
	}
	span := fitting.Through(points)
	for _, x := range fitting.Even(vec.Span(0, 1), 20) {
		require.Less(t, span.At(x).Dist(curve(x)), 1e-13)
	}
}

func TestAFitStaysWithinToleranceBetweenItsSamples(t *testing.T) {
	fit, err := fitting.Curve(helix, []float64{0, 10})
	require.NoError(t, err)
	for _, at := range fitting.Even(vec.Span(0, 10), 333) {
		p, _ := helix(at)
		require.LessOrEqual(t, fit.Dist(p), geom.FitTolerance)
	}
}

func TestLinesAndCirclesAreRecognised(t *testing.T) {
	for _, exact := range []geom.Segment{
		geom.LineSegment(vec.XYZ(1, 2, 3), vec.XYZ(4, 6, 3)),
		geom.ArcSegment(vec.XY(1, 2), 3, 0.5, 2),
	} {
		fit, err := fitting.Curve(func(x float64) (vec.V3, error) { return exact.At(x), nil }, []float64{0, 1})
		require.NoError(t, err)
		require.IsType(t, exact.Curve, fit.Curve)
		require.InDelta(t, exact.Length(), fit.Length(), 1e-9)
	}
}

func TestAKinkIsFound(t *testing.T) {
	kinked := func(x float64) (vec.V3, error) { return vec.XYZ(x, 40*math.Abs(x-0.3), 0), nil }
	fit, err := fitting.Curve(kinked, []float64{0, 1})
	require.NoError(t, err)
	require.InDelta(t, math.Hypot(1, 40), fit.Length(), 1e-7)
}

func TestAJumpIsRefused(t *testing.T) {
	jump := func(x float64) (vec.V3, error) { return vec.XYZ(x, math.Floor(x+0.3), 0), nil }
	_, err := fitting.Curve(jump, []float64{0, 1})
	require.ErrorIs(t, err, fitting.ErrRough)
}

func TestAnOffsetPastTheCentreOfCurvatureFolds(t *testing.T) {
	wall := geom.Cylinder{Frame: vec.World(), Radius: 2}
	patch := geom.Patch{Surface: wall, Window: vec.Rect(vec.Span(0, 1), vec.Span(0, 1))}
	offset := func(by float64) func(vec.V2) vec.V3 {
		return func(uv vec.V2) vec.V3 { return wall.Point(uv).AddScaled(wall.Normal(uv), by) }
	}
	require.NoError(t, fitting.CheckUnfolded(patch, offset(-1.9)))
	require.Error(t, fitting.CheckUnfolded(patch, offset(-2.1)))
}
