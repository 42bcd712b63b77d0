package solid_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	kt "github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

func TestABlendRollsOnOverARoundThatEndsWithItsEdge(t *testing.T) {
	// The slanted face meets the round where that joins the top, so the last of the blend lies against the top.
	block := rounded(box(-9, 0, -9, 1, 9, 0), 1, xyz{1, 5, 0})
	slant := kt.Extruded(t, vec.V3{Z: 20}, kt.Polygon(xyz{-1, -1}, xyz{3, -1}, xyz{3, 3}))
	cut := minus(block, kt.Moved(slant, 0, 0, -15))
	for _, r := range []float64{0.02, 0.08, 0.3} {
		s := rounded(cut, r, xyz{1, 1, -5})
		kt.RequireSound(t, s, "blend")
		// Square to the slanted face from the corner, the ball touches both planes.
		inward, up := vec.XYZ(-1, 1, 0).Unit(), vec.V3{Z: 1}
		center := inward.Sub(up).Scale(r)
		face, _ := s.NearestFace(center.AddScaled(up.Sub(inward).Unit(), r))
		require.InDelta(t, r, face.Dist(center), 1e-7)
		require.InDelta(t, 0, face.Dist(center.AddScaled(up.Sub(inward).Unit(), r)), 1e-7)
	}
}

func TestAChamferThatIsWiderThanAPinDoesNotTakeThePinAway(t *testing.T) {
	part := plus(box(-9, -9, -9, 9, 4, 0), post(0, 0, 0, 0.55, 4))
	edges := edgesAt(part, xyz{0.55, 0, 4}, xyz{0, 4, 0})
	for _, distance := range []float64{1, 2.1} {
		_, err := solid.Chamfer(t.Context(), part, edges, solid.Bevel{Distance: distance}, "")
		require.ErrorContains(t, err, "does not fit")
	}
}

func TestAThinBlendReachesAnEndFaceThatItMeetsFlatly(t *testing.T) {
	// A leaning peg barely comes out of the plate at the near side of its end.
	peg := kt.Turned(post(0, 0, -20, 5, 24.93), 1, 0, 0, 45)
	part := plus(box(-20, -20, -30, 20, 20, 0), peg)
	last := part.Volume()
	for _, r := range []float64{0.02, 0.05, 0.15} {
		s := rounded(part, r, xyz{5, 0, 0})
		kt.RequireSound(t, s, "blend")
		require.Greater(t, s.Volume(), last)
		last = s.Volume()
	}
}
