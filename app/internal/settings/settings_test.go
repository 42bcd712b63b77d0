package settings

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSettingsSurviveARestart(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "margay")
	s := Load(folder)
	s.Dark, s.Scale, s.Toolbars["view"] = true, 2, Placement{Side: "left", Order: 1.5}
	for _, i := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 5} {
		s.Remember(folder, fmt.Sprint(i))
	}
	require.NoError(t, s.Save(folder))
	assert.Equal(t, s, Load(folder))
	assert.Equal(t, []string{"5", "9", "8", "7", "6", "4", "3", "2"}, s.Recent)
}

func TestTheFirstSettingsStillLoad(t *testing.T) {
	s := Load("../../../testdata/settings-1")
	assert.Equal(t, Preferences{Inches: true, Dark: true, Scale: 1.5, MiddleOrbits: true, ReverseZoom: true, InstantViews: true}, s.Preferences)
	assert.Equal(t, "wireframe", s.Style)
	assert.Equal(t, []string{"parts/plate.margay"}, s.Recent)
	assert.Equal(t, map[string]Placement{"mine": {Side: "right", Order: 2, X: 30, Y: 40, Hidden: true}}, s.Toolbars)
	assert.Contains(t, s.Layout.Text, "[Docking]")
}

func TestDamagedSettingsAreTheDefaults(t *testing.T) {
	folder := t.TempDir()
	defaults := Load(folder)
	for _, text := range []string{`{"dark": true, "sca`, `{"dark": true, "scale": "big"}`, `{"scale": 900}`, `{"panels": {"text": "[Docking]"}}`, "null", "[]", "\x00"} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, fileName), []byte(text), 0o600))
		assert.Equal(t, defaults, Load(folder), text)
	}
}

func TestTwoCopiesKeepEachOthersChanges(t *testing.T) {
	folder := t.TempDir()
	a := Load(folder)
	a.Toolbars["old"] = Placement{Hidden: true}
	require.NoError(t, a.Save(folder))
	b := Load(folder)

	a.Dark, a.Toolbars["file"] = true, Placement{Side: "left"}
	delete(a.Toolbars, "old")
	a.Remember(folder, "a")
	require.NoError(t, a.Save(folder))
	b.Inches, b.Toolbars["view"], b.Layout = true, Placement{Side: "right"}, NewLayout("b")
	b.Remember(folder, "b")
	require.NoError(t, b.Save(folder))
	require.NoError(t, a.Save(folder))

	both := Load(folder)
	assert.Equal(t, Preferences{Dark: true, Inches: true}, both.Preferences)
	assert.Equal(t, map[string]Placement{"file": {Side: "left"}, "view": {Side: "right"}}, both.Toolbars)
	assert.Equal(t, []string{"b", "a"}, both.Recent)
	assert.Equal(t, "b", both.Layout.Text)
}
