package solid_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	kt "github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// inXZ returns the straight path through some points of the XZ plane.
func inXZ(corners ...[2]float64) (path []geom.Segment) {
	for i, to := range corners[1:] {
		path = append(path, geom.LineSegment(vec.XYZ(corners[i][0], 0, corners[i][1]), vec.XYZ(to[0], 0, to[1])))
	}
	return path
}

func TestSweepsWithRoundCornersAndFromTheMiddle(t *testing.T) {
	type xz = [2]float64
	rounded, midway := solid.Orientation{Rounded: true}, solid.Orientation{Midway: true}
	bar, rod := kt.Rectangle(-1, -1, 1, 2), kt.Circle(0, 0, 1)
	elbow := inXZ(xz{0, 0}, xz{0, 10}, xz{10, 10})
	frame := inXZ(xz{0, 0}, xz{0, 10}, xz{10, 10}, xz{10, 0}, xz{0, 0})
	hook := append(inXZ(xz{0, 0}, xz{0, 10}), geom.Segment{
		Curve: geom.Circle{Frame: vec.NewFrame(vec.XYZ(0, 0, 20), vec.XYZ(0, -1, 0), vec.XYZ(0, 0, -1)), Radius: 10},
		Range: vec.Span(0, 1),
	})
	tight := append(inXZ(xz{0, 0}, xz{0, 10}), geom.LineSegment(vec.XYZ(1, 0, 11), vec.XYZ(11, 0, 11)), geom.Segment{
		Curve: geom.Circle{Frame: vec.NewFrame(vec.XYZ(1, 0, 10), vec.XYZ(0, 1, 0), vec.XYZ(-1, 0, 0)), Radius: 1},
		Range: vec.Span(0, pi/2),
	})
	// The outside of a corner is the moment of that part of the profile, times the angle. That of a mitre has twice
	// the tangent of half the angle in its place.
	for name, c := range map[string]struct {
		loops  [][]profile.Curve
		path   []geom.Segment
		how    solid.Orientation
		volume float64
	}{
		"bar":     {[][]profile.Curve{bar}, elbow, rounded, 120 + 1.5*(pi/2-2)},
		"rod":     {[][]profile.Curve{rod}, elbow, rounded, 20*pi + 2.0/3*(pi/2-2)},
		"tube":    {[][]profile.Curve{rod, kt.Circle(0, 0, 2)}, elbow, rounded, 60*pi + 14.0/3*(pi/2-2)},
		"frame":   {[][]profile.Curve{bar}, frame, rounded, 240 + 6*(pi/2-2)},
		"outside": {[][]profile.Curve{kt.Rectangle(-3, 0, -1, 1)}, frame, rounded, 80 + 8*pi},
		"inside":  {[][]profile.Curve{kt.Rectangle(1, 0, 3, 1)}, frame, rounded, 48},
		"slight": {
			[][]profile.Curve{rod}, inXZ(xz{0, 0}, xz{0, 10}, xz{6, 18}), rounded,
			20*pi + 2.0/3*(math.Atan2(3, 4)-2.0/3),
		},
		"hook":  {[][]profile.Curve{kt.Rectangle(-2, 0, 0, 1)}, hook, rounded, 20 + 18 + pi},
		"tight": {[][]profile.Curve{kt.Rectangle(0, 0, 3, 1)}, tight, rounded, 60 - 4 + pi/4},
		"middle": {
			[][]profile.Curve{kt.Rectangle(0, 0, 1, 1)}, inXZ(xz{9, -5}, xz{0, -5}, xz{0, 5}, xz{7, 5}), midway, 24,
		},
		"corner": {[][]profile.Curve{kt.Rectangle(0, 0, 1, 1)}, inXZ(xz{9, 0}, xz{0, 0}, xz{0, 5}), midway, 13},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := solid.SweepOriented(t.Context(), regions(t, c.loops...), vec.World(), c.path, c.how)
			require.NoError(t, err)
			kt.RequireSound(t, s, name)
			assert.InEpsilon(t, c.volume, s.Volume(), 1e-7)
		})
	}
}

func TestARadialLoftJoinsWhatLiesInOneDirection(t *testing.T) {
	duct := []solid.LoftStation{stationAt(t, 0, kt.Rectangle(-8, -3, 8, 3)), stationAt(t, 10, kt.Circle(0, 0, 4))}
	s, err := solid.LoftThrough(t.Context(), duct, solid.LoftStyle{Radial: true})
	require.NoError(t, err)
	kt.RequireSound(t, s, "duct")
	corner := vec.XYZ(8, 3, 0)
	halfway := corner.Lerp(corner.Unit().Scale(4).Add(vec.XYZ(0, 0, 10)), 0.5)
	edge, _ := s.NearestEdge(halfway)
	assert.InDelta(t, 0, edge.Segment().Dist(halfway), 1e-9)

	tubes := []solid.LoftStation{
		stationAt(t, 0, kt.Circle(0, 0, 4), kt.Circle(0, 0, 2)), stationAt(t, 6, kt.Circle(0, 0, 2), kt.Circle(0, 0, 1)),
	}
	tube := kt.Must(solid.LoftThrough(t.Context(), tubes, solid.LoftStyle{Radial: true}))
	assert.InEpsilon(t, 42*pi, tube.Volume(), 1e-9)

	duct[0] = stationAt(t, 0, kt.Polygon(xy{0, 0}, xy{9, 0}, xy{9, 1}, xy{1, 1}, xy{1, 9}, xy{0, 9}))
	_, err = solid.LoftThrough(t.Context(), duct, solid.LoftStyle{Radial: true})
	assert.ErrorContains(t, err, "seen whole from their centres")
}

func TestAFlowingLoftIsOnePolynomial(t *testing.T) {
	var stations []solid.LoftStation
	for i := range 5 {
		half := float64(2 + i%2)
		stations = append(stations, stationAt(t, float64(5*i), kt.Rectangle(-half, -half, half, half)))
	}
	s := kt.Must(solid.LoftThrough(t.Context(), stations, solid.LoftStyle{Flowing: true}))
	kt.RequireSound(t, s, "vase")
	// Half its width is 2 + x²(4 - x²)/3, where x runs from -2 to 2.
	assert.InEpsilon(t, 20*(16+512.0/45+8192.0/2835), s.Volume(), 1e-9)
}
