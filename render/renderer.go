// Package render probes the graphics driver, and draws models and the interface with what it finds.
// Every call needs the OpenGL context to be current on the calling thread.
package render

import (
	"fmt"
	"image"
	"image/color"

	"github.com/go-gl/gl/v3.3-compatibility/gl"

	"github.com/margay-cad/margay/kernel/mesh"
)

// generator is a render path: it turns a body into something that can be drawn.
type generator interface {
	generate(Body) model
}

// model is a body as one path keeps it between frames.
type model interface {
	// drawFaces and drawEdges run with the projection, lights and depth test set, and load their own model-view matrix.
	drawFaces(Body, View)
	drawEdges(View)
	release()
}

// Renderer draws frames: Begin, any number of scenes, then the interface.
type Renderer struct {
	report    Report
	generator generator
	size      image.Point
	// The models of this frame, and those of the one before that have not been asked for yet.
	models, stale map[*mesh.Mesh]model
}

// Open probes the current context. forced names the path to use, and "" takes the best.
func Open(load Loader, forced Path) (*Renderer, error) {
	d, err := bind(load)
	if err != nil {
		return nil, err
	}
	report, g, err := probe(d, forced)
	if err != nil {
		return nil, err
	}
	return &Renderer{report: report, generator: g, models: map[*mesh.Mesh]model{}}, nil
}

// Report returns what the probe found.
func (r *Renderer) Report() Report { return r.report }

// Begin starts a frame of a size in pixels.
func (r *Renderer) Begin(size image.Point, background color.NRGBA) {
	for _, m := range r.stale {
		m.release()
	}
	r.size, r.stale, r.models = size, r.models, map[*mesh.Mesh]model{}
	gl.Disable(gl.SCISSOR_TEST)
	gl.DepthMask(true)
	c := floats(background)
	gl.ClearColor(c[0], c[1], c[2], 1)
	gl.Clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT)
	gl.BlendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA)
	gl.Enable(gl.SCISSOR_TEST)
	gl.EnableClientState(gl.VERTEX_ARRAY)
}

func (r *Renderer) model(body Body) model {
	m := r.models[body.Mesh]
	if m == nil {
		if m = r.stale[body.Mesh]; m == nil {
			m = r.generator.generate(body)
		}
		delete(r.stale, body.Mesh)
		r.models[body.Mesh] = m
	}
	return m
}

// Err returns the first OpenGL error since the last call, if there was one.
func (r *Renderer) Err() error {
	if code := gl.GetError(); code != gl.NO_ERROR {
		return fmt.Errorf("OpenGL error %#x", code)
	}
	return nil
}

// Pixels reads back the frame, before the buffers are swapped.
func (r *Renderer) Pixels() *image.RGBA {
	picture := image.NewRGBA(image.Rectangle{Max: r.size})
	rows := make([]byte, len(picture.Pix))
	gl.ReadPixels(0, 0, int32(r.size.X), int32(r.size.Y), gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(rows))
	for y := range r.size.Y {
		copy(picture.Pix[y*picture.Stride:][:picture.Stride], rows[(r.size.Y-1-y)*picture.Stride:])
	}
	for i := 3; i < len(picture.Pix); i += 4 {
		picture.Pix[i] = 255
	}
	return picture
}

// window converts a rectangle to OpenGL's form, whose origin is the bottom left corner.
func (r *Renderer) window(area image.Rectangle) (x, y, width, height int32) {
	return int32(area.Min.X), int32(r.size.Y - area.Max.Y), int32(area.Dx()), int32(area.Dy())
}

func floats(c color.NRGBA) [4]float32 {
	return [4]float32{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255, float32(c.A) / 255}
}

func setColor(c color.NRGBA) { gl.Color4ub(c.R, c.G, c.B, c.A) }

func resetMatrices() {
	for _, mode := range []uint32{gl.MODELVIEW, gl.PROJECTION} {
		gl.MatrixMode(mode)
		gl.LoadIdentity()
	}
}
