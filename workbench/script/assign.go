package script

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/document"
)

// assign returns a definition with the fields that a table names. Points in it pick from a stage.
func (w *workpiece) assign(
	l *lua.LState, d document.Definition, table *lua.LTable, stage document.Stage,
) document.Definition {
	var known []string
	d = document.Visit(d, document.EachField(func(f document.Field) {
		name := luaName(f.Name)
		value := table.RawGetString(name)
		switch known = append(known, name); {
		case f.Profile != nil:
			known = append(known[:len(known)-1], "sketch", "regions", "profile")
			w.assignProfile(l, f.Profile, table, stage)
		case f.Chosen != nil:
			assignChoice(l, f, table)
		case value == lua.LNil:
		case f.Formula != nil:
			*f.Formula = formulaOf(l, name, value, f.Kind)
		case f.Flag != nil:
			*f.Flag = lua.LVAsBool(value)
		case f.Ref != nil:
			*f.Ref = w.refOf(l, name, value, f.Roles, stage)
		default:
			*f.Refs = w.refsOf(l, name, value, f.Roles, stage)
		}
	}))
	table.ForEach(func(key, _ lua.LValue) {
		if !isLabel(key.String()) && !slices.Contains(known, key.String()) {
			l.RaiseError("this %s has no field %q, only %s", d.Kind(), key.String(), strings.Join(known, ", "))
		}
	})
	return d
}

// assignChoice takes the option that a table gives or, where it gives none, one that it has a field named for.
func assignChoice(l *lua.LState, f document.Field, table *lua.LTable) {
	value := table.RawGetString(luaName(f.Name))
	var names []string
	for _, option := range f.Options {
		names = append(names, luaName(option))
		if strings.EqualFold(luaName(option), luaName(value.String())) && value != lua.LNil {
			*f.Chosen = option
			return
		}
	}
	if value != lua.LNil {
		l.RaiseError("the %s %q is not one of %s", f.Name, value.String(), strings.Join(names, ", "))
	}
	given := func(name string) bool { return table.RawGetString(name) != lua.LNil }
	if i := slices.IndexFunc(names, given); i >= 0 && *f.Chosen == f.Options[0] {
		*f.Chosen = f.Options[i]
	}
}

func (w *workpiece) assignProfile(l *lua.LState, p *document.Profile, table *lua.LTable, stage document.Stage) {
	if value := table.RawGetString("sketch"); value != lua.LNil {
		*p = document.Profile{Sketch: w.refOf(l, "sketch", value, document.AsSketch, w.Before(0)).Feature}
	}
	if value := table.RawGetString("profile"); value != lua.LNil {
		ref := w.refOf(l, "profile", value, document.AsSketch|document.AsFace, stage)
		if *p = (document.Profile{Face: ref}); ref.Kind == document.FeatureRef {
			*p = document.Profile{Sketch: ref.Feature}
		}
	}
	value := table.RawGetString("regions")
	if value == lua.LNil {
		return
	}
	points, ok := value.(*lua.LTable)
	outcome := w.Outcome(p.Sketch)
	if !ok || outcome == nil || outcome.Arrangement == nil {
		l.RaiseError("regions must be a list of {x, y}, in a sketch")
	}
	p.Regions = nil
	for i := range points.Len() {
		at, isPoint := triple(points.RawGetInt(i + 1))
		region, found := outcome.Arrangement.RegionAt(at.V2())
		if !isPoint || !found {
			l.RaiseError("item %d of regions is not an {x, y} inside a region of the sketch", i+1)
		}
		p.Regions = append(p.Regions, outcome.RegionRef(region))
	}
}

// refsOf reads a list of references, or a single one.
func (w *workpiece) refsOf(
	l *lua.LState, name string, value lua.LValue, roles document.Role, stage document.Stage,
) (refs []document.Ref) {
	table, isList := value.(*lua.LTable)
	if _, isPoint := triple(value); isPoint || !isList {
		return []document.Ref{w.refOf(l, name, value, roles, stage)}
	}
	for i := range table.Len() {
		refs = append(refs, w.refOf(l, name, table.RawGetInt(i+1), roles, stage))
	}
	return refs
}

// refOf reads a reference. A point stands for whatever is nearest that suits the roles, and false for none.
func (w *workpiece) refOf(
	l *lua.LState, name string, value lua.LValue, roles document.Role, stage document.Stage,
) document.Ref {
	if ref, ok := unwrap[document.Ref](value); ok || value == lua.LFalse {
		return ref
	} else if s, ok := unwrap[step](value); ok && s.workpiece == w {
		return document.OfFeature(s.id)
	} else if h, ok := unwrap[held](value); ok && h.workpiece == w {
		return document.OfBody(h.id)
	} else if it, ok := unwrap[item](value); ok && it.home != nil && it.home.owner == w {
		return document.OfElement(it.home.id, it.id)
	}
	if text, ok := value.(lua.LString); ok {
		base, err := document.ParseBase(string(text))
		check(l, err)
		return document.OnBase(base)
	}
	p, ok := triple(value)
	if !ok {
		l.RaiseError("%s must be %s of this part", name, roles.String())
	}
	kind := document.FaceRef
	if roles&document.AsEdge != 0 ||
		roles&(document.AsFace|document.AsPlane) == 0 && roles&(document.AsCurve|document.AsLine) != 0 {
		kind = document.EdgeRef
	} else if roles&^document.Optional == document.AsPoint {
		kind = document.VertexRef
	}
	ref, err := stage.Nearest(kind, p)
	check(l, err)
	if found, err := stage.Find(ref); err == nil && roles&document.AsBody != 0 && found.Roles&roles == 0 {
		return document.OfBody(found.Body.ID)
	}
	return ref
}
