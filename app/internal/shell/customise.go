package shell

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	manifest "github.com/margay-cad/margay/toolbar_manifest"
	"github.com/margay-cad/margay/workbench/ui"
)

const (
	columnGap = 14
	rowGap    = 8
)

// customiser is the Customise sheet. Each change goes straight to the user's manifest, and the toolbars follow that.
type customiser struct {
	*shell
	page   int
	filter string
	note   ui.Note
	undo   func() // takes back what the note tells of; may be nil

	barID     string
	item      int                // selected in that toolbar, or -1
	naming    bool               // its name is about to take the keyboard
	added     bool               // the selected item is about to be scrolled into view
	typed     map[string]*string // the text fields that are being typed in
	carried   *carried
	capturing string // the command whose new keys are awaited
}

func (s *shell) customise() {
	c := &customiser{shell: s, item: -1, typed: map[string]*string{}}
	s.sheet, s.sheetKey = c.layOut, c.key
}

// key reports whether the sheet has a use for a key that would otherwise close it.
func (c *customiser) key(chord ui.Chord) bool {
	switch {
	case c.capturing != "":
		c.capture(chord)
	case c.carried != nil:
		c.carried = nil
		imgui.InternalClearActiveID()
	default:
		return len(c.typed) > 0 || chord.Key == ui.Enter && imgui.CurrentIO().WantTextInput()
	}
	return true
}

func (c *customiser) edit(edit manifest.Edit) {
	c.note, c.undo = ui.Note{}, nil
	if err := c.editManifest(edit); err != nil {
		c.note = ui.Note{Text: ui.Sentence(fmt.Errorf("the change was not made: %w", err)), Tone: ui.Bad}
	}
}

func (c *customiser) layOut() {
	window := widget.V2(imgui.MainViewport().Size())
	box := widget.Space(vec.XY(math.Floor(min(900, window.X-72)), math.Floor(min(540, window.Y-64))))
	head, foot := cutTop(&box, theme.RowHeight, 14), cutBottom(&box, buttonHeight, 14)
	c.Text("Customise", widget.Along(head, 0), widget.Style{Size: 19, Strong: true})
	widget.MoveTo(vec.XY(head.Center().X-120, head.Min.Y))
	if page := c.Choose("page", ui.Choice{Options: []string{"Toolbars", "Shortcuts"}, Selected: c.page}, 240); page != c.page {
		c.page, c.filter, c.capturing, c.note, c.undo = page, "", "", ui.Note{}, nil
	}
	if c.page == 0 {
		c.toolbarsPage(box)
	} else {
		c.shortcutsPage(box)
	}
	c.footnote(cutLeft(&foot, foot.Size().X-104-columnGap, columnGap))
	if c.buttonIn(foot, widget.Button{Name: "answer/Close", Label: "Close", Primary: true}) {
		c.sheet = nil
	}
}

func (c *customiser) footnote(box vec.Box2) {
	note := c.note
	switch problems := c.manifest.problems; {
	case note.Text != "":
	case len(problems) > 0:
		note = ui.Note{Text: problems[0].Error(), Tone: ui.Caution}
	default:
		note.Text = "Changes are saved at once in " + fromHome(filepath.Join(c.options.Settings, manifest.FileName))
	}
	style := widget.Style{Size: theme.SmallText, Color: c.Theme.Tone(note.Tone)}
	if c.undo == nil {
		c.Text(c.Fit(note.Text, style, box.Size().X), widget.Along(box, 0), style)
		return
	}
	cutLeft(&box, c.Text(c.Fit(note.Text, style, box.Size().X-80), widget.Along(box, 0), style), 10)
	if c.buttonIn(cutLeft(&box, 70, 0), widget.Button{Name: "customise/undo", Label: "Undo"}) {
		c.undo()
	}
}

// fromHome shortens a path in the way of shells.
func fromHome(path string) string {
	home, _ := os.UserHomeDir() // without one, nothing is inside it
	if inside, err := filepath.Rel(home, path); err == nil && filepath.IsLocal(inside) && runtime.GOOS != "windows" {
		return "~/" + inside
	}
	return path
}

// textField places a field whose text is handed on when the typing ends. Escape puts the old text back.
func (c *customiser) textField(name, value string, box vec.Box2, focus bool, set func(string)) {
	text := c.typed[name]
	if text == nil {
		text = new(value)
	}
	widget.MoveTo(box.Min)
	c.Input(widget.Input{Name: name, Text: text, Width: box.Size().X, Focus: focus})
	active := imgui.IsItemActive()
	if active && c.event.Chord.Key != ui.Enter {
		c.typed[name] = text
		return
	}
	if delete(c.typed, name); active {
		imgui.InternalClearActiveID()
	}
	if *text != value {
		set(*text)
	}
}

// commandList lists the commands that fit the filter, under the filter's own field.
func (c *customiser) commandList(box vec.Box2, row func(*ui.Command)) {
	widget.MoveTo(cutTop(&box, theme.RowHeight+1, rowGap).Min)
	c.searchField(widget.Input{Name: "filter", Text: &c.filter, Width: box.Size().X}, "Find a command")
	c.list("commands", box, func() {
		found := c.bench.Commands.Search(c.filter)
		for _, command := range found {
			imgui.PushIDStr(fmt.Sprintf("%x", command.ID))
			row(command)
			imgui.PopID()
		}
		if len(found) == 0 {
			c.Text("No command fits.", widget.Along(widget.Space(vec.XY(1, listRow)), 8), c.Muted())
		}
	})
}
