package part

import (
	"slices"

	"github.com/margay-cad/margay/kernel/document"
)

func sweptKinds() []featureKind {
	const menu = "Sweeps"
	return []featureKind{{
		fresh: document.Sweep{}, menu: menu, tip: "Carry a sketch along a path, to add or to cut.",
		aliases: []string{"pipe"},
		needs:   needsSketch, prepare: guesser.withLikelyPath,
	}, {
		fresh: document.Loft{}, menu: menu, tip: "Run through two or more sketches, or to a point, to add or to cut.",
		needs: needsSketch, prepare: guesser.withLikelySections,
	}, {
		fresh: document.Helix{}, menu: menu, tip: "Wind a sketch about an axis, for a spring or a thread.",
		aliases: []string{"coil"},
		needs:   needsSketch, checks: positive("turns"), prepare: guesser.withLikelyAxis,
		extend: func(t *featureTool) tool { return &revolutionTool{featureTool: t} },
	}, {
		fresh: document.Twist{}, menu: menu, tip: "Push a sketch out of its plane while it turns.",
		needs: needsSketch, checks: positive("length"),
	}, {
		fresh: document.LawSheet{}, menu: menu,
		tip:    "Make a wall whose shape is given by formulas of u and v, each from 0 to 1.",
		checks: positive("thickness", "tolerance"),
	}}
}

func blendKinds() []featureKind {
	return []featureKind{
		{
			fresh: document.Fillet{}, shortcut: "U", tip: "Round edges.", aliases: []string{"round", "blend"},
			divider: true, needs: needsBody,
			checks: positive("radius", "end-radius"),
		},
		{
			fresh: document.Chamfer{}, shortcut: "B", tip: "Bevel edges.", aliases: []string{"bevel"},
			needs:  needsBody,
			checks: positive("distance", "second-distance", "angle"),
		},
		{
			fresh: document.Shell{}, tip: "Hollow a body, and leave faces open.",
			aliases: []string{"hollow", "thickness"},
			needs:   needsBody,
			checks:  positive("thickness"),
		},
	}
}

func faceKinds() []featureKind {
	const menu = "Faces"
	return []featureKind{
		{
			fresh: document.OffsetFaces{}, menu: menu, shortcut: "Q", tip: "Push or pull faces along their normals.",
			needs: needsBody, aliases: []string{"press pull", "push pull"},
		},
		{
			fresh: document.MoveFaces{}, menu: menu, tip: "Shift or turn faces; their neighbours follow.",
			needs: needsBody, aliases: []string{"turn faces", "rotate faces", "tilt"},
		},
		{
			fresh: document.ResizeFaces{}, menu: menu, tip: "Give a hole, a shaft or a round another diameter.",
			needs:  needsBody,
			checks: positive("diameter"), prepare: guesser.withOwnDiameter,
			aliases: []string{"set diameter", "enlarge hole"},
		},
		{
			fresh: document.DeleteFaces{}, menu: menu, tip: "Take out a round, a hole or a boss.", needs: needsBody,
			aliases: []string{"defeature", "remove fillet"},
		},
		{fresh: document.Draft{}, menu: menu, tip: "Tilt walls, so that the part leaves a mould.", needs: needsBody},
		{
			fresh: document.Thicken{}, menu: menu, tip: "Build an even wall on faces.", needs: needsBody,
			findsWay: true, checks: positive("thickness"),
		},
	}
}

// unusedSketches returns the sketches that no feature is made from, oldest first.
func (g guesser) unusedSketches() (unused []document.FeatureID) {
	part := g.history.Current()
	for _, f := range part.Features()[:part.Active()] {
		traced := g.model.sketches[f.ID]
		if traced != nil && traced.outcome.Arrangement != nil && !f.Suppressed && !g.model.consumed[f.ID] {
			unused = append(unused, f.ID)
		}
	}
	return unused
}

func (g guesser) isOpenSketch(id document.FeatureID) bool {
	return len(g.model.sketches[id].outcome.Arrangement.Regions()) == 0
}

// withLikelyPath takes the last closed sketch as the profile and the last open one as the path, if nothing was
// selected.
func (g guesser) withLikelyPath(d document.Definition) document.Definition {
	sweep, _ := d.(document.Sweep)
	unused := g.unusedSketches()
	if slices.ContainsFunc(unused, g.isOpenSketch) && len(sweep.Path) == 0 {
		for _, id := range unused {
			if g.isOpenSketch(id) {
				sweep.Path = []document.Ref{document.OfFeature(id)}
			} else {
				sweep.Profile = document.Profile{Sketch: id}
			}
		}
	}
	return sweep
}

// withLikelySections takes the sketches that nothing uses and that are closed or one point, if none was selected.
func (g guesser) withLikelySections(d document.Definition) document.Definition {
	loft, _ := d.(document.Loft)
	if len(loft.Sections) == 0 {
		for _, id := range g.unusedSketches() {
			if !g.isOpenSketch(id) || g.model.sketches[id].point != nil {
				loft.Sections = append(loft.Sections, document.OfFeature(id))
			}
		}
	}
	return loft
}
