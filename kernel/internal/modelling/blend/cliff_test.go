package blend

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/boolean"
	"github.com/margay-cad/margay/kernel/internal/modelling/sweep"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/vec"
)

func prism(along vec.V3, corners ...vec.V3) *brep.Solid {
	var outline []planar.Curve
	for i, p := range corners {
		outline = append(outline, planar.Curve{Segment: geom.LineSegment(p, corners[(i+1)%len(corners)])})
	}
	return sweep.Extrude([]planar.Region{planar.Simple(outline...)}, vec.World(), along)
}

func planAt(t *testing.T, s *brep.Solid, points ...vec.V3) *Plan {
	var picked []brep.Use
	for _, e := range s.Edges() {
		if slices.ContainsFunc(points, func(p vec.V3) bool { return e.Dist(p) < geom.Tolerance }) {
			picked = append(picked, brep.Use{Edge: e})
		}
	}
	plan, err := NewPlan(s, picked, brep.Name{})
	require.NoError(t, err)
	plan.memory = newMemory()
	return plan
}

func overCliffs(t *testing.T, s *brep.Solid, on vec.V3, shape Shape) *brep.Solid {
	rounded, err := planAt(t, s, on).roll(t.Context(), shape, manner{cliffs: true})
	require.NoError(t, err)
	require.NoError(t, rounded.Check(t.Context()))
	return rounded
}

func lowStep() *brep.Solid {
	return prism(vec.V3{Z: 30},
		vec.XYZ(-9, -4, 0), vec.XYZ(9, -4, 0), vec.XYZ(9, 0, 0), vec.XYZ(0, 0, 0), vec.XYZ(0, 2, 0), vec.XYZ(-9, 2, 0))
}

func TestABallRollsOnTheEdgeOfALowStep(t *testing.T) {
	// Its centre is at (4, 5): the blend is a trapezium less a sector.
	step := lowStep()
	added := (2+5)/2.0*4 - 25*math.Asin(0.8)/2
	rounded := overCliffs(t, step, vec.XYZ(0, 0, 9), Shape{Radius: 5})
	require.InEpsilon(t, step.Mass().Volume+30*added, rounded.Mass().Volume, 1e-10)
}

// risingStep has a top that rises from 2 to 8.
func risingStep(t *testing.T) *brep.Solid {
	tall := prism(vec.V3{Z: 30},
		vec.XYZ(-9, -4, 0), vec.XYZ(9, -4, 0), vec.XYZ(9, 0, 0), vec.XYZ(0, 0, 0), vec.XYZ(0, 9, 0), vec.XYZ(-9, 9, 0))
	slope := sweep.HalfSpace(vec.NewFrame(vec.XYZ(0, 2, 0), vec.XYZ(0, 1, -0.2), vec.V3{X: 1}), tall.Box())
	ramp, err := boolean.Combine(t.Context(), boolean.Subtract, tall, slope)
	require.NoError(t, err)
	return ramp
}

func TestABallComesDownFromACliff(t *testing.T) {
	// The wall is high enough for the ball from half-way on.
	ramp := risingStep(t)
	rounded := overCliffs(t, ramp, vec.XYZ(0, 0, 9), Shape{Radius: 5})
	require.Len(t, rounded.Faces(), len(ramp.Faces())+2)
	added := rounded.Mass().Volume - ramp.Mass().Volume
	require.Greater(t, added, 15*25*(1-math.Pi/4)+15*2.4)
	require.Less(t, added, 30*25*(1-math.Pi/4))
}

func TestAChamferKeepsToTheEdgeOfALowStep(t *testing.T) {
	step := lowStep()
	bevelled := overCliffs(t, step, vec.XYZ(0, 0, 9), Shape{Setbacks: [2]float64{5, 5}})
	require.InEpsilon(t, step.Mass().Volume+30*2*5/2, bevelled.Mass().Volume, 1e-10)
}

func TestAChamferComesDownFromACliff(t *testing.T) {
	// The wall is 2 + z/5 high, and so as high as the chamfer from half-way on.
	ramp := risingStep(t)
	bevelled := overCliffs(t, ramp, vec.XYZ(0, 0, 9), Shape{Setbacks: [2]float64{5, 5}})
	require.InEpsilon(t, ramp.Mass().Volume+15*5*(3.5+5)/2, bevelled.Mass().Volume, 1e-10)
}

func TestABallThatIsPastACliffRestsOnTheFaceBeyond(t *testing.T) {
	// A slope of 30° overhangs a wall that is 0.2 high. The ball lies between the slope and the wall's top.
	const radius, low = 2, 0.2
	overhang := prism(vec.V3{Z: 30}, vec.XYZ(-19, -9, 0), vec.XYZ(9, -9, 0), vec.XYZ(9, 9*math.Sqrt(3), 0),
		vec.XYZ(0, 0, 0), vec.XYZ(0, low, 0), vec.XYZ(-19, low, 0))
	gap, turn := low/math.Sqrt(3), math.Pi/3
	added := low*gap/2 + radius*radius*(math.Tan(turn/2)-turn/2)
	rounded, err := planAt(t, overhang, vec.XYZ(0, 0, 9)).Apply(t.Context(), Shape{Radius: radius})
	require.NoError(t, err)
	require.InEpsilon(t, overhang.Mass().Volume+30*added, rounded.Mass().Volume, 1e-10)
}
