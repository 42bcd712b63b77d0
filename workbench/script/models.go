package script

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/exchange"
)

// readSolid returns all the bodies of a file as one group, or fails.
func (b *binding) readSolid(l *lua.LState) int {
	model, err := exchange.ReadModel(b.ctx, l.CheckString(1))
	check(l, err)
	if err := model.Err(); err != nil {
		check(l, fmt.Errorf("cannot import all of %s (read_bodies gives the rest): %w", l.CheckString(1), err))
	}
	return results(l, b.solid(model.Solid()))
}
