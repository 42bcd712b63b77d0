package widget

import "github.com/AllenDang/cimgui-go/imgui"

// Contain calls a function that lays out controls. Where that panics, it ends the windows and styles that the function
// left open, so that whoever recovers can go on with the frame.
func Contain(layOut func()) {
	state, finished := imgui.InternalNewErrorRecoveryState(), false
	imgui.InternalErrorRecoveryStoreState(state)
	defer func() {
		if io := imgui.CurrentIO(); !finished {
			io.SetConfigErrorRecoveryEnableAssert(false)
			io.SetConfigErrorRecoveryEnableTooltip(false)
			imgui.InternalErrorRecoveryTryToRecoverState(state)
			io.SetConfigErrorRecoveryEnableAssert(true)
		}
		state.InternalDestroy()
	}()
	layOut()
	finished = true
}
