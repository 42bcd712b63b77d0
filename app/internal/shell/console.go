package shell

import (
	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// console is what the Lua console's panel remembers between frames.
type console struct {
	text     string
	typing   bool // its field has the keyboard
	shown    bool
	focus    bool
	recalled int // how far back in the history the text is from
	last     ui.Note
	lines    int
}

// consoleKey takes the keys that mean something else in the console's field, and reports whether this was one.
func (s *shell) consoleKey(chord ui.Chord) bool {
	c, history := &s.console, s.bench.Console().History
	if !c.typing {
		return false
	}
	switch chord.Key {
	case ui.Enter:
		s.bench.Do(func() {
			if s.bench.Enter(c.text) {
				c.text, c.recalled = "", 0
			}
		})
	case "Up", "Down":
		c.recalled = max(0, min(len(history), c.recalled+map[string]int{"Up": 1, "Down": -1}[chord.Key]))
		c.text = append(history[:len(history):len(history)], "")[len(history)-c.recalled]
	case "F9":
		s.run("script.console")
	default:
		return false
	}
	imgui.InternalClearActiveID()
	c.focus = true
	return true
}

func (s *shell) consolePanel() {
	c, state := &s.console, s.bench.Console()
	c.focus, c.shown, c.typing = c.focus || !c.shown, state.Open, false
	if !state.Open {
		return
	}
	s.panel("Lua console"+consoleWindow, vec.XY(theme.Padding, 6), func() {
		if imgui.BeginChildStrV("transcript", widget.Im(vec.XY(0, max(1, widget.Room().Y-theme.RowHeight-10))), 0, 0) {
			s.transcript(state.Lines())
		}
		imgui.EndChild()
		focus := c.focus && !imgui.IsAnyMouseDown() && s.event.Chord.Key == ""
		s.Input(widget.Input{Name: "console", Text: &c.text, Width: widget.Room().X - 32, Focus: focus, Prompt: "doc:box{length = 40}"})
		c.typing, c.focus = imgui.IsItemActive(), c.focus && !focus
		imgui.SameLine()
		if s.IconButton("console/close", "close", 24) {
			state.Open = false
		}
	})
}

func (s *shell) transcript(lines []ui.Note) {
	c := &s.console
	defer widget.PushLayout(vec.V2{}, vec.XY(0, 1))()
	if len(lines) == 0 {
		s.Paragraph("The open part is doc. Each line is one undo step, and Up recalls the last.", s.Muted(), widget.Room().X)
		return
	}
	for _, line := range lines {
		style := map[ui.Tone]widget.Style{ui.Good: s.Muted(), ui.Bad: {Color: s.Theme.Bad}}[line.Tone]
		s.Paragraph(line.Text+" ", style, widget.Room().X)
	}
	if last := lines[len(lines)-1]; last != c.last || len(lines) != c.lines {
		c.last, c.lines = last, len(lines)
		imgui.SetScrollHereYV(1)
	}
}
