// Package manifest holds the built-in toolbars, and reads and edits the user's file that extends them.
package manifest

import (
	_ "embed" // for the built-in manifest
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// FileName is the name of the user's manifest in the settings folder.
const FileName = "toolbar_manifest.xml"

// ScriptPrefix and the absolute path of a Lua file make the command of a button that runs it.
const ScriptPrefix = "script:"

const (
	maxFileSize = 1 << 20
	everywhere  = "all" // the workbench of a toolbar that shows in each one
)

//go:embed toolbar_manifest.xml
var builtIn string

// Side is where a toolbar sits.
type Side string

// The sides of the window, and none of them.
const (
	Top      Side = "top"
	Bottom   Side = "bottom"
	Left     Side = "left"
	Right    Side = "right"
	Floating Side = "float"
)

// Manifest is every toolbar, and the shortcuts that differ from the commands' own.
type Manifest struct {
	Toolbars  []Toolbar
	Shortcuts []Shortcut // where two clash, the later wins

	folder   string
	builtIn  []Toolbar
	text     string // of the user's file
	top      *node
	unusable error // why that file must not be written over
}

// Toolbar is a row of items.
type Toolbar struct {
	ID, Label string
	Workbench string // "" shows it in all of them
	Side      Side
	Items     []Item

	BuiltIn, Customised bool // whether each of the two files has it
}

// Item is a separator (no buttons), a button, or a group of buttons that share one place.
type Item struct{ Buttons []Button }

// Button runs a command.
type Button struct {
	Command string
	Icon    string // a built-in icon's name or an absolute path; "" takes the command's
	Label   string // "" takes the command's
	Text    bool   // shows the label beside the icon
}

// Shortcut gives a command other keys. "" leaves it none.
type Shortcut struct{ Command, Keys string }

// Checks vet the names that a manifest uses.
type Checks struct{ Command, Icon, Shortcut, Workbench func(string) error }

// Load returns the built-in manifest, extended by the file in folder if there is one. Each mistake is
// returned with its line, and whatever else the file holds is loaded.
func Load(folder string, checks Checks) (*Manifest, []error) {
	m := &Manifest{folder: folder}
	_, problems := m.read(builtIn, checks, func(bar *Toolbar) { bar.BuiltIn = true })
	for _, bar := range m.Toolbars {
		bar.Items = slices.Clone(bar.Items)
		m.builtIn = append(m.builtIn, bar)
	}
	data, err := Content(folder)
	if err != nil {
		m.unusable, problems = err, append(problems, err)
	}
	m.text = toUTF8(data)
	top, mistakes := m.read(m.text, checks, func(bar *Toolbar) { bar.Customised = true })
	m.top = top
	return m, append(problems, mistakes...)
}

// Content returns the bytes of the user's file: none where there is no file.
func Content(folder string) ([]byte, error) {
	path := filepath.Join(folder, FileName)
	switch info, err := os.Stat(path); {
	case folder == "" || errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err == nil && (info.Size() > maxFileSize || !info.Mode().IsRegular()):
		return nil, fmt.Errorf("%s is not a file of at most 1 MiB", FileName)
	}
	return os.ReadFile(path)
}

// Toolbar returns the toolbar with an id, or nil.
func (m *Manifest) Toolbar(id string) *Toolbar { return find(m.Toolbars, id) }

func find(bars []Toolbar, id string) *Toolbar {
	if i := slices.IndexFunc(bars, func(t Toolbar) bool { return t.ID == id }); i >= 0 {
		return &bars[i]
	}
	return nil
}

// resolve makes a path of the file absolute, whichever way its slashes lean.
func (m *Manifest) resolve(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(m.folder, filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")))
}

// relative undoes resolve for what lies in the settings folder, so that the folder can be moved.
func (m *Manifest) relative(path string) string {
	if inside, err := filepath.Rel(m.folder, path); err == nil && filepath.IsLocal(inside) {
		return filepath.ToSlash(inside)
	}
	return path
}
