package shell

import (
	"fmt"

	"github.com/margay-cad/margay/workbench/ui"
)

// addCommands adds the commands that concern the window itself.
func (s *shell) addCommands() {
	change := func(edit func()) func() {
		return func() {
			edit()
			s.applySettings()
			s.keepSettings()
		}
	}
	s.bench.Commands.Add(ui.Command{
		ID: "file.quit", Label: "Quit", Icon: "quit", Shortcut: "Ctrl+Q", Menu: "File",
		Run: s.quit,
	}, ui.Command{
		ID: "edit.rename", Label: "Rename", Icon: "rename", Shortcut: "F2", Menu: "Edit",
		Enabled: func() bool { return s.renamable() != nil }, Run: func() { s.tree.startRenaming(s.renamable()) },
	}, ui.Command{
		ID: "edit.preferences", Label: "Preferences…", Icon: "preferences", Shortcut: "Ctrl+,", Menu: "Edit",
		Divider: true,
		Tip:     "Choose the units, theme, scale and navigation.", Run: func() { s.sheet = s.preferencesSheet },
	}, ui.Command{
		ID: "view.dark", Label: "Dark theme", Icon: "theme", Menu: "View", Divider: true,
		Checked: func() bool { return s.settings.Dark }, Run: change(func() { s.settings.Dark = !s.settings.Dark }),
	})
	for _, percent := range scales {
		scale := float64(percent) / 100
		c := ui.Command{
			ID: fmt.Sprint("view.scale-", percent), Label: fmt.Sprint(percent, " %"), Menu: "View/Interface scale",
			Checked: func() bool { return s.settings.Scale == scale }, Run: change(func() { s.settings.Scale = scale }),
		}
		if percent == 0 {
			c.ID, c.Label = "view.scale-system", "As the system"
		}
		s.bench.Commands.Add(c)
	}
	s.bench.Commands.Add(ui.Command{
		ID: "view.customise", Label: "Customise…", Icon: "customise", Menu: "View",
		Tip: "Make toolbars of your own, and change shortcuts.",
		Run: s.customise,
	}, ui.Command{
		ID: "view.reset-layout", Label: "Reset layout", Menu: "View", Tip: "Put the toolbars and panels back.",
		Run: change(func() {
			clear(s.settings.Toolbars)
			s.dock.reset = true
		}),
	}, ui.Command{
		ID: "help.search", Label: "Search commands", Icon: "search", Shortcut: "Ctrl+K", Menu: "Help",
		Run: func() { s.search = search{open: true} },
	}, ui.Command{
		ID: "help.manual", Label: "Manual", Icon: "manual", Shortcut: "Shift+F1", Menu: "Help",
		Aliases: []string{"help", "documentation"},
		Run:     s.openManual,
	}, ui.Command{
		ID: "help.controls", Label: "Mouse and keys", Icon: "help", Shortcut: "F1", Menu: "Help",
		Run: func() { s.sheet = s.controlsSheet },
	})
	s.addGraphicsCommands()
	s.bench.Commands.Add(ui.Command{
		ID: "help.about", Label: "About Margay", Icon: "info", Menu: "Help", Run: func() { s.sheet = s.aboutSheet },
	})
}

// run runs a command that the shell itself names.
func (s *shell) run(id string) { s.bench.Run(s.command(id)) }

// command returns a command that is known to exist.
func (s *shell) command(id string) *ui.Command {
	c, err := s.bench.Commands.Find(id)
	if err != nil {
		panic(err)
	}
	return c
}
