package untangle_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/body"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/brep/crossing"
	"github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/internal/modelling/untangle"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// tangled returns the faces of some solids as one.
func tangled(solids ...*solid.Solid) *brep.Solid {
	var faces []*brep.Face
	for _, s := range solids {
		faces = append(faces, (*body.Body)(s).Topology().Faces()...)
	}
	return brep.NewSolid(faces)
}

// withFittedWalls returns a solid with a spline for each cylinder.
func withFittedWalls(s *brep.Solid) *brep.Solid {
	faces := slices.Clone(s.Faces())
	for i, f := range faces {
		if cylinder, ok := f.Surface.(geom.Cylinder); ok {
			spline := geom.NewSplineSurface(cylinder.NURBS(f.Domain().Window))
			faces[i] = &brep.Face{Trim: brep.NewTrim(spline, f.Loops, nil), Reversed: f.Reversed, Names: f.Names}
		}
	}
	return brep.NewSolid(faces)
}

func TestWhatIsEnclosedTwiceCountsOnce(t *testing.T) {
	cube := kerneltest.Extruded(t, vec.XYZ(0, 0, 4), kerneltest.Rectangle(0, 0, 4, 4))
	speck := kerneltest.Extruded(t, vec.XYZ(0, 0, 1), kerneltest.Rectangle(0, 0, 1, 1))
	rod := kerneltest.Extruded(t, vec.XYZ(0, 0, 4), kerneltest.Circle(0, 0, 1))
	// A ring of three sides with its base outward, like a turn of a thread in a nut.
	ring := kerneltest.Revolved(t, 360, kerneltest.Polygon([3]float64{5, 0}, [3]float64{5, 2}, [3]float64{4, 1}))
	const ringVolume, sharedByRings = 2 * math.Pi * (5 - 1.0/3), 2 * math.Pi * (5 - 0.25/3) / 16
	for name, c := range map[string]struct {
		tangle *brep.Solid
		volume float64
	}{
		"corners":      {tangled(cube, kerneltest.Moved(cube, 1, 2, 3)), 128 - 6},
		"flush":        {tangled(cube, kerneltest.Moved(cube, 1, 0, 0)), 80},
		"buried":       {tangled(cube, kerneltest.Moved(speck, 1, 1, 1)), 64},
		"pierced":      {tangled(cube, kerneltest.Moved(rod, 2, 2, 3)), 64 + 3*math.Pi},
		"turns":        {tangled(ring, kerneltest.Moved(ring, 0, 1.5, 0)), 2*ringVolume - sharedByRings},
		"fitted turns": {withFittedWalls(tangled(ring, kerneltest.Moved(ring, 0, 1.5, 0))), 2*ringVolume - sharedByRings},
	} {
		t.Run(name, func(t *testing.T) {
			require.Error(t, crossing.Check(t.Context(), c.tangle))
			united, err := untangle.Solid(t.Context(), c.tangle)
			require.NoError(t, err)
			s := (*solid.Solid)(body.Exact(united))
			kerneltest.RequireSound(t, s, name)
			require.InEpsilon(t, c.volume, s.Volume(), 1e-6)
		})
	}
}

func TestASoundSolidIsLeftAlone(t *testing.T) {
	cube := kerneltest.Extruded(t, vec.XYZ(0, 0, 4), kerneltest.Rectangle(0, 0, 4, 4))
	apart := tangled(cube, kerneltest.Moved(cube, 5, 0, 0))
	same, err := untangle.Solid(t.Context(), apart)
	require.NoError(t, err)
	require.Same(t, apart, same)
}
