package shell

import (
	"cmp"
	"slices"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	manifest "github.com/margay-cad/margay/toolbar_manifest"
)

const (
	buttonSide      = 34
	iconSide        = 24
	arrowLength     = 14
	separatorLength = 11
)

// face returns the button that an item shows: of a group, the one that is running or was used last.
func (t *toolbars) face(s *shell, item manifest.Item) (manifest.Button, widget.MenuItem) {
	key := item.Buttons[0].Command
	for i, button := range item.Buttons {
		if len(item.Buttons) > 1 && s.buttonItem(button).Checked {
			t.faces[key] = i
		}
	}
	button := item.Buttons[t.faces[key]%len(item.Buttons)]
	return button, s.buttonItem(button)
}

func (s *shell) buttonItem(button manifest.Button) widget.MenuItem {
	item := s.itemOf(s.command(button.Command))
	item.Label, item.Icon = cmp.Or(button.Label, item.Label), cmp.Or(button.Icon, item.Icon, "script")
	return item
}

func (t *toolbars) named(item manifest.Item, button manifest.Button, axis int) bool {
	return button.Text && axis == 0 && !t.bare[&item.Buttons[0]]
}

// squeeze leaves out as many names as it takes to keep some toolbars on one line, the last first. Where that
// is not enough they wrap, and keep their names.
func (t *toolbars) squeeze(s *shell, bars []*manifest.Toolbar, room float64) {
	excess := -barGap - room
	for _, bar := range bars {
		excess += t.length(s, bar, 0) + barGap
	}
	var bared []*manifest.Button
	for _, bar := range slices.Backward(bars) {
		for _, item := range slices.Backward(bar.Items) {
			if excess > 0 && len(item.Buttons) > 0 &&
				cmp.Or(item.Buttons[0].Icon, s.command(item.Buttons[0].Command).Icon) != "" {
				excess -= t.itemLength(s, item, 0)
				t.bare[&item.Buttons[0]], bared = true, append(bared, &item.Buttons[0])
				excess += t.itemLength(s, item, 0)
			}
		}
	}
	for _, first := range bared {
		t.bare[first] = excess <= 0
	}
}

func (t *toolbars) itemLength(s *shell, item manifest.Item, axis int) float64 {
	if len(item.Buttons) == 0 {
		return separatorLength
	}
	length := float64(buttonSide + 1)
	if len(item.Buttons) > 1 {
		length += arrowLength - 3
	}
	if button := item.Buttons[t.faces[item.Buttons[0].Command]%len(item.Buttons)]; t.named(item, button, axis) {
		length += s.Measure(cmp.Or(button.Label, s.command(button.Command).Label), widget.Style{}, 0).X + 10
	}
	return float64(int(length))
}

func (t *toolbars) placeItem(s *shell, item manifest.Item, axis int, at vec.V2) {
	if len(item.Buttons) == 0 {
		s.Rule(at.Add(extent(axis, separatorLength/2, 11)), extent(axis, 1, barThickness-22))
		return
	}
	button, face := t.face(s, item)
	length := t.itemLength(s, item, axis) - 1
	if len(item.Buttons) > 1 {
		length -= arrowLength - 1
	}
	at = at.Add(extent(axis, 0, (barThickness-buttonSide)/2))
	widget.MoveTo(at)
	hit, command := s.Area(button.Command, extent(axis, length, buttonSide)), s.command(button.Command)
	s.Tip(strings.TrimSuffix(face.Label, "…"), face.Shortcut, command.About())
	style := widget.Style{Color: s.Theme.Faint}
	if !face.Disabled {
		s.Wash(hit, face.Checked)
		style = widget.Style{}
	}
	s.Icon(face.Icon, at.Add(extent(axis, min(length, buttonSide)/2, buttonSide/2)), iconSide, s.Ink(!face.Disabled))
	if t.named(item, button, axis) {
		s.Text(face.Label, widget.Along(hit.Box, buttonSide+1), style)
	}
	if hit.Clicked {
		s.bench.Run(command)
	}
	if len(item.Buttons) > 1 {
		widget.MoveTo(at.Add(extent(axis, length, 0)))
		t.placeGroupArrow(s, item, axis, hit.Box)
	}
}

func (t *toolbars) placeGroupArrow(s *shell, item manifest.Item, axis int, button vec.Box2) {
	key := item.Buttons[0].Command
	arrow := s.Area("more/"+key, extent(axis, arrowLength-1, buttonSide))
	s.Wash(arrow, false)
	s.Icon("chevron-down", arrow.Box.Center(), 12, widget.Mono(s.Theme.Muted))
	if arrow.Clicked {
		imgui.OpenPopupStr("group")
	}
	if imgui.IsPopupOpenStr("group") && axis == 0 && button.Center().Y < workArea().Center().Y {
		imgui.SetNextWindowPos(widget.Im(vec.XY(button.Min.X, button.Max.Y+2)))
	}
	s.Popup("group", func() {
		for i, b := range item.Buttons {
			if s.MenuItem(s.buttonItem(b)) {
				t.faces[key] = i
				s.run(b.Command)
			}
		}
	})
}
