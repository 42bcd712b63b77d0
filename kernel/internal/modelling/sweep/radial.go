package sweep

import (
	"cmp"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/numeric"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/vec"
)

// dial is a ring as seen from its centroid. A share is a part of a turn from the X of its frame, the way it runs.
type dial struct {
	curves []planar.Curve
	frame  vec.Frame
}

func dialOf(r ring, zero vec.V3) (dial, error) {
	var sum vec.V3
	length := 0.0
	for _, c := range r.curves {
		params := stations(c.Segment)
		for i := 1; i < len(params); i++ {
			from, to := c.Curve.Point(params[i-1]), c.Curve.Point(params[i])
			sum, length = sum.AddScaled(from.Lerp(to, 0.5), from.Dist(to)), length+from.Dist(to)
		}
	}
	centroid, first := sum.Scale(1/length), r.curves[0]
	d := dial{r.curves, vec.NewFrame(centroid, first.Start().Sub(centroid).Cross(first.Tangent(first.Range.Lo)), zero)}
	for _, c := range r.curves {
		for _, t := range stations(c.Segment) {
			at := c.Curve.Point(t)
			if !(at.Sub(centroid).Unit().Cross(c.Tangent(t)).Dot(d.frame.Z) > precision.Grazing) {
				return d, geom.ErrorAt("a radial loft needs outlines that can be seen whole from their centres", at)
			}
		}
	}
	return d, nil
}

// turn returns the part of a share that is past a whole number of turns.
func turn(share float64) float64 { return share - math.Floor(share) }

func (d dial) share(p vec.V3) float64 { return turn(d.frame.Local(p).V2().Angle() / (2 * math.Pi)) }

func (d dial) hasCorners() bool { return len(d.curves) > 1 || d.curves[0].Curve.Period() == 0 }

// span returns how much of a turn a curve takes.
func (d dial) span(c planar.Curve) float64 {
	if len(d.curves) == 1 {
		return 1
	}
	return turn(d.share(c.End()) - d.share(c.Start()))
}

// param returns where a curve is so much of a turn past its start.
func (d dial) param(c planar.Curve, past float64) float64 {
	start, span := d.share(c.Start()), d.span(c)
	switch {
	case past < precision.Rounding:
		return c.Range.Lo
	case past > span-precision.Rounding:
		return c.Range.Hi
	}
	miss := func(t float64) float64 { return turn(d.share(c.Curve.Point(t))-start) - past }
	return numeric.Root(miss, c.Range.Lo, c.Range.Hi, -past, span-past)
}

// between returns the curve between two shares that have no corner between them.
func (d dial) between(from, to float64) planar.Curve {
	past := func(c planar.Curve) float64 { return turn((from+to)/2 - d.share(c.Start())) }
	c := slices.MinFunc(d.curves, func(a, b planar.Curve) int { return cmp.Compare(past(a), past(b)) })
	middle, half := past(c), (to-from)/2
	c.Segment = c.Part(d.param(c, middle-half), d.param(c, middle+half))
	return c
}

// matchRadially is match for walls that join the points which lie in one direction from the rings' centroids.
func matchRadially(rings []ring) ([][]planar.Curve, error) {
	dials, zero := make([]dial, len(rings)), rings[0].onward.Perp()
	var stops []stop
	for i, r := range rings {
		var err error
		zero = rings[max(i-1, 0)].carried(zero, r)
		if dials[i], err = dialOf(r, zero); err != nil {
			return nil, err
		}
		for _, c := range r.curves {
			if dials[i].hasCorners() {
				stops = append(stops, stop{dials[i].share(c.Start()), i})
			}
		}
	}
	cuts := radialSlots(stops, len(rings))
	strips := make([][]planar.Curve, len(cuts)-1)
	for i, d := range dials {
		if only := d.curves[0]; !d.hasCorners() {
			start := d.param(only, turn(cuts[0][i]-d.share(only.Start())))
			d.curves = []planar.Curve{{Segment: only.Part(start, start+only.Curve.Period()), Name: only.Name}}
		}
		for k := range strips {
			strips[k] = append(strips[k], d.between(cuts[k][i], cuts[k+1][i]))
		}
	}
	return strips, nil
}

// radialSlots is slots for corners that may lie anywhere. The last cut is the first, a turn later.
func radialSlots(stops []stop, rings int) (cuts [][]float64) {
	const near = 0.002
	slices.SortStableFunc(stops, func(a, b stop) int { return cmp.Compare(a.share, b.share) })
	// They start after the widest gap, so that no group lies across the start.
	first, widest := 0, 0.0
	for i, s := range stops {
		if gap := turn(s.share - stops[(i+len(stops)-1)%len(stops)].share); gap > widest {
			first, widest = i, gap
		}
	}
	var taken []int
	var opened float64
	for i := first; i < first+len(stops); i++ {
		s := stops[i%len(stops)]
		s.share += float64(i / len(stops))
		if i == first || s.share-opened > near || slices.Contains(taken, s.ring) {
			cuts, taken, opened = append(cuts, slices.Repeat([]float64{s.share}, rings)), taken[:0], s.share
		}
		cuts[len(cuts)-1][s.ring], taken = s.share, append(taken, s.ring)
	}
	if len(cuts) == 0 {
		cuts = [][]float64{make([]float64, rings)}
	}
	last := slices.Clone(cuts[0])
	for i := range last {
		last[i]++
	}
	return append(cuts, last)
}
