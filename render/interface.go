package render

import (
	"image"
	"unsafe"

	"github.com/go-gl/gl/v3.3-compatibility/gl"
)

// Texture is a picture that the driver holds.
type Texture uint32

// InterfaceVertex is a corner of a flat triangle, in points from the window's top left corner.
type InterfaceVertex struct {
	X, Y, U, V float32
	Color      [4]uint8
}

// Batch is a run of flat triangles that share a texture and a clipping rectangle.
// Its slices must not move while it is drawn, so they are C memory or pinned.
type Batch struct {
	Vertices []InterfaceVertex
	Indices  []uint16
	Clip     image.Rectangle // pixels
	Texture  Texture
}

// NewTexture uploads a picture. Old drivers need its sides to be powers of two.
func (r *Renderer) NewTexture(picture *image.NRGBA) Texture {
	var id uint32
	gl.GenTextures(1, &id)
	gl.BindTexture(gl.TEXTURE_2D, id)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.LINEAR)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	r.ReplaceTexture(Texture(id), picture)
	return Texture(id)
}

// ReplaceTexture gives a texture another picture.
func (r *Renderer) ReplaceTexture(texture Texture, picture *image.NRGBA) {
	gl.BindTexture(gl.TEXTURE_2D, uint32(texture))
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, int32(picture.Rect.Dx()), int32(picture.Rect.Dy()), 0,
		gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&picture.Pix[0]))
}

// DeleteTexture frees a texture.
func (r *Renderer) DeleteTexture(texture Texture) {
	id := uint32(texture)
	gl.DeleteTextures(1, &id)
}

// DrawInterface draws batches over the frame. scale is the number of pixels in a point.
func (r *Renderer) DrawInterface(batches []Batch, scale float64) {
	window := image.Rectangle{Max: r.size}
	gl.Viewport(r.window(window))
	resetMatrices()
	gl.Ortho(0, float64(r.size.X)/scale, float64(r.size.Y)/scale, 0, -1, 1)
	for _, capability := range []uint32{gl.BLEND, gl.TEXTURE_2D} {
		gl.Enable(capability)
		defer gl.Disable(capability)
	}
	for _, array := range []uint32{gl.TEXTURE_COORD_ARRAY, gl.COLOR_ARRAY} {
		gl.EnableClientState(array)
		defer gl.DisableClientState(array)
	}
	const stride = int32(unsafe.Sizeof(InterfaceVertex{}))
	for _, batch := range batches {
		clip := batch.Clip.Intersect(window)
		if clip.Empty() || len(batch.Indices) == 0 {
			continue
		}
		first := &batch.Vertices[0]
		gl.Scissor(r.window(clip))
		gl.BindTexture(gl.TEXTURE_2D, uint32(batch.Texture))
		gl.VertexPointer(2, gl.FLOAT, stride, unsafe.Pointer(&first.X))
		gl.TexCoordPointer(2, gl.FLOAT, stride, unsafe.Pointer(&first.U))
		gl.ColorPointer(4, gl.UNSIGNED_BYTE, stride, unsafe.Pointer(&first.Color))
		gl.DrawElements(gl.TRIANGLES, int32(len(batch.Indices)), gl.UNSIGNED_SHORT, unsafe.Pointer(&batch.Indices[0]))
	}
}
