package document

import (
	"cmp"
	"errors"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/markup"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// OffsetFaces moves faces along their normals. A positive distance adds material.
type OffsetFaces struct {
	Faces    []Ref
	Distance string
}

// Kind implements Definition.
func (OffsetFaces) Kind() string { return "offset-faces" }

func (o OffsetFaces) visit(v Visitor) Definition {
	v.Refs("faces", &o.Faces, AsFace)
	v.Number("distance", &o.Distance, expr.Length, "1 mm")
	return o
}

func (o OffsetFaces) bound(n *markup.Node) Definition {
	n.Needs(2)
	return o
}

func (o OffsetFaces) regenerate(s *step) error {
	distance, errNumber := s.number("distance", o.Distance, expr.Length)
	picked, err := s.pickAll("face", o.Faces, AsFace)
	if err = cmp.Or(errNumber, err); err != nil {
		return err
	}
	first := picked[0].Faces[0]
	at := first.InteriorPoint()
	s.Handles = []Handle{{Field: "distance", From: at, Step: first.NormalAt(at)}}
	return s.reshape(picked, func(body *solid.Solid, own []Found) (*solid.Solid, error) {
		changed, err := solid.OffsetFaces(s.ctx, body, facesOf(own), distance)
		if err != nil {
			return s.pushed(body, facesOf(own), func(vec.V3) float64 { return distance }, err)
		}
		return changed, nil
	})
}

// MoveFaces turns faces about an axis, if it has one, and then shifts them.
type MoveFaces struct {
	Faces          []Ref
	X, Y, Z, Angle string
	Axis           Ref
	Turns
}

// Kind implements Definition.
func (MoveFaces) Kind() string { return "move-faces" }

func (m MoveFaces) visit(v Visitor) Definition {
	v.Refs("faces", &m.Faces, AsFace)
	v.Number("x", &m.X, expr.Length, "0 mm")
	v.Number("y", &m.Y, expr.Length, "0 mm")
	v.Number("z", &m.Z, expr.Length, "0 mm")
	v.Ref("axis", &m.Axis, AsLine|Optional)
	if m.Axis.Kind != NoRef {
		v.Number("angle", &m.Angle, expr.Angle, "10°")
	}
	m.visitTurns(v)
	return m
}

func (m MoveFaces) bound(n *markup.Node) Definition {
	n.Needs(2)
	return m
}

func (m MoveFaces) regenerate(s *step) error {
	picked, err := s.pickAll("face", m.Faces, AsFace)
	if err != nil {
		return err
	}
	motion, err := Move{X: m.X, Y: m.Y, Z: m.Z, Angle: m.Angle, Axis: m.Axis, Turns: m.Turns}.motion(s,
		picked[0].Faces[0].InteriorPoint())
	if err != nil || motion == vec.Identity() {
		return err
	}
	return s.reshape(picked, func(body *solid.Solid, own []Found) (*solid.Solid, error) {
		changed, err := solid.MoveFaces(s.ctx, body, facesOf(own), motion)
		if err != nil && motion == vec.Translation(motion.Offset) {
			return s.pushed(body, facesOf(own), motion.Offset.Dot, err)
		}
		return changed, err
	})
}

// DeleteFaces takes out faces, and lets their neighbours grow to close the gap.
type DeleteFaces struct{ Faces []Ref }

// Kind implements Definition.
func (DeleteFaces) Kind() string { return "delete-faces" }

func (d DeleteFaces) visit(v Visitor) Definition {
	v.Refs("faces", &d.Faces, AsFace)
	return d
}

func (d DeleteFaces) bound(n *markup.Node) Definition {
	n.Needs(2)
	return d
}

func (d DeleteFaces) regenerate(s *step) error {
	picked, err := s.pickAll("face", d.Faces, AsFace)
	if err != nil {
		return err
	}
	return s.reshape(picked, func(body *solid.Solid, own []Found) (*solid.Solid, error) {
		return solid.DeleteFaces(s.ctx, body, facesOf(own))
	})
}

// ResizeFaces gives holes, shafts or rounds a diameter. Their neighbours follow.
type ResizeFaces struct {
	Faces    []Ref
	Diameter string
}

// Kind implements Definition.
func (ResizeFaces) Kind() string { return "resize-faces" }

func (r ResizeFaces) visit(v Visitor) Definition {
	v.Refs("faces", &r.Faces, AsCylinder)
	v.Number("diameter", &r.Diameter, expr.Length, "5 mm")
	return r
}

func (r ResizeFaces) bound(n *markup.Node) Definition {
	n.Needs(2)
	return r
}

func (r ResizeFaces) regenerate(s *step) error {
	diameter, errNumber := s.number("diameter", r.Diameter, expr.Length)
	picked, err := s.pickAll("face", r.Faces, AsCylinder)
	if err = cmp.Or(errNumber, err); err != nil {
		return err
	} else if diameter < 2*geom.MinSize {
		return errors.New("the diameter must be more than 0")
	}
	first := boreOf(picked[0].Faces[0])
	centre, _ := first.end(1)
	s.Handles = []Handle{{"diameter", centre, first.frame.X.Scale(0.5)}}
	return s.reshape(picked, func(body *solid.Solid, own []Found) (_ *solid.Solid, err error) {
		for _, face := range facesOf(own) {
			// An earlier one may have rebuilt this face.
			again := body.FacesNamed(face.Names()[0])
			if len(again) == 0 {
				return nil, geom.ErrorAt("at this diameter, one face swallows another", face.InteriorPoint())
			}
			if body, err = s.resizedWhole(body, nearestOf(again, face.InteriorPoint()), diameter/2); err != nil {
				return nil, err
			}
		}
		return body, nil
	})
}
