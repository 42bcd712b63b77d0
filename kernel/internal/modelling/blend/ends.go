package blend

import (
	"cmp"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// checkEnds refuses a contour that stops where its edge runs on smoothly, since no face is there to end it.
func (m *march) checkEnds() error {
	for end := 0; end < 2 && !m.closed && !m.squareEnds; end++ {
		sharp := m.sharpBeside(m.terminal(end))
		if len(sharp) == 1 && !m.taken[sharp[0].Edge] && m.continues(m.terminal(end), sharp[0].Use) {
			return geom.ErrorAt("no face is there to end it", m.terminal(end).From().Point)
		}
	}
	return nil
}

// openEnds yields the ends of contours that run past their vertex, each with the run that does so.
func (g *rolling) openEnds(yield func(contourEnd, *run) bool) {
	for _, m := range g.marches {
		for end := 0; end < 2 && !m.closed; end++ {
			if r := (contourEnd{m, end}).lastRun(); r != nil && !yield(contourEnd{m, end}, r) {
				return
			}
		}
	}
}

// pairAroundEnds intersects the surfaces near each open end with each other. They may have to meet along curves that
// are no edges yet.
func (t *trimming) pairAroundEnds() {
	const mostFaces = 10
	for e, r := range t.openEnds {
		vertex, last := e.terminal(e.end).From().Point, r.end(e.end)
		reach := leastOvershoot * last.width(t.shape)
		distanceOf := func(place int) float64 { return t.solid.Faces()[place].Closest(vertex).Dist(vertex) }
		places := t.im.Reach(vec.BoxOf(vertex).Grow(reach))
		places = slices.DeleteFunc(places, func(place int) bool { return distanceOf(place) > reach })
		slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(distanceOf(a), distanceOf(b)) })
		var regions []imprint.Region
		for _, place := range places[:min(len(places), mostFaces)] {
			if f := t.face(place); remodel.IsAnalytic(f.Surface) {
				if region, err := imprint.Under(f, []vec.V3{vertex, last.feet[0], last.feet[1]}, reach); err == nil {
					regions = append(regions, region)
				}
			}
		}
		for i, a := range regions {
			for _, b := range regions[:i] {
				t.pairs = append(t.pairs, [2]imprint.Region{a, b})
			}
		}
	}
}

// addEndFaces puts a plane across each open end. It looks along the edge where the blend takes material away.
func (t *trimming) addEndFaces() {
	for e, r := range t.openEnds {
		terminal := e.terminal(e.end)
		vertex, outward := terminal.From().Point, terminal.Direction()
		if !e.convex {
			outward = outward.Neg()
		}
		plane := geom.Plane{Frame: vec.NewFrame(vertex, outward, vec.V3{})}
		face := t.addFace(t.model, plane, vertex, outward, r.ribbon.face)
		reach := 0.0
		for _, each := range t.runs() {
			if each.march == e.march {
				reach = max(reach, 2*each.width(t.shape))
			}
		}
		region, err := imprint.Under(face, []vec.V3{vertex}, reach)
		if err != nil {
			continue
		}
		grown := map[*remodel.Face]bool{r.faces[0]: true, r.faces[1]: true}
		for _, s := range t.around(terminal) {
			grown[t.face(s.Left)] = true
		}
		corners := []vec.V3{vertex}
		for use := range region.Trim.Uses {
			corners = append(corners, use.From().Point)
		}
		t.im.Reach(region.Trim.Box)
		t.im.Add(region)
		t.endFaces = append(t.endFaces, face)
		t.patches = append(t.patches, patch{
			Region: region, zone: region.Trim.Box, samples: corners, grown: grown, trims: map[*brep.Face]*brep.Trim{},
		})
	}
}
