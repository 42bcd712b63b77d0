package tweak

import (
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/vec"
)

// slidesOf returns directions, square to each other, in which a surface can be shifted onto itself.
func slidesOf(surface geom.Surface) []vec.V3 {
	switch s := surface.(type) {
	case geom.Plane:
		return []vec.V3{s.Frame.X, s.Frame.Y}
	case geom.Cylinder:
		return []vec.V3{s.Frame.Z}
	case geom.Extrusion:
		return []vec.V3{s.Frame.Z}
	}
	return nil
}

// without returns what is left of a vector square to some directions, which are square to each other.
func without(v vec.V3, directions []vec.V3) vec.V3 {
	for _, direction := range directions {
		v = v.Reject(direction)
	}
	return v
}

// across returns directions that are square to each other and to all of some others.
func across(directions []vec.V3) []vec.V3 {
	var basis []vec.V3
	extend := func(least float64, with ...vec.V3) {
		for _, direction := range with {
			if rest := without(direction, basis); rest.Len() > least {
				basis = append(basis, rest.Unit())
			}
		}
	}
	extend(precision.Grazing, directions...)
	spanned := len(basis)
	// Of three axes, one is always this far out of any plane.
	const clearly = 0.5
	extend(clearly, vec.V3{X: 1}, vec.V3{Y: 1}, vec.V3{Z: 1})
	return basis[spanned:]
}

// suits reports whether a shift takes a face's surface to where its change does.
func (j *relinking) suits(shift vec.V3, place int) bool {
	c, slides := j.changes[place], slidesOf(j.solid.Faces()[place].Surface)
	isShift := !c.isChange() || c.Shift != vec.V3{}
	return isShift && without(shift.Sub(c.Shift), slides).Len() <= geom.Tolerance
}

// commonShift returns the shift of a vertex, if one suits all its faces. It then lies on them as well as it did,
// however loosely or tangentially they meet.
func (j *relinking) commonShift(leaving []brep.Use) (shift vec.V3, ok bool) {
	var places []int
	for _, use := range leaving {
		places = append(places, j.stars.Sides(use)[0])
	}
	if !slices.ContainsFunc(places, func(place int) bool { return j.changes[place].Shift != vec.V3{} }) {
		return shift, false
	}
	const damping, rounds = 1e-7, 3
	for range rounds {
		n := normalEquations{matrix: vec.Scaling(damping, damping, damping)}
		for _, place := range places {
			for _, direction := range across(slidesOf(j.solid.Faces()[place].Surface)) {
				n.add(direction, j.changes[place].Shift.Sub(shift).Dot(direction))
			}
		}
		shift = shift.Add(n.matrix.Inverse().Vector(n.right))
	}
	return shift, !slices.ContainsFunc(places, func(place int) bool { return !j.suits(shift, place) })
}

// shifted returns an edge at its new place, if both its ends move by a shift that suits both its faces.
func (j *relinking) shifted(e *brep.Edge, sides [2]int) (curve geom.Segment, ok bool) {
	from, to := j.endsOf(e)
	if from == nil || to == nil {
		return curve, false
	}
	shift := from.Sub(e.From.Point)
	if to.Dist(e.To.Point.Add(shift)) > geom.Tolerance || !j.suits(shift, sides[0]) || !j.suits(shift, sides[1]) {
		return curve, false
	}
	return e.Transformed(vec.Translation(shift)), true
}
