package manifest

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// reader adds one file after another to a manifest.
type reader struct {
	manifest Manifest
	checks   Checks
	folder   string
	problems []error
	decoder  *xml.Decoder
	ended    bool
}

// element is a start tag, with its names in lower case.
type element struct {
	name       string
	line       int
	attributes map[string]string
}

func (r *reader) read(data []byte) {
	// A file that is neither Unicode nor declares a code page was most likely saved by a Windows editor.
	if declared := bytes.ToLower(data[:min(len(data), 60)]); !utf8.Valid(data) && data[0] < 0xef &&
		(bytes.Contains(declared, []byte("utf-8")) || !bytes.Contains(declared, []byte("encoding"))) {
		data, _ = charmap.Windows1252.NewDecoder().Bytes(data) // every byte has a meaning there
	}
	r.decoder, r.ended = NewDecoder(bytes.NewReader(data)), false
	r.children(map[string]func(element){"toolbars": func(element) {
		r.children(map[string]func(element){"toolbar": r.toolbar, "shortcut": r.shortcut})
	}})
}

func (r *reader) report(line int, err error) {
	r.problems = append(r.problems, fmt.Errorf("%s, line %d: %w", FileName, line, err))
}

// children hands each child of the open element to its handler, which reads it to its end.
func (r *reader) children(handlers map[string]func(element)) {
	for !r.ended {
		line, _ := r.decoder.InputPos()
		token, err := r.decoder.Token()
		r.stopAt(err)
		switch token := token.(type) {
		case xml.EndElement:
			return
		case xml.StartElement:
			e := element{strings.ToLower(token.Name.Local), line, map[string]string{}}
			for _, a := range token.Attr {
				e.attributes[strings.ToLower(a.Name.Local)] = strings.TrimSpace(a.Value)
			}
			if handle := handlers[e.name]; handle != nil {
				handle(e)
			} else {
				r.report(line, fmt.Errorf("<%s> does not belong here", e.name))
				r.stopAt(r.decoder.Skip())
			}
		}
	}
}

func (r *reader) stopAt(err error) {
	if err == nil {
		return
	}
	r.ended = true
	if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
		r.report(syntax.Line, errors.New(syntax.Msg))
	} else if !errors.Is(err, io.EOF) {
		line, _ := r.decoder.InputPos()
		r.report(line, err)
	}
}

func (r *reader) allow(e element, names ...string) {
	var unknown []string
	for name := range e.attributes {
		if !slices.Contains(names, name) {
			unknown = append(unknown, name)
		}
	}
	if slices.Sort(unknown); len(unknown) > 0 {
		r.report(e.line, fmt.Errorf("<%s> has no attribute %s", e.name, strings.Join(unknown, " or ")))
	}
}

func (r *reader) passes(e element, check func(string) error, value string) bool {
	err := check(value)
	if err != nil {
		r.report(e.line, err)
	}
	return err == nil
}

func (r *reader) flag(e element, name string) bool {
	set, err := strconv.ParseBool(strings.ToLower(cmp.Or(e.attributes[name], "false")))
	if err != nil {
		r.report(e.line, fmt.Errorf("%s must be true or false", name))
	}
	return set
}

func checkSide(side string) error {
	if !slices.Contains([]Side{Top, Bottom, Left, Right, Floating}, Side(side)) {
		return fmt.Errorf("side %q is not top, bottom, left, right or float", side)
	}
	return nil
}

func (r *reader) toolbar(e element) {
	r.allow(e, "id", "label", "workbench", "side", "replace")
	id := cmp.Or(e.attributes["id"], e.attributes["label"])
	if id == "" {
		r.report(e.line, errors.New("a toolbar needs an id"))
		r.stopAt(r.decoder.Skip())
		return
	}
	bar := r.manifest.toolbar(id)
	bar.Label = cmp.Or(e.attributes["label"], bar.Label)
	if name := strings.ToLower(e.attributes["workbench"]); name != "" && r.passes(e, r.checks.Workbench, name) {
		bar.Workbench = name
	}
	if side := strings.ToLower(e.attributes["side"]); side != "" && r.passes(e, checkSide, side) {
		bar.Side = Side(side)
	}
	if r.flag(e, "replace") {
		bar.Items = nil
	}
	add := func(buttons []Button) {
		if len(buttons) > 0 {
			bar.Items = append(bar.Items, Item{buttons})
		}
	}
	r.children(map[string]func(element){
		"button": func(e element) { add(r.button(nil, e)) },
		"group": func(element) {
			var group []Button
			r.children(map[string]func(element){"button": func(e element) { group = r.button(group, e) }})
			add(group)
		},
		"separator": func(element) {
			bar.Items = append(bar.Items, Item{})
			r.children(nil)
		},
	})
}

// button appends the element's button to a list, unless its command is unknown.
func (r *reader) button(list []Button, e element) []Button {
	defer r.children(nil)
	r.allow(e, "command", "icon", "label", "text")
	b := Button{Command: strings.ToLower(e.attributes["command"]), Label: e.attributes["label"], Text: r.flag(e, "text")}
	if !r.passes(e, r.checks.Command, b.Command) {
		return list
	}
	icon := e.attributes["icon"]
	if filepath.Ext(icon) != "" && !filepath.IsAbs(icon) {
		icon = filepath.Join(r.folder, filepath.FromSlash(strings.ReplaceAll(icon, `\`, "/")))
	}
	if icon != "" && r.passes(e, r.checks.Icon, icon) {
		b.Icon = icon
	}
	return append(list, b)
}

func (r *reader) shortcut(e element) {
	defer r.children(nil)
	r.allow(e, "command", "keys")
	command, keys := strings.ToLower(e.attributes["command"]), e.attributes["keys"]
	if r.passes(e, r.checks.Command, command) && (keys == "" || r.passes(e, r.checks.Shortcut, keys)) {
		r.manifest.Shortcuts[command] = keys
	}
}
