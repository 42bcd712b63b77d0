package theme

import (
	"image/color"

	"github.com/AllenDang/cimgui-go/imgui"
)

// Measures, in points.
const (
	TextSize  = 15
	SmallText = 13
	Rounding  = 5
	Padding   = 12
	RowHeight = 28
)

// Apply makes the theme ImGui's style.
func (t *Theme) Apply() {
	s := imgui.CurrentStyle()
	s.SetFontSizeBase(TextSize)
	s.SetWindowPadding(imgui.NewVec2(Padding, 10))
	s.SetFramePadding(imgui.NewVec2(9, 7))
	s.SetItemSpacing(imgui.NewVec2(8, 7))
	s.SetWindowMinSize(imgui.NewVec2(24, 24))
	s.SetWindowRounding(8)
	s.SetPopupRounding(8)
	s.SetFrameRounding(Rounding)
	s.SetWindowBorderSize(1)
	s.SetWindowMenuButtonPosition(imgui.DirNone)
	s.SetScrollbarSize(11)
	s.SetTabRounding(0)
	s.SetTabBarBorderSize(0)
	s.SetTabBarOverlineSize(0)
	s.SetDockingSeparatorSize(1)
	s.SetDockingNodeHasCloseButton(false)
	s.SetCircleTessellationMaxError(0.1)

	var colors [imgui.ColCOUNT]imgui.Vec4
	for _, use := range []struct {
		color color.NRGBA
		slots []imgui.Col
	}{
		{t.Text, []imgui.Col{imgui.ColText, imgui.ColInputTextCursor}},
		{t.Muted, []imgui.Col{imgui.ColTextDisabled, imgui.ColScrollbarGrabActive}},
		{t.Panel, []imgui.Col{
			imgui.ColWindowBg, imgui.ColTitleBg, imgui.ColTitleBgActive, imgui.ColTitleBgCollapsed,
			imgui.ColTabSelected, imgui.ColTabDimmedSelected,
		}},
		{t.Bar, []imgui.Col{imgui.ColMenuBarBg}},
		{t.Raised, []imgui.Col{imgui.ColPopupBg}},
		{t.Border, []imgui.Col{imgui.ColBorder, imgui.ColSeparator, imgui.ColTab, imgui.ColTabDimmed}},
		{t.Field, []imgui.Col{imgui.ColFrameBg, imgui.ColFrameBgHovered, imgui.ColFrameBgActive}},
		{t.Faint, []imgui.Col{imgui.ColScrollbarGrab, imgui.ColScrollbarGrabHovered}},
		{t.Hover, []imgui.Col{imgui.ColHeader, imgui.ColHeaderHovered, imgui.ColButtonHovered, imgui.ColTabHovered}},
		{t.Pressed, []imgui.Col{imgui.ColHeaderActive, imgui.ColButtonActive}},
		{t.Accent, []imgui.Col{
			imgui.ColCheckMark, imgui.ColSeparatorHovered, imgui.ColSeparatorActive,
			imgui.ColResizeGripHovered, imgui.ColResizeGripActive,
		}},
		{Wash(t.Accent, 0.3), []imgui.Col{imgui.ColTextSelectedBg, imgui.ColDockingPreview}},
		{color.NRGBA{A: 64}, []imgui.Col{imgui.ColModalWindowDimBg}},
	} {
		for _, slot := range use.slots {
			colors[slot] = imgui.NewColorFromPacked(Packed(use.color)).FieldValue
		}
	}
	s.SetColors(&colors)
}

// Packed returns a colour in ImGui's form.
func Packed(c color.NRGBA) uint32 {
	return uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | uint32(c.A)<<24
}
