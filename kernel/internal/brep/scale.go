package brep

import (
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/vec"
)

// Scaled returns the image of the solid when it is stretched along the axes, from the origin, by positive factors.
// Where those are equal, every surface keeps its kind. The result is not checked.
func (s *Solid) Scaled(factors vec.V3) *Solid {
	stretch := vec.Scaling(factors.X, factors.Y, factors.Z)
	m := mover{stretch, map[*Vertex]*Vertex{}, map[*Edge]*Edge{}}
	for _, e := range s.Edges() {
		tolerance := e.Tolerance
		if _, fitted := e.Curve.(*geom.Spline); fitted || tolerance > geom.Tolerance {
			tolerance *= max(1, factors.MaxAbs())
		}
		m.edges[e] = NewEdge(scaledSegment(e.Segment, stretch), m.vertex(e.From), m.vertex(e.To), tolerance)
	}
	faces := make([]*Face, len(s.Faces()))
	for i, f := range s.Faces() {
		if factors.X == factors.Y && factors.Y == factors.Z {
			faces[i] = m.faceOn(f, enlarged(f.Surface, factors.X), false)
			continue
		}
		surface, uv := stretched(f.Patch(), stretch), f.Domain().Window.Center()
		_, normal := surface.SignedDist(stretch.Point(f.Surface.Point(uv)))
		faces[i] = m.faceOn(f, surface, normal.Dot(stretch.Vector(f.Surface.Normal(uv))) < 0)
	}
	return NewSolid(faces)
}

// scaledSegment keeps a circle one, where its plane is scaled evenly.
func scaledSegment(s geom.Segment, stretch vec.Transform) geom.Segment {
	if c, round := s.Curve.(geom.Circle); round {
		x, y := stretch.Vector(c.Frame.X), stretch.Vector(c.Frame.Y)
		if math.Abs(x.Len()-y.Len())+math.Abs(x.Unit().Dot(y)) <= precision.Rounding*x.Len() {
			s.Curve = geom.Circle{
				Frame: vec.NewFrame(stretch.Point(c.Frame.Origin), x.Cross(y), x), Radius: c.Radius * x.Len(),
			}
			return s
		}
	}
	return s.Transformed(stretch)
}

func enlarged(surface geom.Surface, k float64) geom.Surface {
	frame, stretch := func(f vec.Frame) vec.Frame { return f.At(f.Origin.Scale(k)) }, vec.Scaling(k, k, k)
	switch s := surface.(type) {
	case geom.Plane:
		return geom.Plane{Frame: frame(s.Frame)}
	case geom.Cylinder:
		return geom.Cylinder{Frame: frame(s.Frame), Radius: k * s.Radius}
	case geom.Cone:
		return geom.Cone{Frame: frame(s.Frame), Radius: k * s.Radius, Ruling: s.Ruling}
	case geom.Sphere:
		return geom.Sphere{Frame: frame(s.Frame), Radius: k * s.Radius}
	case geom.Torus:
		return geom.Torus{Frame: frame(s.Frame), Major: k * s.Major, Minor: k * s.Minor}
	case geom.Extrusion:
		return geom.Extrusion{Frame: frame(s.Frame), Profile: scaledSegment(s.Profile, stretch)}
	case geom.Revolution:
		return geom.Revolution{Frame: frame(s.Frame), Profile: scaledSegment(s.Profile, stretch)}
	}
	return surface.Transformed(stretch)
}

// stretched keeps planes and extrusions what they are, and takes the NURBS form of any other patch.
func stretched(patch geom.Patch, stretch vec.Transform) geom.Surface {
	switch s := patch.Surface.(type) {
	case geom.Plane:
		x, y := stretch.Vector(s.Frame.X), stretch.Vector(s.Frame.Y)
		return geom.Plane{Frame: vec.NewFrame(stretch.Point(s.Frame.Origin), x.Cross(y), x)}
	case geom.Cylinder:
		return geom.Extrude(scaledSegment(geom.Whole(s.IsoCurve(geom.U, 0)), stretch), stretch.Vector(s.Frame.Z))
	case geom.Extrusion:
		return geom.Extrude(s.Profile.Transformed(s.Frame.Placement().Then(stretch)), stretch.Vector(s.Frame.Z))
	case *geom.SplineSurface:
		return s.Transformed(stretch)
	}
	return geom.NewSplineSurface(patch.Surface.NURBS(patch.Window).Transformed(stretch))
}
