package detail

import (
	"math"

	"github.com/margay-cad/margay/kernel/vec"
)

// View is from where a scene is seen, and how large.
type View struct {
	Frame vec.Frame // the origin is at the picture's centre; X is right, Y up and Z toward the viewer
	Size  vec.V2    // pixels
	Pixel float64   // millimetres a pixel, at the origin
	Eye   float64   // the eye's distance from the origin; 0 is orthographic
}

// Nearest is the share of the eye's distance within which nothing is drawn.
const Nearest = 0.01

// Hull is a box in any orientation. Unlike a box along the model's axes, it stays thin around a long slanted strip.
type Hull struct {
	Centre vec.V3
	Arms   [3]vec.V3 // from the centre to the middles of three sides
}

// hullOf returns the least hull around points that has the axes of a frame.
func hullOf(frame vec.Frame, points []vec.V3) Hull {
	box := vec.EmptyBox3()
	for _, p := range points {
		box = box.With(frame.Local(p))
	}
	half := box.Size().Scale(0.5)
	return Hull{frame.Point(box.Center()), [3]vec.V3{frame.X.Scale(half.X), frame.Y.Scale(half.Y), frame.Z.Scale(half.Z)}}
}

// BoxHull returns a box as a hull.
func BoxHull(box vec.Box3) Hull { return hullOf(vec.World(), []vec.V3{box.Min, box.Max}) }

// along returns the range of (p - origin)·direction.
func (h *Hull) along(origin, direction vec.V3) vec.Interval {
	middle := h.Centre.Sub(origin).Dot(direction)
	reach := math.Abs(h.Arms[0].Dot(direction)) + math.Abs(h.Arms[1].Dot(direction)) + math.Abs(h.Arms[2].Dot(direction))
	return vec.Interval{Lo: middle - reach, Hi: middle + reach}
}

// Depths returns the range of a hull along the view's Z.
func (v *View) Depths(h *Hull) vec.Interval { return h.along(v.Frame.Origin, v.Frame.Z) }

// Sees reports whether a hull may reach into the picture, widened by a margin in pixels.
func (v *View) Sees(h *Hull, margin float64) bool {
	for axis, side := range [2]vec.V3{v.Frame.X, v.Frame.Y} {
		half, slant := (v.Size.Axis(axis)/2+margin)*v.Pixel, 0.0
		if v.Eye != 0 {
			slant = half / v.Eye
		}
		for _, outward := range [2]vec.V3{side, side.Neg()} {
			if h.along(v.Frame.Origin, outward.AddScaled(v.Frame.Z, slant)).Lo > half {
				return false
			}
		}
	}
	return v.Eye == 0 || v.Depths(h).Lo < v.Eye*(1-Nearest)
}

// pixelAt returns the fewest millimetres that a pixel covers anywhere in a hull.
func (v *View) pixelAt(h *Hull) float64 {
	if v.Eye == 0 {
		return v.Pixel
	}
	return v.Pixel * max(Nearest, 1-v.Depths(h).Hi/v.Eye)
}

// Sight returns a direction from a point toward the viewer, of any length.
func (v *View) Sight(p vec.V3) vec.V3 {
	if v.Eye == 0 {
		return v.Frame.Z
	}
	return v.Frame.Origin.AddScaled(v.Frame.Z, v.Eye).Sub(p)
}
