package sketcher

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/outline"
)

func TestIslandsShadeWhatOneArrangementWould(t *testing.T) {
	oddlyCovered := func(material []profile.Region, p vec.V2) (odd bool) {
		for _, region := range material {
			odd = odd != region.Contains(p)
		}
		return odd
	}
	for seed := range uint64(60) {
		random, s := rand.New(rand.NewPCG(seed, 0)), sketch.New()
		spot := func() vec.V2 { return vec.XY(float64(random.IntN(40)), float64(random.IntN(40))) }
		for _, size := range []float64{50, 45, 12, 6, 6, 2, 2, 2} {
			center := spot()
			_, err := s.AddCenteredRectangle(center, center.Add(vec.XY(size, size)))
			require.NoError(t, err)
		}
		from := spot()
		curves := append(s.Curves(), profile.Curve{Segment: geom.CircleSegment(spot(), 3)},
			profile.Curve{Segment: geom.LineSegment(from.V3(), from.Add(vec.XY(5, 3)).V3())})

		whole, err := profile.Arrange(t.Context(), curves)
		require.NoError(t, err)
		found, err := regionsOf(t.Context(), curves, outline.For(vec.World(), 1))
		require.NoError(t, err)
		assert.ElementsMatch(t, whole.OpenEnds(), found.openEnds)
		for _, region := range whole.Regions() {
			p := region.InteriorPoint()
			require.Equal(t, oddlyCovered(whole.Alternating(), p), oddlyCovered(found.material, p), "seed %d at %v", seed, p)
		}
	}
}
