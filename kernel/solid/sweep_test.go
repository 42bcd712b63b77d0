package solid_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	kt "github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

const pi = math.Pi

type xy = [3]float64

// squareBlob is the closed cubic B-spline on the corners of a square of side 6, which encloses 61/90 of it.
func squareBlob(x float64) []profile.Curve {
	return kt.Blob(vec.XYZ(x-3, -3, 0), vec.XYZ(x+3, -3, 0), vec.XYZ(x+3, 3, 0), vec.XYZ(x-3, 3, 0))
}

const squareBlobArea = 36 * 61.0 / 90

func TestSolidsMatchClosedForms(t *testing.T) {
	up, oblique := vec.XYZ(0, 0, 5), vec.XYZ(2, -3, -5)
	// A segment of a circle of radius 5 whose chord, 3 from the centre, lies on the axis.
	half := math.Acos(0.6)
	lemon := 2 * pi * (2.0/3*64 - 3*(25*half-12))
	for name, c := range map[string]struct {
		solid        *solid.Solid
		volume, area float64
		counts       solid.Counts
	}{
		"box": {kt.Must(solid.Box(2, 3, 4)), 24, 52, solid.Counts{Solids: 1, Faces: 6, Edges: 12, Vertices: 8}},
		"cylinder": {kt.Must(solid.Cylinder(2, 3)), 12 * pi, 20 * pi, solid.Counts{
			Solids: 1, Faces: 3, Edges: 2, Vertices: 2,
		}},
		"cone": {kt.Must(solid.Cone(3, 0, 4)), 12 * pi, 24 * pi, solid.Counts{
			Solids: 1, Faces: 2, Edges: 1, Vertices: 1,
		}},
		"funnel":  {solid: kt.Must(solid.Cone(0, 3, 4)), volume: 12 * pi, area: 24 * pi},
		"frustum": {solid: kt.Must(solid.Cone(6, 3, 4)), volume: 84 * pi, area: 90 * pi},
		"sphere":  {kt.Must(solid.Sphere(3)), 36 * pi, 36 * pi, solid.Counts{Solids: 1, Faces: 1}},
		"torus":   {kt.Must(solid.Torus(5, 2)), 40 * pi * pi, 40 * pi * pi, solid.Counts{Solids: 1, Faces: 1}},
		"horn":    {solid: kt.Must(solid.Torus(2, 2)), volume: 16 * pi * pi, area: 16 * pi * pi},
		"nested": {
			kt.Extruded(t, up, kt.Circle(0, 0, 1), kt.Rectangle(5, 5, -5, -5), kt.Circle(0, 0, 3)),
			5 * (100 - 8*pi), 400 + 24*pi, solid.Counts{Solids: 2, Faces: 10, Edges: 16, Vertices: 12},
		},
		"hole touching the wall": {
			solid: kt.Extruded(t, up, kt.Rectangle(0, 0, 10, 10), kt.Circle(5, 2, 2)), volume: 500 - 20*pi,
			area: 400 + 12*pi,
		},
		"crescent": {
			solid: kt.Extruded(t, up, kt.Circle(0, 0, 5), kt.Circle(0, 0.1, 4.9)), volume: 5 * 0.99 * pi,
			area: (1.98 + 99) * pi,
		},
		"squares touching at a corner": {
			kt.Extruded(t, up, kt.Rectangle(0, 0, 1, 1), kt.Rectangle(1, 1, 2, 2)),
			10, 44, solid.Counts{Solids: 2, Faces: 12, Edges: 23, Vertices: 14},
		},
		"oblique slot": {
			solid:  kt.Extruded(t, oblique, kt.Polygon(xy{0, -2}, xy{6, -2, 1}, xy{6, 2}, xy{0, 2, 1})),
			volume: 5 * (24 + 4*pi),
		},
		"oblique ellipse":   {solid: kt.Extruded(t, oblique, kt.Ellipse(1, 1, 2, 7)), volume: 70 * pi},
		"oblique spline":    {solid: kt.Extruded(t, oblique, squareBlob(0)), volume: 5 * squareBlobArea},
		"wedge":             {solid: kt.Revolved(t, 90, kt.Rectangle(0, 0, 2, 3)), volume: 3 * pi, area: 12 + 5*pi},
		"wedge turned back": {solid: kt.Revolved(t, -270, kt.Rectangle(0, 0, -2, 3)), volume: 9 * pi, area: 12 + 15*pi},
		"lune": {
			solid: kt.Revolved(t, 60, kt.Polygon(xy{0, -3, 1}, xy{0, 3})), volume: 6 * pi, area: 15 * pi,
		},
		"part of a cone": {
			solid: kt.Revolved(t, 300, kt.Polygon(xy{0, 0}, xy{3, 0}, xy{0, 4})), volume: 10 * pi, area: 12 + 20*pi,
		},
		"elbow": {
			solid: kt.Revolved(t, 90, kt.Circle(5, 0, 2)), volume: 10 * pi * pi, area: 10*pi*pi + 8*pi,
		},
		"half a horn": {
			solid: kt.Revolved(t, 180, kt.Circle(2, 0, 2)), volume: 8 * pi * pi, area: 8*pi*pi + 8*pi,
		},
		"hollow ring": {kt.Revolved(t, 360, kt.Circle(5, 0, 2), kt.Circle(5, 0, 1)), 30 * pi * pi, 60 * pi * pi,
			solid.Counts{Solids: 1, Faces: 2}},
		"pinched ring": {
			solid: kt.Revolved(t, 360, kt.Circle(5, 0, 2), kt.Circle(5, 1, 1)), volume: 30 * pi * pi,
			area: 60 * pi * pi,
		},
		"diabolo": {
			solid: kt.Revolved(t, 360, kt.Polygon(xy{0, 0}, xy{3, -4}, xy{3, 4})), volume: 48 * pi, area: 78 * pi,
		},
		"lemon": {solid: kt.Revolved(t, 360, kt.Polygon(xy{0, -4, 0.5}, xy{0, 4})), volume: lemon},
		"apple": {
			solid: kt.Revolved(t, 360, kt.Polygon(xy{0, -4, 2}, xy{0, 4})), volume: lemon + 150*pi*pi,
		},
		"elliptical ring": {solid: kt.Revolved(t, 360, kt.Ellipse(9, 0, 2, 5)), volume: 180 * pi * pi},
		"spline ring":     {solid: kt.Revolved(t, 200, squareBlob(9)), volume: 10 * pi * squareBlobArea},
	} {
		t.Run(name, func(t *testing.T) {
			posed := kt.Moved(kt.Turned(c.solid, 1, 2, 3, 40), 900, -700, 30)
			mirrored := kt.Must(posed.Transformed(vec.Reflection(vec.V3{}, vec.XYZ(3, 1, 1))))
			for _, s := range []*solid.Solid{c.solid, posed, mirrored} {
				kt.RequireSound(t, s, name)
				assert.InEpsilon(t, c.volume, s.Volume(), 1e-10)
				if c.area > 0 {
					assert.InEpsilon(t, c.area, s.Area(), 1e-10)
				}
				if c.counts.Solids > 0 {
					assert.Equal(t, c.counts, s.Counts())
				}
			}
		})
	}
}

func TestCentroidAndInertia(t *testing.T) {
	cone := kt.Moved(kt.Must(solid.Cone(3, 0, 4)), 10, 20, 30).Mass()
	assert.Less(t, cone.Centroid.Dist(vec.XYZ(10, 20, 31)), 1e-10)
	assert.InEpsilon(t, 12*pi*0.3*9, cone.Inertia[2][2], 1e-10)
	assert.InEpsilon(t, 12*pi*(0.15*9+3.0/80*16), cone.Inertia[0][0], 1e-10)

	// An eighth of a turn puts half the difference of the principal moments off the diagonal.
	box := kt.Turned(kt.Must(solid.Box(6, 2, 1)), 0, 0, 1, 45).Mass()
	assert.InEpsilon(t, -16, box.Inertia[0][1], 1e-10)
	assert.InEpsilon(t, 40, box.Inertia[2][2], 1e-10)

	assert.InEpsilon(t, 40*pi*pi*(25+3), kt.Must(solid.Torus(5, 2)).Mass().Inertia[2][2], 1e-10)
}

func TestBoundsAreTight(t *testing.T) {
	box := kt.Turned(kt.Must(solid.Torus(5, 2)), 1, 0, 0, 30).Bounds()
	assert.Less(t, box.Max.Dist(vec.XYZ(7, 5*math.Cos(pi/6)+2, 4.5)), 1e-6)
	box = kt.Must(solid.Cone(3, 0, 4)).Bounds()
	assert.Less(t, box.Min.Dist(vec.XYZ(-3, -3, 0))+box.Max.Dist(vec.XYZ(3, 3, 4)), 1e-9)
}

func TestFacesAreNamedByTheirOrigin(t *testing.T) {
	s := kt.Extruded(t, vec.XYZ(0, 0, -2), kt.Rectangle(0, 0, 3, 4)).Named("pad")
	for name, normal := range map[solid.Name]vec.V3{
		{Feature: "pad", Role: solid.RoleStart}:              {Z: 1},
		{Feature: "pad", Role: solid.RoleEnd}:                {Z: -1},
		{Feature: "pad", Element: "1", Role: solid.RoleSide}: {X: 1},
	} {
		faces := s.FacesNamed(name)
		require.Len(t, faces, 1)
		plane, flat := faces[0].Plane()
		assert.True(t, flat)
		assert.Less(t, plane.Z.Dist(normal), 1e-15)
	}
}

func TestImpossibleSolidsAreRefused(t *testing.T) {
	disc := kt.Must(profile.FromLoops(t.Context(), [][]profile.Curve{kt.Circle(1, 0, 5)}))
	for reason, build := range map[string]func() (*solid.Solid, error){
		"box's height":    func() (*solid.Solid, error) { return solid.Box(1, 1, 0) },
		"radius":          func() (*solid.Solid, error) { return solid.Sphere(math.NaN()) },
		"only one radius": func() (*solid.Solid, error) { return solid.Cone(0, 0, 1) },
		"must not exceed": func() (*solid.Solid, error) { return solid.Torus(1, 2) },
		"above its plane": func() (*solid.Solid, error) {
			return solid.Extrude(t.Context(), disc, vec.World(), vec.XYZ(1, 0, 0))
		},
		"no region": func() (*solid.Solid, error) {
			return solid.Extrude(t.Context(), nil, vec.World(), vec.XYZ(0, 0, 1))
		},
		"at most 360": func() (*solid.Solid, error) {
			return solid.Revolve(t.Context(), disc, vec.World(), vec.V2{}, vec.XY(0, 1), 7)
		},
		"from the origin": func() (*solid.Solid, error) {
			return kt.Must(solid.Box(5, 5, 5)).Transformed(vec.Translation(vec.XYZ(1e6, 0, 0)))
		},
		"turned and mirrored": func() (*solid.Solid, error) {
			return kt.Must(solid.Box(5, 5, 5)).Transformed(vec.Scaling(1, 2, 1))
		},
	} {
		_, err := build()
		require.ErrorContains(t, err, reason)
	}
	_, err := solid.Revolve(t.Context(), disc, vec.World(), vec.V2{}, vec.XY(0, 1), pi)
	var placed *geom.Error
	require.ErrorAs(t, err, &placed)
	assert.Contains(t, placed.Reason, "crosses the axis")
	assert.Len(t, placed.Curves, 1)
}

func TestASplineThatStallsAtItsEndsBoundsItsWholeWall(t *testing.T) {
	a, b, c := vec.XYZ(0, 0, 0), vec.XYZ(4, 0, 0), vec.XYZ(4, 4, 0)
	for _, points := range [][]vec.V3{{a, b, c, c}, {a, a, b, c}} {
		arch := geom.Whole(geom.NewSpline(kt.Must(nurbs.NewCurve(3, []float64{0, 0, 0, 0, 1, 1, 1, 1}, points, nil))))
		s := kt.Extruded(t, vec.XYZ(0, 0, 5), []profile.Curve{{Segment: arch}, {Segment: geom.LineSegment(c, a)}})
		kt.RequireSound(t, s, "arch")
		// It encloses 3/5 of the triangle of its control points.
		assert.InEpsilon(t, 5*8*0.6, s.Volume(), 1e-9)
	}
}
