// Package settings keeps the user's preferences from one run to the next.
package settings

import (
	"encoding/json"
	"hash/crc32"
	"slices"

	manifest "github.com/margay-cad/margay/toolbar_manifest"
)

const maxRecent = 8

// Settings are the preferences, and what the window remembers. The zero value is the default.
type Settings struct {
	Preferences
	Style    string               `json:"style"` // of the viewport; "" is shaded with edges
	Recent   []string             `json:"recent"`
	Toolbars map[string]Placement `json:"toolbars"` // by id, where the user has moved or hidden one
	Layout   Layout               `json:"panels"`

	known json.RawMessage // as last loaded or saved
}

// Preferences are what the Preferences sheet sets.
type Preferences struct {
	Inches       bool    `json:"inches"` // for new parts
	Dark         bool    `json:"dark"`
	Scale        float64 `json:"scale"` // pixels in a point; 0 follows the system
	MiddleOrbits bool    `json:"middle_orbits"`
	ReverseZoom  bool    `json:"reverse_zoom"`
	InstantViews bool    `json:"instant_views"`
}

// Layout is the docked panels in ImGui's own form. ImGui trusts what it reads, so the text has a checksum.
type Layout struct {
	Text  string `json:"text"`
	Check uint32 `json:"check"`
}

// NewLayout returns a layout with its checksum.
func NewLayout(text string) Layout { return Layout{text, crc32.ChecksumIEEE([]byte(text))} }

// Placement is where a toolbar is.
type Placement struct {
	Side   manifest.Side `json:"side"`  // "" is where the manifest puts it
	Order  float64       `json:"order"` // along its side
	X      float32       `json:"x"`     // where it floats
	Y      float32       `json:"y"`
	Hidden bool          `json:"hidden"`
}

// Remember puts a file first among the recent ones, which another running copy may have added to.
func (s *Settings) Remember(folder, path string) {
	recent := []string{path}
	for _, other := range append(Load(folder).Recent, s.Recent...) {
		if len(recent) < maxRecent && !slices.Contains(recent, other) {
			recent = append(recent, other)
		}
	}
	s.Recent = recent
}
