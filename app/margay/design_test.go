package main

import (
	"io"
	"math"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/script"
)

// designer is a user with a part that a script made, as p.
type designer struct {
	*user
	path string
}

func newDesigner(t *testing.T, source string) designer {
	d := newDesktop(t)
	path := filepath.Join(d.home, "part.margay")
	require.NoError(t, script.Run(t.Context(), "part", "p = part(); "+source+"; p:save(arg[1])", []string{path}, io.Discard))
	u := d.launch(path)
	u.await("the part opens", func() bool { return u.Document == "part" })
	return designer{u, path}
}

// saved saves the part, and returns what the file makes.
func (d designer) saved() *document.Result {
	d.Helper()
	require.Empty(d, d.Dialog, d.Problem)
	d.press("ctrl+s")
	part, err := document.OpenPart(d.path)
	require.NoError(d, err)
	result, err := document.Regenerate(d.Context(), part, nil)
	require.NoError(d, err)
	require.NoError(d, result.Err())
	return result
}

func (u *user) fillField(label, text string) {
	u.Helper()
	u.click("field/" + label)
	u.press("ctrl+a")
	u.write(text)
}

func (u *user) chooseOption(label, option string) {
	u.Helper()
	name := "field/" + label + "/" + option
	if _, shown := u.Places[name]; shown {
		u.click(name)
	} else {
		u.click("field/"+label, "item/"+name)
	}
}

func (u *user) click3(x, y, z float64) { u.clickAt(u.at(x, y, z)) }

func TestEachMethodOfThePlaneDialog(t *testing.T) {
	u := newDesigner(t, `p:box{length = 40, width = 20, height = 10}; p:cylinder{on = {0, 0, 10}, x = -10, diameter = 8, height = 10}`)
	for _, c := range []struct {
		method  string
		picks   []vec.V3
		typed   string
		through vec.V3
		normal  vec.V3
	}{
		{"Offset", []vec.V3{{X: 20, Z: 5}}, "7", vec.XYZ(27, 0, 0), vec.XYZ(1, 0, 0)},
		{"Angle", []vec.V3{{X: 10, Z: 10}, {X: 10, Y: -10, Z: 10}}, "45", vec.XYZ(0, -10, 10), vec.XYZ(0, -1, 1)},
		{"Three points", []vec.V3{{X: 20, Y: 10, Z: 10}, {X: -20, Y: -10, Z: 10}, {X: 20, Y: -10}}, "", vec.XYZ(20, -10, 0), vec.XYZ(1, -2, 4)},
		{"Midway", []vec.V3{{X: 10, Z: 10}, {X: -10, Z: 20}}, "", vec.XYZ(0, 0, 15), vec.XYZ(0, 0, 1)},
		{"Tangent", []vec.V3{{X: -7.2, Y: -2.8, Z: 15}}, "90", vec.XYZ(0, 4, 0), vec.XYZ(0, 1, 0)},
		{"Normal to curve", []vec.V3{{X: 10, Y: -10, Z: 10}}, "0.75", vec.XYZ(10, 0, 0), vec.XYZ(1, 0, 0)},
		{"Equation", nil, "2", vec.V3{}, vec.XYZ(2, 0, 1)},
	} {
		u.click("part.plane")
		u.chooseOption("Method", c.method)
		for _, p := range c.picks {
			u.click3(p.X, p.Y, p.Z)
		}
		if c.typed != "" {
			u.write(c.typed)
		}
		u.press("Return")
		plane := u.saved().Features[2].Frame
		assert.InDelta(t, 0, plane.Local(c.through).Z, 1e-9, c.method)
		assert.InDelta(t, 1, plane.Z.Dot(c.normal.Unit()), 1e-12, c.method)
		u.press("ctrl+z")
	}
}

func TestEachExtentOfThePadDialog(t *testing.T) {
	// A square of 4 mm² lies on a slab. Over it are a shelf from 20 to 22, and a roller of radius 5 about the height 35.
	u := newDesigner(t, `p:box{length = 60, width = 20, height = 10}
		p:box{on = p:plane{from = "XY", offset = 20, hidden = true}, length = 10, width = 10, height = 2}
		p:cylinder{on = p:plane{from = "XZ", offset = -5, hidden = true}, y = 35, diameter = 10, height = 10}
		p:sketch({0, 0, 10}, function(s) s:rectangle(-1, -1, 1, 1) end)`)
	bare, arch := 12200+250*math.Pi, 2*(math.Sqrt(24)+25*math.Asin(0.2)) // half the roller, over the square
	for _, c := range []struct {
		extent string
		more   func()
		added  float64
	}{
		{"Dimension", func() { u.write("3") }, 12},
		{"Dimension", func() { u.drag(u.at(0, 0, 21), u.at(0, 0, 18)) }, 28},
		{"Dimension", func() { u.write("6"); u.chooseOption("Sides", "Symmetric") }, 12},
		{"Dimension", func() { u.write("6"); u.chooseOption("Sides", "Two"); u.fillField("Second length", "11") }, 28},
		{"Dimension", func() { u.write("12"); u.click("field/Reversed") }, 8},
		{"Dimension", func() { u.write("3"); u.fillField("Taper", "-45") }, 4 + 16 + 64},
		{"Up to next", func() {}, 40},
		{"Up to next", func() { u.write("-2") }, 32},
		{"Up to last", func() {}, 92 - arch},
		{"Up to plane", func() { u.click3(3, -3, 22); u.write("3") }, 52},
		{"Up to surface", func() { u.click3(3, 0, 39) }, 92 - arch},
		{"Through all", func() { u.write("1") }, 116 - 2*arch},
	} {
		u.click("part.pad")
		u.chooseOption("Extent", c.extent)
		c.more()
		u.press("Return")
		assert.InDelta(t, c.added, u.saved().Body.Volume()-bare, 1e-6, c.extent)
		u.press("ctrl+z")
	}
}

// This follows docs/tutorial.md step by step.
func TestTheTutorial(t *testing.T) {
	u := newDesktop(t).launch()
	u.click("file.new", "tree/Top (XY)")
	u.press("r")
	u.click3(0, 0, 0)
	u.moveTo(u.at(20, 15, 0))
	u.write("80")
	u.press("Tab")
	u.enter("50")
	u.click("sketch.finish")

	u.press("x")
	u.write("thickness")
	u.press("Tab")
	u.enter("6")
	u.click("part.pad")
	u.enter("thickness")

	u.click3(20, 20, 6)
	u.click("part.sketch")
	u.press("c")
	u.click3(40, 25, 6)
	u.moveTo(u.at(48, 28, 6))
	u.enter("24")
	u.click("sketch.finish", "part.pad")
	u.write("12")
	u.fillField("Taper", "5")
	u.press("Return")

	u.click3(42, 25, 18)
	u.press("h")
	u.click("field/Centre")
	top := 12 - 12*math.Tan(5*math.Pi/180)
	u.click3(40+top, 25, 18)
	u.chooseOption("Size", "M6")
	u.chooseOption("Head", "Counterbored")
	u.press("Return")

	u.click3(8, 8, 6)
	u.press("h")
	u.fillField("X", "8")
	u.fillField("Y", "8")
	u.press("Return")
	u.click("part.linear-pattern")
	u.click3(60, 0, 6)
	u.write("2")
	u.fillField("Spacing", "64")
	u.click("field/Across")
	u.click3(80, 30, 6)
	u.fillField("Row spacing", "34")
	u.press("Return")

	u.press("x")
	u.enter("10")
	u.press("m")
	u.click3(20, 20, 10)
	u.click3(48, 25, 22)
	require.Contains(t, u.Places, "reading/Between planes")
	u.click("accept")

	path := filepath.Join(u.home, "mount.margay")
	u.press("ctrl+s")
	u.chooseFile(path)
	want := 40000 + math.Pi*(4*(144+12*top+top*top)-5.5*5.5*6.4-3.3*3.3*15.6-4*6.25*10)
	assert.InEpsilon(t, want, volumeOfPart(t, path), 1e-9)
}

func TestTheConsoleAndTheRollbackBar(t *testing.T) {
	u := newDesigner(t, `p:box{length = 10, width = 10, height = 10}`)
	u.press("F9")
	u.enter("doc:box{x=50}")
	u.press("F9")
	assert.InEpsilon(t, 7000, u.saved().Body.Volume(), 1e-9)
	u.drag(u.place("tree/Box 2"), u.place("tree/Box 1").Sub(vec.XY(0, 8)))
	u.drag(u.place("tree/bar"), u.place("tree/Box 2").Add(vec.XY(0, 8)))
	assert.InEpsilon(t, 6000, u.saved().Body.Volume(), 1e-9)
}
