package sketcher

import (
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// entries are the sizes that a tool shows beside the cursor. They follow the mouse until a number is typed.
type entries struct {
	numbers []*ui.Number
	active  int
}

func (n *entries) add(e *Editor, label string, kind expr.Kind, check func(float64) error) {
	n.numbers = append(n.numbers, &ui.Number{
		Label: label, Kind: kind, Names: e.host.Names, Units: e.host.Units, Check: check, Assigns: true,
	})
}

// typed returns an entry's value, if the user has given it one.
func (n *entries) typed(i int) (float64, bool) {
	number := n.numbers[i]
	return number.Value, number.Text != "" && number.Problem == ""
}

func (n *entries) begun() bool {
	return slices.ContainsFunc(n.numbers, func(number *ui.Number) bool { return number.Text != "" })
}

func (n *entries) invalid() bool {
	return slices.ContainsFunc(n.numbers, func(number *ui.Number) bool {
		return number.Text != "" && number.Problem != ""
	})
}

// key takes typing. A letter is a shortcut until a number has begun; "=" begins one that starts with a name.
func (n *entries) key(chord ui.Chord, text string) bool {
	if len(n.numbers) == 0 {
		return false
	}
	number := n.numbers[n.active]
	switch runes := []rune(number.Text); {
	case chord.Key == ui.Tab:
		n.active = (n.active + 1) % len(n.numbers)
	case chord.Key == ui.Backspace && len(runes) > 0:
		number.Type(string(runes[:len(runes)-1]))
	case text == "=" && len(runes) == 0:
		number.Type(" ")
	case text != "" && (len(runes) > 0 || strings.ContainsAny(text, "0123456789.,-(")):
		number.Type(number.Text + text)
	default:
		return false
	}
	return true
}

// clear forgets what was typed, and reports whether there was anything.
func (n *entries) clear() bool {
	had := n.begun()
	for _, number := range n.numbers {
		number.Text = ""
	}
	n.active = 0
	return had
}

// draw stacks the entries below the pointer. measured gives the value of one that is not typed.
func (n *entries) draw(e *Editor, canvas ui.Canvas, measured func(i int) float64) {
	room, at := e.host.Camera().Size, e.pointer.At.Add(vec.XY(20, 46))
	at.Y = min(at.Y, room.Y-24*float64(len(n.numbers))-12)
	place := func(label ui.Label) {
		label.At, label.Backing, label.Flush = vec.XY(min(at.X, room.X-label.Size().X), at.Y), ui.Paper, true
		canvas.Label(label)
		at.Y += 24
	}
	for i, number := range n.numbers {
		label := ui.Label{Text: number.Units.Show(measured(i), number.Kind, 2), Ink: ui.Muted, Rim: ui.GridMajor}
		if number.Text != "" {
			label.Text, label.Ink = strings.TrimSpace(number.Text), ui.Text
		}
		if i == n.active {
			label.Rim = ui.Accent
		}
		if number.Text != "" && number.Problem != "" {
			label.Ink, label.Rim = ui.Fault, ui.Fault
		}
		label.Text = number.Label + "  " + label.Text
		if place(label); label.Ink == ui.Fault {
			place(ui.Label{Text: number.Problem, Ink: ui.Fault, Small: true})
		}
	}
}
