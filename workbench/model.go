package workbench

import (
	"context"
	"fmt"
	"image/color"
	"slices"
	"sync/atomic"
	"time"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/job"
	"github.com/margay-cad/margay/workbench/internal/outline"
	"github.com/margay-cad/margay/workbench/view"
)

// model is a regenerated part, ready to draw and to pick. It is immutable.
type model struct {
	result   *document.Result // nil before the first regeneration
	body     *meshedBody
	meshErr  error
	colours  []map[int]color.NRGBA // for each part of the body, of the faces that differ from it
	sketches map[document.FeatureID]*tracedSketch
	consumed map[document.FeatureID]bool // the sketches that a feature is made from
}

// tracedSketch is a sketch's profile curves, in model space.
type tracedSketch struct {
	outcome *document.Outcome
	tracer  outline.Tracer
	curves  []geom.Segment
	lines   [][]vec.V3 // for picking
	corners []vec.V3   // of its bounds
}

func emptyModel() *model { return &model{body: &meshedBody{solid: solid.Empty()}} }

// buildModel regenerates a part. Where there is a section, what lies above that plane is left out of the picture.
func buildModel(ctx context.Context, part *document.Part, previous *model, section *vec.Frame) (*model, error) {
	result, err := document.Regenerate(ctx, part, previous.result)
	if err != nil {
		return nil, err
	}
	m := &model{result: result, sketches: map[document.FeatureID]*tracedSketch{}, consumed: map[document.FeatureID]bool{}}
	m.body, m.meshErr = meshBodies(ctx, result, previous.body, section)
	for _, feature := range part.Features() {
		outcome := result.Outcome(feature.ID)
		if outcome.Body != outcome.Before {
			m.noteConsumed(feature.Definition)
		}
		if kept := previous.sketches[feature.ID]; kept != nil && kept.outcome == outcome {
			m.sketches[feature.ID] = kept
		} else if outcome.Placed && outcome.Sketch != nil {
			m.sketches[feature.ID] = traceSketch(outcome)
		}
	}
	m.colours = m.faceColours()
	return m, ctx.Err()
}

func (m *model) noteConsumed(definition document.Definition) {
	for _, ref := range document.References(definition) {
		if ref.Kind == document.FeatureRef && m.sketches[ref.Feature] != nil {
			m.consumed[ref.Feature] = true
		}
	}
}

func traceSketch(outcome *document.Outcome) *tracedSketch {
	curves, box := outcome.Sketch.Curves(), vec.EmptyBox3()
	for _, curve := range curves {
		box = box.Union(curve.Bounds())
	}
	t := &tracedSketch{outcome: outcome, tracer: outline.Tracer{Plane: outcome.Frame, Chord: box.Diagonal() / 20000}}
	for _, curve := range curves {
		t.curves = append(t.curves, curve.Transformed(outcome.Frame.Placement()))
		t.lines = append(t.lines, t.tracer.Curve(curve.Segment))
	}
	for _, corner := range view.Corners(box) {
		t.corners = append(t.corners, outcome.Frame.Point(corner))
	}
	return t
}

func (m *model) features() []document.Feature {
	if m.result == nil {
		return nil
	}
	return m.result.Part.Features()
}

// outcome returns nil for a feature that the model does not include.
func (m *model) outcome(id document.FeatureID) *document.Outcome {
	return m.result.Outcome(id)
}

// shows reports whether a sketch or a plane is drawn when nothing points at it.
func (m *model) shows(f document.Feature) bool { return !f.Hidden && !m.consumed[f.ID] }

func (m *model) extent() []vec.V3 {
	points := slices.Clone(m.body.extremes)
	for _, feature := range m.features() {
		if sketch := m.sketches[feature.ID]; sketch != nil && m.shows(feature) {
			points = append(points, sketch.corners...)
		}
	}
	return points
}

// progress is written by the goroutine that regenerates.
type progress struct{ done, total atomic.Int32 }

func (p *progress) fraction() float64 {
	if p.total.Load() < 2 {
		return -1
	}
	return float64(p.done.Load()+1) / float64(p.total.Load()+1)
}

// refresh regenerates in the background, if the part to show has changed.
func (s *session) refresh() {
	part, previous, p := s.tool.preview(), s.model, &progress{}
	section := s.section
	if part == s.shown && section == s.shownSection {
		return
	}
	if s.whole != nil && s.whole.result.Part == part {
		previous = s.whole
	}
	if s.premade != nil && s.premade.Part == part {
		previous = &model{result: s.premade, body: previous.body, sketches: previous.sketches}
	}
	s.premade = nil
	s.shown, s.shownSection, s.progress = part, section, p
	job.Start(&s.rebuilding, "Rebuilding", func(ctx context.Context) (*model, error) {
		return buildModel(document.WithProgress(ctx, func(done, total int) {
			p.done.Store(int32(done))
			p.total.Store(int32(total))
		}), part, previous, section)
	}, s.adopt)
}

func (s *session) adopt(m *model, err error) {
	if err != nil {
		s.bench.Fail(err)
		s.abandonRebuild()
		return
	}
	if m.meshErr != nil {
		s.bench.Fail(fmt.Errorf("the solid cannot be drawn: %w", m.meshErr))
	}
	if m.body != s.model.body {
		s.hover = target{}
		s.selection = slices.DeleteFunc(s.selection, func(t target) bool { return t.kind >= face })
	}
	s.model = m
	s.noteWhole()
	waiting := s.whenBuilt
	s.whenBuilt = nil
	s.tool.rebuilt()
	for _, then := range waiting {
		then()
	}
}

func (s *session) noteWhole() {
	if s.model.result != nil && s.model.result.Part == s.history.Current() {
		s.whole = s.model
	}
}

// abandonRebuild leaves the model out of date, until the next edit or the Rebuild command.
func (s *session) abandonRebuild() {
	if t, sketching := s.tool.(*sketchTool); sketching && t.editor == nil {
		s.tool = selectTool{idleTool{s}}
	}
	s.shown, s.whenBuilt = nil, nil
}

func (s *session) upToDate() bool { return s.model.result != nil && s.model.result.Part == s.shown }

// onceBuilt calls a function when the model is up to date, unless another tool starts first.
func (s *session) onceBuilt(then func()) {
	if s.refresh(); s.upToDate() && !s.rebuilding.Running() {
		then()
		return
	}
	s.whenBuilt = append(s.whenBuilt, then)
	s.rebuilding.Await(15 * time.Millisecond)
}

// firstFailure returns the earliest feature that failed, with the reason.
func (m *model) firstFailure() (document.Feature, error) {
	for _, feature := range m.features() {
		if outcome := m.outcome(feature.ID); outcome.State == document.Failed {
			return feature, outcome.Err
		}
	}
	return document.Feature{}, nil
}
