package fitting

import (
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// ErrRough tells that a function is not smooth enough to fit.
var ErrRough = errors.New("the shape bends too sharply to be fitted within tolerance")

// Tracks are several curves on the same knots.
type Tracks struct {
	Degree int
	Knots  []float64
	// Points holds the control points of each curve.
	Points [][]vec.V3
}

// Source fills in the point of each track at a parameter.
type Source func(t float64, points []vec.V3) error

// Fit follows count tracks within geom.FitTolerance. They must be smooth between the breaks, but for a few kinks.
func Fit(source Source, count int, breaks []float64) (Tracks, error) {
	return fit(source, count, breaks, nil)
}

// Slack returns how much further a fit may miss at a parameter, because the points there are no better known.
type Slack func(t float64) float64

func fit(source Source, count int, breaks []float64, slack Slack) (Tracks, error) {
	f := fitter{source: source, slack: slack, sample: make([]vec.V3, count), halvings: 200 + 12*len(breaks)}
	f.Degree, f.Knots, f.Points = Degree, slices.Repeat(breaks[:1], Degree+1), make([][]vec.V3, count)
	for i := 1; i < len(breaks); i++ {
		if err := f.addAroundKinks(vec.Span(breaks[i-1], breaks[i])); err != nil {
			return Tracks{}, err
		}
	}
	f.Knots = append(f.Knots, breaks[len(breaks)-1])
	return f.Tracks, nil
}

type fitter struct {
	Tracks
	source Source
	slack  Slack
	sample []vec.V3
	// halvings is how many more the fit may take before the function counts as rough.
	halvings int
	// stubborn is the piece that was last halved as often as it may be.
	stubborn vec.Interval
}

// errStubborn tells that the fitter has met such a piece.
var errStubborn = errors.New("halving does not help")

// addAroundKinks is add for a piece in which the tracks may change speed or direction at once, as they do where the
// foot of a point leaves its surface. Halving closes in on such a place, and the piece is then fitted anew on both
// sides.
func (f *fitter) addAroundKinks(piece vec.Interval) error {
	knots, points := len(f.Knots), len(f.Points[0])
	err := f.add(piece, 0)
	if !errors.Is(err, errStubborn) {
		return err
	}
	kink, err := f.kinkIn(f.stubborn)
	if err != nil {
		return err
	}
	f.Knots = f.Knots[:knots]
	for k := range f.Points {
		f.Points[k] = f.Points[k][:points]
	}
	if err := f.addAroundKinks(vec.Span(piece.Lo, kink)); err != nil {
		return err
	}
	return f.addAroundKinks(vec.Span(kink, piece.Hi))
}

// kinkIn narrows a piece down to its rougher half until that fits. One with a jump never does.
func (f *fitter) kinkIn(piece vec.Interval) (float64, error) {
	const mostHalvings = 16
	for range mostHalvings {
		worst, roughest := -1.0, piece
		// The middle half holds a kink that is near the end of the others.
		for _, start := range [...]float64{piece.Lo, piece.At(0.25), piece.Mid()} {
			half := vec.Span(start, start+piece.Len()/2)
			_, miss, err := f.try(half, math.Inf(1))
			if err != nil {
				return 0, err
			}
			if miss > worst {
				worst, roughest = miss, half
			}
		}
		piece = roughest
		if 0 <= worst && worst <= geom.FitTolerance {
			return piece.Mid(), nil
		}
	}
	return 0, ErrRough
}

func (f *fitter) add(piece vec.Interval, depth int) error {
	// Where halving helps little, as at a jump in curvature or between the spans of a fit, the kernel's own tolerance
	// must do.
	allowed := geom.FitTolerance
	if depth > 4 {
		allowed = geom.Tolerance / 4
	}
	spans, miss, err := f.try(piece, allowed)
	if err != nil {
		return err
	}
	if !(miss <= allowed) {
		return f.halve(piece, depth)
	}
	for k := range spans {
		f.Points[k] = append(f.Points[k], spans[k][min(1, len(f.Points[k])):]...)
	}
	f.Knots = append(f.Knots, slices.Repeat([]float64{piece.Hi}, Degree)...)
	return nil
}

// try fits one span to each track, and measures how far they miss beyond rounding, until that is more than allowed.
func (f *fitter) try(piece vec.Interval, allowed float64) (spans []Span, miss float64, err error) {
	spans = make([]Span, len(f.sample))
	for i := range Degree + 1 {
		if err := f.source(node(piece, i), f.sample); err != nil {
			return nil, 0, err
		}
		for k, p := range f.sample {
			spans[k][i] = p
		}
	}
	for k := range spans {
		spans[k] = Through(spans[k])
	}
	for _, x := range Checkpoints() {
		if err := f.source(piece.At(x), f.sample); err != nil {
			return nil, 0, err
		}
		slack := 0.0
		if f.slack != nil {
			slack = f.slack(piece.At(x))
		}
		for k, p := range f.sample {
			miss = max(miss, spans[k].At(x).Dist(p)-10*geom.Noise(p)-slack)
		}
		if !(miss <= allowed) {
			break
		}
	}
	return spans, miss, nil
}

// node returns the parameter of a piece's i-th sample. The last is a hair inside, so that it sees no other piece.
func node(piece vec.Interval, i int) float64 {
	return min(piece.At(Fraction(float64(i))), math.Nextafter(piece.Hi, piece.Lo))
}

func (f *fitter) halve(piece vec.Interval, depth int) error {
	const maxDepth = 16
	f.halvings--
	if f.halvings < 0 {
		return ErrRough
	}
	if depth == maxDepth {
		f.stubborn = piece
		return errStubborn
	}
	if err := f.add(vec.Span(piece.Lo, piece.Mid()), depth+1); err != nil {
		return err
	}
	return f.add(vec.Span(piece.Mid(), piece.Hi), depth+1)
}

// Segment returns one track as a curve.
func (t Tracks) Segment(track int) (geom.Segment, error) {
	form, err := nurbs.NewCurve(t.Degree, t.Knots, t.Points[track], nil)
	if err != nil {
		return geom.Segment{}, err
	}
	return geom.Whole(geom.NewSpline(form)), nil
}

// Ruled returns the surface of straight lines between two tracks. u runs along them, and v from 0 on the first to 1.
func (t Tracks) Ruled(first, second int) (geom.Surface, error) {
	grid := make([][]vec.V3, len(t.Points[first]))
	for i := range grid {
		grid[i] = []vec.V3{t.Points[first][i], t.Points[second][i]}
	}
	form, err := nurbs.NewSurface(t.Degree, 1, t.Knots, []float64{0, 0, 1, 1}, grid, nil)
	if err != nil {
		return nil, err
	}
	return geom.NewSplineSurface(form), nil
}

// Curve returns the curve that a function traces: a line or a circle where it is one, and otherwise a fit.
func Curve(point func(t float64) (vec.V3, error), breaks []float64) (geom.Segment, error) {
	return SlackCurve(point, breaks, nil)
}

// SlackCurve is Curve with a slack, which may be nil.
func SlackCurve(point func(t float64) (vec.V3, error), breaks []float64, slack Slack) (geom.Segment, error) {
	span := vec.Span(breaks[0], breaks[len(breaks)-1])
	var samples [9]vec.V3
	for i, fraction := range [...]float64{0, 0.0713, 0.2171, 0.3347, precision.OffMiddle, 0.6619, 0.7789, 0.9137, 1} {
		var err error
		if samples[i], err = point(span.At(fraction)); err != nil {
			return geom.Segment{}, err
		}
	}
	for _, simple := range Simple(samples[0], samples[3], samples[5], samples[8]) {
		misses := func(p vec.V3) bool { return simple.Dist(p) > geom.FitTolerance }
		if !slices.ContainsFunc(samples[:], misses) && !slices.ContainsFunc(breaks, func(t float64) bool {
			p, err := point(t)
			return err != nil || misses(p)
		}) {
			return simple, nil
		}
	}
	tracks, err := fit(func(t float64, points []vec.V3) (err error) {
		points[0], err = point(t)
		return err
	}, 1, breaks, slack)
	if err != nil {
		return geom.Segment{}, err
	}
	return tracks.Segment(0)
}

// Simple returns the line from start to end, and the arc from start through a and b towards end, as far as they exist.
func Simple(start, a, b, end vec.V3) []geom.Segment {
	var options []geom.Segment
	closed := start.Dist(end) <= geom.Tolerance
	if !closed {
		options = append(options, geom.LineSegment(start, end))
	}
	arc, ok := geom.ArcThrough(start, a, b)
	if !ok {
		return options
	}
	arc.Range = arc.Curve.Domain()
	if !closed {
		arc.Range.Hi = arc.Closest(end)
	}
	return append(options, arc)
}

// Surface fits a function of (u, v), which must be smooth between the breaks, within a few geom.FitTolerance.
func Surface(point func(uv vec.V2) vec.V3, us, vs []float64) (geom.Surface, error) {
	// Lines of constant u settle the knots of v; then each of their nodes is a track along u.
	across, err := Fit(func(v float64, points []vec.V3) error {
		for i := range points {
			points[i] = point(vec.XY((us[i/2]+us[(i+1)/2])/2, v))
		}
		return nil
	}, 2*len(us)-1, vs)
	if err != nil {
		return nil, err
	}
	knots := slices.Compact(slices.Clone(across.Knots))
	along, err := Fit(func(u float64, points []vec.V3) error {
		for k := 1; k < len(knots); k++ {
			var nodes Span
			for i := range nodes {
				nodes[i] = point(vec.XY(u, node(vec.Span(knots[k-1], knots[k]), i)))
			}
			copy(points[(k-1)*Degree:], nodes[:])
		}
		return nil
	}, len(across.Points[0]), us)
	if err != nil {
		return nil, err
	}
	grid := make([][]vec.V3, len(along.Points[0]))
	for i := range grid {
		grid[i] = make([]vec.V3, len(along.Points))
		for first := 0; first+Degree < len(along.Points); first += Degree {
			var nodes Span
			for j := range nodes {
				nodes[j] = along.Points[first+j][i]
			}
			span := Through(nodes)
			copy(grid[i][first:], span[:])
		}
	}
	form, err := nurbs.NewSurface(Degree, Degree, along.Knots, across.Knots, grid, nil)
	if err != nil {
		return nil, err
	}
	return geom.NewSplineSurface(form), nil
}
