package render

import (
	"slices"

	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/vec"
)

// silhouette finds where curved faces turn away from the viewer. It follows the zero of normal·sight
// across each triangle, which gives a smooth line where the mesh's own edges would zigzag.
type silhouette struct {
	faces []mesh.Face
	eye   [2]vec.V3 // the view that ends were found for
	ends  []float3
}

func (s *silhouette) add(face mesh.Face) {
	if slices.ContainsFunc(face.Normals, func(n vec.V3) bool { return n != face.Normals[0] }) {
		s.faces = append(s.faces, face)
	}
}

// segments returns pairs of ends, relative to origin.
func (s *silhouette) segments(view View, origin vec.V3) []float3 {
	eye := [2]vec.V3{view.Frame.Z}
	if view.Eye != 0 {
		eye[1] = view.Frame.Origin.AddScaled(view.Frame.Z, view.Eye)
	}
	if eye == s.eye {
		return s.ends
	}
	s.eye, s.ends = eye, s.ends[:0]
	var facing []float64
	for _, face := range s.faces {
		facing = facing[:0]
		for i, normal := range face.Normals {
			sight := eye[0]
			if view.Eye != 0 {
				sight = eye[1].Sub(face.Positions[i]).Unit()
			}
			// The bias keeps rounding from scribbling on a wall that is seen exactly edge on.
			facing = append(facing, normal.Dot(sight)-1e-6)
		}
		for _, t := range face.Triangles {
			for corner, a := range t {
				if b := t[(corner+1)%3]; (facing[a] > 0) != (facing[b] > 0) {
					crossing := face.Positions[a].Lerp(face.Positions[b], facing[a]/(facing[a]-facing[b]))
					s.ends = append(s.ends, narrow(crossing.Sub(origin)))
				}
			}
		}
	}
	return s.ends
}
