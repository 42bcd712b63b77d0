package sweep

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/vec"
)

// Wrapping lays the XY plane on a cylinder or a cone without stretching it: Y along the ruling at u = 0, and X around.
// The origin goes to v = 0, and the plane's Z to the surface's normal.
type Wrapping struct {
	// Cone has a ruling of (0, 1) for a cylinder.
	Cone geom.Cone
	// Level keeps each line along X at one height on a cone, which stretches what lies above the origin.
	Level bool
}

// unrolled returns the parameters of a point of the plane.
func (w Wrapping) unrolled(p vec.V3) vec.V2 {
	sin := w.Cone.Ruling.X
	if w.Level || sin == 0 {
		return vec.XY(p.X/w.Cone.Radius, p.Y)
	}
	apex := w.Cone.Radius / sin
	return vec.XY(math.Atan2(p.X, p.Y+apex)/sin, math.Hypot(p.X, p.Y+apex)-apex)
}

func (w Wrapping) point(p vec.V3, height float64) vec.V3 {
	uv := w.unrolled(p)
	return w.Cone.Point(uv).AddScaled(w.Cone.Normal(uv), height)
}

// surface returns the one at a height above the wrapped plane.
func (w Wrapping) surface(height float64) geom.Surface {
	c := w.Cone
	c.Radius += height * c.Ruling.Y
	if c.Ruling.X == 0 {
		return geom.Cylinder{Frame: c.Frame, Radius: c.Radius}
	}
	c.Frame = c.Frame.At(c.Frame.Origin.AddScaled(c.Frame.Z, -height*c.Ruling.X))
	return c
}

// wrapper builds the solid between two heights above a wrapping.
type wrapper struct {
	Wrapping
	heights [2]float64
	rails   map[*brep.Vertex]*brep.Edge
}

// Wrap returns the solid between two heights above regions, none of which share an edge, once they are wrapped.
func Wrap(ctx context.Context, regions []planar.Region, onto Wrapping, heights vec.Interval) (*brep.Solid, error) {
	w := wrapper{onto, [2]float64{heights.Lo, heights.Hi}, map[*brep.Vertex]*brep.Edge{}}
	if err := w.checkRoom(regions); err != nil {
		return nil, err
	}
	// A closed edge is halved, so that every side has four edges.
	var middles []vec.V3
	for _, e := range edgesOf(regions) {
		if e.From == e.To {
			middles = append(middles, e.Mid())
		}
	}
	regions, err := planar.CutAt(regions, middles)
	if err != nil {
		return nil, err
	}
	var faces []*brep.Face
	for _, r := range regions {
		own, err := w.lump(r)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		faces = append(faces, own...)
	}
	return brep.NewSolid(faces), nil
}

// checkRoom refuses regions that would lap over themselves, or reach the axis.
func (w wrapper) checkRoom(regions []planar.Region) error {
	const margin = 1e-3 // of a turn, and of the radius; more than the samples can miss by
	box := vec.EmptyBox2()
	for _, e := range edgesOf(regions) {
		for _, p := range e.Polyline(margin*w.Cone.Radius/10, math.Pi/8) {
			box = box.With(w.unrolled(p))
		}
	}
	switch least := w.Cone.Radius + box.Min.Y*w.Cone.Ruling.X + w.heights[0]*w.Cone.Ruling.Y; {
	case box.Size().X > 2*math.Pi*(1-margin):
		return errors.New("the profile would wrap more than once around the face: make it shorter")
	case least < margin*w.Cone.Radius || w.Cone.Radius+w.heights[0]*w.Cone.Ruling.Y <= 0:
		return errors.New("the profile would reach the axis of the face: move it, or make it less deep")
	}
	return nil
}

func (w wrapper) lump(r planar.Region) (faces []*brep.Face, err error) {
	surfaces := [2]geom.Surface{w.surface(w.heights[0]), w.surface(w.heights[1])}
	var loops [2][]*brep.Loop
	for _, loop := range r.Trim().Loops {
		var rims [2][]brep.Use
		for _, use := range loop.Uses {
			side, edges, err := w.side(use)
			if err != nil {
				return nil, err
			}
			side.Names = []brep.Name{{Element: r.Name(use.Edge), Role: RoleSide}}
			faces = append(faces, side)
			rims[0], rims[1] = append(rims[0], edges[0]), append(rims[1], edges[1])
		}
		for i, rim := range rims {
			loops[i] = append(loops[i], brep.NewLoop(surfaces[i], rim))
		}
	}
	for i, role := range [2]string{RoleStart, RoleEnd} {
		trim := brep.NewTrim(surfaces[i], loops[i], nil)
		faces = append(faces, &brep.Face{Trim: trim, Reversed: i == 0, Names: []brep.Name{{Role: role}}})
	}
	return faces, nil
}

func (w wrapper) rail(v *brep.Vertex, tolerance float64) *brep.Edge {
	if w.rails[v] == nil {
		from := &brep.Vertex{Point: w.point(v.Point, w.heights[0])}
		to := &brep.Vertex{Point: w.point(v.Point, w.heights[1])}
		w.rails[v] = brep.NewEdge(geom.LineSegment(from.Point, to.Point), from, to, tolerance)
	}
	return w.rails[v]
}

// side returns the wall above a use, with its lower and its upper edge.
func (w wrapper) side(use brep.Use) (face *brep.Face, rims [2]brep.Use, err error) {
	curve, tolerance := use.Segment(), use.Edge.Tolerance
	surface, tracks, err := w.ruled(curve)
	if err != nil {
		return nil, rims, err
	}
	from, to := w.rail(use.From(), tolerance), w.rail(use.To(), tolerance)
	rims[0].Edge = brep.NewEdge(tracks[0], from.From, to.From, tolerance)
	rims[1].Edge = brep.NewEdge(tracks[1], from.To, to.To, tolerance)
	uses := []brep.Use{rims[0], {Edge: to}, rims[1].Twin(), {Edge: from, Reversed: true}}
	middle := tracks[0].Mid()
	_, up := w.Cone.SignedDist(middle)
	right := tracks[0].Tangent(tracks[0].Range.Mid()).Cross(up)
	_, normal := surface.SignedDist(middle)
	reversed := normal.Dot(right) < 0
	if reversed {
		uses = brep.Reverse(uses)
	}
	trim := brep.NewTrim(surface, []*brep.Loop{brep.NewLoop(surface, uses)}, nil)
	return &brep.Face{Trim: trim, Reversed: reversed}, rims, nil
}

// ruled returns the surface of the normals along a wrapped curve: a plane or a cone where it is one.
func (w wrapper) ruled(curve geom.Segment) (surface geom.Surface, tracks [2]geom.Segment, err error) {
	at := func(share float64, level int) vec.V3 { return w.point(curve.At(share), w.heights[level]) }
	run := w.unrolled(curve.End()).Sub(w.unrolled(curve.Start()))
	_, straight := curve.Curve.(geom.Line)
	alongRuling := math.Abs(run.X)*w.Cone.Radius < geom.FitTolerance
	around := math.Abs(run.Y) < geom.FitTolerance && (w.Level || w.Cone.Ruling.X == 0)
	switch {
	case straight && alongRuling:
		tracks = [2]geom.Segment{geom.LineSegment(at(0, 0), at(1, 0)), geom.LineSegment(at(0, 1), at(1, 1))}
		along := at(1, 0).Sub(at(0, 0))
		return geom.Plane{Frame: vec.NewFrame(at(0, 0), along.Cross(at(0, 1).Sub(at(0, 0))), along)}, tracks, nil
	case straight && around:
		start, meridian := w.unrolled(curve.Start()), [2]vec.V3{}
		for level := range tracks {
			local := w.Cone.Frame.Local(at(0, level))
			meridian[level] = vec.XYZ(local.V2().Len(), local.Z, 0)
			plane := w.Cone.Frame.At(w.Cone.Frame.Point(vec.XYZ(0, 0, local.Z)))
			tracks[level] = geom.ArcSegment(vec.V2{}, meridian[level].X, start.X, run.X).Transformed(plane.Placement())
		}
		return geom.Revolve(geom.LineSegment(meridian[0], meridian[1]), w.Cone.Frame), tracks, nil
	}
	fit, err := fitting.Fit(func(t float64, points []vec.V3) error {
		p := curve.Curve.Point(t)
		points[0], points[1] = w.point(p, w.heights[0]), w.point(p, w.heights[1])
		return nil
	}, 2, curve.Breaks())
	for level := range tracks {
		if err == nil {
			tracks[level], err = fit.Segment(level)
		}
	}
	if err == nil {
		surface, err = fit.Ruled(0, 1)
	}
	return surface, tracks, err
}
