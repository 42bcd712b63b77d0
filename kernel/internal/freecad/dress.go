package freecad

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/internal/format/fcstd"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/solid"
)

// chosenEdge is an edge here that FreeCAD blends, and the face on which it measures the first distance of a chamfer.
type chosenEdge struct {
	solid.Edge
	first pick
}

// edgesAt returns the sharp edges of a body that a picked edge or face stands for. FreeCAD passes over smooth ones, and
// over those that only divide a face.
func (j *job) edgesAt(body *solid.Solid, p pick) (chosen []chosenEdge) {
	for _, edge := range p.edges() {
		for _, curve := range edge.Curves {
			found := edgesAlong(body, curve, closely)
			if len(found) == 0 {
				found = edgesAlong(body, curve, loosely)
			}
			for _, e := range slices.DeleteFunc(found, body.IsSmooth) {
				chosen = append(chosen, chosenEdge{e, p})
			}
		}
	}
	return chosen
}

// edgeRefs returns references to picked edges and faces. A face stays one where it has the same edges here.
func (j *job) edgeRefs(body *solid.Solid, picks []pick) (refs []document.Ref) {
	taken := map[solid.Edge]bool{}
	for _, p := range picks {
		chosen := j.edgesAt(body, p)
		if ref, ok := j.wholeFace(body, p, chosen); ok {
			refs = append(refs, ref)
			continue
		}
		for _, e := range chosen {
			if ref, err := j.stage().Edge(body, e.Edge); err == nil && !taken[e.Edge] {
				refs, taken[e.Edge] = append(refs, ref), true
			}
		}
	}
	if len(refs) == 0 {
		j.fail("the edges that it picks have no counterpart here")
	}
	return refs
}

func (j *job) wholeFace(body *solid.Solid, p pick, chosen []chosenEdge) (document.Ref, bool) {
	if p.face == nil || len(chosen) == 0 {
		return document.Ref{}, false
	}
	ref, ok := j.inBody(body, p)
	for _, face := range j.found(ref).Faces {
		for _, edge := range slices.Concat(face.Loops()...) {
			isChosen := slices.ContainsFunc(chosen, func(c chosenEdge) bool { return c.Edge == edge })
			ok = ok && (isChosen || body.IsSmooth(edge))
		}
	}
	return ref, ok
}

// ownSolid returns the one body that the item works on.
func (j *job) ownSolid() *solid.Solid {
	j.body()
	return j.solid()
}

// edgePicks returns picks of the edges of an object by their numbers.
func (j *job) edgePicks(of *fcstd.Object, numbers ...int) (picks []pick) {
	for _, number := range numbers {
		picks = append(picks, j.pick(fcstd.Link{Object: of, Part: fmt.Sprint("Edge", number)}))
	}
	return picks
}

// blend is a fillet or a chamfer of Part Design.
func (j *job) blend() {
	body, picks := j.ownSolid(), j.picks(j.it, "Base")
	if j.it.Bool("UseAllEdges") && len(picks) > 0 && picks[0].owner != nil {
		shape, _ := picks[0].owner.shape()
		picks = nil
		for i := 0; shape != nil && i < len(shape.Edges); i++ {
			picks = append(picks, j.edgePicks(j.it.Linked("Base"), i+1)...)
		}
	}
	if j.it.is("PartDesign::Fillet") {
		j.tool(document.Fillet{Edges: j.edgeRefs(body, picks), Radius: j.length("Radius")})
		return
	}
	const twoDistances, distanceAndAngle = 1, 2
	chamfer := document.Chamfer{Distance: j.length("Size")}
	switch j.it.Int("ChamferType") {
	case twoDistances:
		chamfer.Size, chamfer.SecondDistance = document.TwoDistances, j.length("Size2")
	case distanceAndAngle:
		chamfer.Size, chamfer.Angle = document.DistanceAndAngle, j.angle("Angle")
	}
	for _, d := range j.chamfers(body, picks, chamfer, j.it.Bool("FlipDirection")) {
		j.tool(d)
	}
}

// chamfers returns a chamfer of some picks, or two where an uneven one must be flipped on some edges only.
func (j *job) chamfers(
	body *solid.Solid, picks []pick, chamfer document.Chamfer, flipped bool,
) (all []document.Definition) {
	if chamfer.Size == "" || chamfer.Distance == chamfer.SecondDistance {
		chamfer.Edges = j.edgeRefs(body, picks)
		return []document.Definition{chamfer}
	}
	// Versions differ in whether a picked face counts as the first of its edges.
	flipped, byOrder := flipped != j.orElse(), j.orElse()
	var refs [2][]document.Ref
	taken := map[solid.Edge]bool{}
	for _, p := range picks {
		for _, e := range j.edgesAt(body, p) {
			ref, err := j.stage().Edge(body, e.Edge)
			if err != nil || taken[e.Edge] {
				continue
			}
			if p.face == nil || byOrder {
				e.first = firstFaceAt(p.owner, e.Edge)
			}
			side := 0
			if isOlderFace(body, e) == flipped {
				side = 1
			}
			refs[side], taken[e.Edge] = append(refs[side], ref), true
		}
	}
	for side, edges := range refs {
		if chamfer.Edges, chamfer.Flipped = edges, side == 1; len(edges) > 0 {
			all = append(all, chamfer)
		}
	}
	return all
}

// firstFaceAt returns the first face of an item's stored shape that ends at an edge.
func firstFaceAt(it *item, edge solid.Edge) pick {
	shape, _ := it.shape() // the edge was picked from it
	p, at := pick{owner: it}, edge.Segment().At(0.47)
	for _, face := range shape.Faces {
		for _, curve := range occ.Segments(face.Edges()) {
			if curve.Bounds().Dist(at) < closely && curve.Dist(at) < closely {
				p.takeFace(face)
				return p
			}
		}
	}
	return p
}

// isOlderFace reports whether FreeCAD's first face of an edge is also the first here.
func isOlderFace(body *solid.Solid, e chosenEdge) bool {
	if e.first.face == nil {
		return true
	}
	own, _, _ := faceAt(body, e.first)
	beside := body.FacesAt(e.Edge)
	for _, face := range body.Faces() {
		if slices.Contains(beside, face) {
			return face == own
		}
	}
	return true
}

// partBlend is a fillet or a chamfer of the Part workbench, in which each edge has sizes of its own.
func (j *job) partBlend() {
	body := j.ownSolid()
	var sizes [][2]float64
	edges := map[[2]float64][]int{}
	for _, b := range j.it.Blends("Edges") {
		if edges[b.Sizes] == nil {
			sizes = append(sizes, b.Sizes)
		}
		edges[b.Sizes] = append(edges[b.Sizes], b.Edge)
	}
	if len(sizes) > 1 && j.orElse() {
		slices.SortFunc(sizes, func(a, b [2]float64) int { return cmp.Compare(b[0], a[0]) })
	}
	var all []document.Definition
	for _, size := range sizes {
		picks := j.edgePicks(j.it.Linked("Base"), edges[size]...)
		first, second := millimetres(size[0]), millimetres(size[1])
		if j.it.is("Part::Chamfer") {
			chamfer := document.Chamfer{Distance: first}
			if first != second {
				chamfer.Size, chamfer.SecondDistance = document.TwoDistances, second
			}
			all = append(all, j.chamfers(body, picks, chamfer, false)...)
			continue
		}
		if first != second && j.orElse() {
			first, second = second, first
		}
		all = append(all, document.Fillet{
			Edges: j.edgeRefs(body, picks), Radius: first, Varying: first != second, EndRadius: second,
		})
	}
	for _, d := range all {
		j.tool(d)
	}
	j.applyPlacement()
}
