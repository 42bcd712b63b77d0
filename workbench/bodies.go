package workbench

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// meshedBody is the bodies that are shown, with their meshes and the boxes that speed up picking. Its faces and edges
// are numbered through all of them.
type meshedBody struct {
	solid   *solid.Solid // all the bodies, shown or not
	section *vec.Frame
	parts   []meshedPart
	chord   float64 // the largest of the parts'
	facets
}

type meshedPart struct {
	document.Body
	drawn *solid.Solid // what the section leaves of it
	mesh  *mesh.Mesh
	chord float64
	holes [][]vec.V3 // the rims of an open mesh
	facets
}

type facets struct {
	faces                []solid.Face
	edges                []solid.Edge
	triangles            []mesh.Face
	lines                [][]vec.V3
	faceBoxes, edgeBoxes []vec.Box3
	extremes             []vec.V3
}

// meshBodies keeps what it can of earlier meshes. It leaves out a body that it cannot mesh, and says why.
func meshBodies(ctx context.Context, result *document.Result, previous *meshedBody, section *vec.Frame) (_ *meshedBody, failure error) {
	shown := slices.DeleteFunc(result.Bodies(), func(b document.Body) bool { return b.Hidden })
	if result.Body == previous.solid && section == previous.section &&
		slices.EqualFunc(shown, previous.parts, func(b document.Body, p meshedPart) bool { return b == p.Body }) {
		return previous, nil
	}
	b := &meshedBody{solid: result.Body, section: section}
	for _, body := range shown {
		var part meshedPart
		var err error
		if i := slices.IndexFunc(previous.parts, func(p meshedPart) bool { return p.Solid == body.Solid }); i >= 0 && section == previous.section {
			part = previous.parts[i]
		} else if part, err = meshPart(ctx, body.Solid, section); err != nil || part.drawn.IsEmpty() {
			failure = cmp.Or(failure, err)
			continue
		}
		part.Body = body
		b.parts, b.chord = append(b.parts, part), max(b.chord, part.chord)
		b.facets = facets{
			append(b.faces, part.faces...), append(b.edges, part.edges...), append(b.triangles, part.triangles...), append(b.lines, part.lines...),
			append(b.faceBoxes, part.faceBoxes...), append(b.edgeBoxes, part.edgeBoxes...), append(b.extremes, part.extremes...),
		}
	}
	return b, failure
}

func meshPart(ctx context.Context, s *solid.Solid, section *vec.Frame) (p meshedPart, err error) {
	if p.drawn = s; section != nil {
		if p.drawn, _, err = solid.Split(ctx, s, *section); err != nil || p.drawn.IsEmpty() {
			return p, err
		}
	}
	p.chord = s.Bounds().Diagonal() / 4000 // a quarter of a pixel where the part fills the viewport
	if p.mesh, err = mesh.Of(ctx, p.drawn, mesh.Options{Chord: p.chord, Angle: 10 * math.Pi / 180}); err != nil {
		return p, err
	}
	p.holes = p.drawn.Holes()
	p.facets = facets{faces: p.drawn.Faces(), edges: p.drawn.Edges(), triangles: p.mesh.Faces, lines: p.mesh.Edges, extremes: extremesOf(p.mesh)}
	for _, face := range p.triangles {
		p.faceBoxes = append(p.faceBoxes, vec.BoxOf(face.Positions...))
	}
	for _, line := range p.lines {
		p.edgeBoxes = append(p.edgeBoxes, vec.BoxOf(line...))
	}
	return p, nil
}

// partOf returns the part that has a face.
func (b *meshedBody) partOf(face int) meshedPart {
	return b.partWhere(face, func(p meshedPart) int { return len(p.faces) })
}

func (b *meshedBody) partOfEdge(edge int) meshedPart {
	return b.partWhere(edge, func(p meshedPart) int { return len(p.edges) })
}

func (b *meshedBody) partWhere(index int, count func(meshedPart) int) meshedPart {
	for _, part := range b.parts {
		if index -= count(part); index < 0 {
			return part
		}
	}
	return meshedPart{}
}

// extremesOf returns a mesh's farthest points toward the faces, edges and corners of a cube.
// They frame a round part more snugly than its box does.
func extremesOf(m *mesh.Mesh) []vec.V3 {
	var extremes []vec.V3
	for i := range 13 { // the other thirteen are their opposites
		direction := vec.XYZ(float64(i%3-1), float64(i/3%3-1), float64(i/9-1))
		var low, high vec.V3
		reach := vec.Interval{Lo: math.Inf(1), Hi: math.Inf(-1)}
		for _, face := range m.Faces {
			for _, p := range face.Positions {
				along := p.Dot(direction)
				if along < reach.Lo {
					reach.Lo, low = along, p
				}
				if along > reach.Hi {
					reach.Hi, high = along, p
				}
			}
		}
		extremes = append(extremes, low, high)
	}
	return extremes
}
