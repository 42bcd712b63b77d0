package shell

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/icon"
	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	manifest "github.com/margay-cad/margay/toolbar_manifest"
	"github.com/margay-cad/margay/workbench/ui"
)

// carried is an item that is being dragged.
type carried struct {
	manifest.Item
	from int // its place in the toolbar, or -1 where it comes from the commands
	to   int // the gap that it is over, or -1
}

func (c *customiser) describe(item manifest.Item) listed {
	if len(item.Buttons) == 0 {
		return listed{label: "Separator", icon: "separator", faded: true}
	}
	face := c.buttonItem(item.Buttons[0])
	row := listed{label: face.Label, icon: face.Icon}
	if more := len(item.Buttons) - 1; more > 0 {
		row.caption = fmt.Sprintf("and %d more in a group", more)
	}
	return row
}

func (c *customiser) itemsColumn(box vec.Box2) {
	options := cutBottom(&box, 2*buttonHeight+rowGap, rowGap)
	c.buttonOptions(options)
	items := c.bar().Items
	c.list("items", box, func() {
		top := widget.V2(imgui.CursorScreenPos())
		for i, item := range items {
			imgui.PushIDInt(int32(i))
			c.itemRow(i, item)
			imgui.PopID()
		}
		if len(items) == 0 {
			c.Centered("Drag commands here from the right.", box.Center(), c.Muted())
		}
		if c.carried != nil {
			c.aim(box, top, len(items))
		}
	})
}

func (c *customiser) itemRow(i int, item manifest.Item) {
	row := c.describe(item)
	row.name, row.selected, row.spare = "button/"+row.label, i == c.item, 24
	row.faded = row.faded || c.carried != nil && c.carried.from == i
	hit, _ := c.listRow(row)
	if c.pickUp(hit, item, i); hit.Held {
		c.item = i
	}
	if row.selected && c.added {
		c.added = false
		imgui.SetScrollHereYV(0.5)
	}
	if hit.Hovered && c.carried == nil && c.rowButton("remove/"+row.label, "close", "Take off the toolbar", hit.Box, 25) {
		c.move(carried{item, i, -1})
	}
}

// aim marks the gap under the pointer, and scrolls the list while the pointer is at either end.
func (c *customiser) aim(list vec.Box2, top vec.V2, count int) {
	at := c.viewport.pointer
	if c.carried.to = -1; !widget.Inset(list, -columnGap, -listRow).Contains(at) {
		return
	}
	c.carried.to = max(0, min(count, int(math.Round((at.Y-top.Y)/listRow))))
	y := max(top.Y, top.Y+float64(c.carried.to*listRow)-1)
	c.Panel(widget.Box(vec.XY(top.X, y), vec.XY(widget.Room().X, 2)), 0, c.Theme.Accent, c.Theme.Accent)
	inner := widget.Inset(list, 0, listRow/2).Axis(1)
	step := float32(at.Y-inner.Clamp(at.Y)) * 20 * min(imgui.CurrentIO().DeltaTime(), 0.05)
	if scroll := imgui.ScrollY(); step < 0 && scroll > 0 || step > 0 && scroll < imgui.ScrollMaxY() {
		imgui.SetScrollYFloat(scroll + step)
		c.window.Wake()
	}
}

func (c *customiser) pickUp(hit widget.Hit, item manifest.Item, from int) {
	if c.carried == nil && hit.Held && imgui.IsMouseDragging(imgui.MouseButtonLeft) {
		c.carried = &carried{item, from, -1}
	}
}

// carry shows the dragged item at the pointer, and puts it down when it is let go.
func (c *customiser) carry() {
	if c.carried == nil {
		return
	}
	if !imgui.IsMouseDown(imgui.MouseButtonLeft) {
		c.move(*c.carried)
		c.carried = nil
		return
	}
	row := c.describe(c.carried.Item)
	if c.carried.from >= 0 && c.carried.to < 0 {
		row.icon, row.label = "delete", "Take off "+row.label
	}
	defer widget.PushLayout(vec.XY(8, 4), vec.V2{})()
	if imgui.BeginTooltip() {
		box := widget.Space(vec.XY(28+c.Measure(row.label, widget.Style{}, 0).X, 22))
		c.Icon(row.icon, widget.Along(box, 10), 18, c.Ink(true))
		c.Text(row.label, widget.Along(box, 26), widget.Style{})
		imgui.EndTooltip()
	}
}

func (c *customiser) move(item carried) {
	before := c.bar()
	if item.from < 0 && item.to < 0 || max(item.from+1, item.to) > len(before.Items) { // the file may have changed meanwhile
		return
	}
	c.change(func(bar *manifest.Toolbar) {
		if item.from >= 0 {
			if bar.Items = slices.Delete(bar.Items, item.from, item.from+1); item.to > item.from {
				item.to--
			}
		}
		if c.item = item.to; item.to >= 0 {
			bar.Items = slices.Insert(bar.Items, item.to, item.Item)
		}
	})
	if item.to < 0 && c.note.Text == "" {
		c.note.Text, c.undo = c.describe(item.Item).label+" was taken off.", func() { c.edit(manifest.PutToolbar(before)) }
	}
}

// add puts an item after the selected one, or else last.
func (c *customiser) add(item manifest.Item) {
	to := len(c.bar().Items)
	if c.item >= 0 {
		to = min(to, c.item+1)
	}
	c.move(carried{item, -1, to})
	c.added = true
}

func (c *customiser) buttonOptions(box vec.Box2) {
	items, i := c.bar().Items, c.item
	if i < 0 || i >= len(items) || len(items[i].Buttons) == 0 {
		widget.MoveTo(box.Min)
		c.Paragraph("Drag the buttons into order, or out of the list to take them off. Click one to change its name and icon.", c.Small(), box.Size().X)
		return
	}
	buttons := slices.Clone(items[i].Buttons)
	keep := func() {
		c.change(func(bar *manifest.Toolbar) { bar.Items[min(i, len(bar.Items)-1)].Buttons = buttons })
	}
	c.textField("button-name", c.buttonItem(buttons[0]).Label, c.formRow(cutTop(&box, buttonHeight, rowGap), "Button"), false, func(label string) {
		buttons[0].Label = strings.TrimSpace(label)
		keep()
	})
	widget.MoveTo(cutLeft(&box, box.Size().X-2*(76+rowGap), rowGap).Min.Add(vec.XY(0, 5)))
	if c.CheckBox("button-text", "Show name", buttons[0].Text) {
		for j, show := 0, !buttons[0].Text; j < len(buttons); j++ {
			buttons[j].Text = show
		}
		keep()
	}
	if c.buttonIn(cutLeft(&box, 76, rowGap), widget.Button{Name: "button-icon", Label: "Icon…"}) {
		c.bench.Choose(ui.FileRequest{Title: "Icon", Folder: c.options.Settings, Kinds: []ui.FileKind{{Name: "SVG and PNG pictures", Extensions: []string{".svg", ".png"}}}}, func(path string) {
			if _, err := icon.Draw(path, theme.TextSize, icon.Colors{}); err != nil {
				c.note, c.undo = ui.Note{Text: ui.Sentence(err), Tone: ui.Bad}, nil
				return
			}
			buttons[0].Icon = path
			keep()
		})
	}
	c.groupButton(box, items, i)
}

// groupButton splits a group, or joins a button to the one above.
func (c *customiser) groupButton(box vec.Box2, items []manifest.Item, i int) {
	buttons := items[i].Buttons
	if len(buttons) > 1 {
		if c.buttonIn(box, widget.Button{Name: "button-group", Label: "Ungroup"}) {
			var singles []manifest.Item
			for single := range slices.Chunk(buttons, 1) {
				singles = append(singles, manifest.Item{Buttons: single})
			}
			c.change(func(bar *manifest.Toolbar) { bar.Items = slices.Replace(items, i, i+1, singles...) })
		}
		return
	}
	if c.buttonIn(box, widget.Button{Name: "button-group", Label: "Group", Disabled: i == 0 || len(items[i-1].Buttons) == 0}) {
		group := manifest.Item{Buttons: slices.Concat(items[i-1].Buttons, buttons)}
		c.change(func(bar *manifest.Toolbar) { bar.Items = slices.Replace(items, i-1, i+1, group) })
		c.item--
	}
	c.Tip("Group", "", "Share one place with the button above, in a drop-down list.")
}
