package sweep

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/vec"
)

// Orientation says how a profile turns along a path. The zero value turns it as little as the path allows.
type Orientation struct {
	// Up, if it is set, is a unit vector against which the profile does not bank.
	Up vec.V3
	// Parallel keeps the profile from turning at all.
	Parallel bool
	// Rounded turns it about each corner, on the outside of that. It also lets an arc be tighter than the profile.
	Rounded bool
	// Midway tells that it stands where an open path passes it, and not at an end.
	Midway bool
}

// atStart returns the plane of a profile that stands somewhere along a path, carried back to the start.
func (o Orientation) atStart(plane vec.Frame, center vec.V3, path []geom.Segment) (vec.Frame, error) {
	i, t := passage(path, plane.At(center))
	for ; i >= 0; i-- {
		if before := path[i].Part(path[i].Range.Lo, t); before.Length() >= geom.MinSize {
			legs, err := o.carry(plane, []geom.Segment{before.Reversed()}, false)
			if err != nil {
				return plane, err
			}
			plane = legs[0].placed(legs[0].Range.Hi)
		}
		if i > 0 && !o.Parallel {
			plane = plane.Transformed(turnBetween(path[i-1], path[i]).Inverse())
		}
		t = path[max(i-1, 0)].Range.Hi
	}
	return plane, nil
}

// carry takes the profile's plane from the start of a path to its end.
func (o Orientation) carry(plane vec.Frame, path []geom.Segment, closed bool) ([]*leg, error) {
	if o.Parallel {
		return carryParallel(plane, path)
	}
	first, legs := plane, make([]*leg, len(path))
	// Upright, this direction of the profile stays level.
	level := plane.At(vec.V3{}).Local(o.sideways(path))
	banks := func(f vec.Frame) bool { return math.Abs(f.Vector(level).Dot(o.Up)) > geom.SmoothAngle }
	for i, s := range path {
		if banks(plane) {
			return nil, geom.ErrorAt("the profile cannot stay upright around this corner: round it", s.Start())
		}
		l := &leg{Segment: s, placed: leastTurning(plane, s), natural: true}
		if o.Up != (vec.V3{}) && slices.ContainsFunc(stations(s), func(t float64) bool { return banks(l.placed(t)) }) {
			var err error
			if l, err = o.upright(plane, s); err != nil {
				return nil, err
			}
		}
		legs[i], plane = l, l.placed(s.Range.Hi)
		if i+1 < len(path) || closed {
			plane = plane.Transformed(turnBetween(s, path[(i+1)%len(path)]))
		}
	}
	if closed && plane.X.Dist(first.X)+plane.Y.Dist(first.Y) > precision.Parallel {
		return nil, geom.ErrorAt("the profile would come back twisted at the end of this closed path", path[0].Start())
	}
	return legs, nil
}

// turnBetween returns the least rotation that takes the end of one segment to the start of the next.
func turnBetween(from, to geom.Segment) vec.Transform {
	before, after := from.Tangent(from.Range.Hi), to.Tangent(to.Range.Lo)
	if before.Cross(after).Len() < precision.Parallel {
		return vec.Identity()
	}
	return vec.Rotation(to.Start(), before.Cross(after), before.AngleTo(after))
}

// stations returns parameters that are close enough together to show all that a segment does.
func stations(s geom.Segment) []float64 {
	const inPiece = 8
	breaks := s.Breaks()
	params := []float64{breaks[0]}
	for i := 1; i < len(breaks); i++ {
		params = append(params, fitting.Even(vec.Span(breaks[i-1], breaks[i]), inPiece)[1:]...)
	}
	return params
}

// sideways returns the level direction across the path, where it first has one.
func (o Orientation) sideways(path []geom.Segment) vec.V3 {
	for _, s := range path {
		for _, t := range stations(s) {
			if across := o.Up.Cross(s.Tangent(t)); across.Len() > precision.Grazing {
				return across.Unit()
			}
		}
	}
	return vec.V3{}
}

func (o Orientation) upright(plane vec.Frame, s geom.Segment) (*leg, error) {
	var last vec.V3
	for _, t := range stations(s) {
		across := o.Up.Cross(s.Tangent(t))
		if across.Len() < precision.Grazing || across.Dot(last) < 0 {
			return nil, geom.ErrorAt("the profile cannot stay upright where the path runs straight up or down",
				s.Curve.Point(t))
		}
		last = across
	}
	frameAt := func(t float64) vec.Frame {
		return vec.NewFrame(s.Curve.Point(t), s.Tangent(t), o.Up.Cross(s.Tangent(t)))
	}
	return &leg{Segment: s, placed: riding(plane, s, frameAt)}, nil
}

func carryParallel(plane vec.Frame, path []geom.Segment) ([]*leg, error) {
	legs, start := make([]*leg, len(path)), path[0].Start()
	sense := math.Copysign(1, path[0].Tangent(path[0].Range.Lo).Dot(plane.Z))
	for i, s := range path {
		for _, t := range stations(s) {
			if sense*s.Tangent(t).Dot(plane.Z) < precision.Grazing {
				return nil, geom.ErrorAt("the path turns into the plane of the profile, which stays parallel",
					s.Curve.Point(t))
			}
		}
		legs[i] = &leg{Segment: s, placed: func(t float64) vec.Frame {
			return plane.At(plane.Origin.Add(s.Curve.Point(t).Sub(start)))
		}}
	}
	return legs, nil
}

// leastTurning returns where a plane is along a segment if it turns no more than it must.
func leastTurning(plane vec.Frame, s geom.Segment) func(t float64) vec.Frame {
	switch s.Curve.(type) {
	case geom.Line, geom.Circle:
		return func(t float64) vec.Frame { return plane.Transformed(osculating(s, s.Range.Lo, t)) }
	}
	return riding(plane, s, newMinimalRotation(s).at)
}

// riding returns where a plane is along a segment if it keeps its place in a moving frame.
func riding(plane vec.Frame, s geom.Segment, frameAt func(t float64) vec.Frame) func(t float64) vec.Frame {
	toPath := frameAt(s.Range.Lo).Placement().Inverse()
	return func(t float64) vec.Frame { return plane.Transformed(toPath.Then(frameAt(t).Placement())) }
}

// osculating returns the motion from one parameter of a segment to another, along its circle of curvature at the first.
func osculating(s geom.Segment, from, to float64) vec.Transform {
	_, d1, d2 := s.Curve.Jet(s.Range.Grow(-precision.Nudge * s.Range.Len()).Clamp(from))
	way, spin := d1.Scale(to-from), d1.Cross(d2).Scale((to-from)/d1.Dot(d1))
	half := spin.Len() / 2
	if !(half > 0) {
		return vec.Translation(way)
	}
	// The centre of a slight bend is too far off to turn about, so the motion is a turn on the spot and then a chord.
	chord := vec.Rotation(vec.V3{}, spin, half).Vector(way).Scale(math.Sin(half) / half)
	return vec.Rotation(s.Curve.Point(from), spin, 2*half).Then(vec.Translation(chord))
}

// minimalRotation is the rotation-minimising frame along a segment, by the method of double reflection.
type minimalRotation struct {
	leg    geom.Segment
	params []float64
	frames []vec.Frame
}

func newMinimalRotation(leg geom.Segment) *minimalRotation {
	const stepsInPiece = 64
	f := &minimalRotation{leg, []float64{leg.Range.Lo}, []vec.Frame{
		vec.NewFrame(leg.Start(), leg.Tangent(leg.Range.Lo), vec.V3{}),
	}}
	breaks := leg.Breaks()
	for i := 1; i < len(breaks); i++ {
		for _, t := range fitting.Even(vec.Span(breaks[i-1], breaks[i]), stepsInPiece)[1:] {
			f.params, f.frames = append(f.params, t), append(f.frames, f.step(f.frames[len(f.frames)-1], t))
		}
	}
	return f
}

func (f *minimalRotation) step(from vec.Frame, t float64) vec.Frame {
	p, tangent := f.leg.Curve.Point(t), f.leg.Tangent(t)
	if p.Dist(from.Origin) < geom.MinSize { // So short a chord has no direction to speak of, and no twist either.
		return vec.NewFrame(p, tangent, from.X)
	}
	first := vec.Reflection(vec.V3{}, p.Sub(from.Origin))
	return vec.NewFrame(p, tangent,
		vec.Reflection(vec.V3{}, tangent.Sub(first.Vector(from.Z))).Vector(first.Vector(from.X)))
}

func (f *minimalRotation) at(t float64) vec.Frame {
	i, exact := slices.BinarySearch(f.params, t)
	if exact {
		return f.frames[i]
	}
	return f.step(f.frames[max(i-1, 0)], t)
}
