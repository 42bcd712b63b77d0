package render

import (
	"image/color"
	"runtime"
	"unsafe"

	"github.com/go-gl/gl/v3.3-compatibility/gl"

	"github.com/margay-cad/margay/kernel/vec"
)

// lowPath draws the kernel's mesh with the fixed-function pipeline.
type lowPath struct{ buffers bool }

func openLow(d driver) (generator, error) {
	return lowPath{d.hasBuffers()}, d.require(14, "glDrawElements", "glDrawArrays", "glVertexPointer", "glLightfv")
}

type lowModel struct {
	origin                             vec.V3
	positions, normals, indices, edges array
	faceEnds                           []int // in indices
	outline                            silhouette
}

func (p lowPath) generate(body Body) model {
	m := &lowModel{origin: body.Solid.Bounds().Center()}
	var positions, normals, edges []float3
	var indices []uint32
	for _, face := range body.Mesh.Faces {
		first := uint32(len(positions))
		for i, position := range face.Positions {
			positions, normals = append(positions, narrow(position.Sub(m.origin))), append(normals, narrow(face.Normals[i]))
		}
		for _, t := range face.Triangles {
			indices = append(indices, first+uint32(t[0]), first+uint32(t[1]), first+uint32(t[2]))
		}
		m.faceEnds = append(m.faceEnds, len(indices))
		m.outline.add(face)
	}
	for _, line := range body.Mesh.Edges {
		edges = appendSegments(edges, line, m.origin)
	}
	m.positions = newArray(gl.ARRAY_BUFFER, positions, p.buffers)
	m.normals = newArray(gl.ARRAY_BUFFER, normals, p.buffers)
	m.edges = newArray(gl.ARRAY_BUFFER, edges, p.buffers)
	m.indices = newArray(gl.ELEMENT_ARRAY_BUFFER, indices, p.buffers)
	return m
}

func (m *lowModel) drawFaces(body Body, view View) {
	view.place(m.origin)
	gl.EnableClientState(gl.NORMAL_ARRAY)
	defer gl.DisableClientState(gl.NORMAL_ARRAY)
	m.positions.use(func(start unsafe.Pointer) { gl.VertexPointer(3, gl.FLOAT, 0, start) })
	m.normals.use(func(start unsafe.Pointer) { gl.NormalPointer(gl.FLOAT, 0, start) })
	colorOf := func(face int) color.NRGBA {
		if tint, ok := body.Tints[face]; ok {
			return tint
		}
		return body.Color
	}
	m.indices.use(func(first unsafe.Pointer) {
		start := 0
		for face, end := range m.faceEnds {
			if face+1 < len(m.faceEnds) && colorOf(face+1) == colorOf(face) {
				continue // one call draws a run of faces
			}
			setColor(colorOf(face))
			gl.DrawElementsWithOffset(gl.TRIANGLES, int32(end-start), gl.UNSIGNED_INT, uintptr(first)+4*uintptr(start))
			start = end
		}
	})
}

func (m *lowModel) drawEdges(view View) {
	view.place(m.origin)
	m.edges.use(func(start unsafe.Pointer) { gl.VertexPointer(3, gl.FLOAT, 0, start) })
	gl.DrawArrays(gl.LINES, 0, int32(m.edges.count))
	drawArray(gl.LINES, m.outline.segments(view, m.origin))
}

func (m *lowModel) release() {
	for _, a := range []array{m.positions, m.normals, m.indices, m.edges} {
		a.release()
	}
}

// array is vertex data in a buffer object or, where the driver has none, in pinned client memory.
type array struct {
	target, buffer uint32
	count          int
	client         unsafe.Pointer
	pin            *runtime.Pinner
}

func newArray[T float3 | uint32](target uint32, data []T, buffered bool) array {
	a := array{target: target, count: len(data), pin: new(runtime.Pinner)}
	switch {
	case len(data) == 0:
	case buffered:
		var buffer uint32
		gl.GenBuffers(1, &buffer)
		a.buffer = buffer
		gl.BindBuffer(target, buffer)
		gl.BufferData(target, len(data)*int(unsafe.Sizeof(data[0])), unsafe.Pointer(&data[0]), gl.STATIC_DRAW)
		gl.BindBuffer(target, 0)
	default:
		a.client = unsafe.Pointer(&data[0])
		a.pin.Pin(a.client)
	}
	return a
}

// use calls a function with the array bound, and with the address that OpenGL expects for its start.
func (a array) use(call func(start unsafe.Pointer)) {
	if a.buffer != 0 {
		gl.BindBuffer(a.target, a.buffer)
		defer gl.BindBuffer(a.target, 0)
	}
	call(a.client)
}

func (a array) release() {
	if buffer := a.buffer; buffer != 0 {
		gl.DeleteBuffers(1, &buffer)
	}
	a.pin.Unpin()
}
