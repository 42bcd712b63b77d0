package widget

import (
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/kernel/vec"
)

const menuRow = 26

// MenuItem is a row of a menu.
type MenuItem struct {
	Name, Label, Icon, Shortcut string
	Checked, Disabled, Pointed  bool
}

func pushMenuLayout() func() { return PushLayout(vec.XY(6, 6), vec.XY(0, 0)) }

// Popup lays out a popup menu, if it is open.
func (k *Kit) Popup(name string, content func()) {
	defer pushMenuLayout()()
	if imgui.BeginPopupV(name, imgui.WindowFlagsNoMove) {
		content()
		k.NotePane("popup/" + name)
		imgui.EndPopup()
	}
}

// Menu places a title in the menu bar.
func (k *Kit) Menu(title string, content func()) {
	pop := PushLayout(vec.XY(6, 6), vec.XY(10, 8))
	open := imgui.BeginMenu(title)
	k.menuContent(title, open, content)
	pop()
}

func (k *Kit) menuContent(title string, open bool, content func()) {
	if open {
		pop := pushMenuLayout()
		content()
		pop()
		k.NotePane("menu/" + title)
		imgui.EndMenu()
	}
	k.Places["menu/"+title] = vec.Box2{Min: V2(imgui.ItemRectMin()), Max: V2(imgui.ItemRectMax())}
}

// Submenu places a row that unfolds. ImGui gives it its behaviour, and it is painted like the other rows.
func (k *Kit) Submenu(title string, content func()) {
	list, row := imgui.WindowDrawList(), Box(V2(imgui.CursorScreenPos()), vec.XY(Room().X, menuRow))
	for _, slot := range []imgui.Col{imgui.ColText, imgui.ColHeader, imgui.ColHeaderHovered, imgui.ColHeaderActive} {
		imgui.PushStyleColorU32(slot, 0)
	}
	popFont := k.PushStyle(Style{Size: menuRow}) // a menu's row is as high as its font
	open := imgui.BeginMenu(strings.Repeat(" ", 20) + "##" + title)
	popFont()
	imgui.PopStyleColorV(4)
	k.menuContent(title, open, content)
	if open {
		list.AddRectFilledV(Im(row.Min), Im(row.Max), imgui.ColorU32Col(imgui.ColHeader), 5, 0)
	}
	k.Text(title, Along(row, 34), Style{})
	k.Icon("chevron-right", Along(row, -14), 14, Mono(k.Theme.Muted))
}

// MenuItem places a row, and closes the menu when it is clicked.
func (k *Kit) MenuItem(item MenuItem) bool {
	shortcut := k.Measure(item.Shortcut, k.Small(), 0).X
	width := max(190, 34+k.Measure(item.Label, Style{}, 0).X+36+shortcut)
	row := Box(V2(imgui.CursorScreenPos()), vec.XY(max(width, Room().X), menuRow))
	k.Places["item/"+item.Name] = row
	for _, slot := range []imgui.Col{imgui.ColHeaderHovered, imgui.ColHeaderActive} {
		imgui.PushStyleColorU32(slot, 0)
	}
	flags := imgui.SelectableFlags(imgui.SelectableFlagsSpanAvailWidth | imgui.SelectableFlagsSelectOnRelease |
		imgui.SelectableFlagsNoHoldingActiveID)
	style := Style{}
	if item.Disabled {
		flags, style.Color = flags|imgui.SelectableFlagsDisabled, k.Theme.Faint
	}
	imgui.PushIDStr(item.Name)
	clicked := imgui.SelectableBoolV("##row", false, flags, Im(vec.XY(width, menuRow)))
	imgui.PopID()
	imgui.PopStyleColorV(2)
	k.Wash(Hit{Box: row, Hovered: item.Pointed || imgui.IsItemHovered()}, false)
	if item.Checked && item.Icon == "" {
		item.Icon = "check"
	} else if item.Checked {
		k.Wash(Hit{Box: Box(row.Min.Add(vec.XY(4, 1)), vec.XY(24, 24))}, true)
	}
	k.Icon(item.Icon, Along(row, 16), 18, k.Ink(!item.Disabled))
	k.Text(item.Label, Along(row, 34), style)
	k.Text(item.Shortcut, Along(row, -10-shortcut), k.Small())
	return clicked
}

// Divider places a line between the sections of a menu.
func (k *Kit) Divider() {
	width := Room().X
	k.Rule(Along(Space(vec.XY(1, 9)), 4), vec.XY(width-8, 0))
}
