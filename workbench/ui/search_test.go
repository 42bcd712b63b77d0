package ui

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSearchPutsTheLikeliestFirst(t *testing.T) {
	var table Commands
	table.Add(
		Command{ID: "save-as", Label: "Save as…", Menu: "File"}, Command{ID: "save", Label: "Save", Menu: "File"},
		Command{ID: "again", Label: "Save"}, Command{ID: "pocket", Label: "Pocket", Tip: "Cut material."},
		Command{ID: "cut", Label: "Cut"}, Command{ID: "rectangle", Label: "Centred rectangle", Menu: "Sketch/Draw"},
	)
	for query, want := range map[string][]string{
		"SAVE": {"save", "save-as"}, "cut": {"cut", "pocket"}, "draw rect": {"rectangle"}, "pkt": {"pocket"}, "saveas": {"save-as"}, "zebra": nil,
	} {
		var ids []string
		for _, c := range table.Search(query) {
			ids = append(ids, c.ID)
		}
		assert.Equal(t, want, ids, query)
	}
}

func TestShortcutIsTakenOnlyWhereItWouldClash(t *testing.T) {
	var table Commands
	table.Add(Command{ID: "a", Shortcut: "A", Workbench: "one"}, Command{ID: "b", Shortcut: "A", Workbench: "two"}, Command{ID: "c", Shortcut: "C", Workbench: "one"})
	shortcuts := func() (all []string) {
		for _, c := range table.All() {
			all = append(all, c.Shortcut)
		}
		return all
	}
	require.NoError(t, table.Bind("c", "a"))
	assert.Equal(t, []string{"", "A", "A"}, shortcuts())
	table.ResetShortcuts()
	assert.Equal(t, []string{"A", "A", "C"}, shortcuts())
}
