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
		s.Remember(fmt.Sprint(i))
	}
	require.NoError(t, s.Save(folder))
	assert.Equal(t, s, Load(folder))
	assert.Equal(t, []string{"5", "9", "8", "7", "6", "4", "3", "2"}, s.Recent)
}

func TestDamagedSettingsAreTheDefaults(t *testing.T) {
	folder := t.TempDir()
	defaults := Load(folder)
	for _, text := range []string{`{"dark": true, "sca`, `{"dark": true, "scale": "big"}`, `{"scale": 900}`, "\x00"} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, fileName), []byte(text), 0o600))
		assert.Equal(t, defaults, Load(folder), text)
	}
}
