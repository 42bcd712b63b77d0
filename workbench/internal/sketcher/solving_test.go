package sketcher

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// slowEdit opens a large sketch, and starts an edit whose solve lasts until it is let go or cancelled.
func slowEdit(t *testing.T) (e *Editor, commits *[]string, letGo, ended chan struct{}) {
	s := sketch.New()
	for i := range fewConstraints {
		_, err := s.Constrain(sketch.Fix, s.AddPoint(vec.XY(float64(i), 1)))
		require.NoError(t, err)
	}
	commits, letGo, ended = new([]string), make(chan struct{}), make(chan struct{})
	camera := view.NewNavigator(vec.XY(800, 600), nil).Camera
	e = New(Host{
		Plane: camera.Frame, Options: new(DefaultOptions()), Camera: func() view.Camera { return camera }, Fit: func() {}, Wake: func() {},
		Tell: func(ui.Note) {}, Commit: func(label string, _ *sketch.Sketch) { *commits = append(*commits, label) },
	}, s)
	e.solving.Await(untilDone)
	e.solve(e.sketch, func(ctx context.Context, s *sketch.Sketch) solution {
		defer close(ended)
		select {
		case <-letGo:
		case <-ctx.Done():
		}
		s.AddPoint(vec.XY(0, 5))
		return solved(ctx, s)
	}, func(done solution) { e.commit("Slow", done.Sketch, done.result) })
	require.NotNil(t, e.Solving(), "the editor did not wait")
	return e, commits, letGo, ended
}

func TestSlowSolveIsCommittedWhenItEnds(t *testing.T) {
	e, commits, letGo, _ := slowEdit(t)
	assert.True(t, e.Key(ui.Chord{Key: ui.Escape}, ""), "Escape does not close the sketch meanwhile")
	e.Insert("Next", sketch.New())
	assert.Empty(t, *commits)
	close(letGo)
	for e.Solving() != nil {
		e.solving.Await(untilDone)
	}
	assert.Equal(t, "Slow", (*commits)[0])
	assert.Equal(t, "2 degrees of freedom", e.Freedom().Text)
}

func TestCancelledSolveLeavesNoTrace(t *testing.T) {
	e, commits, _, ended := slowEdit(t)
	before := e.Geometry()
	e.AbandonSolve()
	<-ended
	e.Close()
	assert.Empty(t, *commits)
	assert.Same(t, before, e.Geometry())
	assert.Equal(t, "Fully constrained", e.Freedom().Text)
}
