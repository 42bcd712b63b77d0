package widget

import (
	"testing"

	"github.com/AllenDang/cimgui-go/imgui"
	"github.com/stretchr/testify/assert"
)

func TestFrameGoesOnAfterAPanicInAPanel(t *testing.T) {
	imgui.CreateContext()
	defer imgui.DestroyContext()
	io := imgui.CurrentIO()
	io.SetIniFilename("")
	io.SetBackendFlags(imgui.BackendFlagsRendererHasTextures)
	io.SetDisplaySize(imgui.NewVec2(100, 100))
	imgui.NewFrame()
	windows, alpha := imgui.CurrentContext().CurrentWindowStack().Size, imgui.CurrentStyle().Alpha()
	assert.Panics(t, func() {
		Contain(func() {
			imgui.Begin("panel")
			imgui.PushStyleVarFloat(imgui.StyleVarAlpha, 0.5)
			imgui.BeginChildStr("list")
			imgui.PushIDStr("row")
			panic("a bug")
		})
	})
	assert.Equal(t, windows, imgui.CurrentContext().CurrentWindowStack().Size)
	assert.Equal(t, alpha, imgui.CurrentStyle().Alpha())
	assert.NotPanics(t, imgui.Render)
}
