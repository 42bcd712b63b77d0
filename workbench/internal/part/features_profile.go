package part

import (
	"cmp"
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

func profileKinds() []featureKind {
	turn := map[string]func(float64) error{"angle": func(degrees float64) error {
		if degrees > 360 {
			return errors.New("it can be a full turn, 360°, at most")
		}
		return ui.Positive(degrees)
	}}
	revolving := func(t *featureTool) tool { return &revolutionTool{featureTool: t} }
	return []featureKind{{
		fresh: document.Pad{}, shortcut: "P", tip: "Add material by pushing a sketch or a flat face out of its plane.",
		divider: true, needs: needsSketch, checks: positive("length"), sweepsFaces: true, findsWay: true,
		aliases: []string{"extrude", "boss"},
	}, {
		fresh: document.Pocket{Length: "5 mm"}, shortcut: "K",
		tip:   "Cut material by pushing a sketch or a flat face into the part.",
		needs: needsSketch | needsBody, checks: positive("length"), sweepsFaces: true, findsWay: true,
		aliases: []string{"extrude cut", "cut"},
		prepare: func(g guesser, d document.Definition) document.Definition {
			return document.WithField(d, "reversed", func(f document.Field) {
				*f.Flag = g.model.liesInFront(profileOf(d).Sketch)
			})
		},
	}, {
		fresh: document.Shaft{}, shortcut: "R", tip: "Add material by turning a sketch about an axis.",
		needs: needsSketch, checks: turn, prepare: guesser.withLikelyAxis, extend: revolving,
		aliases: []string{"revolve", "revolution", "lathe"},
	}, {
		fresh: document.Groove{}, shortcut: "G", tip: "Cut material by turning a sketch about an axis.",
		needs: needsSketch | needsBody, checks: turn, prepare: guesser.withLikelyAxis, extend: revolving,
		aliases: []string{"revolve cut"},
	}}
}

func profileOf(d document.Definition) document.Profile {
	for _, f := range document.Fields(d) {
		if f.Profile != nil {
			return *f.Profile
		}
	}
	return document.Profile{}
}

// liesInFront reports whether the body is all on a sketch's front, where a pocket's usual direction would miss it.
func (m *model) liesInFront(id document.FeatureID) bool {
	plane, placed := m.frameOf(id)
	return placed && !slices.ContainsFunc(m.body.Extremes, func(p vec.V3) bool {
		return plane.Local(p).Z < -geom.MinSize
	})
}

func (g guesser) withLikelyAxis(d document.Definition) document.Definition {
	if traced := g.model.sketches[profileOf(d).Sketch]; traced != nil {
		return withAxis(d, likelyAxis(traced.outcome.Sketch))
	}
	return d
}

// withAxis turns a revolution about a line of its own sketch.
func withAxis(d document.Definition, line sketch.ID) document.Definition {
	axis := cmp.Or(map[sketch.ID]string{sketch.XAxis: document.Horizontal, sketch.YAxis: document.Vertical}[line],
		document.PickedLine)
	d = document.WithField(d, "axis", func(f document.Field) { *f.Chosen = axis })
	return document.WithField(d, "line", func(f document.Field) {
		*f.Ref = document.OfElement(profileOf(d).Sketch, line)
	})
}

// likelyAxis returns the sketch's own axis, or else the first line that has the whole profile on one side.
func likelyAxis(s *sketch.Sketch) sketch.ID {
	candidates := []sketch.ID{sketch.YAxis, sketch.XAxis}
	for _, e := range s.Elements() {
		if e.Kind == sketch.Axis {
			return e.ID
		} else if e.Kind == sketch.Line && len(candidates) < 50 {
			candidates = append(candidates, e.ID)
		}
	}
	curves := s.Curves()
	for _, id := range candidates {
		point, direction := lineOf(s, id)
		normal := direction.Perp().V3()
		reach := vec.Span(0, 0)
		for _, curve := range curves {
			extent, level := curve.Extent(normal), point.V3().Dot(normal)
			reach = vec.Span(min(reach.Lo, extent.Lo-level), max(reach.Hi, extent.Hi-level))
		}
		if min(-reach.Lo, reach.Hi) < geom.MinSize {
			return id
		}
	}
	return sketch.YAxis
}
func lineOf(s *sketch.Sketch, id sketch.ID) (point, direction vec.V2) {
	switch segment, ok := s.Segment(id); {
	case id == sketch.XAxis:
		return vec.V2{}, vec.XY(1, 0)
	case id == sketch.YAxis || !ok:
		return vec.V2{}, vec.XY(0, 1)
	default:
		return segment.Start().V2(), segment.End().Sub(segment.Start()).V2().Unit()
	}
}
