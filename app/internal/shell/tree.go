package shell

import (
	"image/color"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/platform"
	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench"
	"github.com/margay-cad/margay/workbench/ui"
)

const treeRow = 26

// tree is what the feature tree remembers between frames.
type tree struct {
	folded   map[string]bool
	followed string // the row that was last scrolled into view
	renaming string // a row's key
	name     string
	frames   int // since renaming began
}

func (t *tree) startRenaming(row *workbench.Row) {
	t.renaming, t.name, t.frames = row.Key, row.Label, 0
}

// renamable returns the first selected row that can be renamed, or nil.
func (s *shell) renamable() *workbench.Row {
	for _, row := range s.bench.Tree() {
		if row.Selected && row.Rename != nil {
			return &row
		}
	}
	return nil
}

func (s *shell) treePanel() {
	if s.bench.Name() == workbench.Start {
		return
	}
	if s.tree.folded == nil {
		s.tree.folded = map[string]bool{}
	}
	renamed := s.tree.frames
	s.panel("Features"+treeWindow, vec.XY(6, 2), func() {
		imgui.PushStyleVarVec2(imgui.StyleVarItemSpacing, imgui.NewVec2(0, 1))
		s.treeRows(s.bench.Tree(), 0)
		imgui.PopStyleVar()
	})
	if renamed == s.tree.frames {
		s.tree.renaming = "" // its row is gone
	}
}

func (s *shell) treeRows(rows []workbench.Row, depth float64) {
	for _, row := range rows {
		size := vec.XY(widget.Room().X, treeRow)
		if imgui.IsRectVisible(widget.Im(size)) || row.Key == s.tree.renaming {
			imgui.PushIDStr(row.Key)
			s.treeRow(row, 4+18*depth, size)
			imgui.PopID()
		} else {
			widget.Space(size)
		}
		if row.Editing && s.tree.followed != row.Key {
			s.tree.followed = row.Key
			imgui.SetScrollHereYV(1)
		}
		if !s.tree.folded[row.Key] {
			s.treeRows(row.Children, depth+1)
		}
	}
}

func (s *shell) treeRow(row workbench.Row, indent float64, size vec.V2) {
	t := s.Theme
	imgui.SetNextItemAllowOverlap()
	hit := s.Area("tree/"+row.Label, size)
	if row.Problem != "" {
		s.Tip(row.Label+" failed", "", row.Problem)
	}
	pointed := imgui.IsItemHoveredV(imgui.HoveredFlagsAllowWhenOverlappedByItem | imgui.HoveredFlagsAllowWhenBlockedByActiveItem)
	style, faded := widget.Style{Strong: row.Editing}, (row.Dimmed || row.Hidden) && !row.Editing
	switch {
	case row.Selected:
		s.Panel(hit.Box, theme.Rounding, theme.Wash(t.Inks[ui.Selected], 0.2), color.NRGBA{})
	default:
		s.Wash(widget.Hit{Box: hit.Box, Hovered: row.Hovered || pointed && (row.Click != nil || row.Children != nil)}, row.Editing)
	}
	if row.Children != nil {
		chevron := "chevron-down"
		if s.tree.folded[row.Key] {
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
	s.rowInput(row, hit)
	switch {
	case row.Key == s.tree.renaming:
		s.renameField(row, hit.Box, indent+38)
	case row.SetHidden != nil && row.Problem == "" && (pointed || row.Hidden):
		s.eye(row, hit.Box)
		fallthrough
	default:
		s.Text(s.Fit(row.Label, style, size.X-indent-74), widget.Along(hit.Box, indent+43), style)
	}
	widget.MoveTo(hit.Box.Min)
	widget.Space(size)
}

func (s *shell) rowInput(row workbench.Row, hit widget.Hit) {
	if !hit.Hovered {
		return
	}
	if row.Hover != nil {
		row.Hover()
	}
	switch e := s.event.Mouse; {
	case s.event.Kind != platform.Mouse || e.Action != ui.Press:
	case row.Click == nil:
		s.tree.folded[row.Key] = row.Children != nil && !s.tree.folded[row.Key]
	case e.Button == ui.Left:
		row.Click(e)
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
	imgui.PushStyleVarVec2(imgui.StyleVarFramePadding, imgui.NewVec2(5, 4))
	s.Input(widget.Input{Name: "rename", Text: &t.name, Width: box.Size().X - left - 2, Focus: t.frames == 0})
	imgui.PopStyleVar()
	// Escape has put the old name back by now, which renames nothing.
	if t.frames++; t.frames > 2 && (!imgui.IsItemActive() || s.event.Chord.Key == ui.Enter) {
		if t.renaming = ""; row.Rename != nil {
			row.Rename(t.name)
		}
	}
}
