package elastic

import (
	"context"
	"math"

	"github.com/margay-cad/margay/kernel/internal/analysing/program"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/base/progress"
)

const (
	// An answer has settled when a finer mesh changes it by no more than these shares.
	stressSettles, displacementSettles, frequencySettles = 0.02, 0.01, 0.005
	// The stress beside a singularity is on a steep slope, where it is never known as well.
	besideSettles = 0.05
	mostPasses    = 6
	// A mesh of more than fineNodes is not refined. One of up to cheapNodes is while it is rough, since two rough
	// meshes can agree by chance.
	fineNodes, cheapNodes = 40_000, 15_000
	// Refining further makes up to furtherPasses more meshes, until one has more than furthestNodes.
	furtherPasses, furthestNodes = 3, 120_000
)

// settle solves on a mesh, and then on finer ones until one has more than some nodes. last may be nil.
func (m *mesher) settle(ctx context.Context, model *Model, last *Solution, o Options, nodes int) (*Solution, error) {
	for round := 1.0; ; round++ {
		_ = progress.Report(ctx, 1-math.Pow(0.7, round)) // the solver notices a cancel
		s, err := m.solve(ctx, model, o.Modes, model.suitsIteration())
		if err != nil {
			return m.fallBack(ctx, last, err)
		}
		s.follow(last)
		if s.Passes == o.Passes || len(s.Nodes) > nodes {
			return s, nil
		}
		if s.Settled && (o.Modes > 0 || len(s.Nodes) > cheapNodes || !m.isRough(s)) {
			return s, nil
		}
		if o.Each != nil {
			o.Each(s)
		}
		last = s
		if model, err = m.next(ctx, s); err != nil {
			return m.fallBack(ctx, last, err)
		}
	}
}

// CanGoFurther reports whether the answer has not settled, and only a limit on the work stopped it.
func (s *Solution) CanGoFurther() bool {
	return !s.Settled && s.Stopped == nil && len(s.Nodes) <= furthestNodes
}

// Further goes on from this mesh, past the usual limits. each is as in the Options.
func (s *Solution) Further(ctx context.Context, each func(*Solution)) (_ *Solution, err error) {
	defer fault.Contain(&err)
	m := s.mesher
	if m.folder, err = program.NewFolder(); err != nil {
		return nil, err
	}
	defer m.folder.Remove()
	m.folder.Spent = s.Outside
	model, err := m.next(ctx, s)
	if err != nil {
		return m.fallBack(ctx, s, err)
	}
	o := Options{Modes: s.Deck.Modes, Passes: s.Passes + furtherPasses, Each: each}
	return m.settle(ctx, model, s, o, furthestNodes)
}

// fallBack keeps the answer on a coarser mesh, which has passed its checks, and notes why it is the last.
func (m *mesher) fallBack(ctx context.Context, last *Solution, err error) (*Solution, error) {
	if last == nil || ctx.Err() != nil || fault.Is(err) {
		return nil, err
	}
	kept := *last
	kept.Stopped, kept.Outside = err, m.folder.Spent
	return &kept, nil
}

// follow compares the answer with that on the mesh before, which may be nil.
func (s *Solution) follow(last *Solution) {
	s.Passes = 1
	if last == nil {
		return
	}
	s.Passes = last.Passes + 1
	s.Change.Stress = change(last.watched.Stress, s.watched.Stress)
	s.Change.Displacement = change(last.MaxDisplacement, s.MaxDisplacement)
	for i := range s.Deck.Modes {
		s.Change.Frequency = max(s.Change.Frequency, change(last.States[i].Frequency, s.States[i].Frequency))
	}
	settles := stressSettles
	if s.watched != s.Highest {
		settles = besideSettles
	}
	s.Settled = s.Change.Stress <= settles && s.Change.Displacement <= displacementSettles &&
		s.Change.Frequency <= frequencySettles
}

func change(from, to float64) float64 {
	if from == to {
		return 0
	}
	return math.Abs(to-from) / max(from, to)
}
