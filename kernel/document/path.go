package document

import (
	"cmp"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/markup"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// Effect says whether a feature adds its shape or cuts it, and from what.
type Effect struct {
	Cut bool
	Target
}

func (e *Effect) visitEffect(v Visitor) {
	v.Flag("cut", &e.Cut)
	e.visitTarget(v, e.Cut)
}

// applied adds or cuts a shape, unless making it has failed.
func (e Effect) applied(s *step) func(*solid.Solid, error) error {
	return func(tool *solid.Solid, err error) error {
		if err != nil {
			return err
		}
		return s.apply(tool, e.Target, e.Cut)
	}
}

// The sources of a sweep's path.
const (
	AlongCurves = "curves"
	AlongLaw    = "law"
)

// Sweep carries a profile along a path. The profile keeps the place that it has against the nearer end.
type Sweep struct {
	Profile
	Effect
	// Along is AlongCurves, for a Path of sketches, their curves and edges; or AlongLaw, for formulas of t from 0 to 1.
	// The curve of a law is moved to start at the origin of the profile's sketch, square to it.
	Along string
	Path  []Ref
	Formulas
	// Upright keeps the profile from banking against Up, or else the Z axis. Otherwise Parallel keeps it from turning.
	Upright, Parallel bool
	Up                Ref
	// Rounded and Midway are as in solid.Orientation.
	Rounded, Midway bool
}

// Kind implements Definition.
func (Sweep) Kind() string { return "sweep" }

func (w Sweep) visit(v Visitor) Definition {
	v.Profile(&w.Profile)
	v.Choice("along", &w.Along, AlongCurves, AlongLaw)
	if w.Along == AlongLaw {
		w.visitFormulas(v, "15 * cos(720 * t)", "10 * sin(720 * t)", "30 * t")
	} else {
		v.Refs("path", &w.Path, AsCurve|AsSketch)
	}
	v.Flag("upright", &w.Upright)
	if w.Upright {
		v.Ref("up", &w.Up, AsLine|Optional)
	} else {
		v.Flag("parallel", &w.Parallel)
	}
	if w.Along != AlongLaw {
		v.Flag("rounded", &w.Rounded)
		v.Flag("midway", &w.Midway)
	}
	w.visitEffect(v)
	return w
}

func (w Sweep) bound(n *markup.Node) Definition {
	if w.Upright || w.Parallel || w.Rounded || w.Midway {
		n.Needs(2)
	}
	return w
}

func (w Sweep) regenerate(s *step) error {
	if err := s.takeProfile(w.Profile); err != nil {
		return err
	}
	path, err := w.segments(s)
	if err != nil {
		return err
	}
	orientation, err := w.orientation(s)
	if err != nil {
		return err
	}
	orientation.Rounded, orientation.Midway = w.Rounded, w.Midway && w.Along != AlongLaw
	return w.applied(s)(solid.SweepOriented(s.ctx, s.Regions, s.Frame, path, orientation))
}

func (w Sweep) orientation(s *step) (solid.Orientation, error) {
	if !w.Upright {
		return solid.Orientation{Parallel: w.Parallel}, nil
	}
	up := w.Up
	if up.Kind == NoRef {
		up = OnBase(ZAxis)
	}
	found, err := s.pick("direction for up", up, AsLine)
	return solid.Orientation{Up: found.Line.Direction}, err
}

func (w Sweep) segments(s *step) (path []geom.Segment, err error) {
	if w.Along == AlongLaw {
		curve, err := w.curve(s)
		if err != nil {
			return nil, err
		}
		start := vec.NewFrame(curve.Start(), curve.Tangent(curve.Range.Lo), vec.XYZ(1, 0, 0))
		return []geom.Segment{curve.Transformed(start.Placement().Inverse().Then(s.Frame.Placement()))}, nil
	}
	picked, err := s.pickAll("path", w.Path, AsCurve|AsSketch)
	for _, found := range picked {
		path = append(path, found.Curves...)
	}
	return path, err
}

// Helix winds a profile about an axis, as for a thread or a spring.
type Helix struct {
	Profile
	Effect
	// Axis and Line are as in Revolution, but the axis need not lie in the plane of the sketch.
	Axis string
	Line Ref
	// Growth is what the profile's distance from the axis gains in one turn.
	Pitch, Turns, Growth string
	LeftHanded, Reversed bool
}

// Kind implements Definition.
func (Helix) Kind() string { return "helix" }

func (h Helix) visit(v Visitor) Definition {
	v.Profile(&h.Profile)
	v.Choice("axis", &h.Axis, Vertical, Horizontal, PickedLine)
	if h.Axis == PickedLine {
		v.Ref("line", &h.Line, AsLine)
	}
	v.Number("pitch", &h.Pitch, expr.Length, "5 mm")
	v.Number("turns", &h.Turns, expr.Number, "3")
	v.Number("growth", &h.Growth, expr.Length, "0 mm")
	v.Flag("left-handed", &h.LeftHanded)
	v.Flag("reversed", &h.Reversed)
	h.visitEffect(v)
	return h
}

func (h Helix) regenerate(s *step) error {
	err := s.takeProfile(h.Profile)
	if err == nil && h.Axis == PickedLine {
		_, err = s.pick("axis", h.Line, AsLine)
	}
	w := solid.Winding{LeftHanded: h.LeftHanded}
	err = cmp.Or(err, s.numbers(quantity{"pitch", h.Pitch, expr.Length, &w.Pitch},
		quantity{"number of turns", h.Turns, expr.Number, &w.Turns},
		quantity{"growth", h.Growth, expr.Length, &w.Growth}))
	if err != nil {
		return err
	}
	if w.Axis, err = (Revolution{Axis: h.Axis, Line: h.Line}).AxisIn(s.Stage, s.Frame); err != nil {
		return err
	}
	if h.Reversed {
		w.Axis.Direction = w.Axis.Direction.Neg()
	}
	return h.applied(s)(solid.Coil(s.ctx, s.Regions, s.Frame, w))
}

// Twist is a pad or a pocket whose profile turns, counter-clockwise, about the origin of its sketch or about Centre.
type Twist struct {
	Profile
	Effect
	Length, Angle string
	Centre        Ref
	Reversed      bool
}

// Kind implements Definition.
func (Twist) Kind() string { return "twist" }

func (t Twist) visit(v Visitor) Definition {
	v.Profile(&t.Profile)
	v.Number("length", &t.Length, expr.Length, "20 mm")
	v.Number("angle", &t.Angle, expr.Angle, "90°")
	v.Ref("centre", &t.Centre, AsPoint|Optional)
	v.Flag("reversed", &t.Reversed)
	t.visitEffect(v)
	return t
}

func (t Twist) regenerate(s *step) error {
	err := s.takeProfile(t.Profile)
	centre := Found{Point: s.Frame.Origin}
	if err == nil && t.Centre.Kind != NoRef {
		centre, err = s.pick("centre", t.Centre, AsPoint)
	}
	length, errLength := s.number("length", t.Length, expr.Length)
	angle, errAngle := s.radians("angle", t.Angle)
	if err = cmp.Or(err, errLength, errAngle); err != nil {
		return err
	}
	sense := 1.0
	if t.Reversed {
		sense = -1
	}
	pivot := s.Frame.Local(centre.Point).V2()
	s.Handles = []Handle{{Field: "length", From: s.Frame.Point(pivot.V3()), Step: s.Frame.Z.Scale(sense)}}
	return t.applied(s)(solid.Twist(s.ctx, s.Regions, s.Frame, sense*length, pivot, sense*angle))
}

// Thicken builds a wall on faces: outward from them, or inward if Reversed.
type Thicken struct {
	Faces     []Ref
	Thickness string
	Reversed  bool
	Effect
}

// Kind implements Definition.
func (Thicken) Kind() string { return "thicken" }

func (t Thicken) visit(v Visitor) Definition {
	v.Refs("faces", &t.Faces, AsFace)
	v.Number("thickness", &t.Thickness, expr.Length, "2 mm")
	v.Flag("reversed", &t.Reversed)
	t.visitEffect(v)
	return t
}

func (t Thicken) regenerate(s *step) error {
	thickness, errNumber := s.number("thickness", t.Thickness, expr.Length)
	picked, err := s.pickAll("face", t.Faces, AsFace)
	if err = cmp.Or(errNumber, err); err != nil {
		return err
	}
	if t.Reversed {
		thickness = -thickness
	}
	var walls []*solid.Solid
	for _, face := range facesOf(picked) {
		wall, err := solid.Thicken(s.ctx, face, thickness)
		if err != nil {
			return err
		}
		walls = append(walls, wall)
	}
	s.host = picked[0].Body.ID
	return t.applied(s)(solid.Union(s.ctx, walls...))
}
