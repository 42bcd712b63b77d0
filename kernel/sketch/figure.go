package sketch

import (
	"math"

	"github.com/margay-cad/margay/kernel/vec"
)

// figure is the drafting form of a dimension.
type figure interface {
	// anchor is the place that the label keeps its offset from.
	anchor() vec.V2
	usualOffset() vec.V2
	draw(text vec.V2) Drawing
}

// linear measures between two positions along a direction.
type linear struct{ from, to, along vec.V2 }

func (f linear) anchor() vec.V2 { return f.from.Lerp(f.to, 0.5) }

// usualOffset goes to the right, which is outside an outline that was drawn counter-clockwise.
func (f linear) usualOffset() vec.V2 {
	d := f.to.Sub(f.from)
	right := f.along.Perp().Scale(sign(d.Dot(f.along) > 0))
	return right.Scale(math.Abs(d.Dot(right))/2 + d.Len()/6)
}

func (f linear) draw(text vec.V2) Drawing {
	at := func(distance float64) vec.V2 { return text.AddScaled(f.along, distance) }
	a, b := f.from.Sub(text).Dot(f.along), f.to.Sub(text).Dot(f.along)
	outward := f.along.Scale(sign(b < a))
	return Drawing{
		Text:   text,
		Lines:  [][]vec.V2{{f.from, at(a)}, {f.to, at(b)}, {at(min(a, b, 0)), at(max(a, b, 0))}},
		Arrows: []Arrow{{at(a), outward.Scale(-1)}, {at(b), outward}},
	}
}

// radial measures a circle, of which the part within a range of angles is drawn.
type radial struct {
	center   vec.V2
	radius   float64
	drawn    vec.Interval
	diameter bool
}

func (f radial) anchor() vec.V2 { return f.center }

func (f radial) usualOffset() vec.V2 {
	if f.drawn.Len() >= 2*math.Pi {
		return vec.Polar(1.7*f.radius, math.Pi/4)
	}
	return vec.Polar(1.7*f.radius, f.drawn.Mid())
}

func (f radial) draw(text vec.V2) Drawing {
	angle, outside := f.drawn.Wrap(text.Sub(f.center).Angle(), 2*math.Pi), text.Dist(f.center) > f.radius
	out := vec.Polar(1, angle)
	rim, start := f.center.AddScaled(out, f.radius), f.center
	d := Drawing{Text: text, Arrows: []Arrow{{rim, out.Scale(sign(outside && !f.diameter))}}}
	if f.diameter {
		start = f.center.AddScaled(out, -f.radius)
		d.Arrows = append(d.Arrows, Arrow{start, out.Scale(-1)})
	} else if outside {
		start = rim
	}
	d.Lines = [][]vec.V2{{start, f.center.AddScaled(out, max(f.radius, text.Dist(f.center)))}}
	if !f.drawn.Contains(angle) {
		d.Lines = append(d.Lines, arcLine(f.center, f.radius, vec.Span(f.drawn.Clamp(angle), angle)))
	}
	return d
}

func arcLine(center vec.V2, radius float64, angles vec.Interval) []vec.V2 {
	line := make([]vec.V2, 2+int(min(angles.Len(), 4*math.Pi)/(3*degree)))
	for i := range line {
		line[i] = center.Add(vec.Polar(radius, angles.At(float64(i)/float64(len(line)-1))))
	}
	return line
}

// angular measures a signed sweep about an apex, between two legs that are given by their ends.
type angular struct {
	apex               vec.V2
	start, sweep, size float64
	legs               [2][2]vec.V2
	// oneSided stops the figure from moving to the opposite corner with its label.
	oneSided bool
}

func (f angular) anchor() vec.V2 { return f.apex }

func (f angular) usualOffset() vec.V2 { return vec.Polar(f.size, f.start+f.sweep/2) }

func (f angular) draw(text vec.V2) Drawing {
	toward := text.Sub(f.apex)
	if !f.oneSided && toward.Dot(f.usualOffset()) < 0 {
		f.start += math.Pi
	}
	d, angles := Drawing{Text: text}, vec.Span(f.start, f.start+f.sweep)
	for i, angle := range [2]float64{f.start, f.start + f.sweep} {
		out := vec.Polar(1, angle)
		tip := f.apex.AddScaled(out, toward.Len())
		drawn := vec.Span(f.legs[i][0].Sub(f.apex).Dot(out), f.legs[i][1].Sub(f.apex).Dot(out))
		d.Lines = append(d.Lines, []vec.V2{f.apex.AddScaled(out, drawn.Clamp(toward.Len())), tip})
		d.Arrows = append(d.Arrows, Arrow{tip, out.Perp().Scale(sign((i == 0) == (f.sweep > 0)))})
	}
	label := angles.Wrap(toward.Angle(), 2*math.Pi)
	d.Lines = append(d.Lines, arcLine(f.apex, toward.Len(), vec.Span(min(angles.Lo, label), max(angles.Hi, label))))
	return d
}
