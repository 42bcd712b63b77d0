package script

import (
	"cmp"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/sketch"
)

// item is a point, a curve, a constraint or a stamp. Its fields are read from the sketch each time, so they follow the
// solver.
type item struct {
	*drawing
	id sketch.ID
}

func (d *drawing) item(id sketch.ID) lua.LValue {
	if d.items[id] == nil {
		d.items[id] = wrap(d.binding.LState, item{d, id}, d.binding.itemType)
	}
	return d.items[id]
}

func (d *drawing) idOf(v lua.LValue) (sketch.ID, bool) {
	it, ok := unwrap[item](v)
	return it.id, ok && it.drawing == d && it.kind() != ""
}

// kind is empty for an item that has been deleted.
func (it item) kind() string {
	if e, ok := it.Element(it.id); ok {
		return e.Kind.String()
	}
	if c, ok := it.Constraint(it.id); ok {
		return c.Kind.String()
	}
	if t, ok := it.Stamp(it.id); ok {
		return t.Kind.String()
	}
	return ""
}

func (b *binding) defineItems() {
	self := func(l *lua.LState) item { return argument[item](l, 1, "part of a sketch") }
	methods := b.SetFuncs(b.NewTable(), functions{
		"set": func(l *lua.LState) int {
			check(l, self(l).setValue(self(l).id, l.CheckAny(2)))
			return results(l, l.Get(1))
		},
		"reference": func(l *lua.LState) int {
			self(l).drag = nil
			self(l).SetReference(self(l).id, l.OptBool(2, true))
			return results(l, l.Get(1))
		},
	})
	b.itemType = b.newType(nil, functions{
		"__index": func(l *lua.LState) int {
			it, name := self(l), l.CheckString(2)
			if e, ok := it.Element(it.id); ok {
				return results(l, it.elementField(l, e, name))
			}
			if t, ok := it.Stamp(it.id); ok {
				return results(l, it.stampField(l, t, name))
			}
			c, ok := it.Constraint(it.id)
			switch {
			case !ok:
				l.RaiseError("this part of the sketch has been deleted")
			case name == "kind":
				return results(l, lua.LString(it.kind()))
			case name == "on":
				return results(l, tableOf(l, c.On, it.item))
			case !c.Kind.IsDimension():
				return results(l, lua.LNil)
			case name == "value":
				return results(l, lua.LNumber(c.Value))
			}
			return results(l, methods.RawGetString(name))
		},
		"__tostring": func(l *lua.LState) int {
			return results(l, lua.LString(fmt.Sprintf("%s %d", cmp.Or(self(l).kind(), "deleted"), self(l).id)))
		},
	})
}

func (it item) elementField(l *lua.LState, e sketch.Element, name string) lua.LValue {
	from, to, hasEnds := e.Ends()
	hasCenter := e.Kind >= sketch.Circle && e.Kind <= sketch.EllipticArc
	switch {
	case name == "x" && e.Kind == sketch.Point:
		return lua.LNumber(e.At.X)
	case name == "y" && e.Kind == sketch.Point:
		return lua.LNumber(e.At.Y)
	case name == "kind":
		return lua.LString(it.kind())
	case name == "points":
		return tableOf(l, e.Points, it.item)
	case name == "from" && hasEnds:
		return it.item(from)
	case name == "to" && hasEnds:
		return it.item(to)
	case (name == "center" || name == "centre") && hasCenter:
		return it.item(e.Points[0])
	case name == "radius" && e.Kind == sketch.Arc:
		return lua.LNumber(it.At(e.Points[0]).Dist(it.At(from)))
	case name == "radius" && hasCenter:
		return lua.LNumber(e.Radius)
	case name == "rho" && e.Kind == sketch.Conic:
		return lua.LNumber(e.Rho)
	case name == "length":
		if segment, ok := it.Segment(e.ID); ok {
			return lua.LNumber(segment.Length())
		}
	}
	return lua.LNil
}
