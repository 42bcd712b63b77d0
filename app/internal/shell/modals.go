package shell

import (
	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/version"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
)

const modalWidth = 440

// modals shows the workbench's question, or else the open sheet.
func (s *shell) modals() {
	content := s.sheet
	if s.bench.Question() != nil {
		content = s.question
	}
	if s.sheet == nil {
		s.sheetKey = nil
	}
	if content != nil && !imgui.IsPopupOpenStr("modal") {
		imgui.OpenPopupStr("modal")
	}
	imgui.SetNextWindowPosV(imgui.MainViewport().Center(), imgui.CondAlways, imgui.NewVec2(0.5, 0.52))
	defer widget.PushLayout(vec.XY(24, 20), vec.XY(8, 8))()
	// ImGui would keep it within what the bars leave, but it may cover them.
	main := imgui.MainViewport()
	defer main.SetWorkSize(main.WorkSize())
	main.SetWorkSize(main.Size())
	// It scrolls where the window is too small for it.
	const scrolls = imgui.WindowFlagsNoScrollbar | imgui.WindowFlagsNoScrollWithMouse
	if !imgui.BeginPopupModalV("modal", nil, fixedWindow&^scrolls|imgui.WindowFlagsAlwaysAutoResize) {
		return
	}
	imgui.CurrentContext().SetDimBgRatio(1) // a fade would need frames
	if content == nil {
		imgui.CloseCurrentPopup()
	} else {
		content()
		s.NotePane("sheet")
	}
	imgui.EndPopup()
}

func (s *shell) heading(text string) {
	s.Paragraph(text, widget.Style{Size: 19, Strong: true}, modalWidth)
}

// answers places buttons at the right of a modal's foot, and returns the index of the one clicked, or -1.
func (s *shell) answers(labels ...string) int {
	const width = 104
	widget.Space(vec.XY(modalWidth, 4))
	widget.Space(vec.XY(modalWidth-float64(len(labels))*(width+8), buttonHeight))
	clicked := -1
	for i, label := range labels {
		imgui.SameLine()
		if s.Button(widget.Button{
			Name: "answer/" + label, Label: label, Size: vec.XY(width, buttonHeight), Primary: i == 0,
		}) {
			clicked = i
		}
	}
	return clicked
}

func (s *shell) question() {
	q := s.bench.Question()
	s.heading(q.Title)
	s.Paragraph(q.Text, s.Muted(), modalWidth)
	var labels []string
	for _, answer := range q.Answers {
		labels = append(labels, answer.Label)
	}
	if i := s.answers(labels...); i >= 0 {
		s.bench.Answer(i)
	}
}

// factSheet lays out a help sheet of terms and their meanings.
func (s *shell) factSheet(title string, facts [][2]string) {
	const term = 130
	s.heading(title)
	for _, fact := range facts {
		s.Paragraph(fact[0], s.Muted(), term)
		imgui.SameLineV(24+term, 0)
		s.Paragraph(fact[1], widget.Style{}, modalWidth-term)
	}
	if s.answers("Close") == 0 {
		s.sheet = nil
	}
}

func (s *shell) aboutSheet() {
	s.factSheet("Margay", [][2]string{
		{"Version", version.Number}, {"Licence", "MIT"}, {"Settings", s.options.Settings},
	})
}

func (s *shell) controlsSheet() {
	orbit, pan := "Right", "Middle"
	if s.settings.MiddleOrbits {
		orbit, pan = pan, orbit
	}
	s.factSheet("Mouse and keys", [][2]string{
		{"Orbit", orbit + " drag, or Ctrl and a left drag. Outside a sketch, a plain left drag too."},
		{"Pan", pan + " drag, or Shift and a left drag."},
		{"Zoom", "Scroll, or Ctrl, Shift and a left drag."},
		{"Standard views", "Click a face, edge or corner of the cube, or press 0 to 6."},
		{"Select", "Click. Ctrl-click adds. In a sketch, drag a box."},
		{"Edit", "Double-click a feature. Click a dimension on the model; in a sketch, double-click it."},
		{"Exact sizes", "Type a number while drawing. Tab goes to the next one."},
		{"No snapping", "Hold Ctrl while drawing."},
		{"Back out", "Escape, one step at a time."},
		{"Numbers", `12.5    0.5in    3-7/8"    30°    width/2 + 1mm`},
	})
}
