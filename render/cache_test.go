package render

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// generatedBy returns the number of pieces that a scene needs beyond those in the cache.
func (s *stage) generatedBy(scene Scene) int {
	before := s.Stats().Generated
	s.settle(scene)
	return s.Stats().Generated - before
}

func TestOnlyWhatChangedIsGenerated(t *testing.T) {
	s, part := newStage(t, stageOptions{}), plate(t, 8, 5)
	scene := s.whole(part)
	assert.Equal(t, len(part.Faces())+len(part.Edges()), s.generatedBy(scene))
	assert.Zero(t, s.generatedBy(s.scene(part, vec.XYZ(-1, 0.3, -1), part.Bounds().Center(), scene.View.Pixel)), "turning needs nothing new")

	scene.Bodies[0].Solid = must(solid.Subtract(t.Context(), part, moved(must(solid.Cylinder(1, 9)), 20, 20, -1)))
	assert.Equal(t, 5, s.generatedBy(scene), "the top, the bottom, the new wall and its two rims")
	scene.Bodies[0].Solid = part
	assert.Zero(t, s.generatedBy(scene), "nor does an undo")
}

func TestWhatIsOffTheScreenIsCulled(t *testing.T) {
	s, part := newStage(t, stageOptions{}), plate(t, 8, 5)
	s.settle(s.scene(part, vec.XYZ(0, 0, 1), vec.XYZ(35, 25, 0), 0.02))
	assert.InDelta(t, 5, s.Stats().Pieces, 1, "one hole with its rims, and a few tiles of the top")
	s.settle(s.scene(part, vec.XYZ(0, 0, 1), vec.XYZ(350, 25, 0), 0.02))
	assert.Zero(t, s.Stats().Triangles+s.Stats().Lines)
}

func TestCacheStaysWithinItsBudget(t *testing.T) {
	s, part := newStage(t, stageOptions{}), parts(t)["torus"]
	s.budget = leastBudget
	require.NoError(t, s.Use(High))
	most := 0
	for step := range 60 {
		at := part.Edges()[0].Segment().At(float64(step) / 60)
		s.settle(s.scene(part, part.FacesAt(part.Edges()[0])[0].NormalAt(at), at, math.Pow(3, -float64(3+step%8))))
		s.Begin(s.area.Max, background)
		most = max(most, s.Stats().Bytes)
	}
	assert.LessOrEqual(t, most, leastBudget)
	assert.Greater(t, most, leastBudget/2, "the tour does fill the cache")
	assert.NoError(t, s.Err())
}

func TestFramesShowTheWholeSolidWhileItIsRefined(t *testing.T) {
	s, part := newStage(t, stageOptions{}), plate(t, 20, 20)
	require.NoError(t, s.Use(Medium))
	scene := s.whole(part)
	scene.Bodies[0].Mesh = must(mesh.Of(t.Context(), part, mesh.Options{Chord: 0.05}))
	for _, zoom := range []float64{1, 6} {
		scene.View.Pixel /= zoom
		var covered []float64
		for refining := true; refining; refining = s.Refining() {
			s.paint(scene)
			picture := s.Pixels()
			covered = append(covered, share(picture, func(x, y int) bool { return !isBackground(picture.RGBAAt(x, y)) }))
		}
		assert.Greater(t, len(covered), 1, "the first frame does not wait for all the pieces")
		for _, c := range covered {
			require.InEpsilon(t, covered[len(covered)-1], c, 0.03)
		}
	}
}

func TestMovingLinesAreSmoothedOnceAtRest(t *testing.T) {
	s, part := newStage(t, stageOptions{}), plate(t, 30, 25)
	scene := s.whole(part)
	still := s.settle(scene)
	s.paint(s.scene(part, vec.XYZ(1, 1, 1), vec.V3{}, 0))
	require.True(t, s.motion.plain)
	assert.Equal(t, still, s.settle(scene))
}
