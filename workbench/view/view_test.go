package view

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

var pivot = vec.XYZ(10, 20, 5)

func navigator() *Navigator {
	return NewNavigator(vec.XY(1000, 600), func(vec.V2) vec.V3 { return pivot })
}

func drag(n *Navigator, button ui.Button, mods ui.Mods, by vec.V2) (passed []ui.Event) {
	from := vec.XY(300, 300)
	for i, action := range []ui.Action{ui.Press, ui.Move, ui.Release} {
		at := from.AddScaled(by, float64(min(i, 1)))
		passed = append(passed, n.Handle(ui.Event{Action: action, At: at, Button: button, Mods: mods}, false)...)
	}
	return passed
}

func TestRayPassesThroughWhatIsProjected(t *testing.T) {
	for _, perspective := range []bool{false, true} {
		c := navigator().Camera
		c.Perspective = perspective
		ray := c.Ray(c.Project(pivot))
		assert.InDelta(t, 0, pivot.Sub(ray.Origin).Reject(ray.Direction).Len(), 1e-9)
	}
}

func TestZoomKeepsThePointUnderTheCursor(t *testing.T) {
	n := navigator()
	at := n.Camera.Project(pivot)
	n.Handle(ui.Event{Action: ui.Scroll, At: at, Wheel: 3}, false)
	assert.InDelta(t, 0.2/1.728, n.Camera.Scale, 1e-12)
	assert.InDelta(t, 0, n.Camera.Project(pivot).Dist(at), 1e-9)
}

func TestMouseAndTouchpadGesturesAgree(t *testing.T) {
	by, start := vec.XY(40, -25), navigator().Camera
	mouse, touchpad := navigator(), navigator()
	drag(mouse, ui.Middle, 0, by)
	drag(touchpad, ui.Left, ui.Shift, by)
	assert.Equal(t, mouse.Camera, touchpad.Camera)
	assert.InDelta(t, 0, mouse.Camera.Project(pivot).Dist(start.Project(pivot).Add(by)), 1e-9)

	mouse, touchpad = navigator(), navigator()
	drag(mouse, ui.Right, 0, by)
	drag(touchpad, ui.Left, ui.Ctrl, by)
	assert.Equal(t, mouse.Camera, touchpad.Camera)
	assert.Greater(t, mouse.Camera.Frame.Z.AngleTo(start.Frame.Z), 0.2)
	assert.InDelta(t, 0, mouse.Camera.Project(pivot).Dist(start.Project(pivot)), 1e-9, "the pivot stays put")
	assert.InDelta(t, 0, mouse.Camera.Frame.X.Z, 1e-12, "the horizon stays level")
}

func TestModifiedClickReachesTheTool(t *testing.T) {
	passed := drag(navigator(), ui.Left, ui.Ctrl, vec.XY(1, 1))
	if assert.Len(t, passed, 2) {
		assert.Equal(t, []ui.Action{ui.Press, ui.Release}, []ui.Action{passed[0].Action, passed[1].Action})
	}
}

func TestCubeTurnsToWhatIsClicked(t *testing.T) {
	for _, direction := range []vec.V3{vec.XYZ(0, 0, 1), vec.XYZ(0, -1, 0), vec.XYZ(1, -1, 0), vec.XYZ(1, 1, 1)} {
		n := navigator()
		at := n.Camera.cube().Project(direction.Scale(0.95))
		n.Handle(ui.Event{Action: ui.Press, At: at}, false)
		n.Handle(ui.Event{Action: ui.Release, At: at}, false)
		assert.InDelta(t, 0, n.Goal().Frame.Z.AngleTo(direction), 1e-9, direction)
	}
}

func TestFlightTurnsEvenlyThroughHalfATurn(t *testing.T) {
	n, start := navigator(), time.Unix(1, 0)
	n.Camera = n.Camera.Facing(From(vec.XYZ(0, -1, 0)))
	n.FlyTo(n.Camera.Facing(From(vec.XYZ(0, 1, 0))))
	n.Advance(start)
	assert.True(t, n.Advance(start.Add(flightTime/2)))
	assert.InDelta(t, 1, n.Camera.Frame.Z.X*n.Camera.Frame.Z.X, 1e-9)
	assert.False(t, n.Advance(start.Add(flightTime)))
	assert.InDelta(t, 1, n.Camera.Frame.Z.Y, 1e-12)
}

func TestFitShowsEverything(t *testing.T) {
	corners := Corners(vec.BoxOf(vec.XYZ(1e5, 0, 0), vec.XYZ(1e5+300, 20, 90)))
	for _, perspective := range []bool{false, true} {
		c := navigator().Camera
		c.Perspective = perspective
		c = c.Fitted(corners)
		assert.True(t, c.Shows(corners))
		assert.False(t, c.Zoomed(2, c.Size.Scale(0.5)).Shows(corners), "and wastes little room")
	}
}
