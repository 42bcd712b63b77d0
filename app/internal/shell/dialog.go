package shell

import (
	"cmp"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

const (
	labelWidth   = 56
	buttonHeight = 30
)

// dialogPanel lays out the running tool's form: its fields scroll, and its problem and buttons stay in sight.
func (s *shell) dialogPanel() {
	form := s.bench.Form()
	if form == nil {
		s.dock.fitted = 0
		return
	}
	// A tab's title is an ImGui label. A carriage return, which it does not draw, keeps "##" in a name from ending it.
	title := strings.ReplaceAll(form.Title, "#", "#\r")
	s.panel(title+dialogWindow, vec.XY(theme.Padding, 10), func() {
		imgui.PushIDStr(form.Icon)
		room := widget.Room().Y - buttonHeight - 7
		if form.Problem != "" {
			room -= s.Measure(form.Problem, widget.Style{Size: theme.SmallText + 1}, widget.Room().X-42).Y + 23
		}
		if imgui.BeginChildStrV("fields", widget.Im(vec.XY(0, max(1, room))), imgui.ChildFlagsNavFlattened, 0) {
			pop := widget.PushLayout(vec.V2{}, vec.XY(8, 5))
			s.labelWidth = s.widestLabel(form.Fields)
			for i, field := range form.Fields {
				s.field(i, field)
			}
			pop()
			room -= float64(imgui.CursorPosY())
			s.NotePane("fields")
		}
		imgui.EndChild()
		s.dock.fitDialog(form.Title, widget.WindowBox().Size().Y-room, s.tree.height)
		if form.Problem != "" {
			s.Message(ui.Note{Text: form.Problem, Tone: ui.Bad}, widget.Room().X)
		}
		imgui.PopID()
		s.dialogButtons(form)
	})
}

func (s *shell) dialogButtons(form *ui.Form) {
	size := vec.XY(widget.Room().X, buttonHeight)
	if form.Cancel != nil {
		size.X = (size.X - 8) / 2
	}
	if s.Button(widget.Button{
		Name: "accept", Label: cmp.Or(form.AcceptLabel, "OK"), Size: size, Primary: true, Disabled: form.Blocked,
	}) {
		s.bench.Do(form.Accept)
	}
	if form.Cancel != nil {
		imgui.SameLine()
		if s.Button(widget.Button{Name: "cancel", Label: "Cancel", Size: size}) {
			s.bench.Do(form.Cancel)
		}
	}
}

func (s *shell) field(index int, field ui.Field) {
	switch f := field.(type) {
	case *ui.Number:
		s.label(f.Label)
		imgui.BeginGroup()
		s.numberField("field/"+f.Label, f, widget.Room().X)
		imgui.EndGroup()
	case ui.Choice:
		s.label(f.Label)
		if i := s.ClickedOption("field/"+f.Label, f, widget.Room().X); i >= 0 {
			s.bench.Do(func() { f.Set(i) })
		}
	case ui.Toggle:
		if s.CheckBox("field/"+f.Label, f.Label, f.On) {
			s.bench.Do(func() { f.Set(!f.On) })
		}
	case ui.Pick:
		s.label(f.Label)
		s.pickField(f)
	case ui.Reading:
		s.reading(f)
	case ui.Heading:
		imgui.SetCursorPosY(imgui.CursorPosY() + 6)
		s.Paragraph(f.Text, widget.Style{Strong: true, Size: theme.SmallText + 1}, widget.Room().X)
	case ui.Swatches:
		s.swatches(f)
	case *ui.TextBox:
		s.label(f.Label)
		s.textBox("field/"+f.Label, f, widget.Room().X)
		s.problem(f.Problem)
	case ui.Slider:
		s.slider(f)
	case ui.Buttons:
		s.pushButtons(f)
	case ui.Parameter:
		s.parameter(f)
	case ui.Note:
		s.Message(f, widget.Room().X)
	case ui.Entry:
		imgui.PushIDInt(int32(index))
		s.entry(f)
		imgui.PopID()
	}
}

// widestLabel returns the width of the column that holds the labels of some fields.
func (s *shell) widestLabel(fields []ui.Field) float64 {
	width := float64(labelWidth)
	for _, field := range fields {
		var label string
		switch f := field.(type) {
		case *ui.Number:
			label = f.Label
		case ui.Choice:
			label = f.Label
		case ui.Pick:
			label = f.Label
		case *ui.TextBox:
			label = f.Label
		}
		width = max(width, s.Measure(label, s.Muted(), 0).X)
	}
	return width
}

func (s *shell) label(text string) {
	box := widget.Space(vec.XY(s.labelWidth, theme.RowHeight+1))
	s.Text(text, vec.XY(box.Min.X, box.Center().Y), s.Muted())
	imgui.SameLine()
}

// canTakeFocus reports whether a field would keep the keyboard. A click, or a popup that closes, takes it away again.
func canTakeFocus() bool {
	return !imgui.IsAnyMouseDown() && !imgui.IsPopupOpenStrV("", imgui.PopupFlagsAnyPopup)
}

// numberField shows, under the text, why it is refused or else what it comes to.
func (s *shell) numberField(name string, n *ui.Number, width float64) {
	imgui.PushIDInt(int32(s.tabAt)) // or what is being typed would follow the user to another document
	defer imgui.PopID()
	text, focus := n.Text, n.WantsFocus && canTakeFocus()
	if focus {
		n.WantsFocus = false
		imgui.InternalClearActiveID()
	}
	if s.Input(widget.Input{Name: name, Text: &text, Width: width, Focus: focus, Invalid: n.Problem != ""}) {
		s.bench.Do(func() { n.Type(text) })
	}
	if n.Problem != "" {
		s.Paragraph(n.Problem, widget.Style{Color: s.Theme.Bad, Size: theme.SmallText}, max(width, 170))
	} else if result := n.Result(); result != "" {
		s.result("= "+result, text, s.Places[name])
	}
}

func (s *shell) pickField(f ui.Pick) {
	t, height := s.Theme, float64(theme.RowHeight+1)
	if f.Detail != "" {
		height += 15
	}
	imgui.SetNextItemAllowOverlap()
	hit := s.Area("field/"+f.Label, vec.XY(widget.Room().X, height))
	fill, border, style := t.Field, t.FieldBorder, widget.Style{}
	if f.Active {
		fill, border = theme.Wash(t.Accent, 0.08), theme.Wash(t.Accent, 0.45)
	}
	switch {
	case f.Lost:
		border, style.Color = t.Bad, t.Bad
	case f.Quiet:
		style.Color = t.Muted
	case f.Value == "":
		style.Color = t.Accent
	}
	room := hit.Box.Size().X - 36
	if f.Clear != nil {
		room -= 20
	}
	line := widget.Box(hit.Box.Min, vec.XY(hit.Box.Size().X, theme.RowHeight+1))
	s.Panel(hit.Box, theme.Rounding, fill, border)
	s.Icon(f.Icon, widget.Along(line, 16), 18, s.Ink(true))
	shown := s.Fit(cmp.Or(f.Value, f.Prompt), style, room)
	if f.Value != "" && shown != f.Value {
		s.Tip(f.Value, "", "")
	}
	s.Text(shown, widget.Along(line, 31), style)
	s.Text(f.Detail, widget.Along(line, 31).Add(vec.XY(0, 17)), s.Small())
	if hit.Clicked && f.Activate != nil {
		s.bench.Do(f.Activate)
	}
	if f.Clear != nil {
		s.trailingButton("clear/"+f.Label, "close", "Pick none", hit.Box, f.Clear)
	}
}

// trailingButton places a small button over the right end of a row.
func (s *shell) trailingButton(name, icon, tip string, row vec.Box2, run func()) {
	widget.MoveTo(widget.Along(row, -25).Sub(vec.XY(0, 11)))
	clicked := s.IconButton(name, icon, 22)
	s.Tip(tip, "", "")
	widget.MoveTo(row.Min)
	widget.Space(row.Size())
	if clicked {
		s.bench.Do(run)
	}
}

func (s *shell) entry(e ui.Entry) {
	imgui.PushStyleVarVec2(imgui.StyleVarItemSpacing, imgui.NewVec2(0, 1))
	defer imgui.PopStyleVar()
	imgui.SetNextItemAllowOverlap()
	hit := s.Area("entry/"+e.Label, vec.XY(widget.Room().X, treeRow))
	pointed := imgui.IsItemHoveredV(imgui.HoveredFlagsAllowWhenOverlappedByItem)
	s.Wash(widget.Hit{Box: hit.Box, Hovered: pointed}, e.Selected)
	if pointed && e.Hover != nil {
		e.Hover()
	}
	if hit.Clicked && e.Click != nil {
		s.bench.Do(e.Click)
	}
	s.Icon(e.Icon, widget.Along(hit.Box, 14), 18, s.Ink(true))
	var style widget.Style
	if e.Lost {
		style.Color = s.Theme.Bad
	}
	room := hit.Box.Size().X - 58
	if e.Remove == nil {
		room += 18 - s.detail(e.Detail, hit.Box, 4)
	}
	label := s.Fit(e.Label, style, room)
	if label != e.Label {
		s.Tip(e.Label, "", "")
	}
	s.Text(label, widget.Along(hit.Box, 30), style)
	if e.Remove != nil {
		s.trailingButton("remove/"+e.Label, "delete", "Delete", hit.Box, e.Remove)
	}
}
