package gmsh

import (
	"math"

	"github.com/margay-cad/margay/kernel/internal/base/trimesh"
)

// crease returns the angle between two triangles from which they belong to different patches. Smaller patches take
// more elements, but Gmsh can unfold them where it fails on large ones.
func (s Sizes) crease() float64 {
	const usual, careful = 35 * math.Pi / 180, 12 * math.Pi / 180
	if s.Careful {
		return careful
	}
	return usual
}

// spotsOnBends returns the sizes that the curvature of some triangles asks for. Gmsh's own estimate is no use on the
// long triangles of a CAD program: it gives a plain cylinder the least size throughout.
func (s Sizes) spotsOnBends(m *trimesh.Mesh) (spots []Spot) {
	for side, twin := range m.Twins() {
		if int(twin) < side {
			continue
		}
		pair := [2]int{side / 3, int(twin) / 3}
		bend := m.Normal(pair[0]).AngleTo(m.Normal(pair[1]))
		if !(0 < bend && bend < s.crease()) {
			continue
		}
		from, to := m.Ends(int32(side))
		start, end, width := m.Points[from], m.Points[to], 0.0
		for _, t := range pair {
			a, b, c := m.Corners(t)
			width += b.Sub(a).Cross(c.Sub(a)).Len() / start.Dist(end) / 2
		}
		size := max(s.Least, 2*math.Pi*width/bend/float64(s.PerTurn))
		if !(size < s.Most) {
			continue
		}
		count := math.Ceil(start.Dist(end) / size)
		for i := 0.5; i < count; i++ {
			spots = append(spots, Spot{At: start.Lerp(end, i/count), Size: size})
		}
	}
	return spots
}
