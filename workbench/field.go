package workbench

import (
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
)

const profileField = "profile"

// field is one field of a definition. One of its pointers is set, and writing through it counts only during a visit.
type field struct {
	name    string
	formula *string
	kind    expr.Kind
	flag    *bool
	chosen  *string
	options []string
	ref     *document.Ref
	refs    *[]document.Ref
	roles   document.Role
	profile *document.Profile
}

// eachField is a document.Visitor.
type eachField func(field)

func (each eachField) Number(name string, formula *string, kind expr.Kind, _ string) {
	each(field{name: name, formula: formula, kind: kind})
}

func (each eachField) Flag(name string, on *bool) { each(field{name: name, flag: on}) }

func (each eachField) Choice(name string, chosen *string, options ...string) {
	each(field{name: name, chosen: chosen, options: options})
}

func (each eachField) Ref(name string, ref *document.Ref, roles document.Role) {
	each(field{name: name, ref: ref, roles: roles})
}

func (each eachField) Refs(name string, refs *[]document.Ref, roles document.Role) {
	each(field{name: name, refs: refs, roles: roles})
}

func (each eachField) Profile(p *document.Profile) {
	each(field{name: profileField, profile: p, roles: document.AsSketch})
}

func fieldsOfDefinition(d document.Definition) (fields []field) {
	document.Visit(d, eachField(func(f field) { fields = append(fields, f) }))
	return fields
}

// withField returns a definition with one field edited.
func withField(d document.Definition, name string, edit func(field)) document.Definition {
	return document.Visit(d, eachField(func(f field) {
		if f.name == name {
			edit(f)
		}
	}))
}

// picked returns what a field that is filled by picking holds.
func (f field) picked() []document.Ref {
	switch {
	case f.refs != nil:
		return *f.refs
	case f.ref != nil && f.ref.Kind != document.NoRef:
		return []document.Ref{*f.ref}
	case f.profile != nil && f.profile.Sketch != 0:
		return []document.Ref{document.OfFeature(f.profile.Sketch)}
	}
	return nil
}

// lacking reports whether something must be picked for the field.
func (f field) lacking() bool {
	return f.roles != 0 && f.roles&document.Optional == 0 && len(f.picked()) == 0
}

// labelOf turns the name of a field, an option or a kind into words for the screen.
func labelOf(name string) string {
	return strings.ToUpper(name[:1]) + strings.ReplaceAll(name[1:], "-", " ")
}
