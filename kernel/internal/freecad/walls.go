package freecad

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// faceRefs returns references to the picked faces of a body.
func (j *job) faceRefs(body *solid.Solid, picks []pick) (refs []document.Ref) {
	for _, p := range picks {
		if ref, ok := j.inBody(body, p); ok && p.face != nil {
			refs = j.withRef(refs, ref)
		} else if p.name != "" {
			j.fail("its face %v has no counterpart here", p)
		}
	}
	return refs
}

func (j *job) thickness() {
	const roundJoins = 0
	shell := document.Shell{
		Open: j.faceRefs(j.ownSolid(), j.picks(j.it, "Base", "Faces")), Thickness: j.length("Value"),
		Outward: !j.it.Bool("Reversed"), Rounded: j.it.Int("Join") == roundJoins != j.orElse(),
	}
	if j.it.Float("Value") < 0 {
		shell.Thickness, shell.Outward = times(-1, shell.Thickness), !shell.Outward
	}
	if len(shell.Open) == 0 {
		shell.Body = document.OfBody(j.body())
	}
	j.own(shell)
	j.applyPlacement()
}

// offset is the Part workbench's, of a whole solid. Its round joins are a fillet of the edges that open up.
func (j *job) offset() {
	const roundJoins = 0
	var faces []document.Ref
	for _, face := range j.ownSolid().Faces() {
		ref, err := j.stage().Face(face, face.InteriorPoint())
		j.check(err)
		faces = j.withRef(faces, ref)
	}
	distance, outward := j.length("Value"), j.it.Float("Value") > 0
	j.own(document.OffsetFaces{Faces: faces, Distance: distance})
	var edges []document.Ref
	body := j.solid()
	for _, edge := range body.Edges() {
		if j.it.Int("Join") == roundJoins && !body.IsSmooth(edge) && body.IsConvex(edge) == outward {
			ref, err := j.stage().Edge(body, edge)
			j.check(err)
			edges = append(edges, ref)
		}
	}
	if len(edges) > 0 {
		j.helper(document.Fillet{Edges: edges, Radius: times(math.Copysign(1, j.it.Float("Value")), distance)})
	}
	j.applyPlacement()
}

func (j *job) draft() {
	body, picks := j.ownSolid(), j.picks(j.it, "Base")
	d := document.Draft{Faces: j.faceRefs(body, picks), Angle: j.angle("Angle")}
	switch neutral := j.first(j.it, "NeutralPlane"); {
	case !neutral.is(document.AsPlane):
		d.Neutral = j.guessedNeutral(body, d.Faces, j.first(j.it, "Base"))
	case neutral.owner.isOfOrigin() && j.orElse():
		// Some versions take a plane of the origin to be in the feature's own coordinates.
		d.Neutral = j.fixed(asPlane(neutral.Plane.Transformed(j.it.space().Inverse().Then(j.it.placement()))))
	default:
		d.Neutral = j.plane(neutral)
	}
	// FreeCAD passes over the faces that it cannot tilt.
	d.Faces = slices.DeleteFunc(d.Faces, func(ref document.Ref) bool {
		face := j.found(ref)
		return face.Roles&document.AsPlane != 0 && areParallel(face.Plane.Z, j.found(d.Neutral).Plane.Z)
	})
	d.Reversed = j.it.Bool("Reversed") != j.orElse()
	j.own(d)
}

// guessedNeutral is for a draft with no plane. FreeCAD takes one through an edge of the first face, and square to that
// face. A neighbour that lies there is better, since it follows edits.
func (j *job) guessedNeutral(body *solid.Solid, drafted []document.Ref, first pick) document.Ref {
	neighbours := j.neutralPlanes(body, drafted)
	var square []vec.Frame
	for _, edge := range first.edges() {
		if edge.Roles == document.AsCurve|document.AsLine && first.is(document.AsPlane) {
			normal := edge.Line.Direction.Cross(first.Plane.Z)
			square = append(square, vec.NewFrame(edge.Line.Origin, normal, first.Plane.Z))
		}
	}
	if len(neighbours)+len(square) == 0 {
		return document.Ref{}
	}
	way := j.reading(len(neighbours) + len(square))
	if way < len(neighbours) {
		return neighbours[way]
	}
	return j.fixed(asPlane(square[way-len(neighbours)]))
}

// neutralPlanes returns the flat faces beside the first of some.
func (j *job) neutralPlanes(body *solid.Solid, drafted []document.Ref) (planes []document.Ref) {
	var faces []solid.Face
	for _, ref := range drafted {
		faces = append(faces, j.found(ref).Faces...)
	}
	for _, face := range faces[:min(1, len(faces))] {
		for _, edge := range slices.Concat(face.Loops()...) {
			for _, beside := range body.FacesAt(edge) {
				ref, err := j.stage().Face(beside, edge.Segment().Mid())
				if _, flat := beside.Plane(); err == nil && flat && !slices.Contains(faces, beside) {
					planes = j.withRef(planes, ref)
				}
			}
		}
	}
	return planes
}
