package script

import (
	"image/color"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/sketch"
)

// step is a feature that a script holds.
type step struct {
	*workpiece
	id document.FeatureID
}

// held is a body that a script holds.
type held struct {
	*workpiece
	id document.BodyID
}

func (w *workpiece) feature(id document.FeatureID) lua.LValue {
	return wrap(w.binding.LState, step{w, id}, w.binding.featureType)
}

func (w *workpiece) body(b document.Body) lua.LValue {
	return wrap(w.binding.LState, held{w, b.ID}, w.binding.bodyType)
}

func (s step) live(l *lua.LState) document.Feature {
	f, ok := s.Part.Feature(s.id)
	if !ok {
		l.RaiseError("this feature has been deleted")
	}
	return f
}

func (h held) live(l *lua.LState) document.Body {
	for _, b := range h.Bodies() {
		if b.ID == h.id {
			return b
		}
	}
	l.RaiseError("this body is gone")
	return document.Body{}
}

func same[T comparable](l *lua.LState) int {
	a, _ := unwrap[T](l.Get(1))
	b, ok := unwrap[T](l.Get(2))
	return results(l, lua.LBool(ok && a == b))
}

func (b *binding) defineFeatures() {
	self := func(l *lua.LState) (step, document.Feature) {
		s := argument[step](l, 1, "feature")
		return s, s.live(l)
	}
	methods := functions{
		"set": func(l *lua.LState) int {
			s, f := self(l)
			table, part := l.CheckTable(2), s.Part
			if hasFields(table) {
				part = part.Redefine(f.ID, s.assign(l, f.Definition, table, s.Before(f.ID)))
				s.Result = s.try(l, labelled(l, part, f.ID, table), f.ID)
			} else {
				s.use(l, labelled(l, part, f.ID, table))
			}
			return results(l, l.Get(1))
		},
		"edit": func(l *lua.LState) int {
			s, f := self(l)
			s.draw(l, s.Part, f.ID, l.CheckFunction(2))
			return results(l, l.Get(1))
		},
		"delete": func(l *lua.LState) int {
			s, f := self(l)
			s.use(l, s.Part.Remove(f.ID))
			return 0
		},
		"dependents": func(l *lua.LState) int {
			s, f := self(l)
			return results(l, tableOf(l, s.Part.Dependents(f.ID), s.feature))
		},
		"dimensions": func(l *lua.LState) int {
			s, f := self(l)
			return results(l, s.listDimensions(l, f.ID))
		},
		"move_to": func(l *lua.LState) int {
			s, f := self(l)
			part, err := s.Part.Reorder(f.ID, l.CheckInt(2)-1)
			check(l, err)
			s.use(l, part)
			return results(l, l.Get(1))
		},
	}
	index := b.SetFuncs(b.NewTable(), methods)
	b.featureType = b.newType(nil, functions{
		"__eq": same[step],
		"__index": func(l *lua.LState) int {
			if method := index.RawGetString(l.CheckString(2)); method != lua.LNil {
				return results(l, method)
			}
			s, f := self(l)
			return results(l, s.property(l, f, l.CheckString(2)))
		},
		"__tostring": func(l *lua.LState) int {
			_, f := self(l)
			return results(l, lua.LString(f.Name))
		},
	})
}

func (s step) property(l *lua.LState, f document.Feature, name string) lua.LValue {
	outcome := s.Outcome(f.ID)
	switch name {
	case "name":
		return lua.LString(f.Name)
	case "kind":
		return lua.LString(f.Definition.Kind())
	case "state":
		return lua.LString(outcome.State.String())
	case "hidden":
		return lua.LBool(f.Hidden)
	case "suppressed":
		return lua.LBool(f.Suppressed)
	case "colour", "color":
		return lua.LString(document.FormatColour(f.Colour))
	case "warning":
		if warning := outcome.Warning(); warning != "" {
			return lua.LString(warning)
		}
	case "error":
		if outcome.Err != nil {
			return lua.LString(outcome.Err.Error())
		}
	}
	for _, field := range document.Fields(f.Definition) {
		if luaName(field.Name) == name {
			return s.valueOf(l, field)
		}
	}
	return lua.LNil
}

func (s step) valueOf(l *lua.LState, f document.Field) lua.LValue {
	ref := func(r document.Ref) lua.LValue { return wrap(l, r, s.binding.refType) }
	switch {
	case f.Formula != nil:
		return lua.LString(*f.Formula)
	case f.Chosen != nil:
		return lua.LString(luaName(*f.Chosen))
	case f.Flag != nil:
		return lua.LBool(*f.Flag)
	case f.Refs != nil:
		return tableOf(l, *f.Refs, ref)
	case f.Profile != nil && f.Profile.Face.Kind != document.NoRef:
		return ref(f.Profile.Face)
	case f.Profile != nil:
		return s.feature(f.Profile.Sketch)
	case f.Ref.Kind != document.NoRef:
		return ref(*f.Ref)
	}
	return lua.LNil
}

// label reads the name, the colour and whether something is hidden, where a table has them.
func label(l *lua.LState, table *lua.LTable, name *string, colour *color.NRGBA, hidden *bool) {
	if value := table.RawGetString("name"); value != lua.LNil {
		if *name = strings.TrimSpace(value.String()); *name == "" {
			l.RaiseError("a name must not be empty")
		}
	}
	for _, key := range []string{"colour", "color"} {
		if value := table.RawGetString(key); value != lua.LNil {
			var err error
			*colour, err = document.ParseColour(value.String())
			check(l, err)
		}
	}
	if value := table.RawGetString("hidden"); value != lua.LNil {
		*hidden = lua.LVAsBool(value)
	}
}

func isLabel(key string) bool {
	return key == "name" || key == "colour" || key == "color" || key == "hidden" || key == "suppressed"
}

func hasFields(table *lua.LTable) (has bool) {
	table.ForEach(func(key, _ lua.LValue) { has = has || !isLabel(key.String()) })
	return has
}

func labelled(l *lua.LState, part *document.Part, id document.FeatureID, table *lua.LTable) *document.Part {
	f, _ := part.Feature(id)
	label(l, table, &f.Name, &f.Colour, &f.Hidden)
	if value := table.RawGetString("suppressed"); value != lua.LNil {
		f.Suppressed = lua.LVAsBool(value)
	}
	return part.Update(f)
}

// draw lets a function edit a sketch of a part, and then makes that part the workpiece's.
func (w *workpiece) draw(l *lua.LState, part *document.Part, id document.FeatureID, edit *lua.LFunction) {
	f, _ := part.Feature(id)
	definition, ok := f.Definition.(document.Sketch)
	result := w.try(l, part, 0)
	outcome, started := result.Outcome(id), w.Result
	if !ok || outcome.Sketch == nil {
		l.RaiseError("%s is not a sketch that can be edited", f.Name)
	}
	if edit != nil {
		d := &drawing{
			Sketch: outcome.Sketch.Clone(), binding: w.binding, items: map[sketch.ID]lua.LValue{},
			names: part.Lookup(), home: &home{w, id, &definition, result},
		}
		results(l, edit, wrap(l, d, w.binding.sketchType))
		l.Call(1, 0)
		if d.solve(); w.Result != started {
			l.RaiseError("the part cannot be edited while one of its sketches is being drawn")
		}
		definition.Geometry = d.Clone()
	}
	w.Result = w.try(l, part.Redefine(id, definition), id)
}

// home is the feature that a drawing belongs to.
type home struct {
	owner      *workpiece
	id         document.FeatureID
	definition *document.Sketch
	result     *document.Result
}

// project adds the shadow of an edge to a part's sketch.
func project(c call) lua.LValue {
	h := c.home
	if h == nil {
		c.l.RaiseError("only the sketch of a part has edges to project")
	}
	stage := h.result.Before(h.id)
	h.definition.Geometry = c.Sketch
	grown, id, err := h.definition.Project(stage, h.result.Outcome(h.id).Frame,
		h.owner.refOf(c.l, "the edge", c.l.CheckAny(2), document.AsEdge, stage))
	check(c.l, err)
	*h.definition, c.Sketch = grown, grown.Geometry
	return c.item(id)
}

// projectSection adds the curves in which a part's sketch cuts it.
func projectSection(c call) lua.LValue {
	h := c.home
	if h == nil {
		c.l.RaiseError("only the sketch of a part has a section to project")
	}
	h.definition.Geometry = c.Sketch
	grown, ids, err := h.definition.ProjectSection(c.binding.ctx, h.result.Before(h.id), h.result.Outcome(h.id).Frame,
		func(geom.Segment) bool { return true })
	check(c.l, err)
	*h.definition, c.Sketch = grown, grown.Geometry
	return c.list(ids)
}

func (b *binding) defineBodies() {
	self := func(l *lua.LState) (held, document.Body) {
		h := argument[held](l, 1, "body")
		return h, h.live(l)
	}
	index := b.SetFuncs(b.NewTable(), functions{
		"solid": func(l *lua.LState) int {
			_, body := self(l)
			return results(l, b.solid(body.Solid))
		},
		"set": func(l *lua.LState) int {
			h, body := self(l)
			style := h.Part.Style(body.ID)
			label(l, optionsAt(l, 2, "name", "colour", "color", "hidden").table, &style.Name, &style.Colour,
				&style.Hidden)
			h.use(l, h.Part.Restyle(style))
			return results(l, l.Get(1))
		},
	})
	b.bodyType = b.newType(nil, functions{
		"__eq": same[held],
		"__index": func(l *lua.LState) int {
			switch _, body := self(l); l.CheckString(2) {
			case "name":
				return results(l, lua.LString(body.Name))
			case "hidden":
				return results(l, lua.LBool(body.Hidden))
			case "colour", "color":
				return results(l, lua.LString(document.FormatColour(body.Colour)))
			}
			return results(l, index.RawGetString(l.CheckString(2)))
		},
		"__tostring": func(l *lua.LState) int {
			_, body := self(l)
			return results(l, lua.LString(body.Name))
		},
	})
}
