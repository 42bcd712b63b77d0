package script

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// drawing is a sketch that a script holds.
type drawing struct {
	*sketch.Sketch
	binding *binding
	// items has one value for each id, so that they compare with == and serve as keys.
	items map[sketch.ID]lua.LValue
	// drag lasts while one element is dragged again and again, with nothing else in between.
	drag    *sketch.Drag
	dragged sketch.ID
	// Both are nil unless it is the sketch of a part.
	names expr.Lookup
	home  *home
}

func (b *binding) defineSketches() {
	b.define(functions{
		"sketch": func(l *lua.LState) int { return results(l, b.sketch(sketch.New())) },
		"read_sketch": func(l *lua.LState) int {
			imported, notes := b.readDrawing(l)
			return results(l, b.sketch(imported.Sketch), notes)
		},
	})
	methods := functions{"drag": drag, "export": exportSketch}
	for _, group := range []sketchMethods{
		curveMethods(), shapeMethods(), editMethods(), constraintMethods(), queryMethods(), stampMethods(),
	} {
		for name, method := range group {
			methods[strings.ReplaceAll(name, "-", "_")] = func(l *lua.LState) int {
				d := argument[*drawing](l, 1, "sketch")
				d.drag = nil
				return results(l, method(call{l, d}))
			}
		}
	}
	b.sketchType = b.newType(methods, functions{
		"__tostring": func(l *lua.LState) int { return results(l, lua.LString("sketch")) },
	})
	b.defineItems()
}

func (b *binding) sketch(s *sketch.Sketch) lua.LValue {
	return wrap(b.LState, &drawing{Sketch: s, binding: b, items: map[sketch.ID]lua.LValue{}}, b.sketchType)
}

func (d *drawing) solve() sketch.Result {
	d.drag = nil
	return d.SolveContext(d.binding.ctx)
}

// call is a method of a sketch that is being called. Its own arguments start at 2.
type call struct {
	l *lua.LState
	*drawing
}

type sketchMethods map[string]func(call) lua.LValue

func (c call) id(n int) sketch.ID {
	id, ok := c.idOf(c.l.Get(n))
	if !ok {
		c.l.ArgError(n, "not a part of this sketch")
	}
	return id
}

// selection returns the first argument, which is one part of the sketch or a list of them.
func (c call) selection() []sketch.ID {
	if id, ok := c.idOf(c.l.Get(2)); ok {
		return []sketch.ID{id}
	}
	return list(c.l, 2, "a part of this sketch", c.idOf)
}

func (c call) made(id sketch.ID, err error) lua.LValue {
	check(c.l, err)
	return c.item(id)
}

func (c call) list(ids []sketch.ID) lua.LValue { return tableOf(c.l, ids, c.item) }

func (c call) shape(s sketch.Shape, err error) lua.LValue {
	check(c.l, err)
	return record(c.l, field{"points", c.list(s.Points)}, field{"curves", c.list(s.Curves)},
		field{"constraints", c.list(s.Constraints)})
}

func (c call) done(err error) lua.LValue {
	check(c.l, err)
	return lua.LNil
}

func curveMethods() sketchMethods {
	return sketchMethods{
		"point": func(c call) lua.LValue {
			at := xy(c.l, 2)
			if at.V3().MaxAbs() > geom.MaxCoordinate {
				c.l.RaiseError("the point lies outside the model's space of ±%.0f mm", geom.MaxCoordinate)
			}
			return c.item(c.AddPoint(at))
		},
		"line":        func(c call) lua.LValue { return c.made(c.AddLine(c.id(2), c.id(3))) },
		"axis":        func(c call) lua.LValue { return c.made(c.AddAxis(c.id(2), c.id(3))) },
		"circle":      func(c call) lua.LValue { return c.made(c.AddCircle(c.id(2), number(c.l, 3))) },
		"arc":         func(c call) lua.LValue { return c.made(c.AddArc(c.id(2), c.id(3), c.id(4))) },
		"arc_through": func(c call) lua.LValue { return c.made(c.AddArcThrough(c.id(2), xy(c.l, 3), c.id(5))) },
		"tangent_arc": func(c call) lua.LValue { return c.made(c.AddTangentArc(c.id(2), c.id(3), c.id(4))) },
		"ellipse":     func(c call) lua.LValue { return c.made(c.AddEllipse(c.id(2), c.id(3), number(c.l, 4))) },
		"conic":       func(c call) lua.LValue { return c.made(c.AddConic(c.id(2), c.id(3), c.id(4), number(c.l, 5))) },
		"spline":      func(c call) lua.LValue { return c.made(c.AddSpline(c.selection(), c.l.OptBool(3, false))) },
	}
}

func shapeMethods() sketchMethods {
	return sketchMethods{
		"rectangle": func(c call) lua.LValue { return c.shape(c.AddRectangle(xy(c.l, 2), xy(c.l, 4))) },
		"centered_rectangle": func(c call) lua.LValue {
			return c.shape(c.AddCenteredRectangle(xy(c.l, 2), xy(c.l, 4)))
		},
		"oriented_rectangle": func(c call) lua.LValue {
			return c.shape(c.AddOrientedRectangle(xy(c.l, 2), xy(c.l, 4), xy(c.l, 6)))
		},
		"parallelogram": func(c call) lua.LValue {
			return c.shape(c.AddParallelogram(xy(c.l, 2), xy(c.l, 4), xy(c.l, 6)))
		},
		"slot": func(c call) lua.LValue {
			return c.shape(c.AddSlot(xy(c.l, 2), xy(c.l, 4), radius(c.l, 6)))
		},
		"arc_slot": func(c call) lua.LValue {
			return c.shape(c.AddArcSlot(xy(c.l, 2), xy(c.l, 4), xy(c.l, 6), radius(c.l, 8)))
		},
		"polygon": func(c call) lua.LValue { return c.shape(c.AddPolygon(xy(c.l, 2), xy(c.l, 4), c.l.CheckInt(6))) },
		"keyhole": func(c call) lua.LValue {
			return c.shape(c.AddKeyhole(xy(c.l, 2), xy(c.l, 4), radius(c.l, 6), radius(c.l, 7)))
		},
	}
}

func editMethods() sketchMethods {
	return sketchMethods{
		"trim":    func(c call) lua.LValue { return c.done(c.Trim(c.id(2), xy(c.l, 3))) },
		"extend":  func(c call) lua.LValue { return c.done(c.Extend(c.id(2), xy(c.l, 3))) },
		"fillet":  func(c call) lua.LValue { return c.made(c.Fillet(c.id(2), number(c.l, 3))) },
		"chamfer": func(c call) lua.LValue { return c.shape(c.Chamfer(c.id(2), number(c.l, 3))) },
		"transform": func(c call) lua.LValue {
			o := optionsAt(c.l, 3, "scale", "turn", "about", "move")
			return c.done(c.Transform(c.selection(), sketch.Similarity{
				Factor: o.number("scale", 1), Angle: o.number("turn", 0), Centre: o.vector("about", vec.V3{}).V2(),
				Shift: o.vector("move", vec.V3{}).V2(),
			}))
		},
		"offset": func(c call) lua.LValue { return c.shape(c.Offset(c.selection(), number(c.l, 3))) },
		"mirror": func(c call) lua.LValue { return c.shape(c.Mirror(c.selection(), c.id(3))) },
		"copy":   func(c call) lua.LValue { return c.binding.sketch(c.Copy(c.selection())) },
		"paste": func(c call) lua.LValue {
			return c.shape(c.Paste(argument[*drawing](c.l, 2, "sketch").Clone(), xy(c.l, 3)), nil)
		},
		"delete": func(c call) lua.LValue {
			c.Delete(c.selection()...)
			return lua.LNil
		},
		"construction": func(c call) lua.LValue {
			c.SetConstruction(c.l.OptBool(3, true), c.selection()...)
			return c.l.Get(2)
		},
	}
}

func queryMethods() sketchMethods {
	return sketchMethods{
		"project":         project,
		"project_section": projectSection,
		"origin":          func(c call) lua.LValue { return c.item(sketch.Origin) },
		"x_axis":          func(c call) lua.LValue { return c.item(sketch.XAxis) },
		"y_axis":          func(c call) lua.LValue { return c.item(sketch.YAxis) },
		"elements": func(c call) lua.LValue {
			return tableOf(c.l, c.Elements(), func(e sketch.Element) lua.LValue { return c.item(e.ID) })
		},
		"constraints": func(c call) lua.LValue {
			return tableOf(c.l, c.Constraints(), func(k sketch.Constraint) lua.LValue { return c.item(k.ID) })
		},
		"solve": func(c call) lua.LValue {
			r := c.solve()
			return record(c.l, field{"solved", lua.LBool(r.Solved)}, field{"dof", lua.LNumber(r.DOF)},
				field{"conflicting", c.list(r.Conflicting)}, field{"redundant", c.list(r.Redundant)})
		},
	}
}

// drag takes a point where it is, a line or a spline by its middle, and any other curve where it is nearest the target.
func drag(l *lua.LState) int {
	c := call{l, argument[*drawing](l, 1, "sketch")}
	id, target := c.id(2), xy(l, 3)
	e, ok := c.Element(id)
	if !ok {
		l.ArgError(2, "a point or a curve expected")
	}
	if c.drag == nil || c.dragged != id {
		if !c.solve().Solved {
			return results(l, record(l, field{"solved", lua.LFalse}))
		}
		grab := c.Closest(id, target)
		if segment, ok := c.Segment(id); ok && (e.Kind == sketch.Line || e.Kind >= sketch.Conic) {
			grab = segment.Mid().V2()
		}
		c.drag, c.dragged = c.BeginDrag(grab, id), id
	}
	return results(l, record(l, field{"solved", lua.LBool(c.drag.To(target))}))
}
