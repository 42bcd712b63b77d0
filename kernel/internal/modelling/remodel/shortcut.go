package remodel

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/vec"
)

// Track is a curve that runs beside a guide, with its direction of travel. Where the guide bends more tightly than the
// track is far from it, the track folds into a swallowtail, and is not open.
type Track func(t float64) (p, along vec.V3, open bool)

// PaceBeside returns how many times as fast as the guide a track moves on, given its offset.
func (g Guide) PaceBeside(t float64, offset vec.V3) float64 {
	_, d1, d2 := g.jet(t)
	return 1 - offset.Dot(d2.Reject(d1.Unit()))/d1.Dot(d1)
}

// IsOpenBeside reports whether that pace is fair. A track slows to a cusp at a fold, and races round a node whose
// handle is drawn in. It cannot be fitted right up to either.
func (g Guide) IsOpenBeside(t float64, offset vec.V3) bool {
	const leastPace = 0.03
	pace := g.PaceBeside(t, offset)
	return pace > leastPace && pace < 1/leastPace
}

// FoldSamples returns rising parameters, among which every fold beside the guide has one.
func (g Guide) FoldSamples() (samples []float64) {
	const inPiece = 16
	breaks := g.Breaks()
	for i := 1; i < len(breaks); i++ {
		samples = append(samples, fitting.Even(vec.Span(breaks[i-1], breaks[i]), inPiece)[1:]...)
	}
	const besideEnd = 1e-6
	samples[len(samples)-1] = g.Range.At(1 - besideEnd)
	return slices.Insert(samples, 0, g.Range.At(besideEnd))
}

// Shortcut takes a track over the parameters of a fold by one small bend, just short of where it would cross itself.
type Shortcut struct {
	vec.Interval
	bezier [4]vec.V3
}

// Point returns the point at a parameter of the track.
func (s Shortcut) Point(t float64) vec.V3 {
	share, points := (t-s.Lo)/s.Len(), s.bezier
	for count := len(points) - 1; count > 0; count-- {
		for i := range count {
			points[i] = points[i].Lerp(points[i+1], share)
		}
	}
	return points[0]
}

// Shortcuts returns those over the folds at some rising parameters, and false if one would pass the limits. width is
// about the track's distance from its guide, and period is 0 unless that is closed.
func (track Track) Shortcuts(samples []float64, limits vec.Interval, period, width float64) (all []Shortcut, ok bool) {
	add := func(fold vec.Interval) bool {
		for {
			s, ok := track.ShortcutOver(fold, limits, width)
			last := len(all) - 1
			if !ok || last < 0 || all[last].Hi < s.Lo {
				all = append(all, s)
				return ok
			}
			fold, all = vec.Span(min(all[last].Lo, s.Lo), max(all[last].Hi, s.Hi)), all[:last]
		}
	}
	for _, t := range samples {
		if len(all) > 0 && t <= all[len(all)-1].Hi {
			continue
		}
		if _, _, open := track(t); !open && !add(vec.Span(t, t)) {
			return nil, false
		}
	}
	for period > 0 && len(all) > 1 && all[0].Lo+period <= all[len(all)-1].Hi {
		first := all[0]
		all = all[1:]
		if !add(vec.Span(first.Lo+period, first.Hi+period)) {
			return nil, false
		}
	}
	return all, period == 0 || len(all) != 1 || all[0].Len() < period
}

// leastChord is the length of a shortcut, as a share of the track's distance from its guide.
const leastChord = 0.05

// ShortcutOver widens a range about a fold, at whichever end lags, until an even bend joins its ends.
func (track Track) ShortcutOver(fold, limits vec.Interval, width float64) (Shortcut, bool) {
	const mostSteps, firstStep = 600, 1e-7
	ends := [2]trackEnd{
		{t: fold.Lo, step: -firstStep * limits.Len()}, {t: fold.Hi, step: firstStep * limits.Len()},
	}
	for i := range ends {
		ends[i].p, ends[i].along, ends[i].open = track(ends[i].t)
	}
	for range mostSteps {
		from, to := &ends[0], &ends[1]
		if from.t < limits.Lo || to.t > limits.Hi {
			break
		}
		chord, middle, turn := to.p.Sub(from.p), from.along.Add(to.along).Unit(), from.along.AngleTo(to.along)
		lacking := leastChord*width - chord.Dot(middle)
		lagging := to
		switch {
		case !from.open:
			lagging = from
		case !to.open:
		case lacking <= 0 && chord.AngleTo(middle) <= mostSkew(turn):
			handle := chord.Len() / (3 * math.Pow(math.Cos(turn/4), 2))
			bezier := [4]vec.V3{from.p, from.p.AddScaled(from.along, handle), to.p.AddScaled(to.along, -handle), to.p}
			return Shortcut{vec.Span(from.t, to.t), bezier}, true
		case turn < mostSkew(0):
			// Either end would do, and an even share leaves no sliver on one side of a kink.
			if from.travelled < to.travelled {
				lagging = from
			}
		case chord.Dot(to.along) > chord.Dot(from.along):
			lagging = from
		}
		lagging.move(track, max(lacking, chord.Len(), leastChord*width)/8, width)
	}
	return Shortcut{}, false
}

// mostSkew is the angle by which a shortcut's chord may miss the mean of the directions at its ends.
func mostSkew(turn float64) float64 { return 0.15*turn + 0.02 }

// trackEnd is one end of a shortcut that is being looked for.
type trackEnd struct {
	t, step, travelled float64
	p, along           vec.V3
	open               bool
}

// move takes a step of about a distance, or else adjusts the step for the next time.
func (e *trackEnd) move(track Track, distance, width float64) {
	p, along, open := track(e.t + e.step)
	moved := max(p.Dist(e.p), width*along.Dist(e.along))
	isJump := math.Abs(e.step) < precision.Parallel
	if moved > 2*distance && open == e.open && !isJump {
		e.step /= 2
		return
	}
	e.t, e.travelled, e.p, e.along, e.open = e.t+e.step, e.travelled+moved, p, along, open
	if !(moved > distance/2) {
		e.step *= 2
	}
}
