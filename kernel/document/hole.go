package document

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/markup"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// The places, heads, sizes and fits of holes.
const (
	AtPoint   = "point"
	AtSketch  = "sketch"
	FromEdges = "from-edges"

	Plain        = "plain"
	Counterbored = "counterbored"
	Countersunk  = "countersunk"

	CustomSize = "custom"

	NormalFit = "normal"
	CloseFit  = "close"
	LooseFit  = "loose"
	Tapped    = "tapped"

	TappedFine    = "tapped-fine"
	HeatSetInsert = "heat-set-insert"
)

// Hole drills against the normal of a plane: at one point, which may be measured from two edges, or at the circles
// and loose points of a sketch.
type Hole struct {
	Target
	Place      string
	On, Sketch Ref
	// X and Y are measured from Centre, if there is one, and otherwise from the origin of the plane.
	Centre Ref
	X, Y   string
	// Size is CustomSize, or a screw such as "M5", which with Fit gives every diameter.
	Head, Size, Fit                              string
	Diameter, HeadDiameter, HeadDepth, HeadAngle string
	// Extent is ThroughAll or Dimension. Depth leaves out the cone of a pointed end.
	Extent, Depth     string
	Pointed, Reversed bool
	// Edges and Distances are for FromEdges.
	Edges     [2]Ref
	Distances [2]string
	// The rest is for a tapped hole, as in Thread. Its thread is only noted, unless it is Modelled.
	Modelled, LeftHanded, Partial bool
	Clearance, ThreadDepth        string
	// AtArcs and SkipPoints change which elements of a sketch get a hole.
	AtArcs, SkipPoints bool
	// Recessed puts a custom countersink at the bottom of a counterbore. CustomPoint gives the cone of a pointed end
	// another angle than 118°.
	Recessed, CustomPoint bool
	PointAngle            string
	// Tapered leans the wall of a custom hole inward by Taper, from its diameter at the mouth.
	Tapered bool
	Taper   string
}

// Kind implements Definition.
func (Hole) Kind() string { return "hole" }

func (h Hole) visit(v Visitor) Definition {
	v.Choice("place", &h.Place, AtPoint, AtSketch, FromEdges)
	switch h.Place {
	case AtSketch:
		v.Ref("sketch", &h.Sketch, AsSketch)
		v.Flag("at-arcs", &h.AtArcs)
		v.Flag("skip-points", &h.SkipPoints)
	case FromEdges:
		v.Ref("on", &h.On, AsPlane)
		for i, which := range [2]string{"first", "second"} {
			v.Ref(which+"-edge", &h.Edges[i], AsLine)
			v.Number(which+"-distance", &h.Distances[i], expr.Length, "10 mm")
		}
	default:
		v.Ref("on", &h.On, AsPlane)
		v.Ref("centre", &h.Centre, AsPoint|Optional)
		v.Number("x", &h.X, expr.Length, "0 mm")
		v.Number("y", &h.Y, expr.Length, "0 mm")
	}
	sizes := []string{CustomSize}
	for _, s := range screwSizes() {
		sizes = append(sizes, s.name)
	}
	v.Choice("size", &h.Size, sizes...)
	if h.Size == CustomSize {
		v.Number("diameter", &h.Diameter, expr.Length, "5 mm")
		if v.Flag("tapered", &h.Tapered); h.Tapered {
			v.Number("taper", &h.Taper, expr.Angle, "2°")
		}
	} else {
		v.Choice("fit", &h.Fit, NormalFit, CloseFit, LooseFit, Tapped, TappedFine, HeatSetInsert)
	}
	if h.isTapped() {
		h.visitThread(v)
	}
	v.Choice("head", &h.Head, Plain, Counterbored, Countersunk)
	if h.Size == CustomSize && h.Head != Plain {
		h.visitHead(v)
	}
	v.Choice("extent", &h.Extent, ThroughAll, Dimension)
	if h.Extent == Dimension {
		v.Number("depth", &h.Depth, expr.Length, "10 mm")
		h.visitPoint(v)
	}
	v.Flag("reversed", &h.Reversed)
	h.visitTarget(v, true)
	return h
}

func (h *Hole) visitHead(v Visitor) {
	v.Number("head-diameter", &h.HeadDiameter, expr.Length, "10 mm")
	if h.Head == Countersunk {
		v.Number("head-angle", &h.HeadAngle, expr.Angle, "90°")
		v.Flag("recessed", &h.Recessed)
	}
	if h.Head == Counterbored || h.Recessed {
		v.Number("head-depth", &h.HeadDepth, expr.Length, "3 mm")
	}
}

func (h *Hole) visitPoint(v Visitor) {
	if v.Flag("pointed", &h.Pointed); h.Pointed {
		v.Flag("custom-point", &h.CustomPoint)
	}
	if h.Pointed && h.CustomPoint {
		v.Number("point-angle", &h.PointAngle, expr.Angle, "118°")
	}
}

func (h *Hole) visitThread(v Visitor) {
	v.Flag("modelled", &h.Modelled)
	if h.Modelled {
		v.Number("clearance", &h.Clearance, expr.Length, "0 mm")
	}
	v.Flag("left-handed", &h.LeftHanded)
	v.Flag("partial", &h.Partial)
	if h.Partial {
		v.Number("thread-depth", &h.ThreadDepth, expr.Length, "8 mm")
	}
}

func (h Hole) isTapped() bool {
	return h.Size != CustomSize && (h.Fit == Tapped || h.Fit == TappedFine)
}

func (h Hole) screw() (screwSize, bool) {
	all := screwSizes()
	if i := slices.IndexFunc(all, func(s screwSize) bool { return s.name == h.Size }); i >= 0 {
		return all[i], true
	}
	return screwSize{}, false
}

func (h Hole) bound(n *markup.Node) Definition {
	screw, standard := h.screw()
	if h.Place == FromEdges || h.AtArcs || h.SkipPoints || h.Recessed || h.CustomPoint || h.Tapered ||
		h.isTapped() && (h.Modelled || h.LeftHanded || h.Partial) ||
		standard && (!screw.isMetric() || h.Fit == TappedFine || h.Fit == HeatSetInsert) {
		n.Needs(2)
	}
	return h
}

// standardShape returns the sizes that a screw's standard gives.
func (h Hole) standardShape(screw screwSize) (Callout, error) {
	c := Callout{HeadDiameter: screw.bore, HeadDepth: screw.boreDepth, Diameter: map[string]float64{
		NormalFit: screw.normal, CloseFit: screw.tight, LooseFit: screw.loose, Tapped: screw.tap,
		TappedFine: screw.fineTap, HeatSetInsert: screw.insert,
	}[h.Fit]}
	if h.Head == Countersunk {
		c.HeadDiameter, c.HeadAngle = screw.sink, screw.sinkAngle()
	}
	if h.Fit == HeatSetInsert {
		c.Insert, c.InsertLength = screw.name, screw.insertLength
	}
	if c.Diameter == 0 {
		return c, fmt.Errorf("there is no usual insert as large as %s: give its hole a custom size", screw.name)
	}
	return c, nil
}

// shape returns the sizes of the hole, but for its depth.
func (h Hole) shape(s *step) (c Callout, err error) {
	if screw, standard := h.screw(); standard {
		c, err = h.standardShape(screw)
	} else {
		diameter := quantity{"diameter", h.Diameter, expr.Length, &c.Diameter}
		head := quantity{"head diameter", h.HeadDiameter, expr.Length, &c.HeadDiameter}
		err = s.numbers(map[string][]quantity{
			Plain:        {diameter},
			Counterbored: {diameter, head, {"head depth", h.HeadDepth, expr.Length, &c.HeadDepth}},
			Countersunk:  {diameter, head, {"head angle", h.HeadAngle, expr.Angle, &c.HeadAngle}},
		}[h.Head]...)
	}
	c.Feature, c.Through, c.Head = s.ID, h.Extent == ThroughAll, h.Head
	return c, err
}

// settleHead checks the sizes of a hole, and works out those that follow from others.
func (c *Callout) settleHead() error {
	if c.Head == Countersunk {
		c.HeadDepth = (c.HeadDiameter - c.Diameter) / 2 / math.Tan(c.HeadAngle/360*math.Pi)
	}
	switch {
	case c.Diameter < 2*geom.MinSize:
		return errors.New("the diameter must be more than 0")
	case c.Head == Plain:
		c.Head, c.HeadDiameter, c.HeadDepth = "", 0, 0
	case c.HeadDiameter < c.Diameter+2*geom.MinSize:
		return errors.New("the head must be wider than the hole")
	case c.Head == Countersunk && !(0 < c.HeadAngle && c.HeadAngle < 180):
		return errors.New("the head's angle must be between 0° and 180°")
	case c.HeadDepth < geom.MinSize:
		return errors.New("the head's depth must be more than 0")
	}
	return nil
}

// tap returns the thread of a tapped hole, and otherwise one with no pitch.
func (h Hole) tap(s *step) (t threading, err error) {
	if !h.isTapped() {
		return t, nil
	}
	screw, _ := h.screw()
	t = threading{ThreadSize: screw.thread(h.Fit == TappedFine), leftHanded: h.LeftHanded, modelled: h.Modelled}
	t.leadIn = true
	if h.Modelled {
		t.clearance, err = s.number("clearance", h.Clearance, expr.Length)
	}
	if err == nil && h.Partial {
		if t.length, err = s.number("thread depth", h.ThreadDepth, expr.Length); err == nil && t.length < geom.MinSize {
			err = errors.New("the thread's depth must be more than 0")
		}
	}
	return t, cmp.Or(err, t.check())
}

func (h Hole) regenerate(s *step) error {
	centres, err := h.centres(s)
	if err != nil {
		return err
	}
	s.Placed = false // the frame is another feature's
	c, errShape := h.shape(s)
	tap, errTap := h.tap(s)
	c.Diameter += 2 * tap.clearance
	if err = cmp.Or(errShape, errTap, c.settleHead()); err != nil {
		return err
	}
	p := extruder{step: s, direction: s.Frame.Z}
	if !h.Reversed {
		p = p.back()
	}
	mouth := s.Frame.Point(centres[0].at.V3())
	s.Handles = append([]Handle{
		{"depth", mouth, p.direction}, {"diameter", mouth, s.Frame.Vector(vec.Polar(0.5, math.Pi/4).V3())},
		{"head-diameter", mouth, s.Frame.Vector(vec.Polar(0.5, -math.Pi/4).V3())},
		{"head-depth", mouth.AddScaled(s.Frame.X, c.HeadDiameter/2), p.direction},
	}, s.Handles...)
	depth := c.HeadDepth + 1
	if h.Extent == Dimension {
		if depth, err = s.number("depth", h.Depth, expr.Length); err != nil {
			return err
		} else if depth < c.HeadDepth+geom.MinSize {
			return fmt.Errorf("the depth must be more than %g mm", expr.Round(c.HeadDepth, 3))
		}
		c.Depth = depth
	} else if !s.Before.IsEmpty() {
		depth = max(depth, p.depthOf(s.Before)+1)
	}
	drill, err := h.drill(s, c, depth)
	if err != nil {
		return err
	}
	holes := make([]*solid.Solid, len(centres))
	for i, centre := range centres {
		place := vec.NewFrame(s.Frame.Point(centre.at.V3()), p.direction, s.Frame.X)
		if holes[i], err = copyOf(drill, place.Placement(), centre.name); err != nil {
			return err
		}
	}
	if err := s.apply(solid.Group(holes...), h.Target, true); err != nil {
		return err
	}
	return s.finishHoles(c, tap, centres, p.direction)
}

// finishHoles notes the callout of holes that have been drilled, and cuts their thread if it is modelled.
func (s *step) finishHoles(c Callout, tap threading, centres []holeCentre, along vec.V3) error {
	c.Thread, c.ThreadLength, c.LeftHanded, c.Modelled = tap.ThreadSize, tap.length, tap.leftHanded, tap.modelled
	tap.hole = &c
	threads := finish{apply: tap.apply}
	for _, centre := range centres {
		wall := FaceName{s.ID, centre.name + "wall", solid.RoleSide}
		s.notes = append(s.notes, note{Callout: c, wall: wall, along: along})
		if tap.modelled {
			for _, face := range s.after.all.FacesNamed(wall.solidName()) {
				threads.spots = append(threads.spots, spot{kind: FaceRef, at: face.InteriorPoint(), along: along})
			}
		}
	}
	if len(threads.spots) == 0 {
		return nil
	}
	return s.finish(threads)
}

// copyOf returns a moved solid, with a prefix to the elements in its names.
func copyOf(s *solid.Solid, motion vec.Transform, prefix string) (*solid.Solid, error) {
	return s.Renamed(func(name solid.Name) solid.Name {
		name.Element = prefix + name.Element
		return name
	}).Transformed(motion)
}
