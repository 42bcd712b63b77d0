package freecad

import (
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
)

// job is one attempt to translate an item. Its first error sticks, and nothing is added after it.
type job struct {
	*translator
	it  *item
	err error
	// before is the feature in front of which new ones go. With none they go at the end.
	before document.FeatureID
	// inputs has the bodies of each solid that the item is made from, and bodies those that it has so far.
	inputs [][]document.BodyID
	bodies []document.BodyID
	// main is the feature that bears the item's label, and tools are those that add or cut.
	main  document.FeatureID
	tools []document.FeatureID
	// notes count only if the attempt is kept.
	notes []string
	readings
}

// readings enumerates the ways to read an item where FreeCAD's versions differ, or where it chooses by accident of
// its topology. The stored shape tells which is right.
type readings struct {
	chosen, counts []int
}

// reading returns which of so many ways this attempt takes. The first is the likeliest.
func (r *readings) reading(count int) int {
	if len(r.counts) == len(r.chosen) {
		r.chosen = append(r.chosen, 0)
	}
	r.counts = append(r.counts, count)
	return r.chosen[len(r.counts)-1]
}

// orElse is false in the first reading, and true in a second.
func (r *readings) orElse() bool { return r.reading(2) == 1 }

// pass ends an attempt whose reading is no different from an earlier one.
func (j *job) pass() { j.fail("there is no other way to read it") }

// next returns the readings of the attempt after this one.
func (r *readings) next() (readings, bool) {
	for i := range slices.Backward(r.counts) {
		if r.chosen[i]+1 < r.counts[i] {
			return readings{chosen: append(slices.Clone(r.chosen[:i]), r.chosen[i]+1)}, true
		}
	}
	return readings{}, false
}

func (j *job) run(build func(*job)) {
	defer fault.Contain(&j.err)
	build(j)
}

// keep makes the attempt the item's translation.
func (j *job) keep() {
	j.it.feature, j.it.tools, j.it.bodies, j.it.made = j.main, j.tools, j.bodies, j.bodies
	for _, note := range j.notes {
		j.remark(j.it, "%s", note)
	}
}

func (j *job) check(err error) {
	if j.err == nil {
		j.err = err
	}
}

// fail gives a reason that reads on from "since".
func (j *job) fail(format string, args ...any) { j.check(fmt.Errorf(format, args...)) }

func (j *job) note(format string, args ...any) {
	j.notes = append(j.notes, fmt.Sprintf(format, args...))
}

func (j *job) stage() document.Stage { return j.result.Before(j.before) }

// place returns where in the list of features a new one goes.
func (j *job) place() int {
	if j.before == 0 {
		return len(j.result.Features)
	}
	return j.result.Part.Index(j.before)
}

// add makes a feature. One that fails stays in the part, and fails the job.
func (j *job) add(name string, d document.Definition) document.FeatureID {
	if j.err != nil {
		return 0
	}
	part, id := j.part().Insert(j.place(), d)
	f := document.Feature{ID: id, Name: name}
	switch d.(type) {
	case document.Sketch, document.Plane, document.Axis, document.Point:
		f.Hidden = name != j.it.Label || !j.it.isVisible() || j.it.parent != nil && !j.it.parent.isVisible()
	}
	if j.check(j.use(part.Update(f))); j.err != nil {
		return 0
	}
	if name == j.it.Label {
		j.main = id
	}
	if err := j.result.Outcome(id).Err; err != nil {
		j.fail("it does not rebuild: %w", err)
	}
	return id
}

// own adds the feature that bears the item's label.
func (j *job) own(d document.Definition) document.FeatureID { return j.add(j.it.Label, d) }

// helper adds a feature that FreeCAD has no object for, such as the plane that a sketch is offset to.
func (j *job) helper(d document.Definition) document.Ref {
	return document.OfFeature(j.add(j.it.Label+" "+d.Kind(), d))
}

// found returns what a reference stands for where the next feature goes.
func (j *job) found(ref document.Ref) document.Found {
	found, _ := j.stage().Find(ref) // what is lost can play no role
	return found
}

// outcome returns an empty one for a feature that was not added.
func (j *job) outcome(id document.FeatureID) *document.Outcome {
	if o := j.result.Outcome(id); o != nil {
		return o
	}
	return &document.Outcome{}
}

// bodiesBegunBy returns those that a feature has begun.
func (j *job) bodiesBegunBy(id document.FeatureID) (bodies []document.BodyID) {
	for _, b := range j.stage().Bodies() {
		if b.ID.Feature == id {
			bodies = append(bodies, b.ID)
		}
	}
	return bodies
}

func refsOf(bodies ...document.BodyID) []document.Ref {
	refs := make([]document.Ref, len(bodies))
	for i, id := range bodies {
		refs[i] = document.OfBody(id)
	}
	return refs
}
