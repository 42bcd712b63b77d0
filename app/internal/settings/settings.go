// Package settings keeps the user's preferences from one run to the next.
package settings

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"

	manifest "github.com/margay-cad/margay/toolbar_manifest"
)

const (
	fileName  = "settings.json"
	maxRecent = 8
)

// Settings are the preferences. The zero value is the default.
type Settings struct {
	Dark     bool                 `json:"dark"`
	Scale    float64              `json:"scale"` // pixels in a point; 0 follows the system
	Style    string               `json:"style"` // of the viewport; "" is shaded with edges
	Recent   []string             `json:"recent"`
	Toolbars map[string]Placement `json:"toolbars"` // by id, where the user has moved or hidden one
	Layout   string               `json:"layout"`   // the docked panels, in ImGui's own form
}

// Placement is where a toolbar is.
type Placement struct {
	Side   manifest.Side `json:"side"`
	Order  float64       `json:"order"` // along its side
	X      float32       `json:"x"`     // where it floats
	Y      float32       `json:"y"`
	Hidden bool          `json:"hidden"`
}

// Folder returns where the settings live, or "" where the system has no such place.
func Folder() string {
	config, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(config, "margay")
}

// Load reads the settings. Missing or damaged ones are the defaults.
func Load(folder string) Settings {
	var s Settings
	if data, err := os.ReadFile(filepath.Join(folder, fileName)); folder == "" || err != nil || json.Unmarshal(data, &s) != nil {
		s = Settings{}
	}
	if s.Scale < 0.75 || s.Scale > 4 {
		s.Scale = 0
	}
	if s.Toolbars == nil {
		s.Toolbars = map[string]Placement{}
	}
	return s
}

// Save replaces the settings file in one step.
func (s *Settings) Save(folder string) error {
	if folder == "" {
		return errors.New("this system names no folder for settings")
	}
	data, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	file, err := os.CreateTemp(folder, fileName+".*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), filepath.Join(folder, fileName))
}

// Remember puts a file first among the recent ones.
func (s *Settings) Remember(path string) {
	others := slices.DeleteFunc(slices.Clone(s.Recent), func(other string) bool { return other == path })
	s.Recent = append([]string{path}, others[:min(len(others), maxRecent-1)]...)
}
