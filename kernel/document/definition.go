package document

import (
	"github.com/margay-cad/margay/kernel/internal/markup"
	"github.com/margay-cad/margay/kernel/sketch"
)

// Definition says what a feature makes. It is one of the value types of this package, and nothing that it refers
// to may change once it is in a part. Its numbers are the text of number fields.
type Definition interface {
	// Kind returns the name that this kind of feature has in files.
	Kind() string
	// needs returns the features that it refers to.
	needs() []FeatureID
	// bound returns a copy whose fields have been written to a node, or read from it.
	bound(*markup.Node) Definition
	// regenerate fills in the outcome of a step.
	regenerate(*step) error
}

func emptyDefinition(kind string) Definition {
	for _, d := range []Definition{Plane{}, Sketch{}, Pad{}, Pocket{}, Shaft{}, Groove{}} {
		if d.Kind() == kind {
			return d
		}
	}
	return nil
}

// Plane is a plane to sketch on, at a distance along the normal of its support.
type Plane struct {
	On     Support
	Offset string
}

// Kind implements Definition.
func (Plane) Kind() string { return "plane" }

func (p Plane) needs() []FeatureID { return p.On.needs() }

func (p Plane) bound(n *markup.Node) Definition {
	p.On.bind(n)
	n.Text("offset", &p.Offset)
	return p
}

// Sketch is a drawing on a plane.
type Sketch struct {
	On Support
	// Geometry may be nil for an empty drawing.
	Geometry    *sketch.Sketch
	Projections []Projection
}

// Projection ties a curve of a sketch to an edge of the body.
type Projection struct {
	Element sketch.ID
	Edge    EdgeRef
}

// Kind implements Definition.
func (Sketch) Kind() string { return "sketch" }

func (s Sketch) needs() []FeatureID {
	needed := s.On.needs()
	for _, p := range s.liveProjections() {
		for _, face := range p.Edge.Faces {
			needed = append(needed, face.Feature)
		}
	}
	return needed
}

// liveProjections leaves out the projections whose curves have been deleted.
func (s Sketch) liveProjections() []Projection {
	var live []Projection
	for _, p := range s.Projections {
		if s.Geometry == nil {
			break
		}
		if e, ok := s.Geometry.Element(p.Element); ok && e.Projected {
			live = append(live, p)
		}
	}
	return live
}

func (s Sketch) bound(n *markup.Node) Definition {
	s.On.bind(n)
	if s.Geometry == nil {
		s.Geometry = sketch.New()
	}
	s.Geometry.Bind(n)
	s.Projections = s.liveProjections()
	markup.List(n, "projection", &s.Projections, func(p *Projection, n *markup.Node) {
		markup.Int(n, "element", &p.Element)
		p.Edge.bind(n)
	})
	return s
}

// Profile is the area that a feature sweeps.
type Profile struct {
	Sketch FeatureID
	// Regions are those that the user picked. With none, nested outlines alternate between material and hole.
	Regions []RegionRef
}

func (p Profile) needs() []FeatureID { return []FeatureID{p.Sketch} }

func (p *Profile) bind(n *markup.Node) {
	markup.Int(n, "sketch", &p.Sketch)
	markup.List(n, "region", &p.Regions, (*RegionRef).bind)
}

// Extrusion is a profile swept along the normal of its sketch.
type Extrusion struct {
	Profile
	Length string
	// Reversed turns the direction round. Symmetric puts half the length on each side of the sketch.
	Reversed, Symmetric bool
	// ThroughAll goes as far as the body does, in place of the length.
	ThroughAll bool
}

func (e Extrusion) boundExtrusion(n *markup.Node) Extrusion {
	e.bind(n)
	n.Text("length", &e.Length)
	n.Flag("reversed", &e.Reversed)
	n.Flag("symmetric", &e.Symmetric)
	n.Flag("through-all", &e.ThroughAll)
	return e
}

// Pad adds an extrusion to the body, on the side that the sketch's normal points to.
type Pad Extrusion

// Kind implements Definition.
func (Pad) Kind() string { return "pad" }

func (p Pad) bound(n *markup.Node) Definition { return Pad(Extrusion(p).boundExtrusion(n)) }

// Pocket cuts an extrusion out of the body, against the sketch's normal: into the face that the sketch is on.
type Pocket Extrusion

// Kind implements Definition.
func (Pocket) Kind() string { return "pocket" }

func (p Pocket) bound(n *markup.Node) Definition { return Pocket(Extrusion(p).boundExtrusion(n)) }

// Revolution is a profile turned about a line of its sketch, right-handed about the line's direction.
type Revolution struct {
	Profile
	// Axis is sketch.XAxis, sketch.YAxis, or a line or an axis of the sketch.
	Axis  sketch.ID
	Angle string
	// Reversed turns the other way. Symmetric puts half the angle on each side of the sketch.
	Reversed, Symmetric bool
}

func (r Revolution) boundRevolution(n *markup.Node) Revolution {
	r.bind(n)
	markup.Int(n, "axis", &r.Axis)
	n.Text("angle", &r.Angle)
	n.Flag("reversed", &r.Reversed)
	n.Flag("symmetric", &r.Symmetric)
	return r
}

// Shaft adds a revolution to the body.
type Shaft Revolution

// Kind implements Definition.
func (Shaft) Kind() string { return "shaft" }

func (s Shaft) bound(n *markup.Node) Definition { return Shaft(Revolution(s).boundRevolution(n)) }

// Groove cuts a revolution out of the body.
type Groove Revolution

// Kind implements Definition.
func (Groove) Kind() string { return "groove" }

func (g Groove) bound(n *markup.Node) Definition { return Groove(Revolution(g).boundRevolution(n)) }
