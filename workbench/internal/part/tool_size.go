package part

import (
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// sizeTool edits one dimension where it stands on the model. The whole part follows as it is typed.
type sizeTool struct {
	idleTool
	feature   document.FeatureID // whose dimensions are shown
	dimension document.NamedDimension
	// parameter is the one that names the dimension, and so takes the value.
	parameter  string
	number     *ui.Number
	first      string // the text that it opened with
	at         vec.V2
	base, part *document.Part
	extent     []vec.V3 // of the model before the edit
	// mended tells that no feature had failed, so that one which fails now is this edit's doing.
	mended bool
}

func startSizing(s *session, feature document.FeatureID, size shownSize) {
	if size.Reference {
		s.Bench.Tell(ui.Note{Text: "This dimension only measures. Other constraints set its size."})
		return
	}
	part := s.history.Current()
	t := &sizeTool{
		idleTool: idleTool{session: s}, feature: feature, dimension: size.NamedDimension, at: size.label.At, base: part,
		part: part, mended: s.model.result.Err() == nil, extent: s.model.extent(),
	}
	// The solver starts from the sketch as it is now, so that many edits take it on by small steps.
	f, _ := part.Feature(size.Feature)
	if drawing, ok := f.Definition.(document.Sketch); ok {
		drawing.Geometry = s.model.outcome(f.ID).Sketch
		t.base = part.Redefine(f.ID, drawing)
	}
	formula := size.Formula
	for _, p := range part.Parameters() {
		if p.Name == formula {
			t.parameter, formula = p.Name, p.Formula
			break
		}
	}
	t.number = s.number("", formula, size.Kind, part.Lookup(), kindOf(f.Definition).checks[size.Field], t.retype)
	t.first, t.number.WantsFocus = t.number.Text, true
	s.startTool(t)
}

func (t *sizeTool) preview() *document.Part { return t.part }

func (t *sizeTool) retype() {
	formula := t.number.Formula
	if name, _ := expr.Assignment(formula); name == "" && t.parameter != "" {
		formula = t.parameter + " = " + formula
	}
	part, err := t.base.SetDimension(t.dimension.Name, formula)
	if err != nil {
		t.number.Problem = ui.Sentence(err)
		return
	}
	t.part, t.whenBuilt = part, nil
	t.refresh()
}

func (t *sizeTool) rebuilt() {
	if f, err := t.model.firstFailure(); err != nil && t.mended && t.number.Problem == "" {
		t.number.Problem = f.Name + " would fail. " + reasonOf(err)
	}
}

func (t *sizeTool) Hint() string {
	if t.parameter != "" {
		return "Type a value for " + t.parameter + ", and press Enter. All that uses " + t.parameter + " follows."
	}
	return "Type a value, or name it as in t = 5, and press Enter. Click another dimension to use it in the formula."
}

func (*sizeTool) Accepts(target) bool   { return false }
func (*sizeTool) Pick(target, ui.Event) {}

func (t *sizeTool) Back() {
	t.endTool()
	t.Selection = []target{featureTarget(t.feature)}
}

// accept waits for the preview, so that a quick Enter cannot commit a value that fails.
func (t *sizeTool) accept() {
	t.onceBuilt(func() {
		if t.number.Problem != "" {
			t.number.WantsFocus = true
			return
		}
		if t.number.Text != t.first {
			t.history.Commit("Dimension", t.part)
		}
		t.Back()
		t.revealBeyond(t.extent)
	})
}

func (t *sizeTool) Key(chord ui.Chord, _ string) bool {
	if chord.Key == ui.Enter {
		t.accept()
	}
	return chord.Key == ui.Enter
}

// Mouse puts the name of a dimension that is clicked into the formula. A click anywhere else accepts.
func (t *sizeTool) Mouse(e ui.Event) bool {
	if e.Action != ui.Press || e.Button != ui.Left || e.Double {
		return true
	}
	other, ok := sizeAt(t.others(), e.At)
	if !ok {
		t.accept()
		return true
	}
	name, text := other.Name, strings.TrimSpace(t.number.Text)
	if expr.CheckName(other.Formula) == nil {
		name = other.Formula
	}
	if !strings.ContainsAny(text[max(0, len(text)-1):], "+-*/(=,") {
		text = ""
	}
	t.number.Type(strings.TrimSpace(text + " " + name))
	t.number.WantsFocus = true
	return true
}

func (t *sizeTool) others() []shownSize {
	return slices.DeleteFunc(t.sizesOf(t.feature), func(size shownSize) bool { return size.Name == t.dimension.Name })
}

// Draw leaves out the label that the field stands for.
func (t *sizeTool) Draw(canvas ui.Canvas) {
	for _, size := range t.sizesOf(t.feature) {
		if size.Name == t.dimension.Name && size.leaders != nil {
			size.leaders(canvas, ui.Selected)
		}
	}
	drawSizes(canvas, t.others(), "")
}

// InPlace implements core.InPlacer.
func (e editor) InPlace() (*ui.Number, vec.V2) {
	if t, ok := e.Tool.(*sizeTool); ok {
		return t.number, t.at
	}
	return nil, vec.V2{}
}
