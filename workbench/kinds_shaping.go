package workbench

import (
	"slices"

	"github.com/margay-cad/margay/kernel/document"
)

func sweptKinds() []featureKind {
	const menu = "Sweeps"
	return []featureKind{{
		fresh: document.Sweep{}, menu: menu, tip: "Carry a sketch along a path, to add or to cut.",
		needs: needsSketch, prepare: (*session).withLikelyPath,
	}, {
		fresh: document.Loft{}, menu: menu, tip: "Run smoothly through two or more sketches, to add or to cut.",
		needs: needsSketch, prepare: (*session).withLikelySections,
	}, {
		fresh: document.Helix{}, menu: menu, tip: "Wind a sketch about an axis, for a spring or a thread.",
		needs: needsSketch, checks: positive("turns"), prepare: (*session).withLikelyAxis,
		extend: func(t *featureTool) tool { return &revolutionTool{featureTool: t} },
	}, {
		fresh: document.Twist{}, menu: menu, tip: "Push a sketch out of its plane while it turns.",
		needs: needsSketch, checks: positive("length"),
	}, {
		fresh: document.LawSheet{}, menu: menu, tip: "Make a wall whose shape is given by formulas of u and v, each from 0 to 1.",
		checks: positive("thickness", "tolerance"),
	}}
}

func blendKinds() []featureKind {
	return []featureKind{
		{fresh: document.Fillet{}, shortcut: "U", tip: "Round edges.", divider: true, needs: needsBody, checks: positive("radius")},
		{fresh: document.Chamfer{}, shortcut: "B", tip: "Bevel edges.", needs: needsBody, checks: positive("distance", "second-distance", "angle")},
		{fresh: document.Shell{}, tip: "Hollow a body, and leave faces open.", needs: needsBody, checks: positive("thickness")},
		{fresh: document.Draft{}, tip: "Tilt walls, so that the part leaves a mould.", needs: needsBody},
		{fresh: document.Thicken{}, tip: "Build an even wall on faces.", needs: needsBody, checks: positive("thickness")},
	}
}

// unusedSketches returns the sketches that no feature is made from, oldest first.
func (s *session) unusedSketches() (unused []document.FeatureID) {
	part := s.history.Current()
	for _, f := range part.Features()[:part.Active()] {
		if traced := s.model.sketches[f.ID]; traced != nil && traced.outcome.Arrangement != nil && !f.Suppressed && !s.model.consumed[f.ID] {
			unused = append(unused, f.ID)
		}
	}
	return unused
}

func (s *session) isOpenSketch(id document.FeatureID) bool {
	return len(s.model.sketches[id].outcome.Arrangement.Regions()) == 0
}

// withLikelyPath takes the last closed sketch as the profile and the last open one as the path, if nothing was selected.
func (s *session) withLikelyPath(d document.Definition) document.Definition {
	sweep, _ := d.(document.Sweep)
	unused := s.unusedSketches()
	if slices.ContainsFunc(unused, s.isOpenSketch) && len(sweep.Path) == 0 {
		for _, id := range unused {
			if s.isOpenSketch(id) {
				sweep.Path = []document.Ref{document.OfFeature(id)}
			} else {
				sweep.Profile = document.Profile{Sketch: id}
			}
		}
	}
	return sweep
}

// withLikelySections takes the closed sketches that nothing uses, if none was selected.
func (s *session) withLikelySections(d document.Definition) document.Definition {
	loft, _ := d.(document.Loft)
	if len(loft.Sections) == 0 {
		for _, id := range slices.DeleteFunc(s.unusedSketches(), s.isOpenSketch) {
			loft.Sections = append(loft.Sections, document.OfFeature(id))
		}
	}
	return loft
}
