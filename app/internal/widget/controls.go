package widget

import (
	"image/color"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// Hit is a rectangle that takes clicks, as it is in this frame.
type Hit struct {
	Box                    vec.Box2
	Clicked, Hovered, Held bool
}

// Area places an invisible control. Its name is unique within its window.
func (k *Kit) Area(name string, size vec.V2) Hit {
	box := Box(V2(imgui.CursorScreenPos()), vec.XY(max(1, size.X), max(1, size.Y)))
	k.Places[name] = box
	clicked := imgui.InvisibleButton(name, Im(box.Size()))
	return Hit{box, clicked, imgui.IsItemHovered(), imgui.IsItemActive()}
}

// Wash paints the background that a flat control has while it is hovered, held or on.
func (k *Kit) Wash(hit Hit, on bool) {
	var fill color.NRGBA
	switch {
	case hit.Held:
		fill = k.Theme.Pressed
	case on:
		fill = k.Theme.AccentWash
	case hit.Hovered:
		fill = k.Theme.Hover
	}
	k.Panel(hit.Box, theme.Rounding, fill, color.NRGBA{})
}

// IconButton places a small flat button.
func (k *Kit) IconButton(name, icon string, side float64) bool {
	hit := k.Area(name, vec.XY(side, side))
	k.Wash(hit, false)
	k.Icon(icon, hit.Box.Center(), 16, Mono(k.Theme.Muted))
	return hit.Clicked
}

// Button is a push button.
type Button struct {
	Name, Label, Icon string
	Size              vec.V2
	Primary, Disabled bool
}

// Button places a push button.
func (k *Kit) Button(b Button) bool {
	t, hit := k.Theme, k.Area(b.Name, b.Size)
	fill, border, style := t.Raised, t.FieldBorder, Style{Color: t.Text, Strong: b.Primary}
	if b.Primary {
		fill, border, style.Color = t.Accent, color.NRGBA{}, t.OnAccent
	}
	switch {
	case b.Disabled:
		fill, border, style.Color = t.Hover, color.NRGBA{}, t.Faint
	case hit.Held:
		fill = theme.Mix(fill, t.Text, 0.18)
	case hit.Hovered:
		fill = theme.Mix(fill, t.Text, 0.08)
	}
	k.Panel(hit.Box, theme.Rounding, fill, border)
	center := hit.Box.Center()
	if b.Icon != "" {
		center.X += 13
		k.Icon(b.Icon, center.Sub(vec.XY(k.Measure(b.Label, style, 0).X/2+17, 0)), 20, Mono(style.Color))
	}
	k.Centered(b.Label, center, style)
	return hit.Clicked && !b.Disabled
}

// CheckBox places a box with a label.
func (k *Kit) CheckBox(name, label string, on bool) bool {
	t, hit := k.Theme, k.Area(name, vec.XY(24+k.Measure(label, Style{}, 0).X, 20))
	box, border := Box(hit.Box.Min.Add(vec.XY(0, 2)), vec.XY(16, 16)), t.FieldBorder
	if hit.Hovered {
		border = t.Accent
	}
	if on {
		k.Panel(box, 4, t.Accent, color.NRGBA{})
		k.Icon("check", box.Center(), 16, Mono(t.OnAccent))
	} else {
		k.Panel(box, 4, t.Field, border)
	}
	k.Text(label, Along(hit.Box, 24), Style{})
	return hit.Clicked
}

// Choose places a choice: side by side where its options fit, and otherwise as a drop-down list. It returns the option
// that is now chosen.
func (k *Kit) Choose(name string, choice ui.Choice, width float64) int {
	if i := k.ClickedOption(name, choice, width); i >= 0 {
		return i
	}
	return choice.Selected
}

// ClickedOption is like Choose, and returns -1 unless an option was clicked, if only the selected one.
func (k *Kit) ClickedOption(name string, choice ui.Choice, width float64) (clicked int) {
	clicked = -1
	t, each := k.Theme, width/float64(len(choice.Options))
	small := Style{Size: theme.SmallText + 1}
	for _, option := range choice.Options {
		if k.Measure(option, small, 0).X+10 > each {
			return k.dropDown(name, choice, width)
		}
	}
	track := Box(V2(imgui.CursorScreenPos()), vec.XY(width, theme.RowHeight))
	k.Panel(track, theme.Rounding, t.Hover, color.NRGBA{})
	for i, option := range choice.Options {
		MoveTo(track.Min.Add(vec.XY(each*float64(i), 0)))
		hit, style := k.Area(name+"/"+option, vec.XY(each, theme.RowHeight)), small
		if i == choice.Selected {
			k.Panel(Inset(hit.Box, 2, 2), theme.Rounding-1, t.Raised, t.FieldBorder)
		} else if !hit.Hovered {
			style.Color = t.Muted
		}
		k.Centered(option, hit.Box.Center(), style)
		if hit.Clicked {
			clicked = i
		}
	}
	return clicked
}

// Input is a one-line text field.
type Input struct {
	Name    string
	Text    *string
	Prompt  string // shown while the text is empty
	Width   float64
	Focus   bool // takes the keyboard and selects the text
	Invalid bool
}

// Input places a text field, and reports whether its text changed.
func (k *Kit) Input(in Input) bool {
	if in.Focus {
		imgui.SetKeyboardFocusHere()
	}
	imgui.SetNextItemWidth(float32(in.Width))
	changed := imgui.InputTextWithHint("##"+in.Name, in.Prompt, in.Text, imgui.InputTextFlagsAutoSelectAll, nil)
	box, border := vec.Box2{Min: V2(imgui.ItemRectMin()), Max: V2(imgui.ItemRectMax())}, k.Theme.FieldBorder
	k.Places[in.Name] = box
	var wash color.NRGBA
	if in.Invalid {
		border, wash = k.Theme.Bad, theme.Wash(k.Theme.Bad, 0.08)
	} else if imgui.IsItemActive() {
		border = k.Theme.Accent
	}
	k.Panel(box, theme.Rounding, wash, border)
	return changed
}

// Message places a tinted box with an icon and a paragraph.
func (k *Kit) Message(note ui.Note, width float64) {
	if note.Tone == ui.Plain {
		k.Paragraph(note.Text, k.Small(), width)
		return
	}
	style, tone := Style{Size: theme.SmallText + 1}, k.Theme.Tone(note.Tone)
	box := Box(V2(imgui.CursorScreenPos()), vec.XY(width, k.Measure(note.Text, style, width-42).Y+16))
	k.Panel(box, theme.Rounding, theme.Wash(tone, 0.1), color.NRGBA{})
	k.Icon(ToneIcon(note.Tone), box.Min.Add(vec.XY(17, 15)), 16, Mono(tone))
	MoveTo(box.Min.Add(vec.XY(33, 8)))
	k.Paragraph(note.Text, style, width-42)
	MoveTo(box.Min)
	Space(box.Size())
}

// ToneIcon returns the icon of a message.
func ToneIcon(tone ui.Tone) string {
	return [...]string{ui.Plain: "info", ui.Good: "finish", ui.Caution: "warning", ui.Bad: "warning"}[tone]
}
