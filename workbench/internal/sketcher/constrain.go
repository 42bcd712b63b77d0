package sketcher

import (
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/workbench/ui"
)

// rule is the command of one kind of constraint.
type rule struct {
	kind     sketch.Relation
	shortcut string
	hint     string // what to click
	most     int    // elements in one constraint
}

func rules() []rule {
	return []rule{
		{sketch.Coincident, "I", "two points to join, or a point and a curve", 2},
		{sketch.OnCurve, "", "a point and the curve that it lies on", 2},
		{sketch.Horizontal, "H", "a line, or two points", 2},
		{sketch.Vertical, "V", "a line, or two points", 2},
		{sketch.Parallel, "Shift+P", "two lines", 2},
		{sketch.Perpendicular, "Shift+L", "two lines", 2},
		{sketch.Tangent, "T", "two curves that touch smoothly", 2},
		{sketch.Concentric, "Shift+C", "two circles or arcs", 2},
		{sketch.Midpoint, "Shift+M", "a point and a line or an arc", 2},
		{sketch.Symmetric, "Shift+S", "two points or curves, then the line between them", 3},
		{sketch.Equal, "E", "two lines, or two circles or arcs", 2},
		{sketch.Equidistant, "", "two points or lines, then the point that is as far from both", 4},
		{sketch.Fix, "Shift+F", "a point or a curve to hold in place", 1},
		{sketch.Length, "", "a line or an arc", 1},
		{sketch.Distance, "", "two points, lines or circles", 2},
		{sketch.HorizontalDistance, "", "a line, or two points", 2},
		{sketch.VerticalDistance, "", "a line, or two points", 2},
		{sketch.Angle, "", "two lines, or an arc", 2},
		{sketch.Radius, "", "a circle or an arc", 1},
		{sketch.Diameter, "", "a circle or an arc", 1},
		{sketch.SemiMajor, "", "an ellipse", 1},
		{sketch.SemiMinor, "", "an ellipse", 1},
	}
}

func nameOf(kind sketch.Relation) string {
	name := kind.String()
	switch kind {
	case sketch.OnCurve:
		return "Point on curve"
	case sketch.SemiMajor, sketch.SemiMinor:
		name += " axis"
	default:
		name = strings.ReplaceAll(name, "-", " ")
	}
	return strings.ToUpper(name[:1]) + name[1:]
}

func iconOf(kind sketch.Relation) string {
	if kind.IsDimension() {
		return "dimension"
	}
	return kind.String()
}

// groups splits a selection into the elements of as many constraints as it asks for, or returns nil.
func (e *Editor) groups(kind sketch.Relation, selection []sketch.ID) [][]sketch.ID {
	fit := func(groups [][]sketch.ID) bool {
		return len(groups) > 0 && !slices.ContainsFunc(groups, func(on []sketch.ID) bool { return e.sketch.CanConstrain(kind, on...) != nil })
	}
	var each, pairs [][]sketch.ID
	curves := slices.DeleteFunc(slices.Clone(selection), func(id sketch.ID) bool { k, _ := e.kindOf(id); return k == sketch.Point })
	if len(curves) == 0 {
		curves = selection
	}
	for i, id := range curves { // a box selects the curves' points too
		if each = append(each, []sketch.ID{id}); i > 0 {
			pairs = append(pairs, []sketch.ID{curves[0], id})
		}
	}
	choices := [][][]sketch.ID{{selection}, each, pairs}
	if kind.IsDimension() {
		choices = choices[:1]
	}
	if i := slices.IndexFunc(choices, fit); i >= 0 {
		return choices[i]
	}
	return nil
}

// constrain applies a relation to a selection, and reports whether the selection suits it.
func (e *Editor) constrain(kind sketch.Relation, selection []sketch.ID) bool {
	groups := e.groups(kind, selection)
	if groups == nil {
		return false
	}
	s, id := e.sketch.Clone(), sketch.ID(0)
	for _, on := range groups {
		id, _ = s.Constrain(kind, on...) // groups has checked them
	}
	if e.selection = nil; kind.IsDimension() {
		e.placeLabel(s, id)
		e.editDimension(s, id, true)
	} else {
		e.solveAndCommit(nameOf(kind), s)
	}
	return true
}

// constrainTool collects clicks until they suit its relation, again and again.
type constrainTool struct {
	idle
	rule rule
}

func (e *Editor) startRule(id string, r rule) {
	selection := e.selected(anyElement)
	e.endTool()
	if !e.constrain(r.kind, selection) {
		if e.selection = selection; len(selection) >= r.most {
			e.selection = nil
		}
		e.startTool(id, constrainTool{idle{e}, r})
	}
}

func (t constrainTool) hint() string { return nameOf(t.rule.kind) + ": click " + t.rule.hint + "." }

func (t constrainTool) move() { t.hover, _ = t.sketch.Pick(t.cursor, t.reach()) }

func (t constrainTool) press(ui.Event) {
	if t.hover == 0 || slices.Contains(t.selection, t.hover) {
		return
	}
	t.selection = append(t.selection, t.hover)
	// One point or line would be measured from an axis, but a second click is more likely.
	kind, _ := t.kindOf(t.hover)
	if waits := t.rule.kind.IsDimension() && (kind == sketch.Point || t.rule.kind == sketch.Angle && kind != sketch.Arc); waits && len(t.selection) < t.rule.most {
		return
	}
	if err := t.sketch.CanConstrain(t.rule.kind, t.selection...); err == nil {
		t.constrain(t.rule.kind, t.selection)
	} else if len(t.selection) >= t.rule.most {
		t.selection = nil
		t.fail(err)
	}
}

func (t constrainTool) back() bool { return t.deselect() }

func (e *Editor) deselect() bool {
	had := len(e.selection) > 0
	e.selection = nil
	return had
}
