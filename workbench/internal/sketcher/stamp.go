package sketcher

import (
	"cmp"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/workbench/internal/core"
	"github.com/margay-cad/margay/workbench/internal/panel"
	"github.com/margay-cad/margay/workbench/ui"
)

// stampTool is the dialog of a text, a gear, a picture or a pattern.
type stampTool struct {
	*dialog
	stamp sketch.Stamp
	// place is where a new one stands. One that is in the sketch already keeps its point.
	place   *spot
	numbers []*ui.Number
	text    textFields
	scaling pictureScale
}

func stampCommand(kind sketch.StampKind) string { return "sketch." + kind.String() }

// editStamp opens the dialog of a stamp.
func (e *Editor) editStamp(stamp sketch.Stamp, place *spot) {
	name := stamp.Kind.String()
	t := &stampTool{dialog: &dialog{idle: idle{e}, title: panel.Label(name), icon: name}, stamp: stamp, place: place}
	t.try = t.put
	for _, size := range stamp.Kind.Sizes() {
		changed := func(n *ui.Number) { t.stamp = t.stamp.With(size.Name, n.Formula) }
		t.numbers = append(t.numbers, t.number(panel.Label(size.Name), stamp.Formula(size), size.Kind, changed))
	}
	if stamp.Kind == sketch.Text {
		t.startText()
	} else {
		t.numbers[0].WantsFocus = true
	}
	e.selection = nil
	e.startDialog(stampCommand(stamp.Kind), t)
}

func (t *stampTool) put(s *sketch.Sketch) (wishes []wish, err error) {
	stamp := t.stamp
	if t.place != nil {
		stamp.At, wishes = t.place.anchor(s)
	}
	_, err = s.SetStamp(stamp, t.host.Names)
	return wishes, err
}

// shownStamp returns the stamp as it was last tried with success.
func (t *stampTool) shownStamp() (sketch.Stamp, bool) {
	all := t.shown.Stamps()
	if t.stamp.ID == 0 && len(all) > len(t.sketch.Stamps()) {
		return all[len(all)-1], true
	}
	return t.shown.Stamp(t.stamp.ID)
}

func (t *stampTool) hint() string {
	switch {
	case t.text.picksCurve:
		return "Click the curve for the text to follow."
	case t.stamp.Kind == sketch.Text:
		return "Type the text, and press Enter. A formula in braces, such as {width}, stands for its value."
	case t.stamp.Kind == sketch.Picture:
		return t.scaling.hint()
	case t.place != nil:
		return "Type the sizes, and press Enter. Click to put the centre somewhere else."
	}
	return "Type the sizes, and press Enter."
}

func (t *stampTool) fields() (fields []ui.Field) {
	for _, n := range t.numbers {
		if t.stamp.Along == 0 || n.Kind != expr.Angle {
			fields = append(fields, n)
		}
	}
	shown, _ := t.shownStamp()
	reading := func(label string, length float64) ui.Field {
		return ui.Reading{Label: label, Value: core.Wording(t.host.Units).Length(length)}
	}
	switch t.stamp.Kind {
	case sketch.Text:
		return append(t.textRows(fields), reading("Height of capitals", shown.CapitalHeight()))
	case sketch.Gear:
		module, teeth := shown.Value("module"), shown.Value("teeth")
		return append(fields, reading("Pitch diameter", module*teeth),
			reading("Outer diameter", module*(teeth+2+2*shown.Value("shift"))))
	case sketch.Picture:
		return append(fields, t.scaling.row())
	}
	return fields
}

func (t *stampTool) move() {
	if t.text.picksCurve {
		t.hover = t.curveUnder()
	}
}

func (t *stampTool) press(ui.Event) {
	switch {
	case t.text.picksCurve:
		t.follow(t.hover)
	case t.stamp.Kind == sketch.Picture:
		t.markOnPicture()
	case t.place != nil:
		*t.place = t.snap(step{}, nil)
		t.numbers[0].WantsFocus = t.stamp.Kind != sketch.Text
		t.preview()
	}
}

func (t *stampTool) back() bool {
	had := t.text.picksCurve || len(t.scaling.marks) > 0
	t.text.picksCurve, t.scaling = false, pictureScale{}
	return had
}

func (t *stampTool) draw(canvas ui.Canvas) { t.scaling.draw(t.Editor, canvas) }

func newTextTool(e *Editor) tool {
	const height = 44 // points
	const prompt = "Click where the text starts. On a curve, it follows that."
	return &spotTool{idle: idle{e}, prompt: prompt, then: func(at spot) {
		stamp := sketch.Stamp{Kind: sketch.Text, Content: "Text", Font: e.host.Options.font}
		if len(at.ties) > 0 && at.ties[0].With > 0 {
			stamp.Along, stamp.Flipped = at.ties[0].With, e.runsLeft(at.ties[0].With, at.at)
		}
		e.editStamp(stamp.With("size", e.host.Units.Show(e.stepOf(height), expr.Length, 6)), &at)
	}}
}

func newGearTool(e *Editor) tool {
	return &spotTool{idle: idle{e}, prompt: "Click the centre of the gear.", then: func(at spot) {
		e.editStamp(sketch.Stamp{Kind: sketch.Gear}, &at)
	}}
}

// patternTool returns what starts a pattern of the selection, or of an outline that is clicked first.
func patternTool(kind sketch.StampKind) func(*Editor) tool {
	var start func(*Editor) tool
	start = func(e *Editor) tool {
		stamp := sketch.Stamp{Kind: kind, Of: e.selected(drawnCurve)}
		switch {
		case len(stamp.Of) == 0:
			return chainTool{idle{e}, "Click the outline to repeat.", start}
		case kind == sketch.LinearPattern:
			e.editStamp(stamp, nil)
		default:
			e.editStamp(stamp, &spot{point: sketch.Origin})
		}
		return e.tool
	}
	return start
}

// selectedStamps returns the ids of the stamps that are selected.
func (e *Editor) selectedStamps() []sketch.ID {
	return slices.DeleteFunc(slices.Clone(e.selection), func(id sketch.ID) bool {
		_, isStamp := e.sketch.Stamp(id)
		return !isStamp
	})
}

// stampEntries lists the stamps in the sketch's panel.
func (e *Editor) stampEntries() (fields []ui.Field) {
	for _, stamp := range e.sketch.Stamps() {
		name := stamp.Kind.String()
		fields = append(fields, ui.Entry{
			Label: cmp.Or(strings.ReplaceAll(stamp.Content, "\n", " "), panel.Label(name)), Icon: name,
			Hover: func() { e.hover = stamp.ID }, Click: e.onceSettled(func() { e.editStamp(stamp, nil) }),
			Remove: e.onceSettled(func() {
				e.endTool()
				e.remove(stamp.ID)
			}),
		})
	}
	return fields
}

// drawStamps draws the outlines of the stamps, and the frames of pictures.
func (e *Editor) drawStamps(canvas ui.Canvas, inks map[sketch.ID]ui.Ink) {
	isFree := func(id sketch.ID) bool { return e.result.Free[id] }
	for _, drawn := range e.look().stamps {
		pen := ui.Pen{Ink: ui.Constrained, Width: 1.4}
		if drawn.Kind == sketch.Picture {
			pen = ui.Pen{Ink: ui.Construction, Width: 1, Dashed: true}
		} else if e.result.Free[drawn.At] || slices.ContainsFunc(drawn.Of, isFree) {
			pen.Ink = ui.Free
		}
		if ink := inks[drawn.ID]; ink != ui.NoInk {
			pen.Ink, pen.Width = ink, pen.Width+0.8
		}
		for _, line := range drawn.lines {
			canvas.Stroke(line, pen)
		}
	}
}
