package heal

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/base/progress"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/vec"
)

// measure closes the gaps that it can, and gives each edge the tolerance that the rest need.
func (m *mender) measure(ctx context.Context) error {
	for _, f := range m.faces {
		f.turnSphere()
	}
	edges, fins := rings(m.faces)
	starts, gaps := make([]vec.V3, len(edges)), make([]float64, len(edges)+1)
	for i, e := range edges {
		starts[i] = e.From.Point
	}
	if err := tightenVertices(ctx, edges, fins, m.widestGap); err != nil {
		return err
	}
	done, loose := progress.Counter(ctx, len(edges)), make([]bool, len(edges))
	err := parallel.Each(ctx, len(edges), 16, func(i int) error {
		e := edges[i]
		gap, worst := gapOf(e, fins[e])
		gaps[i] = max(gap, e.From.Point.Dist(starts[i]))
		if !(gap < m.widestGap) {
			return tooWide(e, worst, gap)
		}
		if gap > harmlessGap {
			gap = tighten(e, fins[e], gap)
		}
		loose[i] = gap > absorbedGap
		if loose[i] {
			lay(e, fins[e])
		}
		absorb(e, gap)
		return done()
	})
	if err != nil {
		return err
	}
	m.WidestGap = max(m.WidestGap, slices.Max(gaps))
	return m.bendFaces(ctx, edges, fins, loose)
}

// absorb gives an edge the tolerance for a gap. The samples may have missed the worst place by a little.
func absorb(e *brep.Edge, gap float64) {
	*e = *brep.NewEdge(e.Segment, e.From, e.To, min(1.5*gap, geom.MaxTolerance))
}

func tooWide(e *brep.Edge, f *Face, gap float64) error {
	return geom.ErrorAlong(fmt.Sprintf("%s: an edge misses the face or its vertex by %.2g mm, which cannot be closed",
		f.Label, gap), e.Segment)
}

// exactStray is the most that rounding alone puts between an edge and a face. An edge that strays further was fitted.
const exactStray = geom.Tolerance / 1000

// poleMiss is how near a pole, as a share of the way to the edge's middle, an end is meant to be at it.
const poleMiss = 1e-2

// gapOf returns the widest gap between an edge and its vertices and faces, and the face that has it.
func gapOf(e *brep.Edge, ring []fin) (gap float64, worst *Face) {
	gap, worst = max(e.Start().Dist(e.From.Point), e.End().Dist(e.To.Point)), ring[0].face
	for _, f := range ring {
		surface := f.face.Surface
		stray := max(e.Stray(surface, 3), geom.Dist(surface, e.From.Point), geom.Dist(surface, e.To.Point))
		if stray > exactStray {
			stray = max(stray, e.Stray(surface, samplesOn(e, f.face))) // The error of a fit peaks anywhere.
		}
		// An end that is meant to be at a pole must count as being there.
		for _, pole := range surface.Poles() {
			for _, end := range [2]vec.V3{e.Start(), e.End()} {
				miss := end.Dist(pole.Point)
				if miss < min(geom.MaxTolerance/2, poleMiss*end.Dist(e.Mid())) {
					stray = max(stray, miss)
				}
			}
		}
		if !(stray <= gap) {
			gap, worst = stray, f.face
		}
	}
	return gap, worst
}

// samplesOn returns how many samples in each of its pieces show how far an edge strays from a face. A plain edge has
// few pieces, however much the surface beside it ripples.
func samplesOn(e *brep.Edge, f *Face) int {
	const leastInPiece, leastInAll, besideBent = 7, 32, 256
	total := leastInAll
	if f.bent {
		total = besideBent
	}
	return max(leastInPiece, total/(len(e.Breaks())-1)|1)
}

// turnSphere moves the poles of a sphere away from the face's edges, which would pass them only loosely.
func (f *Face) turnSphere() {
	sphere, ok := f.Surface.(geom.Sphere)
	if !ok {
		return
	}
	center, own := sphere.Frame.Origin, sphere.Frame
	clearance := func(axis vec.V3) float64 {
		least := math.Inf(1)
		for use := range f.uses {
			least = min(least, use.Edge.Dist(center.AddScaled(axis, sphere.Radius)),
				use.Edge.Dist(center.AddScaled(axis, -sphere.Radius)))
		}
		return least
	}
	best := clearance(own.Z)
	if best > 0.01*sphere.Radius {
		return
	}
	for _, local := range [...]vec.V3{
		{X: 1}, {Y: 1}, {X: 1, Y: -1, Z: 0.3}, {X: 1, Y: 1, Z: -0.4}, {X: -0.3, Y: 0.8, Z: 1}, {X: 0.7, Y: -0.4, Z: 1},
	} {
		axis := own.Vector(local).Unit()
		if room := clearance(axis); room > best {
			best, sphere.Frame = room, vec.NewFrame(center, axis, own.Z)
		}
	}
	f.Surface = sphere
}
