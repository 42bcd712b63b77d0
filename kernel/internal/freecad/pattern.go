package freecad

import (
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
)

// pattern is a mirror or a pattern, or a series of them of which each repeats all that the others have made.
func (j *job) pattern() {
	steps := j.itemsOf(j.it.Members("Transformations")...)
	if !j.it.is("PartDesign::MultiTransform") {
		steps = []*item{j.it}
	}
	const wholeBody = 1
	const together, inTurn = 0, 1
	members := j.itemsOf(j.it.Members("Originals")...)
	whole := document.Originals{Repeat: refsOf(j.body())}
	// FreeCAD's Link branch says it with a flag.
	if j.it.Int("TransformMode") == wholeBody || j.it.Text("SubTransform") == "false" || len(members) == 0 {
		j.repeat(steps, whole, true)
		return
	}
	switch way := j.reading(3); {
	case way == together:
		j.repeat(steps, j.originals(members), true)
	case way == inTurn && len(members) > 1:
		// FreeCAD makes all the copies of one original before the next, in the order in which they were picked.
		for i := range members {
			j.repeat(steps, j.originals(members[i:i+1]), i == len(members)-1)
		}
	case way == inTurn:
		j.pass()
	default:
		// The originals may be all that there is, with a shell or a stored shape among them.
		j.repeat(steps, whole, true)
	}
}

// repeat adds a feature for each step. The last of all bears the item's label.
func (j *job) repeat(steps []*item, originals document.Originals, last bool) {
	for i, step := range steps {
		own := job{translator: j.translator, it: step, bodies: j.bodies, readings: j.readings}
		d := own.repetition(originals)
		j.check(own.err)
		j.notes, j.readings = append(j.notes, own.notes...), own.readings
		name := step.Label
		if last && i == len(steps)-1 {
			name = j.it.Label
		} else if step == j.it {
			name = fmt.Sprintf("%s (%d)", name, len(j.tools)+1)
		}
		id := j.add(name, d)
		// Copies that cut nothing may be meant: the first step of a symmetrical feature, say.
		if (len(steps) > 1 || !last || len(j.tools) > 0) && j.forgiveIdle(id) {
			continue
		}
		if j.err != nil || j.outcome(id).Tool == nil && j.outcome(id).Body == j.outcome(id).Before {
			continue // a count of 1 makes nothing to repeat
		}
		if j.tools = append(j.tools, id); originals.Repeat[0].Kind != document.BodyRef {
			originals.Repeat = append(slices.Clone(originals.Repeat), document.OfFeature(id))
		}
	}
}

func (j *job) originals(members []*item) (o document.Originals) {
	body := document.OfBody(j.body())
	for _, original := range members {
		for _, it := range j.withSupports(original) {
			if len(it.tools) == 0 && !it.isSuppressed() && j.outcome(it.feature).State != document.Suppressed {
				j.fail("%.80s, which it repeats, is no feature that adds or cuts here", it.Label)
			}
			for _, tool := range it.tools {
				o.Repeat = j.withRef(o.Repeat, document.OfFeature(tool))
			}
			// The copies of a feature that began a body, or that worked on another, must be told where to go.
			began := j.base(it) == nil && len(j.result.Before(it.feature).Bodies()) > 0
			if began || !slices.Equal(it.made, j.bodies) {
				o.Into = body
			}
		}
	}
	if len(o.Repeat) == 0 {
		j.fail("it repeats nothing")
	}
	return o
}

// withSupports returns an original after those that it takes along: a blend may be repeated with what it is on.
func (j *job) withSupports(original *item) []*item {
	all := []*item{original}
	for it := original; original.Bool("SupportTransform") && it.Has("SupportTransform") && j.base(it) != nil &&
		!slices.Contains(all, j.base(it)); it = j.base(it) {
		all = append(all, j.base(it))
	}
	return all
}

// byOffset is the mode in which a pattern gives the step between copies, and not their whole reach.
const byOffset = 1

func (j *job) repetition(originals document.Originals) document.Definition {
	switch j.it.Type {
	case "PartDesign::Mirrored":
		return document.Mirror{Originals: originals, Plane: j.plane(j.first(j.it, "MirrorPlane"))}
	case "PartDesign::LinearPattern":
		p := document.LinearPattern{Originals: originals, First: j.row("")}
		if j.it.Int("Occurrences2") > 1 {
			p.Second = j.row("2")
		}
		return p
	case "PartDesign::PolarPattern":
		p := document.CircularPattern{Originals: originals, Angle: j.angle("Angle")}
		p.Count = j.number("Occurrences", expr.Number)
		if j.it.Int("Mode") == byOffset && j.it.Int("Occurrences") > 1 {
			p.Angle = grouped(j.angle("Offset")) + " * " + j.gaps("")
		}
		axis := j.first(j.it, "Axis")
		p.Axis, p.Reversed = j.line(axis)
		p.Reversed = p.Reversed != j.it.Bool("Reversed") != (len(axis.Curves) > 0 && j.orElse())
		return p
	}
	j.fail("there is no equivalent of %.60s", j.it.Type)
	return nil
}

// gaps returns one less than the number of copies, and at least 1.
func (j *job) gaps(suffix string) string {
	count, driven := j.formula("Occurrences"+suffix, expr.Value{Amount: j.it.Float("Occurrences" + suffix)})
	if !driven {
		return plain(max(1, j.it.Float("Occurrences"+suffix)-1))
	}
	return "max(" + sum(count, "-1") + "; 1)"
}

// row returns one direction of a linear pattern. The properties of the second end in 2.
func (j *job) row(suffix string) document.Row {
	row := document.Row{Count: j.number("Occurrences"+suffix, expr.Number)}
	if row.Spacing = quotient(j.length("Length"+suffix), j.gaps(suffix)); j.it.Int("Mode"+suffix) == byOffset {
		row.Spacing = j.length("Offset" + suffix)
	}
	row.Along, row.Reversed = j.line(j.first(j.it, "Direction"+suffix))
	row.Reversed = row.Reversed != j.it.Bool("Reversed"+suffix)
	return row
}
