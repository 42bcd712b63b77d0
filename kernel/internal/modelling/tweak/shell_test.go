package tweak

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/boolean"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/internal/modelling/sweep"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/vec"
)

func prism(height float64, corners ...vec.V2) *brep.Solid {
	var outline []planar.Curve
	for i, p := range corners {
		side := geom.LineSegment(p.V3(), corners[(i+1)%len(corners)].V3())
		outline = append(outline, planar.Curve{Segment: side, Name: strconv.Itoa(i)})
	}
	return sweep.Extrude([]planar.Region{planar.Simple(outline...)}, vec.World(), vec.V3{Z: height})
}

func at(p vec.V3) func(*brep.Face) bool {
	return func(f *brep.Face) bool { return f.Holds(p, geom.Tolerance) }
}

func offsets(t *testing.T, s *brep.Solid, distance float64) []Change {
	changes := make([]Change, len(s.Faces()))
	for i, f := range s.Faces() {
		var err error
		changes[i], err = offsetOf(f, distance, roomIn(s, func(*brep.Face) bool { return false }))
		require.NoError(t, err)
	}
	return changes
}

func TestAClosedShellThatIsCutOpenIsAnOpenOne(t *testing.T) {
	block := prism(10, vec.XY(0, 0), vec.XY(30, 0), vec.XY(30, 20), vec.XY(0, 20))
	for thickness, want := range map[float64]float64{1: 6000 - 28*18*9, -1: 32*22*11 - 6000} {
		s, err := Wall{Thickness: thickness, Open: at(vec.XYZ(5, 5, 10))}.cutOpen(t.Context(), block)
		require.NoError(t, err)
		require.NoError(t, s.Check(t.Context()))
		require.InEpsilon(t, want, s.Mass().Volume, 1e-12)
	}
}

func TestAnOpeningIsNotCutThroughAClosedFace(t *testing.T) {
	plug := prism(1, vec.XY(1, 1), vec.XY(3, 1), vec.XY(3, 3), vec.XY(1, 3))
	block := prism(10, vec.XY(0, 0), vec.XY(30, 0), vec.XY(30, 20), vec.XY(0, 20))
	require.NoError(t, Wall{Open: at(vec.XYZ(5, 5, 0))}.checkCovered(t.Context(), block, plug))
	require.ErrorContains(t, Wall{Open: at(vec.XYZ(5, 5, 10))}.checkCovered(t.Context(), block, plug), "no wall")
}

func TestLenientStarsCarryAnEdgeWithAHairOfAKink(t *testing.T) {
	const angle, distance = 0.01, 0.5
	slab := prism(5, vec.XY(-10, 0), vec.XY(0, 0), vec.Polar(10, angle), vec.XY(10*math.Cos(angle), 9), vec.XY(-10, 9))
	changes := offsets(t, slab, distance)
	exact, err := relink(t.Context(), remodel.NewStars(slab), changes)
	require.NoError(t, err)
	loose, err := relink(t.Context(), remodel.NewStars(slab).Lenient(distance*remodel.MostKink/2), changes)
	require.NoError(t, err)
	require.NoError(t, loose.Check(t.Context()))
	require.InDelta(t, exact.Mass().Volume, loose.Mass().Volume, 1e-3)
	for _, e := range loose.Edges() {
		require.Less(t, e.Tolerance, distance*angle*angle)
	}
}

func TestFacesAreIntersectedOnlyAroundTheVerticesThatNeedIt(t *testing.T) {
	// A small facet across one corner of a block is used up, so its vertices pass each other.
	block := prism(10, vec.XY(0, 0), vec.XY(30, 0), vec.XY(30, 20), vec.XY(0, 20))
	corner := sweep.HalfSpace(vec.NewFrame(vec.XYZ(0.3, 0, 0), vec.XYZ(-1, -1, -1), vec.V3{}), block.Box())
	s, err := boolean.Combine(t.Context(), boolean.Subtract, block, corner)
	require.NoError(t, err)
	changes := offsets(t, s, -1)
	g, err := regrow(t.Context(), remodel.NewStars(s), changes, newClearance(s, changes, -1),
		attempt{room: 1, local: true}, math.MaxInt)
	require.NoError(t, err)
	require.Zero(t, g.pairCount)
	hollow, err := g.resolve(t.Context(), false)
	require.NoError(t, err)
	require.InEpsilon(t, 28*18*8, hollow.Mass().Volume, 1e-12)
}
