package remodel

import (
	"context"
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/loosening"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/brep/crossing"
	"github.com/margay-cad/margay/kernel/internal/intersect/section"
	"github.com/margay-cad/margay/kernel/internal/modelling/boolean"
	"github.com/margay-cad/margay/kernel/vec"
)

// ErrNothingLeft tells that a change leaves no face.
var ErrNothingLeft = errors.New("nothing would be left of the solid")

// Check returns an error unless a solid is closed, and the faces at the given rising places are valid, cut through
// no face, lie on none, and touch none along a curve unless they share a vertex with it. No lump may lie inside another.
func Check(ctx context.Context, s *brep.Solid, changed []int) error {
	faces := s.Faces()
	if len(faces) == 0 {
		return ErrNothingLeft
	}
	for _, e := range s.Edges() {
		if err := brep.CheckRing(e, s.Ring(e)); err != nil {
			return err
		}
	}
	if err := parallel.Each(ctx, len(changed), 16, func(i int) error { return faces[changed[i]].Check() }); err != nil {
		return err
	}
	touching, err := crossing.CheckChanged(ctx, s, changed)
	if err != nil {
		return err
	}
	return parallel.Each(ctx, len(touching), 16, func(i int) error {
		return checkApart(ctx, faces[touching[i][0]], faces[touching[i][1]])
	})
}

// areBackToBack reports whether two faces lie on one surface and face opposite ways.
func areBackToBack(a, b *brep.Face) bool {
	if !section.Coincide(a.Trim, b.Trim, geom.Tolerance) {
		return false
	}
	p := a.Surface.Point(a.Surface.Closest(a.Box.Intersect(b.Box).Center()))
	return a.NormalAt(p).Dot(b.NormalAt(p)) < 0
}

func shareVertex(a, b *brep.Face) bool {
	var ofA, ofB [16]*brep.Vertex
	vertices := appendVertices(ofA[:0], a, b.Box)
	return slices.ContainsFunc(appendVertices(ofB[:0], b, a.Box), func(v *brep.Vertex) bool {
		return slices.Contains(vertices, v)
	})
}

// appendVertices appends those of a face that may be in a box.
func appendVertices(vertices []*brep.Vertex, f *brep.Face, box vec.Box3) []*brep.Vertex {
	for use := range brep.UsesWithin(f.Loops, box) {
		vertices = append(vertices, use.From())
	}
	return append(vertices, f.Touches...)
}

func checkApart(ctx context.Context, a, b *brep.Face) error {
	const reason = "the solid would run into itself"
	areNeighbours := shareVertex(a, b)
	if areNeighbours && !areBackToBack(a, b) {
		return nil
	}
	common, err := boolean.Share(ctx, a.Trim, b.Trim)
	switch {
	case err != nil:
		return err
	case len(common.Areas) > 0:
		return geom.ErrorAt(reason, common.Areas[0].InteriorPoint())
	case len(common.Curves) > 0 && !areNeighbours:
		return geom.ErrorAlong(reason, common.Curves[0])
	}
	return nil
}

// ReportLoosening tells those who watch that a change has left gaps far wider than any that the solid had.
func ReportLoosening(ctx context.Context, before, after *brep.Solid) {
	const notable = 10
	if tolerance := after.Tolerance(); tolerance > geom.MinSize && tolerance > notable*before.Tolerance() {
		loosening.Report(ctx, tolerance)
	}
}
