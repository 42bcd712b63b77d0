package document

import (
	"cmp"
	"errors"
	"math"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// recess returns how deep the countersink starts.
func (h Hole) recess(s *step) (float64, error) {
	if h.Size != CustomSize || h.Head != Countersunk || !h.Recessed {
		return 0, nil
	}
	depth, err := s.number("head depth", h.HeadDepth, expr.Length)
	return max(depth, 0), err
}

// tip returns how long the cone at the end is, for a radius there.
func (h Hole) tip(s *step, radius float64) (_ float64, err error) {
	if !h.Pointed || h.Extent != Dimension {
		return 0, nil
	}
	angle := 118.0
	if h.CustomPoint {
		if angle, err = s.number("point's angle", h.PointAngle, expr.Angle); err == nil && !(0 < angle && angle < 180) {
			err = errors.New("the point's angle must be between 0° and 180°")
		}
	}
	return radius / math.Tan(angle/2*math.Pi/180), err
}

// lean returns what the radius loses with each millimetre of depth.
func (h Hole) lean(s *step) (float64, error) {
	if h.Size != CustomSize || !h.Tapered {
		return 0, nil
	}
	taper, err := s.radians("taper", h.Taper)
	if err == nil && math.Abs(taper) >= math.Pi/2 {
		err = errors.New("the taper must be less than 90° either way")
	}
	return math.Tan(taper), err
}

// drill returns the hole along +Z from the origin.
func (h Hole) drill(s *step, b Callout, depth float64) (*solid.Solid, error) {
	recess, errRecess := h.recess(s)
	lean, err := h.lean(s)
	if err = cmp.Or(errRecess, err); err != nil {
		return nil, err
	} else if h.Extent == ThroughAll {
		depth += recess
	}
	var outline []profile.Curve
	var from vec.V3
	lineTo := func(name string, radius, z float64) {
		to := vec.XYZ(radius, z, 0)
		outline, from = append(outline, profile.Curve{Segment: geom.LineSegment(from, to), Name: name}), to
	}
	radius := b.Diameter / 2
	wallTo := func(name string, z float64) { lineTo(name, radius-lean*z, z) }
	switch h.Head {
	case Counterbored:
		lineTo("mouth", b.HeadDiameter/2, 0)
		lineTo("head", b.HeadDiameter/2, b.HeadDepth)
		wallTo("seat", b.HeadDepth)
	case Countersunk:
		lineTo("mouth", b.HeadDiameter/2, 0)
		if recess > 0 {
			lineTo("recess", b.HeadDiameter/2, recess)
		}
		wallTo("head", (recess+b.HeadDepth)/(1-lean/math.Tan(b.HeadAngle/360*math.Pi)))
	default:
		wallTo("mouth", 0)
	}
	if lean != 0 && (radius-lean*depth < geom.MinSize || from.Y < 0 || from.Y > depth) {
		return nil, errors.New("the taper closes the hole before its end, or never meets its head")
	}
	wallTo("wall", depth)
	tip, err := h.tip(s, from.X)
	if err != nil {
		return nil, err
	}
	lineTo("bottom", 0, depth+tip)
	lineTo("axis", 0, 0)
	regions, err := profile.FromLoops(s.ctx, [][]profile.Curve{outline})
	if err != nil {
		return nil, err
	}
	return solid.Revolve(s.ctx, regions, XZ.Frame(), vec.V2{}, vec.XY(0, 1), 2*math.Pi)
}
