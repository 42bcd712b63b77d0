package vec

import "math"

// Interval is the closed range from Lo to Hi.
type Interval struct{ Lo, Hi float64 }

// Span returns the interval between two values, in either order.
func Span(a, b float64) Interval {
	if a > b {
		return Interval{b, a}
	}
	return Interval{a, b}
}

// Everything returns the whole real line.
func Everything() Interval { return Interval{math.Inf(-1), math.Inf(1)} }

// Len returns Hi - Lo.
func (i Interval) Len() float64 { return i.Hi - i.Lo }

// At returns the value a fraction t of the way from Lo to Hi. It is exact at both ends.
func (i Interval) At(t float64) float64 {
	if t == 1 {
		return i.Hi
	}
	return i.Lo + t*(i.Hi-i.Lo)
}

// Mid returns the middle.
func (i Interval) Mid() float64 { return (i.Lo + i.Hi) / 2 }

// Contains reports whether x lies in the interval, ends included.
func (i Interval) Contains(x float64) bool { return i.Lo <= x && x <= i.Hi }

// Clamp returns the value of the interval that is nearest x.
func (i Interval) Clamp(x float64) float64 {
	switch {
	case x < i.Lo:
		return i.Lo
	case x > i.Hi:
		return i.Hi
	}
	return x
}

// Grow returns the interval with a margin at both ends.
func (i Interval) Grow(margin float64) Interval { return Interval{i.Lo - margin, i.Hi + margin} }

// Intersect returns the common part; its Len is negative where there is none.
func (i Interval) Intersect(j Interval) Interval { return Interval{max(i.Lo, j.Lo), min(i.Hi, j.Hi)} }

// Wrap shifts x by whole periods to lie as near the middle of the interval as it can. A period of 0 leaves x.
func (i Interval) Wrap(x, period float64) float64 {
	if period == 0 || i.Contains(x) {
		return x
	}
	return x - period*math.Round((x-i.Mid())/period)
}
