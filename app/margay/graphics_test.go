package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/render"
)

var drivers = map[string][]string{
	"4.5": {"MESA_GL_VERSION_OVERRIDE=4.5COMPAT"},
	"2.1": {"MESA_GL_VERSION_OVERRIDE=2.1", "MESA_GLSL_VERSION_OVERRIDE=120"},
	"1.4": {
		"MESA_GL_VERSION_OVERRIDE=1.4",
		"MESA_EXTENSION_OVERRIDE=-GL_ARB_vertex_buffer_object -GL_ARB_framebuffer_object -GL_ARB_texture_non_power_of_two",
	},
}

func outcome(command *exec.Cmd, environment ...string) (stdout, stderr string, status int) {
	var out, errOut bytes.Buffer
	command.Env, command.Stdout, command.Stderr = append(command.Env, environment...), &out, &errOut
	if err := command.Run(); command.ProcessState == nil {
		return "", err.Error(), -1
	}
	return out.String(), errOut.String(), command.ProcessState.ExitCode()
}

func examplePath(t testing.TB) string {
	path, err := filepath.Abs("../../assets/examples/pulley.margay")
	require.NoError(t, err)
	return path
}

func TestEachDriverDrawsThePart(t *testing.T) {
	d := newDesktop(t)
	for version, environment := range drivers {
		stdout, stderr, status := outcome(d.margay("--probe"), environment...)
		require.Zero(t, status, stderr)
		var report render.Report
		require.NoError(t, json.Unmarshal([]byte(stdout), &report))
		assert.True(t, strings.HasPrefix(report.GLVersion, version), report.GLVersion)
		assert.Contains(t, report.Available, report.Path)
		assert.Len(t, report.PassedOver, 2)
		assert.Equal(t, version != "1.4", report.Buffers)

		// A screenshot also fails on any OpenGL error.
		shot := filepath.Join(d.home, version+".png")
		_, stderr, status = outcome(d.margay(examplePath(t), "--screenshot", shot), environment...)
		require.Zero(t, status, stderr)
		data, err := os.ReadFile(shot)
		require.NoError(t, err)
		picture, err := png.Decode(bytes.NewReader(data))
		require.NoError(t, err)
		assert.Greater(t, darkShare(picture, image.Rect(700, 300, 950, 500)), 0.6, "the part fills the viewport's middle on %s", version)
		assert.Zero(t, darkShare(picture, image.Rect(320, 100, 420, 200)), "and leaves its corner")
		assert.InDelta(t, 0.1, darkShare(picture, image.Rect(0, 0, 200, 70)), 0.07, "the menus and icons are drawn")
	}
}

// darkShare returns the part of an area that is darker than the light theme's backgrounds.
func darkShare(picture image.Image, area image.Rectangle) float64 {
	dark := 0
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if red, _, _, _ := picture.At(x, y).RGBA(); red>>8 < 215 {
				dark++
			}
		}
	}
	return float64(dark) / float64(area.Dx()*area.Dy())
}

func TestFailuresToStartAreExplained(t *testing.T) {
	d := newDesktop(t)
	whole, err := os.ReadFile(examplePath(t))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(d.home, "cut.margay"), whole[:len(whole)/2], 0o600))
	for _, c := range []struct {
		arguments, environment []string
		status                 int
		message                string
	}{
		{nil, []string{"DISPLAY="}, 1, "there is no display"},
		{[]string{"--probe"}, []string{"DISPLAY=nonsense"}, 1, "cannot open the display nonsense"},
		{[]string{"--path", "high"}, drivers["2.1"], 1, "it needs OpenGL 3.3, and this driver has 2.1"},
		{[]string{"--path", "medium"}, drivers["1.4"], 1, "it needs OpenGL 2.1, and this driver has 1.4"},
		{[]string{"--path", "best"}, nil, 2, "--path must be one of"},
		{[]string{"cut.margay", "--screenshot", "out.png"}, nil, 1, "cut.margay"},
	} {
		_, stderr, status := outcome(d.margay(c.arguments...), c.environment...)
		assert.Equal(t, c.status, status, c.arguments)
		assert.Contains(t, stderr, c.message)
		assert.NotContains(t, stderr, "goroutine")
	}
	assert.NoFileExists(t, filepath.Join(d.home, "out.png"))
}

// Mesa exports every function whatever version it claims. A real old driver does not.
func TestDriverThatLacksFunctions(t *testing.T) {
	stdout, stderr, status := outcome(newDesktop(t).margay(), roleVariable+"=old-driver")
	require.Zero(t, status, stderr)
	var buffers bool
	var covered float64
	_, err := fmt.Sscan(stdout, &buffers, &covered)
	require.NoError(t, err)
	assert.False(t, buffers)
	assert.InEpsilon(t, math.Pi/4*0.8*0.8, covered, 0.05)
}

// drawOnOldDriver prints whether buffer objects are used, and how much of the picture a sphere covers.
func drawOnOldDriver() {
	must := func(err error) {
		if err != nil {
			panic(err)
		}
	}
	must(glfw.Init())
	window, err := glfw.CreateWindow(200, 200, "", nil, nil)
	must(err)
	window.MakeContextCurrent()
	renderer, err := render.Open(func(name string) unsafe.Pointer {
		modern := []string{"Buffer", "buffer", "Shader", "Program", "Uniform", "VertexArray", "VertexAttrib", "Query", "Feedback"}
		if slices.ContainsFunc(modern, func(word string) bool { return strings.Contains(name, word) }) {
			return nil
		}
		return glfw.GetProcAddress(name)
	}, "")
	must(err)
	ball, err := solid.Sphere(8)
	must(err)
	triangles, err := mesh.Of(context.Background(), ball, mesh.Options{})
	must(err)
	area, white, grey := image.Rect(0, 0, 200, 200), color.NRGBA{R: 255, G: 255, B: 255, A: 255}, color.NRGBA{R: 99, G: 99, B: 99, A: 255}
	renderer.Begin(area.Max, white)
	renderer.Draw(render.Scene{
		View: render.View{Area: area, Frame: vec.World(), Pixel: 0.1}, Sky: white, Ground: white,
		Bodies: []render.Body{{Solid: ball, Mesh: triangles, Color: grey, EdgeColor: grey, EdgeWidth: 1}},
	})
	must(renderer.Err())
	fmt.Println(renderer.Report().Buffers, darkShare(renderer.Pixels(), area))
}
