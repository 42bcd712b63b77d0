package part

import (
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
)

func holeKinds() []featureKind {
	return []featureKind{{
		fresh: document.Hole{}, shortcut: "H", needs: needsBody, main: "diameter", standardsAfter: "head",
		findsWay: true,
		aliases:  []string{"drill", "tap", "counterbore", "countersink", "insert"},
		tip:      "Drill a plain, counterbored or countersunk hole where you click, or at the points of a sketch.",
		checks:   positive("diameter", "depth", "head-diameter", "head-depth", "head-angle", "thread-depth"),
	}, {
		fresh: document.Thread{}, shortcut: "T", needs: needsBody, checks: positive("diameter", "pitch", "length"),
		tip:            "Put a screw thread on a shaft or in a hole: modelled for printing, or only noted.",
		standardsAfter: "size", aliases: []string{"screw", "bolt", "nut"},
	}, {
		fresh: document.Emboss{}, needs: needsSketch | needsBody, checks: positive("depth"),
		prepare: guesser.withLikelyFace,
		tip:     "Raise a sketch on a face, or sink it in. It wraps around a cylinder or a cone.",
		aliases: []string{"engrave", "deboss", "wrap", "text"},
	}, {
		fresh: document.Rib{}, needs: needsSketch | needsBody, checks: positive("thickness"),
		prepare: guesser.withLikelyLine,
		tip:     "Fill a thin wall between an open line and the body.", aliases: []string{"gusset", "stiffener"},
	}}
}

func primitiveKinds() (kinds []featureKind) {
	for shape := range document.Torus + 1 {
		fresh := document.Primitive{Shape: shape}
		kinds = append(kinds, featureKind{
			fresh: fresh, menu: "Primitives", tip: "Add or cut a " + fresh.Kind() + ", without a sketch.",
			checks: positive("length", "width", "height", "diameter", "tube-diameter"),
			prepare: func(_ guesser, d document.Definition) document.Definition {
				return orElse(d, placeField, document.OnBase(document.XY))
			},
		})
	}
	return kinds
}

// orElse fills a field that is empty.
func orElse(d document.Definition, name string, ref document.Ref) document.Definition {
	return document.WithField(d, name, func(f document.Field) {
		switch {
		case len(f.Picked()) > 0 || ref.Kind == document.NoRef:
		case f.Refs != nil:
			*f.Refs = []document.Ref{ref}
		default:
			*f.Ref = ref
		}
	})
}

func patternKinds() []featureKind {
	whole := func(count float64) error {
		if count < 1 || count != math.Round(count) {
			return errors.New("it must be a whole number, 1 or more")
		}
		return nil
	}
	counts := map[string]func(float64) error{"count": whole, "rows": whole}
	repeating := guesser.withLastRepeatable
	return []featureKind{
		{
			fresh: document.Mirror{}, icon: "mirror-feature", divider: true, needs: needsBody, prepare: repeating,
			tip: "Repeat features or bodies on the other side of a plane.",
		},
		{
			fresh: document.LinearPattern{}, needs: needsBody, prepare: repeating, checks: counts,
			tip: "Repeat features or bodies in a row or a grid.", aliases: []string{"rectangular pattern", "array"},
		},
		{
			fresh: document.CircularPattern{}, needs: needsBody, prepare: repeating, checks: counts,
			tip: "Repeat features or bodies about an axis.", aliases: []string{"polar pattern"},
		},
	}
}

// withLastRepeatable takes the newest feature that adds or cuts, with the fillets, chamfers and threads on its faces,
// if nothing was selected.
func (g guesser) withLastRepeatable(d document.Definition) document.Definition {
	var last []document.Ref
	for _, f := range g.model.features() {
		onLast := func(ref document.Ref) bool {
			return slices.ContainsFunc(ref.Faces, func(name document.FaceName) bool {
				return name.Feature == last[0].Feature
			})
		}
		switch found := g.describe(featureTarget(f.ID)); {
		case found.Roles&document.AsTool == 0:
		case found.Outcome.Tool != nil:
			last = []document.Ref{document.OfFeature(f.ID)}
		case len(last) > 0 && slices.ContainsFunc(document.References(f.Definition), onLast):
			last = append(last, document.OfFeature(f.ID))
		}
	}
	return document.WithField(d, "features", func(f document.Field) {
		if len(*f.Refs) == 0 {
			*f.Refs = last
		}
	})
}

func bodyKinds() []featureKind {
	onlyBody := func(field string) func(guesser, document.Definition) document.Definition {
		return func(g guesser, d document.Definition) document.Definition {
			if bodies := g.stage().Bodies(); len(bodies) == 1 {
				return orElse(d, field, document.OfBody(bodies[0].ID))
			}
			return d
		}
	}
	return []featureKind{
		{
			fresh: document.Move{}, menu: "Bodies", needs: needsBody, prepare: onlyBody("bodies"),
			tip: "Shift, turn or copy bodies.", aliases: []string{"rotate", "translate", "transform"},
		},
		{
			fresh: document.Align{}, menu: "Bodies", needs: needsBody,
			tip:     "Move a body so that a face, an edge or a corner of it lies on something else.",
			aliases: []string{"lay flat", "snap"},
		},
		{
			fresh: document.Scale{Factor: "1"}, menu: "Bodies", needs: needsBody, prepare: onlyBody("bodies"),
			tip: "Enlarge or shrink bodies, evenly or along each axis.", checks: positive("factor", "x", "y", "z"),
		},
		{
			fresh: document.Combine{}, menu: "Bodies", needs: needsBody,
			tip:     "Join bodies, cut one from another, or keep what they share.",
			aliases: []string{"boolean", "union", "subtract", "intersect"},
		},
		{
			fresh: document.Split{}, menu: "Bodies", needs: needsBody, prepare: onlyBody("body"),
			tip: "Cut a body in two at a plane.",
		},
	}
}
