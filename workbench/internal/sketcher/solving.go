package sketcher

import (
	"context"
	"time"

	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/workbench/internal/job"
	"github.com/margay-cad/margay/workbench/ui"
)

const (
	// A sketch of fewer constraints solves in milliseconds. It is always waited for, so that no click is missed on a busy machine.
	fewConstraints = 200
	briefly        = 60 * time.Millisecond
	untilDone      = time.Hour
)

// solution is a sketch with the solver's verdict on it.
type solution struct {
	*sketch.Sketch
	result sketch.Result
}

func solved(ctx context.Context, s *sketch.Sketch) solution { return solution{s, s.SolveContext(ctx)} }

// solving is the solve that the editor is waiting for. Meanwhile the view moves, and the sketch takes no input.
type solving struct {
	job.Slot
	isEdit bool   // and not the check of a sketch that was loaded
	next   func() // what the user has asked for since
}

// solve hands a copy of a sketch to work, on another goroutine, and its solution to then. Where that is quick, then
// is called before solve returns. work must not touch the editor.
func (e *Editor) solve(s *sketch.Sketch, work func(context.Context, *sketch.Sketch) solution, then func(solution)) {
	own, late, patience := s.Clone(), false, briefly
	if len(s.Constraints()) < fewConstraints {
		patience = untilDone
	}
	e.solving.isEdit = true
	job.Start(&e.solving.Slot, "Solving", func(ctx context.Context) (solution, error) { return work(ctx, own), nil }, func(done solution, err error) {
		next := e.solving.next
		if e.solving.next = nil; err != nil {
			e.AbandonSolve()
			e.host.Tell(ui.Note{Text: ui.Sentence(err), Tone: ui.Bad})
			return
		}
		if then(done); late && e.pointing() && e.inPlace == nil {
			e.tool.move()
		}
		if next != nil {
			next()
		}
	})
	e.solving.Await(patience)
	late = true
}

// solveAndCommit commits a conflict too, with the geometry as it was, for the user to choose what to give up.
func (e *Editor) solveAndCommit(label string, s *sketch.Sketch) {
	e.solve(s, solved, func(done solution) { e.commit(label, done.Sketch, done.result) })
}

// check shows a sketch at once, and adds the solver's verdict when that comes.
func (e *Editor) check(s *sketch.Sketch) {
	e.solve(s, solved, func(done solution) { e.adopt(done.Sketch, done.result) })
	if e.solving.isEdit = false; e.solving.Running() || e.sketch == nil {
		e.adopt(s.Clone(), sketch.Result{Solved: true})
		e.unchecked = true
	}
}

// settled keeps a value that is being typed, and calls then once that is solved.
func (e *Editor) settled(then func()) {
	if e.closeInPlace(true); e.solving.Running() {
		e.solving.next = then
	} else {
		then()
	}
}

func (e *Editor) onceSettled(then func()) func() { return func() { e.settled(then) } }

// Solving returns the solve that is under way, or nil.
func (e *Editor) Solving() *job.Slot {
	if e.solving.Running() {
		return &e.solving.Slot
	}
	return nil
}

// AbandonSolve drops the edit that was being solved.
func (e *Editor) AbandonSolve() {
	e.solving.Cancel()
	if e.solving.next = nil; e.sketch != nil {
		e.endTool()
		e.findRegions()
	}
}
