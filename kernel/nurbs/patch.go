package nurbs

import (
	"math"
	"sync/atomic"

	"github.com/margay-cad/margay/kernel/vec"
)

// hornerWeights is the largest ratio of weights at which the power form keeps the accuracy of the B-spline form.
const hornerWeights = 16

// jet2 is a point of a surface with its first and second derivatives.
type jet2 [6]weighted

// The places in a jet2.
const (
	byNone = iota
	byU
	byV
	byUU
	byUV
	byVV
)

// patch is a pair of knot spans in powers of (uv - center), relative to a point of its own so that a distant origin
// costs no digits.
type patch struct {
	center vec.V2
	origin vec.V3
	// terms has a row of width for each power of u. Powers fall, in both directions. It is nil where the power form
	// would lose digits.
	terms    []weighted
	width    int
	rational bool
	// bezier takes its place there. It has the points of the window, in rows of width.
	bezier *bezierPatch
}

type bezierPatch struct {
	window vec.Box2
	points []weighted
}

// patchTable holds the patches that have been needed. A long surface is mostly used in a few places.
type patchTable struct {
	// places gives, for the knot span of each direction, its share of the place in patches.
	places  [2][]int32
	patches []atomic.Pointer[patch]
}

func newPatchTable(bases [2]basis) *patchTable {
	table, stride := &patchTable{}, 1
	for d, b := range bases {
		table.places[d] = make([]int32, b.count())
		count := 0
		for span := b.degree; span < b.count(); span++ {
			if b.knots[span] < b.knots[span+1] {
				table.places[d][span] = int32(count * stride)
				count++
			}
		}
		stride *= count
	}
	table.patches = make([]atomic.Pointer[patch], stride)
	return table
}

func (s *Surface) patchOf(spanU, spanV int) *patch {
	table := s.table.Load()
	if table == nil {
		s.table.CompareAndSwap(nil, newPatchTable(s.bases))
		table = s.table.Load()
	}
	slot := &table.patches[table.places[U][spanU]+table.places[V][spanV]]
	piece := slot.Load()
	if piece == nil {
		piece = s.expand(spanU, spanV) // Two cores may both do this, and get the same.
		slot.Store(piece)
	}
	return piece
}

func (s *Surface) expand(spanU, spanV int) *patch {
	u, v := s.bases[U], s.bases[V]
	rows, height, width := s.control[spanU-u.degree:spanU+1], u.degree+1, v.degree+1
	piece := &patch{center: vec.XY(u.middle(spanU), v.middle(spanV)), width: width}
	piece.origin = rows[height/2][spanV-v.degree/2].point()
	lightest, heaviest := math.Inf(1), 0.0
	for _, row := range rows {
		for _, c := range row[spanV-v.degree : spanV+1] {
			lightest, heaviest = min(lightest, c.w), max(heaviest, c.w)
		}
	}
	if max(u.degree, v.degree) > hornerDegree || heaviest > hornerWeights*lightest {
		piece.bezier = s.bezierOf(spanU, spanV, piece.origin)
		return piece
	}
	piece.rational, piece.terms = heaviest != 1 || lightest != 1, make([]weighted, height*width)

	var buffer [(hornerDegree + 1) * (hornerDegree + 1)]float64
	var line [hornerDegree + 1]weighted
	powers := v.powers(spanV, buffer[:])
	for i, row := range rows {
		for j, c := range row[spanV-v.degree : spanV+1] {
			line[j] = c.about(piece.origin)
		}
		for l := range width {
			piece.terms[i*width+v.degree-l] = combine(line[:], powers[l*width:(l+1)*width])
		}
	}
	powers = u.powers(spanU, buffer[:])
	for j := range width {
		for i := range height {
			line[i] = piece.terms[i*width+j]
		}
		for k := range height {
			piece.terms[(u.degree-k)*width+j] = combine(line[:], powers[k*height:(k+1)*height])
		}
	}
	return piece
}

// jetOn evaluates a patch at (u, v), relative to the patch's origin. It leaves the weights of the jet undefined.
func (s *Surface) jetOn(piece *patch, uv vec.V2, jet *jet2) {
	if piece.terms == nil {
		piece.bezier.jet(piece.width, uv, jet)
	} else {
		horner(piece.terms, piece.width, uv.X-piece.center.X, uv.Y-piece.center.Y, jet)
		if !piece.rational {
			return
		}
	}
	// Leibniz's rule for numerator = weight * surface, solved for each derivative of the surface.
	k, wu, wv := 1/jet[byNone].w, jet[byU].w, jet[byV].w
	p := jet[byNone].p.Scale(k)
	du, dv := jet[byU].p.AddScaled(p, -wu).Scale(k), jet[byV].p.AddScaled(p, -wv).Scale(k)
	jet[byNone].p, jet[byU].p, jet[byV].p = p, du, dv
	jet[byUU].p = jet[byUU].p.AddScaled(du, -2*wu).AddScaled(p, -jet[byUU].w).Scale(k)
	jet[byUV].p = jet[byUV].p.AddScaled(du, -wv).AddScaled(dv, -wu).AddScaled(p, -jet[byUV].w).Scale(k)
	jet[byVV].p = jet[byVV].p.AddScaled(dv, -2*wv).AddScaled(p, -jet[byVV].w).Scale(k)
}

func (s *Surface) bezierOf(spanU, spanV int, origin vec.V3) *bezierPatch {
	u, v := s.bases[U], s.bases[V]
	height, width := u.degree+1, v.degree+1
	b := &bezierPatch{points: make([]weighted, height*width)}
	b.window = b.window.WithAxis(U, u.knotSpan(spanU)).WithAxis(V, v.knotSpan(spanV))
	for i, row := range s.control[spanU-u.degree : spanU+1] {
		line := b.points[i*width : (i+1)*width]
		for j, c := range row[spanV-v.degree : spanV+1] {
			line[j] = c.about(origin)
		}
		v.bezier(spanV, b.window.Axis(V), line, line)
	}
	column := make([]weighted, height)
	for j := range width {
		for i := range column {
			column[i] = b.points[i*width+j]
		}
		u.bezier(spanU, b.window.Axis(U), column, column)
		for i, c := range column {
			b.points[i*width+j] = c
		}
	}
	return b
}

// jet gives the homogeneous derivatives.
func (b *bezierPatch) jet(width int, uv vec.V2, jet *jet2) {
	var bufferU, bufferV [usualShares]share
	alongV := bernstein(width-1, b.window.Axis(V), uv.Y, bufferV[:])
	*jet = jet2{}
	for i, s := range bernstein(len(b.points)/width-1, b.window.Axis(U), uv.X, bufferU[:]) {
		value, slope, bend := sumOf(b.points[i*width:], alongV)
		jet[byNone], jet[byU] = jet[byNone].addScaled(value, s.value), jet[byU].addScaled(value, s.slope)
		jet[byV], jet[byUU] = jet[byV].addScaled(slope, s.value), jet[byUU].addScaled(value, s.bend)
		jet[byUV], jet[byVV] = jet[byUV].addScaled(slope, s.slope), jet[byVV].addScaled(bend, s.value)
	}
}

// hornerPortable gives the homogeneous derivatives of the terms of a patch at an offset from its center.
func hornerPortable(terms []weighted, width int, x, y float64, jet *jet2) {
	*jet = jet2{}
	for ; len(terms) > 0; terms = terms[width:] {
		var slope, halfBend weighted
		value := terms[0]
		for _, term := range terms[1:width] {
			halfBend = slope.addScaled(halfBend, y)
			slope = value.addScaled(slope, y)
			value = term.addScaled(value, y)
		}
		jet[byUU] = jet[byU].addScaled(jet[byUU], x)
		jet[byU] = jet[byNone].addScaled(jet[byU], x)
		jet[byNone] = value.addScaled(jet[byNone], x)
		jet[byUV] = jet[byV].addScaled(jet[byUV], x)
		jet[byV] = slope.addScaled(jet[byV], x)
		jet[byVV] = halfBend.addScaled(jet[byVV], x)
	}
	jet[byUU], jet[byVV] = jet[byUU].scale(2), jet[byVV].scale(2)
}
