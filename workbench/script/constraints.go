package script

import (
	"fmt"
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/sketch"
)

func constraintMethods() sketchMethods {
	methods := sketchMethods{}
	for _, kind := range sketch.Relations() {
		if kind != sketch.Offset { // the editing operation of that name makes it
			methods[kind.String()] = func(c call) lua.LValue { return c.constrain(kind) }
		}
	}
	return methods
}

// constrain takes elements and, for a dimension, a value. Without one, the dimension keeps what it measures.
func (c call) constrain(kind sketch.Relation) lua.LValue {
	last := c.l.GetTop()
	value := c.l.Get(last)
	hasValue := kind.IsDimension() && value.Type() != lua.LTUserData
	if hasValue {
		last--
	}
	var on []sketch.ID
	for n := 2; n <= last; n++ {
		on = append(on, c.id(n))
	}
	id, err := c.Constrain(kind, on...)
	check(c.l, err)
	if !hasValue {
		return c.item(id)
	}
	drawn, _ := c.Constraint(id)
	if err = c.setValue(id, value); err != nil {
		c.Delete(id)
	} else if wanted, _ := c.Constraint(id); kind == sketch.Angle && c.headToTail(on) &&
		math.Abs(180-drawn.Value-wanted.Value) < math.Abs(drawn.Value-wanted.Value) {
		// The angle in such a corner and the turn between the directions are both called the angle. The nearer is meant.
		c.Supplement(id)
		err = c.setValue(id, value)
	}
	return c.made(id, err)
}

func (d *drawing) headToTail(lines []sketch.ID) bool {
	if len(lines) != 2 {
		return false
	}
	a, _ := d.Element(lines[0])
	b, _ := d.Element(lines[1])
	return a.Points[1] == b.Points[0] || a.Points[0] == b.Points[1]
}

// setValue takes a number, or the text of a number field.
func (d *drawing) setValue(id sketch.ID, value lua.LValue) error {
	d.drag = nil
	switch value := value.(type) {
	case lua.LNumber:
		return d.SetValue(id, float64(value))
	case lua.LString:
		return d.SetFormula(id, string(value), d.names)
	}
	return fmt.Errorf("the value of a dimension is a number or text, not %v", value.Type())
}
