package widget

import (
	"cmp"
	"image/color"
	"sort"
	"time"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/kernel/vec"
)

// Style says how text looks. The zero value is ordinary text.
type Style struct {
	Color  color.NRGBA
	Size   float64
	Strong bool
}

// Muted returns the style of secondary text.
func (k *Kit) Muted() Style { return Style{Color: k.Theme.Muted} }

// Small returns the style of captions.
func (k *Kit) Small() Style { return Style{Color: k.Theme.Muted, Size: theme.SmallText} }

// PushStyle sets the font, until the result is called.
func (k *Kit) PushStyle(style Style) (pop func()) {
	font := k.regular
	if style.Strong {
		font = k.medium
	}
	imgui.PushFont(font, float32(cmp.Or(style.Size, theme.TextSize)))
	return imgui.PopFont
}

// Measure returns the size of text, wrapped to a width unless that is 0.
func (k *Kit) Measure(text string, style Style, wrap float64) vec.V2 {
	defer k.PushStyle(style)()
	return V2(imgui.CalcTextSizeV(text, false, float32(wrap)))
}

// Text paints a line that starts at the middle of its left end, and returns its width.
func (k *Kit) Text(text string, at vec.V2, style Style) float64 {
	size := k.Measure(text, style, 0)
	k.text(imgui.WindowDrawList(), text, at.Sub(vec.XY(0, size.Y/2)), style)
	return size.X
}

// Centered paints a line about its centre.
func (k *Kit) Centered(text string, center vec.V2, style Style) {
	k.text(imgui.WindowDrawList(), text, center.AddScaled(k.Measure(text, style, 0), -0.5), style)
}

func (k *Kit) text(list *imgui.DrawList, text string, corner vec.V2, style Style) {
	defer k.PushStyle(style)()
	list.AddTextVec2(Im(k.snap(corner)), theme.Packed(cmp.Or(style.Color, k.Theme.Text)), text)
}

// Fit shortens text to a width.
func (k *Kit) Fit(text string, style Style, width float64) string {
	if k.Measure(text, style, 0).X <= width {
		return text
	}
	runes := []rune(text)
	kept := sort.Search(len(runes), func(n int) bool { return k.Measure(string(runes[:n+1])+"…", style, 0).X > width })
	return string(runes[:kept]) + "…"
}

// Paragraph lays out text as a control, wrapped to a width.
func (k *Kit) Paragraph(text string, style Style, width float64) {
	defer k.PushStyle(style)()
	imgui.PushStyleColorU32(imgui.ColText, theme.Packed(cmp.Or(style.Color, k.Theme.Text)))
	imgui.PushTextWrapPosV(imgui.CursorPosX() + float32(width))
	imgui.TextUnformatted(text)
	imgui.PopTextWrapPos()
	imgui.PopStyleColor()
}

const tipDelay = 450 * time.Millisecond

// tipTimer times the pointer's rest on a control. ImGui's own timer counts frames, and there are none while idle.
type tipTimer struct {
	over  imgui.Vec2 // the control's corner
	since time.Time
	seen  bool
}

func (t *tipTimer) beginFrame() {
	if !t.seen {
		*t = tipTimer{}
	}
	t.seen = false
}

// Tip gives the last control a tooltip. shortcut and detail may be "".
func (k *Kit) Tip(title, shortcut, detail string) {
	if !imgui.IsItemHovered() || imgui.IsAnyMouseDown() {
		return
	}
	if k.tip.since.IsZero() || k.tip.over != imgui.ItemRectMin() {
		k.tip = tipTimer{over: imgui.ItemRectMin(), since: time.Now()}
	}
	k.tip.seen = true
	if due := k.tip.since.Add(tipDelay); time.Now().Before(due) {
		k.WakeAt(due)
		return
	}
	defer PushLayout(vec.XY(10, 8), vec.XY(14, 4))()
	if imgui.BeginTooltip() {
		k.Paragraph(title, Style{Strong: true}, 320)
		if shortcut != "" {
			imgui.SameLine()
			k.Paragraph(shortcut, k.Muted(), 320)
		}
		if detail != "" {
			k.Paragraph(detail, k.Small(), 260)
		}
		imgui.EndTooltip()
	}
}

// PushLayout sets the padding of the next window and the spacing of controls, until the result is called.
func PushLayout(padding, spacing vec.V2) (pop func()) {
	imgui.PushStyleVarVec2(imgui.StyleVarWindowPadding, Im(padding))
	imgui.PushStyleVarVec2(imgui.StyleVarItemSpacing, Im(spacing))
	return func() { imgui.PopStyleVarV(2) }
}
