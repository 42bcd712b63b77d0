package document

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/sketch"
)

// NamedDimension is a number of a feature, or a dimension of a sketch. Formulas can use it as they do a parameter.
type NamedDimension struct {
	// Name is "d", the feature's id, and the field or the constraint: d2_length, d1_14. No edit changes it.
	Name    string
	Feature FeatureID
	// Field is set for a feature, Constraint for a dimension of a sketch, and both for a size of a stamp.
	Field      string
	Constraint sketch.ID
	Kind       expr.Kind
	Formula    string
	// Reference dimensions only measure, and formulas cannot use them.
	Reference bool
}

// dimensionName matches the names of dimensions in a formula, and captures the feature.
var dimensionName = regexp.MustCompile(`\bd([1-9][0-9]{0,8})_\w+`)

// DimensionName returns the name that formulas have for a field of a feature, or for a constraint of a sketch.
func DimensionName(id FeatureID, fieldOrConstraint string) string {
	return "d" + id.String() + "_" + strings.ReplaceAll(fieldOrConstraint, "-", "_")
}

// Dimensions returns those of one feature.
func (p *Part) Dimensions(id FeatureID) (all []NamedDimension) {
	f, ok := p.Feature(id)
	if !ok {
		return nil
	}
	for _, field := range Fields(f.Definition) {
		if field.Formula != nil {
			all = append(all, NamedDimension{
				Name: DimensionName(id, field.Name), Feature: id, Field: field.Name, Kind: field.Kind,
				Formula: *field.Formula,
			})
		}
	}
	if s, ok := f.Definition.(Sketch); ok && s.Geometry != nil {
		for _, c := range s.Geometry.Constraints() {
			if kind := c.Kind.Quantity(); c.Kind.IsDimension() {
				all = append(all, NamedDimension{
					Name: DimensionName(id, c.ID.String()), Feature: id, Constraint: c.ID, Kind: kind,
					Formula: cmp.Or(c.Formula, expr.Format(c.Value, kind)), Reference: c.Reference,
				})
			}
		}
		for _, t := range s.Geometry.Stamps() {
			for _, size := range t.Kind.Sizes() {
				all = append(all, NamedDimension{
					Name: DimensionName(id, t.ID.String()+"_"+size.Name), Feature: id, Field: size.Name,
					Constraint: t.ID,
					Kind:       size.Kind, Formula: t.Formula(size),
				})
			}
		}
	}
	return all
}

// Dimension returns the dimension of a name.
func (p *Part) Dimension(name string) (NamedDimension, bool) {
	if match := dimensionName.FindStringSubmatch(name); match != nil {
		id, _ := strconv.Atoi(match[1]) // at most nine digits
		for _, d := range p.Dimensions(FeatureID(id)) {
			if d.Name == name {
				return d, true
			}
		}
	}
	return NamedDimension{}, false
}

// SetDimension returns the part with another formula for a dimension, which may have the form "name = formula".
func (p *Part) SetDimension(name, formula string) (*Part, error) {
	d, ok := p.Dimension(name)
	if !ok {
		return nil, fmt.Errorf("there is no dimension named %q", name)
	}
	f, _ := p.Feature(d.Feature)
	changed := WithField(f.Definition, d.Field, func(f Field) { *f.Formula = formula })
	if s, ok := changed.(Sketch); ok {
		s.Geometry = s.editable()
		var err error
		if t, ok := s.Geometry.Stamp(d.Constraint); ok {
			_, err = s.Geometry.SetStamp(t.With(d.Field, formula), p.Lookup())
		} else {
			err = s.Geometry.SetFormula(d.Constraint, formula, p.Lookup())
		}
		if err != nil {
			return nil, err
		}
		changed = s
	}
	edited := p.Redefine(d.Feature, changed)
	d, _ = edited.Dimension(name)
	if _, err := expr.Eval(d.Formula, d.Kind, WithVariables(changed, d.Field, edited.Lookup())); err != nil {
		return nil, err
	}
	return edited, nil
}

// withAssignments moves each formula of the form "name = formula" out of a definition and into the parameters.
func (p *Part) withAssignments(d Definition) (*Part, Definition) {
	edited := p
	hoist := func(text string, kind expr.Kind) string {
		name, formula := expr.Assignment(text)
		if name == "" {
			return text
		}
		if bare, err := strconv.ParseFloat(formula, 64); err == nil {
			formula = expr.Format(bare, kind)
		}
		edited = edited.withParameter(name, formula)
		return name
	}
	hoisted := withFormulas(d, func(_, text string, kind expr.Kind) string { return hoist(text, kind) })
	if edited == p {
		return p, d
	}
	return edited, hoisted
}

// withFormulas returns a definition with each of its formulas rewritten. Those of a sketch belong to no field.
func withFormulas(d Definition, rewrite func(field, formula string, kind expr.Kind) string) Definition {
	if s, ok := d.(Sketch); ok {
		s.Geometry = s.editable()
		s.Geometry.RewriteQuantities(func(formula string, kind expr.Kind) string { return rewrite("", formula, kind) })
		return s
	}
	return Visit(d, EachField(func(f Field) {
		if f.Formula != nil {
			*f.Formula = rewrite(f.Name, *f.Formula, f.Kind)
		}
	}))
}

// usesNewFormulas reports whether any formula names a dimension or chooses, which the first format cannot evaluate.
func (p *Part) usesNewFormulas() (uses bool) {
	note := func(_, formula string, _ expr.Kind) string {
		uses = uses || expr.Chooses(formula)
		for _, name := range dimensionName.FindAllString(formula, -1) {
			uses = uses || !slices.ContainsFunc(p.parameters, func(other Parameter) bool { return other.Name == name })
		}
		return formula
	}
	for _, parameter := range p.parameters {
		note("", parameter.Formula, expr.Number)
	}
	for _, e := range p.features {
		withFormulas(*e.definition, note)
	}
	return uses
}
