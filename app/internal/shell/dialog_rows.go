package shell

import (
	"cmp"
	"fmt"
	"image/color"
	"math"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

func (s *shell) reading(r ui.Reading) {
	defer widget.PushLayout(vec.V2{}, vec.XY(0, 1))()
	hit := s.Area("reading/"+r.Label, vec.XY(widget.Room().X, 22))
	s.Wash(hit, false)
	s.Text(r.Label, widget.Along(hit.Box, 2), s.Muted())
	value := s.Fit(r.Value, widget.Style{}, hit.Box.Size().X-s.Measure(r.Label, s.Muted(), 0).X-12)
	s.Text(value, widget.Along(hit.Box, -s.Measure(value, widget.Style{}, 0).X-3), widget.Style{})
	if hit.Clicked {
		imgui.SetClipboardText(r.Value)
		s.bench.Tell(ui.Note{Text: "Copied " + r.Value + ".", Tone: ui.Good})
	}
}

func (s *shell) swatches(f ui.Swatches) {
	const across = 8
	side := math.Floor(widget.Room().X / across)
	grid := widget.Space(vec.XY(side*across, side*math.Ceil(float64(len(f.Colours))/across)))
	for i, colour := range f.Colours {
		widget.MoveTo(grid.Min.Add(vec.XY(float64(i%across)*side, float64(i/across)*side)))
		hit := s.Area(fmt.Sprint("swatch/", i), vec.XY(side, side))
		if colour == f.Selected {
			s.Panel(hit.Box, theme.Rounding+2, color.NRGBA{}, s.Theme.Accent)
		} else {
			s.Wash(hit, false)
		}
		if s.Panel(widget.Inset(hit.Box, 3, 3), theme.Rounding, colour, s.Theme.FieldBorder); colour.A == 0 {
			s.Icon("close", hit.Box.Center(), 14, widget.Mono(s.Theme.Muted))
		}
		if hit.Clicked {
			s.bench.Do(func() { f.Set(colour) })
		}
	}
	widget.MoveTo(grid.Min)
	widget.Space(grid.Size())
}

func (s *shell) textBox(name string, box *ui.TextBox, width float64) {
	focus := box.WantsFocus && canTakeFocus()
	if focus {
		box.WantsFocus = false
		imgui.InternalClearActiveID()
	}
	if s.Input(widget.Input{
		Name: name, Text: &box.Text, Prompt: box.Prompt, Width: width, Focus: focus, Invalid: box.Problem != "",
	}) {
		s.bench.Do(box.Changed)
	}
}

func (s *shell) problem(text string) {
	if text != "" {
		s.Paragraph(text, widget.Style{Color: s.Theme.Bad, Size: theme.SmallText}, widget.Room().X)
	}
}

func (s *shell) parameter(p ui.Parameter) {
	defer widget.PushLayout(vec.V2{}, vec.XY(4, 4))()
	room, key := widget.Room().X-30, fmt.Sprint("parameter/", p.Key)
	s.textBox(key+"/name", p.Name, math.Floor(room*0.44))
	imgui.SameLine()
	s.textBox(key+"/value", p.Formula, math.Floor(room*0.56))
	if p.Remove != nil {
		imgui.SameLine()
		imgui.SetCursorPosY(imgui.CursorPosY() + 3)
		if s.IconButton(key+"/remove", "delete", 22) {
			s.bench.Do(p.Remove)
		}
	}
	s.problem(cmp.Or(p.Name.Problem, p.Formula.Problem))
	if p.Value != "" {
		s.result("= "+p.Value, p.Formula.Text, s.Places[key+"/value"])
	}
}

// result shows what the text of a field comes to: inside the field where there is room, and otherwise under it.
func (s *shell) result(result, text string, box vec.Box2) {
	if room := s.Measure(result, s.Small(), 0).X + 9; s.Measure(text, widget.Style{}, 0).X+room+18 < box.Size().X {
		s.Text(result, widget.Along(box, -room), s.Small())
		return
	}
	widget.MoveTo(vec.XY(box.Min.X, float64(imgui.CursorScreenPos().Y)))
	s.Paragraph(result, s.Small(), box.Size().X)
}
