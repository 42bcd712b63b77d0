package shell

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench"
)

const (
	tabsStart          = 324 // clear of the menus of every workbench, so that the tabs never shift
	minTab, maxTab     = 92, 190
	stripButton        = 28
	tabInset, tabClose = 3, 18
)

// tabStrip lays out the open documents in what the menus leave of their bar, which costs the model no room.
func (s *shell) tabStrip(box vec.Box2) {
	tabs := s.bench.Tabs()
	s.tabAt = slices.IndexFunc(tabs, func(t workbench.Tab) bool { return t.Current })
	if len(tabs) == 0 {
		return
	}
	box = widget.Inset(box, 0, tabInset)
	take := func(width float64) vec.Box2 {
		box.Min.X += width + 2
		return widget.Box(box.Min.Sub(vec.XY(width+2, 0)), vec.XY(width, box.Size().Y))
	}
	s.stripCommand("view.start-page", "home", take(stripButton))
	room := box.Size().X - 2*(stripButton+2)
	shown := max(1, min(len(tabs), int(room/(minTab+2))))
	first := max(0, s.tabAt+1-shown)
	for i, tab := range tabs[first : first+shown] {
		width := min(maxTab, s.Measure(tab.Name, widget.Style{Size: theme.SmallText + 1, Strong: true}, 0).X+46,
			room/float64(shown)-2)
		imgui.PushIDInt(int32(first + i))
		s.tab(tab, take(math.Floor(max(minTab, width))))
		imgui.PopID()
	}
	if shown < len(tabs) {
		s.tabList(tabs, take(stripButton))
	}
	s.stripCommand("file.new", "add", take(stripButton))
}

func (s *shell) stripCommand(id, icon string, box vec.Box2) {
	c := s.command(id)
	widget.MoveTo(box.Min)
	hit := s.Area("strip/"+id, box.Size())
	s.Tip(c.Label, c.Shortcut, c.About())
	s.Wash(hit, c.IsChecked())
	s.Icon(icon, box.Center(), 16, widget.Mono(s.Theme.Muted))
	if hit.Clicked {
		s.bench.Run(c)
	}
}

func (s *shell) tab(tab workbench.Tab, box vec.Box2) {
	widget.MoveTo(box.Min)
	imgui.SetNextItemAllowOverlap()
	hit := s.Area("tab/"+tab.Name, box.Size())
	s.Tip(tab.Name, "", cmp.Or(tab.Path, "Not saved yet"))
	hit.Hovered = imgui.IsItemHoveredV(imgui.HoveredFlagsAllowWhenOverlappedByItem |
		imgui.HoveredFlagsAllowWhenBlockedByActiveItem)
	s.Wash(hit, tab.Current)
	style := widget.Style{Size: theme.SmallText + 1, Strong: tab.Current}
	if !tab.Current {
		style.Color = s.Theme.Muted
	}
	s.Text(s.Fit(tab.Name, style, box.Size().X-36), widget.Along(box, 10), style)
	closes, end := hit.Hovered && imgui.IsMouseClickedBool(imgui.MouseButtonMiddle), widget.Along(box, -13)
	widget.MoveTo(end.Sub(vec.XY(tabClose/2, tabClose/2)))
	cross := s.Area("close/"+tab.Name, vec.XY(tabClose, tabClose))
	if tab.Modified && !hit.Hovered {
		s.Panel(widget.Box(end.Sub(vec.XY(4, 4)), vec.XY(8, 8)), 4, s.Theme.Accent, color.NRGBA{})
	} else if hit.Hovered || tab.Current {
		s.Wash(cross, false)
		s.Icon("close", end, 14, widget.Mono(s.Theme.Muted))
	}
	if closes || cross.Clicked {
		s.bench.Do(tab.Close)
	} else if hit.Clicked {
		s.bench.Do(tab.Show)
	}
}

// tabList offers every document, where they do not all fit.
func (s *shell) tabList(tabs []workbench.Tab, box vec.Box2) {
	widget.MoveTo(box.Min)
	if s.IconButton("tabs", "chevron-down", box.Size().Y) {
		imgui.OpenPopupStr("tabs")
	}
	s.Popup("tabs", func() {
		for i, tab := range tabs {
			imgui.PushIDInt(int32(i))
			if s.MenuItem(widget.MenuItem{Name: "tab/" + tab.Name, Label: tab.Name, Checked: tab.Current}) {
				s.bench.Do(tab.Show)
			}
			imgui.PopID()
		}
	})
}
