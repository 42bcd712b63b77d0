package manifest

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// reader adds one file to a manifest.
type reader struct {
	*Manifest
	checks   Checks
	mark     func(*Toolbar)
	mistakes []mistake
}

// read calls mark for each toolbar that the text mentions.
func (m *Manifest) read(text string, checks Checks, mark func(*Toolbar)) (top *node, problems []error) {
	r := reader{Manifest: m, checks: checks, mark: mark}
	top, r.mistakes = parse(text)
	r.children(top, handlers{"toolbars": func(root *node) {
		r.children(root, handlers{"toolbar": r.toolbar, "shortcut": r.shortcut})
	}})
	slices.SortStableFunc(r.mistakes, func(a, b mistake) int { return cmp.Compare(a.line, b.line) })
	for _, mistake := range r.mistakes {
		problems = append(problems, fmt.Errorf("%s, line %d: %w", FileName, mistake.line, mistake.err))
	}
	return top, problems
}

func (r *reader) report(n *node, err error) { r.mistakes = append(r.mistakes, mistake{n.line, err}) }

type handlers map[string]func(*node)

func (r *reader) children(parent *node, handle handlers) {
	for _, n := range parent.children {
		switch {
		case n.name == "" || n.broken:
		case handle[n.name] == nil:
			r.report(n, fmt.Errorf("<%s> does not belong here", n.name))
		default:
			handle[n.name](n)
		}
	}
}

func (r *reader) allow(n *node, names ...string) {
	var unknown []string
	for name := range n.attributes {
		if !slices.Contains(names, name) {
			unknown = append(unknown, name)
		}
	}
	if slices.Sort(unknown); len(unknown) > 0 {
		r.report(n, fmt.Errorf("<%s> has no attribute %s", n.name, strings.Join(unknown, " or ")))
	}
}

func (r *reader) passes(n *node, check func(string) error, value string) bool {
	err := check(value)
	if err != nil {
		r.report(n, err)
	}
	return err == nil
}

func (r *reader) flag(n *node, name string) bool {
	set, err := strconv.ParseBool(strings.ToLower(cmp.Or(n.attributes[name], "false")))
	if err != nil {
		r.report(n, fmt.Errorf("%s must be true or false", name))
	}
	return set
}

func checkSide(side string) error {
	if !slices.Contains([]Side{Top, Bottom, Left, Right, Floating}, Side(side)) {
		return fmt.Errorf("side %q is not top, bottom, left, right or float", side)
	}
	return nil
}

func (n *node) toolbarID() string { return cmp.Or(n.attributes["id"], n.attributes["label"]) }

func (r *reader) toolbar(n *node) {
	r.allow(n, "id", "label", "workbench", "side", "replace")
	id := n.toolbarID()
	if id == "" {
		r.report(n, errors.New("a toolbar needs an id"))
		return
	}
	if r.Toolbar(id) == nil {
		r.Toolbars = append(r.Toolbars, Toolbar{ID: id, Label: id, Side: Top})
	}
	bar := r.Toolbar(id)
	r.mark(bar)
	bar.Label = cmp.Or(n.attributes["label"], bar.Label)
	if name := strings.ToLower(n.attributes["workbench"]); name == everywhere {
		bar.Workbench = ""
	} else if name != "" && r.passes(n, r.checks.Workbench, name) {
		bar.Workbench = name
	}
	if side := strings.ToLower(n.attributes["side"]); side != "" && r.passes(n, checkSide, side) {
		bar.Side = Side(side)
	}
	if r.flag(n, "replace") {
		bar.Items = nil
	}
	add := func(buttons []Button) {
		if len(buttons) > 0 {
			bar.Items = append(bar.Items, Item{buttons})
		}
	}
	r.children(n, handlers{
		"button": func(n *node) { add(r.button(nil, n)) },
		"group": func(n *node) {
			var group []Button
			r.children(n, handlers{"button": func(n *node) { group = r.button(group, n) }})
			add(group)
			n.used = true
		},
		"separator": func(n *node) { bar.Items, n.used = append(bar.Items, Item{}), true },
	})
}

// commandOf returns what a button or a shortcut runs.
func (m *Manifest) commandOf(n *node) string {
	if script := n.attributes["script"]; script != "" {
		return ScriptPrefix + m.resolve(script)
	}
	return strings.ToLower(n.attributes["command"])
}

func (r *reader) runnable(n *node) bool {
	if (n.attributes["script"] == "") == (n.attributes["command"] == "") {
		r.report(n, fmt.Errorf("a %s needs either a command or a script", n.name))
		return false
	}
	return r.passes(n, r.checks.Command, r.commandOf(n))
}

// button appends the element's button to a list, unless its command is unknown.
func (r *reader) button(list []Button, n *node) []Button {
	r.children(n, nil)
	r.allow(n, "command", "script", "icon", "label", "text")
	b := Button{Command: r.commandOf(n), Label: n.attributes["label"], Text: r.flag(n, "text")}
	if n.used = r.runnable(n); !n.used {
		return list
	}
	icon := n.attributes["icon"]
	if filepath.Ext(icon) != "" {
		icon = r.resolve(icon)
	} else {
		icon = strings.ToLower(icon)
	}
	if icon != "" && r.passes(n, r.checks.Icon, icon) {
		b.Icon = icon
	}
	return append(list, b)
}

func (r *reader) shortcut(n *node) {
	r.children(n, nil)
	r.allow(n, "command", "script", "keys")
	if keys := n.attributes["keys"]; r.runnable(n) && (keys == "" || r.passes(n, r.checks.Shortcut, keys)) {
		r.Shortcuts = append(r.Shortcuts, Shortcut{r.commandOf(n), keys})
	}
}
