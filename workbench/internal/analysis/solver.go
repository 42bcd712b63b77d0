package analysis

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/margay-cad/margay/kernel/analysis"
	"github.com/margay-cad/margay/kernel/exchange"
	"github.com/margay-cad/margay/workbench/internal/core"
	"github.com/margay-cad/margay/workbench/internal/job"
	"github.com/margay-cad/margay/workbench/internal/scenery"
)

// solver has the answer to a study, and the job that finds it.
type solver struct {
	display
	// result may be of an earlier setup. It is complete once no finer mesh is to come.
	result   analysis.Result
	complete bool

	solving  job.Slot
	progress *core.Progress
	// underWay is what the job solves, and interim takes the results that it has on its way.
	underWay *analysis.Setup
	interim  *atomic.Pointer[analysis.Result]
	// shown tells that a result of the job has been shown, so that the next need not be brought up.
	shown bool

	// refusal is why the setup that was last tried has no answer.
	refusal error
	motion  *motion
	now     time.Time
}

func (s *solver) hasResult() bool { return s.result.Statics != nil || s.result.Vibrations != nil }

// outdated reports whether the result is not that of the study as it is.
func (s *session) outdated() bool {
	kept := s.result.For(s.setup)
	return kept.Statics != s.result.Statics || kept.Vibrations != s.result.Vibrations && kept.Statics == nil
}

func (s *session) isSolved() bool { return s.hasResult() && !s.outdated() }

// dropOutdatedWork stops a job whose study has changed, and keeps of the result what still holds, if anything does.
func (s *session) dropOutdatedWork() {
	if s.underWay != nil && !s.underWay.Equal(s.setup) {
		s.solving.Cancel()
		s.underWay, s.refusal = nil, nil
	}
	if s.isSolved() {
		s.setResult(s.result.For(s.setup))
	}
}

// outcome is a result or, for a part that is loose, the piece to show.
type outcome struct {
	analysis.Result
	motion *motion
}

func solve(s *session) {
	setup, earlier := s.setup, analysis.Result{}
	if s.complete {
		earlier = s.result
	}
	s.startSolving(func(ctx context.Context, each func(analysis.Result)) (analysis.Result, error) {
		return setup.Solve(ctx, analysis.Options{Earlier: earlier, Each: each})
	})
}

func (s *session) canGoFurther() bool { return s.canSolve() && s.isSolved() && s.result.CanGoFurther() }

func goFurther(s *session) { s.startSolving(s.result.Further) }

func (s *session) startSolving(work func(context.Context, func(analysis.Result)) (analysis.Result, error)) {
	const steps = 100
	progress, interim, wake := &core.Progress{}, &atomic.Pointer[analysis.Result]{}, s.Bench.Host.Wake
	each := func(r analysis.Result) {
		interim.Store(&r)
		wake()
	}
	s.underWay, s.progress, s.interim, s.shown, s.refusal, s.motion = s.setup, progress, interim, false, nil, nil
	job.Start(&s.solving, "Solving", func(ctx context.Context) (outcome, error) {
		watched := exchange.WithProgress(ctx, func(fraction float64) { progress.Set(int(fraction*steps), steps) })
		result, err := work(watched, each)
		loose, isLoose := errors.AsType[*analysis.Loose](err)
		if !isLoose {
			return outcome{Result: result}, err
		}
		// A piece that cannot be drawn still gets its arrow.
		piece, _ := scenery.New(ctx, []scenery.Item{{Solid: loose.Piece}}, scenery.Options{}, &scenery.Scenery{})
		return outcome{motion: &motion{Loose: loose, piece: piece, size: loose.Piece.Bounds().Diagonal()}}, err
	}, s.solved)
}

func (s *session) solved(o outcome, err error) {
	if err == nil {
		s.show(o.Result, true)
		return
	}
	if s.refusal = err; s.inDialog() {
		return
	}
	if _, missing := errors.AsType[*analysis.Missing](err); missing {
		s.refusal = nil
		startFindingPrograms(s)
		return
	}
	s.endTool()
	if s.motion = o.motion; o.motion != nil {
		s.motion.started = time.Now()
	}
}

func (s *session) takeInterim() {
	if !s.solving.Running() {
		return
	}
	if r := s.interim.Swap(nil); r != nil {
		s.show(*r, false)
	}
}

// show takes a result of the job. The first takes the place of the guide.
func (s *session) show(r analysis.Result, complete bool) {
	if s.setup.Equal(r.Setup) {
		r = r.For(s.setup)
	}
	s.setResult(r)
	s.complete = complete
	if !s.shown && is[guideTool](s) {
		showResult(s)
	}
	s.shown = true
}
