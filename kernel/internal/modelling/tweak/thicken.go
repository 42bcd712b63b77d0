package tweak

import (
	"context"
	"strconv"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/internal/modelling/sweep"
	"github.com/margay-cad/margay/kernel/vec"
)

// Thicken returns the solid between a face and its offset by a positive distance outward. The walls follow the normals.
func Thicken(ctx context.Context, f *brep.Face, distance float64) (*brep.Solid, error) {
	surface, err := offsetSurface(f, distance, func(*brep.Edge) float64 { return 0 })
	if err != nil {
		return nil, err
	}
	inner := f.InteriorPoint()
	if surface == nil {
		return nil, errTooTight(inner)
	}
	m := remodel.New(brep.NewSolid(nil))
	bottom := m.Add(f.Surface, inner, f.NormalAt(inner).Neg(), brep.Name{Role: sweep.RoleStart})
	outward := f.NormalAt(inner)
	top := m.Add(surface, inner.AddScaled(outward, distance), outward, brep.Name{Role: sweep.RoleEnd})
	if len(f.Loops) == 0 {
		bottom.KeepWhole()
		top.KeepWhole()
	}
	count := 0
	err = raiseWalls(m, f, bottom, top, distance, func(*brep.Edge) brep.Name {
		count++
		return brep.Name{Element: strconv.Itoa(count), Role: sweep.RoleSide}
	})
	if err != nil {
		return nil, err
	}
	return m.Finish(ctx)
}

// Raise puts a flat face at a distance outside its place, and joins it to its old edges by walls. It intersects
// nothing, so it works where those edges are too loose for a boolean, but the walls must be clear of other faces.
func Raise(
	ctx context.Context, s *brep.Solid, place int, distance float64, end brep.Name, side func(*brep.Edge) brep.Name,
) (*brep.Solid, error) {
	f, m := s.Faces()[place], remodel.New(s)
	inner := f.InteriorPoint()
	shift := vec.Translation(f.NormalAt(inner).Scale(distance))
	// Walls that pass exactly through the edges of a face like this one cut through nothing.
	const samples = 8
	for i := 1.0; i <= samples; i++ {
		p := inner.Lerp(shift.Point(inner), i/samples)
		side, _ := s.Classify(p, geom.Tolerance)
		if side == brep.OnBoundary || (side == brep.Inside) != (distance < 0) {
			return nil, geom.ErrorAt("the face would pass through another", p)
		}
	}
	top := m.Add(f.Surface.Transformed(shift), shift.Point(inner), f.NormalAt(inner), end)
	if err := raiseWalls(m, f, m.Face(place), top, distance, side); err != nil {
		return nil, err
	}
	return m.Finish(ctx)
}

// raiseWalls links the edges of a face to their images at a distance along its normals.
func raiseWalls(
	m *remodel.Model, f *brep.Face, bottom, top *remodel.Face, distance float64, name func(*brep.Edge) brep.Name,
) error {
	lift := func(p vec.V3) vec.V3 { return p.AddScaled(f.NormalAt(p), distance) }
	for use := range f.Uses {
		m.Loosen(use.Edge.Tolerance)
		rim := brep.Use{Edge: use.Edge, Reversed: use.Reversed != f.Reversed}.Segment()
		lifted, err := fitting.Curve(func(t float64) (vec.V3, error) { return lift(rim.Curve.Point(t)), nil },
			rim.Breaks())
		if err != nil {
			return err
		}
		surface, err := wallBetween(rim, lifted, lift)
		if err != nil {
			return err
		}
		outward := rim.Tangent(rim.Range.Mid()).Cross(f.NormalAt(rim.Mid())).Scale(distance)
		wall := m.Add(surface, rim.Mid(), outward, name(use.Edge))
		m.Link(rim, wall, bottom)
		m.Link(lifted, top, wall)
		// Each corner is linked once for each of its walls, and cancels where one wall closes on itself.
		m.Link(geom.LineSegment(rim.End(), lifted.End()), wall, nil)
		m.Link(geom.LineSegment(rim.Start(), lifted.Start()), nil, wall)
	}
	return nil
}

// wallBetween returns the surface of straight lines from a rim to its lift, as an extrusion or a plane where it is one.
func wallBetween(rim, lifted geom.Segment, lift func(vec.V3) vec.V3) (geom.Surface, error) {
	up := lift(rim.Mid()).Sub(rim.Mid())
	plane := geom.Plane{Frame: vec.NewFrame(rim.Mid(), up.Cross(rim.Tangent(rim.Range.Mid())), up)}
	parallel, flat := true, true
	for _, t := range append(rim.Breaks(), rim.Range.At(0.2763)) {
		p := rim.Curve.Point(t)
		parallel = parallel && lift(p).Dist(p.Add(up)) <= geom.FitTolerance &&
			max(p.Sub(rim.Mid()).Dot(up), rim.Mid().Sub(p).Dot(up)) <= geom.FitTolerance
		flat = flat && geom.Dist(plane, p)+geom.Dist(plane, lift(p)) <= geom.FitTolerance
	}
	switch {
	case flat:
		return plane, nil
	case parallel:
		return geom.Extrude(rim, up), nil
	}
	if cone, ok := sweep.ConeBetween(rim, lifted); ok {
		return cone, nil
	}
	tracks, err := fitting.Fit(func(t float64, points []vec.V3) error {
		points[0] = rim.Curve.Point(t)
		points[1] = lift(points[0])
		return nil
	}, 2, rim.Breaks())
	if err != nil {
		return nil, err
	}
	return tracks.Ruled(0, 1)
}
