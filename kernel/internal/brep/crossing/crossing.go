// Package crossing finds where a closed solid passes through itself: faces that cut through each other or through
// themselves, and lumps that overlap.
//
// The search may be led astray, but the verdict is not its to give. A flaw is reported only with a witness: a point
// inside both faces, beside which each is on both sides of the other by more than a margin. So faces that merely
// touch, run on tangentially or miss their loose edges never raise an alarm.
package crossing

import (
	"context"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/boxtree"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/vec"
)

// Check returns an error if a solid that passes its own Check passes through itself anywhere.
func Check(ctx context.Context, s *brep.Solid) error {
	if s.Uncrossed.Load() {
		return nil
	}
	_, err := CheckChanged(ctx, s, placesOf(s))
	s.Uncrossed.Store(err == nil)
	return err
}

func placesOf(s *brep.Solid) []int {
	all := make([]int, len(s.Faces()))
	for i := range all {
		all[i] = i
	}
	return all
}

// Meeting returns the places of the pairs of faces that cross, or that may touch without having an edge in common.
func Meeting(ctx context.Context, s *brep.Solid) (meeting [][2]int, err error) {
	pairs := pairsOf(s, placesOf(s))
	crosses := make([]bool, len(pairs))
	err = parallel.Each(ctx, len(pairs), grainOf(pairs), func(i int) error {
		crosses[i] = pairs[i].check(ctx) != nil
		return ctx.Err()
	})
	for i, p := range pairs {
		if p.a != p.b && (crosses[i] || p.touches && !p.areNeighbours()) {
			meeting = append(meeting, [2]int{p.a.index, p.b.index})
		}
	}
	return meeting, err
}

// CheckChanged is Check for a solid that was sound but for the faces at the given places. It also returns the places of
// the pairs of faces, one of them changed, that may touch.
func CheckChanged(ctx context.Context, s *brep.Solid, changed []int) (touching [][2]int, err error) {
	pairs := pairsOf(s, changed)
	err = parallel.Each(ctx, len(pairs), grainOf(pairs), func(i int) error { return pairs[i].check(ctx) })
	if err != nil {
		return nil, err
	}
	for _, p := range pairs {
		if p.touches && p.a != p.b {
			touching = append(touching, [2]int{p.a.index, p.b.index})
		}
	}
	return touching, checkNesting(ctx, s)
}

// pair is two faces whose boxes overlap, or a free-form face and itself.
type pair struct {
	solid *brep.Solid
	// a is sampled, and b is the one whose distance is the easier to measure.
	a, b *face
	// margin is the depth up to which a crossing is no more than a touch.
	margin  float64
	touches bool
}

// looseMargin is the margin in tolerances of the loosest edge: each face may be off by one, either way.
const looseMargin = 4

func newPair(s *brep.Solid, a, b *face) pair {
	if a.kind < b.kind || a.kind == b.kind && a.Box.Diagonal() > b.Box.Diagonal() {
		a, b = b, a
	}
	return pair{solid: s, a: a, b: b, margin: max(geom.MinSize, looseMargin*max(a.loosest, b.loosest))}
}

// pairsOf lists each changed face with all that its box reaches.
func pairsOf(s *brep.Solid, changed []int) []pair {
	zone, isChanged := vec.EmptyBox3(), make([]bool, len(s.Faces()))
	for _, i := range changed {
		zone, isChanged[i] = zone.Union(s.Faces()[i].Box), true
	}
	var faces []*face
	for i, f := range s.Faces() {
		if f.Box.Overlaps(zone) {
			faces = append(faces, newFace(f, i))
		}
	}
	tree := boxtree.Of(faces, func(f *face) vec.Box3 { return f.Box })
	pairs := make([]pair, 0, 4*len(changed))
	var nearby []int
	for _, f := range faces {
		if !isChanged[f.index] {
			continue
		}
		nearby = tree.Overlapping(f.Box, nearby[:0])
		for _, k := range nearby {
			other := faces[k]
			if other.index > f.index || !isChanged[other.index] || other == f && f.kind == freeForm {
				pairs = append(pairs, newPair(s, f, other))
			}
		}
	}
	return pairs
}

// grainOf returns how many pairs are worth waking another core for.
func grainOf(pairs []pair) int {
	if slices.ContainsFunc(pairs, func(p pair) bool { return p.a.kind == freeForm }) {
		return 2
	}
	return 256
}

// check looks for a witness. A curve along which two faces cross either ends where an edge of one meets the other,
// or is found among the cells.
func (p *pair) check(ctx context.Context) error {
	if p.a == p.b {
		return p.searchWithin(ctx, p.a.cells(), 0)
	}
	if p.isSeparated() {
		return nil
	}
	if err := p.searchEdges(p.a, p.b); err != nil {
		return err
	}
	if err := p.searchEdges(p.b, p.a); err != nil || p.a.kind == flat {
		return err
	}
	if p.b.kind == freeForm {
		return p.searchBetween(ctx, p.a.cells(), p.b.cells(), 0)
	}
	return p.searchAgainst(ctx, p.a.cells(), nil, 0)
}

// shares reports whether an edge of one face of the pair is an edge of the other too.
func (p *pair) shares(e *brep.Edge, other *face) bool {
	return slices.ContainsFunc(p.solid.Ring(e), func(fin brep.Fin) bool { return fin.Index == other.index })
}

func (p *pair) areNeighbours() bool {
	for use := range p.a.usesWithin(p.b.Box) {
		if p.shares(use.Edge, p.b) {
			return true
		}
	}
	return false
}

func flawAt(how string, at vec.V3) error {
	return geom.ErrorAt("the solid would run into itself: "+how, at)
}
