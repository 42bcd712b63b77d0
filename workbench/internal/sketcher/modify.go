package sketcher

import (
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// trialTool is a tool that tries its edit on a copy at each move, shows the outcome, and keeps it on a click.
type trialTool struct {
	idle
	label, prompt string
	// aim returns what the pointer is on. Without it, the tool works anywhere.
	aim func() sketch.ID
	// try makes the edit, and returns the curves to show.
	try func(s *sketch.Sketch, on sketch.ID) ([]sketch.ID, error)
	// wishes and done, which may be nil, add constraints to an edit that is kept and follow it up.
	wishes func(curves []sketch.ID) []wish
	done   func(curves []sketch.ID)
	// removes shows the aimed curve as what will go, behind what will stay.
	removes bool

	entries  entries
	measured func() float64

	on     sketch.ID
	trial  *sketch.Sketch
	curves []sketch.ID
	err    error
}

func (t *trialTool) hint() string { return t.prompt }

func (t *trialTool) move() {
	t.trial, t.err = nil, nil
	if t.aim != nil {
		if t.on = t.aim(); t.on == 0 {
			return
		}
	}
	trial := t.sketch.Clone()
	if t.curves, t.err = t.try(trial, t.on); t.err == nil {
		t.trial = trial
	}
	if !t.removes || t.err != nil {
		t.hover = t.on
	}
}

func (t *trialTool) press(ui.Event) {
	if t.err != nil {
		t.fail(t.err)
	}
	if t.trial == nil || t.entries.invalid() {
		return
	}
	var wishes []wish
	if t.wishes != nil {
		wishes = t.wishes(t.curves)
	}
	trial, curves := t.trial, t.curves
	t.trial = nil
	t.grant(t.label, trial, wishes, func() {
		if t.done != nil {
			t.done(curves)
		}
	})
}

func (t *trialTool) key(chord ui.Chord, text string) bool {
	if t.entries.key(chord, text) {
		t.move()
		return true
	}
	if chord == (ui.Chord{Key: ui.Enter}) && t.aim == nil {
		t.press(ui.Event{})
		return true
	}
	return false
}

func (t *trialTool) back() bool {
	t.trial = nil
	return false
}

func (t *trialTool) draw(canvas ui.Canvas) {
	if !t.pointing() {
		return
	}
	if t.trial != nil && t.removes {
		t.drawTrial(canvas, t.sketch, []sketch.ID{t.on}, ui.Fault)
		t.drawTrial(canvas, t.trial, t.curves, ui.Free)
	} else if t.trial != nil {
		t.drawTrial(canvas, t.trial, t.curves, ui.Selected)
	}
	t.entries.draw(t.Editor, canvas, func(int) float64 { return t.measured() })
}

func (e *Editor) curveUnder() sketch.ID {
	id, _ := e.sketch.PickCurve(e.cursor, e.reach())
	return max(0, id)
}

// changed returns a curve, and whatever an edit has added to the sketch.
func (e *Editor) changed(edited *sketch.Sketch, curve sketch.ID) []sketch.ID {
	return append([]sketch.ID{curve}, added(e.sketch, edited)...)
}

func (e *Editor) addedTo(earlier *sketch.Sketch) []sketch.ID { return added(earlier, e.sketch) }

func added(earlier, edited *sketch.Sketch) (ids []sketch.ID) {
	for _, element := range slices.Backward(edited.Elements()) {
		if _, old := earlier.Element(element.ID); old {
			break
		}
		ids = append(ids, element.ID)
	}
	return ids
}

func newTrimTool(e *Editor) tool {
	return &trialTool{
		idle: idle{e}, label: "Trim", prompt: "Click the part of a curve to remove.", aim: e.curveUnder, removes: true,
		try: func(s *sketch.Sketch, on sketch.ID) ([]sketch.ID, error) {
			err := s.Trim(on, e.cursor)
			return e.changed(s, on), err
		},
	}
}

func newExtendTool(e *Editor) tool {
	return &trialTool{
		idle: idle{e}, label: "Extend", prompt: "Click near the end of a curve, to carry it on to the next curve.",
		aim: e.curveUnder,
		try: func(s *sketch.Sketch, on sketch.ID) ([]sketch.ID, error) {
			return []sketch.ID{on}, s.Extend(on, e.cursor)
		},
	}
}

// chainOf returns a curve and those that continue it, as far as no third one joins.
func chainOf(s *sketch.Sketch, curve sketch.ID) []sketch.ID {
	meeting := map[sketch.ID][]sketch.ID{}
	for _, element := range s.Elements() {
		if from, to, ok := element.Ends(); ok && (!element.Construction || element.Projected || element.ID == curve) {
			meeting[from], meeting[to] = append(meeting[from], element.ID), append(meeting[to], element.ID)
		}
	}
	chain, seen := []sketch.ID{curve}, map[sketch.ID]bool{curve: true}
	for i := 0; i < len(chain); i++ {
		element, _ := s.Element(chain[i])
		from, to, _ := element.Ends()
		for _, pair := range [][]sketch.ID{meeting[from], meeting[to]} {
			for _, next := range pair {
				if len(pair) == 2 && !seen[next] {
					chain, seen[next] = append(chain, next), true
				}
			}
		}
	}
	return chain
}

// chainTool picks the outline for a tool that was started with nothing selected.
type chainTool struct {
	idle
	prompt string
	next   func(*Editor) tool
}

func (t chainTool) hint() string { return t.prompt }
func (t chainTool) move()        { t.hover = t.curveUnder() }

func (t chainTool) press(ui.Event) {
	if t.hover != 0 {
		t.selection = chainOf(t.sketch, t.hover)
		t.startTool(t.toolID, t.next(t.Editor))
	}
}

func newOffsetTool(e *Editor) tool {
	curves := e.selected(drawnCurve)
	if len(curves) == 0 {
		return chainTool{idle{e}, "Click the outline to offset.", newOffsetTool}
	}
	t := &trialTool{
		idle: idle{e}, label: "Offset", prompt: "Move to one side, then click, or type the distance and press Enter.",
	}
	t.entries.add(e, "Distance", expr.Length, ui.Positive)
	distance := func() float64 {
		toward := e.sketch.OffsetToward(curves, e.cursor)
		if typed, ok := t.entries.typed(0); ok {
			return math.Copysign(typed, toward)
		}
		return e.onGrid(vec.XY(toward, 0)).X
	}
	t.measured = func() float64 { return math.Abs(distance()) }
	t.try = func(s *sketch.Sketch, _ sketch.ID) ([]sketch.ID, error) {
		made, err := s.Offset(curves, distance())
		if last := len(made.Constraints) - 1; err == nil && last >= 0 {
			c, _ := s.Constraint(made.Constraints[last])
			if _, typed := t.entries.typed(0); typed && c.Kind.IsDimension() {
				err = s.SetFormula(c.ID, t.entries.numbers[0].Formula, e.host.Names)
			}
		}
		return made.Curves, err
	}
	t.done = e.doneWith
	return t
}

func (e *Editor) doneWith([]sketch.ID) {
	e.selection = nil
	e.endTool()
}

func newMirrorTool(e *Editor) tool {
	originals := e.selected(drawn)
	if len(originals) == 0 {
		return chainTool{idle{e}, "Click the outline to mirror.", newMirrorTool}
	}
	return &trialTool{
		idle: idle{e}, label: "Mirror", prompt: "Click the line or axis to mirror in.", done: e.doneWith,
		aim: func() sketch.ID {
			if id, _ := e.sketch.PickCurve(e.cursor, e.reach()); e.isStraight(id) {
				return id
			}
			return 0
		},
		try: func(s *sketch.Sketch, line sketch.ID) ([]sketch.ID, error) {
			others := slices.DeleteFunc(slices.Clone(originals), func(id sketch.ID) bool { return id == line })
			made, err := s.Mirror(others, line)
			return made.Curves, err
		},
	}
}

var errNoRoom = errors.New("there is nothing to add, or it lies outside the model's space")

func paste(s, clip *sketch.Sketch, offset vec.V2) ([]sketch.ID, error) {
	made := s.Paste(clip, offset)
	if len(made.Points) == 0 {
		return nil, errNoRoom
	}
	return made.Curves, nil
}

func newPasteTool(e *Editor) tool {
	clip := e.host.Options.clipboard
	return &trialTool{
		idle: idle{e}, label: "Paste", prompt: "Click to place the copy.", done: e.doneWith,
		try: func(s *sketch.Sketch, _ sketch.ID) ([]sketch.ID, error) {
			return paste(s, clip, e.onGrid(e.cursor.Sub(clip.Bounds().Center())))
		},
	}
}

// Insert adds all of a drawing, where it lies.
func (e *Editor) Insert(label string, drawing *sketch.Sketch) {
	e.settled(func() {
		e.endTool()
		e.apply(label, func(s *sketch.Sketch) error {
			_, err := paste(s, drawing, vec.V2{})
			return err
		})
	})
}

// insertInto goes back to an earlier state of the sketch with a drawing added, as one step.
func (e *Editor) insertInto(earlier *sketch.Sketch, label string, drawing *sketch.Sketch) {
	e.settled(func() {
		e.endTool()
		s := earlier.Clone()
		if _, err := paste(s, drawing, vec.V2{}); err != nil {
			e.fail(err)
			return
		}
		e.solveAndCommit(label, s)
	})
}

// projectTool leaves the picking of edges to the document's own tool.
type projectTool struct{ idle }

func (projectTool) hint() string { return "Click an edge of the part to bring it into the sketch." }

// Projecting reports whether projecting edges is all that the running tool does.
func (e *Editor) Projecting() bool {
	_, ok := e.tool.(projectTool)
	return ok
}

// WantsEdge reports whether the running tool could use an edge of the part, having found nothing of the sketch under
// the pointer.
func (e *Editor) WantsEdge() bool {
	if e.inPlace != nil {
		return false
	}
	switch t := e.tool.(type) {
	case projectTool:
		id, _ := e.sketch.PickCurve(e.cursor, e.reach())
		element, _ := e.sketch.Element(id)
		return !element.Projected
	case constrainTool:
		return e.hover == 0
	case *dimensionTool:
		return e.hover == 0 && len(e.selection) < 2 && e.curveUnder() == 0
	case *drawTool:
		return !t.step().sizing && !t.next.free && t.next.point == 0 && len(t.next.ties) == 0 && !t.entries.begun()
	}
	return false
}
