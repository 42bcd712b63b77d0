package manifest

import (
	"cmp"
	"encoding/xml"
	"errors"
	"path/filepath"
	"slices"
	"strings"
)

const (
	indent    = "  "
	emptyRoot = "<toolbars>\n</toolbars>"
	preamble  = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- Your toolbars and shortcuts. Margay reloads this file whenever it is saved. -->\n"
)

// Edit is a change to the user's file. It rewrites the elements that it concerns, and leaves the rest of the text as it is.
type Edit struct {
	concerns func(m *Manifest, n *node) bool
	write    func(m *Manifest, old []*node) string // nil only removes
	last     bool                                  // it goes to the end, and not where the first old element was
}

// PutToolbar adds or changes a toolbar. Comments and unreadable lines in it are kept, at its end.
func PutToolbar(bar Toolbar) Edit {
	edit := RemoveToolbar(bar.ID)
	edit.write = func(m *Manifest, old []*node) string { return m.toolbarText(bar, old) }
	return edit
}

// RemoveToolbar deletes a toolbar of the user's, or takes back the changes to a built-in one.
func RemoveToolbar(id string) Edit {
	return Edit{concerns: func(_ *Manifest, n *node) bool { return n.name == "toolbar" && n.toolbarID() == id }}
}

// PutShortcut gives a command other keys, ahead of any other claim to them.
func PutShortcut(s Shortcut) Edit {
	edit := RemoveShortcuts(func(command string) bool { return command == s.Command })
	edit.last = true
	edit.write = func(m *Manifest, _ []*node) string {
		return "<shortcut" + m.commandAttribute(s.Command) + ` keys="` + escape(s.Keys) + `"/>`
	}
	return edit
}

// RemoveShortcuts gives some commands their own keys back.
func RemoveShortcuts(of func(command string) bool) Edit {
	return Edit{concerns: func(m *Manifest, n *node) bool { return n.name == "shortcut" && of(m.commandOf(n)) }}
}

// Edited returns what the user's file would hold after an edit, in UTF-8.
func (m *Manifest) Edited(edit Edit) ([]byte, error) {
	if m.unusable != nil {
		return nil, m.unusable
	}
	text, root := m.text, rootOf(m.top)
	if root == nil || strings.HasSuffix(text[:root.end], "/>") && len(root.children) == 0 {
		if root == nil {
			text = cmp.Or(text, preamble) + emptyRoot + "\n"
		} else {
			text = text[:root.start] + emptyRoot + text[root.end:]
		}
		top, _ := parse(text)
		if root = rootOf(top); root == nil {
			return nil, errors.New(FileName + " has too many mistakes to be changed: mend it, or delete it")
		}
	}
	var old []*node
	for _, anyRoot := range m.top.children {
		old = append(old, slices.DeleteFunc(slices.Clone(anyRoot.children), func(n *node) bool { return !edit.concerns(m, n) })...)
	}
	written, newline := "", "\n"
	if strings.Contains(text, "\r\n") {
		newline = "\r\n"
	}
	if edit.write != nil {
		written = strings.ReplaceAll(strings.ReplaceAll(edit.write(m, old), "\r\n", "\n"), "\n", newline)
	}
	inPlace := written != "" && len(old) > 0 && !edit.last
	if written != "" && !inPlace {
		before := strings.TrimRight(text[:root.inner], " \t\r\n")
		text = before + newline + indent + written + newline + text[root.inner:]
	}
	for i, n := range slices.Backward(old) {
		if i == 0 && inPlace {
			text = text[:n.start] + written + text[n.end:]
		} else {
			text = strings.TrimRight(text[:n.start], " \t\r\n") + text[n.end:]
		}
	}
	return []byte(text), nil
}

// rootOf returns the last <toolbars>, or nil.
func rootOf(top *node) *node {
	for _, n := range slices.Backward(top.children) {
		if n.name == "toolbars" {
			return n
		}
	}
	return nil
}

func (m *Manifest) toolbarText(bar Toolbar, old []*node) string {
	base, items := cmp.Or(find(m.builtIn, bar.ID), &Toolbar{Side: Top}), bar.Items
	text := "<toolbar" + attribute("id", bar.ID)
	for _, a := range [][3]string{
		{"label", bar.Label, base.Label},
		{"workbench", cmp.Or(bar.Workbench, everywhere), cmp.Or(base.Workbench, everywhere)},
		{"side", string(bar.Side), string(base.Side)},
	} {
		if a[1] != a[2] {
			text += attribute(a[0], a[1])
		}
	}
	// A toolbar that only gains buttons goes on following the built-in one from version to version.
	if count := len(base.Items); len(items) >= count && slices.EqualFunc(items[:count], base.Items, func(a, b Item) bool { return slices.Equal(a.Buttons, b.Buttons) }) {
		items = items[count:]
	} else {
		text += attribute("replace", "true")
	}
	var lines []string
	for _, item := range items {
		switch len(item.Buttons) {
		case 0:
			lines = append(lines, "<separator/>")
		case 1:
			lines = append(lines, m.buttonText(item.Buttons[0]))
		default:
			lines = append(lines, "<group>")
			for _, b := range item.Buttons {
				lines = append(lines, indent+m.buttonText(b))
			}
			lines = append(lines, "</group>")
		}
	}
	for _, n := range old {
		lines = m.leftovers(lines, n)
	}
	return strings.Join(append([]string{text + ">"}, lines...), "\n"+indent+indent) + "\n" + indent + "</toolbar>"
}

// leftovers appends the text of what an element holds that is not part of the manifest.
func (m *Manifest) leftovers(lines []string, parent *node) []string {
	for _, n := range parent.children {
		if n.used {
			lines = m.leftovers(lines, n)
		} else {
			lines = append(lines, m.text[n.start:n.end])
		}
	}
	return lines
}

func (m *Manifest) buttonText(b Button) string {
	if filepath.IsAbs(b.Icon) {
		b.Icon = m.relative(b.Icon)
	}
	text := "<button" + m.commandAttribute(b.Command) + attribute("icon", b.Icon) + attribute("label", b.Label)
	if b.Text {
		text += attribute("text", "true")
	}
	return text + "/>"
}

func (m *Manifest) commandAttribute(command string) string {
	if path, isScript := strings.CutPrefix(command, ScriptPrefix); isScript {
		return attribute("script", m.relative(path))
	}
	return attribute("command", command)
}

func attribute(name, value string) string {
	if value == "" {
		return ""
	}
	return " " + name + `="` + escape(value) + `"`
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a builder takes any write
	return escaped.String()
}
