package manifest

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func edit(t *testing.T, m *Manifest, change Edit) (*Manifest, []error) {
	data, err := m.Edited(change)
	require.NoError(t, err)
	m, problems, _ := loadIn(t, m.folder, string(data))
	return m, problems
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	for _, start := range []string{"", "<toolbars/>", "<!-- a note -->", "<toolbars></toolbars>", "<?xml version='1.0' encoding='latin1'?><!--\xe4--><toolbars/>"} {
		m, _, folder := load(t, start)
		mine := Toolbar{ID: "mine", Label: `<Фрезы> & "more"`, Workbench: "sketch", Side: Left, Customised: true, Items: []Item{
			{[]Button{{Command: ScriptPrefix + filepath.Join(folder, "Lua", "Gear.lua"), Icon: filepath.Join(t.TempDir(), "g.png"), Label: "Gear", Text: true}}},
			{},
			{[]Button{{Command: "a", Icon: "pad"}, {Command: "b"}}},
		}}
		m, problems := edit(t, m, PutToolbar(mine))
		require.Empty(t, problems)
		assert.Equal(t, mine, *m.Toolbar("mine"))
		assert.Contains(t, m.text, `script="Lua/Gear.lua"`)
		m, problems = edit(t, m, RemoveToolbar("mine"))
		require.Empty(t, problems)
		assert.Nil(t, m.Toolbar("mine"))
	}
}

func TestBuiltInToolbarIsChangedAndRestored(t *testing.T) {
	m, _, _ := load(t, "")
	original := *m.Toolbar("part")
	bar := original
	bar.Items = append(slices.Clone(bar.Items), Item{[]Button{{Command: "a"}}})
	m, _ = edit(t, m, PutToolbar(bar))
	assert.Equal(t, 1, strings.Count(m.text, "<button"), "only the addition is written")
	bar.Items, bar.Workbench, bar.Customised = bar.Items[1:], "", true
	m, _ = edit(t, m, PutToolbar(bar))
	assert.Equal(t, bar, *m.Toolbar("part"))
	m, _ = edit(t, m, RemoveToolbar("part"))
	assert.Equal(t, original, *m.Toolbar("part"))
}

func TestEditsKeepWhatWasWrittenByHand(t *testing.T) {
	crlf := strings.NewReplacer("\n", "\r\n").Replace
	m, _, _ := load(t, crlf(`<toolbars>
  <!-- mine -->
  <toolbar id="a"><!-- inside --><button command="nonesuch"/><button command="x"/></toolbar>
  <shortcut command="x" keys="X"/>
  <TOOLBAR id='b' >  <button command="y/> </TOOLBAR>
  <shortcut command="y" keys="Y"/>
</toolbars>`))
	bar := *m.Toolbar("a")
	bar.Label = "A"
	m, _ = edit(t, m, PutToolbar(bar))
	m, problems := edit(t, m, PutShortcut(Shortcut{"x", "Y"}))
	assert.Len(t, problems, 2)
	assert.Equal(t, crlf(`<toolbars>
  <!-- mine -->
  <toolbar id="a" label="A">
    <button command="x"/>
    <!-- inside -->
    <button command="nonesuch"/>
  </toolbar>
  <TOOLBAR id='b' >  <button command="y/> </TOOLBAR>
  <shortcut command="y" keys="Y"/>
  <shortcut command="x" keys="Y"/>
</toolbars>`), m.text)
}

func TestOversizedFileIsNeitherReadNorWrittenOver(t *testing.T) {
	m, problems, _ := load(t, strings.Repeat(" ", maxFileSize+1))
	require.Len(t, problems, 1)
	_, err := m.Edited(RemoveToolbar("a"))
	assert.ErrorContains(t, err, "1 MiB")
}
