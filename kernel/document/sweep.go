package document

import (
	"errors"
	"math"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

func (p Pad) regenerate(s *step) error { return s.add(s.extrude(Extrusion(p), false)) }

func (p Pocket) regenerate(s *step) error { return s.cut(s.extrude(Extrusion(p), true)) }

func (f Shaft) regenerate(s *step) error { return s.add(s.revolve(Revolution(f))) }

func (g Groove) regenerate(s *step) error { return s.cut(s.revolve(Revolution(g))) }

func (s *step) add(tool *solid.Solid, err error) error {
	if err != nil {
		return err
	}
	s.Tool = tool.Named(s.ID.String())
	s.Body, err = solid.Union(s.ctx, s.Before, s.Tool)
	return err
}

func (s *step) cut(tool *solid.Solid, err error) error {
	if err != nil {
		return err
	}
	if s.Tool = tool.Named(s.ID.String()); s.Before.IsEmpty() {
		return errors.New("there is no body to cut: add a pad or a shaft first")
	}
	if s.Body, err = solid.Subtract(s.ctx, s.Before, s.Tool); err != nil {
		return err
	}
	if s.Body.IsEmpty() {
		return errors.New("it cuts the whole body away")
	}
	if s.Body.Counts() == s.Before.Counts() && math.Abs(s.Body.Volume()-s.Before.Volume()) <= 1e-12*s.Before.Volume() {
		return geom.ErrorAt("it cuts nothing from the body: try the other direction", s.Frame.Point(s.Regions[0].InteriorPoint().V3()))
	}
	return nil
}

// takeProfile sets the frame and the regions of the step, and returns their sketch.
func (s *step) takeProfile(p Profile) (*sketch.Sketch, error) {
	source, err := s.source(p.Sketch, Sketch{}.Kind())
	if err != nil {
		return nil, err
	}
	s.Frame = source.Frame
	s.Regions, err = source.FindRegions(p.Regions)
	return source.Sketch, err
}

func (s *step) extrude(e Extrusion, cutting bool) (*solid.Solid, error) {
	if _, err := s.takeProfile(e.Profile); err != nil {
		return nil, err
	}
	direction := s.Frame.Z
	if cutting != e.Reversed {
		direction = direction.Neg()
	}
	from, to, err := s.reach(e, direction, cutting)
	if err != nil {
		return nil, err
	}
	return solid.Extrude(s.ctx, s.Regions, s.Frame.At(s.Frame.Origin.AddScaled(direction, from)), direction.Scale(to-from))
}

// reach returns where an extrusion starts and ends, as distances from its sketch.
func (s *step) reach(e Extrusion, direction vec.V3, cutting bool) (from, to float64, err error) {
	if !e.ThroughAll {
		to, err = s.number("length", e.Length, expr.Length)
		if err == nil && math.Abs(to) < geom.MinSize {
			err = errors.New("the length must not be 0")
		}
		if e.Symmetric {
			return -to / 2, to / 2, err
		}
		return 0, to, err
	}
	if s.Before.IsEmpty() {
		return 0, 0, errors.New("there is no body to go through")
	}
	body, here := s.Before.Extent(direction), direction.Dot(s.Frame.Origin)
	if !e.Symmetric && body.Hi-here < geom.MinSize {
		return 0, 0, errors.New("the body is not on this side of the sketch: try the other direction")
	}
	if cutting {
		body = body.Grow(1) // a cut that ends in the open has no face to match with the body's
	}
	if e.Symmetric {
		from = min(body.Lo-here, 0)
	}
	return from, max(body.Hi-here, 0), nil
}

func (s *step) revolve(r Revolution) (*solid.Solid, error) {
	drawing, err := s.takeProfile(r.Profile)
	if err != nil {
		return nil, err
	}
	segment, _ := drawing.Segment(r.Axis)
	axis, straight := segment.Curve.(geom.Line)
	if !straight {
		return nil, errors.New("the axis is not a line of the sketch: pick one")
	}
	degrees, err := s.number("angle", r.Angle, expr.Angle)
	if err != nil {
		return nil, err
	}
	if degrees == 0 || math.Abs(degrees) > 360 {
		return nil, errors.New("the angle must be more than 0° and at most 360°")
	}
	angle, plane := degrees/180*math.Pi, s.Frame
	if r.Reversed {
		angle = -angle
	}
	if r.Symmetric {
		plane = plane.Transformed(vec.Rotation(plane.Point(axis.Origin), plane.Vector(axis.Direction), -angle/2))
	}
	return solid.Revolve(s.ctx, s.Regions, plane, axis.Origin.V2(), axis.Direction.V2(), angle)
}
