// Package manifest holds the built-in toolbars and reads the user's file that extends them.
package manifest

import (
	"bytes"
	_ "embed" // for the built-in manifest
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// FileName is the name of the user's manifest in the settings folder.
const FileName = "toolbar_manifest.xml"

const maxFileSize = 1 << 20

//go:embed toolbar_manifest.xml
var builtIn []byte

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
	Shortcuts map[string]string // by command; "" unbinds it
}

// Toolbar is a row of items.
type Toolbar struct {
	ID, Label string
	Workbench string // "" shows it in all of them
	Side      Side
	Items     []Item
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

// Checks vet the names that a manifest uses.
type Checks struct{ Command, Icon, Shortcut, Workbench func(string) error }

// Load returns the built-in manifest, extended by the file in folder if there is one. Each mistake is
// returned with its line, and whatever else the file holds is loaded.
func Load(folder string, checks Checks) (Manifest, []error) {
	r := reader{manifest: Manifest{Shortcuts: map[string]string{}}, checks: checks, folder: folder}
	r.read(builtIn)
	path := filepath.Join(folder, FileName)
	info, err := os.Stat(path)
	switch {
	case folder == "" || errors.Is(err, fs.ErrNotExist):
	case err == nil && (info.Size() > maxFileSize || !info.Mode().IsRegular()):
		r.problems = append(r.problems, fmt.Errorf("%s is not a file of at most 1 MiB", FileName))
	default:
		if data, err := os.ReadFile(path); err != nil {
			r.problems = append(r.problems, err)
		} else {
			r.read(data)
		}
	}
	return r.manifest, r.problems
}

// NewDecoder reads XML as editors save it: with or without a byte order mark, in UTF-16, or in a declared code page.
// It serves manifests and the SVG icons that they name.
func NewDecoder(source *bytes.Reader) *xml.Decoder {
	var first [1]byte
	_, _ = source.ReadAt(first[:], 0) // an empty file has no mark
	marked := first[0] >= 0xef
	decoder := xml.NewDecoder(transform.NewReader(source, unicode.BOMOverride(transform.Nop)))
	decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		if marked || strings.HasPrefix(strings.ToLower(name), "utf") {
			return input, nil
		}
		encoding, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	return decoder
}

// toolbar returns the toolbar with an id, adding it if it is new.
func (m *Manifest) toolbar(id string) *Toolbar {
	i := slices.IndexFunc(m.Toolbars, func(t Toolbar) bool { return t.ID == id })
	if i < 0 {
		i = len(m.Toolbars)
		m.Toolbars = append(m.Toolbars, Toolbar{ID: id, Label: id, Side: Top})
	}
	return &m.Toolbars[i]
}
