// Package shell lays out the window: menus, toolbars, panels and the viewport, around a workbench.
package shell

import (
	"context"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"runtime"
	"time"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/icon"
	"github.com/margay-cad/margay/app/internal/platform"
	"github.com/margay-cad/margay/app/internal/settings"
	"github.com/margay-cad/margay/app/internal/theme"
	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/render"
	"github.com/margay-cad/margay/workbench"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// Options are what the command line asked for. Each may be "".
type Options struct {
	File       string // to open
	Screenshot string // where to write the window, before leaving
	Report     string // where to write the window's state after each frame
	Settings   string // their folder
}

type shell struct {
	*widget.Kit
	window   *platform.Window
	bench    *workbench.Workbench
	options  Options
	settings settings.Settings
	quitting bool

	event      platform.Event // of this frame
	wakeAt     time.Time
	scenes     []render.Scene // of this frame
	viewport   viewport
	toolbars   toolbars
	tree       tree
	console    console
	labelWidth float64 // in the open dialog
	dock       dock
	tabAt      int // the current document's place, or -1
	manifest   userManifest
	search     search
	sheet      func()              // the content of the open sheet, or nil
	sheetKey   func(ui.Chord) bool // takes its keys before Escape and Enter close it; may be nil
	counts     counts
	graphics   graphics
}

// Run shows the window until the user closes it.
func Run(window *platform.Window, options Options) error {
	s := &shell{
		Kit: widget.NewKit(window.Renderer), window: window, options: options,
		settings: settings.Load(options.Settings),
	}
	host := workbench.Host{Wake: window.Wake, ChooseFile: platform.ChooseFile, Remember: func(path string) {
		s.settings.Remember(options.Settings, path)
		s.keepSettings()
	}}
	if options.Settings != "" && options.Screenshot == "" {
		host.Journal = filepath.Join(options.Settings, "recovery")
	}
	host.BackspaceDeletes = runtime.GOOS == "darwin"
	s.bench = workbench.New(host)
	window.Renderer.Wake = window.Wake
	s.addCommands()
	s.loadManifest()
	watching, stopWatching := context.WithCancel(context.Background())
	defer stopWatching()
	go s.manifest.watch(watching, options.Settings, window.Wake)
	s.applySettings()
	imgui.LoadIniSettingsFromMemory(s.settings.Layout.Text)
	window.Show(s.logos())
	if options.File != "" {
		s.bench.Open(options.File)
	}
	s.bench.OfferRecovery()
	window.WhileResizing(s.redraw)
	for drawn := (image.Point{}); !s.quitting; {
		s.catchUp()
		s.paint()
		// A driver may resize its buffer only at the next swap, so a new size takes a second frame.
		if size := window.Size(); size != drawn {
			drawn = size
			s.WakeAt(time.Now().Add(50 * time.Millisecond))
		} else if options.Screenshot != "" && !s.busy() {
			return s.screenshot()
		}
		window.Swap()
		if err := s.report(); err != nil {
			return err
		}
		if !s.quitting {
			window.Wait(s.Deadline)
		}
	}
	s.keepSettings()
	return nil
}

func (s *shell) logos() []image.Image {
	var logos []image.Image
	for _, size := range []int{32, 64} {
		if logo, err := icon.Draw("logo", size, s.Ink(true)); err == nil {
			logos = append(logos, logo)
		}
	}
	return logos
}

func (s *shell) applySettings() {
	s.Theme = theme.New(s.settings.Dark)
	s.Theme.Apply()
	s.window.SetScale(s.settings.Scale)
	p := s.settings.Preferences
	prefers := workbench.Preferences{
		Navigation: view.Habits{MiddleOrbits: p.MiddleOrbits, ReverseZoom: p.ReverseZoom, InstantViews: p.InstantViews},
	}
	if p.Inches {
		prefers.Units = expr.Inches
	}
	s.bench.Prefer(prefers)
}

func (s *shell) keepSettings() {
	if s.options.Screenshot != "" {
		return
	}
	s.settings.Layout = settings.NewLayout(imgui.SaveIniSettingsToMemory())
	if err := s.settings.Save(s.options.Settings); err != nil {
		s.bench.Tell(ui.Note{Text: ui.Sentence(fmt.Errorf("the settings were not kept: %w", err)), Tone: ui.Caution})
	}
}

// catchUp lays out a frame for each waiting event, and then those that ImGui needs to settle, so that each event
// finds the window as the one before left it. Only the last frame is painted.
func (s *shell) catchUp() {
	if s.manifest.stale.Swap(false) {
		s.loadManifest()
	}
	for first := true; first || s.window.Pending(); first = false {
		e := s.window.Next()
		s.counts.add(e)
		s.frame(e, false)
		if e.Kind != platform.Mouse || e.Mouse.Action != ui.Move {
			s.frame(platform.Event{}, false)
			s.frame(platform.Event{}, false)
		}
	}
	s.frame(platform.Event{}, true)
}

// redraw shows a frame at the window's present size, and leaves waiting input for later.
func (s *shell) redraw() {
	s.frame(platform.Event{}, false)
	s.frame(platform.Event{}, true)
	s.paint()
	s.window.Swap()
}

func (s *shell) frame(e platform.Event, painted bool) {
	if (s.bench.Blocked() || s.options.Screenshot != "") && (e.Kind != platform.Mouse || e.Mouse.Action != ui.Release) {
		e = platform.Event{}
	}
	typing := imgui.IsAnyItemActive() && imgui.CurrentIO().WantTextInput()
	s.event, s.scenes = e, nil
	s.window.BeginFrame(e)
	s.BeginFrame(s.window.Scale())
	s.bench.Do(func() { s.route(e, typing) })
	// Work is taken in before the last frames, so that they can settle whatever it changes.
	if !painted {
		s.wakeAt = s.bench.Update(time.Now())
	}
	if !s.wakeAt.IsZero() {
		s.WakeAt(s.wakeAt)
	}
	s.bench.Unhover()

	s.contained(s.menuBar, s.statusBar)
	if s.bench.Name() == workbench.Start {
		s.contained(s.startPage)
	} else {
		s.contained(func() { s.toolbars.layOut(s) })
		s.viewport.box = s.dock.layOut(s.Kit)
		s.bench.Resize(s.viewport.box.Size())
		s.contained(s.treePanel, s.dialogPanel, s.consolePanel)
		s.contained(func() { s.viewportOverlays(painted) })
	}
	s.contained(s.graphicsPanel, s.searchBox, s.noticeBox, s.modals)
	s.window.EndFrame()
}

// contained lays out parts of the window. A fault in one is reported, and the others still show.
func (s *shell) contained(parts ...func()) {
	for _, layOut := range parts {
		s.bench.Do(func() { widget.Contain(layOut) })
	}
}

func (s *shell) route(e platform.Event, typing bool) {
	switch e.Kind {
	case platform.Mouse:
		s.routeMouse(e.Mouse)
	case platform.Key:
		s.routeKey(e.Chord, e.Text, typing)
	case platform.Drop:
		s.bench.Import(e.Text)
	case platform.Quit:
		s.quit()
	}
}

func (s *shell) routeKey(chord ui.Chord, text string, typing bool) {
	closes := chord.Key == ui.Escape || chord.Key == ui.Enter
	switch {
	case s.bench.Question() != nil:
		s.bench.Key(chord, text)
	case chord.Key != ui.Escape && s.ListKey(chord, text):
	case s.sheet != nil && imgui.CurrentContext().OpenPopupStack().Size < 2:
		if used := s.sheetKey != nil && s.sheetKey(chord); closes && !used {
			s.sheet = nil
		}
	case s.search.open:
		s.searchKey(chord)
	case imgui.IsPopupOpenStrV("", imgui.PopupFlagsAnyPopup):
		if closes {
			imgui.InternalClosePopupsExceptModals()
		}
	case s.tree.renaming != "", s.consoleKey(chord):
	case s.graphics.open && chord.Key == ui.Escape:
		s.graphics.open = false
	case !typing || !editsText(chord):
		if chord.Key == ui.Escape {
			imgui.InternalClearActiveID() // or the field would put its first text back, as if typed
		}
		s.bench.Key(chord, text)
	}
}

// editsText reports whether a text field has a use for a key.
func editsText(chord ui.Chord) bool {
	switch chord.Key {
	case ui.Escape, ui.Enter:
		return false
	case "A", "C", "V", "X", "Y", "Z", "Left", "Right", "Home", "End", ui.Backspace, "Delete":
		return true
	}
	return chord.Mods&ui.Ctrl == 0 || chord.Mods&ui.Alt != 0 // Ctrl with Alt is AltGr on Windows
}

func (s *shell) quit() { s.bench.Leave(func() { s.quitting = true }) }

func (s *shell) paint() {
	title := "Margay"
	if name, modified := s.bench.Document(); modified {
		title = name + "* - Margay"
	} else if name != "" {
		title = name + " - Margay"
	}
	s.window.SetTitle(title)
	s.window.Renderer.Begin(s.window.Size(), s.Theme.Panel)
	for _, scene := range s.scenes {
		s.bench.Do(func() { s.window.Renderer.Draw(scene) })
	}
	s.window.DrawInterface()
	s.keepGraphicsCurrent()
	s.counts.frames++
}

func (s *shell) screenshot() error {
	if s.options.File != "" && s.bench.Name() == workbench.Start {
		return errors.New(s.bench.Notice().Text)
	}
	if err := s.window.Renderer.Err(); err != nil {
		return err
	}
	return writePNG(s.options.Screenshot, s.window.Renderer.Pixels())
}

// workArea returns what the bars leave of the window.
func workArea() vec.Box2 {
	main := imgui.MainViewport()
	return widget.Box(widget.V2(main.WorkPos()), widget.V2(main.WorkSize()))
}

const fixedWindow = imgui.WindowFlagsNoDecoration | imgui.WindowFlagsNoMove | imgui.WindowFlagsNoDocking |
	imgui.WindowFlagsNoSavedSettings | imgui.WindowFlagsNoScrollWithMouse

// bar lays out a strip along a side of the window, with a hairline on its inner edge.
func (s *shell) bar(name string, side imgui.Dir, thickness float64, content func(vec.Box2)) {
	pop := widget.PushLayout(vec.V2{}, vec.V2{})
	imgui.PushStyleVarFloat(imgui.StyleVarWindowBorderSize, 0)
	imgui.PushStyleColorU32(imgui.ColWindowBg, theme.Packed(s.Theme.Bar))
	open := imgui.InternalBeginViewportSideBar(name, imgui.MainViewport(), side, float32(thickness),
		fixedWindow|imgui.WindowFlagsNoFocusOnAppearing|imgui.WindowFlagsNoBringToFrontOnFocus)
	imgui.PopStyleColor()
	imgui.PopStyleVar()
	pop()
	if open {
		box := widget.WindowBox()
		edge := box
		switch side {
		case imgui.DirUp:
			edge.Min.Y = box.Max.Y - 1
		case imgui.DirDown:
			edge.Max.Y = box.Min.Y + 1
		case imgui.DirLeft:
			edge.Min.X = box.Max.X - 1
		default:
			edge.Max.X = box.Min.X + 1
		}
		s.Rule(edge.Min, edge.Size())
		content(box)
	}
	imgui.End()
}

// floating lays out a raised box that fits its content. pivot is the fraction of its size that lies at the position.
func (s *shell) floating(name string, at, pivot, padding vec.V2, content func()) {
	imgui.SetNextWindowPosV(widget.Im(at), imgui.CondAlways, widget.Im(pivot))
	pop := widget.PushLayout(padding, vec.V2{})
	imgui.PushStyleColorU32(imgui.ColWindowBg, theme.Packed(s.Theme.Raised))
	open := imgui.BeginV(name, nil, fixedWindow|imgui.WindowFlagsAlwaysAutoResize|imgui.WindowFlagsNoFocusOnAppearing)
	imgui.PopStyleColor()
	pop()
	if open {
		content()
	}
	imgui.End()
}
