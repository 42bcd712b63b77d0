// Package ui is the vocabulary between the workbenches and a window: events and commands go in; forms, scenes
// and drawings come out. It knows no widget library. Positions are in points from the viewport's top left corner.
package ui

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/margay-cad/margay/kernel/vec"
)

// Mods is a set of modifier keys.
type Mods uint8

// The modifier keys. Ctrl is Command on macOS.
const (
	Ctrl Mods = 1 << iota
	Alt
	Shift
)

// Button is a mouse button.
type Button uint8

// The mouse buttons.
const (
	Left Button = iota
	Right
	Middle
)

// Action is what an event reports.
type Action uint8

// The actions.
const (
	Move Action = iota
	Press
	Release
	Scroll
	Leave // the pointer left the viewport
)

// Event is one thing that the mouse did.
type Event struct {
	Action Action
	At     vec.V2
	Button Button
	Mods   Mods
	Double bool    // the second press of a double click
	Wheel  float64 // notches away from the user
}

// DragThreshold is how far the pointer moves, in points, before a click becomes a drag.
const DragThreshold = 4

// Chord is a key with modifiers. Key is one of the names below, or an upper-case character.
type Chord struct {
	Mods Mods
	Key  string
}

// The keys that tools act on.
const (
	Enter     = "Enter"
	Escape    = "Escape"
	Tab       = "Tab"
	Backspace = "Backspace"
)

var (
	modNames = []string{"Ctrl", "Alt", "Shift"}
	keyNames = strings.Fields(`Enter Escape Tab Backspace Delete Insert Space Home End PageUp PageDown Left Right Up Down
		F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12`)
)

// ParseChord reads a shortcut such as "Ctrl+Shift+S", in any letter case.
func ParseChord(text string) (Chord, error) {
	find := func(names []string, name string) int {
		return slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, strings.TrimSpace(name)) })
	}
	var chord Chord
	key := text
	for {
		name, rest, _ := strings.Cut(key, "+")
		i := find(modNames, name)
		if i < 0 {
			break
		}
		chord.Mods, key = chord.Mods|1<<i, strings.TrimSpace(rest)
	}
	if i := find(keyNames, key); i >= 0 {
		chord.Key = keyNames[i]
	} else if utf8.RuneCountInString(key) == 1 {
		chord.Key = strings.ToUpper(key)
	} else {
		return Chord{}, fmt.Errorf("%q is not a shortcut like Ctrl+Shift+S or F5", text)
	}
	return chord, nil
}

func (c Chord) String() string {
	text := ""
	for i, name := range modNames {
		if c.Mods&(1<<i) != 0 {
			text += name + "+"
		}
	}
	return text + c.Key
}
