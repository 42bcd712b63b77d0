// Package sweep builds solids by moving regions of a plane along a path or about an axis, and by lofting through them.
package sweep

import (
	"context"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/vec"
)

// The roles in the names of swept faces.
const (
	RoleStart   = "start"
	RoleEnd     = "end"
	RoleSide    = "side"
	RoleSection = "section"
)

// motion is one way to move a profile. Its points and segments are in the profile's own plane unless it says otherwise.
type motion interface {
	// ends returns the planes at the start and at the end, and whether the motion closes so that there are no caps.
	ends() (start, end vec.Frame, closed bool)
	// rail returns the path of a point in model space; none for a point that stays where it is.
	rail(p vec.V3) (path geom.Segment, moves bool)
	// surface returns what a segment sweeps; nil for one that makes no face.
	surface(s geom.Segment) geom.Surface
}

// track is what a vertex of the profile becomes.
type track struct {
	start, end *brep.Vertex
	// rail is nil for a vertex that does not move.
	rail *brep.Edge
	// edges counts the ends of edges that sweep a face here.
	edges int
}

// strip is what an edge of the profile becomes.
type strip struct {
	start, end *brep.Edge
	surface    geom.Surface
}

// mitre is an end of a sweep that has no cap, and at which each rail stops in a place of its own.
type mitre struct {
	// stop returns where the rail of a point of the profile ends, and its parameter there.
	stop func(p vec.V3) (at vec.V3, t float64)
	// edges holds what each edge of the profile is there.
	edges map[*brep.Edge]geom.Segment
}

type builder struct {
	motion     motion
	start, end vec.Frame
	closed     bool
	// mitres replace the start and the end, where they are set.
	mitres [2]*mitre
	// backwards tells that the profile moves against the normal of its plane.
	backwards bool
	tracks    map[*brep.Vertex]*track
	strips    map[*brep.Edge]strip
}

func build(regions []planar.Region, m motion, backwards bool) *brep.Solid {
	return newBuilder(m, backwards).solid(regions)
}

func newBuilder(m motion, backwards bool) *builder {
	b := &builder{motion: m, backwards: backwards, tracks: map[*brep.Vertex]*track{}, strips: map[*brep.Edge]strip{}}
	b.start, b.end, b.closed = m.ends()
	return b
}

func (b *builder) solid(regions []planar.Region) *brep.Solid {
	for _, r := range regions {
		for _, loop := range r.Trim().Loops {
			for _, use := range loop.Uses {
				b.addStrip(use.Edge)
			}
		}
	}
	makers := make([]func() *brep.Face, 0, len(b.strips)+2*len(regions))
	grain := 64
	for _, r := range regions {
		for end, m := range b.mitres {
			if !b.closed && m == nil {
				makers = append(makers, func() *brep.Face { return b.cap(r, end == 1) })
			}
		}
		for use := range r.Trim().Uses {
			surface := b.strips[use.Edge].surface
			if surface != nil {
				makers = append(makers, func() *brep.Face { return b.side(use, r.Name(use.Edge)) })
			}
			if _, free := surface.(*geom.SplineSurface); free {
				grain = 1
			}
		}
	}
	faces := make([]*brep.Face, len(makers))
	err := parallel.Each(context.Background(), len(makers), grain, func(i int) error {
		faces[i] = makers[i]()
		return nil
	})
	if err != nil {
		panic(err) // It can only be a fault.
	}
	return brep.NewSolid(faces)
}

func (b *builder) track(v *brep.Vertex, tolerance float64) *track {
	if t := b.tracks[v]; t != nil {
		// A rail lies on the faces of all its edges, so it is as loose as the loosest.
		if t.rail != nil && t.rail.Tolerance < tolerance {
			t.rail = brep.NewEdge(t.rail.Segment, t.start, t.end, tolerance)
		}
		return t
	}
	t := &track{start: &brep.Vertex{Point: b.start.Point(v.Point)}}
	t.end, b.tracks[v] = t.start, t
	path, moves := b.motion.rail(v.Point)
	if !moves {
		return t
	}
	if !b.closed {
		t.end = &brep.Vertex{Point: b.end.Point(v.Point)}
	}
	if m := b.mitres[0]; m != nil {
		t.start.Point, path.Range.Lo = m.stop(v.Point)
	}
	if m := b.mitres[1]; m != nil {
		t.end.Point, path.Range.Hi = m.stop(v.Point)
	}
	t.rail = brep.NewEdge(path, t.start, t.end, tolerance)
	return t
}

func (b *builder) addStrip(e *brep.Edge) {
	from, to := b.track(e.From, e.Tolerance), b.track(e.To, e.Tolerance)
	s := strip{surface: b.motion.surface(e.Segment)}
	if s.surface != nil {
		from.edges++
		to.edges++
	}
	if !b.closed {
		s.start = brep.NewEdge(placed(e, b.start, b.mitres[0]), from.start, to.start, e.Tolerance)
		s.end = s.start
		if s.surface != nil || from.rail != nil {
			s.end = brep.NewEdge(placed(e, b.end, b.mitres[1]), from.end, to.end, e.Tolerance)
		}
	}
	b.strips[e] = s
}

// placed returns an edge of the profile at one end of the sweep.
func placed(e *brep.Edge, plane vec.Frame, m *mitre) geom.Segment {
	if m != nil {
		return m.edges[e]
	}
	return e.Transformed(plane.Placement())
}

func (b *builder) cap(r planar.Region, atEnd bool) *brep.Face {
	var surface geom.Surface = geom.Plane{Frame: b.start}
	role := RoleStart
	if atEnd {
		surface, role = geom.Plane{Frame: b.end}, RoleEnd
	}
	loops := make([]*brep.Loop, len(r.Trim().Loops))
	for i, loop := range r.Trim().Loops {
		uses := make([]brep.Use, len(loop.Uses))
		for k, use := range loop.Uses {
			uses[k] = (brep.Use{Edge: b.strips[use.Edge].start, Reversed: use.Reversed})
			if atEnd {
				uses[k].Edge = b.strips[use.Edge].end
			}
		}
		loops[i] = brep.NewLoop(surface, uses)
	}
	return &brep.Face{
		Trim: brep.NewTrim(surface, loops, nil), Reversed: atEnd == b.backwards, Names: []brep.Name{{Role: role}},
	}
}

// side returns the face that a use of the profile sweeps.
func (b *builder) side(use brep.Use, element string) *brep.Face {
	e, s := use.Edge, b.strips[use.Edge]
	_, normal := s.surface.SignedDist(b.start.Point(e.Mid()))
	right := b.start.Vector(e.Tangent(e.Range.Mid()).Cross(vec.V3{Z: 1}))
	reversed := (normal.Dot(right) < 0) != use.Reversed

	chains, touches := b.boundary(e)
	loops := make([]*brep.Loop, len(chains))
	for i, uses := range chains {
		if use.Reversed != b.backwards != reversed {
			uses = brep.Reverse(uses)
		}
		loops[i] = brep.NewLoop(s.surface, uses)
	}
	return &brep.Face{
		Trim: brep.NewTrim(s.surface, loops, touches), Reversed: reversed,
		Names: []brep.Name{{Element: element, Role: RoleSide}},
	}
}

// boundary returns the loops around what an edge sweeps, running along the edge at the start.
func (b *builder) boundary(e *brep.Edge) (chains [][]brep.Use, touches []*brep.Vertex) {
	s, from, to := b.strips[e], b.tracks[e.From], b.tracks[e.To]
	start, end := brep.Use{Edge: s.start}, brep.Use{Edge: s.end, Reversed: true}
	rails := [2]brep.Use{{Edge: to.rail}, {Edge: from.rail, Reversed: true}}
	// The lone vertex of a closed edge is no corner, and its rail would be a seam.
	seamless := from == to && from.edges == 2 && from.rail != nil
	switch {
	case seamless && b.closed:
		return nil, nil
	case seamless:
		return [][]brep.Use{{start}, {end}}, nil
	case b.closed:
		for i, t := range [2]*track{to, from} {
			if t.rail != nil {
				chains = append(chains, []brep.Use{rails[i]})
			} else if t.edges > 1 && (i == 0 || from != to) {
				touches = append(touches, t.start)
			}
		}
		return chains, touches
	}
	uses := make([]brep.Use, 0, 4)
	for _, use := range [4]brep.Use{start, rails[0], end, rails[1]} {
		if use.Edge != nil {
			uses = append(uses, use)
		}
	}
	return [][]brep.Use{uses}, nil
}
