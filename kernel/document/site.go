package document

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// sameSpot is how near two ends of edges are that share a vertex, even in a loose import.
const sameSpot = 1e-4

// site is a face, an edge or a vertex of a body.
type site struct {
	kind  RefKind
	body  Body
	faces []solid.Face // the face, or those that meet there
	edge  solid.Edge
	point vec.V3
}

func (s site) dist(p vec.V3) float64 {
	switch s.kind {
	case FaceRef:
		return s.faces[0].Dist(p)
	case EdgeRef:
		return s.edge.Segment().Dist(p)
	}
	return s.point.Dist(p)
}

func (s site) middle() vec.V3 {
	switch s.kind {
	case FaceRef:
		box := vec.EmptyBox3()
		for _, edge := range slices.Concat(s.faces[0].Loops()...) {
			box = box.Union(edge.Segment().Bounds())
		}
		if box.IsEmpty() {
			return s.faces[0].InteriorPoint()
		}
		return box.Center()
	case EdgeRef:
		return s.edge.Segment().Bounds().Center()
	}
	return s.point
}

// neighbours names the faces around a face, or at the ends of an edge.
func (s site) neighbours() []FaceName {
	var faces []solid.Face
	switch s.kind {
	case FaceRef:
		for _, edge := range slices.Concat(s.faces[0].Loops()...) {
			faces = append(faces, s.body.Solid.FacesAt(edge)...)
		}
	case EdgeRef:
		curve := s.edge.Segment()
		faces = append(facesAround(s.body.Solid, s.faces[0], curve.Start()), facesAround(s.body.Solid, s.faces[0], curve.End())...)
	}
	return namesOf(slices.DeleteFunc(faces, func(f solid.Face) bool { return slices.Contains(s.faces, f) })...)
}

// facesAround returns the faces that meet at a vertex of one of them.
func facesAround(body *solid.Solid, one solid.Face, vertex vec.V3) []solid.Face {
	faces := []solid.Face{one}
	for i := 0; i < len(faces); i++ {
		for _, edge := range slices.Concat(faces[i].Loops()...) {
			if curve := edge.Segment(); min(curve.Start().Dist(vertex), curve.End().Dist(vertex)) > sameSpot {
				continue
			}
			for _, face := range body.FacesAt(edge) {
				if !slices.Contains(faces, face) {
					faces = append(faces, face)
				}
			}
		}
	}
	return faces
}

// carry reports whether each name is on a face of its own.
func carry(faces []solid.Face, names []FaceName) bool {
	for _, name := range names {
		i := slices.IndexFunc(faces, name.isOn)
		if i < 0 {
			return false
		}
		faces = slices.Concat(faces[:i], faces[i+1:])
	}
	return true
}

// sites returns all the places of one kind where faces of some names meet.
func (s Stage) sites(kind RefKind, names []FaceName) (sites []site) {
	if len(names) == 0 {
		return nil
	}
	for _, body := range s.stock.bodies {
		for _, face := range body.Solid.FacesNamed(names[0].solidName()) {
			if kind == FaceRef {
				sites = append(sites, site{kind: kind, body: body, faces: []solid.Face{face}})
				continue
			}
			for _, edge := range slices.Concat(face.Loops()...) {
				for _, found := range sitesOn(kind, body, face, edge, names) {
					if !slices.ContainsFunc(sites, found.same) {
						sites = append(sites, found)
					}
				}
			}
		}
	}
	return sites
}

func sitesOn(kind RefKind, body Body, face solid.Face, edge solid.Edge, names []FaceName) []site {
	faces := body.Solid.FacesAt(edge)
	sites := []site{{kind: kind, body: body, faces: faces, edge: edge}}
	if kind == VertexRef {
		if slices.ContainsFunc(faces, func(f solid.Face) bool {
			return !slices.ContainsFunc(names, func(name FaceName) bool { return name.isOn(f) })
		}) {
			return nil
		}
		sites = nil
		for _, end := range []vec.V3{edge.Segment().Start(), edge.Segment().End()} {
			sites = append(sites, site{kind: kind, body: body, faces: facesAround(body.Solid, face, end), point: end})
		}
	}
	return slices.DeleteFunc(sites, func(s site) bool { return !carry(s.faces, names) })
}

func (s site) same(other site) bool {
	return s.body.ID == other.body.ID && s.edge == other.edge && s.point.Dist(other.point) <= sameSpot && (s.kind != FaceRef || s.faces[0] == other.faces[0])
}

func byDistance(sites []site, p vec.V3) []site {
	slices.SortStableFunc(sites, func(a, b site) int { return cmp.Compare(a.dist(p), b.dist(p)) })
	return sites
}

// choose returns, of the sites that have a reference's names, those that it stands for.
func (r Ref) choose(sites []site) []site {
	if len(sites) == 0 {
		return nil
	}
	if r.Side == (vec.V3{}) && len(r.Beside)+len(r.Apart) == 0 {
		return r.pieces(sites) // it had no twin
	}
	var recognised, unknown []site
	for _, s := range sites {
		switch neighbours := s.neighbours(); {
		case len(common(neighbours, r.Beside)) >= max(1, len(common(neighbours, r.Apart))):
			recognised = append(recognised, s)
		case len(common(neighbours, r.Beside)) > 0 && len(sites) == 1: // it has merged with its twins
			return sites
		case len(common(neighbours, r.Apart)) == 0:
			unknown = append(unknown, s)
		}
	}
	switch {
	case len(recognised) > 0:
		return r.pieces(recognised)
	case len(unknown) > 1:
		return []site{slices.MaxFunc(unknown, func(a, b site) int { return cmp.Compare(a.middle().Dot(r.Side), b.middle().Dot(r.Side)) })}
	case len(unknown) == 1 && len(sites) == 1 && sites[0].dist(r.Near) > sites[0].dist(r.Near.AddScaled(r.Side, -2))+sameSpot:
		return nil // only its twin is left
	}
	return unknown
}

// pieces returns the nearest of some sites, and then those that carry on from it.
func (r Ref) pieces(sites []site) []site {
	nearest := byDistance(sites, r.Near)[0]
	return slices.DeleteFunc(sites, func(s site) bool { return !nearest.continuesAs(s) })
}

func (s site) continuesAs(other site) bool {
	if s.same(other) || s.body.ID != other.body.ID || s.kind == VertexRef {
		return s.same(other)
	}
	if s.kind == FaceRef {
		return geom.Dist(s.faces[0].Surface(), other.faces[0].InteriorPoint()) < sameSpot
	}
	p := other.edge.Segment().Mid()
	switch curve := s.edge.Segment().Curve.(type) {
	case geom.Line:
		return p.Sub(curve.Origin).Reject(curve.Direction.Unit()).Len() < sameSpot
	default:
		return geom.Whole(curve).Dist(p) < sameSpot
	}
}

func common(a, b []FaceName) []FaceName {
	return slices.DeleteFunc(slices.Clone(a), func(name FaceName) bool { return !slices.Contains(b, name) })
}

func without(a, b []FaceName) []FaceName {
	return slices.DeleteFunc(slices.Clone(a), func(name FaceName) bool { return slices.Contains(b, name) })
}

func describeSites(sites []site, along vec.V3) Found {
	found := Found{Roles: AsPoint, Point: sites[0].point}
	switch sites[0].kind {
	case FaceRef:
		found = DescribeFace(sites[0].faces[0])
		for _, s := range sites[1:] {
			found.Faces = append(found.Faces, s.faces[0])
		}
	case EdgeRef:
		found = DescribeEdge(sites[0].edge)
		for _, s := range sites[1:] {
			found.Edges, found.Curves = append(found.Edges, s.edge), append(found.Curves, s.edge.Segment())
		}
	}
	if found.direction().Dot(along) < 0 {
		found.Line.Direction = found.Line.Direction.Neg()
		for i, curve := range found.Curves {
			found.Curves[i] = curve.Reversed()
		}
	}
	found.Body = sites[0].body
	return found
}

// Face refers to a face that was picked at a point. It may be that of a later stage, if this one has it too.
func (s Stage) Face(face solid.Face, at vec.V3) (Ref, error) {
	return s.refer(FaceRef, []solid.Face{face}, at)
}

// Edge is like Face, for an edge of a solid.
func (s Stage) Edge(of *solid.Solid, edge solid.Edge) (Ref, error) {
	return s.refer(EdgeRef, of.FacesAt(edge), edge.Segment().Mid())
}

// Vertex is like Face, for the end of an edge that is nearer a point.
func (s Stage) Vertex(of *solid.Solid, edge solid.Edge, near vec.V3) (Ref, error) {
	faces, end := of.FacesAt(edge), edge.Segment().Start()
	if other := edge.Segment().End(); other.Dist(near) < end.Dist(near) {
		end = other
	}
	if len(faces) > 0 {
		faces = facesAround(of, faces[0], end)
	}
	return s.refer(VertexRef, faces, end)
}

// Nearest refers to the face, the edge or the vertex that is nearest a point.
func (s Stage) Nearest(kind RefKind, p vec.V3) (Ref, error) {
	all := s.stock.all
	switch kind {
	case FaceRef:
		if face, ok := all.NearestFace(p); ok {
			return s.Face(face, p)
		}
	case EdgeRef:
		if edge, ok := all.NearestEdge(p); ok {
			return s.Edge(all, edge)
		}
	case VertexRef:
		gap := func(e solid.Edge) float64 { return min(e.Segment().Start().Dist(p), e.Segment().End().Dist(p)) }
		if edges := all.Edges(); len(edges) > 0 {
			return s.Vertex(all, slices.MinFunc(edges, func(a, b solid.Edge) int { return cmp.Compare(gap(a), gap(b)) }), p)
		}
	}
	return Ref{}, errors.New("the part has no " + kind.String())
}

func (s Stage) refer(kind RefKind, faces []solid.Face, at vec.V3) (Ref, error) {
	ref := Ref{Kind: kind, Near: at}
	for _, face := range faces {
		ref.Faces = append(ref.Faces, s.nameAt(face, at))
	}
	sites := byDistance(s.sites(kind, ref.Faces), at)
	if len(sites) == 0 {
		return Ref{}, errors.New("this " + kind.String() + " does not exist before the feature: pick an earlier one")
	}
	ref.Along = positive(describeSites(sites[:1], vec.V3{}).direction())
	if len(sites) == 1 {
		return ref, nil
	}
	var theirs []FaceName
	for _, twin := range sites[1:] {
		theirs = append(theirs, without(twin.neighbours(), theirs)...)
		ref.Side = ref.Side.AddScaled(sites[0].middle().Sub(twin.middle()), 1/float64(len(sites)))
	}
	const plenty = 24
	own := sites[0].neighbours()
	ref.Beside, ref.Apart = without(own, theirs), without(theirs, own)
	ref.Beside, ref.Apart = ref.Beside[:min(len(ref.Beside), plenty)], ref.Apart[:min(len(ref.Apart), plenty)]
	return ref, nil
}

// nameAt returns, of the names of a face that merged from several, that of the one which was at a point.
func (s Stage) nameAt(face solid.Face, at vec.V3) FaceName {
	names := namesOf(face)
	if len(names) < 2 {
		return append(names, FaceName{})[0]
	}
	gap := func(name FaceName) float64 {
		o := s.outcome(name.Feature)
		if o == nil {
			return math.Inf(1)
		}
		least := math.MaxFloat64
		for _, made := range cmp.Or(o.Tool, o.Body).FacesNamed(name.solidName()) {
			least = min(least, max(made.Dist(at), sameSpot))
		}
		return least
	}
	return slices.MinFunc(names, func(a, b FaceName) int { return cmp.Compare(gap(a), gap(b)) })
}
