package document

import (
	"cmp"
	"errors"
	"math"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/markup"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// Emboss raises a profile on a face, or engraves it. On a cylinder or a cone it is wrapped, about the line that faces
// the front of its sketch.
type Emboss struct {
	Profile
	// Onto may be left out where the sketch lies on the face.
	Onto    Ref
	Depth   string
	Engrave bool
	// Turn carries a wrapped profile about the axis. Level is as in solid.Wrapping.
	Turn  string
	Level bool
}

// Kind implements Definition.
func (Emboss) Kind() string { return "emboss" }

func (e Emboss) visit(v Visitor) Definition {
	v.Profile(&e.Profile)
	v.Ref("face", &e.Onto, AsFace|Optional)
	v.Number("depth", &e.Depth, expr.Length, "0.6 mm")
	v.Flag("engrave", &e.Engrave)
	if e.Onto.Kind != NoRef {
		v.Number("turn", &e.Turn, expr.Angle, "0°")
		v.Flag("level", &e.Level)
	}
	return e
}

func (e Emboss) bound(n *markup.Node) Definition {
	n.Needs(2)
	return e
}

func (e Emboss) regenerate(s *step) error {
	err := s.takeProfile(e.Profile)
	onto := Found{Roles: AsPlane, Plane: s.Frame}
	if err == nil && e.Onto.Kind != NoRef {
		onto, err = s.pick("face", e.Onto, AsFace)
		s.host = onto.Body.ID
	}
	depth, errDepth := s.number("depth", e.Depth, expr.Length)
	if err = cmp.Or(err, errDepth); err != nil {
		return err
	} else if depth < geom.MinSize {
		return errors.New("the depth must be more than 0")
	} else if e.Engrave {
		depth = -depth
	}
	box := vec.EmptyBox3()
	for _, region := range s.Regions {
		for _, curve := range region.Loops()[0] {
			box = box.Union(curve.Bounds())
		}
	}
	build := e.wrapped
	if onto.Roles&AsPlane != 0 {
		build = e.flat
	}
	tool, err := build(s, onto, s.Frame.Point(box.Center()), depth)
	if err != nil {
		return err
	}
	var target Target
	if s.after.index(s.host) >= 0 {
		target.Body = OfBody(s.host)
	}
	if err := s.apply(tool, target, e.Engrave); err != nil || e.Engrave {
		return err
	}
	if len(s.after.all.Lumps()) > len(s.Before.Lumps()) {
		return geom.ErrorAt("some of the profile misses the face: move it, or make it smaller", tool.Bounds().Center())
	}
	return nil
}

func (e Emboss) flat(s *step, onto Found, middle vec.V3, depth float64) (*solid.Solid, error) {
	normal := onto.Plane.Z
	if normal.Cross(s.Frame.Z).Len() > geom.SmoothAngle {
		return nil, errors.New("the sketch is not parallel to the flat face: draw it on that face")
	}
	drop := normal.Scale(-onto.Plane.Local(middle).Z)
	s.Handles = []Handle{{"depth", middle.Add(drop), normal.Scale(math.Copysign(1, depth))}}
	return solid.Extrude(s.ctx, s.Regions, s.Frame.At(s.Frame.Origin.Add(drop)), normal.Scale(depth))
}

func (e Emboss) wrapped(s *step, onto Found, middle vec.V3, depth float64) (*solid.Solid, error) {
	// The tool starts a little beyond the face, so that no fitted edge has to lie exactly on it.
	const overlap = 0.02
	face := onto.Faces[0]
	surface := face.Surface()
	_, cone := surface.(geom.Cone)
	if !cone && onto.Roles&AsCylinder == 0 {
		return nil, geom.ErrorAt("it can be put on flat faces, cylinders and cones only", face.InteriorPoint())
	}
	turn, err := s.radians("turn", e.Turn)
	if err != nil {
		return nil, err
	}
	axis, _ := geom.AxisOf(surface)
	front := s.Frame.Z.Reject(axis.Z)
	if front.Len() < 0.5 {
		return nil, errors.New("the sketch lies across the face's axis: draw it on a plane that runs along the axis")
	}
	w := solid.Wrapping{Onto: surface, Inside: face.Reversed(), Level: e.Level}
	if w.Inside {
		front = front.Neg()
	}
	// The anchor is on the ruling that faces the sketch, level with the middle of the profile.
	u := axis.At(vec.V3{}).Local(front).V2().Angle()
	foot, _, ruling := surface.Jet(vec.XY(u, 0))
	up := ruling.Reject(s.Frame.Z)
	v := middle.Sub(foot).Dot(up) / up.Dot(up)
	w.From, w.Up = s.Frame.Local(surface.Point(vec.XY(u, v))).V2(), s.Frame.At(vec.V3{}).Local(up).V2().Unit()
	w.At = vec.XY(u+turn*axis.Z.Dot(positive(axis.Z)), v)
	at := surface.Point(w.At)
	s.Handles = []Handle{{"depth", at, face.NormalAt(at).Scale(math.Copysign(1, depth))}}
	line := geom.Line{Origin: axis.Origin, Direction: positive(axis.Z)}
	s.Dials = []Dial{dialAbout(line, "turn", surface.Point(vec.XY(u, v)), 1)}
	start := -math.Copysign(overlap, depth)
	return solid.Wrap(s.ctx, s.Regions, w, vec.Span(min(start, depth), max(start, depth)))
}
