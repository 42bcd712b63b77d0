package main

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/vec"
)

var (
	monkeySteps = flag.Int("steps", 600, "random clicks, keys and commands in the window")
	monkeySeed  = flag.Uint64("seed", 1, "of those steps")
)

// offLimits are the controls that lead to the system's dialogs or away from the document, or that change the scale.
var offLimits = regexp.MustCompile(`file\.|menu/File|strip/|close/|start-page|scale|add-script|button-icon|` +
	`script|search|graphics/|drawing\.make|part\.study|^(toolbars|items|commands)$`)

// controls returns the controls that a click can reach, near enough.
func (u *user) controls() []string {
	window := vec.Box2{Max: u.Places["graphics"].Max}
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(u.Places)), func(name string) bool {
		return offLimits.MatchString(name) || !window.Contains(u.place(name))
	})
	items := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, "item/") })
	if len(items) > 0 {
		return items
	}
	return names
}

// flurry sends some clicks, drags and keys to the viewport at once, without waiting in between.
func (u *user) flurry(random *rand.Rand, steps int) {
	spot := func() []string { // on a coarse grid, so that clicks land on what earlier ones made
		at := u.Viewport.Center().Add(vec.XY(float64(random.IntN(9)-4), float64(random.IntN(7)-3)).Scale(50))
		return []string{"mousemove", "--window", u.window, fmt.Sprint(int(at.X)), fmt.Sprint(int(at.Y))}
	}
	keys := strings.Fields("Escape Escape Return Return Return Tab Delete BackSpace ctrl+z ctrl+y " +
		"ctrl+a ctrl+c ctrl+v ctrl+Return " +
		"1 2 5 0 period minus a c d e f g h k l m o p q r s t u v x")
	var script []string
	for range steps {
		switch roll := random.IntN(100); {
		case roll < 45:
			script = slices.Concat(script, spot(), []string{"click", "--delay", "0", "1"})
		case roll < 55:
			button := fmt.Sprint(1 + random.IntN(2))
			script = slices.Concat(script, spot(), []string{"mousedown", button}, spot(), []string{"mouseup", button})
		case roll < 58:
			script = append(script, "click", "--delay", "0", fmt.Sprint(4+random.IntN(2)))
		default:
			script = append(script, "key", "--delay", "1", keys[random.IntN(len(keys))])
		}
	}
	u.xdotool(script...)
	u.moveTo(vec.XY(1, 1)) // no step goes there, so they have all arrived
	u.moveTo(u.Viewport.Center())
}

func TestRandomInputInTheWindowBreaksNothingAndCanBeUndone(t *testing.T) {
	t.Parallel()
	d, random := newDesktop(t), rand.New(rand.NewPCG(*monkeySeed, 0))
	first, err := os.ReadFile("../../assets/examples/plate.margay")
	require.NoError(t, err)
	path := filepath.Join(d.home, "plate.margay")
	require.NoError(t, os.WriteFile(path, first, 0o600))
	u := d.launch(path)
	backOut := func() {
		for u.Modal {
			u.press("Escape")
		}
	}
	for done := 0; done < *monkeySteps; done += 30 {
		u.flurry(random, 26)
		for range 4 {
			names := u.controls()
			u.click(names[random.IntN(len(names))])
			if u.has("page/Toolbars") { // Customise could give the monkey's keys to Quit
				backOut()
			}
		}
		backOut()
		require.False(t, u.Blocked)
	}
	for range 6 {
		u.press("Escape")
	}
	u.press("ctrl+Return") // Escape does not close a sketch
	for u.Modified {
		u.press("ctrl+z")
	}
	require.NoError(t, os.Remove(path))
	u.press("ctrl+s")
	last, err := os.ReadFile(path)
	require.NoError(t, err, "in %q, with the dialog %q: %s", u.Document, u.Dialog, u.Notice)
	require.Equal(t, string(first), string(last))
}
