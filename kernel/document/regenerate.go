package document

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/base/loosening"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// State says how a feature came out.
type State uint8

// The states.
const (
	OK State = iota
	Failed
	Suppressed
	RolledBack
)

func (s State) String() string { return [...]string{"ok", "failed", "suppressed", "rolled back"}[s] }

// Outcome is what one feature made. It is immutable. A failed feature has as much as could be made.
type Outcome struct {
	ID    FeatureID
	State State
	// Err says why the feature failed. Where the cause has a place, it wraps a *geom.Error in model space.
	Err error
	// Before and Body are the group of all bodies before and after the feature. They are the same unless it changed
	// one.
	Before, Body *solid.Solid
	// Tool is what a feature adds to the body, or cuts from it.
	Tool *solid.Solid
	// Regions are those that were swept to make the tool.
	Regions []profile.Region
	// Frame is the plane of a Plane or a Sketch, or that of the sketch that was swept. An Axis is its Z, and a Point
	// its origin. Placed says whether it could be found.
	Frame  vec.Frame
	Placed bool
	// Handles are the lengths that can be dragged.
	Handles []Handle
	// Dials are the angles that can be.
	Dials []Dial
	// FitError is the largest error that was measured in the fit of a law.
	FitError float64
	// Loosened is the tolerance that the feature needed because shapes all but coincide, or 0 if the usual one did.
	Loosened float64

	// Sketch is solved, with the present values of its formulas and projections. Edits start from a clone of it.
	Sketch      *sketch.Sketch
	Solve       sketch.Result
	Arrangement *profile.Arrangement
	outlines    func() []outline

	before, after *bodySet
	changes       []change                 // what a pattern of the feature repeats
	instances     map[string]vec.Transform // the motions of its copies, by name
	notes         []note                   // the callouts of its holes and threads
	host          BodyID                   // the body that its sketch or plane stands on

	caution string // how it departs from what was asked for

	// What the outcome was made from, besides the bodies.
	definition *Definition
	parameters []usedParameter
	sources    []usedOutcome
}

// Warning returns what a user should know about a feature that has not failed, or nothing.
func (o *Outcome) Warning() string {
	if o.Loosened == 0 {
		return o.caution
	}
	return fmt.Sprintf("Some faces miss each other by a hair, so gaps of up to %.1g mm were closed. "+
		"Make them meet exactly, or move them apart.", o.Loosened)
}

// Handle shows a length of a definition in space: it reaches from a point, by Step for each millimetre. A
// step of half a millimetre is that of a diameter, or of another length that reaches both ways.
type Handle struct {
	Field      string
	From, Step vec.V3
}

// Dial shows an angle of a definition in space: it turns From about the axis through Centre, by Rate degrees for each
// degree.
type Dial struct {
	Field              string
	Centre, Axis, From vec.V3
	Rate               float64
}

type usedParameter struct {
	name  string
	value expr.Value
	known bool
}

type usedOutcome struct {
	id      FeatureID
	outcome *Outcome
}

// Result is a regenerated part. It is immutable.
type Result struct {
	Part *Part
	// Body is the group of the bodies that the last feature left. It is never nil, but may be empty.
	Body *solid.Solid
	// Features runs in parallel with the part's.
	Features []*Outcome
	byID     map[FeatureID]*Outcome
	places   map[FeatureID]int
	bodySet  *bodySet
	bearings bearings
}

// Outcome returns nil where the part has no such feature.
func (r *Result) Outcome(id FeatureID) *Outcome {
	if r == nil {
		return nil
	}
	return r.byID[id]
}

// Err returns the failure of the first feature that has one, under the feature's name.
func (r *Result) Err() error {
	for i, o := range r.Features {
		if o.State == Failed {
			return fmt.Errorf("%s: %w", r.Part.features[i].name, o.Err)
		}
	}
	return nil
}

type progressKey struct{}

// WithProgress returns a context under which Regenerate calls report before each feature.
func WithProgress(ctx context.Context, report func(done, total int)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

// Regenerate makes the features of a part. From an earlier result, which may be nil, it keeps those for which
// nothing has changed. A feature that fails is marked and passed over; the only error is that of the context.
func Regenerate(ctx context.Context, part *Part, previous *Result) (*Result, error) {
	taken, previous, err := part.opened.bearings(ctx, previous)
	if err != nil {
		return nil, err
	}
	return regenerate(ctx, part, previous, taken)
}

func regenerate(ctx context.Context, part *Part, previous *Result, taken bearings) (*Result, error) {
	r := &Result{
		Part: part, bodySet: &bodySet{all: solid.Empty()}, byID: make(map[FeatureID]*Outcome, len(part.features)),
		bearings: taken,
	}
	if previous != nil && len(previous.Features) > 0 {
		r.bodySet = previous.Features[0].before // the same empty set of bodies, so that the first feature can be kept
	}
	r.places = make(map[FeatureID]int, len(part.features))
	names := part.Lookup()
	report, _ := ctx.Value(progressKey{}).(func(done, total int))
	for i, e := range part.features {
		if report != nil {
			report(i, len(part.features))
		}
		s := &step{ctx: ctx, soFar: r, names: names, earlier: previous.Outcome(e.id), first: e.first}
		r.places[e.id] = i
		s.Stage = Stage{r.bodySet, s.use, taken}
		o := s.run(e, i >= part.Active())
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.Features, r.byID[e.id], r.bodySet = append(r.Features, o), o, o.after
	}
	r.Body = r.bodySet.all
	return r, ctx.Err()
}

// step makes one feature, and records in its outcome what that took.
type step struct {
	*Outcome
	Stage
	ctx   context.Context
	soFar *Result
	names expr.Lookup
	first layout
	// earlier is the feature's last outcome, or nil where its definition or its parameters have changed since.
	earlier *Outcome
}

func (s *step) run(e *entry, rolledBack bool) *Outcome {
	skipped := OK
	if rolledBack {
		skipped = RolledBack
	} else if e.suppressed {
		skipped = Suppressed
	}
	old := s.earlier
	if old != nil && (old.definition != e.definition || old.State != skipped && max(old.State, skipped) > Failed ||
		slices.ContainsFunc(old.parameters, func(p usedParameter) bool { return p != s.peek(p.name) })) {
		s.earlier = nil
	}
	if s.earlier != nil && s.earlier.before == s.bodySet &&
		!slices.ContainsFunc(s.earlier.sources, func(u usedOutcome) bool { return u.outcome != s.soFar.byID[u.id] }) {
		return s.earlier
	}
	s.Outcome = &Outcome{
		ID: e.id, State: skipped, Before: s.bodySet.all, Frame: vec.World(), before: s.bodySet, after: s.bodySet,
		definition: e.definition,
	}
	if skipped == OK {
		var watcher *loosening.Watcher
		s.ctx, watcher = loosening.Watch(s.ctx)
		if s.Err = s.contained(*e.definition); s.Err != nil {
			s.State, s.after = Failed, s.before
		} else {
			s.Loosened = watcher.Loosest()
		}
	}
	s.Body = s.after.all
	return s.Outcome
}

func (s *step) contained(d Definition) (err error) {
	defer fault.Contain(&err)
	d = Visit(d, EachField(func(f Field) {
		if f.Chosen != nil && err == nil {
			err = checkChoice(f.Name, *f.Chosen, f.Options)
		}
	}))
	if err != nil {
		return err
	}
	return d.regenerate(s)
}

func (s *step) peek(name string) usedParameter {
	value, err := s.names(name)
	return usedParameter{name, value, err == nil}
}

func (s *step) lookup(name string) (expr.Value, error) {
	s.parameters = append(s.parameters, s.peek(name))
	return s.names(name)
}

func (s *step) number(field, text string, kind expr.Kind) (float64, error) {
	value, err := expr.Eval(text, kind, s.lookup)
	if err != nil {
		return 0, fmt.Errorf("the %s %q: %w", field, text, err)
	}
	return value, nil
}

// quantity is a number field to evaluate, and where its value goes.
type quantity struct {
	field, text string
	kind        expr.Kind
	value       *float64
}

func (s *step) numbers(all ...quantity) (err error) {
	for _, q := range all {
		if *q.value, err = s.number(q.field, q.text, q.kind); err != nil {
			return err
		}
	}
	return nil
}

// radians evaluates an angle.
func (s *step) radians(field, text string) (float64, error) {
	degrees, err := s.number(field, text, expr.Angle)
	return degrees / 180 * math.Pi, err
}

// use returns the outcome of an earlier feature, or nil, and records that this one depends on it.
func (s *step) use(id FeatureID) *Outcome {
	o := s.soFar.byID[id]
	s.sources = append(s.sources, usedOutcome{id, o})
	return o
}

// pick finds what a field refers to.
func (s *step) pick(field string, ref Ref, roles Role) (Found, error) {
	if ref.Kind == NoRef {
		return Found{}, fmt.Errorf("its %s is missing: pick one", field)
	}
	found, err := s.Find(ref)
	if lost, ok := errors.AsType[lostError](err); ok {
		reason := fmt.Sprintf("its %s %s", field, string(lost))
		if ref.Kind < FaceRef {
			return found, errors.New(reason)
		}
		return found, geom.ErrorAt(reason, ref.Near)
	}
	if err == nil && found.Roles&roles == 0 {
		err = fmt.Errorf("its %s is not %s: pick another", field, roles)
	}
	return found, err
}

// pickAll is pick for a list, which must not be empty unless the roles include Optional.
func (s *step) pickAll(field string, refs []Ref, roles Role) ([]Found, error) {
	if len(refs) == 0 && roles&Optional == 0 {
		refs = []Ref{{}}
	}
	all := make([]Found, len(refs))
	for i, ref := range refs {
		var err error
		if all[i], err = s.pick(field, ref, roles); err != nil {
			return nil, err
		}
	}
	return all, nil
}
