package solid_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	kt "github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

func TestAShellRoundsAKnifeEdgeWhereItsWallsWouldNeverMeet(t *testing.T) {
	// A hollow-ground blade. Its arc of radius 10 about (0, 9.9) leaves the base at a small angle, and ends upright.
	const radius, height, length, wall = 10, 9.9, 20, 0.5
	angle := math.Acos(height / radius)
	tip, sweep := radius*math.Sin(angle), pi/2-angle
	blade := kt.Extruded(t, vec.V3{Z: length},
		kt.Polygon(xyz{tip, 0}, xyz{14, 0}, xyz{14, height}, xyz{radius, height, -math.Tan(sweep / 4)}))
	outline := 14 - tip + height + 14 - radius + radius*sweep
	section := wall*outline + wall*wall*(3+(pi-angle)/2-sweep/2)
	// The wall of the arc curls on as far as that of the top.
	const inner = radius - wall
	section += integral(0, wall, func(y float64) float64 { return inner - math.Sqrt(inner*inner-y*y) })
	requireVolume(t, section*length, hollowed(blade, -wall, xyz{12, 3, 0}, xyz{12, 3, length}), "blade")
}

func TestAShellHollowsAllOfARibThatIsOpenAtItsEnd(t *testing.T) {
	// The rib's end is nearer the side than the wall is thick. Its two rounds alone would close up as tubes.
	rib := rounded(box(0, 0, -15, 10, 15, 0), 2.5, xyz{0, 7, -15}, xyz{10, 7, -15})
	s := hollowed(plus(box(-20, -15, -10.8, 20, 15.3, 10), rib), 0.76, xyz{5, 15, -13})
	kt.RequireSound(t, s, "shell")
	require.False(t, s.Contains(vec.XYZ(5, 7, -12)))
	require.False(t, s.Contains(vec.XYZ(5, 14.9, -13)))
	require.True(t, s.Contains(vec.XYZ(5, 7, -14.5)))
}

func TestAWallEndsWithTheSlitThatItLines(t *testing.T) {
	// The slit is open at the sides, and closed at x = 0 by a bar with rounded edges.
	bar := rounded(box(0, 15, -10, 15, 35, 0), 2.5, xyz{7, 15, 0}, xyz{7, 15, -10})
	drum := kt.Moved(kt.Turned(post(0, 0, -20, 7.5, 20), 1, 0, 0, 90), 0.37, 15.53, -4.29)
	s := hollowed(plus(box(-20.6, -15.7, -10.8, 20.4, 15.3, 10.2), bar, drum), 0.447)
	kt.RequireSound(t, s, "shell")
	require.True(t, s.Contains(vec.XYZ(0.2, 15.4, -5)))
	require.False(t, s.Contains(vec.XYZ(2, 15.4, -5)))
}

func TestAShellOpensAFaceThatEndsAtALowStep(t *testing.T) {
	// The step is 0.3 high, so the wall behind it stands back from the open face.
	const wall = 0.5
	part := plus(box(0, 0, 0, 20, 20, 10), box(12, 0, 0, 20, 20, 10.3))
	s := hollowed(part, wall, xyz{5, 9, 10})
	requireVolume(t, part.Volume()-19*(12*9.5+7*9.3), s, "step")
}

func TestAShellThinsOutTowardsAnOpenFaceThatMeetsItFlatly(t *testing.T) {
	// An open bulge ends at the foot of a chamfer, at 9° to it.
	block := bevelled(box(-5, -3.5, -2, 5, 3, 3), solid.Bevel{Distance: 0.2}, xyz{5, -3.5, 0}, xyz{-5, -3.5, 0})
	part := plus(block, times(post(0, 0, 0.5, math.Hypot(4.8, 3.5), 2.5), box(-9, -9, 0, 9, -3.5, 9)))
	last := 0.0
	for _, wall := range []float64{0.01, 0.03, 0.1} {
		s := hollowed(part, wall, xyz{0, -6, 2})
		kt.RequireSound(t, s, "shell")
		require.InEpsilon(t, wall*(part.Area()-facesAt(part, xyz{0, -6, 2})[0].Area()), s.Volume(), 0.05)
		require.Greater(t, s.Volume(), last)
		last = s.Volume()
	}
}

func TestAShellOpensAFaceThatItsNeighboursWallWouldRunRightAcross(t *testing.T) {
	// The open face falls by 0.2 over its 10 mm.
	block := kt.Extruded(t, vec.V3{Z: 20}, kt.Polygon(xyz{0, 0}, xyz{30, 0}, xyz{30, 9.8}, xyz{20, 10}, xyz{0, 10}))
	s := hollowed(block, 1, xyz{25, 9.9, 10})
	kt.RequireSound(t, s, "shell")
	require.False(t, s.Contains(vec.XYZ(25, 9.5, 10)))
	require.True(t, s.Contains(vec.XYZ(19, 9.5, 10)))
}

func TestAShellThatWouldStayClosedIsRefused(t *testing.T) {
	part := plus(box(0, 0, 0, 20, 20, 10), box(9, 9, 0, 10, 10, 15))
	_, err := solid.Shell(t.Context(), part, facesAt(part, xyz{9.5, 9.5, 15}), 1, "")
	require.ErrorContains(t, err, "the walls would cover the open face")
}

func TestTheWallAroundARingShapedVoidMergesWithTheOuterOne(t *testing.T) {
	// The void comes within 0.3 of the top, so its wall of radius 2.5 loses a cap that is 0.7 high.
	void := kt.Moved(kt.Must(solid.Torus(6, 2)), 15, 15, 7.7)
	s := hollowed(minus(box(0, 0, 0, 30, 30, 10), void), 0.5)
	lost := 2.5*2.5*math.Acos(1.8/2.5) - 1.8*math.Sqrt(2.5*2.5-1.8*1.8)
	hollow := 29*29*9 - 2*pi*6*(pi*2.5*2.5-lost)
	requireVolume(t, 9000-2*pi*6*pi*4-hollow, s, "void")
}
