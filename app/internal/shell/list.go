package shell

import (
	"image/color"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
)

const listRow = 28

// list lays out rows that scroll within a frame.
func (s *shell) list(name string, box vec.Box2, rows func()) {
	s.Panel(box, theme.Rounding, s.Theme.Field, s.Theme.Border)
	s.Places[name] = box
	inner := widget.Inset(box, 4, 4)
	widget.MoveTo(inner.Min)
	if imgui.BeginChildStrV(name, widget.Im(inner.Size()), imgui.ChildFlagsNone, 0) {
		imgui.PushStyleVarVec2(imgui.StyleVarItemSpacing, imgui.Vec2{})
		rows()
		widget.Space(vec.V2{})
		imgui.PopStyleVar()
	}
	imgui.EndChild()
}

// listed is a row of a list.
type listed struct {
	name, icon, label, caption string
	selected, faded            bool
	spare                      float64 // room that is kept free at its right end
}

// listRow places a row, unless it is scrolled out of sight. Controls may be put over it.
func (s *shell) listRow(row listed) (hit widget.Hit, visible bool) {
	size := vec.XY(widget.Room().X, listRow)
	if !imgui.IsRectVisible(widget.Im(size)) {
		return widget.Hit{Box: widget.Space(size)}, false
	}
	imgui.SetNextItemAllowOverlap()
	hit = s.Area(row.name, size)
	hit.Hovered = imgui.IsItemHoveredV(imgui.HoveredFlagsAllowWhenOverlappedByItem) || imgui.IsWindowFocused() && imgui.IsMouseHoveringRect(widget.Im(hit.Box.Min), widget.Im(hit.Box.Max))
	s.Wash(hit, row.selected)
	style, left := widget.Style{}, 34.0
	if row.faded {
		style.Color = s.Theme.Muted
	}
	s.Icon(row.icon, widget.Along(hit.Box, 16), 18, s.Ink(!row.faded))
	room := size.X - left - row.spare - 6
	width := s.Text(s.Fit(row.label, style, room), widget.Along(hit.Box, left), style) + 10
	if room-width > 30 {
		s.Text(s.Fit(row.caption, s.Small(), room-width), widget.Along(hit.Box, left+width), s.Small())
	}
	return hit, true
}

// rowButton places a small button over a row, some way from its right end, and goes on below the row.
func (s *shell) rowButton(name, icon, tip string, row vec.Box2, fromRight float64) bool {
	widget.MoveTo(widget.Along(row, -fromRight).Sub(vec.XY(0, 11)))
	clicked := s.IconButton(name, icon, 22)
	s.Tip(tip, "", "")
	widget.MoveTo(vec.XY(row.Min.X, row.Max.Y))
	return clicked
}

// keyCap paints a shortcut that ends at a position.
func (s *shell) keyCap(keys string, end vec.V2) {
	if keys == "" {
		return
	}
	width := max(22, s.Measure(keys, s.Small(), 0).X+12)
	box := widget.Box(end.Sub(vec.XY(width, 10)), vec.XY(width, 20))
	s.Panel(box, 4, s.Theme.Hover, color.NRGBA{})
	s.Centered(keys, box.Center(), widget.Style{Size: theme.SmallText})
}

// searchField places a text field that says what it is for while it is empty.
func (s *shell) searchField(in widget.Input, prompt string) bool {
	changed := s.Input(in)
	box := s.Places[in.Name]
	if *in.Text == "" {
		s.Text(s.Fit(prompt, s.Muted(), in.Width-44), widget.Along(box, 11), s.Muted())
	}
	s.Icon("search", widget.Along(box, -16), 16, widget.Mono(s.Theme.Muted))
	return changed
}

// cutLeft, cutTop and cutBottom take a strip off a rectangle, and a gap after it.
func cutLeft(box *vec.Box2, width, gap float64) vec.Box2 {
	strip := widget.Box(box.Min, vec.XY(width, box.Size().Y))
	box.Min.X += width + gap
	return strip
}

func cutTop(box *vec.Box2, height, gap float64) vec.Box2 {
	strip := widget.Box(box.Min, vec.XY(box.Size().X, height))
	box.Min.Y += height + gap
	return strip
}

func cutBottom(box *vec.Box2, height, gap float64) vec.Box2 {
	strip := widget.Box(vec.XY(box.Min.X, box.Max.Y-height), vec.XY(box.Size().X, height))
	box.Max.Y -= height + gap
	return strip
}

// buttonIn places a push button that fills a rectangle.
func (s *shell) buttonIn(box vec.Box2, b widget.Button) bool {
	widget.MoveTo(box.Min)
	b.Size = box.Size()
	return s.Button(b)
}
