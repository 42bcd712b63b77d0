package shell

import (
	"bytes"
	"encoding/json"
	"image"
	"image/png"
	"os"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/platform"
	"github.com/margay-cad/margay/app/internal/report"
	"github.com/margay-cad/margay/workbench"
	"github.com/margay-cad/margay/workbench/ui"
)

// counts let a test know that its input has arrived.
type counts struct{ frames, keys, releases int }

func (c *counts) add(e platform.Event) {
	if e.Kind == platform.Key {
		c.keys++
	} else if e.Kind == platform.Mouse && e.Mouse.Action == ui.Release {
		c.releases++
	}
}

func (s *shell) report() error {
	if s.options.Report == "" {
		return nil
	}
	if err := s.window.Renderer.Err(); err != nil {
		return err
	}
	status := s.bench.Status()
	state := report.State{
		Frames: s.counts.frames, Keys: s.counts.keys, Releases: s.counts.releases, Pointer: s.viewport.pointer,
		Busy: s.busy(), Idle: s.Deadline.IsZero(), Blocked: s.bench.Blocked(), Workbench: s.bench.Name(),
		Hint: status.Hint, Freedom: status.Freedom.Text, Notice: s.bench.Notice().Text,
		Path: string(s.window.Renderer.Path()), Places: s.Places, Panes: s.Panes, Viewport: s.viewport.box,
		Scale: s.window.Scale(),
	}
	state.Modal = imgui.IsPopupOpenStrV("", imgui.PopupFlagsAnyPopup)
	state.Document, state.Modified = s.bench.Document()
	for _, tab := range s.bench.Tabs() {
		state.Tabs = append(state.Tabs, tab.Name)
	}
	if q := s.bench.Question(); q != nil {
		state.Question = q.Title
	}
	if state.Workbench != workbench.Start {
		state.Camera = s.bench.Camera()
	}
	if form := s.bench.Form(); form != nil {
		state.Dialog, state.Problem = form.Title, form.Problem
	}
	data, err := json.Marshal(state)
	if err != nil {
		return err
	}
	if err := os.WriteFile(s.options.Report+".new", data, 0o644); err != nil {
		return err
	}
	return os.Rename(s.options.Report+".new", s.options.Report)
}

func writePNG(path string, picture image.Image) error {
	var data bytes.Buffer
	if err := png.Encode(&data, picture); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o644)
}
