package shell

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/settings"
	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	manifest "github.com/margay-cad/margay/toolbar_manifest"
)

const (
	barThickness = 42
	gripLength   = 14
	barGap       = 6
)

// toolbars places the manifest's toolbars: along the sides of the window, or floating.
type toolbars struct {
	all     []manifest.Toolbar
	faces   map[string]int            // the button that each group shows, by its first command
	middles map[string]vec.V2         // of the docked toolbars, by id
	bare    map[*manifest.Button]bool // the first buttons of the items that have no room for their names
	dragged *manifest.Toolbar

	menuAsked bool
}

func newToolbars(all []manifest.Toolbar) toolbars {
	return toolbars{all: all, faces: map[string]int{}, middles: map[string]vec.V2{}, bare: map[*manifest.Button]bool{}}
}

func (t *toolbars) placement(s *shell, bar *manifest.Toolbar) settings.Placement {
	p := s.settings.Toolbars[bar.ID]
	if _, docked := sides[p.Side]; docked || p.Side == manifest.Floating {
		return p
	}
	order, y := 0, float32(140)
	for ; t.all[order].ID != bar.ID; order++ {
		if t.all[order].Side == manifest.Floating {
			y += barThickness + barGap
		}
	}
	return settings.Placement{Side: bar.Side, Order: float64(order), X: 320, Y: y, Hidden: p.Hidden}
}

// undock forgets where a toolbar was dragged to, so that it goes where the manifest says.
func (s *shell) undock(id string) {
	if p := s.settings.Toolbars[id]; p.Side != "" {
		s.settings.Toolbars[id] = settings.Placement{Hidden: p.Hidden}
		s.keepSettings()
	}
}

func (s *shell) toggleToolbar(id string) {
	p := s.settings.Toolbars[id]
	p.Hidden = !p.Hidden
	s.settings.Toolbars[id] = p
	s.keepSettings()
}

// on returns the toolbars that show on a side, in order.
func (t *toolbars) on(s *shell, side manifest.Side) []*manifest.Toolbar {
	var bars []*manifest.Toolbar
	for i := range t.all {
		bar := &t.all[i]
		if p := t.placement(s, bar); p.Side == side && !p.Hidden && (bar.Workbench == "" || bar.Workbench == s.bench.Name()) {
			bars = append(bars, bar)
		}
	}
	slices.SortStableFunc(bars, func(a, b *manifest.Toolbar) int { return cmp.Compare(t.placement(s, a).Order, t.placement(s, b).Order) })
	return bars
}

var sides = map[manifest.Side]struct {
	direction imgui.Dir
	axis      int // along which its toolbars run
}{manifest.Top: {imgui.DirUp, 0}, manifest.Bottom: {imgui.DirDown, 0}, manifest.Left: {imgui.DirLeft, 1}, manifest.Right: {imgui.DirRight, 1}}

// extent returns the vector with one length along an axis and another across it.
func extent(axis int, along, across float64) vec.V2 {
	return vec.XY(across, across).WithAxis(axis, along)
}

func (t *toolbars) layOut(s *shell) {
	clear(t.bare)
	for _, side := range []manifest.Side{manifest.Top, manifest.Bottom, manifest.Left, manifest.Right} {
		t.layOutSide(s, side)
	}
	for _, bar := range t.on(s, manifest.Floating) {
		p, room := t.placement(s, bar), workArea()
		room.Max = room.Max.Sub(vec.XY(t.length(s, bar, 0), barThickness))
		at := vec.XY(max(room.Min.X, min(room.Max.X, float64(p.X))), max(room.Min.Y, min(room.Max.Y, float64(p.Y))))
		s.floating(fmt.Sprintf("toolbar %x", bar.ID), at, vec.V2{}, vec.XY(4, 4), func() {
			t.place(s, bar, 0, func(length float64) vec.V2 {
				at.X += length
				return at.Sub(vec.XY(length, 0))
			})
		})
	}
	t.drag(s)
	if t.menuAsked {
		t.menuAsked = false
		imgui.OpenPopupStr("toolbars")
	}
	s.Popup("toolbars", func() { t.menu(s) })
}

// layOutSide flows a side's toolbars into as many lines as they need. A toolbar longer than the side wraps too.
func (t *toolbars) layOutSide(s *shell, side manifest.Side) {
	bars, axis := t.on(s, side), sides[side].axis
	if len(bars) == 0 {
		return
	}
	room := widget.V2(imgui.MainViewport().Size()).X
	if axis == 1 {
		room = workArea().Size().Y
	} else {
		t.squeeze(s, bars, room)
	}
	flow := func(each func(bar *manifest.Toolbar, next func(length float64) vec.V2)) (lines float64) {
		along := 0.0
		for _, bar := range bars {
			if along > 0 && along+t.length(s, bar, axis) > room {
				along, lines = 0, lines+1
			}
			each(bar, func(length float64) vec.V2 {
				if along+length > room {
					along, lines = gripLength, lines+1
				}
				along += length
				return extent(axis, along-length, lines*barThickness)
			})
			along += barGap
		}
		return lines + 1
	}
	lines := flow(func(bar *manifest.Toolbar, next func(float64) vec.V2) {
		next(gripLength)
		for _, item := range bar.Items {
			next(t.itemLength(s, item, axis))
		}
	})
	s.bar("toolbars "+string(side), sides[side].direction, lines*barThickness, func(box vec.Box2) {
		flow(func(bar *manifest.Toolbar, next func(float64) vec.V2) {
			t.place(s, bar, axis, func(length float64) vec.V2 { return box.Min.Add(next(length)) })
		})
	})
}

func (t *toolbars) length(s *shell, bar *manifest.Toolbar, axis int) float64 {
	length := float64(gripLength)
	for _, item := range bar.Items {
		length += t.itemLength(s, item, axis)
	}
	return length
}

// place lays out one toolbar. next takes the length of each of its pieces, and says where that starts.
func (t *toolbars) place(s *shell, bar *manifest.Toolbar, axis int, next func(length float64) vec.V2) {
	imgui.PushIDStr(fmt.Sprintf("%x", bar.ID))
	defer imgui.PopID()
	t.noteRightClick()
	start := next(gripLength)
	t.middles[bar.ID] = start.Add(extent(axis, t.length(s, bar, axis)/2, 0))
	widget.MoveTo(start.Add(extent(axis, 2, 4)))
	grip := s.Area("grip/"+bar.ID, extent(axis, gripLength-2, barThickness-8))
	s.Tip(bar.Label, "", "Drag to move this toolbar to any side, or to float it.")
	for i := range 6 {
		dot := grip.Box.Center().Add(extent(axis, float64(i%2*4-3), float64(i/2*5-6)))
		s.Panel(widget.Box(dot, vec.XY(2, 2)), 0, s.Theme.Faint, color.NRGBA{})
	}
	if grip.Held && imgui.IsMouseDragging(imgui.MouseButtonLeft) {
		t.dragged = bar
	}
	for i, item := range bar.Items {
		imgui.PushIDInt(int32(i))
		t.placeItem(s, item, axis, next(t.itemLength(s, item, axis)))
		imgui.PopID()
	}
}

// drag shows where the dragged toolbar would go, and puts it there when it is let go.
func (t *toolbars) drag(s *shell) {
	if t.dragged == nil {
		return
	}
	const reach = 24
	at, work := s.viewport.pointer, workArea()
	side, zone := manifest.Floating, widget.Box(at.Sub(vec.XY(gripLength, barThickness).Scale(0.5)), vec.XY(t.length(s, t.dragged, 0), barThickness))
	switch {
	case at.Y < work.Min.Y+reach:
		side, zone = manifest.Top, widget.Box(work.Min, vec.XY(work.Size().X, 6))
	case at.Y > work.Max.Y-reach:
		side, zone = manifest.Bottom, widget.Box(work.Max.Sub(vec.XY(work.Size().X, 6)), vec.XY(work.Size().X, 6))
	case at.X < work.Min.X+reach:
		side, zone = manifest.Left, widget.Box(work.Min, vec.XY(6, work.Size().Y))
	case at.X > work.Max.X-reach:
		side, zone = manifest.Right, widget.Box(work.Max.Sub(vec.XY(6, work.Size().Y)), vec.XY(6, work.Size().Y))
	}
	imgui.SetMouseCursor(imgui.MouseCursorResizeAll)
	imgui.ForegroundDrawListViewportPtr().AddRectFilledV(widget.Im(zone.Min), widget.Im(zone.Max), theme.Packed(theme.Wash(s.Theme.Accent, 0.5)), 3, 0)
	if imgui.IsMouseDown(imgui.MouseButtonLeft) {
		return
	}
	s.settings.Toolbars[t.dragged.ID] = settings.Placement{Side: side, Order: t.orderAt(s, side, at), X: float32(zone.Min.X), Y: float32(zone.Min.Y)}
	t.dragged = nil
	s.keepSettings()
}

// orderAt returns an order that falls between those of the toolbars on either side of a position.
func (t *toolbars) orderAt(s *shell, side manifest.Side, at vec.V2) float64 {
	others := slices.DeleteFunc(t.on(s, side), func(bar *manifest.Toolbar) bool { return bar == t.dragged })
	order, axis := 0.0, sides[side].axis
	for i, bar := range others {
		next := t.placement(s, bar).Order
		switch {
		case at.Axis(axis) >= t.middles[bar.ID].Axis(axis):
			order = next + 1
		case i == 0:
			return next - 1
		default:
			return (order - 1 + next) / 2
		}
	}
	return order
}

// menu lists the toolbars, to show and hide them, and the commands that concern them all.
func (t *toolbars) menu(s *shell) {
	for _, bar := range t.all {
		if s.MenuItem(widget.MenuItem{Name: "toolbar/" + bar.ID, Label: bar.Label, Checked: !s.settings.Toolbars[bar.ID].Hidden}) {
			s.toggleToolbar(bar.ID)
		}
	}
	s.Divider()
	s.commandItem(s.command("view.customise"))
	s.commandItem(s.command("view.reset-layout"))
}

// noteRightClick asks for the menu where the current window is right-clicked.
func (t *toolbars) noteRightClick() {
	t.menuAsked = t.menuAsked || imgui.IsWindowHovered() && imgui.IsMouseReleased(imgui.MouseButtonRight)
}
