package blend

import (
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// exit is an edge over which a foot leaves its face: for the next face if it is smooth, and else to stay on the edge.
type exit struct {
	// Use has the face on its left.
	brep.Use
	// curve is the edge's. Beside a contour it is longer, since a wide blend has its foot past the end of the face.
	curve  geom.Segment
	box    vec.Box3
	smooth bool
}

// depth returns how far a point of the face's surface is inside the edge, and how far it is from the edge.
func (e exit) depth(p, normal vec.V3) (depth, distance float64) {
	t := e.curve.Closest(p)
	offset := p.Sub(e.curve.Curve.Point(t))
	if e.Reversed {
		normal = normal.Neg()
	}
	return offset.Dot(normal.Cross(e.curve.Tangent(t))), offset.Len()
}

func (m *march) exitsOf(f *remodel.Face) []exit {
	if exits, known := m.exits[f]; known {
		return exits
	}
	onContour := map[*brep.Vertex]bool{}
	for _, l := range m.legs {
		onContour[l.From()] = true
	}
	var exits []exit
	for use := range outward(f) {
		e := use.Edge
		if m.taken[e] || len(m.solid.Ring(e)) != 2 || m.endsAt(e) && (!m.rollsOn || !m.stars.IsSmooth(e)) {
			continue
		}
		found := exit{Use: use, curve: e.Segment, smooth: m.stars.IsSmooth(e)}
		if !found.smooth && (!m.cliffs || m.isConvex(e) == m.convex) {
			continue
		}
		if found.smooth && (onContour[e.From] || onContour[e.To]) {
			found.curve = remodel.ExtendedCurve(e.Segment, m.margin())
		}
		found.box = found.curve.Bounds()
		exits = append(exits, found)
	}
	m.exits[f] = exits
	return exits
}

// crossing is a station at which the support of one foot changes.
type crossing struct {
	at station
	// to is the supports from there on.
	to   corner
	side int
}

// firstCrossing returns the first change of support on the way to the next station.
func (w *walk) firstCrossing(next station) (first crossing, found bool) {
	if w.blind {
		return first, false
	}
	offer := func(c crossing) {
		if !found || senseOf(w.end)*c.at.s < senseOf(w.end)*first.at.s {
			first, found = c, true
		}
	}
	for side := range 2 {
		if w.on.cliffs[side] != nil {
			w.offCliff(side, next, offer)
		} else {
			w.offFace(side, next, offer)
		}
	}
	return first, found
}

func (w *walk) offFace(side int, next station, offer func(crossing)) {
	from, to := w.here.feet[side], next.feet[side]
	swept := vec.BoxOf(from, to).Grow(from.Dist(to)/4 + geom.MinSize)
	for _, e := range w.exitsOf(w.on.faces[side]) {
		if !e.box.Overlaps(swept) {
			continue
		}
		depth := func(at station) float64 {
			depth, _ := e.depth(at.feet[side], at.normals[side])
			return depth
		}
		slack := w.slack(e.Edge)
		if depth(w.here) < -slack {
			continue
		}
		beyond := next
		if depth(next) >= -slack {
			if beyond = w.nearestTo(e, side, next); depth(beyond) >= -slack {
				continue
			}
		}
		at, ok := w.where(w.on, w.here, beyond, w.end, depth)
		if _, distance := e.depth(at.feet[side], at.normals[side]); !ok || distance > 2*slack {
			continue
		}
		c := crossing{at, w.on, side}
		switch {
		case e.smooth:
			c.to.faces[side] = w.face(w.stars.Sides(e.Use)[1])
		case w.isAtEnd(at, slack): // The face beyond is the one that cuts the blend off.
			continue
		default:
			c.to.cliffs[side] = e.Edge
		}
		offer(c)
	}
}

// isAtEnd reports whether a station, within a step, is abreast of the contour's end or past it.
func (w *walk) isAtEnd(at station, slack float64) bool {
	where := w.abreast(at.corner(w.shape), w.here.place, w.end)
	_, more := w.onward(where, w.end)
	return !more && w.beyond(where, w.end) >= -slack
}

// nearestTo returns the station, up to the next, whose foot is nearest an edge. A foot may pass over that and come back
// within one step.
func (w *walk) nearestTo(e exit, side int, next station) station {
	nearing := func(at station) float64 {
		here, _ := e.depth(at.feet[side], at.normals[side])
		ahead, _ := e.depth(at.feet[side].AddScaled(at.heading, senseOf(w.end)*geom.MinSize), at.normals[side])
		return (here - ahead) / geom.MinSize
	}
	if nearing(w.here) > precision.Grazing && nearing(next) < -precision.Grazing {
		if at, ok := w.where(w.on, w.here, next, w.end, nearing); ok {
			return at
		}
	}
	return next
}

// slack returns how far a foot may be from an edge and count as on it.
func (g *rolling) slack(e *brep.Edge) float64 { return 2 * max(e.Tolerance, g.tolerance) }

// overhang returns how far a blend that keeps to a cliff is from coming down on the face on the left of a use of that.
func (m *march) overhang(at station, side int, cliff brep.Use) float64 {
	if m.shape.Radius == 0 {
		return m.shape.Setbacks[side] - at.feet[side].Dist(at.center)
	}
	normal := m.face(m.stars.Sides(cliff)[0]).NormalAt(at.feet[side])
	depth, _ := exit{Use: cliff, curve: cliff.Edge.Segment}.depth(at.center, normal)
	return -depth
}

// offCliff offers the stations at which a foot that keeps to an edge comes down on one of its faces, or passes to
// the next edge.
func (w *walk) offCliff(side int, next station, offer func(crossing)) {
	cliff := w.on.cliffs[side]
	for _, use := range [2]brep.Use{{Edge: cliff}, {Edge: cliff, Reversed: true}} {
		face := w.face(w.stars.Sides(use)[0])
		overhang := func(at station) float64 { return w.overhang(at, side, use) }
		if overhang(next) < -w.slack(cliff) && (w.shape.Radius > 0 || w.sameSurface(face, w.on.faces[side])) {
			if at, ok := w.where(w.on, w.here, next, w.end, overhang); ok {
				c := crossing{at, w.on, side}
				c.to.faces[side], c.to.cliffs[side] = face, nil
				offer(c)
			}
		}
		short := func(at station) float64 {
			if w.shape.Radius == 0 {
				at.center = at.feet[side]
			}
			return at.center.Sub(use.From().Point).Dot(use.Direction())
		}
		isNear := next.feet[side].Dist(use.From().Point) <= stretch*next.feet[side].Dist(w.here.feet[side])
		if cliff.From == cliff.To || !isNear || short(next) >= -w.slack(cliff) {
			continue
		}
		for _, s := range w.around(use) {
			if at, ok := w.where(w.on, w.here, next, w.end, short); ok && w.continues(use, s.Use) {
				c := crossing{at, w.on, side}
				c.to.cliffs[side] = s.Edge
				offer(c)
			}
		}
	}
}

// cross changes the supports at the station that the walk has just reached.
func (w *walk) cross(c crossing) {
	if w.sameSupports(w.on, c.to) {
		w.on = c.to
		return
	}
	if w.shape.Radius > 0 && w.law == nil && c.to.cliffs[c.side] == nil {
		if _, turns := w.pivotOn(c.to.faces[c.side], w.here.profile, c.side); turns {
			w.path.balls[w.end], w.done = w.ballAt(w.here.center, w.convex), true
			w.path.balls[w.end].turnFrom(w.march, w.on, w.here.profile)
			return
		}
	}
	at, err := w.advance(c.to, w.here, 0, w.end)
	gap := max(at.feet[0].Dist(w.here.feet[0]), at.feet[1].Dist(w.here.feet[1]))
	if err != nil || !(gap <= w.mostGap()) || w.tight[c.to.sources()] {
		w.goBlind()
		return
	}
	at.place = w.here.place
	w.begin(c.to, at)
}

// mostGap is the jump of a foot that a smooth edge can account for.
func (g *rolling) mostGap() float64 {
	return math.Min(max(10*brep.SmoothSine, 2*g.stars.Kink())*g.size+4*g.tolerance, geom.MaxTolerance/2)
}
