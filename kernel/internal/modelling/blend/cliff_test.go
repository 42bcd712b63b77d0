package blend

import (
	"math"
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

func overCliffs(t *testing.T, s *brep.Solid, on vec.V3, radius float64) *brep.Solid {
	var picked []brep.Use
	for _, e := range s.Edges() {
		if e.Dist(on) < geom.Tolerance {
			picked = append(picked, brep.Use{Edge: e})
		}
	}
	plan, err := NewPlan(s, picked, brep.Name{})
	require.NoError(t, err)
	plan.memory = newMemory()
	rounded, err := plan.roll(t.Context(), Shape{Radius: radius}, manner{cliffs: true})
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
	require.InEpsilon(t, step.Mass().Volume+30*added, overCliffs(t, step, vec.XYZ(0, 0, 9), 5).Mass().Volume, 1e-10)
}

func TestABallComesDownFromACliff(t *testing.T) {
	// The step's top rises from 2 to 8, so that its wall is high enough for the ball from half-way on.
	tall := prism(vec.V3{Z: 30},
		vec.XYZ(-9, -4, 0), vec.XYZ(9, -4, 0), vec.XYZ(9, 0, 0), vec.XYZ(0, 0, 0), vec.XYZ(0, 9, 0), vec.XYZ(-9, 9, 0))
	slope := sweep.HalfSpace(vec.NewFrame(vec.XYZ(0, 2, 0), vec.XYZ(0, 1, -0.2), vec.V3{X: 1}), tall.Box())
	ramp, err := boolean.Combine(t.Context(), boolean.Subtract, tall, slope)
	require.NoError(t, err)
	rounded := overCliffs(t, ramp, vec.XYZ(0, 0, 9), 5)
	require.Len(t, rounded.Faces(), len(ramp.Faces())+2)
	added := rounded.Mass().Volume - ramp.Mass().Volume
	require.Greater(t, added, 15*25*(1-math.Pi/4)+15*2.4)
	require.Less(t, added, 30*25*(1-math.Pi/4))
}
