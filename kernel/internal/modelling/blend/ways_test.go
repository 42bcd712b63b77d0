package blend

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/base/loosening"
	"github.com/margay-cad/margay/kernel/internal/modelling/boolean"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/internal/modelling/sweep"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/vec"
)

// kinked is a slab whose side has a corner of a small angle at the origin.
func kinked(angle float64) (corners []vec.V3) {
	return []vec.V3{{X: -10}, {}, vec.Polar(10, angle).V3(), {X: 10 * math.Cos(angle), Y: 9}, {X: -10, Y: 9}}
}

func TestALenientPlanRollsOverAHairOfAKink(t *testing.T) {
	const angle, radius = 0.004, 0.2
	slab := prism(vec.V3{Z: 5}, kinked(angle)...)
	readings := planAt(t, slab, vec.XYZ(-5, 0, 5)).readings(radius)
	lenient := readings[0]
	require.Len(t, lenient.contours(false), 1)
	require.Len(t, lenient.uses, 2)
	rounded, err := lenient.roll(t.Context(), Shape{Radius: radius}, manner{})
	require.NoError(t, err)
	require.NoError(t, rounded.Check(t.Context()))
	require.InDelta(t, slab.Mass().Volume-20*radius*radius*(1-math.Pi/4), rounded.Mass().Volume, 1e-3)
	require.LessOrEqual(t, rounded.Tolerance(), 3*angle*radius)
	ctx, watcher := loosening.Watch(t.Context())
	remodel.ReportLoosening(ctx, rounded, rounded)
	require.Zero(t, watcher.Loosest())
	remodel.ReportLoosening(ctx, slab, rounded)
	require.InEpsilon(t, rounded.Tolerance(), watcher.Loosest(), 1e-12)
}

func TestAKinkThatWouldLeaveAWideGapIsACorner(t *testing.T) {
	plan := planAt(t, prism(vec.V3{Z: 5}, kinked(0.004)...), vec.XYZ(-5, 0, 5))
	for _, reading := range plan.readings(2) {
		require.Same(t, plan.stars, reading.stars)
	}
}

func TestOnlyBlendsThatKeepClearOfEachOtherAreTriedApart(t *testing.T) {
	plan := planAt(t, lowStep(), vec.XYZ(0, 0, 9), vec.XYZ(9, 0, 9))
	require.Len(t, plan.halves([]*Plan{plan}, Shape{Radius: 2}), 2)
	require.Nil(t, plan.halves([]*Plan{plan}, Shape{Radius: 5}))
}

func TestARibbonThatNearlyClosesIsClosed(t *testing.T) {
	for gap, closes := range map[float64]bool{5e-7: true, 1e-4: false} {
		ring := []vec.V3{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}, {Y: gap}}
		closeRing(fitting.Tracks{Points: [][]vec.V3{ring}})
		require.Equal(t, closes, ring[4] == ring[0])
	}
}

func TestAnEndFaceGrowsAlongTheFaceThatIsBehindIt(t *testing.T) {
	// A ramp of 45° leans on a wall. From the ramp's top up, their common side bends away.
	top := vec.XYZ(30-30*math.Cos(0.3), 30*math.Sin(0.3), 0)
	bend, _ := geom.ArcThrough(top, vec.XYZ(30-30*math.Cos(0.1), 30*math.Sin(0.1), 0), vec.V3{})
	outline := []planar.Curve{{Segment: bend}}
	corners := []vec.V3{{}, {Y: -5}, {X: 9, Y: -5}, {X: 9, Y: 9}, top}
	for i := 1; i < len(corners); i++ {
		outline = append(outline, planar.Curve{Segment: geom.LineSegment(corners[i-1], corners[i])})
	}
	side := sweep.Extrude([]planar.Region{planar.Simple(outline...)}, vec.World(), vec.V3{Z: 30})
	ramp := prism(vec.V3{Z: 20}, vec.XYZ(-20, -5, 0), vec.XYZ(-5, -5, 0), vec.XYZ(-10, 0, 0), vec.XYZ(-10, 8, 0),
		vec.XYZ(-20, 8, 0))
	turn := vec.Frame{Origin: vec.V3{X: -5}, X: vec.V3{Z: -1}, Y: vec.V3{Y: 1}, Z: vec.V3{X: 1}}
	part, err := boolean.Combine(t.Context(), boolean.Intersect, side, ramp.Transformed(turn.Placement()))
	require.NoError(t, err)
	for _, r := range []float64{0.02, 0.1, 0.5} {
		rounded, err := planAt(t, part, vec.XYZ(0, -2.5, 7.5)).roll(t.Context(), Shape{Radius: r}, manner{})
		require.NoError(t, err)
		// Both ends are cut at 45°, and draw together as the blend goes deeper.
		removed := r * r * ((1-math.Pi/4)*5*math.Sqrt2 - 2*r*(5.0/6-math.Pi/4))
		require.InEpsilon(t, part.Mass().Volume-removed, rounded.Mass().Volume, 1e-11)
	}
}
