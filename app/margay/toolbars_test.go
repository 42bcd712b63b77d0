package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/vec"
)

// inSettings returns a path in the settings folder.
func (d *desktop) inSettings(name string) string {
	return filepath.Join(d.home, ".config", "margay", name)
}

func (d *desktop) writeSetting(name, text string) {
	require.NoError(d, os.MkdirAll(filepath.Dir(d.inSettings(name)), 0o755))
	require.NoError(d, os.WriteFile(d.inSettings(name), []byte(text), 0o600))
}

func (u *user) has(name string) bool {
	_, ok := u.Places[name]
	return ok
}

// search runs a command through the search box.
func (u *user) search(name string) {
	u.Helper()
	u.press("ctrl+k")
	u.enter(name)
}

func (u *user) quit() {
	u.xdotool("key", "ctrl+q")
	<-u.ended
}

func TestCustomToolbarDocksAndStaysAfterARestart(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	u := d.launch()
	u.click("example/Plate")
	assert.Greater(t, u.Viewport.Size().X*u.Viewport.Size().Y, 0.6*1366*768)
	assert.InDelta(t, u.place("grip/file").Y, u.place("grip/view").Y, 0, "the built-in toolbars share one row")
	u.search("customise")
	u.click("new-toolbar")
	u.enter("Mine ##1 %s")
	u.click("filter")
	u.write("perspective")
	u.drag(u.place("command/view.perspective"), u.place("items"))
	u.click("filter")
	u.press("ctrl+a")
	u.write("standard views")
	u.drag(u.place("command/view.top"), u.place("items"))
	u.moveTo(u.place("command/view.left"))
	u.click("add/view.left")
	u.drag(u.place("button/Left view"), u.place("button/Perspective").Sub(vec.XY(0, 10)))
	u.drag(u.place("button/Top view"), u.place("commands"))
	u.click("page/Shortcuts", "filter")
	u.write("persp")
	u.click("command/view.perspective")
	u.press("F8", "Escape")
	written, err := os.ReadFile(d.inSettings("toolbar_manifest.xml"))
	require.NoError(t, err)
	assert.Contains(t, string(written), `
  <toolbar id="custom" label="Mine ##1 %s">
    <button command="view.left"/>
    <button command="view.perspective"/>
  </toolbar>
  <shortcut command="view.perspective" keys="F8"/>`)

	first := u.place("view.perspective")
	for _, stop := range []struct {
		drop     vec.V2
		vertical bool
	}{{vec.XY(700, 715), false}, {vec.XY(1360, 400), true}, {vec.XY(600, 300), false}, {vec.XY(10, 400), true}} {
		u.drag(u.place("grip/custom"), stop.drop)
		run := u.place("view.perspective").Sub(u.place("grip/custom"))
		assert.Equal(t, stop.vertical, run.Y > run.X, stop.drop)
		across := map[bool]int{false: 1, true: 0}[stop.vertical]
		assert.InDelta(t, stop.drop.Axis(across), u.place("grip/custom").Axis(across), 24)
	}
	u.click("menu/View", "menu/Toolbars", "item/toolbar/view")
	assert.NotContains(t, u.Places, "grip/view")
	docked := u.place("view.perspective")
	u.quit()

	u = d.launch()
	u.click("example/Plate")
	assert.Equal(t, docked, u.place("view.perspective"))
	assert.NotContains(t, u.Places, "grip/view")
	u.press("F8")
	assert.True(t, u.Camera.Perspective)
	u.click("tree/Top (XY)", "part.sketch")
	require.Equal(t, "sketch", u.Workbench)
	assert.Equal(t, docked.X, u.place("view.perspective").X)
	u.press("ctrl+Return")
	u.search("reset layout")
	assert.Equal(t, first, u.place("view.perspective"))

	u.search("customise")
	u.click("bar/Mine ##1 %s", "remove-toolbar")
	assert.NotContains(t, u.Places, "grip/custom")
	u.click("customise/undo")
	assert.Contains(t, u.Places, "grip/custom")
}

func TestManifestReloadsLiveAndItsButtonRunsAScript(t *testing.T) {
	t.Parallel()
	u := newDesktop(t).launch()
	u.click("file.new")
	u.writeSetting("cube.lua", `box(2, 3, 4):export("cube.stl"); doc:set("side", 2)`)
	u.writeSetting("cube.svg",
		`<svg viewBox="0 0 24 24"><rect x="4" y="4" width="16" height="16" fill="#ff0000"/></svg>`)
	manifest := func(second string) {
		u.writeSetting("toolbar_manifest.xml",
			"<toolbars><toolbar id='mine' side='left'>\n"+second+
				"\n<button script='cube.lua' icon='cube.svg'/></toolbar></toolbars>")
	}
	manifest(`<button command="view.perspective"`)
	u.await("the toolbar shows", func() bool { return u.has("grip/mine") })
	assert.Regexp(t, `^toolbar_manifest.xml, line 2: [^\n]+$`, u.Notice, "and the built-in manifest has no mistake")
	manifest(`<button command="view.perspective"/>`)
	u.await("the mended button shows", func() bool { return u.has("view.perspective") })
	assert.Empty(t, u.Notice)

	u.click("script:" + u.inSettings("cube.lua"))
	assert.InEpsilon(t, 24, volumeOfSTL(t, filepath.Join(u.home, "cube.stl")), 1e-9)
	assert.True(t, u.Modified, "the script edited the open part")

	u.writeSetting("other.lua", `box(1, 2, 3):export("cube.stl")`)
	u.search("customise")
	u.click("bar/mine", "add-script")
	u.chooseFile(u.inSettings("other.lua"))
	u.click("button-icon")
	u.chooseFile(u.inSettings("cube.svg"))
	u.press("Escape")
	written, err := os.ReadFile(u.inSettings("toolbar_manifest.xml"))
	require.NoError(t, err)
	assert.Contains(t, string(written), `<button script="other.lua" icon="cube.svg"/>`)
	u.search("other")
	assert.InEpsilon(t, 6, volumeOfSTL(t, filepath.Join(u.home, "cube.stl")), 1e-9)
	require.NoError(t, os.Remove(u.inSettings("toolbar_manifest.xml")))
	u.await("the toolbar goes", func() bool { return !u.has("grip/mine") })
}

func TestShortcutsFollowTheKeyboardLayout(t *testing.T) {
	t.Parallel()
	const whereQwertyHasW, whereQwertyHasZ = "25", "52"
	for layout, closes := range map[string]string{"fr": whereQwertyHasZ, "ru": whereQwertyHasW} {
		d := newDesktop(t)
		d.xdotool("key", "a") // the server sets up the keyboard of xdotool at its first use
		require.NoError(t, d.command("setxkbmap", layout).Run())
		u := d.launch()
		u.click("file.new")
		for _, code := range []string{whereQwertyHasW, whereQwertyHasZ} {
			if code != closes {
				u.press("ctrl+" + code)
			}
		}
		require.Len(t, u.Tabs, 1, layout)
		u.press("ctrl+" + closes)
		assert.Empty(t, u.Tabs, layout)
	}
}

func TestPreferencesApplyAndOutliveDamagedSettings(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	d.writeSetting("settings.json", `{"scale": 2, "toolb`)
	u := d.launch()
	assert.InDelta(t, 1, u.Scale, 0)
	u.press("ctrl+comma")
	u.click("preference/New parts in/Inches", "preference/Scrolling up/Zooms out", "preference/Orbit with/Middle drag",
		"preference/Interface scale/125 %")
	u.press("Escape")
	u.quit()

	u = d.launch()
	assert.InDelta(t, 1.25, u.Scale, 0)
	u.click("example/Plate")
	before := u.Camera
	u.moveTo(u.Viewport.Center())
	u.xdotool("click", "4")
	u.await("the view zooms", func() bool { return u.Camera.Scale != before.Scale })
	assert.Greater(t, u.Camera.Scale, before.Scale)
	u.xdotool("mousedown", "2")
	u.moveTo(u.Viewport.Center().Add(vec.XY(60, 20)))
	u.release("mouseup", "2")
	assert.NotEqual(t, before.Frame.Z, u.Camera.Frame.Z)
	u.press("ctrl+n", "Escape")
	u.click("tree/Top (XY)", "part.plane")
	u.enter("2")
	d.until("the plane is journalled, in inches", func() bool { return d.journalled("2 in") == 1 })
}
