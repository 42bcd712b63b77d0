package blend

import (
	"context"
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/vec"
)

// walk is a march from a seed towards one end.
type walk struct {
	*march
	path   *path
	end    int
	seed   station
	seedOn corner

	runs []*run
	// on is the supports of the last run. It names the faces that the feet are on now, where the run names the first.
	on   corner
	here station
	// limit is the value of senseOf(end)·s at which the walk is over, once it has passed the end or an obstacle.
	limit float64
	// parting is its heading there. It also stops once it has turned far from that, before it can come round on itself.
	parting vec.V3
	// blind tells that the feet keep to their surfaces, whatever edges they cross.
	blind, done bool
	// crossedHere counts the changes of support since the walk last moved.
	crossedHere int
}

func (w *walk) current() *run { return w.runs[len(w.runs)-1] }

func (w *walk) begin(on corner, at station) {
	w.on, w.here, w.runs = on, at, append(w.runs, &run{corner: on, stations: []station{at}})
}

func (w *walk) arrive(at station) {
	if w.shape.Radius > 0 {
		at.place = w.abreast(at.apex(), w.here.place, w.end)
	}
	w.here = at
	w.current().stations = append(w.current().stations, at)
}

func (w *walk) run(ctx context.Context) error {
	const mostSteps, stepsBetweenLooks = 20_000, 200
	w.begin(w.seedOn, w.seed)
	w.limit = math.Inf(1)
	step, taken := w.longestStep(), 0
	for steps := 1; steps <= mostSteps; steps++ {
		if w.done || ctx.Err() != nil {
			return ctx.Err()
		}
		if steps%stepsBetweenLooks == 0 && w.isCircling() {
			break
		}
		step = min(step, w.longestStep())
		if w.law != nil {
			step = w.law.step(w.end, taken, step)
		}
		switch {
		case w.take(step):
			if w.law != nil {
				w.law.took(w.end, taken, step)
			}
			step, taken = step*1.5, taken+1
		case step > w.shortestStep():
			step /= 2
		default:
			w.stall()
			step = w.longestStep()
		}
	}
	return geom.ErrorAt("the blend does not come to an end", w.here.center)
}

// isCircling reports whether the walk has come so far that it can only be going round on extended surfaces.
func (w *walk) isCircling() bool {
	const mostTimesAsFar, mostCorners = 4, 8
	return math.Abs(w.here.s) > mostTimesAsFar*w.length()+mostCorners*w.margin()*float64(len(w.legs))
}

// longestStep keeps a march from striding over a short edge, or far past the end.
func (w *walk) longestStep() float64 {
	guide, width := w.legs[w.here.place.leg].guide, w.here.width(w.shape)
	length := guide.Range.Len() * guide.Speed(w.here.place.t)
	left := max(0, -w.beyond(w.here.place, w.end))
	step := max(min(length/4, left+width), width/2, w.size/8)
	return min(step, max(w.room()-w.pastEnd(w.here.place, w.end)+left, w.room()/4))
}

// room returns how far the blend may run on past an end. Where the two ends face each other across a gap, as at a
// keyway, they must not overlap.
func (c *contour) room() float64 {
	const ownShare = 0.45
	from, to := c.terminal(1), c.terminal(0)
	gap := to.From().Point.Sub(from.From().Point)
	if c.closed || !(gap.Dot(from.Direction()) < 0 && gap.Dot(to.Direction()) > 0) {
		return math.Inf(1)
	}
	return ownShare * gap.Len()
}

// shortestStep is the step below which the blend counts as stuck. Past the end, a blend that gets hard is not needed.
func (w *walk) shortestStep() float64 {
	const within, beyond = 1e-4, 1.0 / 16
	if math.IsInf(w.limit, 1) {
		return within * w.size
	}
	return beyond * w.size
}

// take tries one step, and reports whether it has got anywhere.
func (w *walk) take(step float64) bool {
	if w.reachTip(step) {
		return true
	}
	next, then, ok := w.stride(step)
	if !ok || !follows(w.here, next, w.end) {
		return false
	}
	if crossing, found := w.firstCrossing(next); found {
		const mostAtOnce = 16
		w.crossedHere++
		if math.Abs(crossing.at.s-w.here.s) > geom.MinSize {
			w.crossedHere = 0
		}
		if w.crossedHere > mostAtOnce { // The foot runs along an edge, and neither face will have it.
			return false
		}
		w.arrive(crossing.at)
		w.cross(crossing)
		return true
	}
	w.arrive(next)
	if then != nil {
		then()
	}
	if math.IsInf(w.limit, 1) && w.turnsBack() {
		w.path.overruns[w.end] = true
		w.overrun(leastOvershoot)
	}
	if math.IsInf(w.limit, 1) && w.pastEnd(w.here.place, w.end) > 0 {
		w.overrun(max(leastOvershoot, w.overshoot(w.terminal(w.end))))
	}
	hasTurned := !math.IsInf(w.limit, 1) && w.here.heading.Dot(w.parting) < 0
	hasStrayed := w.here.center.Dist(w.point(w.here.place)) > mostWidths*(w.size+w.here.width(w.shape))
	isCramped := w.pastEnd(w.here.place, w.end) > w.room()*3/4
	w.done = w.done || senseOf(w.end)*w.here.s >= w.limit || hasTurned || hasStrayed || isCramped
	return true
}

// turnsBack reports whether a ball rolls against the last leg. It then circles, and never comes abreast of the end.
func (w *walk) turnsBack() bool {
	_, more := w.onward(w.here.place, w.end)
	_, tangent := w.legs[w.here.place.leg].guide.Plane(w.here.place.t)
	return !more && w.here.heading.Dot(tangent) < 0
}

// mostWidths is how far from its edge a blend may get. Further off, it only follows a surface that has been extended.
const mostWidths = 5

// leastOvershoot is how many of its widths a blend runs on past its end, even where that is square.
const leastOvershoot = 1.3

func (w *walk) overrun(widths float64) {
	width := w.here.width(w.shape)
	if w.on.cliffs != [2]*brep.Edge{} { // It is then further from its edge than it is wide.
		corner := w.point(w.here.place)
		width = max(width, w.here.feet[0].Dist(corner), w.here.feet[1].Dist(corner))
	}
	w.limit = senseOf(w.end)*w.here.s + widths*width
	w.parting = w.here.heading
}

// stretch is by how much a step may be lengthened to reach a goal, rather than leave a short one.
const stretch = 1.3

// stride returns the next station, and what to do on getting there if it is a goal.
func (w *walk) stride(step float64) (next station, then func(), ok bool) {
	if w.law != nil && w.closed {
		return w.strideRound(step)
	}
	if next, then, ok = w.reachBypass(step); ok {
		return next, then, true
	}
	if w.comesRound(step) {
		distance := w.seed.center.Sub(w.here.center).Dot(w.here.heading)
		if w.shape.Radius == 0 {
			distance = (w.seed.place.t - w.here.place.t) * w.legs[w.here.place.leg].guide.Speed(w.here.place.t)
		}
		next = w.seed
		next.s = w.here.s + distance
		return next, func() { w.path.closed, w.done = true, true }, true
	}
	onward, more := w.onward(w.here.place, w.end)
	left := -w.beyond(w.here.place, w.end)
	if w.shape.Radius == 0 && more && !w.blind && left <= stretch*step {
		// A chamfer is measured from its edge, so each edge has a run of its own.
		last := place{w.here.place.leg, w.legs[w.here.place.leg].guide.Range.At(float64(w.end))}
		speed := w.legs[last.leg].guide.Speed(w.here.place.t)
		next, err := w.stationOnEdge(w.on, last, w.here.s+(last.t-w.here.place.t)*speed)
		return next, func() { w.changeLeg(onward) }, err == nil
	}
	next, err := w.advance(w.on, w.here, step, w.end)
	return next, nil, err == nil
}

// comesRound reports whether the seed is the next station.
func (w *walk) comesRound(step float64) bool {
	way := w.seed.center.Sub(w.here.center)
	if w.end == 0 || !w.closed || w.here.s == 0 || way.Len() > stretch*step || way.AngleTo(w.here.heading) > mostTurn {
		return false
	}
	return w.sameSupports(w.on, w.seedOn) && (w.shape.Radius > 0 || w.here.place.leg == w.seed.place.leg)
}

func (w *walk) changeLeg(to place) {
	at, err := w.stationOnEdge(w.on, to, w.here.s)
	if err != nil {
		w.goBlind()
		return
	}
	w.begin(w.on, at)
}

// reachTip ends a fillet at the point where its edge fades out, if that is the next station.
func (w *walk) reachTip(step float64) bool {
	if w.closed || w.shape.Radius == 0 || w.law != nil {
		return false
	}
	terminal := w.terminal(w.end)
	vertex := terminal.From().Point
	if vertex.Dist(w.here.apex()) > 4*(step+w.size) || !w.fadesAt(terminal) {
		return false
	}
	normal := w.on.faces[0].NormalAt(vertex).Add(w.on.faces[1].NormalAt(vertex)).Unit()
	tip := station{profile: pointProfile(vertex, normal, w.on.offset(w.shape.Radius))}
	way := tip.center.Sub(w.here.center).Scale(senseOf(w.end))
	// The spine is singular there, so its direction is taken from the arc that leads to it.
	tip.heading = w.here.heading.Neg().AddScaled(way.Unit(), 2*w.here.heading.Dot(way.Unit()))
	if way.Len() > stretch*step || !follows(w.here, tip, w.end) {
		return false
	}
	tip.s = w.here.s + senseOf(w.end)*way.Len()
	w.arrive(tip)
	w.current().fades[w.end], w.done = true, true
	return true
}

// stall ends the walk where the blend ceases to exist. If that is on entering a face, such as a tighter round, the
// run before goes on a little instead, to be cut off by whatever is there.
func (w *walk) stall() {
	if !w.current().isPoint() || len(w.runs) == 1 || w.blind {
		w.done = true
		return
	}
	for len(w.runs) > 1 && w.current().isPoint() {
		w.runs = w.runs[:len(w.runs)-1]
	}
	w.on, w.here = w.current().corner, w.current().end(1)
	w.goBlind()
}

func (w *walk) goBlind() {
	w.blind, w.path.overruns[w.end] = true, true
	w.overrun(leastOvershoot)
}
