package document

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/margay-cad/margay/kernel/internal/markup"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// BasePlane is one of the three planes through the origin.
type BasePlane uint8

// The base planes. Their normals are +Z, -Y and +X, so that each is seen from the top, the front or the right.
const (
	XY BasePlane = iota
	XZ
	YZ
)

func (b BasePlane) String() string { return [...]string{"XY", "XZ", "YZ"}[b] }

// Frame returns the plane with the axes that a sketch has on it.
func (b BasePlane) Frame() vec.Frame {
	return sketchFrame(vec.V3{}, [...]vec.V3{{Z: 1}, {Y: -1}, {X: 1}}[b])
}

// sketchFrame returns the frame of the plane through a point. Its origin is nearest the model's, and its Y is up
// where the plane has an up. So it depends on the plane alone, and a sketch stays put while its face changes shape.
func sketchFrame(point, normal vec.V3) vec.Frame {
	x := vec.XYZ(0, 0, 1).Cross(normal)
	if math.Abs(normal.Z) > 1-1e-9 {
		x = vec.XYZ(1, 0, 0)
	}
	return vec.NewFrame(normal.Scale(normal.Dot(point)), normal, x)
}

// Support is what a sketch or a plane stands on: Face if it is set, or else Plane if that is, or else Base.
type Support struct {
	Base  BasePlane
	Plane FeatureID
	Face  *FaceRef
}

// OnBase returns the support of a base plane.
func OnBase(b BasePlane) Support { return Support{Base: b} }

// OnPlane returns the support of a Plane feature.
func OnPlane(id FeatureID) Support { return Support{Plane: id} }

func (s Support) needs() []FeatureID {
	switch {
	case s.Face != nil:
		return []FeatureID{s.Face.Feature}
	case s.Plane != 0:
		return []FeatureID{s.Plane}
	}
	return nil
}

func (s *Support) bind(n *markup.Node) {
	var base string
	if !n.Reading() && s.needs() == nil {
		base = s.Base.String()
	}
	n.Text("base", &base)
	markup.Int(n, "plane", &s.Plane)
	markup.Optional(n, "face", &s.Face, (*FaceRef).bind)
	for _, b := range []BasePlane{XY, XZ, YZ} {
		if strings.EqualFold(strings.TrimSpace(base), b.String()) {
			s.Base = b
			return
		}
	}
	if base != "" {
		n.Fail(fmt.Errorf("the base plane %q is not XY, XZ or YZ", base))
	} else if s.needs() == nil {
		n.Fail(errors.New("a base, a plane or a face to stand on is missing"))
	}
}

// FaceName says where a face came from: a feature, the sketch element that was swept, and the part that it plays.
type FaceName struct {
	Feature       FeatureID
	Element, Role string
}

func (f *FaceName) bind(n *markup.Node) {
	markup.Int(n, "feature", &f.Feature)
	n.Text("element", &f.Element)
	n.Text("role", &f.Role)
}

// FaceRef finds a face again after edits.
type FaceRef struct {
	FaceName
	// Near is a point that lay on the face. It tells apart faces of one name that are not in one plane.
	Near vec.V3
}

func (f *FaceRef) bind(n *markup.Node) {
	f.FaceName.bind(n)
	n.Point3("near", &f.Near)
}

// EdgeRef finds an edge again after edits, by the faces that meet at it.
type EdgeRef struct {
	Faces []FaceName
	// Near is a point that lay on the edge. It tells apart edges between the same faces.
	Near vec.V3
}

func (e *EdgeRef) bind(n *markup.Node) {
	n.Point3("near", &e.Near)
	markup.List(n, "face", &e.Faces, (*FaceName).bind)
}

// RegionRef finds a region of a sketch again after edits.
type RegionRef struct {
	// LeftOf and RightOf are the curves of its outline, by the side of them on which it lies.
	LeftOf, RightOf []sketch.ID
	// Near is a point that lay in the region. It tells apart regions with the same outline.
	Near vec.V2
	// Newest is the last element that the sketch had. A later curve may have divided the region.
	Newest sketch.ID
}

func (r *RegionRef) bind(n *markup.Node) {
	markup.Ints(n, "left-of", &r.LeftOf)
	markup.Ints(n, "right-of", &r.RightOf)
	n.Point("near", &r.Near)
	markup.Int(n, "newest", &r.Newest)
}
