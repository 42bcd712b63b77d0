package shell

import (
	"slices"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

const searchWidth, searchRows = 480, 10

// search is the box that finds a command by name.
type search struct {
	open, shown bool
	query       string
	selected    int
}

// found returns the commands of this workbench that fit the query, with those that can run now first.
func (s *shell) found() []*ui.Command {
	var ready, others []*ui.Command
	for _, c := range s.bench.Commands.Search(s.search.query) {
		switch {
		case c.ID == "help.search" || !s.bench.Commands.Offered(c):
		case s.bench.Commands.Enabled(c):
			ready = append(ready, c)
		default:
			others = append(others, c)
		}
	}
	// Enter must not run a distant match only because the command that was named is unavailable.
	if i := slices.IndexFunc(others, s.search.names); i >= 0 && !slices.ContainsFunc(ready, s.search.names) {
		ready = slices.Insert(ready, 0, others[i])
		others = slices.Delete(others, i, i+1)
	}
	return append(ready, others...)
}

func (f *search) names(c *ui.Command) bool {
	query := strings.ToLower(strings.TrimSpace(f.query))
	return query != "" && (strings.HasPrefix(strings.ToLower(c.Label), query) || slices.Contains(c.Aliases, query))
}

func (s *shell) searchKey(chord ui.Chord) {
	f, found := &s.search, s.found()
	switch chord.Key {
	case ui.Escape:
		f.open = false
	case "Down":
		f.selected = max(0, min(f.selected+1, len(found)-1))
	case "Up":
		f.selected = max(f.selected-1, 0)
	case ui.Enter:
		if f.selected < len(found) {
			s.runFound(found[f.selected])
		}
	}
}

func (s *shell) runFound(c *ui.Command) {
	if s.bench.Commands.Enabled(c) {
		s.search.open = false
		s.bench.Run(c)
	}
}

func (s *shell) searchBox() {
	f := &s.search
	first := f.open && !f.shown
	if first {
		imgui.OpenPopupStr("search")
	}
	imgui.SetNextWindowPosV(widget.Im(vec.XY(float64(imgui.MainViewport().Size().X)/2, 84)), imgui.CondAlways,
		imgui.NewVec2(0.5, 0))
	f.shown = false
	s.Popup("search", func() {
		if f.shown = f.open; !f.open {
			imgui.CloseCurrentPopup()
			return
		}
		focus := first || !imgui.IsAnyItemActive() && !imgui.IsAnyMouseDown()
		if s.searchField(widget.Input{
			Name: "search", Text: &f.query, Width: searchWidth, Focus: focus,
		}, "Type the name of a command") {
			f.selected = 0
		}
		widget.Space(vec.XY(0, 6))
		s.searchResults()
	})
	f.open = f.open && f.shown
}

func (s *shell) searchResults() {
	found := s.found()
	if len(found) == 0 {
		s.Text("No command of this workbench fits.", widget.Along(widget.Space(vec.XY(searchWidth, listRow)), 11),
			s.Muted())
		return
	}
	if e := s.event.Mouse; e.Action == ui.Scroll {
		s.search.selected = max(0, min(len(found)-1, s.search.selected-int(e.Wheel*3)))
	}
	first := max(0, s.search.selected+1-searchRows)
	for i, c := range found[min(first, len(found)):min(len(found), first+searchRows)] {
		row := listed{
			name: "found/" + c.ID, icon: c.Icon, label: c.Label, caption: menuPath(c),
			spare:    s.Measure(c.Shortcut, s.Small(), 0).X + 20,
			selected: first+i == s.search.selected, faded: !s.bench.Commands.Enabled(c),
		}
		if row.faded {
			row.caption = "Not available now"
			if c.Needs != "" {
				row.caption = "Needs " + c.Needs
			}
		}
		hit, _ := s.listRow(row)
		if s.keyCap(c.Shortcut, widget.Along(hit.Box, -6)); hit.Clicked {
			s.runFound(c)
		}
	}
}

func menuPath(c *ui.Command) string { return strings.ReplaceAll(c.Menu, "/", " › ") }

// searchButton sits at the right end of the menu bar, and returns what it leaves of it.
func (s *shell) searchButton(bar vec.Box2) vec.Box2 {
	c := s.command("help.search")
	if bar.Size().X < 640 {
		bar.Max.X -= stripButton + 8
		corner := vec.XY(bar.Max.X+2, bar.Min.Y+tabInset)
		s.stripCommand(c.ID, c.Icon, widget.Box(corner, vec.XY(stripButton, bar.Size().Y-2*tabInset)))
		return bar
	}
	width := 150 + s.Measure(c.Shortcut, s.Small(), 0).X
	bar.Max.X -= width + 14
	widget.MoveTo(vec.XY(bar.Max.X+6, bar.Min.Y+tabInset))
	hit := s.Area("strip/"+c.ID, vec.XY(width, bar.Size().Y-2*tabInset))
	s.Wash(hit, false)
	s.Icon(c.Icon, widget.Along(hit.Box, 14), 16, widget.Mono(s.Theme.Muted))
	s.Text("Search commands", widget.Along(hit.Box, 28), s.Small())
	if s.keyCap(c.Shortcut, widget.Along(hit.Box, -2)); hit.Clicked {
		s.bench.Run(c)
	}
	return bar
}
