package heal

import "github.com/margay-cad/margay/kernel/internal/brep"

// blursAFace reports whether an edge's tolerance reaches across one of its faces, to an edge that it does not meet.
// A cut through both could not tell them apart.
func blursAFace(e *brep.Edge, ring []fin) bool {
	if e.Tolerance <= leastBend {
		return false
	}
	middle := e.Mid()
	for _, fin := range ring {
		for use := range fin.face.uses {
			other := use.Edge
			meets := other.From == e.From || other.From == e.To || other.To == e.From || other.To == e.To
			if !meets && other.Box.Dist(middle) < e.Tolerance && other.Dist(middle) < e.Tolerance {
				return true
			}
		}
	}
	return false
}

// facesToBend marks and returns those that miss an edge which is loose, or which blurs a face.
func facesToBend(edges []*brep.Edge, fins map[*brep.Edge][]fin, loose []bool) (missing []*Face) {
	for i, e := range edges {
		if !loose[i] && !blursAFace(e, fins[e]) {
			continue
		}
		allowed := leastBend
		if loose[i] {
			allowed = worthwhile * absorbedGap
		}
		for _, fin := range fins[e] {
			if !fin.face.bent && e.Stray(fin.face.Surface, samplesOn(e, fin.face)) > allowed {
				missing, fin.face.bent = append(missing, fin.face), true
			}
		}
	}
	return missing
}
