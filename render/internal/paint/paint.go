// Package paint draws triangles and lines, with the fixed-function pipeline or, in a core profile, with shaders
// that give the same picture. Blending, depth, stencil and culling are the caller's to set.
package paint

import (
	"image/color"

	"github.com/go-gl/gl/v3.3-compatibility/gl"

	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/render/internal/driver"
)

// Painter draws with the matrices that it was last given.
type Painter interface {
	Project(Matrix)
	// Place sets the model-view matrices, which must not scale by much. Fill and Stroke draw once with each, so the
	// list must stay as it is until they have.
	Place(...Matrix)
	// Fill draws triangles, or lines that have no smoothing and are a pixel wide.
	Fill(Shapes, Finish)
	// Stroke draws smooth lines, which need blending.
	Stroke(lines Shapes, ink color.NRGBA, width float64)
	// Flat draws triangles with the projection alone. Nil indices take the corners in order, and the texture may be 0.
	Flat(corners []Corner, indices []uint16, texture uint32)
}

// New returns the painter that suits the context.
func New(d *driver.Driver) (Painter, error) {
	if d.Core {
		return newCore(d)
	}
	return newFixed(d)
}

// Shapes are primitives. Where Indices is nil, they are all the vertices of a buffer in client memory.
type Shapes struct {
	Mode     uint32
	Vertices *driver.Buffer
	Indices  []uint32
}

func (s Shapes) empty() bool {
	return len(s.Indices) == 0 && (s.Indices != nil || len(s.Vertices.Memory()) == 0)
}

// Finish is how shapes look.
type Finish struct {
	Color color.NRGBA
	Lit   bool
	// Glows keeps most of the colour out of the shade, where a highlight would turn muddy.
	Glows bool
	// Mask, unless 0, is a texture over U and V. Nothing is drawn where it is below a half.
	Mask uint32
	// Bands, unless 0, is a texture over U that multiplies the colour. It does not go with a mask.
	Bands uint32
}

// Corner is a corner of a flat triangle.
type Corner struct {
	X, Y, U, V float32
	Color      [4]uint8
}

// maskThreshold is a little under a half, so that faces overlap rather than part.
const maskThreshold = 0.45

// The lights are a studio's, fixed to the viewer: a key from the upper left, a fill from the floor, and the sky. Walls
// darken steadily as they turn from left to right, so that no two look alike. Only the key has gloss.
const ambient, gloss, shininess = 0.5, 0.16, 28

// glow returns the share of a finish's colour that does not depend on the lights.
func (f Finish) glow() float64 {
	if f.Glows {
		return 0.5
	}
	return 0
}

type light struct {
	direction vec.V3
	diffuse   float64
}

func lights() [3]light {
	return [3]light{
		{vec.XYZ(-0.66, 0.4, 0.64).Unit(), 0.36}, {vec.XYZ(-0.1, -0.45, 0.88).Unit(), 0.27},
		{vec.XYZ(0.1, 1, 0.2).Unit(), 0.33},
	}
}

// EvenOdd paints once what a function's triangles cover an odd number of times. The stencil must be clear, and is
// left so.
func EvenOdd(draw func()) {
	defer driver.Enable(gl.STENCIL_TEST)()
	gl.ColorMask(false, false, false, false)
	gl.StencilFunc(gl.ALWAYS, 0, 1)
	gl.StencilOp(gl.KEEP, gl.INVERT, gl.INVERT)
	draw()
	gl.ColorMask(true, true, true, true)
	gl.StencilFunc(gl.NOTEQUAL, 0, 1)
	gl.StencilOp(gl.ZERO, gl.ZERO, gl.ZERO)
	draw()
}
