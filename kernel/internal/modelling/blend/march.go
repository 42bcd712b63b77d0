package blend

import (
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
)

// march finds the blend of one contour.
type march struct {
	*rolling
	*contour
	// law is nil where the size is constant.
	law *radiusLaw
	// paths are the stretches along which the blend carries on without a break: one, unless it fails to fit somewhere.
	paths []*path
	// refusal is why there are none, if so.
	refusal error
	// exits holds, for each face, the edges over which a foot may leave it.
	exits map[*remodel.Face][]exit
	// bypasses are those of the bends that are too tight, if they are to be passed so.
	bypasses []*bypass
}

// path is runs that follow on from each other.
type path struct {
	runs   []*run
	closed bool
	// balls are those in which it starts and ends, if any.
	balls [2]*ball
	// overruns tells for each end whether it runs on past a place where the blend does not fit.
	overruns [2]bool
}

func (p *path) getsAnywhere() bool {
	return p.balls != [2]*ball{} || slices.ContainsFunc(p.runs, func(r *run) bool { return !r.isPoint() })
}

// run is a stretch of a blend between the same two surfaces.
type run struct {
	corner
	stations []station
	// fades tells for each end whether the blend narrows to a point there.
	fades [2]bool
	// bypass gives the cross-sections along the leg, if the run is part of one.
	bypass func(t float64) profile
	ribbon *ribbon
	shaped *shaped
}

func (r *run) end(end int) station { return r.stations[end*(len(r.stations)-1)] }

// width returns that of the widest station.
func (r *run) width(shape Shape) (widest float64) {
	for _, at := range r.stations {
		widest = max(widest, at.width(shape))
	}
	return widest
}

// pathThrough marches both ways from a seed.
func (m *march) pathThrough(ctx context.Context, on corner, seed station) (*path, error) {
	p := &path{}
	ahead := walk{march: m, path: p, end: 1, seed: seed, seedOn: on}
	if err := ahead.run(ctx); err != nil {
		return nil, err
	}
	p.runs = ahead.runs
	if p.closed {
		p.closeUp()
		return p, nil
	}
	behind := walk{march: m, path: p, end: 0, seed: seed, seedOn: on}
	if err := behind.run(ctx); err != nil {
		return nil, err
	}
	slices.Reverse(behind.runs)
	for _, r := range behind.runs {
		slices.Reverse(r.stations)
	}
	middle := behind.runs[len(behind.runs)-1]
	middle.stations, middle.fades[1] = append(middle.stations, p.runs[0].stations[1:]...), p.runs[0].fades[1]
	p.runs = append(behind.runs, p.runs[1:]...)
	return p, nil
}

// closeUp makes one run of the last and the first, which meet at the seed.
func (p *path) closeUp() {
	if len(p.runs) == 1 {
		return
	}
	last := p.runs[len(p.runs)-1]
	length := last.end(1).s
	for _, at := range p.runs[0].stations[1:] {
		at.s += length
		last.stations = append(last.stations, at)
	}
	p.runs = p.runs[1:]
}

// isPoint reports whether a run has no length, as one has between two edges that are crossed at once.
func (r *run) isPoint() bool {
	first, last := r.end(0), r.end(1)
	moved := max(first.feet[0].Dist(last.feet[0]), first.feet[1].Dist(last.feet[1]))
	return moved <= geom.MinSize && math.Abs(last.s-first.s) <= geom.MinSize
}

// sameSupports reports whether two corners are between the same surfaces and cliffs.
func (g *rolling) sameSupports(a, b corner) bool {
	return a.cliffs == b.cliffs && g.sameSurface(a.faces[0], b.faces[0]) && g.sameSurface(a.faces[1], b.faces[1])
}

// outward returns the uses of a face with the face on their left as seen from outside.
func outward(f *remodel.Face) func(yield func(brep.Use) bool) {
	return func(yield func(brep.Use) bool) {
		for use := range f.Source().Uses {
			if !yield(brep.Use{Edge: use.Edge, Reversed: use.Reversed != f.Source().Reversed}) {
				return
			}
		}
	}
}
