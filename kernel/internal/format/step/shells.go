package step

import (
	"context"
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/format/heal"
	"github.com/margay-cad/margay/kernel/internal/format/p21"
	"github.com/margay-cad/margay/kernel/vec"
)

// topology reads the faces of one body, and each of its vertices and edges once.
type topology struct {
	ctx      context.Context
	vertices map[p21.Value]*brep.Vertex
	edges    map[p21.Value]brep.Use
	// stretches makes one edge of those that a solid has twice because it touches itself there.
	stretches map[stretch]brep.Use
	surfaces  map[p21.Value]heal.Sided
	// closed has the curve of each edge that is a part of a closed one.
	closed map[*brep.Edge]geom.Curve
	// seen holds the faces and loops, none of which may be used twice.
	seen map[int]bool
}

// stretch is the part of a curve between two vertices. The side of a polygon has no curve.
type stretch struct {
	curve    p21.Value
	from, to *brep.Vertex
}

// shellsOf returns the shells of a solid or of a surface model, the outer one first.
func shellsOf(item p21.Entity) p21.List {
	args := item.Args()
	if item.Type() == "" {
		outer, _ := item.Part("MANIFOLD_SOLID_BREP")
		voids, _ := item.Part("BREP_WITH_VOIDS")
		args = p21.List{"", outer.At(0), voids.At(0)}
	}
	if isSurfaceModel(item) {
		return args.At(1).List()
	}
	return append(p21.List{args.At(1)}, args.At(2).List()...)
}

func isSurfaceModel(item p21.Entity) bool {
	return item.Type() == "SHELL_BASED_SURFACE_MODEL" || item.Type() == "FACE_BASED_SURFACE_MODEL"
}

// solidOf builds the body that items describe together, with the halves of its round faces merged if they allow it.
func solidOf(ctx context.Context, items ...source) (heal.Mended, error) {
	turned := 0
	solid, err := heal.Described(ctx, func() (faces []*heal.Face, err error) {
		faces, turned, err = facesOf(ctx, items)
		return faces, err
	})
	if err != nil {
		return solid, err
	}
	solid.Turned += turned
	return solid.Sound(ctx)
}

// facesOf returns the faces of some items, and the number of edges that ran against their loops.
func facesOf(ctx context.Context, items []source) (faces []*heal.Face, turned int, err error) {
	t := topology{ctx, map[p21.Value]*brep.Vertex{}, map[p21.Value]brep.Use{}, map[stretch]brep.Use{},
		map[p21.Value]heal.Sided{}, map[*brep.Edge]geom.Curve{}, map[int]bool{}}
	err = attempt(func() {
		for _, s := range items {
			s.splines = map[int]*geom.Spline{}
			for _, ref := range shellsOf(s.at) {
				faces = t.shell(s.enter(ref), faces)
			}
		}
		turned = heal.Relink(faces, t.closed)
	})
	return faces, turned, err
}

func (t *topology) once(s source) {
	if t.seen[s.at.ID] {
		panic(s.defect("one body uses it twice"))
	}
	t.seen[s.at.ID] = true
}

// shell appends the faces of a shell. Which way a whole shell faces is left to the healer.
func (t *topology) shell(s source, faces []*heal.Face) []*heal.Face {
	switch s.at.Type() {
	case "ORIENTED_CLOSED_SHELL", "ORIENTED_OPEN_SHELL":
		return t.shell(s.enter(s.at.Args().At(2)), faces)
	case "CLOSED_SHELL", "OPEN_SHELL", "CONNECTED_FACE_SET":
		for _, ref := range s.at.Args().At(1).List() {
			s.check(t.ctx.Err())
			faces = append(faces, t.face(s.enter(ref)))
		}
		return faces
	}
	panic(s.defect("a shell is due here"))
}

func (t *topology) face(s source) *heal.Face {
	args, kind := s.at.Args(), s.at.Type()
	if kind == "ORIENTED_FACE" {
		f := t.face(s.enter(args.At(2)))
		if args.At(3).IsFalse() {
			f.Flip()
		}
		return f
	}
	if kind != "ADVANCED_FACE" && kind != "FACE_SURFACE" && kind != "FACE" {
		panic(s.defect("this kind of face is not supported"))
	}
	t.once(s)
	f := &heal.Face{Label: fmt.Sprintf("#%d %s", s.at.ID, kind), Number: s.at.ID}
	var near []vec.V3
	for _, ref := range args.At(1).List() {
		bound := s.enter(ref)
		inner := bound.enter(bound.at.Args().At(1))
		loop := t.loop(inner, &near)
		if inner.at.Type() == "VERTEX_LOOP" {
			f.Within = append(f.Within, near[len(near)-1])
		}
		if bound.at.Args().At(2).IsFalse() {
			loop = brep.Reverse(loop)
		}
		f.Loops = append(f.Loops, loop)
	}
	if kind == "FACE" {
		f.Sided = s.sided(heal.PlaneOf(f.Loops))
		return f
	}
	f.Sided = t.surface(s, args.At(2), near)
	f.Reversed = f.Reversed != args.At(3).IsFalse()
	return f
}

// surface gives the faces that share a surface in the file the same one, where it holds them all.
func (t *topology) surface(s source, ref p21.Value, near []vec.V3) heal.Sided {
	known, ok := t.surfaces[ref]
	offSurface := func(p vec.V3) bool { return geom.Dist(known.Surface, p) > geom.MaxTolerance }
	if !ok || slices.ContainsFunc(near, offSurface) {
		known = s.surface(ref, near)
		t.surfaces[ref] = known
	}
	return known
}

// loop returns the uses of a loop, and appends points of it to near.
func (t *topology) loop(s source, near *[]vec.V3) (uses []brep.Use) {
	t.once(s)
	switch members := s.at.Args().At(1); s.at.Type() {
	case "VERTEX_LOOP":
		*near = append(*near, t.vertex(s, members).Point)
	case "EDGE_LOOP":
		for _, ref := range members.List() {
			uses = append(uses, t.edge(s, ref))
		}
	case "POLY_LOOP":
		corners := members.List()
		for i, ref := range corners {
			uses = append(uses, t.side(t.vertex(s, ref), t.vertex(s, corners[(i+1)%len(corners)])))
		}
	default:
		panic(s.defect("a loop is due here"))
	}
	uses = slices.DeleteFunc(uses, func(u brep.Use) bool { return u.Edge == nil })
	for _, use := range uses {
		*near = append(*near, use.From().Point, use.Edge.At(0.3), use.Edge.At(0.65))
	}
	return uses
}

func (t *topology) vertex(s source, ref p21.Value) *brep.Vertex {
	if v := t.vertices[ref]; v != nil {
		return v
	}
	point := ref
	if inner := s.enter(ref); inner.at.Type() == "VERTEX_POINT" {
		s, point = inner, inner.at.Args().At(1)
	}
	v := &brep.Vertex{Point: s.point(point)}
	if v.Point.MaxAbs() > geom.MaxCoordinate {
		panic(s.defect("it lies more than %g mm from the origin", geom.MaxCoordinate))
	}
	t.vertices[ref] = v
	return v
}

func (t *topology) side(from, to *brep.Vertex) brep.Use {
	if back, known := t.stretches[stretch{"", to, from}]; known {
		return back.Twin()
	}
	use := heal.Between(geom.Line{}, from, to)
	t.stretches[stretch{"", from, to}] = use
	return use
}

func (t *topology) edge(s source, ref p21.Value) brep.Use {
	if use, ok := t.edges[ref]; ok {
		return use
	}
	s = s.enter(ref)
	args := s.at.Args()
	switch s.at.Type() {
	case "ORIENTED_EDGE":
		use := t.edge(s, args.At(3))
		use.Reversed = use.Reversed != args.At(4).IsFalse()
		return use
	case "EDGE_CURVE":
		from, to, against := t.vertex(s, args.At(1)), t.vertex(s, args.At(2)), args.At(4).IsFalse()
		if against {
			from, to = to, from
		}
		use, known := t.stretches[stretch{args.At(3), from, to}]
		if !known {
			curve := s.curve(args.At(3), []vec.V3{from.Point, to.Point})
			use = heal.Between(curve, from, to)
			if curve.Period() > 0 {
				t.closed[use.Edge] = curve
			}
			t.stretches[stretch{args.At(3), from, to}] = use
		}
		use.Reversed = use.Reversed != against
		t.edges[ref] = use
		return use
	}
	panic(s.defect("this kind of edge is not supported"))
}
