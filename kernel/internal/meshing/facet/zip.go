package facet

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/trimesh"
	"github.com/margay-cad/margay/kernel/internal/brep"
)

// zipped meshes a face that is too thin to have an inside in (u, v), such as what is left between a solid and its copy
// that is moved by a hair. It joins the points of the outline in model space, the shortest way first, which closes any
// outline. It refuses only where those triangles would not be the face.
func (f *filler) zipped(face *brep.Face, cuts samples) (Face, error) {
	var triangles [][3]int32
	for ring := f.ring(); len(ring) >= 3; {
		around := func(i int) (before, after int32) { return ring[(i+len(ring)-1)%len(ring)], ring[(i+1)%len(ring)] }
		tip, least := 0, math.Inf(1)
		for i := range ring {
			before, after := around(i)
			if cost := f.earCost(before, ring[i], after); cost < least {
				tip, least = i, cost
			}
		}
		before, after := around(tip)
		triangles = append(triangles, [3]int32{before, ring[tip], after})
		ring = slices.Delete(ring, tip, tip+1)
	}
	triangles = f.subdivided(triangles)
	if !f.keepTo(face, triangles) {
		return Face{}, geom.ErrorAt("the outline of a face crosses itself, so it cannot be meshed", face.Box.Center())
	}
	return f.finish(face, cuts, triangles), nil
}

// earCost is the length of the side that cutting off a corner adds. A corner that points inward comes last, unless it
// is flat.
func (f *filler) earCost(before, tip, after int32) float64 {
	a, b := f.positions[before], f.positions[after]
	turn := f.uvs[tip].Sub(f.uvs[before]).Cross(f.uvs[after].Sub(f.uvs[tip]))
	if turn <= 0 && f.positions[tip].DistToSegment(a, b) > geom.MinSize {
		return geom.MaxCoordinate + a.Dist(b)
	}
	return a.Dist(b)
}

// subdivided halves the inner sides of triangles until they follow the surface.
func (f *filler) subdivided(triangles [][3]int32) [][3]int32 {
	const mostRounds = 7
	// A middle of 0 leaves a side whole.
	middles := map[[2]int32]int32{}
	for _, c := range f.chords {
		middles[[2]int32{min(c.from, c.to), max(c.from, c.to)}] = 0
	}
	middleOf := func(a, b int32) int32 {
		side := [2]int32{min(a, b), max(a, b)}
		if _, known := middles[side]; !known && f.tooLong(a, b, 1.05) {
			uv := f.uvs[a].Lerp(f.uvs[b], 0.5)
			middles[side], f.uvs = int32(len(f.uvs)), append(f.uvs, uv)
			f.positions, f.normals = append(f.positions, f.surface.Point(uv)), append(f.normals, f.surface.Normal(uv))
		}
		return middles[side]
	}
	for range mostRounds {
		finer := make([][3]int32, 0, len(triangles))
		for _, t := range triangles {
			finer = trimesh.AppendCut(finer, t, [3]int32{middleOf(t[0], t[1]), middleOf(t[1], t[2]), middleOf(t[2], t[0])})
		}
		triangles = finer
	}
	return triangles
}

// ring returns the points of all the loops as one, which goes from loop to loop and back where they are nearest.
func (f *filler) ring() (ring []int32) {
	leaving := map[int32][]int32{}
	for _, c := range f.chords {
		leaving[c.from] = append(leaving[c.from], c.to)
	}
	for _, c := range f.chords {
		var loop []int32
		for p := c.from; len(leaving[p]) > 0; {
			loop = append(loop, p)
			p, leaving[p] = leaving[p][0], leaving[p][1:]
		}
		if len(ring) == 0 || len(loop) == 0 {
			ring = append(ring, loop...)
			continue
		}
		from, to, least := 0, 0, math.Inf(1)
		for i, p := range ring {
			for k, q := range loop {
				if gap := f.positions[p].Dist(f.positions[q]); gap < least {
					from, to, least = i, k, gap
				}
			}
		}
		ring = slices.Concat(ring[:from+1], loop[to:], loop[:to+1], ring[from:])
	}
	return ring
}

// keepTo reports whether triangles stay on a face's surface, and cover little more than the face.
func (f *filler) keepTo(face *brep.Face, triangles [][3]int32) bool {
	slack, room := f.tolerance.Chord, face.Area()
	for use := range face.Uses {
		slack = max(slack, f.tolerance.Chord+2*use.Edge.Tolerance)
	}
	for _, c := range f.chords {
		room += (4*slack + geom.MaxTolerance) * f.positions[c.from].Dist(f.positions[c.to])
	}
	for _, t := range triangles {
		a, b, c := f.positions[t[0]], f.positions[t[1]], f.positions[t[2]]
		area := b.Sub(a).Cross(c.Sub(a)).Len() / 2
		room -= area
		if area > 0 && geom.Dist(f.surface, a.Add(b).Add(c).Scale(1.0/3)) > slack {
			return false
		}
	}
	return room >= 0
}
