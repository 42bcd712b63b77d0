// Package widget draws Margay's own controls on Dear ImGui. Text is always painted, never used as an ImGui label,
// so that a user's "##" or "%" stays text.
package widget

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/bits"
	"path/filepath"
	"time"
	"unsafe"

	"github.com/AllenDang/cimgui-go/imgui"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/margay-cad/margay/app/internal/icon"
	"github.com/margay-cad/margay/app/internal/report"
	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/kernel/page"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/render"
	"github.com/margay-cad/margay/workbench/ui"
)

// Kit holds what the controls share.
type Kit struct {
	Theme *theme.Theme
	// Places says where each named control was in this frame.
	Places map[string]vec.Box2
	// Panes has the parts of the window that may scroll, by name.
	Panes map[string]report.Pane
	// Deadline is when the next frame is needed if no input comes. Zero is never.
	Deadline time.Time

	renderer        *render.Renderer
	scale           float64
	regular, medium *imgui.Font
	lettering       *imgui.Font // of drawings
	icons           map[iconKey]iconTexture
	images          map[*image.NRGBA]*imageTexture
	outdated        bool // the icons from files
	tip             tipTimer
	finder          finder
	// A drop-down list is open in this frame, or was in the last.
	hasList, hadList bool
}

type iconKey struct {
	name   string
	pixels int
	colors icon.Colors
}

type iconTexture struct {
	ref    *imgui.TextureRef
	extent float32 // the part of the texture's side that the icon fills
}

// NewKit loads the fonts into the current ImGui context.
func NewKit(renderer *render.Renderer) *Kit {
	return &Kit{
		Places: map[string]vec.Box2{}, renderer: renderer, icons: map[iconKey]iconTexture{},
		images: map[*image.NRGBA]*imageTexture{}, Panes: map[string]report.Pane{},
		regular: loadFont(goregular.TTF), medium: loadFont(gomedium.TTF), lettering: loadFont(page.Font()),
	}
}

// loadFont takes a font that is part of the program's own image, and so never moves.
func loadFont(ttf []byte) *imgui.Font {
	config := imgui.NewFontConfig()
	defer config.Destroy()
	config.SetFontDataOwnedByAtlas(false)
	config.SetGlyphOffset(imgui.NewVec2(0, -1)) // the Go fonts sit low in their line
	return imgui.CurrentIO().Fonts().AddFontFromMemoryTTFV(uintptr(unsafe.Pointer(&ttf[0])), int32(len(ttf)),
		theme.TextSize, config, nil)
}

// BeginFrame starts a frame at a number of pixels in a point.
func (k *Kit) BeginFrame(scale float64) {
	k.scale, k.Deadline = scale, time.Time{}
	clear(k.Places)
	clear(k.Panes)
	k.hadList, k.hasList = k.hasList, false
	k.finder.pressed, k.finder.typed = ui.Chord{}, ""
	k.tip.beginFrame()
	k.dropUnusedImages()
	if k.outdated {
		k.outdated = false
		for key, texture := range k.icons {
			if filepath.IsAbs(key.name) {
				k.renderer.DeleteTexture(render.Texture(texture.ref.TexID()))
				delete(k.icons, key)
			}
		}
	}
}

// ForgetIcons has the icons that come from files read again, from the next frame on.
func (k *Kit) ForgetIcons() { k.outdated = true }

// WakeAt asks for a frame at a time, if none comes sooner.
func (k *Kit) WakeAt(deadline time.Time) {
	if k.Deadline.IsZero() || deadline.Before(k.Deadline) {
		k.Deadline = deadline
	}
}

// Im converts a position to ImGui's form.
func Im(p vec.V2) imgui.Vec2 { return imgui.Vec2{X: float32(p.X), Y: float32(p.Y)} }

// V2 converts a position from ImGui's form.
func V2(p imgui.Vec2) vec.V2 { return vec.XY(float64(p.X), float64(p.Y)) }

// Box returns the rectangle with a corner and a size.
func Box(corner, size vec.V2) vec.Box2 { return vec.Box2{Min: corner, Max: corner.Add(size)} }

// Inset returns a rectangle with its sides moved inward.
func Inset(box vec.Box2, x, y float64) vec.Box2 {
	return vec.Box2{Min: box.Min.Add(vec.XY(x, y)), Max: box.Max.Sub(vec.XY(x, y))}
}

// Along returns the point at half a rectangle's height, x from its left side or, if negative, from its right.
func Along(box vec.Box2, x float64) vec.V2 {
	if x < 0 {
		return vec.XY(box.Max.X+x, box.Center().Y)
	}
	return vec.XY(box.Min.X+x, box.Center().Y)
}

// Room returns the space that is left in the current window.
func Room() vec.V2 { return V2(imgui.ContentRegionAvail()) }

// WindowBox returns the current window's rectangle.
func WindowBox() vec.Box2 { return Box(V2(imgui.WindowPos()), V2(imgui.WindowSize())) }

// NotePane records the current window among the Panes.
func (k *Kit) NotePane(name string) {
	hidden := vec.XY(float64(imgui.ScrollMaxX()), float64(imgui.ScrollMaxY()))
	k.Panes[name] = report.Pane{Box: WindowBox(), Hidden: hidden, Scrolled: float64(imgui.ScrollY())}
}

// MoveTo puts the next control at a position.
func MoveTo(at vec.V2) { imgui.SetCursorScreenPos(Im(at)) }

// Space takes up room, and returns it.
func Space(size vec.V2) vec.Box2 {
	box := Box(V2(imgui.CursorScreenPos()), size)
	imgui.Dummy(Im(size))
	return box
}

// snap moves a position to the nearest pixel's corner.
func (k *Kit) snap(p vec.V2) vec.V2 {
	return vec.XY(math.Round(p.X*k.scale), math.Round(p.Y*k.scale)).Scale(1 / k.scale)
}

// Panel paints a rounded rectangle. Either colour may be clear.
func (k *Kit) Panel(box vec.Box2, rounding float64, fill, border color.NRGBA) {
	k.panel(imgui.WindowDrawList(), box, rounding, fill, border)
}

func (k *Kit) panel(list *imgui.DrawList, box vec.Box2, rounding float64, fill, border color.NRGBA) {
	low, high := Im(k.snap(box.Min)), Im(k.snap(box.Max))
	list.AddRectFilledV(low, high, theme.Packed(fill), float32(rounding), 0)
	list.AddRectV(low, high, theme.Packed(border), float32(rounding), 0, 1)
}

// Rule paints a level or upright hairline from a position.
func (k *Kit) Rule(from, extent vec.V2) {
	k.Panel(Box(from, vec.XY(max(1, extent.X), max(1, extent.Y))), 0, k.Theme.Border, color.NRGBA{})
}

// Ink returns the colours of an ordinary icon, or of a disabled one.
func (k *Kit) Ink(enabled bool) icon.Colors {
	if !enabled {
		return Mono(k.Theme.Faint)
	}
	return icon.Colors{Ink: theme.Mix(k.Theme.Text, k.Theme.Muted, 0.35), Accent: k.Theme.Accent}
}

// Mono returns the colours of an icon in one colour.
func Mono(c color.NRGBA) icon.Colors { return icon.Colors{Ink: c, Accent: c} }

// Icon paints an icon about a centre.
func (k *Kit) Icon(name string, center vec.V2, size float64, colors icon.Colors) {
	k.icon(imgui.WindowDrawList(), name, center, size, colors)
}

func (k *Kit) icon(list *imgui.DrawList, name string, center vec.V2, size float64, colors icon.Colors) {
	if name == "" {
		return
	}
	key := iconKey{name, int(math.Round(size * k.scale)), colors}
	texture, ok := k.icons[key]
	if !ok {
		side := 1 << bits.Len(uint(key.pixels-1))
		padded := image.NewNRGBA(image.Rect(0, 0, side, side))
		// A faulty icon was reported when the manifest was read, and stays blank.
		if picture, err := icon.Draw(name, key.pixels, colors); err == nil {
			draw.Draw(padded, picture.Rect, picture, image.Point{}, draw.Src)
		}
		texture = iconTexture{
			imgui.NewTextureRefTextureID(imgui.TextureID(k.renderer.NewTexture(padded))),
			float32(key.pixels) / float32(side),
		}
		k.icons[key] = texture
	}
	extent := vec.XY(1, 1).Scale(float64(key.pixels) / k.scale)
	corner := k.snap(center.AddScaled(extent, -0.5))
	list.AddImageV(*texture.ref, Im(corner), Im(corner.Add(extent)), imgui.Vec2{},
		imgui.NewVec2(texture.extent, texture.extent), math.MaxUint32)
}
