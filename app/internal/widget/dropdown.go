package widget

import (
	"math"
	"slices"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// finder is what has been typed into an open list.
type finder struct {
	prefix string
	// found is the option that it begins, and pressed the key of this frame.
	found   int
	pressed ui.Chord
	typed   string
}

// ListKey gives a key to the drop-down list that is open in this frame, and reports whether there is one.
func (k *Kit) ListKey(chord ui.Chord, text string) bool {
	k.finder.pressed, k.finder.typed = chord, text
	return k.hadList
}

// follow moves to the option that the key asks for, and reports whether that is another.
func (f *finder) follow(options []string) bool {
	was := f.found
	switch f.pressed.Key {
	case "Up":
		f.prefix, f.found = "", max(f.found-1, 0)
	case "Down":
		f.prefix, f.found = "", min(f.found+1, len(options)-1)
	default:
		// A letter that leads nowhere starts afresh.
		for _, prefix := range []string{f.prefix + f.typed, f.typed} {
			at := slices.IndexFunc(options, func(option string) bool {
				return strings.HasPrefix(strings.ToLower(option), strings.ToLower(prefix))
			})
			if f.typed != "" && at >= 0 {
				f.prefix, f.found = prefix, at
				break
			}
		}
	}
	return f.found != was
}

func (k *Kit) dropDown(name string, choice ui.Choice, width float64) (clicked int) {
	clicked = -1
	hit := k.Area(name, vec.XY(width, theme.RowHeight))
	k.Panel(hit.Box, theme.Rounding, k.Theme.Field, k.Theme.FieldBorder)
	k.Text(k.Fit(choice.Options[choice.Selected], Style{}, width-34), Along(hit.Box, 9), Style{})
	k.Icon("chevron-down", Along(hit.Box, -14), 16, Mono(k.Theme.Muted))
	k.Places["list/"+name] = hit.Box
	if hit.Clicked {
		imgui.OpenPopupStr(name)
		k.finder = finder{found: choice.Selected}
	}
	if !imgui.IsPopupOpenStr(name) {
		return clicked
	}
	k.hasList = true
	moved := k.finder.follow(choice.Options)
	placeList(hit.Box, len(choice.Options))
	k.Popup(name, func() {
		for i, option := range choice.Options {
			item := MenuItem{Name: name + "/" + option, Label: option, Checked: i == choice.Selected}
			item.Pointed = i == k.finder.found && !item.Checked
			if k.MenuItem(item) {
				clicked = i
			}
			if i == k.finder.found && (moved || imgui.IsWindowAppearing()) {
				imgui.SetScrollHereYV(0.5)
			}
		}
		if k.finder.pressed.Key == ui.Enter {
			clicked = min(k.finder.found, len(choice.Options)-1)
			imgui.CloseCurrentPopup()
		}
	})
	return clicked
}

// placeList puts the next popup under a field or, where that has too little room, over it. It scrolls what does not
// fit.
func placeList(field vec.Box2, rows int) {
	const margin, padding, leastRows, mostRows = 8, 12, 8.5, 16.5 // half a row shows that there are more
	height := func(most float64) float64 { return min(float64(rows), most)*menuRow + padding }
	above, below := field.Min.Y-margin, float64(imgui.MainViewport().Size().Y)-field.Max.Y-margin
	wanted := min(height(mostRows), below)
	if below >= min(height(leastRows), above) {
		imgui.SetNextWindowPos(Im(vec.XY(field.Min.X, field.Max.Y+2)))
	} else {
		wanted = min(height(mostRows), above)
		imgui.SetNextWindowPos(Im(vec.XY(field.Min.X, field.Min.Y-2-wanted)))
	}
	imgui.SetNextWindowSizeConstraints(imgui.Vec2{}, imgui.NewVec2(math.MaxFloat32, float32(wanted)))
}
