package shell

import (
	"math"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
)

const (
	dockID imgui.ID = 0x4d617267

	treeWindow    = "###tree"
	dialogWindow  = "###dialog"
	consoleWindow = "###console"
	panelWidth    = 284
)

// dock holds the panels around the viewport. At first the dialog shares the tree's column, so that
// opening one neither covers nor shifts the model.
type dock struct {
	reset bool
	// fitted is the height that the dialog of a title has been given, or 0.
	fitted float64
	title  string
}

// fitDialog gives the dialog the height that it needs, where it shares a column with the tree, and leaves the tree as
// many whole rows of the rest as it can use. A long tree keeps ten, and the dialog then scrolls. It only grows while it
// is open, so that its fields do not jump about.
func (d *dock) fitDialog(title string, needed, treeHeight float64) {
	const leastRows, heading, foot = 10, 35, 4
	own := imgui.InternalCurrentWindow().DockNode()
	if own.CData == nil || own.ParentNode().CData == nil || title == d.title && needed <= d.fitted {
		return
	}
	tree := imgui.InternalFindWindowByName(treeWindow)
	if tree.CData == nil || tree.DockNode().CData == nil || tree.DockNode().CData == own.CData ||
		tree.DockNode().ParentNode().CData != own.ParentNode().CData || tree.Pos().X != own.Pos().X {
		return
	}
	column := widget.V2(own.ParentNode().Size())
	rowsIn := func(height float64) float64 { return math.Floor((height - heading) / (treeRow + 1)) }
	all := rowsIn(treeHeight + treeRow - foot)
	rows := max(min(all, leastRows), min(all+1, rowsIn(column.Y-needed)))
	height := min(heading+rows*(treeRow+1), column.Y-100)
	if rows == all {
		height += foot // or it would scroll by that much
	}
	d.title, d.fitted = title, max(needed, column.Y-height)
	imgui.InternalDockBuilderSetNodeSize(tree.DockNode().ID(), widget.Im(vec.XY(column.X, max(1, height))))
	imgui.InternalDockBuilderSetNodeSize(own.ID(), widget.Im(vec.XY(column.X, max(1, column.Y-height))))
}

// layOut returns the viewport's rectangle.
func (d *dock) layOut(kit *widget.Kit) vec.Box2 {
	if d.reset || imgui.InternalDockBuilderGetNode(dockID).CData == nil {
		d.reset = false
		size := widget.V2(imgui.MainViewport().Size())
		imgui.InternalDockBuilderRemoveNode(dockID)
		imgui.InternalDockBuilderAddNodeV(dockID, imgui.DockNodeFlags(imgui.DockNodeFlagsDockSpace))
		imgui.InternalDockBuilderSetNodeSize(dockID, widget.Im(size))
		var column, top, bottom, middle, under imgui.ID
		imgui.InternalDockBuilderSplitNode(dockID, imgui.DirLeft, float32(min(0.4, panelWidth/size.X)), &column,
			&middle)
		imgui.InternalDockBuilderSplitNode(middle, imgui.DirDown, 0.27, &under, new(imgui.ID))
		imgui.InternalDockBuilderDockWindow(consoleWindow, under)
		imgui.InternalDockBuilderSplitNode(column, imgui.DirDown, 0.64, &bottom, &top)
		imgui.InternalDockBuilderDockWindow(treeWindow, top)
		imgui.InternalDockBuilderDockWindow(dialogWindow, bottom)
		imgui.InternalDockBuilderFinish(dockID)
	}
	// The panels' tabs are laid out here, in the style of headings.
	defer kit.PushStyle(widget.Style{Strong: true})()
	imgui.PushStyleVarVec2(imgui.StyleVarFramePadding, imgui.NewVec2(6, 9))
	defer imgui.PopStyleVar()
	imgui.DockSpaceOverViewportV(dockID, imgui.MainViewport(),
		imgui.DockNodeFlagsPassthruCentralNode|imgui.DockNodeFlagsNoDockingOverCentralNode, imgui.NewEmptyWindowClass())
	central := imgui.InternalDockBuilderGetCentralNode(dockID)
	if central.CData == nil {
		return workArea()
	}
	return widget.Box(widget.V2(central.Pos()), widget.V2(central.Size()))
}

// panel lays out a window that can dock. Its title is the program's own text.
func (s *shell) panel(title string, padding vec.V2, content func()) {
	imgui.SetNextWindowSizeV(imgui.NewVec2(panelWidth, 380), imgui.CondFirstUseEver)
	pop := widget.PushLayout(padding, vec.XY(8, 7))
	imgui.PushStyleVarVec2(imgui.StyleVarFramePadding, imgui.NewVec2(6, 9))
	open := imgui.BeginV(title, nil, imgui.WindowFlagsNoCollapse)
	imgui.PopStyleVar()
	pop()
	if open {
		content()
	}
	imgui.End()
}
