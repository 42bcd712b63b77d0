// Package occ reads Open CASCADE's BREP format, in which FreeCAD stores its shapes: versions 1 to 3, as text or binary.
// Curves in the parameters of a surface, and triangles, are passed over.
package occ

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"strconv"

	"github.com/margay-cad/margay/kernel/internal/base/textfile"
	"github.com/margay-cad/margay/kernel/vec"
)

// kind is the type of a node, by its number in a binary file.
type kind uint8

const (
	compoundNode kind = iota
	compSolidNode
	solidNode
	shellNode
	faceNode
	wireNode
	edgeNode
	vertexNode
	kindCount
)

// orientation says how a node is used in another, by its number in a binary file.
type orientation uint8

const (
	forward orientation = iota
	reversed
	embedded // lies inside or outside, and bounds nothing
)

// node is a shape as a file has it, which others may use in many places.
type node struct {
	kind     kind
	children []use
	point    vec.V3
	// An edge has a curve and a face a surface, with a location. A degenerate edge has none.
	curve      *curve
	within     vec.Interval
	degenerate bool
	surface    *surface
	location   *vec.Transform
}

// use is a node with a location, which is nil where it is not moved.
type use struct {
	*node
	at          *vec.Transform
	orientation orientation
}

// reader holds the tables of a file, which later records refer to by number.
type reader struct {
	scanner
	version   int
	locations []vec.Transform
	curves    []*curve
	surfaces  []*surface
	nodes     []*node
	total     int
}

var header = regexp.MustCompile(`(Open )?CASCADE Topology V([1-9]),? \(c\)( Matra| Open Cascade)?`)

// Read returns the shape in a file, which it puts at a place.
func Read(data []byte, at vec.Transform) (*Shape, error) {
	const headerWithin, newest = 200, 3
	match := header.FindSubmatch(data[:min(len(data), headerWithin)])
	if match == nil {
		data = textfile.Decode(data) // it may be UTF-16
		match = header.FindSubmatch(data[:min(len(data), headerWithin)])
	}
	if match == nil {
		return nil, errors.New("it is not in Open CASCADE's BREP format")
	}
	r := &reader{scanner: scanner{rest: data, binary: len(match[1]) > 0}, version: int(match[2][0] - '0')}
	if r.version > newest {
		return nil, errors.New("it is in a newer version of Open CASCADE's BREP format")
	}
	for n := r.section("Locations"); n > 0 && r.err == nil; n-- {
		r.locations = append(r.locations, r.readLocation())
	}
	r.curves = records(&r.scanner, "Curves", func() *curve { return r.curve(0) })
	r.surfaces = records(&r.scanner, "Surfaces", func() *surface { return r.surface(0) })
	r.total = r.section("TShapes")
	for len(r.nodes) < r.total && r.err == nil {
		r.nodes = append(r.nodes, r.node())
	}
	if r.err == nil && r.total == 0 {
		return &Shape{}, nil
	}
	root := r.root()
	if r.err != nil {
		return nil, r.err
	}
	return newShape(root, at)
}

// numbered returns the item of a table that the next number names. The number 0 names none.
func numbered[T any](r *reader, table []T) (item *T) {
	switch n := r.integer(); {
	case n < 0 || n > len(table):
		r.fail("it refers to record %d of %d", n, len(table))
	case n > 0:
		return &table[n-1]
	}
	return nil
}

// readLocation reads a matrix, or a product of powers of earlier locations.
func (r *reader) readLocation() vec.Transform {
	const matrix, mostPower, leastScale = 1, 1000, 1e-9
	product := vec.Identity()
	if r.code() == matrix {
		x, dx, y, dy, z, dz := r.point(), r.length(), r.point(), r.length(), r.point(), r.length()
		product = vec.Transform{
			X: vec.XYZ(x.X, y.X, z.X), Y: vec.XYZ(x.Y, y.Y, z.Y), Z: vec.XYZ(x.Z, y.Z, z.Z),
			Offset: vec.XYZ(dx, dy, dz),
		}
	} else {
		for factor := numbered(r, r.locations); factor != nil; factor = numbered(r, r.locations) {
			step, power := *factor, r.integer()
			if power < 0 {
				step, power = step.Inverse(), -power
			}
			for range min(power, mostPower) {
				product = product.Then(step)
			}
		}
	}
	if size := math.Abs(product.Det()); !(leastScale < size && size < 1/leastScale && product.Offset.Len() < farthest) {
		r.fail("a location is out of range")
	}
	return product
}

func (r *reader) kind() kind {
	if r.binary {
		return kind(r.code())
	}
	word := string(r.word())
	for k, name := range [...]string{"Co", "CS", "So", "Sh", "Fa", "Wi", "Ed", "Ve"} {
		if word == name {
			return kind(k)
		}
	}
	return kindCount
}

func (r *reader) node() *node {
	n := &node{kind: r.kind()}
	switch {
	case n.kind >= kindCount:
		r.fail("a shape is of no known kind")
	case n.kind == vertexNode:
		r.vertex(n)
	case n.kind == edgeNode:
		r.edge(n)
	case n.kind == faceNode:
		r.face(n)
	}
	r.skipFlags()
	for child, more := r.use(); more; child, more = r.use() {
		n.children = append(n.children, child)
	}
	return n
}

// skipFlags passes over the seven flags of a node, and in text over all that is left before them.
func (r *reader) skipFlags() {
	const flags = 7
	if r.binary {
		r.take(flags)
		return
	}
	for r.err == nil {
		if word := r.word(); len(word) == flags && len(bytes.Trim(word, "01")) == 0 {
			return
		}
	}
}

// use reads one of a list of nodes, or else the mark that ends the list.
func (r *reader) use() (u use, ok bool) {
	var mark byte
	var number int
	if r.binary {
		if mark = r.take(1)[0]; mark != '*' {
			u.orientation, number = min(orientation(mark), embedded), r.integer()
		}
	} else if word := r.word(); len(word) > 0 {
		mark, u.orientation = word[0], embedded
		number, _ = strconv.Atoi(string(word[1:])) // 0 names no node
		if sign := bytes.IndexByte([]byte("+-"), mark); sign >= 0 {
			u.orientation = orientation(sign)
		}
	}
	if mark == '*' {
		return u, false
	}
	return r.located(u, number)
}

// located completes a use. Nodes are numbered from the last, and each comes after those that it uses.
func (r *reader) located(u use, number int) (use, bool) {
	place := r.total - number
	if place < 0 || place >= len(r.nodes) {
		r.fail("a shape uses one that does not come before it")
		return u, false
	}
	u.node, u.at = r.nodes[place], numbered(r, r.locations)
	return u, r.err == nil
}

func (r *reader) root() use {
	if !r.binary {
		root, ok := r.use()
		if !ok {
			r.fail("it names no shape")
		}
		return root
	}
	// FreeCAD ends a binary file with the shape's number from the first, its location and its orientation.
	root, _ := r.located(use{}, r.total+1-r.integer())
	root.orientation = min(orientation(r.integer()), embedded)
	return root
}
