package analysis

import (
	"math"
	"slices"
	"time"

	"github.com/margay-cad/margay/kernel/analysis"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/scenery"
	"github.com/margay-cad/margay/workbench/ui"
)

// display is how a result is shown.
type display struct {
	quantity analysis.Quantity
	// mode, unless it is 0, shows that mode in the place of the statics. It counts from 1.
	mode                       int
	deformed, gridded, playing bool
	// probes are points of the part at rest.
	probes []vec.V3

	// picture is nil until it is asked for. still is its scene, where that does not move.
	picture *analysis.Picture
	still   *ui.Scene
}

func (s *solver) setResult(r analysis.Result) {
	if s.result.Setup != nil && r.Statics == s.result.Statics && r.Vibrations == s.result.Vibrations &&
		r.Setup.Study == s.result.Setup.Study {
		return
	}
	s.result, s.picture, s.still = r, nil, nil
	s.probes = slices.DeleteFunc(s.probes, func(p vec.V3) bool {
		if r.Statics == nil {
			return true
		}
		_, _, outside := r.Statics.At(p)
		return outside != nil
	})
	if r.Setup.Study.Material().Yield == 0 && s.quantity == analysis.SafetyFactor {
		s.quantity = analysis.VonMises
	}
}

// shownMode returns the mode that is shown, counted from 1, or 0 for the statics.
func (s *solver) shownMode() int {
	switch {
	case s.result.Vibrations == nil:
		return 0
	case s.result.Statics == nil:
		return min(max(s.mode, 1), len(s.result.Vibrations.Frequencies))
	}
	return min(s.mode, len(s.result.Vibrations.Frequencies))
}

func (s *solver) swings() bool { return s.shownMode() > 0 && s.playing }

func (s *solver) shownPicture() *analysis.Picture {
	if s.picture == nil && s.shownMode() > 0 {
		s.picture = s.result.Vibrations.Picture(s.shownMode() - 1)
	} else if s.picture == nil {
		s.picture = s.result.Picture(s.quantity)
	}
	return s.picture
}

// factor is how many times their size the displacements are shown.
func (s *solver) factor() float64 {
	switch most := s.shownPicture().Exaggeration; {
	case s.swings():
		return most * swing(time.Duration(s.now.UnixNano())%swingTime)
	case s.deformed || s.shownMode() > 0:
		return most
	}
	return 0
}

func (s *solver) resultScene() ui.Scene {
	if s.still != nil {
		return *s.still
	}
	p, factor := s.shownPicture(), s.factor()
	points := p.Deformed(factor)
	scene := ui.Scene{Skins: []ui.Skin{{
		Points: points, Normals: p.Normals, Levels: p.Levels, Bands: analysis.Colours(), Triangles: p.Triangles,
	}}}
	if factor != 0 {
		scene.Marks = append(scene.Marks, ui.Mark{Lines: runs(p.Points, movedEdges(p)), Ink: ui.QuietEdge, Width: 1})
	}
	if s.gridded {
		scene.Marks = append(scene.Marks, ui.Mark{Lines: runs(points, p.Grid), Ink: ui.Edge, Width: 0.7})
	}
	scene.Marks = append(scene.Marks, ui.Mark{Lines: runs(points, p.Edges), Ink: ui.Edge, Width: 1.3})
	if !s.swings() {
		s.still = &scene
	}
	return scene
}

// movedEdges leaves out those that barely move, whose outline at rest would only speckle them.
func movedEdges(p *analysis.Picture) [][3]int32 {
	const share = 0.002
	least := share * vec.BoxOf(p.Points...).Diagonal() / p.Exaggeration
	return slices.DeleteFunc(slices.Clone(p.Edges), func(e [3]int32) bool { return p.Displacements[e[1]].Len() < least })
}

func runs(points []vec.V3, edges [][3]int32) [][]vec.V3 {
	lines, all := make([][]vec.V3, len(edges)), make([]vec.V3, 0, 3*len(edges))
	for i, e := range edges {
		all = append(all, points[e[0]], points[e[1]], points[e[2]])
		lines[i] = all[3*i:]
	}
	return lines
}

// probeAt returns the point at rest that is shown at a position.
func (s *session) probeAt(at vec.V2) (vec.V3, bool) {
	p, ray, moved := s.shownPicture(), s.View.Camera.Ray(at), s.resultScene().Skins[0].Points
	nearest, found := math.Inf(1), vec.V3{}
	for _, t := range p.Triangles {
		a, b, c := moved[t[0]], moved[t[1]], moved[t[2]]
		distance, hit := scenery.HitTriangle(ray, a, b, c)
		if !hit || distance >= nearest {
			continue
		}
		ab, ac, rest := b.Sub(a), c.Sub(a), p.Points[t[0]]
		shares := vec.Transform{X: ab, Y: ac, Z: ab.Cross(ac), Offset: a}.Inverse().Point(ray.At(distance))
		nearest = distance
		found = rest.AddScaled(p.Points[t[1]].Sub(rest), shares.X).AddScaled(p.Points[t[2]].Sub(rest), shares.Y)
	}
	return found, !math.IsInf(nearest, 1)
}
