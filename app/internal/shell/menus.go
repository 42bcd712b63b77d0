package shell

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

func (s *shell) menuBar() {
	imgui.PushStyleVarFloat(imgui.StyleVarWindowBorderSize, 0)
	pop := widget.PushLayout(vec.XY(12, 0), vec.XY(12, 0))
	open := imgui.BeginMainMenuBar()
	pop()
	imgui.PopStyleVar()
	if !open {
		return
	}
	for _, title := range s.submenus("") {
		s.Menu(title, func() { s.menu(title) })
	}
	strip := widget.WindowBox()
	strip.Min.X = max(tabsStart, float64(imgui.ItemRectMax().X)+12)
	s.tabStrip(s.searchButton(strip))
	imgui.EndMainMenuBar()
}

// submenus returns the menus directly under a path that have a command to offer, in the table's order.
func (s *shell) submenus(path string) []string {
	var titles []string
	for _, c := range s.bench.Commands.All() {
		rest, under := strings.CutPrefix(c.Menu, path)
		if title, _, _ := strings.Cut(rest, "/"); under && title != "" && s.bench.Commands.Offered(c) && !slices.Contains(titles, title) {
			titles = append(titles, title)
		}
	}
	return titles
}

func (s *shell) menu(path string) {
	unplaced, first := s.submenus(path+"/"), true
	for _, c := range s.bench.Commands.All() {
		switch {
		case !s.bench.Commands.Offered(c):
			continue
		case c.Menu == path:
			if c.Divider && !first {
				s.Divider()
			}
			s.commandItem(c)
			s.afterItem(c.ID)
		case len(unplaced) > 0 && c.Menu == path+"/"+unplaced[0]:
			s.Submenu(unplaced[0], func() { s.menu(c.Menu) })
			unplaced = unplaced[1:]
		default:
			continue
		}
		first = false
	}
}

// afterItem places the submenus whose rows are not commands.
func (s *shell) afterItem(id string) {
	switch {
	case id == "file.open" && len(s.settings.Recent) > 0:
		s.Submenu("Open recent", func() {
			for _, path := range s.settings.Recent {
				if s.MenuItem(widget.MenuItem{Name: path, Label: filepath.Base(path), Icon: "part", Shortcut: s.Fit(filepath.Base(filepath.Dir(path)), s.Small(), 160)}) {
					s.bench.Open(path)
				}
			}
			s.Divider()
			if s.MenuItem(widget.MenuItem{Name: "clear-recent", Label: "Clear the list"}) {
				s.settings.Recent = nil
				s.keepSettings()
			}
		})
	case id == "view.dark":
		s.Submenu("Toolbars", func() { s.toolbars.menu(s) })
	}
}

func (s *shell) commandItem(c *ui.Command) {
	if s.MenuItem(s.itemOf(c)) {
		s.bench.Run(c)
	}
}

func (s *shell) itemOf(c *ui.Command) widget.MenuItem {
	return widget.MenuItem{
		Name: c.ID, Label: c.Label, Icon: c.Icon, Shortcut: c.Shortcut,
		Checked: s.bench.Commands.Offered(c) && c.IsChecked(), Disabled: !s.bench.Commands.Enabled(c),
	}
}
