package elastic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/margay-cad/margay/kernel/internal/analysing/calculix"
	"github.com/margay-cad/margay/kernel/internal/analysing/program"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// Options say what is asked of a problem.
type Options struct {
	// Modes, unless it is 0, asks for that many natural frequencies in place of the answer to the loads.
	Modes int
	// Passes, unless it is 0, limits the number of meshes.
	Passes int
	// Each, unless it is nil, is given the answer on each mesh that is then refined.
	Each func(*Solution)
}

// Solution is the answer on one mesh.
type Solution struct {
	*Model
	Deck *calculix.Deck
	// States has the answer to the loads, or one for each mode.
	States []calculix.State

	// These are for loads. Reactions has one for each support, and Imbalance is the share by which they miss.
	Peaks
	MaxDisplacement float64
	Applied         Wrench
	Reactions       []Wrench
	Imbalance       float64

	// Passes counts the meshes so far, and Change compares the last two.
	Passes  int
	Change  Change
	Settled bool
	// Stopped says why there was no finer mesh, where one was needed and failed.
	Stopped error
	// Outside is how long Gmsh and CalculiX have run.
	Outside time.Duration

	// mesher is as it was for this mesh, and depths are those of the nodes.
	mesher mesher
	depths []depth
}

// Change is by what shares an answer differs from that on the mesh before.
type Change struct{ Stress, Displacement, Frequency float64 }

// Solve meshes and solves until the answer settles, or the mesh may grow no more.
func (p *Problem) Solve(ctx context.Context, o Options) (_ *Solution, err error) {
	defer fault.Contain(&err)
	m := &mesher{Problem: p}
	if err := m.prepare(ctx); err != nil {
		return nil, err
	}
	if m.folder, err = program.NewFolder(); err != nil {
		return nil, err
	}
	defer m.folder.Remove()
	model, err := m.start(ctx)
	if err != nil {
		return nil, err
	}
	m.singular = p.zonesOf(model)
	o.Passes = min(cmp.Or(o.Passes, mostPasses), mostPasses)
	return m.settle(ctx, model, nil, o, fineNodes)
}

// prepare refuses what it can without the programs.
func (m *mesher) prepare(ctx context.Context) (err error) {
	if m.Solid.IsMesh() {
		if err := m.Solid.Check(); err != nil {
			return err
		}
	}
	m.fused = m.Solid
	if members := m.Solid.Members(); len(members) > 1 {
		if m.fused, err = solid.Union(ctx, members...); err != nil {
			return fmt.Errorf("the bodies cannot be bonded: %w", err)
		}
	}
	if len(m.Supports) == 0 {
		return m.falling(m.fused)
	}
	for _, needed := range []program.Program{program.Gmsh, program.CalculiX} {
		if _, err := needed.Find(); err != nil {
			return err
		}
	}
	return nil
}

// suitsIteration reports whether the direct solver would need too much memory. That comes soon in a bulky part. On thin
// walls it needs far less, and iteration is several times slower.
func (model *Model) suitsIteration() bool {
	const bulkyNodes, thinNodes, elementsPerFacet = 70_000, 150_000, 3
	if len(model.Elements) > elementsPerFacet*len(model.Facets) {
		return len(model.Nodes) > bulkyNodes
	}
	return len(model.Nodes) > thinNodes
}

// solve runs CalculiX on one mesh. Where iteration fails, it solves directly.
func (m *mesher) solve(ctx context.Context, model *Model, modes int, iterate bool) (*Solution, error) {
	depths := m.singular.depths(model.Nodes)
	deck := &calculix.Deck{Mesh: model.Mesh, Young: m.Young, Poisson: m.Poisson, Density: m.Density, Modes: modes}
	grips := m.grips(model)
	for _, g := range grips {
		deck.Held = append(deck.Held, g.directions())
	}
	if err := m.checkHeld(model, deck.Held); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(grips, func(g grip) bool { return len(g) < 3 }) {
		return nil, errors.New("the supports leave nothing of the part free to move")
	}
	var loads []vec.V3
	if modes == 0 {
		loads, deck.Iterative = m.load(model, deck), iterate
	}
	run := func() (s *Solution, err error) {
		s = &Solution{Model: model, Deck: deck, mesher: *m, depths: depths}
		s.States, err = deck.Run(ctx, m.folder)
		s.Outside = m.folder.Spent
		if err == nil && modes == 0 {
			err = m.balance(s, loads, grips)
		}
		return s, err
	}
	s, err := run()
	if err != nil && deck.Iterative && ctx.Err() == nil {
		deck.Iterative = false
		s, err = run()
	}
	if err != nil || modes > 0 {
		return s, err
	}
	s.Peaks = m.peaksOf(model, s.States[0].Stresses, depths)
	for _, u := range s.States[0].Displacements {
		s.MaxDisplacement = max(s.MaxDisplacement, u.Len())
	}
	if s.MaxDisplacement == 0 {
		return nil, errors.New("the loads go straight into the supports: load a face that is not held")
	}
	return s, nil
}

// CentreOf returns that of the area of a support's faces.
func (s *Solution) CentreOf(support int) vec.V3 {
	_, _, centre := s.survey(s.facetsOf(s.mesher.Supports[support].Region))
	return centre
}

// ShapesAt returns the displacements of each state at the nodes of this mesh, or of another of the same solid.
func (s *Solution) ShapesAt(nodes []vec.V3) [][]vec.V3 {
	shapes := make([][]vec.V3, len(s.States))
	for _, p := range nodes {
		e, place, _ := s.Locate(p)
		for i, state := range s.States {
			shapes[i] = append(shapes[i], e.Value(state.Displacements, place))
		}
	}
	return shapes
}
