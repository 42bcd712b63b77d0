package platform

import (
	"image"
	"math"
	"time"
	"unsafe"

	"github.com/AllenDang/cimgui-go/imgui"
	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/margay-cad/margay/render"
	"github.com/margay-cad/margay/workbench/ui"
)

type clipboard struct{}

func (clipboard) SetClipboard(text string) { glfw.SetClipboardString(text) }

func (clipboard) GetClipboard() (text string) {
	defer func() { _ = recover() }() // the binding panics where the clipboard holds no text
	return glfw.GetClipboardString()
}

func (w *Window) startImGui() {
	imgui.CreateContext()
	io := imgui.CurrentIO()
	io.SetIniFilename("")
	io.SetConfigFlags(imgui.ConfigFlagsDockingEnable)
	io.SetBackendFlags(imgui.BackendFlagsRendererHasTextures | imgui.BackendFlagsRendererHasVtxOffset | imgui.BackendFlagsHasMouseCursors)
	io.SetConfigInputTrickleEventQueue(false)
	io.SetConfigInputTextCursorBlink(false)    // a blink would need frames while idle
	io.SetConfigInputTextEnterKeepActive(true) // a refused number stays open for correction
	io.SetConfigWindowsMoveFromTitleBarOnly(true)
	io.SetConfigMacOSXBehaviors(false) // modsOf has already made Command into Ctrl
	imgui.CurrentContext().SetConfigNavWindowingKeyNext(0)
	imgui.CurrentContext().SetConfigNavWindowingKeyPrev(0)
	imgui.CurrentPlatformIO().SetClipboardHandler(clipboard{})
	w.cursors = map[imgui.MouseCursor]*glfw.Cursor{
		imgui.MouseCursorTextInput: glfw.CreateStandardCursor(glfw.IBeamCursor),
		imgui.MouseCursorResizeNS:  glfw.CreateStandardCursor(glfw.VResizeCursor),
		imgui.MouseCursorResizeEW:  glfw.CreateStandardCursor(glfw.HResizeCursor),
		imgui.MouseCursorHand:      glfw.CreateStandardCursor(glfw.HandCursor),
		imgui.MouseCursorResizeAll: glfw.CreateStandardCursor(glfw.HandCursor),
	}
}

// BeginFrame starts an ImGui frame that sees one event. ImGui works in points, and rasterises text in pixels.
func (w *Window) BeginFrame(e Event) {
	io, scale, size, now := imgui.CurrentIO(), float32(w.Scale()), w.Size(), time.Now()
	io.SetDisplaySize(imgui.NewVec2(float32(max(1, size.X))/scale, float32(max(1, size.Y))/scale))
	io.SetDisplayFramebufferScale(imgui.NewVec2(scale, scale))
	io.SetDeltaTime(float32(max(1e-5, min(1, now.Sub(w.frameAt).Seconds()))))
	w.frameAt = now
	w.input.feed(io, e)
	imgui.NewFrame()
	imgui.CurrentDrawListSharedData().SetInitialFringeScale(1 / scale)
}

func (in *input) feed(io *imgui.IO, e Event) {
	// A key is down for one frame, so that only the system's own repeats repeat it.
	if in.held != imgui.KeyNone {
		io.AddKeyEvent(in.held, false)
	}
	if in.held = e.key; e.key != imgui.KeyNone {
		io.AddKeyEvent(e.key, true)
	}
	if e.Kind != None {
		mods := e.Chord.Mods | e.Mouse.Mods
		io.AddKeyEvent(imgui.ModCtrl, mods&ui.Ctrl != 0)
		io.AddKeyEvent(imgui.ModShift, mods&ui.Shift != 0)
	}
	if e.Kind == Key {
		io.AddInputCharactersUTF8(e.Text)
	}
	if e.Kind != Mouse {
		return
	}
	io.AddMousePosEvent(float32(e.Mouse.At.X), float32(e.Mouse.At.Y))
	switch e.Mouse.Action {
	case ui.Press, ui.Release:
		io.AddMouseButtonEvent(int32(e.Mouse.Button), e.Mouse.Action == ui.Press)
	case ui.Scroll:
		io.AddMouseWheelEvent(0, float32(e.Mouse.Wheel))
	case ui.Leave:
		if !imgui.IsAnyMouseDown() {
			io.AddMousePosEvent(-math.MaxFloat32, -math.MaxFloat32)
		}
	}
}

// EndFrame ends the ImGui frame, whether or not it will be drawn.
func (w *Window) EndFrame() {
	imgui.Render()
	serveFonts(w.Renderer)
	if cursor := imgui.CurrentMouseCursor(); cursor != w.cursor {
		w.cursor = cursor
		w.glfw.SetCursor(w.cursors[cursor])
	}
}

// DrawInterface draws what ImGui made of the last frame.
func (w *Window) DrawInterface() {
	scale := w.Scale()
	pixel := func(points float32) int { return int(math.Round(float64(points) * scale)) }
	var batches []render.Batch
	for _, list := range imgui.CurrentDrawData().CommandLists() {
		vertices, indices := Vertices(&list), sliceOf[uint16](list.GetIndexBuffer())
		for _, command := range list.Commands() {
			clip := command.ClipRect()
			batches = append(batches, render.Batch{
				Vertices: vertices[command.VtxOffset():],
				Indices:  indices[command.IdxOffset():][:command.ElemCount()],
				Clip:     image.Rect(pixel(clip.X), pixel(clip.Y), pixel(clip.Z), pixel(clip.W)),
				Texture:  render.Texture(command.TexID()),
			})
		}
	}
	w.Renderer.DrawInterface(batches, scale)
}

// Vertices returns a draw list's own vertices, valid until something is added to it.
func Vertices(list *imgui.DrawList) []render.InterfaceVertex {
	return sliceOf[render.InterfaceVertex](list.GetVertexBuffer())
}

func sliceOf[T render.InterfaceVertex | uint16](start unsafe.Pointer, bytes int) []T {
	var element T
	return unsafe.Slice((*T)(start), bytes/int(unsafe.Sizeof(element)))
}

// serveFonts keeps up the textures of ImGui's font atlas, which grows as new glyphs are needed.
func serveFonts(renderer *render.Renderer) {
	// The binding mistakes this vector of pointers for one of values: its "first element" is the array.
	list := imgui.CurrentPlatformIO().Textures()
	for _, address := range unsafe.Slice((*unsafe.Pointer)(unsafe.Pointer(list.Data.CData)), list.Size) {
		data := imgui.NewTextureDataFromC(address)
		switch texture := render.Texture(data.TexID()); data.Status() {
		case imgui.TextureStatusWantCreate:
			data.SetTexID(imgui.TextureID(renderer.NewTexture(pixelsOf(data))))
			data.SetStatus(imgui.TextureStatusOK)
		case imgui.TextureStatusWantUpdates:
			renderer.ReplaceTexture(texture, pixelsOf(data))
			data.SetStatus(imgui.TextureStatusOK)
		case imgui.TextureStatusWantDestroy:
			renderer.DeleteTexture(texture)
			data.SetTexID(0)
			data.SetStatus(imgui.TextureStatusDestroyed)
		}
	}
}

func pixelsOf(data *imgui.TextureData) *image.NRGBA {
	start := unsafe.Add(nil, data.Pixels()) // C memory, which the binding returns as an integer
	return &image.NRGBA{
		Pix:    unsafe.Slice((*byte)(start), data.SizeInBytes()),
		Stride: int(data.Pitch()),
		Rect:   image.Rect(0, 0, int(data.Width()), int(data.Height())),
	}
}
