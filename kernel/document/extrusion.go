package document

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/markup"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// The extents of an extrusion.
const (
	Dimension   = "dimension"
	UpToNext    = "up-to-next"
	UpToLast    = "up-to-last"
	UpToPlane   = "up-to-plane"
	UpToSurface = "up-to-surface"
	ThroughAll  = "through-all"
)

// The sides of its sketch that an extrusion or a revolution takes.
const (
	OneSide   = "one"
	Symmetric = "symmetric"
	TwoSides  = "two"
)

// Extrusion is a profile swept in a straight line.
type Extrusion struct {
	Profile
	Target
	Extent, Sides string
	// Length is for Dimension. SecondLength goes the other way from the sketch.
	Length, SecondLength string
	// UpTo is the plane or the face at which it ends. Offset carries it past that end, or stops it short.
	UpTo   Ref
	Offset string
	// Direction is a line to follow in place of the sketch's normal. Lengths are measured along it.
	Direction Ref
	// Square measures them along the normal all the same.
	Square bool
	// Taper leans the sides inward as they leave the sketch, or outward where it is negative.
	Taper    string
	Reversed bool
}

func (e Extrusion) visited(v Visitor, cutting bool) Extrusion {
	v.Profile(&e.Profile)
	v.Choice("extent", &e.Extent, Dimension, UpToNext, UpToLast, UpToPlane, UpToSurface, ThroughAll)
	switch e.Extent {
	case Dimension:
		v.Number("length", &e.Length, expr.Length, "10 mm")
	case UpToPlane:
		v.Ref("plane", &e.UpTo, AsPlane)
	case UpToSurface:
		v.Ref("face", &e.UpTo, AsFace)
	}
	if e.Extent != Dimension {
		v.Number("offset", &e.Offset, expr.Length, "0 mm")
	}
	v.Choice("sides", &e.Sides, OneSide, Symmetric, TwoSides)
	if e.Sides == TwoSides {
		v.Number("second-length", &e.SecondLength, expr.Length, "5 mm")
	}
	v.Number("taper", &e.Taper, expr.Angle, "0°")
	v.Ref("direction", &e.Direction, AsLine|Optional)
	if e.Direction.Kind != NoRef && e.Extent == Dimension {
		v.Flag("square-length", &e.Square)
	}
	if e.Extent != UpToPlane {
		v.Flag("reversed", &e.Reversed)
	}
	e.visitTarget(v, cutting)
	return e
}

func (e Extrusion) versioned(n *markup.Node) Extrusion {
	if e.Square {
		n.Needs(2)
	}
	return e
}

// Pad adds an extrusion to a body, on the side that the sketch's normal points to.
type Pad Extrusion

// Kind implements Definition.
func (Pad) Kind() string { return "pad" }

func (p Pad) visit(v Visitor) Definition { return Pad(Extrusion(p).visited(v, false)) }

func (p Pad) bound(n *markup.Node) Definition { return Pad(Extrusion(p).versioned(n)) }

func (p Pad) regenerate(s *step) error { return Extrusion(p).build(s, false) }

// Pocket cuts an extrusion out of the bodies, against the sketch's normal: into the face that the sketch is on.
type Pocket Extrusion

// Kind implements Definition.
func (Pocket) Kind() string { return "pocket" }

func (p Pocket) visit(v Visitor) Definition { return Pocket(Extrusion(p).visited(v, true)) }

func (p Pocket) bound(n *markup.Node) Definition { return Pocket(Extrusion(p).versioned(n)) }

func (p Pocket) regenerate(s *step) error { return Extrusion(p).build(s, true) }

// extruder is the step's profile on its way in one direction.
type extruder struct {
	*step
	direction     vec.V3
	offset, taper float64
	cutting       bool
}

func (e Extrusion) build(s *step, cutting bool) error {
	if err := s.takeProfile(e.Profile); err != nil {
		return err
	}
	p, err := e.aim(s, cutting)
	if err != nil {
		return err
	}
	var tool *solid.Solid
	if e.Extent == Dimension {
		tool, err = e.measured(p)
	} else {
		tool, err = e.bounded(p)
	}
	if err != nil {
		return err
	}
	if err := s.apply(tool, e.Target, cutting); err != nil {
		return e.raise(p, err)
	}
	return nil
}

func (e Extrusion) aim(s *step, cutting bool) (p extruder, err error) {
	p = extruder{step: s, direction: s.Frame.Z, cutting: cutting}
	if p.taper, err = s.radians("taper", e.Taper); err != nil {
		return p, err
	}
	if e.Direction.Kind != NoRef {
		found, err := s.pick("direction", e.Direction, AsLine)
		rise := found.Line.Direction.Dot(s.Frame.Z)
		p.direction = found.Line.Direction.Scale(math.Copysign(1, rise))
		switch {
		case err != nil:
			return p, err
		case math.Abs(rise) < 0.01:
			return p, errors.New("the direction runs along the sketch: pick one that leaves its plane")
		case p.taper != 0 && p.direction.Cross(s.Frame.Z).Len() > geom.SmoothAngle:
			return p, errors.New("a taper needs a direction that is square to the sketch")
		}
	}
	if cutting != e.Reversed {
		p = p.back()
	}
	return p, nil
}

func (p extruder) back() extruder {
	p.direction = p.direction.Neg()
	return p
}

func (p extruder) middle() vec.V3 {
	box := vec.EmptyBox3()
	for _, curve := range p.Regions[0].Loops()[0] {
		box = box.Union(curve.Bounds())
	}
	return p.Frame.Point(box.Center())
}

// foothold returns a point on the profile for a handle. The middle of an L, or of a ring, is in the air.
func (p extruder) foothold() vec.V3 {
	if middle := p.middle(); p.Regions[0].Contains(p.Frame.Local(middle).V2()) {
		return middle
	}
	return p.Frame.Point(p.Regions[0].InteriorPoint().V3())
}

func (e Extrusion) measured(p extruder) (*solid.Solid, error) {
	length, err := p.number("length", e.Length, expr.Length)
	if err != nil {
		return nil, err
	}
	step := p.direction
	if e.Square {
		step = step.Scale(1 / math.Abs(step.Dot(p.Frame.Z)))
	}
	p.Handles = []Handle{{"length", p.foothold(), step}}
	second, err := e.secondLength(p)
	if e.Square {
		length, second = length*step.Len(), second*step.Len()
	}
	if e.Sides == Symmetric {
		length, second, p.Handles[0].Step = length/2, length/2, step.Scale(0.5)
	}
	switch {
	case err != nil:
		return nil, err
	case math.Abs(length+second) < geom.MinSize:
		return nil, errors.New("the length must not be 0")
	case p.taper == 0:
		return p.prism(-second, length)
	case length*second < 0:
		return nil, errors.New("a taper needs both lengths to start at the sketch")
	case length+second < 0:
		p, length, second = p.back(), -length, -second
	}
	front, err := p.tapered(p.upTo(length))
	back, failure := p.back().tapered(p.back().upTo(second))
	return p.join(front, back, cmp.Or(err, failure))
}

func (e Extrusion) secondLength(p extruder) (float64, error) {
	if e.Sides != TwoSides {
		return 0, nil
	}
	p.Handles = append(p.Handles, Handle{"second-length", p.foothold(), p.direction.Neg()})
	return p.number("second length", e.SecondLength, expr.Length)
}

// bounded makes an extrusion that ends at other geometry.
func (e Extrusion) bounded(p extruder) (front *solid.Solid, err error) {
	if p.offset, err = p.number("offset", e.Offset, expr.Length); err != nil {
		return nil, err
	}
	obstacle, end := p.Before, Found{}
	switch {
	case e.Extent == UpToPlane:
		end, err = p.pick("plane", e.UpTo, AsPlane)
	case e.Extent == UpToSurface:
		end, err = p.pick("face", e.UpTo, AsFace)
	case obstacle.IsEmpty():
		err = errors.New("there is no body to go up to or through")
	case e.Body.Kind != NoRef && p.cutting:
		end, err = p.pick("body", e.Body, AsBody)
		obstacle = end.Body.Solid
	}
	if err != nil {
		return nil, err
	}
	if end.Roles&AsPlane != 0 && end.Plane.Local(p.middle()).Z*end.Plane.Z.Dot(p.direction) > 0 {
		p = p.back()
	}
	reach := func(p extruder) (*solid.Solid, error) { return p.tapered(p.reach(e.Extent, obstacle, end)) }
	front, err = reach(p)
	back := solid.Empty()
	switch {
	case e.Sides == Symmetric && end.Roles&AsFace == 0 && e.Extent != UpToPlane:
		var failure error
		back, failure = reach(p.back())
		switch {
		case errors.Is(err, errOtherSide) && failure == nil:
			front, err = solid.Empty(), nil
		case errors.Is(failure, errOtherSide):
			back = solid.Empty()
		default:
			err = cmp.Or(err, failure)
		}
	case err != nil:
	case e.Sides == Symmetric && p.direction.Cross(p.Frame.Z).Len() > geom.SmoothAngle:
		err = errors.New("to mirror its end, the direction must be square to the sketch")
	case e.Sides == Symmetric:
		back, err = front.Transformed(vec.Reflection(p.Frame.Origin, p.Frame.Z))
	case e.Sides == TwoSides:
		var second float64
		second, err = e.secondLength(p)
		if err == nil && second < 0 {
			err = errors.New("the second length must not be negative here")
		} else if err == nil {
			back, err = p.back().tapered(p.back().upTo(second))
		}
	}
	return p.join(front, back, err)
}

// prism sweeps the profile between two distances from its sketch.
func (p extruder) prism(from, to float64) (*solid.Solid, error) {
	return solid.Extrude(p.ctx, p.Regions, p.Frame.At(p.Frame.Origin.AddScaled(p.direction, from)),
		p.direction.Scale(to-from))
}

func (p extruder) upTo(length float64) (*solid.Solid, error) {
	if length == 0 {
		return solid.Empty(), nil
	}
	return p.prism(0, length)
}

func (p extruder) tapered(tool *solid.Solid, err error) (*solid.Solid, error) {
	if err != nil || p.taper == 0 || tool.IsEmpty() {
		return tool, err
	}
	sides := slices.DeleteFunc(tool.Faces(), func(f solid.Face) bool { return !hasRole(f, solid.RoleSide) })
	return solid.Draft(p.ctx, tool, sides, vec.NewFrame(p.Frame.Origin, p.direction, p.Frame.X), p.taper)
}

// join fuses the two sides of an extrusion. The end of the back one is the start of the whole.
func (p extruder) join(front, back *solid.Solid, err error) (*solid.Solid, error) {
	if err != nil || back.IsEmpty() {
		return front, err
	}
	return solid.Union(p.ctx, front, back.Renamed(func(name solid.Name) solid.Name {
		switch {
		case name.Role == solid.RoleEnd:
			name.Role = solid.RoleStart
		case name.Role == solid.RoleStart:
			name.Role = solid.RoleEnd
		case p.taper != 0:
			name.Role = "back-" + name.Role
		}
		return name
	}))
}

func hasRole(f solid.Face, role string) bool {
	return slices.ContainsFunc(f.Names(), func(name solid.Name) bool { return name.Role == role })
}
