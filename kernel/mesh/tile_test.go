package mesh_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	. "github.com/margay-cad/margay/kernel/internal/kerneltest" //nolint:revive // the shapes read better bare
	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

func tiledShapes(t *testing.T) map[string]*solid.Solid {
	cut := func(a, b *solid.Solid) *solid.Solid { return Must(solid.Subtract(t.Context(), a, b)) }
	rod := Turned(Moved(Must(solid.Cylinder(2, 40)), 1, 0.5, -20), 1, 0.2, 0, 70)
	blob := Blob(vec.XYZ(3, 0, 0), vec.XYZ(9, -2, 0), vec.XYZ(11, 5, 0), vec.XYZ(6, 3, 0), vec.XYZ(2, 7, 0))
	return map[string]*solid.Solid{
		"sphere":        Must(solid.Sphere(5)),
		"drilled ball":  cut(Must(solid.Sphere(5)), rod),
		"drilled cone":  cut(Moved(Must(solid.Cone(8, 0, 12)), 0, 0, -4), rod),
		"drilled torus": cut(Must(solid.Torus(7, 3)), rod),
		"drilled pipe":  cut(Moved(Must(solid.Cylinder(5, 20)), 0, 0, -10), rod),
		"spline prism":  cut(Moved(Extruded(t, vec.XYZ(1, 0, 12), blob), -6, -2, -6), rod),
		"spline ring":   Revolved(t, 250, blob),
		"ellipse":       Extruded(t, vec.XYZ(0, 0, 3), Ellipse(0, 0, 9, 3), Circle(4, 0, 1)),
		// The chords of the outer circle cross those of the hole.
		"thin wall": Extruded(t, vec.XYZ(0, 0, 3), Circle(0, 0, 9), Circle(0.6, 0.8, 7.9999)),
	}
}

func TestTilesCoverEachFaceWithinTheTolerance(t *testing.T) {
	const chord = 0.01
	for name, s := range tiledShapes(t) {
		for _, face := range s.Faces() {
			tiles, perimeter := mesh.TilesOf(face), 0.0
			for _, loop := range face.Loops() {
				for _, edge := range loop {
					perimeter += edge.Segment().Length()
				}
			}
			for depth := range 5 {
				area := 0.0
				var halves []mesh.Tile
				for _, tile := range tiles {
					halves = append(halves, tile.Halves(depth%2)...)
					if layout := tile.Lay(chord); layout != nil {
						area += checkedArea(t, name, face, layout.Fill(), chord)
					}
				}
				require.InDelta(t, face.Area(), area, chord*(perimeter+face.Area()), "%s at depth %d", name, depth)
				tiles = halves
			}
		}
	}
}

// checkedArea returns the area that the triangles show to the outside, and checks that they lie near the face.
func checkedArea(t *testing.T, name string, face solid.Face, filled mesh.Face, chord float64) (area float64) {
	for i, corners := range filled.Triangles {
		a, b, c := filled.Positions[corners[0]], filled.Positions[corners[1]], filled.Positions[corners[2]]
		area += b.Sub(a).Cross(c.Sub(a)).Dot(filled.Normals[corners[0]]) / 2
		if i%23 == 0 {
			require.Less(t, face.Dist(a.Add(b).Add(c).Scale(1.0/3)), 1.5*chord, name)
		}
	}
	return area
}

func TestFormHasTheTilesOwnPoints(t *testing.T) {
	fractions := []float64{0, 0.13, 0.5, 0.77, 1}
	for name, s := range tiledShapes(t) {
		for _, face := range s.Faces() {
			for _, tile := range append(mesh.TilesOf(face), mesh.TilesOf(face)[0].Halves(geom.U)...) {
				us, vs := tile.FormParams(geom.U, fractions), tile.FormParams(geom.V, fractions)
				for i, u := range us {
					for j, v := range vs {
						want, _ := tile.At(vec.XY(fractions[i], fractions[j]))
						require.Less(t, tile.Form().Point(vec.XY(u, v)).Dist(want), 1e-11, name)
					}
				}
			}
		}
	}
}

func TestTinyTileOnACircleIsCutInTheRightPlace(t *testing.T) {
	disc := Must(solid.Cylinder(50, 1)).FacesNamed(solid.Name{Role: solid.RoleEnd})[0]
	target, tile := vec.Polar(50, 0.7).V3().Add(vec.XYZ(0, 0, 1)), mesh.TilesOf(disc)[0]
	for depth := range 36 {
		for _, half := range tile.Halves(depth % 2) {
			if half.Form().Bounds().Grow(1e-12).Contains(target) {
				tile = half
			}
		}
	}
	layout := tile.Lay(1e-7)
	require.NotEmpty(t, layout.Cuts)
	require.Less(t, len(layout.Cuts), 10)
	for u := 0.05; u < 1; u += 0.1 {
		for v := 0.05; v < 1; v += 0.1 {
			if p, _ := tile.At(vec.XY(u, v)); math.Abs(p.V2().Len()-50) > 2e-7 {
				require.Equal(t, p.V2().Len() < 50, layout.Contains(vec.XY(u, v)))
			}
		}
	}
}

func TestBridgesCloseTheGapToALooseEdge(t *testing.T) {
	const radius, gap = 5, 1e-3
	wall := geom.Cylinder{Frame: vec.World(), Radius: radius}
	rim := func(height, radius float64) *brep.Loop {
		circle := geom.Whole(geom.Circle{Frame: vec.World().At(vec.XYZ(0, 0, height)), Radius: radius})
		end := &brep.Vertex{Point: circle.Start()}
		return brep.NewLoop(wall, []brep.Use{{Edge: brep.NewEdge(circle, end, end, 2*gap), Reversed: height > 0}})
	}
	face := &brep.Face{Trim: brep.NewTrim(wall, []*brep.Loop{rim(0, radius+gap), rim(2, radius)}, nil)}
	tile, area := mesh.TilesOf(solid.Face(brep.HandleOf(face)))[0], 0.0
	require.Empty(t, tile.Bridges(10*gap))
	for _, bridge := range tile.Bridges(gap / 100) {
		area += bridge.Face[0].Dist(bridge.Face[1]) * bridge.Face[0].Dist(bridge.Edge[0])
	}
	require.InEpsilon(t, 2*math.Pi*radius*gap, area, 1e-3)
}
