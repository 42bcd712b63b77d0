package script

import (
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/vec"
)

// options is a table of named values within argument n.
type options struct {
	l     *lua.LState
	n     int
	table *lua.LTable
}

// optionsAt reads argument n, which may be left out.
func optionsAt(l *lua.LState, n int, known ...string) options {
	return optionsIn(l, n, l.OptTable(n, l.NewTable()), known...)
}

// optionsIn refuses a name that is not known, so that a slip of the pen is not passed over.
func optionsIn(l *lua.LState, n int, table *lua.LTable, known ...string) options {
	table.ForEach(func(key, _ lua.LValue) {
		if name, named := key.(lua.LString); named && !slices.Contains(known, string(name)) {
			l.ArgError(n, fmt.Sprintf("there is no option %q, only %s", name, strings.Join(known, ", ")))
		}
	})
	return options{l, n, table}
}

func (o options) number(name string, otherwise float64) float64 {
	value := o.table.RawGetString(name)
	if value == lua.LNil {
		return otherwise
	}
	x, ok := value.(lua.LNumber)
	if !ok || !isFinite(float64(x)) {
		o.l.ArgError(o.n, name+" must be a finite number")
	}
	return float64(x)
}

func (o options) flag(name string) bool { return lua.LVAsBool(o.table.RawGetString(name)) }

func (o options) vector(name string, otherwise vec.V3) vec.V3 {
	value := o.table.RawGetString(name)
	if value == lua.LNil {
		return otherwise
	}
	v, ok := triple(value)
	if !ok {
		o.l.ArgError(o.n, name+" must be {x, y, z}")
	}
	return v
}
