package manifest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func load(t *testing.T, text string) (*Manifest, []error, string) {
	return loadIn(t, t.TempDir(), text)
}

func loadIn(t *testing.T, folder, text string) (*Manifest, []error, string) {
	require.NoError(t, os.WriteFile(filepath.Join(folder, FileName), []byte(text), 0o600))
	check := func(name string) error {
		if strings.Contains(name, "nonesuch") {
			return fmt.Errorf("unknown %q", name)
		}
		return nil
	}
	m, problems := Load(folder, Checks{check, check, check, check})
	return m, problems, folder
}

func TestTheFirstFormatStillLoads(t *testing.T) {
	text, err := os.ReadFile(filepath.Join("../testdata/settings-1", FileName))
	require.NoError(t, err)
	m, problems, _ := load(t, string(text))
	require.Empty(t, problems)
	mine := m.Toolbar("mine")
	require.NotNil(t, mine)
	assert.Equal(t, []string{"My tools", "sketch", "left"}, []string{mine.Label, mine.Workbench, string(mine.Side)})
	require.Len(t, mine.Items, 4)
	assert.Equal(t, []Button{{Command: "constrain.radius", Label: "Radius"}, {Command: "constrain.diameter"}}, mine.Items[3].Buttons)
	assert.Contains(t, m.Shortcuts, Shortcut{"part.pad", "Ctrl+Shift+E"})
}

func TestUserFileExtendsTheBuiltInOne(t *testing.T) {
	plain, problems, _ := load(t, "")
	require.Empty(t, problems)
	m, problems, folder := load(t, `<toolbars>
		<toolbar id="file"><button command="file.close"/></toolbar>
		<toolbar id="view" replace="true"><button command="view.top"/></toolbar>
		<toolbar id="mine" label="Mine" side="Left"><button command="part.pad" icon="icons\pad.svg"/></toolbar>
		<shortcut command="part.pad" keys="Ctrl+P"/>
	</toolbars>`)
	require.Empty(t, problems)
	assert.Equal(t, append(plain.Toolbar("file").Items, Item{[]Button{{Command: "file.close"}}}), m.Toolbar("file").Items)
	assert.Len(t, m.Toolbar("view").Items, 1)
	assert.Equal(t, Left, m.Toolbar("mine").Side)
	assert.Equal(t, filepath.Join(folder, "icons", "pad.svg"), m.Toolbar("mine").Items[0].Buttons[0].Icon)
	assert.Equal(t, []Shortcut{{"part.pad", "Ctrl+P"}}, m.Shortcuts)
}

func TestMistakesNameTheirLineAndTheRestLoads(t *testing.T) {
	m, problems, _ := load(t, `<toolbars>
		<toolbar id="mine" side="middle">
			<button command="nonesuch"/>
			<buton command="part.pad"/>
			<button command="part.pad" icon="nonesuch"/>
		</toolbar>
		<toolbar id="cut short"`)
	require.Len(t, problems, 6)
	for i, want := range []string{"line 1: <toolbars> is not closed", "line 2: side", "line 3: unknown", "line 4: <buton>", "line 5: unknown", "line 7: unexpected EOF"} {
		assert.ErrorContains(t, problems[i], want)
	}
	assert.Equal(t, []Item{{[]Button{{Command: "part.pad"}}}}, m.Toolbar("mine").Items)
}

func TestReadingGoesOnAfterBadSyntax(t *testing.T) {
	for _, bad := range []string{
		`<button command="x/>`, `<button command="x"`, `<button command="x">`, `<button command=x/>`, `<button command="x" label="R&D"/>`,
		`<buton command="x">`, `</group>`, `<!-- never ends`, `button command="x"/>`, `<button/>`, `<button command="x" script="x.lua"/>`,
	} {
		m, problems, _ := load(t, "<toolbars>\n<toolbar id='mine'>\n"+bad+"\n<button command='after'/></toolbar><shortcut command='a' keys='B'/></toolbars>")
		require.NotEmpty(t, problems, bad)
		for _, problem := range problems {
			assert.ErrorContains(t, problem, "line 3:", bad)
		}
		assert.Contains(t, m.Toolbar("mine").Items, Item{[]Button{{Command: "after"}}}, bad)
		assert.Len(t, m.Shortcuts, 1, bad)
	}
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		declared string
		saved    encoding.Encoding
	}{
		{"UTF-8", unicode.UTF8BOM},
		{"UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"UTF-8", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{"ISO-8859-1", charmap.ISO8859_1},
		{"UTF-8", charmap.Windows1252},
	} {
		text, err := c.saved.NewEncoder().String(`<?xml version="1.0" encoding="` + c.declared + "\"?>\r\n" +
			`<Toolbars><Toolbar ID="mine" Label="Fräsen"/></Toolbars>`)
		require.NoError(t, err)
		m, problems, _ := load(t, text)
		assert.Empty(t, problems)
		assert.Equal(t, "Fräsen", m.Toolbar("mine").Label, c.saved)
	}
}

func FuzzUserFile(f *testing.F) {
	f.Add(`<toolbars><toolbar id="a"><group><button command="b"/></group><separator/></toolbar></toolbars>`)
	f.Fuzz(func(t *testing.T, text string) {
		m, _, _ := load(t, text)
		for _, change := range []Edit{PutToolbar(Toolbar{ID: "a", Side: Left}), RemoveToolbar("a"), PutShortcut(Shortcut{"b", "B"})} {
			_, _ = m.Edited(change) // it may refuse, but not panic
		}
		assert.Equal(t, "file", m.Toolbars[0].ID, "the built-in toolbars survive")
	})
}
