// Package report describes the window to the tests that drive it, so that they wait on conditions and never on time.
package report

import (
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/view"
)

// State is what `margay --report FILE` writes as JSON after each frame. Positions are in points.
type State struct {
	Frames, Keys, Releases int // drawn, pressed and released since the start
	Pointer                vec.V2

	Busy    bool // work or an animation is under way
	Idle    bool // no frame is due
	Modal   bool // a menu, a sheet or a question is open
	Blocked bool // a file dialog is open

	Workbench, Document string
	Modified            bool
	Dialog, Problem     string
	Hint, Freedom       string
	Notice              string
	Tabs                []string
	Question            string // its title
	Path                string // the render path

	Places   map[string]vec.Box2 // of the controls, by name
	Panes    map[string]Pane
	Viewport vec.Box2
	Camera   view.Camera
	Scale    float64 // pixels in a point
}

// Pane is a part of the window that may scroll: the tree, a dialog's fields, a sheet, a menu or a list.
type Pane struct {
	Box vec.Box2
	// Hidden is how much of its content does not fit, across and down. Scrolled is how much of that is above it.
	Hidden   vec.V2
	Scrolled float64
}
