package untangle

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// crest is the cylinder of which some free-form faces are fits, as at the tip or the root of a swept thread. Such fits
// weave through each other, and one may lie on itself a turn later, so the cylinder takes their place.
type crest struct {
	imprint.Region
	fits []*brep.Face
	// points lie all over those.
	points []vec.V3
}

// holds reports whether a point of the cylinder is on one of its fits.
func (c *crest) holds(p vec.V3, tolerance float64) bool {
	return slices.ContainsFunc(c.fits, func(f *brep.Face) bool {
		return f.Box.Dist(p) <= tolerance && f.Closest(p).Dist(p) <= tolerance
	})
}

// replaceFits puts cylinders in the place of the faces that are fits of them.
func (u *union) replaceFits() error {
	var crests []*crest
	for place, f := range u.solid.Faces() {
		if _, free := f.Surface.(*geom.SplineSurface); !free {
			continue
		}
		points, normals := gridOver(f)
		at := slices.IndexFunc(crests, func(c *crest) bool {
			return u.liesOn(c.Face.Surface, points) && c.Face.NormalAt(points[0]).Dot(normals[0]) > 0
		})
		if at < 0 {
			cylinder := cylinderNear(points, normals)
			if !u.liesOn(cylinder, points) {
				continue
			}
			face := u.model.Add(cylinder, points[0], normals[0], f.Names...)
			at, crests = len(crests), append(crests, &crest{Region: imprint.Region{Face: face}})
		}
		crests[at].fits, u.crests[u.model.Face(place)] = append(crests[at].fits, f), crests[at]
		crests[at].points = append(crests[at].points, points...)
		u.im.Remove(place)
	}
	for _, c := range crests {
		var err error
		if c.Region, err = imprint.Under(c.Face, c.points, c.fits[0].Box.Diagonal()/gridSteps); err != nil {
			return err
		}
		u.im.Add(c.Region)
		u.crests[c.Face] = c
	}
	return nil
}

// linkCrests lays the edges of the fits on their cylinders.
func (u *union) linkCrests() {
	for _, e := range u.solid.Edges() {
		ring := u.solid.Ring(e)
		a, b := u.model.Face(ring[0].Index), u.model.Face(ring[1].Index)
		if u.crests[a] != nil || u.crests[b] != nil {
			a, b = u.regionOf(a).Face, u.regionOf(b).Face
			u.im.Link(e.Segment, a, b)
			u.linked[[2]*remodel.Face{a, b}], u.linked[[2]*remodel.Face{b, a}] = true, true
		}
	}
}

func (u *union) liesOn(s geom.Surface, points []vec.V3) bool {
	return !slices.ContainsFunc(points, func(p vec.V3) bool { return !(geom.Dist(s, p) <= u.tolerance/2) })
}

const gridSteps = 23

// gridOver returns points all over a face's window, and the outward normals there.
func gridOver(f *brep.Face) (points, normals []vec.V3) {
	window := f.Domain().Window
	for _, u := range fitting.Even(window.Axis(geom.U), gridSteps) {
		for _, v := range fitting.Even(window.Axis(geom.V), gridSteps) {
			points = append(points, f.Surface.Point(vec.XY(u, v)))
			normals = append(normals, f.Outward(f.Surface.Normal(vec.XY(u, v))))
		}
	}
	return points, normals
}

// cylinderNear fits a cylinder by least squares: its axis to the normals, and then its circle to the points.
func cylinderNear(points, normals []vec.V3) geom.Cylinder {
	var axis, mean vec.V3
	for i, n := range normals {
		across := n.Cross(normals[(i+len(normals)/4+gridSteps/4)%len(normals)])
		axis = axis.AddScaled(across, math.Copysign(1, across.Dot(axis)))
		mean = mean.AddScaled(points[i], 1/float64(len(points)))
	}
	frame := vec.NewFrame(mean, axis, vec.V3{})
	// About the mean, |p|² = 2 p·centre + constant has the constant as the mean of the squares.
	var xx, xy, yy, squares float64
	var moment vec.V2
	for _, p := range points {
		q := frame.Local(p).V2()
		xx, xy, yy, squares = xx+q.X*q.X, xy+q.X*q.Y, yy+q.Y*q.Y, squares+q.Dot(q)
		moment = moment.Add(q.Scale(q.Dot(q) / 2))
	}
	center := vec.XY(yy*moment.X-xy*moment.Y, xx*moment.Y-xy*moment.X).Scale(1 / (xx*yy - xy*xy))
	return geom.Cylinder{
		Frame:  frame.At(frame.Point(vec.XYZ(center.X, center.Y, 0))),
		Radius: math.Sqrt(squares/float64(len(points)) + center.Dot(center)),
	}
}
