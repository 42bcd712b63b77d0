package shell

import (
	"slices"
	"strings"

	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	manifest "github.com/margay-cad/margay/toolbar_manifest"
	"github.com/margay-cad/margay/workbench/ui"
)

func (c *customiser) shortcutsPage(box vec.Box2) {
	foot := cutBottom(&box, buttonHeight, rowGap)
	c.commandList(box, c.shortcutRow)
	c.Text("Click a command, then press its new keys.", widget.Along(cutLeft(&foot, foot.Size().X-170, 0), 0), c.Muted())
	if c.buttonIn(foot, widget.Button{Name: "reset-shortcuts", Label: "Reset all shortcuts", Disabled: len(c.manifest.Shortcuts) == 0}) {
		old := c.manifest.Shortcuts
		if c.edit(manifest.RemoveShortcuts(func(string) bool { return true })); c.note.Text == "" {
			c.note.Text, c.undo = "Every shortcut is back to its default.", func() {
				for _, shortcut := range old {
					c.edit(manifest.PutShortcut(shortcut))
				}
			}
		}
	}
}

func (c *customiser) shortcutRow(command *ui.Command) {
	awaited := c.capturing == command.ID
	hit, visible := c.listRow(listed{
		name: "command/" + command.ID, icon: command.Icon, label: command.Label, caption: menuPath(command), selected: awaited, spare: 250,
	})
	if !visible {
		return
	}
	if awaited {
		const prompt = "Press the new keys, or Escape"
		style := widget.Style{Color: c.Theme.Accent, Size: theme.SmallText + 1}
		c.Text(prompt, widget.Along(hit.Box, -60-c.Measure(prompt, style, 0).X), style)
	} else {
		c.keyCap(command.Shortcut, widget.Along(hit.Box, -60))
	}
	usual := c.bench.Commands.UsualShortcut(command)
	switch {
	case command.Shortcut != usual && c.rowButton("restore/"+command.ID, "undo", "Back to the default", hit.Box, 26):
		c.edit(manifest.RemoveShortcuts(func(id string) bool { return id == command.ID }))
		if restored, err := c.bench.Commands.Find(command.ID); err == nil && restored.Shortcut != usual {
			c.rebind(command.ID, usual) // another command had been given them
		}
	case command.Shortcut != "" && hit.Hovered && c.rowButton("unbind/"+command.ID, "close", "No shortcut", hit.Box, 52):
		c.rebind(command.ID, "")
	case hit.Clicked:
		c.capturing = command.ID
	}
}

func (c *customiser) capture(chord ui.Chord) {
	if chord.Key == ui.Escape {
		c.capturing = ""
	} else if _, err := ui.ParseChord(chord.String()); err == nil {
		c.rebind(c.capturing, chord.String())
	}
}

// rebind says which commands lose their keys by it.
func (c *customiser) rebind(id, keys string) {
	holders := func() (ids []string) {
		for _, command := range c.bench.Commands.All() {
			if keys != "" && command.Shortcut == keys {
				ids = append(ids, command.ID)
			}
		}
		return ids
	}
	before := holders()
	c.capturing = ""
	c.edit(manifest.PutShortcut(manifest.Shortcut{Command: id, Keys: keys}))
	var losers []string
	for _, other := range before {
		if command, err := c.bench.Commands.Find(other); err == nil && !slices.Contains(holders(), other) {
			losers = append(losers, strings.TrimSuffix(command.Label, "…"))
		}
	}
	if len(losers) > 0 {
		c.note = ui.Note{Text: keys + " no longer runs " + strings.Join(losers, " or ") + ".", Tone: ui.Caution}
	}
}
