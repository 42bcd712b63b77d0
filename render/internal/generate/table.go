package generate

import (
	"unsafe"

	"github.com/go-gl/gl/v3.3-compatibility/gl"

	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/render/internal/driver"
	"github.com/margay-cad/margay/render/internal/shape"
)

const (
	tableWidth = 256
	// maxVertices keeps every index, and a half added to it, exact in a float.
	maxVertices = 1 << 21
)

// table is the texture from which nurbs.glsl reads a request; that file gives the layout. The basis functions are
// found here, in float64, once for each row and column. The shader does the work that grows with their product.
type table struct {
	texture         uint32
	height, maxRows int

	texels         [][4]float32
	records, order [2]int
	columns        int
	centre         vec.V3
}

func newTable(d *driver.Driver) *table {
	return &table{texture: driver.NewTexture(gl.NEAREST), maxRows: min(d.MaxTexture, maxVertices/tableWidth)}
}

// pack lays out a request, and reports whether it is small enough for the GPU.
func (t *table) pack(r *shape.Request) bool {
	t.texels = t.texels[:0]
	if c := r.Curve; c != nil {
		t.centre, t.columns = c.Bounds(c.Domain()).Center(), 1
		t.addControl(c.Points(), c.Weights())
		t.addRecords(r, nurbs.U, c.Domain(), c.Basis)
		t.records[nurbs.V], t.order[nurbs.V] = len(t.texels), 1
		t.texels = append(t.texels, [4]float32{}, [4]float32{1})
	} else {
		s, weights := r.Surface, r.Surface.Weights()
		t.centre, t.columns = s.Bounds().Center(), len(weights[0])
		for i, row := range s.Points() {
			t.addControl(row, weights[i])
		}
		for d := range 2 {
			t.addRecords(r, d, s.Domain().Axis(d), func(at float64) nurbs.Basis { return s.Basis(d, at) })
		}
	}
	return len(t.texels) <= t.maxRows*tableWidth && r.Count() <= maxVertices
}

// addControl adds points about the net's own centre, where floats have the most digits for the normals.
func (t *table) addControl(points []vec.V3, weights []float64) {
	for i, point := range points {
		p := shape.Narrow(point.Sub(t.centre).Scale(weights[i]))
		t.texels = append(t.texels, [4]float32{p[0], p[1], p[2], float32(weights[i])})
	}
}

func (t *table) addRecords(r *shape.Request, d nurbs.Direction, domain vec.Interval, basis func(float64) nurbs.Basis) {
	t.records[d] = len(t.texels)
	for i, param := range r.Params[d] {
		b, inward := basis(param), float32(1)
		if param > domain.Mid() {
			inward = -1
		}
		t.order[d], t.texels = len(b.Values), append(t.texels, [4]float32{float32(b.First), r.Label(d, i), inward})
		for k, value := range b.Values {
			t.texels = append(t.texels, [4]float32{float32(value), float32(b.Slopes[k] * domain.Len())})
		}
	}
}

// send hands what was packed to the current program.
func (t *table) send(r *shape.Request, p *driver.Program) {
	rows := (len(t.texels) + tableWidth - 1) / tableWidth
	t.texels = append(t.texels, make([][4]float32, rows*tableWidth-len(t.texels))...)
	gl.BindTexture(gl.TEXTURE_2D, t.texture)
	if t.height < rows {
		for t.height = 16; t.height < rows; {
			t.height *= 2
		}
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, tableWidth, int32(t.height), 0, gl.RGBA, gl.FLOAT, nil)
	}
	gl.TexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, tableWidth, int32(rows), gl.RGBA, gl.FLOAT, unsafe.Pointer(&t.texels[0]))
	offset := t.centre.Sub(r.Origin)
	p.Set2("tableSize", tableWidth, float64(t.height))
	p.Set2("records", float64(t.records[0]), float64(t.records[1]))
	p.Set2("order", float64(t.order[0]), float64(t.order[1]))
	p.Set2("columns", float64(t.columns), float64(r.Columns()))
	p.Set4("placing", offset.X, offset.Y, offset.Z, r.Sign())
}
