package part

import (
	"cmp"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
)

// guesser suits the definition of a new feature to the model and to the selection.
type guesser struct{ *session }

// pick is the references that a selected target may stand for: a face stands for its feature and its body too, and a
// rim for its wall.
type pick []document.Ref

func (g guesser) picksOf(t target) (refs pick) {
	meant := []target{t}
	if t.kind == face {
		meant = append(meant, featureTarget(g.model.body.maker(t.index)),
			bodyTarget(g.model.body.ownerOfFace(t.index).ID))
	}
	for _, t := range meant {
		if ref, err := g.refTo(t); err == nil {
			refs = append(refs, ref)
		}
	}
	if wall, ok := g.wallAt(t); ok {
		refs = append(refs, wall)
	}
	return refs
}

// wallAt returns the cylindrical face at an edge. The wall of a small hole is hard to click without meeting its rim.
func (g guesser) wallAt(t target) (wall document.Ref, ok bool) {
	if t.kind != edge {
		return wall, false
	}
	for _, f := range g.model.body.ownerOfEdge(t.index).drawn.FacesAt(g.model.body.Edge(t.index)) {
		if _, round := f.Surface().(geom.Cylinder); round {
			wall, err := g.stage().Face(f, f.InteriorPoint())
			return wall, err == nil
		}
	}
	return wall, false
}

// withSelection puts picks into the fields that they suit. Where the first field is a choice, it takes the first
// option that has room for the most.
func (g guesser) withSelection(d document.Definition, picks []pick) document.Definition {
	best, most := g.filled(d, picks)
	if first := append(document.Fields(d), document.Field{})[0]; first.Chosen != nil {
		for _, option := range first.Options {
			other, count := g.filled(document.WithField(d, first.Name, func(f document.Field) { *f.Chosen = option }),
				picks)
			if count > most {
				best, most = other, count
			}
		}
	}
	return best
}

func (g guesser) filled(d document.Definition, picks []pick) (_ document.Definition, count int) {
	for _, meanings := range picks {
	placing:
		for _, ref := range meanings {
			found, _ := g.stage().Find(ref) // what is not found has no role
			for _, f := range document.Fields(d) {
				if found.Roles&f.Roles != 0 && f.Profile == nil && (f.Refs != nil || f.Lacking() ||
					slices.Contains([]string{placeField, centreField, "face"}, f.Name) && len(f.Picked()) == 0) {
					d, count = g.put(d, f.Name, ref), count+1
					break placing
				}
			}
		}
	}
	return d, count
}

// put adds a reference to a field. A feature that has a place on a face takes that from where the face was clicked.
func (g guesser) put(d document.Definition, name string, ref document.Ref) document.Definition {
	d = document.WithField(d, name, func(f document.Field) {
		switch {
		case f.Profile != nil && ref.Kind == document.FaceRef:
			*f.Profile = document.Profile{Face: ref}
		case f.Profile != nil:
			*f.Profile = document.Profile{Sketch: ref.Feature}
		case f.Refs != nil:
			*f.Refs = append(slices.Clone(*f.Refs), ref)
		default:
			*f.Ref = ref
		}
	})
	if found, _ := g.stage().Find(ref); name == placeField && ref.Kind == document.FaceRef {
		at := found.Plane.Local(ref.Near)
		d = document.WithField(d, "x", func(f document.Field) { *f.Formula = g.snapped(at.X) })
		d = document.WithField(d, "y", func(f document.Field) { *f.Formula = g.snapped(at.Y) })
		d = document.WithField(d, centreField, func(f document.Field) { *f.Ref = document.Ref{} })
	} else if name == centreField {
		for _, axis := range []string{"x", "y"} {
			d = document.WithField(d, axis, func(f document.Field) { *f.Formula = g.snapped(0) })
		}
	}
	return d
}

// inOwnUnits rounds the usual lengths to sixteenths, in a part that is shown in inches.
func (g guesser) inOwnUnits(d document.Definition) document.Definition {
	return document.Visit(d, document.EachField(func(f document.Field) {
		if f.Kind == expr.Length && g.units() == expr.Inches && strings.HasSuffix(*f.Formula, " mm") {
			value, _ := expr.Eval(*f.Formula, f.Kind, nil) // a usual value is a plain length
			*f.Formula = expr.Format(expr.Round(value/25.4*16, 0)/16, expr.Number) + " in"
		}
	}))
}

// likelyProfile returns what is selected, if that can be swept. Otherwise it is the likely sketch, unless that has been
// used already while something else is selected: then the user is asked.
func (g guesser) likelyProfile(kind featureKind) document.Profile {
	sketch := g.likelySketch()
	if len(g.Selection) == 0 || slices.Contains(g.Selection, featureTarget(sketch)) {
		return document.Profile{Sketch: sketch}
	}
	if on, flat := g.edits().selectedSupport(); flat && on.Kind == document.FaceRef && kind.sweepsFaces {
		return document.Profile{Face: on}
	}
	if g.model.consumed[sketch] && slices.ContainsFunc(g.Selection, func(t target) bool { return t.kind >= face }) {
		return document.Profile{}
	}
	return document.Profile{Sketch: sketch}
}

// likelySketch returns the selected sketch, or else the last one that no feature uses, or else the last.
func (g guesser) likelySketch() document.FeatureID {
	var last, unused document.FeatureID
	part := g.history.Current()
	for _, f := range part.Features()[:part.Active()] {
		if _, ok := f.Definition.(document.Sketch); !ok || f.Suppressed {
			continue
		}
		if slices.Contains(g.Selection, featureTarget(f.ID)) {
			return f.ID
		}
		if traced := g.model.sketches[f.ID]; traced != nil && traced.point != nil && unused != 0 {
			continue // one point is no profile
		}
		last = f.ID
		if !g.model.consumed[f.ID] {
			unused = f.ID
		}
	}
	return cmp.Or(unused, last)
}
