package freecad

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/solid"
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
	body := j.ownSolid()
	d := document.Draft{Faces: j.faceRefs(body, j.picks(j.it, "Base")), Angle: j.angle("Angle")}
	if neutral := j.first(j.it, "NeutralPlane"); neutral.is(document.AsPlane) {
		d.Neutral = j.plane(neutral)
	} else if guesses := j.neutralPlanes(body, d.Faces); len(guesses) > 0 {
		d.Neutral = guesses[j.reading(len(guesses))]
	}
	// FreeCAD passes over the faces that it cannot tilt.
	d.Faces = slices.DeleteFunc(d.Faces, func(ref document.Ref) bool {
		face := j.found(ref)
		return face.Roles&document.AsPlane != 0 && areParallel(face.Plane.Z, j.found(d.Neutral).Plane.Z)
	})
	d.Reversed = j.it.Bool("Reversed") != j.orElse()
	j.own(d)
}

// neutralPlanes returns the flat faces beside the first of some. Given no plane, FreeCAD takes one through its edges.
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
