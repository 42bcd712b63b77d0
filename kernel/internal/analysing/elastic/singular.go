package elastic

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/analysing/tetra"
	"github.com/margay-cad/margay/kernel/internal/base/boxtree"
	"github.com/margay-cad/margay/kernel/vec"
)

// Singularity is a kind of place where the stress of the ideal model has no limit, so that it grows with each finer
// mesh.
type Singularity uint8

// The singularities.
const (
	NotSingular Singularity = iota
	LoadEdge
	SharpCorner
	SupportEdge
)

const (
	// sharp is the least angle of an inner corner that counts.
	sharp = 20 * math.Pi / 180
	// zoneShare is the reach of a singularity, as a share of the wall beside it.
	zoneShare = 0.5
	// standsOut is how many times the stress outside the zones a peak must be, to be put down to its singularity.
	standsOut = 1.03
)

// singularities returns the kind of each seam.
func (p *Problem) singularities(model *Model) []Singularity {
	holds := map[int]Hold{}
	for _, s := range p.Supports {
		for _, facet := range model.facetsOf(s.Region) {
			if earlier, held := holds[facet]; !held || earlier == Sliding {
				holds[facet] = s.Hold
			}
		}
	}
	kinds, drags := make([]Singularity, len(model.Seams)), p.dragsAcross(model)
	for i, seam := range model.Seams {
		a, heldA := holds[seam.Facets[0]]
		b, heldB := holds[seam.Facets[1]]
		// A sliding face is a mirror, in which an obtuse corner becomes an inner one.
		mirrored := heldA && a == Sliding || heldB && b == Sliding
		switch {
		case heldA && heldB:
		case (heldA || heldB) && (!mirrored || seam.Bend < (math.Pi-sharp)/2):
			kinds[i] = SupportEdge
		case seam.Bend < -sharp:
			kinds[i] = SharpCorner
		case drags(seam) && !heldA && !heldB:
			kinds[i] = LoadEdge
		}
	}
	return kinds
}

// dragsAcross returns a function that tells whether a force or a torque drags a face across one of its edges. The face
// beyond is free of the shear that would have to match it.
func (p *Problem) dragsAcross(model *Model) func(tetra.Seam) bool {
	// A load that leans less than this sine adds little to the stress on any mesh.
	const leastLean = 0.3
	tractions := map[int][]func(tetra.Sample) vec.V3{}
	for _, l := range p.Loads {
		if l.Force.Len()+l.Torque.Len() == 0 {
			continue
		}
		facets := model.facetsOf(l.Region)
		traction := model.traction(l, facets)
		for _, facet := range facets {
			tractions[facet] = append(tractions[facet], traction)
		}
	}
	return func(seam tetra.Seam) bool {
		if tractions[seam.Facets[0]] != nil && tractions[seam.Facets[1]] != nil && seam.Bend < sharp {
			return false // the load carries on
		}
		along := model.Nodes[seam.Nodes[2]].Sub(model.Nodes[seam.Nodes[0]])
		return slices.ContainsFunc(seam.Facets[:], func(facet int) bool {
			f := model.Facets[facet]
			normal := model.NormalAt(f, slices.Index(f.Nodes[:], seam.Nodes[1]))
			var load vec.V3
			for _, traction := range tractions[facet] {
				load = load.Add(traction(tetra.Sample{Point: model.Nodes[seam.Nodes[1]], Area: normal}))
			}
			return math.Abs(load.Dot(normal.Cross(along).Unit())) > leastLean*load.Len()
		})
	}
}

// zone is what lies within a reach of a straight piece of a singular edge.
type zone struct {
	from, to vec.V3
	reach    float64
}

// zones are found on the first mesh and then kept, so that the stress outside them can settle.
type zones struct {
	all  []zone
	tree *boxtree.Tree
}

func (p *Problem) zonesOf(model *Model) (z zones) {
	gauge := model.Gauge(p.wall())
	for i, kind := range p.singularities(model) {
		if kind == NotSingular {
			continue
		}
		seam := model.Seams[i]
		reach := zoneShare * min(gauge(model.Facets[seam.Facets[0]]), gauge(model.Facets[seam.Facets[1]]))
		for k := range 2 {
			z.all = append(z.all, zone{model.Nodes[seam.Nodes[k]], model.Nodes[seam.Nodes[k+1]], reach})
		}
	}
	// The boxes reach further, so that the depth is known on both sides of a zone's rim.
	z.tree = boxtree.Of(z.all, func(z zone) vec.Box3 { return vec.BoxOf(z.from, z.to).Grow(2 * z.reach) })
	return z
}

// depth says how far in a zone a node lies.
type depth struct {
	// share is 1 on the edge, 0 at the rim, and -1 far outside.
	share float64
	reach float64
}

func (z zones) depths(nodes []vec.V3) []depth {
	depths := make([]depth, len(nodes))
	var near []int
	for node, p := range nodes {
		depths[node].share = -1
		near = z.tree.Overlapping(vec.BoxOf(p), near[:0])
		for _, i := range near {
			zone := z.all[i]
			if share := 1 - p.DistToSegment(zone.from, zone.to)/zone.reach; share > depths[node].share {
				depths[node] = depth{share, zone.reach}
			}
		}
	}
	return depths
}

// Peak is the greatest von Mises stress of a region.
type Peak struct {
	Stress float64
	At     vec.V3
}

// Peaks describes the greatest stress of a state.
type Peaks struct {
	Highest Peak
	// Singularity is the one at which the highest lies, if any.
	Singularity Singularity
	// Sound is the greatest stress that has a limit: the highest or, if that is singular, the greatest outside the
	// zones.
	Sound Peak

	// watched is the stress that has to settle: that outside the zones wherever the highest is at a singular edge,
	// though it may not stand out yet.
	watched Peak
}

func (p *Problem) peaksOf(model *Model, stresses []tetra.Tensor, depths []depth) (peaks Peaks) {
	levels, top := make([]float64, len(stresses)), 0
	var outside Peak
	for node, stress := range stresses {
		levels[node] = stress.VonMises()
		if levels[node] > levels[top] {
			top = node
		}
		if depths[node].share <= 0 && levels[node] > outside.Stress {
			outside = Peak{levels[node], model.Nodes[node]}
		}
	}
	// The greatest is usually on a rim, and so between nodes.
	for _, f := range model.Facets {
		for _, t := range f.Triangles() {
			for k, a := range t {
				b := t[(k+1)%3]
				if depths[a].share <= 0 || depths[b].share > 0 {
					continue
				}
				share := depths[a].share / (depths[a].share - depths[b].share)
				if level := levels[a] + share*(levels[b]-levels[a]); level > outside.Stress {
					outside = Peak{level, model.Nodes[a].Lerp(model.Nodes[b], share)}
				}
			}
		}
	}
	peaks.Highest = Peak{levels[top], model.Nodes[top]}
	peaks.Sound, peaks.watched = peaks.Highest, peaks.Highest
	kind := p.singularityAt(model, int32(top))
	if kind != NotSingular {
		peaks.watched = outside
	}
	if kind != NotSingular && levels[top] > standsOut*outside.Stress {
		peaks.Singularity, peaks.Sound = kind, outside
	}
	return peaks
}

// singularityAt returns the kind of a singular edge that an element at a node touches.
func (p *Problem) singularityAt(model *Model, node int32) (found Singularity) {
	near := map[int32]bool{}
	for _, e := range model.Elements {
		for _, own := range e {
			if own != node {
				continue
			}
			for _, other := range e {
				near[other] = true
			}
		}
	}
	for i, kind := range p.singularities(model) {
		if nodes := model.Seams[i].Nodes; near[nodes[0]] || near[nodes[2]] {
			found = max(found, kind)
		}
	}
	return found
}
