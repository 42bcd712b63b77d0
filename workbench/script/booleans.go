package script

import (
	"context"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/solid"
)

type combiner func(context.Context, ...*solid.Solid) (*solid.Solid, error)

func subtract(ctx context.Context, solids ...*solid.Solid) (*solid.Solid, error) {
	return solid.Subtract(ctx, solids[0], solids[1:]...)
}

func (b *binding) operator(combine combiner) lua.LGFunction {
	return b.making(func(l *lua.LState) (*solid.Solid, error) { return combine(b.ctx, solidAt(l, 1), solidAt(l, 2)) })
}

// combining takes any mix of solids and lists of solids.
func (b *binding) combining(combine combiner) lua.LGFunction {
	return b.making(func(l *lua.LState) (*solid.Solid, error) {
		var solids []*solid.Solid
		for n := 1; n <= max(l.GetTop(), 1); n++ {
			if l.Get(n).Type() == lua.LTTable {
				solids = append(solids, list(l, n, "a solid", unwrap[*solid.Solid])...)
			} else {
				solids = append(solids, solidAt(l, n))
			}
		}
		if len(solids) == 0 {
			return solid.Empty(), nil
		}
		return combine(b.ctx, solids...)
	})
}

func (b *binding) split(l *lua.LState) int {
	below, above, err := solid.Split(b.ctx, solidAt(l, 1), plane(l, 2))
	check(l, err)
	return results(l, b.solid(below), b.solid(above))
}

func (b *binding) section(l *lua.LState) int {
	curves, err := solid.Section(b.ctx, solidAt(l, 1), plane(l, 2))
	check(l, err)
	return results(l, tableOf(l, curves, func(c geom.Segment) lua.LValue {
		kind, radius := "spline", lua.LNil
		switch curve := c.Curve.(type) {
		case geom.Line:
			kind = "line"
		case geom.Circle:
			kind, radius = "circle", lua.LNumber(curve.Radius)
		case geom.Ellipse:
			kind = "ellipse"
		}
		return record(l, field{"kind", lua.LString(kind)}, field{"length", lua.LNumber(c.Length())}, field{"radius", radius},
			field{"from", position(l, c.Start())}, field{"middle", position(l, c.Mid())}, field{"to", position(l, c.End())})
	}))
}
