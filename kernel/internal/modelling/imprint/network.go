package imprint

import (
	"context"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/base/boxtree"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/vec"
)

// cross finds where the curves that have come since the last time cross others on their sheets.
func (im *Imprint) cross(ctx context.Context) error {
	var pairs [][2]int
	seen := map[[2]int]bool{}
	for _, s := range im.sheets {
		if !im.hasNewCurve(s) {
			continue
		}
		tree := boxtree.Of(s.curves, func(i int) vec.Box3 { return im.curves[i].Box })
		for _, i := range s.curves {
			if err := ctx.Err(); err != nil {
				return err
			}
			if im.curves[i].old {
				continue
			}
			for _, k := range tree.Overlapping(im.curves[i].Box.Grow(im.tolerance), nil) {
				pair := [2]int{min(i, s.curves[k]), max(i, s.curves[k])}
				if pair[0] != pair[1] && pair[1] >= im.crossed && !seen[pair] {
					seen[pair], pairs = true, append(pairs, pair)
				}
			}
		}
	}
	keys, found := make([]curvePair, len(pairs)), make([][]meet.Point, len(pairs))
	err := parallel.Each(ctx, len(pairs), 8, func(i int) error {
		a, b := im.curves[pairs[i][0]], im.curves[pairs[i][1]]
		keys[i] = curvePair{a.Segment, b.Segment, max(im.tolerance, a.Tolerance, b.Tolerance)}
		var known bool
		if found[i], known = im.memory.crossings[keys[i]]; !known {
			found[i], _ = meet.CurveCurve(a.Segment, b.Segment, keys[i].tolerance)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i, pair := range keys {
		im.memory.crossings[pair] = found[i]
		im.crossings = pair.appendSites(im.crossings, found[i])
	}
	im.crossed = len(im.curves)
	return nil
}

func (im *Imprint) hasNewCurve(s *sheet) bool {
	return slices.ContainsFunc(s.curves, func(i int) bool { return !im.curves[i].old })
}

func (c curvePair) appendSites(sites []brep.Candidate, crossings []meet.Point) []brep.Candidate {
	for _, p := range crossings {
		onBoth := func(q vec.V3) bool { return max(c.a.Dist(q), c.b.Dist(q)) <= c.tolerance }
		sites = append(sites, brep.Candidate{Point: p.At, Reach: p.Reach + c.tolerance, Accepts: onBoth})
	}
	return sites
}

// sites returns the two ends of each curve, in order, and then the crossings.
func (im *Imprint) sites() []brep.Candidate {
	sites := make([]brep.Candidate, 0, 2*len(im.curves)+len(im.crossings))
	for _, c := range im.curves {
		for _, v := range [2]*brep.Vertex{c.From, c.To} {
			site := brep.Candidate{Point: v.Point}
			if c.old {
				site.Vertex = v
			}
			sites = append(sites, site)
		}
	}
	return append(sites, im.crossings...)
}

// network is the curves of an imprint, cut at every vertex on them. Pieces that coincide are one edge.
type network struct {
	*Imprint
	// pieces holds those of each curve.
	pieces [][]brep.Use
	// origin gives the edge of the source that a piece is from.
	origin map[*brep.Edge]*brep.Edge
}

func (im *Imprint) network() *network {
	placed, vertices := brep.Weld(im.sites(), im.tolerance)
	n := &network{Imprint: im, pieces: make([][]brep.Use, len(im.curves)), origin: map[*brep.Edge]*brep.Edge{}}
	edges := brep.NewNetwork(vertices, im.tolerance)
	// Old edges go in first, so that a new curve along one becomes that edge.
	for _, old := range [2]bool{true, false} {
		for i, c := range im.curves {
			if c.old != old {
				continue
			}
			if old && !im.isDisturbed(c.Edge) {
				n.pieces[i] = []brep.Use{{Edge: c.Edge}}
			} else {
				n.pieces[i] = edges.Add(c.Edge, placed[2*i], placed[2*i+1])
			}
			for _, piece := range n.pieces[i] {
				if old {
					n.origin[piece.Edge] = c.Edge
				}
			}
		}
	}
	return n
}

// isDisturbed reports whether an edge of the source may change, which it may not where one of its faces stays.
func (im *Imprint) isDisturbed(e *brep.Edge) bool {
	return !slices.ContainsFunc(im.model.Source().Ring(e), func(fin brep.Fin) bool { return !im.reached[fin.Index] })
}

// outline yields the pieces around a face of the source, with the face on their left as seen from outside.
func (n *network) outline(f *brep.Face) func(yield func(brep.Use) bool) {
	return func(yield func(brep.Use) bool) {
		for use := range f.Uses {
			for _, piece := range n.pieces[n.listed[use.Edge]] {
				if !yield(turned(piece, use.Reversed != f.Reversed)) {
					return
				}
			}
		}
	}
}

// turned returns a use, or if so told its twin.
func turned(use brep.Use, backwards bool) brep.Use {
	return brep.Use{Edge: use.Edge, Reversed: use.Reversed != backwards}
}
