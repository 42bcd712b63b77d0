package main

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/vec"
)

// tour opens every menu of a workbench, the dialog of each command in them, and every list in those.
type tour struct {
	*user
	// prepare selects something before each command, and poke clicks where a tool may be waiting.
	prepare, poke func()
	// passed matches the commands that have no dialog, or would leave the document.
	passed  *regexp.Regexp
	dialogs []string
}

func newTour(u *user, passed string) *tour {
	const always = `edit\.(undo|redo|delete|rename)|script|drawing\.make`
	return &tour{user: u, passed: regexp.MustCompile("^(" + always + "|" + passed + ")")}
}

// laptop is the screen, and leastTreeRows what a long tree shows of itself under the tallest dialog.
var laptop = vec.Box2{Max: vec.XY(1366, 768)}

const leastTreeRows = 10

func holds(outer, inner vec.Box2) bool { return outer.Contains(inner.Min) && outer.Contains(inner.Max) }

// named returns the controls whose names begin alike, from the top down.
func (u *user) named(prefix string) []string {
	names := slices.DeleteFunc(slices.Collect(maps.Keys(u.Places)), func(name string) bool {
		return !strings.HasPrefix(name, prefix)
	})
	slices.SortFunc(names, func(a, b string) int {
		from, to := u.Places[a].Min, u.Places[b].Min
		return cmp.Or(cmp.Compare(from.Y, to.Y), cmp.Compare(from.X, to.X), cmp.Compare(a, b))
	})
	return names
}

// reach turns the wheel until a control is wholly in its pane.
func (u *user) reach(pane, name string) {
	u.Helper()
	for !holds(u.Panes[pane].Box, u.Places[name]) {
		was, wheel := u.Panes[pane], "4"
		left := was.Scrolled
		if u.Places[name].Max.Y > was.Box.Max.Y {
			wheel, left = "5", was.Hidden.Y-was.Scrolled
		}
		require.Positive(u, left, "%s cannot be scrolled into %s of %q", name, pane, u.Dialog)
		u.moveTo(vec.XY(was.Box.Min.X+3, was.Box.Center().Y))
		u.xdotool("click", wheel)
		u.await(pane+" scrolls", func() bool { return u.Panes[pane].Scrolled != was.Scrolled })
	}
}

// hit moves and clicks in one step, which spares a frame.
func (t *tour) hit(at vec.V2) {
	t.release("mousemove", "--window", t.window, fmt.Sprint(int(at.X)), fmt.Sprint(int(at.Y)), "click", "1")
}

func (t *tour) click(names ...string) {
	for _, name := range names {
		t.hit(t.place(name))
	}
}

func (t *tour) checkPanes(what string) {
	for name, pane := range t.Panes {
		assert.True(t, holds(laptop, pane.Box), "%s: %s runs off the window", what, name)
		assert.True(t, pane.Hidden.X == 0 || name == "tree", "%s: %s is too wide", what, name)
		if strings.HasPrefix(name, "menu/") {
			assert.Zero(t, pane.Hidden.Y, "%s is too long", name)
		}
	}
}

func (t *tour) checkDialog(what string) {
	t.checkPanes(what)
	if t.Dialog == "" {
		return
	}
	assert.True(t, holds(laptop, t.Places["accept"]), "%s: its button is out of sight", what)
	if tree := t.Panes["tree"]; tree.Hidden.Y > 0 {
		whole := slices.DeleteFunc(t.named("tree/"), func(row string) bool { return !holds(tree.Box, t.Places[row]) })
		assert.GreaterOrEqual(t, len(whole), leastTreeRows-1, "%s: the tree, whose last row may be a spacer", what)
	}
}

// tryChoices takes the last option of each choice, which may bring up more of them, and goes to the last field.
func (t *tour) tryChoices(what string) {
	tried := map[string]bool{}
	for more := true; more && t.Dialog != ""; {
		fields := t.named("field/")
		at := slices.IndexFunc(fields, func(name string) bool { return !tried[name] && t.has("list/"+name) })
		if more = at >= 0; more {
			tried[fields[at]] = true
			t.tryList(what, fields[at])
		} else if len(fields) > 0 {
			t.reach("fields", fields[len(fields)-1])
		}
	}
}

func (t *tour) tryList(what, name string) {
	t.reach("fields", name)
	t.click(name)
	t.checkPanes(what + ", " + name)
	options := t.named("item/" + name + "/")
	require.NotEmpty(t, options, "%s: %s does not open", what, name)
	last := options[len(options)-1]
	t.reach("popup/"+name, last)
	if strings.HasSuffix(last, "…") { // it would ask for a file
		t.press("Escape")
		return
	}
	t.click(last)
	t.checkDialog(what + ", " + last)
}

// walk tries the commands of the menu at the end of a path, and of its submenus.
func (t *tour) walk(path ...string) {
	t.click(path...)
	t.checkPanes(path[len(path)-1])
	pane := t.Panes[path[len(path)-1]].Box
	inside := slices.DeleteFunc(slices.Concat(t.named("item/"), t.named("menu/")), func(name string) bool {
		place := t.Places[name]
		return !pane.Contains(place.Center()) || place.Min.X < pane.Min.X || slices.Contains(path, name)
	})
	require.NotEmpty(t, inside, path)
	t.press("Escape")
	for _, name := range inside {
		id, isCommand := strings.CutPrefix(name, "item/")
		if !isCommand {
			t.walk(append(slices.Clip(path), name)...)
		} else if !t.passed.MatchString(id) {
			t.try(path, name)
		}
	}
}

func (t *tour) try(path []string, item string) {
	resting, document := t.Dialog, t.Document
	if t.prepare != nil {
		t.prepare()
	}
	t.click(append(slices.Clip(path), item)...)
	if t.Dialog == resting && !t.Modal && t.poke != nil {
		t.poke()
	}
	require.False(t, t.Blocked, "%s asks for a file: pass it over", item)
	require.Equal(t, document, t.Document, "%s leaves the document: pass it over", item)
	t.checkDialog(item)
	if t.Dialog != resting {
		t.dialogs = append(t.dialogs, t.Dialog)
		t.tryChoices(item)
	}
	t.press("Escape")
	for range 3 {
		if t.Modal || t.Dialog != resting {
			t.press("Escape")
		}
	}
}

// through walks some menus, which must open so many dialogs.
func (t *tour) through(leastDialogs int, menus ...string) {
	t.dialogs = nil
	for _, menu := range menus {
		t.walk("menu/" + menu)
	}
	assert.GreaterOrEqual(t, len(t.dialogs), leastDialogs, t.dialogs)
}

func TestEveryDialogAndListFitsALaptop(t *testing.T) {
	const block = `p:box{length = 40, width = 30, height = 10} `
	const long = block + `p:sketch({0, 0, 10}, function(s) s:circle(s:point(10, 0), 3) end)
		for i = 1, 12 do p:point{x = i, hidden = true} end`
	t.Run("part", func(t *testing.T) {
		visit := newTour(newDesigner(t, long).user, `part\.(sketch|study)|edit\.(suppress|move|roll|hide|rebuild)`)
		visit.through(43, "Part", "Tools", "Help")
		visit.prepare = func() { visit.click("tree/Box 1") }
		visit.through(2, "Edit")
		visit.prepare = nil
		visit.try([]string{"menu/View"}, "item/view.customise")
		for _, menu := range []string{"menu/File", "menu/View"} {
			visit.click(menu)
			visit.checkPanes(menu)
			visit.press("Escape")
		}
	})
	t.Run("sketcher", func(t *testing.T) {
		const noDialog = `constrain|sketch\.(finish|picture|project|dimension|reference|trim|extend|mirror|` +
			`construction|detach|slice|grid|glyphs|line$|rectangle|parallelogram|circle|arc|slot|keyhole|spline|` +
			`ellipse|conic|point|axis)`
		visit := newTour(newDesigner(t, long).user, noDialog)
		visit.click("tree/Sketch 1")
		visit.press("Return")
		visit.prepare = func() { visit.press("ctrl+a") }
		visit.poke = func() { visit.hit(visit.at(0, 5, 10)) }
		visit.through(8, "Sketch", "Tools")
	})
	t.Run("assembly", func(t *testing.T) {
		visit := newTour(newDesktop(t).launch(), `assembly\.(new-part|edit-in-place|open|suppress|hide|duplicate)`)
		visit.click("example/Vice")
		visit.through(15, "Assembly", "Tools")
		visit.prepare = func() { visit.click("tree/Handle") }
		visit.through(1, "Edit")
	})
	t.Run("drawing", func(t *testing.T) {
		visit := newTour(newDesigner(t, block).user, `drawing\.(automatic|new-sheet|open-model|choose-model)`)
		visit.find("make drawing")
		visit.through(8, "Drawing")
		visit.prepare = func() { visit.click(visit.named("tree/Front")[0]) }
		visit.try([]string{"menu/Drawing"}, "item/drawing.edit")
		assert.Len(t, visit.dialogs, 9)
	})
	t.Run("study", func(t *testing.T) {
		visit := newTour(newDesigner(t, block).user, `study\.(edit-part|solve)`)
		visit.find("stress study")
		visit.through(12, "Study")
	})
}
