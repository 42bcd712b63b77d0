package script

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/exchange"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/measure"
)

// workpiece is a part that a script edits. Its result is always up to date.
type workpiece struct {
	binding *binding
	*document.Result
}

func (b *binding) workpiece(part *document.Part, previous *document.Result) (*workpiece, error) {
	result, err := document.Regenerate(b.ctx, part, previous)
	return &workpiece{b, result}, err
}

func (b *binding) holdPart(d document.Document) (lua.LValue, func() document.Document, error) {
	w, err := b.workpiece(d.(*document.Part), nil)
	return wrap(b.LState, w, b.partType), func() document.Document { return w.Part }, err
}

// try regenerates an edit, and raises the failure of one feature, if it has one.
func (w *workpiece) try(l *lua.LState, edited *document.Part, id document.FeatureID) *document.Result {
	result, err := document.Regenerate(w.binding.ctx, edited, w.Result)
	check(l, err)
	if f, ok := edited.Feature(id); ok && result.Outcome(id).Err != nil {
		check(l, fmt.Errorf("%s: %w", f.Name, result.Outcome(id).Err))
	}
	return result
}

func (w *workpiece) use(l *lua.LState, edited *document.Part) { w.Result = w.try(l, edited, 0) }

type partMethods map[string]func(*lua.LState, *workpiece) lua.LValue

func luaName(name string) string { return strings.ReplaceAll(name, "-", "_") }

func (b *binding) defineParts() {
	hold := func(l *lua.LState, part *document.Part, made *document.Result) lua.LValue {
		w, err := b.workpiece(part, made)
		check(l, err)
		return wrap(l, w, b.partType)
	}
	b.define(functions{
		"part": func(l *lua.LState) int { return results(l, hold(l, document.NewPart(), nil)) },
		"open_part": func(l *lua.LState) int {
			partial := lua.LVAsBool(optionsAt(l, 2, "partial").table.RawGetString("partial"))
			part, made, notes := b.openPart(l, partial)
			if made == nil {
				return results(l, hold(l, part, nil))
			}
			return results(l, hold(l, part, made), texts(l, notes))
		},
	})
	methods := functions{"check": checkPart}
	for _, group := range []partMethods{addingMethods(), parameterMethods(), b.readingMethods(), settingMethods()} {
		for name, method := range group {
			methods[luaName(name)] = func(l *lua.LState) int {
				return results(l, method(l, argument[*workpiece](l, 1, "part")))
			}
		}
	}
	b.partType = b.newType(methods, functions{"__tostring": func(l *lua.LState) int {
		w := argument[*workpiece](l, 1, "part")
		return results(l, lua.LString(fmt.Sprintf("part (features %d, bodies %d)", len(w.Features), len(w.Bodies()))))
	}})
	b.refType = b.newType(nil, functions{"__tostring": func(l *lua.LState) int {
		return results(l, lua.LString(argument[document.Ref](l, 1, "reference").Kind.String()))
	}})
	b.defineFeatures()
	b.defineBodies()
}

func checkPart(l *lua.LState) int {
	if err := argument[*workpiece](l, 1, "part").Err(); err != nil {
		return results(l, lua.LFalse, lua.LString(err.Error()))
	}
	return results(l, lua.LTrue)
}

// addingMethods has a call for each kind of feature. Those with nothing to set come from files alone.
func addingMethods() partMethods {
	methods := partMethods{}
	for _, kind := range document.Kinds() {
		if len(document.Fields(kind)) > 0 {
			methods[kind.Kind()] = func(l *lua.LState, w *workpiece) lua.LValue {
				table := l.OptTable(2, l.NewTable())
				part, id := w.Part.Add(w.assign(l, kind, table, w.Before(0)))
				w.Result = w.try(l, labelled(l, part, id, table), id)
				return w.feature(id)
			}
		}
	}
	methods["sketch"] = func(l *lua.LState, w *workpiece) lua.LValue {
		part, id := w.Part.Add(document.Sketch{
			On: w.refOf(l, "the plane", l.CheckAny(2), document.AsPlane, w.Before(0)),
		})
		w.draw(l, part, id, l.OptFunction(3, nil))
		return w.feature(id)
	}
	methods["import"] = importBodies
	return methods
}

// importBodies adds the bodies of a file as one feature, unless any cannot be read.
func importBodies(l *lua.LState, w *workpiece) lua.LValue {
	path := l.CheckString(2)
	model, err := exchange.ReadModel(w.binding.ctx, path)
	check(l, err)
	check(l, model.Err())
	part := model.AddTo(w.Part, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	id := part.Features()[part.Active()-1].ID
	w.Result = w.try(l, part, id)
	return w.feature(id)
}

func formulaOf(l *lua.LState, name string, value lua.LValue, kind expr.Kind) string {
	switch value := value.(type) {
	case lua.LString:
		return string(value)
	case lua.LNumber:
		if isFinite(float64(value)) {
			return expr.Format(float64(value), kind)
		}
	}
	l.RaiseError("%s must be a finite number or a formula", name)
	return ""
}

func parameterMethods() partMethods {
	return partMethods{
		"set": func(l *lua.LState, w *workpiece) lua.LValue {
			set := w.Part.SetParameter
			if _, ok := w.Part.Dimension(l.CheckString(2)); ok {
				set = w.Part.SetDimension
			}
			part, err := set(l.CheckString(2), formulaOf(l, "the value", l.Get(3), expr.Number))
			check(l, err)
			w.use(l, part)
			return lua.LNil
		},
		"get": func(l *lua.LState, w *workpiece) lua.LValue {
			value, err := expr.Parse(l.CheckString(2), w.Part.Lookup())
			check(l, err)
			return lua.LNumber(value.Amount)
		},
		"unset": func(l *lua.LState, w *workpiece) lua.LValue {
			if users := w.Part.UsersOf(l.CheckString(2)); len(users) > 0 {
				l.RaiseError("%s is used by %s", l.CheckString(2), strings.Join(users, ", "))
			}
			w.use(l, w.Part.RemoveParameter(l.CheckString(2)))
			return lua.LNil
		},
		"rename-parameter": func(l *lua.LState, w *workpiece) lua.LValue {
			isMeant := func(p document.Parameter) bool { return p.Name == l.CheckString(2) }
			if !slices.ContainsFunc(w.Part.Parameters(), isMeant) {
				check(l, expr.Unknown(l.CheckString(2)))
			}
			check(l, expr.CheckName(l.CheckString(3)))
			part, err := w.Part.RenameParameters(map[string]string{l.CheckString(2): l.CheckString(3)})
			check(l, err)
			w.use(l, part)
			return lua.LNil
		},
		"parameters": func(l *lua.LState, w *workpiece) lua.LValue {
			return tableOf(l, w.Part.Parameters(), func(p document.Parameter) lua.LValue {
				return record(l, field{"name", lua.LString(p.Name)}, field{"formula", lua.LString(p.Formula)})
			})
		},
	}
}

func (b *binding) readingMethods() partMethods {
	methods := partMethods{
		"features": func(l *lua.LState, w *workpiece) lua.LValue {
			return tableOf(l, w.Features, func(o *document.Outcome) lua.LValue { return w.feature(o.ID) })
		},
		"feature": func(l *lua.LState, w *workpiece) lua.LValue {
			nameOf := func(f document.Feature) string { return f.Name }
			return w.feature(choose(l, "feature", w.Part.Features(), nameOf).ID)
		},
		"bodies": func(l *lua.LState, w *workpiece) lua.LValue { return tableOf(l, w.Bodies(), w.body) },
		"body": func(l *lua.LState, w *workpiece) lua.LValue {
			return w.body(choose(l, "body", w.Bodies(), func(b document.Body) string { return b.Name }))
		},
		"solid":  func(l *lua.LState, w *workpiece) lua.LValue { return b.solid(w.whole(l)) },
		"volume": func(l *lua.LState, w *workpiece) lua.LValue { return lua.LNumber(w.whole(l).Volume()) },
		"mass": func(l *lua.LState, w *workpiece) lua.LValue {
			return lua.LNumber(w.whole(l).Volume() * w.Part.Density() / 1000)
		},
		"measure":  measureParts,
		"callouts": listCallouts,
	}
	for kind := document.FaceRef; kind <= document.VertexRef; kind++ {
		methods[kind.String()] = func(l *lua.LState, w *workpiece) lua.LValue {
			return b.nearest(l, w.Before(0), kind, xyz(l, 2))
		}
	}
	return methods
}

func (b *binding) nearest(l *lua.LState, stage document.Stage, kind document.RefKind, p vec.V3) lua.LValue {
	ref, err := stage.Nearest(kind, p)
	check(l, err)
	return wrap(l, ref, b.refType)
}

// whole refuses to give a solid that is not what the features describe.
func (w *workpiece) whole(l *lua.LState) *solid.Solid {
	check(l, w.Err())
	return w.Body
}

// choose returns the item that argument 2 names or numbers. A negative number counts from the end.
func choose[T any](l *lua.LState, what string, items []T, nameOf func(T) string) T {
	key := l.CheckAny(2)
	i := slices.IndexFunc(items, func(item T) bool { return lua.LString(nameOf(item)) == key })
	if n, ok := key.(lua.LNumber); ok {
		if i = int(n) - 1; n < 0 {
			i = len(items) + int(n)
		}
	}
	if i < 0 || i >= len(items) {
		l.RaiseError("the part has no %s %s", what, key.String())
	}
	return items[i]
}

func measureParts(l *lua.LState, w *workpiece) lua.LValue {
	find := func(n int) document.Found {
		const measurable = document.AsFace | document.AsCurve | document.AsPoint | document.AsLine | document.AsPlane
		found, err := w.Before(0).Find(w.refOf(l, "what is measured", l.CheckAny(n), measurable, w.Before(0)))
		if check(l, err); found.Roles&measurable == 0 {
			l.ArgError(n, "a face, an edge, a point, an axis or a plane expected")
		}
		return found
	}
	readings, table := measure.Of(find(2)), l.NewTable()
	if l.GetTop() > 2 {
		readings, _ = measure.Between(find(2), find(3))
	}
	for _, r := range readings {
		table.RawSetString(luaName(r.Name), lua.LNumber(r.Value))
	}
	return table
}

func settingMethods() partMethods {
	return partMethods{
		"save": func(l *lua.LState, w *workpiece) lua.LValue {
			check(l, document.Save(l.CheckString(2), w.Part))
			return lua.LNil
		},
		"roll-back": func(l *lua.LState, w *workpiece) lua.LValue {
			active := len(w.Features)
			if l.GetTop() > 1 {
				active = w.Part.Index(argument[step](l, 2, "feature").live(l).ID) + 1
			}
			w.use(l, w.Part.RollTo(active))
			return lua.LNil
		},
		"density": func(l *lua.LState, w *workpiece) lua.LValue {
			if l.GetTop() > 1 {
				part, err := w.Part.WithDensity(number(l, 2))
				check(l, err)
				w.use(l, part)
			}
			return lua.LNumber(w.Part.Density())
		},
		"units": func(l *lua.LState, w *workpiece) lua.LValue {
			if l.GetTop() > 1 {
				units, ok := map[string]expr.Units{"mm": expr.Millimetres, "in": expr.Inches}[l.CheckString(2)]
				if !ok {
					check(l, errors.New(`the units are "mm" or "in"`))
				}
				w.use(l, w.Part.WithUnits(units))
			}
			return lua.LString(w.Part.Units().String())
		},
	}
}
