package render

import (
	"image"
	"image/color"
	"runtime"
	"unsafe"

	"github.com/go-gl/gl/v3.3-compatibility/gl"

	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// View says where a scene is drawn and from where it is seen.
type View struct {
	Area  image.Rectangle // pixels, from the window's top left corner
	Frame vec.Frame       // the origin is at the area's centre; X is right, Y up and Z toward the viewer
	Pixel float64         // millimetres a pixel, at the origin
	Eye   float64         // the eye's distance from the origin; 0 is orthographic
}

// Scene is a picture of a model.
type Scene struct {
	View        View
	Sky, Ground color.NRGBA // the background, from top to bottom
	Bodies      []Body
	Marks       []Mark // drawn in order, after the bodies
}

// Body is a solid to draw. What is generated for it is kept for as long as each frame brings the same Mesh.
type Body struct {
	Solid            *solid.Solid
	Mesh             *mesh.Mesh
	Color, EdgeColor color.NRGBA
	EdgeWidth        float64             // pixels
	Tints            map[int]color.NRGBA // by index of face
}

// Mark is a set of polylines or, where Width is 0, the flat area that they enclose by the even-odd rule.
type Mark struct {
	Lines [][]vec.V3
	Color color.NRGBA
	Width float64 // pixels
	OnTop bool    // bodies do not hide it
}

// Draw draws a scene. The scenes of a frame must not overlap.
func (r *Renderer) Draw(scene Scene) {
	if scene.View.Area.Empty() {
		return
	}
	gl.Viewport(r.window(scene.View.Area))
	gl.Scissor(r.window(scene.View.Area))
	resetMatrices()
	drawBackground(scene.Sky, scene.Ground)
	scene.View.project(scene.depths())
	gl.MatrixMode(gl.MODELVIEW)
	placeLights()

	gl.Enable(gl.DEPTH_TEST)
	gl.DepthFunc(gl.LEQUAL)
	gl.DepthMask(true)
	gl.Enable(gl.LIGHTING)
	gl.Enable(gl.POLYGON_OFFSET_FILL)
	gl.Enable(gl.CULL_FACE)
	for _, body := range scene.Bodies {
		// Faces step back by their slope over a line's width, so that no face cuts into the lines upon it.
		gl.PolygonOffset(float32(0.5+body.EdgeWidth/2), 8)
		r.model(body).drawFaces(body, scene.View)
	}
	gl.Disable(gl.LIGHTING)
	gl.Disable(gl.POLYGON_OFFSET_FILL)
	gl.Disable(gl.CULL_FACE)

	gl.DepthMask(false)
	gl.Enable(gl.BLEND)
	gl.Enable(gl.LINE_SMOOTH)
	for _, body := range scene.Bodies {
		setColor(body.EdgeColor)
		gl.LineWidth(float32(body.EdgeWidth))
		r.model(body).drawEdges(scene.View)
	}
	scene.View.place(scene.View.Frame.Origin)
	for _, mark := range scene.Marks {
		mark.draw(scene.View.Frame.Origin)
	}
	gl.Disable(gl.LINE_SMOOTH)
	gl.Disable(gl.DEPTH_TEST)
	gl.Disable(gl.BLEND)
}

func drawBackground(sky, ground color.NRGBA) {
	gl.Begin(gl.QUADS)
	setColor(ground)
	gl.Vertex2f(-1, -1)
	gl.Vertex2f(1, -1)
	setColor(sky)
	gl.Vertex2f(1, 1)
	gl.Vertex2f(-1, 1)
	gl.End()
}

// placeLights fixes a key light and a fill light to the viewer, so that the three faces of a box always differ.
func placeLights() {
	grey := func(level float32) *float32 { return &(&[4]float32{level, level, level, 1})[0] }
	gl.LightModelfv(gl.LIGHT_MODEL_AMBIENT, grey(0.5))
	for i, light := range []struct {
		direction      [4]float32
		diffuse, gloss float32
	}{{[4]float32{-0.3, 0.7, 0.65}, 0.48, 0.12}, {[4]float32{0.15, -0.3, 0.94}, 0.25, 0}} {
		id := gl.LIGHT0 + uint32(i)
		gl.Enable(id)
		gl.Lightfv(id, gl.POSITION, &light.direction[0])
		gl.Lightfv(id, gl.DIFFUSE, grey(light.diffuse))
		gl.Lightfv(id, gl.SPECULAR, grey(light.gloss))
	}
	gl.Materialfv(gl.FRONT, gl.SPECULAR, grey(1))
	gl.Materialf(gl.FRONT, gl.SHININESS, 18)
	gl.Enable(gl.COLOR_MATERIAL)
}

// depths returns the range that the scene covers along the view's Z.
func (s Scene) depths() vec.Interval {
	box := vec.BoxOf(s.View.Frame.Origin)
	for _, body := range s.Bodies {
		box = box.Union(body.Solid.Bounds())
	}
	for _, mark := range s.Marks {
		for _, line := range mark.Lines {
			box = box.Union(vec.BoxOf(line...))
		}
	}
	depths := box.Along(s.View.Frame.Origin, s.View.Frame.Z)
	return depths.Grow(0.05*depths.Len() + 100*s.View.Pixel)
}

func (v View) project(depths vec.Interval) {
	x, y := float64(v.Area.Dx())*v.Pixel/2, float64(v.Area.Dy())*v.Pixel/2
	if v.Eye == 0 {
		gl.Ortho(-x, x, -y, y, -depths.Hi, -depths.Lo)
		return
	}
	near := max(v.Eye-depths.Hi, v.Eye/100)
	x, y = x*near/v.Eye, y*near/v.Eye
	gl.Frustum(-x, x, -y, y, near, v.Eye-depths.Lo)
}

// place loads the matrix for vertices that are relative to an origin. Subtracting in float64 keeps
// a part far from the model's origin from jittering.
func (v View) place(origin vec.V3) {
	f, shift := v.Frame, v.Frame.Local(origin)
	gl.LoadMatrixd(&(&[16]float64{
		f.X.X, f.Y.X, f.Z.X, 0,
		f.X.Y, f.Y.Y, f.Z.Y, 0,
		f.X.Z, f.Y.Z, f.Z.Z, 0,
		shift.X, shift.Y, shift.Z - v.Eye, 1,
	})[0])
}

type float3 [3]float32

func narrow(v vec.V3) float3 { return float3{float32(v.X), float32(v.Y), float32(v.Z)} }

// appendSegments appends both ends of each of a polyline's segments.
func appendSegments(ends []float3, line []vec.V3, origin vec.V3) []float3 {
	for i := 1; i < len(line); i++ {
		ends = append(ends, narrow(line[i-1].Sub(origin)), narrow(line[i].Sub(origin)))
	}
	return ends
}

// drawArray draws vertices from client memory.
func drawArray(mode uint32, vertices []float3) {
	if len(vertices) == 0 {
		return
	}
	var pin runtime.Pinner // the driver holds the address from one call to the next
	defer pin.Unpin()
	pin.Pin(&vertices[0])
	gl.VertexPointer(3, gl.FLOAT, 0, unsafe.Pointer(&vertices[0]))
	gl.DrawArrays(mode, 0, int32(len(vertices)))
}

func (m Mark) draw(origin vec.V3) {
	if m.OnTop {
		gl.Disable(gl.DEPTH_TEST)
		defer gl.Enable(gl.DEPTH_TEST)
	}
	setColor(m.Color)
	var vertices []float3
	if m.Width > 0 {
		for _, line := range m.Lines {
			vertices = appendSegments(vertices, line, origin)
		}
		gl.LineWidth(float32(m.Width))
		drawArray(gl.LINES, vertices)
		return
	}
	for _, loop := range m.Lines {
		for i := 2; i < len(loop); i++ {
			vertices = append(vertices, narrow(loop[0].Sub(origin)), narrow(loop[i-1].Sub(origin)), narrow(loop[i].Sub(origin)))
		}
	}
	// Each loop's fan flips the stencil, which leaves it set inside the area. Painting clears it again.
	gl.Enable(gl.STENCIL_TEST)
	gl.ColorMask(false, false, false, false)
	gl.StencilFunc(gl.ALWAYS, 0, 1)
	gl.StencilOp(gl.KEEP, gl.INVERT, gl.INVERT)
	drawArray(gl.TRIANGLES, vertices)
	gl.ColorMask(true, true, true, true)
	gl.StencilFunc(gl.NOTEQUAL, 0, 1)
	gl.StencilOp(gl.ZERO, gl.ZERO, gl.ZERO)
	drawArray(gl.TRIANGLES, vertices)
	gl.Disable(gl.STENCIL_TEST)
}
