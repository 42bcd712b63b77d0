package document

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/internal/parallel"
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
)

func (s State) String() string { return [...]string{"ok", "failed", "suppressed"}[s] }

// Outcome is what one feature made. It is immutable. A failed feature has as much as could be made.
type Outcome struct {
	ID    FeatureID
	State State
	// Err says why the feature failed. Where the cause has a place, it wraps a *geom.Error in model space.
	Err error
	// Before and Body are the body before and after the feature. They are the same unless it changed the body.
	Before, Body *solid.Solid
	// Tool is what a feature adds to the body, or cuts from it.
	Tool *solid.Solid
	// Regions are those that were swept to make the tool.
	Regions []profile.Region
	// Frame is the plane of a Plane or a Sketch, or that of the sketch that was swept.
	Frame vec.Frame

	// Sketch is solved, with the present values of its formulas and projections. Edits start from a clone of it.
	Sketch      *sketch.Sketch
	Solve       sketch.Result
	Arrangement *profile.Arrangement
	outlines    func() []outline

	// What the outcome was made from, besides Before.
	definition *Definition
	parameters []usedParameter
	sources    []usedOutcome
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
	// Body is what the last feature left. It is never nil, but may be empty.
	Body *solid.Solid
	// Features runs in parallel with the part's.
	Features []*Outcome
	byID     map[FeatureID]*Outcome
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
	r := &Result{Part: part, Body: solid.Empty(), byID: make(map[FeatureID]*Outcome, len(part.features))}
	if previous != nil && len(previous.Features) > 0 {
		r.Body = previous.Features[0].Before // the same empty body, so that the first feature can be kept
	}
	names := part.Lookup()
	report, _ := ctx.Value(progressKey{}).(func(done, total int))
	for i, e := range part.features {
		if report != nil {
			report(i, len(part.features))
		}
		s := &step{ctx: ctx, soFar: r, names: names, earlier: previous.Outcome(e.id)}
		o := s.run(e)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.Features, r.byID[e.id], r.Body = append(r.Features, o), o, o.Body
	}
	return r, ctx.Err()
}

// step makes one feature, and records in its outcome what that took.
type step struct {
	*Outcome
	ctx   context.Context
	soFar *Result
	names expr.Lookup
	// earlier is the feature's last outcome, or nil where its definition or its parameters have changed since.
	earlier *Outcome
}

func (s *step) run(e *entry) *Outcome {
	if s.earlier != nil && (s.earlier.definition != e.definition || (s.earlier.State == Suppressed) != e.suppressed ||
		slices.ContainsFunc(s.earlier.parameters, func(p usedParameter) bool { return p != s.peek(p.name) })) {
		s.earlier = nil
	}
	if s.earlier != nil && s.earlier.Before == s.soFar.Body &&
		!slices.ContainsFunc(s.earlier.sources, func(u usedOutcome) bool { return u.outcome != s.soFar.byID[u.id] }) {
		return s.earlier
	}
	s.Outcome = &Outcome{ID: e.id, Before: s.soFar.Body, Body: s.soFar.Body, Frame: vec.World(), definition: e.definition}
	if e.suppressed {
		s.State = Suppressed
	} else if s.Err = s.contained(*e.definition); s.Err != nil {
		s.State, s.Body = Failed, s.Before
	}
	return s.Outcome
}

func (s *step) contained(d Definition) (err error) {
	defer parallel.Contain(&err)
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

// source returns the outcome of an earlier feature of some kind, which this one needs.
func (s *step) source(id FeatureID, kind string) (*Outcome, error) {
	o := s.soFar.byID[id]
	s.sources = append(s.sources, usedOutcome{id, o})
	switch {
	case o == nil || (*o.definition).Kind() != kind:
		return nil, errors.New("its " + kind + " has been deleted, or comes after it: pick another")
	case o.State == Failed:
		return nil, errors.New("its " + kind + " has failed: mend that first")
	case o.State == Suppressed:
		return nil, errors.New("its " + kind + " is suppressed")
	}
	return o, nil
}
