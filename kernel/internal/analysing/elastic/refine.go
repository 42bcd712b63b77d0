package elastic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/analysing/calculix"
	"github.com/margay-cad/margay/kernel/internal/analysing/gmsh"
	"github.com/margay-cad/margay/kernel/internal/analysing/tetra"
)

const (
	// errorAim is the error of an element's stress that is aimed at, as a share of the peak.
	errorAim = 0.01
	// In one pass an edge shrinks to no less than mostShrink, and at the peak at least to peakShrink, so that two
	// passes which agree there are two different meshes. A shrink to more than slightShrink is not worth making.
	mostShrink, peakShrink, slightShrink = 0.35, 0.55, 0.9
	// nearPeak is the share of the peak from which a stress may turn out to be the greatest.
	nearPeak = 0.9
	// The errors of the elements within peakReach of their sizes from the peak count peakFavour times.
	peakReach, peakFavour = 1.5, 3
	// zoneFloor is the least size in a zone, in reaches. Finer elements would only chase the singularity.
	zoneFloor = 0.6
	// A pass may add growth times the elements that there are, or else leastAdded, but no more than mostAdded.
	growth, leastAdded, mostAdded = 1.0, 3000, 12_000
)

// demand is what an element asks for.
type demand struct {
	size, floor float64
	// excess is its error over the aim.
	excess float64
}

// shrink returns the share of its size that an element is to have, where the aim is some times looser. The error of
// the stress falls with the square of the size.
func (d demand) shrink(looser float64) float64 {
	shrink := max(math.Sqrt(looser/d.excess), mostShrink, d.floor/d.size)
	if shrink > slightShrink {
		return 1
	}
	return shrink
}

// errorOf estimates the error of an element's stress by how far that is from the average with its neighbours.
func (p *Problem) errorOf(model *Model, e tetra.Element, size float64, state *calculix.State) (worst float64) {
	for _, at := range tetra.Gauss() {
		own := p.stressOf(model.Gradient(e, state.Displacements, at))
		worst = max(worst, own.AddScaled(e.Tensor(state.Stresses, at), -1).VonMises())
	}
	const noiseGain = 4 // of differences between rounded displacements
	return max(0, worst-noiseGain*calculix.Precision*p.Young*state.Displacements[e[0]].Len()/size)
}

// isRough reports whether most of the elements near the greatest stress that has a limit are far off.
func (p *Problem) isRough(s *Solution) bool {
	state, peak, balance := &s.States[0], s.watched.Stress, 0
	isHigh := func(node int32) bool { return state.Stresses[node].VonMises() > nearPeak*peak }
	isInZone := func(node int32) bool { return s.depths[node].share > 0 }
	for _, e := range s.Elements {
		switch {
		case !slices.ContainsFunc(e[:], isHigh) || slices.ContainsFunc(e[:], isInZone):
		case p.errorOf(s.Model, e, s.Size(e), state) > stressSettles*peak:
			balance++
		default:
			balance--
		}
	}
	return balance > 0
}

// demands weighs each element's error by its stress, since the peak is what is asked for.
func (p *Problem) demands(s *Solution) []demand {
	demands := make([]demand, len(s.Elements))
	for k := range s.States {
		state := &s.States[k]
		peaks := p.peaksOf(s.Model, state.Stresses, s.depths)
		peak := cmp.Or(peaks.watched.Stress, peaks.Highest.Stress)
		for i, e := range s.Elements {
			d, level, deepest := &demands[i], 0.0, depth{share: -1}
			d.size = s.Size(e)
			for _, node := range e {
				level = max(level, min(1, state.Stresses[node].VonMises()/peak))
				if s.depths[node].share > deepest.share {
					deepest = s.depths[node]
				}
			}
			// A peak that is not singular may lie in a zone, as on a small fillet beside a support.
			atPeak := s.Centre(e).Dist(peaks.watched.At) < peakReach*d.size
			if deepest.share > 0 && (!atPeak || peaks.watched != peaks.Highest) {
				d.floor = zoneFloor * deepest.reach
			}
			d.excess = max(d.excess, math.Sqrt(level)*p.errorOf(s.Model, e, d.size, state)/(errorAim*peak))
			if level > nearPeak {
				d.excess = max(d.excess, level*level/(peakShrink*peakShrink))
			}
			if atPeak {
				d.excess *= peakFavour
			}
		}
	}
	return demands
}

// affordable returns how much looser the aim must be for the next mesh to add no more than some elements.
func affordable(demands []demand, allowed float64) (looser float64) {
	const step = 1.15
	for looser = 1; ; looser *= step {
		added := 0.0
		for _, d := range demands {
			shrink := d.shrink(looser)
			added += 1/(shrink*shrink*shrink) - 1
		}
		if !(added > allowed) {
			return looser
		}
	}
}

// next returns a finer mesh. One far larger than foreseen is made again, which costs less than solving it.
func (m *mesher) next(ctx context.Context, s *Solution) (model *Model, err error) {
	const tries, overrun = 3, 1.5
	if m.sizes.Spots == nil {
		// Curvature needs a least size, or every tiny fillet gets tiny elements, and that would hold back the spots.
		m.sizes = gmsh.Sizes{Most: m.sizes.Most, Spots: presentSpots(s.Model, m.sizes.Least), Careful: m.sizes.Careful}
	}
	demands := m.demands(s)
	allowed := min(max(growth*float64(len(demands)), leastAdded), mostAdded)
	sizes, asked := m.sizes, allowed
	for range tries {
		sizes.Spots = append(slices.Clip(m.sizes.Spots), spotsFor(s.Model, demands, affordable(demands, asked))...)
		model, err = m.mesh(ctx, sizes)
		if isFinal(ctx, err) {
			break
		}
		if err != nil {
			sizes.Careful = !sizes.Careful
			continue
		}
		added := float64(len(model.Elements) - len(s.Elements))
		if added <= overrun*allowed {
			break
		}
		asked *= allowed / added
	}
	m.sizes = sizes
	return model, err
}

// spotsFor returns the sizes that some demands come to.
func spotsFor(model *Model, demands []demand, looser float64) (spots []gmsh.Spot) {
	sums, counts := make([]float64, len(model.Nodes)), make([]float64, len(model.Nodes))
	for i, d := range demands {
		if shrink := d.shrink(looser); shrink < 1 {
			for _, node := range model.Elements[i] {
				sums[node], counts[node] = sums[node]+shrink*d.size, counts[node]+1
			}
		}
	}
	for node, sum := range sums {
		if sum > 0 {
			spots = append(spots, gmsh.Spot{At: model.Nodes[node], Size: sum / counts[node]})
		}
	}
	return spots
}

// presentSpots returns the sizes that the boundary has.
func presentSpots(model *Model, least float64) (spots []gmsh.Spot) {
	for _, f := range model.Facets {
		a, b, c := model.Nodes[f.Nodes[0]], model.Nodes[f.Nodes[1]], model.Nodes[f.Nodes[2]]
		size := (a.Dist(b) + b.Dist(c) + c.Dist(a)) / 3
		spots = append(spots, gmsh.Spot{At: a.Add(b).Add(c).Scale(1.0 / 3), Size: max(least, size)})
	}
	return spots
}
