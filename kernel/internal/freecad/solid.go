package freecad

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"time"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
)

// maxBodies bounds what links of links may multiply to.
const maxBodies = 5000

// take returns bodies of an input for the item to use up. They are copies if something else still claims them, but a
// feature that carries on a body takes the originals, whose faces its picks and patterns know.
func (j *job) take(input *item) []document.BodyID {
	taken := input.bodies
	switch input.claims--; {
	case len(taken) == 0:
		j.fail("%.80s, which it is made from, has no solid", input.Label)
	case input.claims <= 0:
		input.bodies = nil
	case len(j.stage().Bodies())+len(taken) > maxBodies:
		j.fail("it would take the part past %d bodies", maxBodies)
		return nil
	default:
		copier := job{translator: j.translator, it: input}
		id := copier.add(input.Label+" copy", document.Move{Bodies: refsOf(taken...), Copy: true})
		copies := copier.bodiesBegunBy(id)
		j.check(copier.err)
		if !j.it.isPartDesign() || j.it.parent != input.parent || j.it.isBinder() {
			return copies
		}
		input.bodies = copies
	}
	return taken
}

// makeSolid gives an item bodies that equal its stored shape: by features if it can.
func (t *translator) makeSolid(it *item) {
	j, inputs := job{translator: t, it: it}, t.solidsOf(it)
	var colours []color.NRGBA
	for _, input := range inputs {
		for i := range input.bodies {
			colours = append(colours, t.colourOf(input, i))
		}
		j.inputs = append(j.inputs, j.take(input))
	}
	j.bodies = slices.Concat(j.inputs...)
	before, failure := t.result, j.err
	switch {
	case it.builder() == nil:
		failure = it.lackOfEquivalent()
	case len(inputs) == 0 && it.Has("Links"):
		failure = errNoHistory
	case failure != nil:
	case it.isSuppressed() && j.keepIdle(inputs):
		return
	default:
		if failure = j.tryReadings(inputs); failure == nil && (it.isLink() || it.is("Part::Compound")) {
			it.colours = colours
		}
		if _, slow := errors.AsType[tooSlow](failure); failure == nil || !slow && j.keepIdle(inputs) {
			return
		}
	}
	t.result, j.err = before, nil
	j.standIn(failure)
}

// maxAttempts bounds the readings of one item that are tried.
const maxAttempts = 32

// tryReadings keeps the first reading of the item that gives its stored shape. Otherwise it says what was wrong with
// the likeliest.
func (j job) tryReadings(inputs []*item) error {
	j.stored()
	before, start, limit := j.result, time.Now(), j.patience()
	return j.within(limit, func() (failure error) {
		for range maxAttempts {
			attempt := j
			if attempt.run(func(a *job) { a.build(inputs) }); attempt.err == nil {
				attempt.keep()
				return nil
			}
			j.result, failure = before, cmp.Or(failure, attempt.err)
			next, more := attempt.next()
			if j.readings = next; !more || fault.Is(attempt.err) || time.Since(start) > limit/2 {
				break
			}
		}
		return failure
	})
}

func (j *job) build(inputs []*item) {
	if j.it.builder()(j); j.err != nil {
		return
	}
	mismatch := j.compare(inputs)
	if mismatch != nil {
		if j.dropStrays(); j.err == nil && j.compare(inputs) == nil {
			mismatch = nil
		}
	}
	j.err = mismatch
}

func (it *item) isSuppressed() bool { return it.Bool("Suppressed") || it.Bool("Suppress") }

func (it *item) lackOfEquivalent() error {
	switch {
	case it.is("Part::Feature"):
		return errNoHistory
	case strings.HasSuffix(it.Type, "Python"):
		return fmt.Errorf("it is made by a Python script%s, which is never run", it.script())
	}
	return fmt.Errorf("there is no equivalent of %.60s", it.Type)
}

// script names the module that makes the item, in brackets.
func (it *item) script() string {
	if module := it.Value("Proxy").Text("module"); module != "" {
		return fmt.Sprintf(" (%.60s)", module)
	}
	return ""
}

// keepIdle adds a feature that leaves its body as it was, as suppressed. FreeCAD lets a pocket cut nothing.
func (j job) keepIdle(inputs []*item) bool {
	if len(inputs) != 1 || !j.it.isPartDesign() || !j.it.isSuppressed() && !j.isIdle(inputs[0]) {
		return false
	}
	old, bodies := j.result.Part, j.bodies
	j.run(j.it.builder())
	part := j.part()
	for _, f := range part.Features() {
		if f.Suppressed = true; old.Index(f.ID) < 0 {
			part = part.Update(f)
		}
	}
	if j.use(part) != nil {
		return false
	}
	if j.bodies, j.tools, j.notes = bodies, nil, nil; !j.it.isSuppressed() && !j.it.isBody() {
		j.note("it changes nothing, so it is suppressed")
	}
	j.it.drift = inputs[0].drift
	j.keep()
	return true
}

// fused returns the one body that some are together.
func (j *job) fused(bodies []document.BodyID) document.BodyID {
	if len(bodies) == 0 {
		j.fail("there is no solid for it to work on")
		return document.BodyID{}
	} else if len(bodies) > 1 {
		j.helper(document.Combine{Body: document.OfBody(bodies[0]), With: refsOf(bodies[1:]...)})
	}
	return bodies[0]
}

// body returns the one body that the item works on.
func (j *job) body() document.BodyID {
	j.bodies = []document.BodyID{j.fused(j.bodies)}
	return j.bodies[0]
}

// target says where a shape goes: into the item's body, or into a new one.
func (j *job) target() document.Target {
	if len(j.bodies) == 0 && !j.it.cuts() {
		return document.Target{NewBody: len(j.stage().Bodies()) > 0}
	}
	return document.Target{Body: document.OfBody(j.body())}
}

// tool adds a feature that a pattern of the item repeats. The first bears its label, and any more are numbered.
func (j *job) tool(d document.Definition) document.FeatureID {
	name := j.it.Label
	if len(j.tools) > 0 {
		name = fmt.Sprintf("%s (%d)", name, len(j.tools)+1)
	}
	id := j.add(name, d)
	if j.tools = append(j.tools, id); len(j.bodies) == 0 {
		j.bodies = j.bodiesBegunBy(id)
	}
	return id
}

// forgiveIdle suppresses a feature that has made its tool and then failed, as one does that cuts nothing. That
// may be meant where several make up the item. It reports whether the feature was such a one.
func (j *job) forgiveIdle(id document.FeatureID) bool {
	f, _ := j.result.Part.Feature(id)
	if made := j.outcome(id); made.Err == nil || made.Tool == nil {
		return false
	}
	f.Suppressed = true
	j.err = j.use(j.part().Update(f))
	return true
}
