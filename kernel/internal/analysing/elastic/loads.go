package elastic

import (
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/analysing/calculix"
	"github.com/margay-cad/margay/kernel/internal/analysing/tetra"
	"github.com/margay-cad/margay/kernel/vec"
)

// balanceTolerance is the share of the loads by which the reactions may miss them.
const balanceTolerance = 1e-3

// Wrench is a force, and a moment about the origin.
type Wrench struct{ Force, Moment vec.V3 }

func (w *Wrench) add(at, force vec.V3) {
	w.Force, w.Moment = w.Force.Add(force), w.Moment.Add(at.Cross(force))
}

// About returns the moment about a point.
func (w Wrench) About(p vec.V3) vec.V3 { return w.Moment.Sub(p.Cross(w.Force)) }

// spread adds a load to the nodes of some facets. on returns the force on a sample.
func (model *Model) spread(forces []vec.V3, facets []int, on func(tetra.Sample) vec.V3) {
	for _, i := range facets {
		f := model.Facets[i]
		for _, s := range model.Samples(f) {
			force := on(s)
			for k, node := range f.Nodes {
				forces[node] = forces[node].AddScaled(force, s.Weights[k])
			}
		}
	}
}

// survey returns the samples of some facets, with their area and their centre.
func (model *Model) survey(facets []int) (samples []tetra.Sample, area float64, centre vec.V3) {
	for _, i := range facets {
		for _, s := range model.Samples(model.Facets[i]) {
			samples, area, centre = append(samples, s), area+s.Area.Len(), centre.AddScaled(s.Point, s.Area.Len())
		}
	}
	return samples, area, centre.Scale(1 / area)
}

// traction returns the force of a load on a sample. A torque acts as if the facets were glued to something that turns:
// in proportion to the distance from the axis, and with no net force.
func (model *Model) traction(l Load, facets []int) func(tetra.Sample) vec.V3 {
	samples, area, centre := model.survey(facets)
	momentOf := func(spin vec.V3) (moment vec.V3) {
		for _, s := range samples {
			arm := s.Point.Sub(centre)
			moment = moment.AddScaled(arm.Cross(spin.Cross(arm)), s.Area.Len())
		}
		return moment
	}
	inertia := vec.Transform{X: momentOf(vec.V3{X: 1}), Y: momentOf(vec.V3{Y: 1}), Z: momentOf(vec.V3{Z: 1})}
	spin := inertia.Inverse().Vector(l.Torque)
	return func(s tetra.Sample) vec.V3 {
		return spin.Cross(s.Point.Sub(centre)).AddScaled(l.Force, 1/area).Scale(s.Area.Len())
	}
}

// load puts the loads in a deck, and returns what they come to at each node.
func (p *Problem) load(model *Model, deck *calculix.Deck) []vec.V3 {
	deck.Gravity = p.Gravity
	all := make([]vec.V3, len(model.Nodes))
	for _, l := range p.Loads {
		if facets := model.facetsOf(l.Region); l.Force.Len()+l.Torque.Len() > 0 {
			model.spread(all, facets, model.traction(l, facets))
			deck.Forces = slices.Clone(all)
		}
	}
	for _, l := range p.Loads {
		if l.Pressure == 0 {
			continue
		}
		if deck.Pressures == nil {
			deck.Pressures = make([]float64, len(model.Facets))
		}
		facets := model.facetsOf(l.Region)
		for _, i := range facets {
			deck.Pressures[i] += l.Pressure
		}
		model.spread(all, facets, func(s tetra.Sample) vec.V3 { return s.Area.Scale(-l.Pressure) })
	}
	if p.Gravity.Len() > 0 {
		for node, volume := range model.Volumes() {
			all[node] = all[node].AddScaled(p.Gravity, p.Density*volume)
		}
	}
	return all
}

// balance finds the reactions, and checks them against the loads. The solver's force at a held node includes the load
// there.
func (p *Problem) balance(s *Solution, loads []vec.V3, grips []grip) error {
	rest, size := slices.Clone(s.States[0].Forces), p.Solid.Bounds()
	var scale, noise float64
	for node, load := range loads {
		s.Applied.add(s.Nodes[node], load)
		scale, noise = scale+load.Len(), noise+calculix.Precision*rest[node].Len()
		rest[node] = rest[node].Sub(load)
	}
	s.Reactions = make([]Wrench, len(p.Supports))
	total := s.Applied
	for node, g := range grips {
		for i, force := range g.shares(rest[node]) {
			s.Reactions[g[i].support].add(s.Nodes[node], force)
			total.add(s.Nodes[node], force)
		}
	}
	miss := max(total.Force.Len(), total.About(size.Center()).Len()/size.Diagonal())
	s.Imbalance = miss / scale
	if !(miss <= balanceTolerance*scale+noise) {
		return fmt.Errorf("the reactions miss the loads by %.2g %%, so the answer cannot be trusted", 100*s.Imbalance)
	}
	return nil
}
