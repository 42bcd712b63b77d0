// Package generate is the one service that turns NURBS curves and surfaces into vertices, by any of three paths, in
// client memory, a vertex buffer or a texture. It expects OpenGL's capabilities to be off, and leaves them so.
package generate

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/go-gl/gl/v3.3-compatibility/gl"

	"github.com/margay-cad/margay/render/internal/driver"
	"github.com/margay-cad/margay/render/internal/paint"
	"github.com/margay-cad/margay/render/internal/shape"
)

// Generator generates by one path.
type Generator struct {
	driver *driver.Driver
	// gpu and masks are nil on the low path.
	gpu   gpuPath
	table *table
	masks *masker
}

// gpuPath writes the vertices that the current table describes into a buffer object.
type gpuPath interface {
	program() *driver.Program
	write(count int, object uint32, at int)
	release()
}

// OpenLow returns the generator that uses the CPU, or why the driver cannot draw what it generates.
func OpenLow(d *driver.Driver, _ paint.Painter) (*Generator, error) {
	return &Generator{driver: d}, d.Require(14, "glDrawElements", "glDrawArrays")
}

func openGPU(d *driver.Driver, painter paint.Painter, open func() (gpuPath, error)) (*Generator, error) {
	if !d.HasBuffers() {
		return nil, errors.New("this driver lacks vertex buffer objects")
	}
	if !hasFloatTextures(d) {
		return nil, errors.New("this driver lacks float textures")
	}
	if err := d.Require(0, driver.ShaderFunctions...); err != nil {
		return nil, err
	}
	masks, err := newMasker(d, painter)
	if err != nil {
		return nil, err
	}
	path, err := open()
	if err != nil {
		masks.target.Release()
		return nil, err
	}
	return &Generator{driver: d, gpu: path, table: newTable(d), masks: masks}, nil
}

func hasFloatTextures(d *driver.Driver) bool {
	return d.Has(30, "GL_ARB_texture_float", "GL_ATI_texture_float", "GL_APPLE_float_pixels")
}

// OnGPU reports whether the path is the high or the medium one, which have masks.
func (g *Generator) OnGPU() bool { return g.gpu != nil }

// ToBuffer writes the vertices into a buffer, from an index on.
func (g *Generator) ToBuffer(r *shape.Request, buffer *driver.Buffer, at int) {
	switch {
	case r.Count() == 0:
	case g.gpu != nil && buffer.Object == 0:
		buffer.Write(at, g.ToMemory(r))
	case g.gpu == nil || !g.table.pack(r):
		buffer.Write(at, r.Evaluate())
	default:
		defer g.gpu.program().Use()()
		g.table.send(r, g.gpu.program())
		g.gpu.write(r.Count(), buffer.Object, at)
	}
}

// ToMemory returns the vertices.
func (g *Generator) ToMemory(r *shape.Request) []shape.Vertex {
	if g.gpu == nil {
		return r.Evaluate()
	}
	buffer := g.toNewBuffer(r)
	defer buffer.Release()
	return buffer.Read(0, r.Count())
}

func (g *Generator) toNewBuffer(r *shape.Request) *driver.Buffer {
	buffer := driver.NewBuffer(r.Count(), true)
	g.ToBuffer(r, buffer, 0)
	return buffer
}

// ToTexture returns a new float texture with a row for each u and two texels for each vertex. A curve is one row.
func (g *Generator) ToTexture(r *shape.Request) (uint32, error) {
	width, height := 2*r.Columns(), len(r.Params[0])
	if r.Curve != nil {
		width, height = 2*height, 1
	}
	if !hasFloatTextures(g.driver) || !g.driver.Has(20, "GL_ARB_texture_non_power_of_two") {
		return 0, errors.New("this driver has no texture that can hold vertices")
	}
	if r.Count() == 0 || max(width, height) > g.driver.MaxTexture {
		return 0, fmt.Errorf("a texture cannot have %d by %d texels", width, height)
	}
	var texels unsafe.Pointer
	if g.gpu == nil {
		texels = unsafe.Pointer(&r.Evaluate()[0])
	} else {
		buffer := g.toNewBuffer(r)
		defer buffer.Release()
		defer driver.Bind(gl.PIXEL_UNPACK_BUFFER, buffer.Object)()
	}
	texture := driver.NewTexture(gl.NEAREST)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, int32(width), int32(height), 0, gl.RGBA, gl.FLOAT, texels)
	return texture, nil
}

// Release frees what the generator holds.
func (g *Generator) Release() {
	if g.gpu != nil {
		g.gpu.release()
		g.masks.target.Release()
		driver.DeleteObject(gl.DeleteTextures, g.table.texture)
	}
}
