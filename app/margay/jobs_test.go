package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/workbench/script"
)

// find runs a command by the search box.
func (u *user) find(words string) {
	u.Helper()
	u.press("ctrl+k")
	u.enter(words)
}

// result saves a new part, and returns what its file makes.
func (u *user) result() *document.Result {
	u.Helper()
	path := filepath.Join(u.home, "job.margay")
	u.press("F9")
	u.enter(fmt.Sprintf("doc:save(%q)", path))
	part, err := document.OpenPart(path)
	require.NoError(u, err)
	result, err := document.Regenerate(u.Context(), part, nil)
	require.NoError(u, err)
	require.NoError(u, result.Err())
	require.NoError(u, result.Body.Check())
	return result
}

func TestABottleCapWithAThreadAndWrappedText(t *testing.T) {
	u := newDesktop(t).launch()
	u.click("file.new", "tree/Top (XY)")
	u.press("c")
	u.click3(0, 0, 0)
	u.moveTo(u.at(10, 5, 0))
	u.enter("34")
	u.click("sketch.finish")
	u.find("extrude")
	u.enter("14")
	u.click3(3, 3, 14)
	u.find("hollow")
	u.enter("3")

	u.click3(-9.9, 9.9, 10)
	u.press("t")
	u.write("0.2")
	u.click("field/Size")
	for name, box := range u.Places {
		if strings.HasSuffix(name, "/Nearest") || strings.HasSuffix(name, "/M3") {
			assert.True(t, box.Min.Y > 0 && box.Max.Y < 768, "the list is in the window")
		}
	}
	u.press("Escape", "Return")

	u.click("tree/Front (XZ)", "part.sketch")
	u.press("shift+t")
	u.click3(-12, 0, 5)
	u.write("Water")
	u.fillField("Size", "8")
	u.press("Return")
	u.click("sketch.finish")
	u.find("emboss")
	u.enter("0.8")

	r := u.result()
	require.Len(t, r.Callouts(), 1)
	assert.Equal(t, "M30", r.Callouts()[0].Thread.Name)
	letters := 0.0
	for _, region := range r.Features[5].Regions {
		letters += region.Area()
	}
	assert.InEpsilon(t, letters*0.8*(1+0.4/17), r.Body.Volume()-r.Features[5].Before.Volume(), 1e-6)
}

func TestSearchAndListsFollowTheKeyboard(t *testing.T) {
	u := newDesigner(t, `p:box{length = 40, width = 30, height = 10}
		p:pad{sketch = p:sketch({0, 0, 10}, function(s) s:circle(s:origin(), 2) end), length = 5}`)
	u.click("tree/Sketch 1")
	u.press("Return")
	u.find("size and place")
	u.enter("2")
	u.click("sketch.finish")
	u.click3(12, -8, 10)
	u.press("h")
	u.click("field/Size")
	u.write("m1")
	u.press("Up", "Return", "Return")
	assert.InEpsilon(t, 12000+math.Pi*(16*5-4.5*4.5*10), u.saved().Body.Volume(), 1e-9, "M8 is above M10")
}

func TestAStepPartIsEditedDirectly(t *testing.T) {
	d := newDesktop(t)
	path := filepath.Join(d.home, "bought.step")
	require.NoError(t, script.Run(t.Context(), "part", `p = part(); p:box{length = 40, width = 30, height = 10}
		p:hole{on = {0, 0, 10}, x = -6, diameter = 10}; p:fillet{edges = {20, -15, 5}, radius = 6}
		p:solid():export(arg[1])`, []string{path}, io.Discard))
	u := d.launch(path)
	u.await("the part opens", func() bool { return u.Document == "bought" })
	u.click3(-9.5, 3.5, 8)
	assert.Contains(t, u.Hint, "Ø10 mm")
	u.release("click", "3")
	u.click("item/part.resize-faces")
	u.enter("14")
	u.click3(20, 5, 5)
	u.find("press pull")
	u.enter("5")
	u.click3(23.24, -13.24, 5)
	u.find("remove fillet")
	u.press("Return")
	assert.InEpsilon(t, 10*(45*30-49*math.Pi), u.result().Body.Volume(), 1e-9)
}

func TestABracketIsResizedByItsDimensions(t *testing.T) {
	u := newDesktop(t).launch()
	u.click("file.new", "tree/Top (XY)")
	u.press("r")
	u.click3(0, 0, 0)
	u.moveTo(u.at(20, 15, 0))
	u.write("60")
	u.press("Tab")
	u.enter("=w=40")
	u.click("sketch.finish", "part.pad")
	u.enter("t=5")
	u.click3(30, 20, 5)
	u.click("part.sketch")
	u.press("r")
	u.click3(0, 0, 5)
	u.moveTo(u.at(10, 15, 5))
	u.write("=t")
	u.press("Tab")
	u.enter("=w")
	u.click("sketch.finish", "part.pad")
	u.enter("25")

	u.click("tree/Pad 1")
	for _, edit := range [][2]string{{"60", "80"}, {"w = 40", "30"}, {"t = 5", "4"}} {
		u.click("label/" + edit[0])
		u.enter(edit[1])
	}
	u.click("tree/Pad 2", "label/25")
	u.enter("36")
	assert.InEpsilon(t, 30*4*(80+36), u.result().Body.Volume(), 1e-9)
}
