package shell

import (
	"image/color"
	"math"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/platform"
	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench"
	"github.com/margay-cad/margay/workbench/ui"
)

const treeRow = 23

// tree is what the feature tree remembers between frames.
type tree struct {
	toggled   map[string]bool // the rows that are not folded as they were at first
	dragged   *workbench.Row
	gap       int     // after how many features the dragged row would land, or -1
	scrolling bool    // to the row that is followed, in this frame
	followed  string  // the row that was last scrolled into view
	height    float64 // of all the rows, with the heading
	room      float64 // the panel's height
	renaming  string  // a row's key
	name      string
	frames    int // since renaming began
}

func (t *tree) startRenaming(row *workbench.Row) {
	t.renaming, t.name, t.frames = row.Key, row.Label, 0
}

// renamable returns the first selected row that can be renamed, or nil.
func (s *shell) renamable() *workbench.Row {
	if s.bench.Name() == workbench.Start {
		return nil
	}
	rows := s.bench.Tree()
	for i := 0; i < len(rows); i++ {
		if row := rows[i]; row.Selected && row.Rename != nil {
			return &row
		} else if row.Number == 0 && s.tree.unfolded(row) {
			rows = append(rows, row.Children()...)
		}
	}
	return nil
}

func (t *tree) unfolded(row workbench.Row) bool {
	return row.Children != nil && row.Folded == t.toggled[row.Key]
}

func (s *shell) treePanel() {
	if s.bench.Name() == workbench.Start {
		return
	}
	if s.tree.toggled == nil {
		s.tree.toggled = map[string]bool{}
	}
	renamed := s.tree.frames
	rows := s.bench.Tree()
	if !slices.ContainsFunc(rows, func(row workbench.Row) bool { return row.Editing }) {
		s.tree.followed = "" // the next feature may get the key of one that was cancelled
	}
	s.panel("Features"+treeWindow, vec.XY(6, 2), func() {
		imgui.PushStyleVarVec2(imgui.StyleVarItemSpacing, imgui.NewVec2(0, 1))
		s.tree.gap, s.tree.scrolling = -1, false
		if room := widget.WindowBox().Size().Y; room != s.tree.room {
			s.tree.room, s.tree.followed = room, ""
		}
		s.treeRows(rows, 0)
		s.dropRow()
		// No row is left sliced at the top, but for the while that the bar is held.
		scrolled := float64(imgui.ScrollY())
		whole := (treeRow + 1) * math.Floor(min(scrolled+treeRow/2, float64(imgui.ScrollMaxY()))/(treeRow+1))
		if whole != scrolled && !imgui.IsAnyMouseDown() && !s.tree.scrolling {
			imgui.SetScrollYFloat(float32(whole))
		}
		if s.tree.height = float64(imgui.CursorPosY()); s.tree.height > widget.WindowBox().Size().Y {
			widget.Space(vec.XY(0, treeRow)) // so that the last row can be reached that way too
		}
		imgui.PopStyleVar()
		s.NotePane("tree")
	})
	if renamed == s.tree.frames {
		s.tree.renaming = "" // its row is gone
	}
}

func (s *shell) treeRows(rows []workbench.Row, depth float64) {
	for _, row := range rows {
		size := vec.XY(widget.Room().X, treeRow)
		switch {
		case row.Bar:
			s.rollbackBar(row)
		case imgui.IsRectVisible(widget.Im(size)) || row.Key == s.tree.renaming:
			imgui.PushIDStr(row.Key)
			s.treeRow(row, 4+18*depth, size)
			imgui.PopID()
		default:
			widget.Space(size)
		}
		if row.Editing && s.tree.followed != row.Key {
			s.tree.followed, s.tree.scrolling = row.Key, true
			imgui.SetScrollHereYV(0.8)
		}
		if s.tree.unfolded(row) {
			s.treeRows(row.Children(), depth+1)
		}
	}
}

func (s *shell) treeRow(row workbench.Row, indent float64, size vec.V2) {
	t := s.Theme
	imgui.SetNextItemAllowOverlap()
	hit := s.Area("tree/"+row.Label, size)
	if row.Problem != "" {
		s.Tip(row.Label+" failed", "", row.Problem)
	} else if row.Warning != "" {
		s.Tip(row.Label, "", row.Warning)
	}
	pointed := imgui.IsItemHoveredV(imgui.HoveredFlagsAllowWhenOverlappedByItem |
		imgui.HoveredFlagsAllowWhenBlockedByActiveItem)
	style, faded := widget.Style{Strong: row.Editing}, (row.Dimmed || row.Hidden && !row.Tucked) && !row.Editing
	switch {
	case row.Selected:
		s.Panel(hit.Box, theme.Rounding, theme.Wash(t.Inks[ui.Selected], 0.2), color.NRGBA{})
	default:
		s.Wash(widget.Hit{
			Box: hit.Box, Hovered: row.Hovered || pointed && (row.Click != nil || row.Children != nil),
		}, row.Editing)
	}
	if row.Children != nil {
		chevron := "chevron-down"
		if !s.tree.unfolded(row) {
			chevron = "chevron-right"
		}
		s.Icon(chevron, widget.Along(hit.Box, indent+7), 14, widget.Mono(t.Muted))
	}
	s.Icon(row.Icon, widget.Along(hit.Box, indent+27), 18, s.Ink(!faded))
	if row.Problem != "" {
		style.Color = t.Bad
		s.Icon("warning", widget.Along(hit.Box, -14), 16, widget.Mono(t.Bad))
	} else if faded {
		style.Color = t.Muted
	}
	showsEye := row.SetHidden != nil && row.Problem == "" && (pointed || row.Hidden && !row.Tucked)
	if row.Warning != "" && !showsEye {
		s.Icon("warning", widget.Along(hit.Box, -14), 16, widget.Mono(t.Caution))
	}
	if row.Colour.A != 0 {
		s.Panel(widget.Box(widget.Along(hit.Box, -40).Sub(vec.XY(0, 5)), vec.XY(10, 10)), 5, row.Colour, t.FieldBorder)
	}
	room := size.X - indent - 86
	if row.Detail != "" && row.Problem+row.Warning == "" && !showsEye {
		room += 32 - s.detail(row.Detail, hit.Box, 6)
	}
	s.rowInput(row, hit, indent)
	s.offerGap(row, hit.Box)
	switch {
	case row.Key == s.tree.renaming:
		s.renameField(row, hit.Box, indent+38)
	case showsEye:
		s.eye(row, hit.Box)
		fallthrough
	default:
		s.Text(s.Fit(row.Label, style, room), widget.Along(hit.Box, indent+43), style)
	}
	widget.MoveTo(hit.Box.Min)
	widget.Space(size)
}

func (s *shell) rowInput(row workbench.Row, hit widget.Hit, indent float64) {
	if !hit.Hovered {
		return
	}
	if row.Hover != nil {
		row.Hover()
	}
	switch e := s.event.Mouse; {
	case s.event.Kind != platform.Mouse || e.Action != ui.Press:
	case row.Click == nil, row.Children != nil && float64(imgui.MousePos().X) < hit.Box.Min.X+indent+16:
		s.tree.toggled[row.Key] = row.Children != nil && !s.tree.toggled[row.Key]
	case e.Button == ui.Left:
		if row.Click(e); row.Drop != nil && !e.Double {
			s.tree.dragged = &row
		}
	case e.Button == ui.Right && s.bench.Form() == nil:
		if !row.Selected {
			row.Click(ui.Event{})
		}
		s.viewport.offer(s.bench.ContextMenu())
	}
}

func (s *shell) eye(row workbench.Row, box vec.Box2) {
	icon, tip := "visible", "Hide"
	if row.Hidden {
		icon, tip = "hidden", "Show"
	}
	widget.MoveTo(vec.XY(box.Max.X-treeRow, box.Min.Y+1))
	if s.IconButton("eye/"+row.Label, icon, treeRow-2) {
		row.SetHidden(!row.Hidden)
	}
	s.Tip(tip, "", "")
}

func (s *shell) renameField(row workbench.Row, box vec.Box2, left float64) {
	t := &s.tree
	widget.MoveTo(box.Min.Add(vec.XY(left, 1)))
	imgui.PushStyleVarVec2(imgui.StyleVarFramePadding, imgui.NewVec2(5, 3))
	s.Input(widget.Input{Name: "rename", Text: &t.name, Width: box.Size().X - left - 2, Focus: t.frames == 0})
	imgui.PopStyleVar()
	// Escape has put the old name back by now, which renames nothing.
	if t.frames++; t.frames > 2 && (!imgui.IsItemActive() || s.event.Chord.Key == ui.Enter) {
		if t.renaming = ""; row.Rename != nil {
			row.Rename(t.name)
		}
	}
}

// rollbackBar is the line after the last feature that is made.
func (s *shell) rollbackBar(row workbench.Row) {
	size, colour := vec.XY(widget.Room().X, 12), s.Theme.FieldBorder
	if row.Label != "" {
		size.Y = 20
	}
	hit := s.Area("tree/bar", size)
	if row.Label != "" || hit.Hovered {
		colour = s.Theme.Accent
	}
	left := 8.0
	if row.Label != "" {
		style := widget.Style{Color: colour, Size: theme.SmallText}
		s.Text(row.Label, widget.Along(hit.Box, left), style)
		left += s.Measure(row.Label, style, 0).X + 8
	}
	s.Panel(widget.Box(widget.Along(hit.Box, left).Sub(vec.XY(0, 1)), vec.XY(size.X-left-8, 3)), 1.5, colour,
		color.NRGBA{})
	if row.Drop == nil {
		return
	}
	if s.tree.dragged == nil {
		s.Tip("Roll back", "", "Drag this bar up to stop the part there. New features go in at the bar.")
	}
	if hit.Hovered && s.event.Kind == platform.Mouse && s.event.Mouse.Action == ui.Press {
		s.tree.dragged = &row
	}
}

// offerGap marks where a dragged row would land, if that is next to this one.
func (s *shell) offerGap(row workbench.Row, box vec.Box2) {
	t, pointer := &s.tree, widget.V2(imgui.MousePos())
	if t.dragged == nil || row.Number == 0 || row.Key == t.dragged.Key ||
		!widget.Inset(box, 0, -0.5).Contains(pointer) {
		return
	}
	y := box.Min.Y
	if t.gap = row.Number - 1; pointer.Y > box.Center().Y {
		t.gap, y = row.Number, box.Max.Y
	}
	s.Panel(widget.Box(vec.XY(box.Min.X+8, y-1), vec.XY(box.Size().X-16, 2)), 1, s.Theme.Accent, color.NRGBA{})
}

func (s *shell) dropRow() {
	t := &s.tree
	if t.dragged == nil || imgui.IsAnyMouseDown() {
		return
	}
	if drop := t.dragged.Drop; t.gap >= 0 {
		s.bench.Do(func() { drop(t.gap) })
	}
	t.dragged = nil
}
