package workbench

import (
	"math"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// arrowLength is how far an arrow reaches beyond the length that it drags, in points.
const arrowLength = 34

// arrows is the state of the arrows that drag lengths in the viewport.
type arrows struct {
	hot     string           // the field whose arrow is under the pointer
	held    *document.Handle // as it was when the drag began
	grip    float64          // how far from the end of the length it was taken
	flipped bool             // the drag has crossed the sketch
}

func (t *featureTool) handles() []document.Handle {
	if outcome := t.model.outcome(t.id); outcome != nil && t.lacking == "" {
		return outcome.Handles
	}
	return nil
}

func (t *featureTool) holdsHandle() bool { return t.arrows.hot != "" }

// arrow returns where the arrow of a handle starts and ends on the screen, unless it points at the viewer.
func (t *featureTool) arrow(h document.Handle) (from, to vec.V2, ok bool) {
	f, camera := t.field(h.Field), t.view.Camera
	if f.Formula == nil || h.Step.Unit().Cross(camera.Frame.Z).Len() < 0.15 {
		return from, to, false
	}
	value := t.numberFor(f).Value
	end := h.From.AddScaled(h.Step, value)
	from = camera.Project(end)
	run := camera.Project(end.AddScaled(h.Step, math.Copysign(camera.Scale, value))).Sub(from).Unit()
	return from, from.AddScaled(run, arrowLength), true
}

// along returns the length at which a handle comes nearest the pointer.
func (t *featureTool) along(h document.Handle, at vec.V2) float64 {
	ray := t.view.Camera.Ray(at)
	across := h.Step.Reject(ray.Direction)
	return ray.Origin.Sub(h.From).Dot(across) / max(across.Dot(across), 1e-12)
}

func (t *featureTool) dragArrow(e ui.Event) bool {
	a := &t.arrows
	if a.held != nil {
		if e.Action == ui.Release {
			a.held = nil
			t.focus()
		} else if e.Action == ui.Move {
			t.dragTo(t.along(*a.held, e.At) - a.grip)
		}
		return true
	}
	*a = arrows{}
	for _, h := range t.handles() {
		from, to, ok := t.arrow(h)
		share := max(0, min(1, e.At.Sub(from).Dot(to.Sub(from))/(arrowLength*arrowLength)))
		if !ok || e.Action == ui.Leave || from.Lerp(to, share).Dist(e.At) > pickRadius+3 {
			continue
		}
		if a.hot, t.hover, t.regions.hot = h.Field, (target{}), -1; e.Action == ui.Press && e.Button == ui.Left {
			a.held, a.grip = &h, t.along(h, e.At)-t.numberFor(t.field(h.Field)).Value
		}
		return true
	}
	return false
}

// dragTo sets the held length. One that cannot be negative turns the feature round instead.
func (t *featureTool) dragTo(length float64) {
	a := &t.arrows
	n := t.numberFor(t.field(a.held.Field))
	before := n.Formula
	if n.Check != nil && t.field("reversed").Flag != nil && len(t.handles()) == 1 {
		if length < 0 != a.flipped {
			a.flipped = length < 0
			t.redefine(document.WithField(t.definition, "reversed", func(f document.Field) { *f.Flag = !*f.Flag }))
		}
		length = math.Abs(length)
	}
	if text := t.snapped(length); text != before {
		if n.Type(text); n.Problem != "" {
			n.Type(before)
		}
	}
}

func (t *featureTool) drawArrows(canvas ui.Canvas) {
	for _, h := range t.handles() {
		from, to, ok := t.arrow(h)
		if !ok {
			continue
		}
		ink, run := ui.Accent, to.Sub(from).Unit()
		if h.Field == t.arrows.hot {
			ink = ui.Selected
		}
		neck := to.AddScaled(run, -14)
		canvas.Stroke([]vec.V2{t.view.Camera.Project(h.From), from}, ui.Pen{Ink: ink, Width: 1, Dashed: true})
		canvas.Stroke([]vec.V2{from, neck}, ui.Pen{Ink: ui.Paper, Width: 5.5})
		canvas.Fill([]vec.V2{to.AddScaled(run, 3), neck.AddScaled(run, -1.3).AddScaled(run.Perp(), 8.5), neck.AddScaled(run, -1.3).AddScaled(run.Perp(), -8.5)}, ui.Paper)
		canvas.Stroke([]vec.V2{from, neck}, ui.Pen{Ink: ink, Width: 3})
		canvas.Fill([]vec.V2{to, neck.AddScaled(run.Perp(), 6.5), neck.AddScaled(run.Perp(), -6.5)}, ink)
		canvas.Dot(from, 3.5, ink, ui.Paper)
	}
}
