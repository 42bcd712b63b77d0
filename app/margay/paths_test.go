package main

import (
	"encoding/json"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/render"
)

func TestEachDriverGetsItsPath(t *testing.T) {
	d := newDesktop(t)
	without := func(extensions string) []string {
		return append([]string{"MESA_EXTENSION_OVERRIDE=" + extensions}, drivers["2.1"]...)
	}
	for name, c := range map[string]struct {
		environment []string
		path        render.Path
		reason      string // for passing over the path above
	}{
		"4.5":               {drivers["4.5"], render.High, ""},
		"3.3 core":          {[]string{"MESA_GL_VERSION_OVERRIDE=3.3FC"}, render.High, ""},
		"2.1":               {drivers["2.1"], render.Medium, "it needs OpenGL 3.3"},
		"old framebuffers":  {without("-GL_ARB_framebuffer_object"), render.Medium, "it needs OpenGL 3.3"},
		"no float textures": {without("-GL_ARB_texture_float -GL_ATI_texture_float"), render.Low, "lacks float textures"},
		"no framebuffers":   {without("-GL_ARB_framebuffer_object -GL_EXT_framebuffer_object"), render.Low, "lacks framebuffer objects"},
		"1.4":               {drivers["1.4"], render.Low, "it needs OpenGL 2.1"},
	} {
		// Under another name, Mesa's software rasteriser passes for hardware.
		environment := append([]string{"force_gl_renderer=Test Card"}, c.environment...)
		stdout, stderr, status := outcome(d.margay("--probe"), environment...)
		require.Zero(t, status, stderr)
		var report render.Report
		require.NoError(t, json.Unmarshal([]byte(stdout), &report))
		require.False(t, report.Software, report.Renderer)
		assert.Equal(t, c.path, report.Path, name)
		assert.Equal(t, name == "3.3 core", report.Core)
		assert.Contains(t, report.PassedOver[map[render.Path]render.Path{render.Medium: render.High, render.Low: render.Medium}[c.path]], c.reason, name)

		// A screenshot fails on any OpenGL error.
		shot := filepath.Join(d.home, "shot.png")
		_, stderr, status = outcome(d.margay(examplePath(t), "--screenshot", shot), environment...)
		require.Zero(t, status, "%s: %s", name, stderr)
		file, err := os.Open(shot)
		require.NoError(t, err)
		picture, err := png.Decode(file)
		require.NoError(t, err)
		require.NoError(t, file.Close())
		assert.Greater(t, darkShare(picture, image.Rect(700, 300, 950, 500)), 0.6, name)
	}
}

func TestGraphicsPanelSwitchesPaths(t *testing.T) {
	u := newDesktop(t).launch(examplePath(t))
	u.click("graphics")
	for _, path := range render.Paths() {
		u.click("graphics/" + string(path))
		assert.Equal(t, string(path), u.Path)
		assert.Empty(t, u.Notice)
	}
	u.press("Escape")
	assert.NotContains(t, u.Places, "graphics/low")
}
