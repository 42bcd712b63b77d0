package script

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

func (b *binding) defineSweeps() {
	b.define(functions{
		"sweep": b.making(b.sweep),
		"coil": b.making(func(l *lua.LState) (*solid.Solid, error) {
			o := optionsAt(l, 2, "pitch", "turns", "growth", "left")
			return solid.Coil(b.ctx, b.regions(l), vec.World(), solid.Winding{
				Axis: geom.Line{Direction: vec.XYZ(0, 1, 0)}, Pitch: o.number("pitch", 0), Turns: o.number("turns", 1),
				Growth: o.number("growth", 0), LeftHanded: o.flag("left"),
			})
		}),
		"twist": b.making(func(l *lua.LState) (*solid.Solid, error) {
			return solid.Twist(b.ctx, b.regions(l), vec.World(), number(l, 2), vec.V2{}, radians(l, 3))
		}),
		"loft": b.making(b.loft),
	})
}

func (b *binding) sweep(l *lua.LState) (*solid.Solid, error) {
	path := pathAt(l, 2)
	if l.Get(3).Type() == lua.LTNumber { // A fitted curve comes with its error.
		l.Remove(3)
	}
	o := optionsAt(l, 3, "upright", "up", "parallel", "rounded")
	var up vec.V3
	if o.flag("upright") {
		up.Z = 1
	}
	how := solid.Orientation{Up: o.vector("up", up), Parallel: o.flag("parallel"), Rounded: o.flag("rounded")}
	ahead, sideways := path[0].Tangent(path[0].Range.Lo), vec.XYZ(1, 0, 0)
	if level := how.Up.Unit().Cross(ahead); level.Len() > geom.SmoothAngle {
		sideways = level
	}
	return solid.SweepOriented(b.ctx, b.regions(l), vec.NewFrame(path[0].Start(), ahead, sideways), path, how)
}

// pathAt reads a curve, a loop, or a list of curves and of points that straight lines join to what is beside them.
func pathAt(l *lua.LState, n int) (path []geom.Segment) {
	if c, ok := unwrap[geom.Segment](l.Get(n)); ok {
		return []geom.Segment{c}
	}
	if closed, ok := unwrap[loop](l.Get(n)); ok {
		return closed
	}
	legs := list(l, n, "a curve or {x, y, z}", func(v lua.LValue) (geom.Segment, bool) {
		if p, ok := triple(v); ok {
			return geom.LineSegment(p, p), true
		}
		return unwrap[geom.Segment](v)
	})
	for i, leg := range legs {
		if i > 0 && legs[i-1].End().Dist(leg.Start()) > geom.Tolerance {
			path = append(path, geom.LineSegment(legs[i-1].End(), leg.Start()))
		}
		if leg.Range.Len() > 0 {
			path = append(path, leg)
		}
	}
	if len(path) == 0 {
		l.ArgError(n, "the path has no length")
	}
	return path
}

func (b *binding) loft(l *lua.LState) (*solid.Solid, error) {
	how := optionsAt(l, 2, "straight", "tangent_start", "tangent_end", "radial", "flowing")
	style := solid.LoftStyle{
		Straight: how.flag("straight"), TangentStart: how.flag("tangent_start"), TangentEnd: how.flag("tangent_end"),
		Radial: how.flag("radial"), Flowing: how.flag("flowing"),
	}
	tables := list(l, 1, "a section", func(v lua.LValue) (*lua.LTable, bool) {
		table, ok := v.(*lua.LTable)
		return table, ok
	})
	sections := make([]solid.LoftStation, len(tables))
	for i, table := range tables {
		if table.RawGetString("point") != lua.LNil && table.Len() == 0 {
			sections[i].Plane = vec.World().At(optionsIn(l, 1, table, "point").vector("point", vec.V3{}))
			continue
		}
		o := optionsIn(l, 1, table, "z", "at", "normal")
		// The profile stands in for the argument, so that an error about it names that argument.
		l.Replace(1, table.RawGetInt(1))
		regions, normal := b.regions(l), o.vector("normal", vec.XYZ(0, 0, 1))
		if len(regions) == 0 || normal.Len() == 0 {
			return nil, fmt.Errorf("section %d of the loft must be a profile, on a plane with a normal", i+1)
		}
		origin := o.vector("at", vec.XYZ(0, 0, o.number("z", 0)))
		sections[i] = solid.LoftStation{Regions: regions, Plane: vec.NewFrame(origin, normal, vec.XYZ(1, 0, 0))}
	}
	return solid.LoftThrough(b.ctx, sections, style)
}
