package freecad

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/format/fcstd"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/vec"
)

// The distances in millimetres within which FreeCAD's geometry is ours.
const (
	// exactly allows for the rounding of a file.
	exactly = 1e-6
	// closely allows for the tolerance of Open CASCADE's edges.
	closely = 1e-3
	// loosely allows for the surfaces that each kernel fits in its own way.
	loosely = 0.05
)

// sameAngle is the angle in radians within which FreeCAD's directions are ours.
const sameAngle = 1e-7

// pick is what a link stands for in FreeCAD, in the document's coordinates. Its Found has the geometry and the roles.
type pick struct {
	document.Found
	owner *item
	name  string
	// face is set for a face. Its Curves are then its edges.
	face *occ.Face
}

var subshapeName = regexp.MustCompile(`^(Internal)?(Face|Edge|Vertex)([1-9][0-9]{0,7})$`)

// pick returns one with no roles where the link leads nowhere.
func (t *translator) pick(link fcstd.Link) pick {
	p := pick{owner: t.items[link.Object], name: link.Part}
	match := subshapeName.FindStringSubmatch(link.Part)
	switch {
	case p.owner == nil:
	case p.owner.isDatum():
		p.Found = p.owner.datumGeometry(link.Part)
	case match != nil:
		shape, err := p.owner.shape()
		if match[1] != "" {
			shape, err = p.owner.shapeIn("InternalShape", p.owner.space())
		}
		if number, _ := strconv.Atoi(match[3]); err == nil {
			p.take(shape, match[2], number-1)
		}
	case p.owner.isSketch():
		p.Found = t.sketchGeometry(p.owner, link.Part)
	case link.Part == "":
		// A binder of one face or one edge stands for that.
		if shape, err := p.owner.shape(); err == nil && len(shape.Faces) == 1 {
			p.take(shape, "Face", 0)
		} else if err == nil && len(shape.Edges) == 1 {
			p.take(shape, "Edge", 0)
		}
	}
	return p
}

func (p *pick) take(shape *occ.Shape, kind string, index int) {
	switch {
	case kind == "Vertex" && index < len(shape.Vertices):
		p.Found = document.Found{Roles: document.AsPoint, Point: shape.Vertices[index]}
	case kind == "Edge" && index < len(shape.Edges):
		if segment, err := shape.Edges[index].Segment(); err == nil {
			p.Found = document.DescribeCurve(segment)
		}
	case kind == "Face" && index < len(shape.Faces):
		p.takeFace(shape.Faces[index])
	}
}

func (p *pick) takeFace(face *occ.Face) {
	sided, err := face.Surface()
	if err != nil {
		return
	}
	p.face, p.Found = face, document.Found{Roles: document.AsFace, Curves: occ.Segments(face.Edges())}
	if plane, flat := sided.Surface.(geom.Plane); flat {
		p.Roles, p.Plane = p.Roles|document.AsPlane, plane.Frame
		if sided.Reversed {
			p.Plane = vec.NewFrame(plane.Frame.Origin, plane.Frame.Z.Neg(), plane.Frame.X)
		}
	} else if axis, turned := geom.AxisOf(sided.Surface); turned {
		p.Roles, p.Line = p.Roles|document.AsLine, geom.Line{Origin: axis.Origin, Direction: axis.Z}
	}
}

func (p pick) is(roles document.Role) bool { return p.Roles&roles != 0 }

// edges returns each edge of a face as a pick, or else the pick itself.
func (p pick) edges() (all []pick) {
	if p.face == nil {
		return []pick{p}
	}
	for _, curve := range p.Curves {
		all = append(all, pick{Found: document.DescribeCurve(curve), owner: p.owner, name: p.name})
	}
	return all
}

// String names it as FreeCAD does.
func (p pick) String() string {
	if p.owner == nil {
		return "something in another file, or that is gone"
	}
	const longest = 80
	name := strings.TrimSuffix(p.owner.Label+"."+p.name, ".")
	return string([]rune(name)[:min(len([]rune(name)), longest)])
}

func (t *translator) picks(it *item, properties ...string) (all []pick) {
	for _, link := range it.Links(properties...) {
		all = append(all, t.pick(link))
	}
	return all
}

// first returns the pick of a property that holds one, which has no roles where that is empty.
func (t *translator) first(it *item, properties ...string) pick {
	return append(t.picks(it, properties...), pick{})[0]
}

func asLine(origin, direction vec.V3) document.Found {
	return document.Found{Roles: document.AsLine, Line: geom.Line{Origin: origin, Direction: direction}}
}

func asPlane(frame vec.Frame) document.Found {
	return document.Found{Roles: document.AsPlane, Plane: frame}
}

// sketchGeometry returns the plane of a sketch, its origin or one of its axes.
func (t *translator) sketchGeometry(it *item, name string) document.Found {
	frame := it.frame()
	switch name {
	case "":
		return asPlane(frame)
	case "H_Axis":
		return asLine(frame.Origin, frame.X)
	case "V_Axis":
		return asLine(frame.Origin, frame.Y)
	case "N_Axis":
		return asLine(frame.Origin, frame.Z)
	case "RootPoint":
		return document.Found{Roles: document.AsPoint, Point: frame.Origin}
	}
	n, err := strconv.Atoi(strings.TrimPrefix(name, "Axis"))
	if err != nil || n < 0 || n >= len(it.axes) {
		return document.Found{}
	}
	found, _ := t.result.Before(0).Find(document.OfElement(it.feature, it.axes[n])) // what is lost has no roles
	return found
}

func areParallel(a, b vec.V3) bool { return a.Cross(b).Len() < sameAngle }

func sameLine(a, b geom.Line) bool {
	return areParallel(a.Direction, b.Direction) && a.Origin.Sub(b.Origin).Reject(b.Direction).Len() < exactly
}

func samePlane(a, b vec.Frame) bool {
	return areParallel(a.Z, b.Z) && a.Origin.Dist(b.Point(b.Local(a.Origin).V2().V3())) < exactly
}
