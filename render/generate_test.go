package render

import (
	"math"
	"testing"
	"unsafe"

	"github.com/go-gl/gl/v3.3-compatibility/gl"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/render/internal/driver"
	"github.com/margay-cad/margay/render/internal/shape"
)

// wavySheet is rational, with uniform clamped knots.
func wavySheet(degrees, counts [2]int) *nurbs.Surface {
	points, weights := make([][]vec.V3, counts[0]), make([][]float64, counts[0])
	for k := range counts[0] * counts[1] {
		i, j := k/counts[1], k%counts[1]
		points[i] = append(points[i], vec.XYZ(float64(i), float64(j), math.Sin(float64(i))*math.Cos(float64(j))))
		weights[i] = append(weights[i], 1+0.25*float64((i+j)%3))
	}
	knots := func(d int) (knots []float64) {
		for i := -degrees[d]; i <= counts[d]; i++ {
			knots = append(knots, vec.Span(0, 1).Clamp(float64(i)/float64(counts[d]-degrees[d])))
		}
		return knots
	}
	return must(nurbs.NewSurface(degrees[0], degrees[1], knots(0), knots(1), points, weights))
}

// destinations returns what a path generates in client memory, in the middle of a vertex buffer, and in a texture.
func (s *stage) destinations(r *shape.Request) [][]shape.Vertex {
	g, guard := s.trials[s.path].generator, []shape.Vertex{{U: 7}}
	buffer := driver.NewBuffer(r.Count()+2, true)
	defer buffer.Release()
	buffer.Write(0, guard)
	buffer.Write(r.Count()+1, guard)
	g.ToBuffer(r, buffer, 1)
	require.Equal(s, guard, buffer.Read(0, 1))
	require.Equal(s, guard, buffer.Read(r.Count()+1, 1))

	texels := make([]shape.Vertex, r.Count())
	defer driver.DeleteObject(gl.DeleteTextures, must(g.ToTexture(r)))
	gl.GetTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.FLOAT, unsafe.Pointer(&texels[0]))
	return [][]shape.Vertex{g.ToMemory(r), buffer.Read(1, r.Count()), texels}
}

func TestEachPathMatchesFloat64(t *testing.T) {
	far, part := vec.XYZ(1e5, -1e5, 1e5), vec.Rect(vec.Span(0.21, 0.64), vec.Span(0.5, 1))
	onEachPath(t, func(s *stage) {
		for _, degrees := range [][2]int{{1, 1}, {3, 3}, {2, 5}, {11, 7}, {25, 1}} {
			sheet := wavySheet(degrees, [2]int{degrees[0] + 5, degrees[1] + 4}).Transformed(vec.Translation(far))
			curve, size := sheet.IsoCurve(nurbs.U, 0.3), sheet.Bounds().Diagonal()
			for _, r := range []shape.Request{
				shape.OfSurface(sheet, sheet.Domain(), 131, 129), shape.OfSurface(sheet, part, 3, 64), shape.OfSurface(sheet, part, 1, 1),
				shape.OfCurve(curve, curve.Domain(), 200), shape.OfCurve(curve, part.Axis(0), 5),
			} {
				r.Origin, r.Reversed = far, r.Count()%2 == 1
				var miss, astray float64
				destinations := s.destinations(&r)
				for k := range r.Count() {
					uv := vec.XY(r.Params[0][k/r.Columns()], 0)
					p, normal, _ := curve.Jet(uv.X)
					if r.Surface != nil {
						var du, dv vec.V3
						uv.Y = r.Params[1][k%r.Columns()]
						p, du, dv = sheet.Jet(uv)
						normal = du.Cross(dv)
					}
					for _, vertices := range destinations {
						v := vertices[k]
						miss = max(miss, v.Position.Wide().Dist(p.Sub(far))/size, uv.Dist(vec.XY(float64(v.U), float64(v.V))))
						astray = max(astray, v.Normal.Wide().Dist(normal.Unit().Scale(r.Sign())))
					}
				}
				require.Less(s, miss, 1e-5, "degrees %v on %s", degrees, s.path)
				require.Less(s, astray, 1e-4, "degrees %v on %s", degrees, s.path)
			}
		}
	})
}

func TestEachPathGivesPolesTheirNormals(t *testing.T) {
	sphere := geom.Sphere{Frame: vec.NewFrame(vec.V3{}, vec.XYZ(1, 2, 3), vec.XYZ(1, 0, 0)), Radius: 7}
	form := sphere.NURBS(sphere.Domain())
	onEachPath(t, func(s *stage) {
		for sign, surface := range map[float64]*nurbs.Surface{1: form, -1: form.Transposed()} {
			r := shape.OfSurface(surface, surface.Domain(), 13, 9)
			for _, v := range s.trials[s.path].generator.ToMemory(&r) {
				require.Less(s, v.Normal.Wide().Dist(v.Position.Wide().Scale(sign/7)), 1e-4, s.path)
			}
		}
	})
}
