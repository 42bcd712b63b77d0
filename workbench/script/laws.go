package script

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/law"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// defaultFit is the tolerance, in millimetres, of a fit that a script gives none.
const defaultFit = 1e-4

// laws holds the types of curves in space and of surfaces.
type laws struct {
	*binding
	curveType, surfaceType *lua.LTable
}

func (b *binding) defineLaws() {
	w := &laws{binding: b}
	b.define(functions{"curve": w.fitCurve, "helix": w.helix, "spline": w.spline, "arc": w.arc, "surface": w.fitSurface})
	w.curveType = b.newType(functions{
		"point": func(l *lua.LState) int {
			c := curveAt(l, 1)
			return results(l, position(l, c.Curve.Point(c.Range.Clamp(number(l, 2)))))
		},
		"length": func(l *lua.LState) int { return results(l, lua.LNumber(curveAt(l, 1).Length())) },
	}, functions{"__tostring": func(l *lua.LState) int {
		return results(l, lua.LString(fmt.Sprintf("curve (length %.6g)", curveAt(l, 1).Length())))
	}})
	w.surfaceType = b.newType(functions{
		"point":   func(l *lua.LState) int { return results(l, position(l, surfaceAt(l, 1).Point(xy(l, 2)))) },
		"area":    func(l *lua.LState) int { return results(l, lua.LNumber(faceAt(l, 1).Area())) },
		"offset":  w.offset,
		"thicken": b.making(func(l *lua.LState) (*solid.Solid, error) { return solid.Thicken(b.ctx, faceAt(l, 1), number(l, 2)) }),
	}, functions{"__tostring": func(l *lua.LState) int { return results(l, lua.LString("surface")) }})
}

func curveAt(l *lua.LState, n int) geom.Segment { return argument[geom.Segment](l, n, "curve") }

func surfaceAt(l *lua.LState, n int) *geom.SplineSurface {
	return argument[*geom.SplineSurface](l, n, "surface")
}

func faceAt(l *lua.LState, n int) solid.Face {
	s := surfaceAt(l, n)
	face, err := solid.PatchFace(geom.Patch{Surface: s, Window: s.Domain()}, solid.Name{})
	check(l, err)
	return face
}

func toleranceAt(l *lua.LState, n int) float64 { return float64(l.OptNumber(n, defaultFit)) }

// callLaw calls a script's function, which returns count numbers.
func callLaw(l *lua.LState, f *lua.LFunction, count int, arguments ...float64) (values [3]float64) {
	l.Push(f)
	for _, x := range arguments {
		l.Push(lua.LNumber(x))
	}
	l.Call(len(arguments), count)
	for i := range count {
		x, ok := l.Get(i - count).(lua.LNumber)
		if !ok {
			l.RaiseError("the function must return %s", [...]string{1: "a number", 3: "x, y, z"}[count])
		}
		values[i] = float64(x)
	}
	l.Pop(count)
	return values
}

func pointOf(values [3]float64) vec.V3 { return vec.XYZ(values[0], values[1], values[2]) }

func (w *laws) fittedCurve(l *lua.LState, c *geom.Spline, reached float64, err error) int {
	check(l, err)
	return results(l, wrap(l, geom.Whole(c), w.curveType), lua.LNumber(reached))
}

func (w *laws) fittedSurface(l *lua.LState, s *geom.SplineSurface, reached float64, err error) int {
	check(l, err)
	return results(l, wrap(l, s, w.surfaceType), lua.LNumber(reached))
}

func (w *laws) fitCurve(l *lua.LState) int {
	f := l.CheckFunction(1)
	point := func(t float64) vec.V3 { return pointOf(callLaw(l, f, 3, t)) }
	c, reached, err := law.Curve(w.ctx, point, vec.Interval{Lo: number(l, 2), Hi: number(l, 3)}, toleranceAt(l, 4))
	return w.fittedCurve(l, c, reached, err)
}

func (w *laws) helix(l *lua.LState) int {
	o := optionsAt(l, 1, "radius", "radius_y", "pitch", "turns", "growth", "left", "tolerance")
	c, reached, err := law.Helix{
		Frame: vec.World(), Radius: o.number("radius", 0), RadiusY: o.number("radius_y", 0), Pitch: o.number("pitch", 0),
		Turns: o.number("turns", 1), Growth: o.number("growth", 0), LeftHanded: o.flag("left"),
	}.Fit(w.ctx, o.number("tolerance", defaultFit))
	return w.fittedCurve(l, c, reached, err)
}

func (w *laws) spline(l *lua.LState) int {
	form, err := nurbs.Interpolate(list(l, 1, "{x, y, z}", triple), nurbs.Interpolation{Closed: optionsAt(l, 2, "closed").flag("closed")})
	check(l, err)
	return results(l, wrap(l, geom.Whole(geom.NewSpline(form)), w.curveType))
}

func (w *laws) arc(l *lua.LState) int {
	points := list(l, 1, "{x, y, z}", triple)
	if len(points) != 3 {
		l.ArgError(1, "an arc needs three points")
	}
	arc, ok := geom.ArcThrough(points[0], points[1], points[2])
	if !ok {
		l.ArgError(1, "the points of the arc are in line")
	}
	return results(l, wrap(l, arc, w.curveType))
}

func (w *laws) fitSurface(l *lua.LState) int {
	f := l.CheckFunction(1)
	point := func(uv vec.V2) vec.V3 { return pointOf(callLaw(l, f, 3, uv.X, uv.Y)) }
	window := vec.Box2{Min: vec.XY(number(l, 2), number(l, 4)), Max: vec.XY(number(l, 3), number(l, 5))}
	s, reached, err := law.Surface(w.ctx, point, window, toleranceAt(l, 6))
	return w.fittedSurface(l, s, reached, err)
}

func (w *laws) offset(l *lua.LState) int {
	base := surfaceAt(l, 1)
	distance := func(vec.V2) float64 { return number(l, 2) }
	if f, varies := l.Get(2).(*lua.LFunction); varies {
		distance = func(uv vec.V2) float64 { return callLaw(l, f, 1, uv.X, uv.Y)[0] }
	}
	s, reached, err := law.Offset(w.ctx, geom.Patch{Surface: base, Window: base.Domain()}, distance, toleranceAt(l, 3))
	return w.fittedSurface(l, s, reached, err)
}
