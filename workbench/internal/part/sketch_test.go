package part

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

func (u *user) freedom() int {
	u.Helper()
	result := u.sketch().Clone().Solve()
	require.True(u, result.Solved)
	require.Empty(u, result.Redundant)
	return result.DOF
}

// under returns the point of the sketch that appears at a position.
func (u *user) under(at vec.V2) (x, y float64) {
	p, _ := u.Camera().OnPlane(vec.World(), at)
	return p.X, p.Y
}

func TestEveryFigureHasItsAreaAndItsFreedom(t *testing.T) {
	const pi = math.Pi
	keyhole := pi*100 + pi*36/2 + 12*22 - (100*math.Asin(0.6) - 48)
	for _, c := range []struct {
		tool   string
		clicks []float64
		closer []float64 // a line that closes the outline
		area   float64
		dof    int
	}{
		{"line", []float64{10, 10, 50, 10, 50, 40, 10, 10}, nil, 600, 4},
		{"rectangle", []float64{10, 10, 50, 40}, nil, 1200, 4},
		{"rectangle-centred", []float64{0, 0, 20, 10}, nil, 800, 2},
		{"rectangle-oriented", []float64{10, 10, 50, 40, 44, 48}, nil, 500, 5},
		{"parallelogram", []float64{10, 10, 50, 10, 60, 30}, nil, 800, 5},
		{"polygon", []float64{30, 30, 50, 30}, nil, 1.5 * math.Sqrt(3) * 400, 3},
		{"circle", []float64{0, 0, 12, 16}, nil, pi * 400, 1},
		{"arc-three-point", []float64{10, 10, 50, 10, 30, 30}, []float64{10, 10, 50, 10}, pi * 200, 4},
		{"arc", []float64{30, 30, 50, 30, 30, 5}, []float64{50, 30, 30, 10}, pi*100 - 200, 5},
		{"slot", []float64{10, 20, 50, 20, 30, 25}, nil, 400 + pi*25, 4},
		{"slot-arc", []float64{10, 10, 40, 10, 10, 40, 10, 45}, nil, pi/2*300 + pi*25, 6},
		{"keyhole", []float64{20, 20, 30, 20, 20, 50, 26, 45}, nil, keyhole, 5},
		{"ellipse", []float64{30, 30, 50, 30, 30, 40}, nil, pi * 200, 4},
		{"conic", []float64{10, 10, 50, 10, 30, 50, 30, 30}, []float64{10, 10, 50, 10}, 2.0 / 3 * 40 * 20, 6},
	} {
		t.Run(c.tool, func(t *testing.T) {
			u := sketching(t)
			u.draw(c.tool, c.clicks...)
			u.draw("line", c.closer...)
			assert.Empty(t, u.Notice().Text)
			assert.InEpsilon(t, c.area, u.area(), 1e-8)
			assert.Equal(t, c.dof, u.freedom())
		})
	}
}

func TestTypedSizesBecomeDimensions(t *testing.T) {
	const pi = math.Pi
	for _, c := range []struct {
		tool  string
		typed []string // for each step after a click on the origin
		area  float64
		dof   int
	}{
		{"rectangle", []string{"1in\t12,5\n"}, 25.4 * 12.5, 0},
		{"rectangle-centred", []string{"30\t=2*5\n"}, 300, 0},
		{"rectangle-oriented", []string{"30\t-20\n", "7\n"}, 210, 0},
		{"circle", []string{"9\n"}, pi * 81 / 4, 0},
		{"polygon", []string{"20\n"}, 150 * math.Sqrt(3), 1},
		{"slot", []string{"30\t90\n", "8\n"}, 240 + pi*16, 0},
		{"keyhole", []string{"20\n", "30\n", "12\n"}, pi*118 + 264 - (100*math.Asin(0.6) - 48), 1},
		{"ellipse", []string{"10\n", "25\n"}, pi * 250, 1},
	} {
		t.Run(c.tool, func(t *testing.T) {
			u := sketching(t)
			u.draw(c.tool, 0, 0)
			for _, text := range c.typed {
				u.hover(23, 17)
				u.keys(text)
			}
			assert.InEpsilon(t, c.area, u.area(), 1e-8)
			assert.Equal(t, c.dof, u.freedom())
		})
	}
}

func TestBadTypedSizeIsRefusedAndEscapeBacksOutStepByStep(t *testing.T) {
	u := sketching(t)
	u.draw("circle", 10, 10)
	u.hover(20, 20)
	u.keys("1,250\n")
	assert.Equal(t, ui.Fault, u.look().labels["Diameter  1,250"].Ink)
	assert.Empty(t, u.sketch().Elements())
	for _, hint := range []string{"Click a point of the circle", "Click the centre", "Choose a tool", "Choose a tool"} {
		u.keys(escape)
		assert.Contains(t, u.Status().Hint, hint)
	}
	assert.Contains(t, u.Notice().Text, "click Finish", "one Escape too many stays in the sketch")
}

func TestInferredConstraintsShowBeforeTheClick(t *testing.T) {
	u := sketching(t)
	u.draw("line", 10, 10)
	u.hover(50.2, 10.6)
	assert.Contains(t, u.look().badges, "horizontal")
	assert.Equal(t, "X 50.00   Y 10.00 mm", u.Status().Position)
	u.click(50.2, 10.6)
	u.draw("arc-tangent", 50, 10, 50, 40)
	u.draw("line", 50, 40)
	u.hover(20, 40.5)
	assert.Len(t, u.look().badges["tangent"], 2)
	u.click(20, 40.5, 30.3, 10.2)
	assert.Equal(t, "horizontal midpoint tangent tangent", u.relations())

	u.mods = ui.Ctrl
	u.draw("line", -20.3, 0.1, -40.3, 0.1)
	assert.Equal(t, "horizontal midpoint tangent tangent", u.relations(), "Ctrl holds snapping off")
}

func TestSplineEndsOnEnterAndClosesOnItsFirstPoint(t *testing.T) {
	u := sketching(t)
	u.draw("spline", 10, 10, 30, 25, 50, 10)
	u.keys("\n")
	assert.Len(t, u.look().rings[ui.Warning], 2, "its open ends are ringed")
	u.run("edit.undo")
	u.click(10, 10, 40, 10, 40, 40, 10, 40, 10.3, 10)
	assert.Equal(t, 8, u.freedom())
	assert.InEpsilon(t, math.Pi*450, u.area(), 0.04)
}

func TestEverythingDrags(t *testing.T) {
	for _, c := range []struct {
		name, tool string
		clicks     []float64
		drag       [4]float64
		area       float64
	}{
		{"corner", "rectangle", []float64{0, 0, 40, 30}, [4]float64{40, 30, 50, 45}, 50 * 45},
		{"side", "rectangle", []float64{0, 0, 40, 30}, [4]float64{10, 30, 10, 20}, 40 * 20},
		{"rim", "circle", []float64{20, 20, 30, 20}, [4]float64{20, 30, 20, 35}, math.Pi * 225},
		{"centre", "circle", []float64{20, 20, 30, 20}, [4]float64{20, 20, 40, 40}, math.Pi * 100},
		{"ellipse", "ellipse", []float64{30, 30, 50, 30, 30, 40}, [4]float64{50, 30, 60, 30}, math.Pi * 300},
	} {
		u := sketching(t)
		u.draw(c.tool, c.clicks...)
		u.choose()
		before := u.bytes()
		u.drag(c.drag[0], c.drag[1], c.drag[2], c.drag[3])
		assert.InEpsilon(t, c.area, u.area(), 1e-6, c.name)
		assert.NotEqual(t, before, u.bytes())
		u.run("edit.undo")
		assert.Equal(t, before, u.bytes(), "a drag is one step")
	}
}

func TestDraggedEndJoinsAnother(t *testing.T) {
	u := sketching(t)
	u.draw("line", 10, 10, 50, 10, 50, 40, 20, 25)
	u.choose()
	u.drag(20, 25, 10.4, 10.3)
	assert.InEpsilon(t, 600, u.area(), 1e-9)
	assert.Equal(t, 4, u.freedom())
}

func TestBoxSelectsWhatIsInsideOrWhatItTouches(t *testing.T) {
	for _, c := range []struct{ fromX, toX, circlesLeft float64 }{{5, 45, 1}, {45, 5, 0}} {
		u := sketching(t)
		u.draw("circle", 20, 20, 25, 20, 50, 20, 60, 20)
		u.choose()
		u.drag(c.fromX, 5, c.toX, 35)
		u.run("edit.delete")
		assert.Len(t, u.sketch().Curves(), int(c.circlesLeft))
	}
}

func TestDimensionToolPicksTheKind(t *testing.T) {
	for relation, clicks := range map[string][]float64{
		"length":              {18, 16, 5, 45},
		"horizontal-distance": {18, 16, 25, 55},
		"vertical-distance":   {10, 10, 50, 40, 62, 25},
		"distance":            {-30, 30, 18, 16, -10, 45},
		"angle":               {18, 16, 70, 0, 45, 20},
		"diameter":            {-30, 40, -45, 50},
		"radius":              {-30, -10, -30, -5},
		"semi-major":          {40, -20, 70, -30},
		"semi-minor":          {40, -20, 40, -10},
	} {
		u := sketching(t)
		u.draw("line", 10, 10, 50, 40)
		u.draw("circle", -30, 30, -20, 30)
		u.draw("arc-three-point", -45, -25, -15, -25, -30, -10)
		u.draw("ellipse", 40, -30, 60, -30, 40, -20)
		u.choose()
		count := len(u.sketch().Constraints())
		u.draw("dimension", clicks...)
		u.enter("3*7")
		require.Len(t, u.sketch().Constraints(), count+1, relation)
		made := u.sketch().Constraints()[count]
		assert.Equal(t, relation, made.Kind.String())
		assert.Equal(t, "3*7", made.Formula)
		assert.Positive(t, u.freedom())
	}
}

func withFixedRectangle(t *testing.T) *user {
	u := sketching(t)
	u.draw("rectangle", 0, 0)
	u.hover(20, 20)
	u.keys("40\t30\n")
	u.choose()
	return u
}

func TestLabelsDragAndAreEditedInPlace(t *testing.T) {
	u := withFixedRectangle(t)
	assert.Equal(t, "Fully constrained", u.Status().Freedom.Text)
	assert.Equal(t, 4, u.look().strokes[ui.Constrained])
	x, y := u.under(u.look().labels["40"].At)
	u.drag(x, y, 25, -20)
	assert.InDelta(t, 0, u.look().labels["40"].At.Dist(u.Camera().Project(vec.XYZ(25, -20, 0))), 1e-6)

	u.doubleClickAt(vec.XYZ(25, -20, 0))
	assert.Equal(t, "40 mm", u.number().Text)
	u.enter("-5")
	assert.NotEmpty(t, u.number().Problem)
	u.enter("500")
	assert.InEpsilon(t, 500*30, u.area(), 1e-9)
	assert.True(t, u.Camera().Shows(u.editor().Extent()), "the view follows a size that outgrows it")
}

func TestRepeatedDimensionOnlyMeasures(t *testing.T) {
	u := withFixedRectangle(t)
	u.draw("dimension", 0, 0, 40, 30, -10, 45)
	assert.Contains(t, u.look().labels, "(50)")
	assert.Zero(t, u.freedom())
}

func TestConflictKeepsTheGeometryAndOffersTheWholeSet(t *testing.T) {
	u := withFixedRectangle(t)
	u.choose(10, 0, 40, 8)
	u.run("constrain.equal")
	assert.InEpsilon(t, 1200, u.area(), 1e-9)
	var labels []string
	for _, entry := range fieldsOf[ui.Entry](u) {
		labels = append(labels, entry.Label)
	}
	require.ElementsMatch(t, []string{"Length 40", "Length 30", "Equal"}, labels)
	assert.Equal(t, ui.Fault, u.look().labels["30"].Ink)

	u.click(u.under(u.look().labels["30"].At))
	u.run("edit.delete")
	assert.InEpsilon(t, 1600, u.area(), 1e-9)
	u.click(u.under(u.look().badges["equal"][0]))
	u.run("edit.delete")
	assert.Equal(t, 1, u.freedom())
	assert.Equal(t, 3, u.look().strokes[ui.Free], "all but the side on the origin can move")
}

func TestEveryRelationAppliesBeforeOrAfterSelecting(t *testing.T) {
	lineA, lineB, circleA, circleB := []float64{20, 12}, []float64{20, 35}, []float64{-30, 40}, []float64{-30, -15}
	pointA, pointB, loose := []float64{10, 10}, []float64{50, 50}, []float64{40, -20}
	for relation, c := range map[string]struct {
		picks [][]float64
		takes int
	}{
		"fix": {[][]float64{pointA}, 2}, "coincident": {[][]float64{pointA, loose}, 2},
		"on-curve":   {[][]float64{loose, circleA}, 1},
		"horizontal": {[][]float64{lineA}, 1}, "vertical": {[][]float64{pointB, loose}, 1},
		"parallel":      {[][]float64{lineA, lineB}, 1},
		"perpendicular": {[][]float64{lineA, lineB}, 1}, "tangent": {[][]float64{lineB, circleA}, 1},
		"concentric": {[][]float64{circleA, circleB}, 2}, "midpoint": {[][]float64{loose, lineA}, 2},
		"symmetric": {[][]float64{pointB, loose, lineA}, 2}, "equal": {[][]float64{circleA, circleB}, 1},
		"equidistant": {[][]float64{pointA, pointB, loose}, 1},
	} {
		for _, selectFirst := range []bool{true, false} {
			u := sketching(t)
			u.draw("line", 10, 10, 60, 20)
			u.draw("line", 10, 30, 50, 50)
			u.draw("circle", -30, 30, -20, 30, -30, -20, -25, -20)
			u.draw("point", 40, -20)
			var clicks []float64
			for _, pick := range c.picks {
				clicks = append(clicks, pick...)
			}
			if u.choose(); selectFirst {
				u.choose(clicks...)
			}
			if u.run("constrain." + relation); !selectFirst {
				u.click(clicks...)
			}
			assert.Equal(t, relation, u.relations())
			assert.Equal(t, 16-c.takes, u.freedom(), relation)
			assert.Contains(t, u.look().badges, relation)
		}
	}
}

func TestEditingTools(t *testing.T) {
	const pi = math.Pi
	for name, c := range map[string]struct {
		edit func(*user)
		area float64
	}{
		"corner": {func(u *user) { u.run("sketch.corner"); u.keys("4"); u.click(40, 30, 40, 0) }, 1200 - 2*(16-4*pi)},
		"offset": {func(u *user) { u.draw("offset", 10, 30); u.hover(10, 27); u.keys("5\n") }, 1200 - 600},
		"mirror": {func(u *user) { u.draw("axis", -10, 5, -10, 45); u.draw("mirror", 10, 30, -10, 20) }, 2400},
		"paste":  {func(u *user) { u.run("edit.select-all", "edit.copy", "edit.paste"); u.click(-40, -30) }, 2400},
		"trim": {func(u *user) {
			u.draw("circle", 40, 30, 46, 38)
			u.draw("trim", 35, 30, 40, 25, 34, 22)
		}, 1200 + 75*pi},
		"extend": {func(u *user) {
			u.draw("line", 40, 30, 60, 30, 60, 0, 50, 0)
			u.draw("extend", 52, 0)
		}, 1800},
		"construction": {func(u *user) {
			u.run("sketch.construction")
			u.draw("circle", 10, 10, 15, 10)
			u.draw("circle", 30, 10, 34, 10)
			u.choose(30, 14)
			u.run("sketch.construction")
		}, 1200 - 16*pi},
	} {
		t.Run(name, func(t *testing.T) {
			u := withFixedRectangle(t)
			c.edit(u)
			assert.Empty(t, u.Notice().Text)
			assert.InEpsilon(t, c.area, u.area(), 1e-9)
		})
	}
}

func TestProjectedEdgeFollowsThePart(t *testing.T) {
	u := withPlate(t)
	u.clickAt(vec.XYZ(-10, 0, 10))
	u.run("part.sketch")
	u.draw("project", 10, 10)
	u.draw("circle", 10, 5, 18, 5)
	assert.Equal(t, 1, u.freedom())
	u.run("sketch.finish")
	u.edit("Sketch 1")
	u.drag(10, 5, -10, -5)
	u.run("sketch.finish")
	u.edit("Sketch 2")
	require.Len(t, u.sketch().Curves(), 1)
	assert.InDelta(t, 0, u.sketch().Curves()[0].Bounds().Center().Dist(vec.XYZ(-10, -5, 0)), 1e-6)
}

func TestHandlesArePickedInPointsAtAnyZoom(t *testing.T) {
	for _, notches := range []float64{-20, 0, 40} {
		u := sketching(t)
		u.draw("point", 20, 20)
		u.choose()
		at := u.Camera().Project(vec.XYZ(20, 20, 0))
		u.Mouse(ui.Event{Action: ui.Scroll, At: at, Wheel: notches})
		for distance, picked := range map[float64]bool{-2: true, 12: false} {
			u.choose(u.under(at.Add(vec.XY(distance, -math.Abs(distance)))))
			assert.Equal(t, picked, u.editor().HasSelection(), "%v points away after %v notches", distance, notches)
		}
	}
}

func TestEdgesOfThePartAreProjectedAsTheyAreUsed(t *testing.T) {
	u := withPlate(t)
	u.clickAt(vec.XYZ(-10, 0, 10))
	u.run("part.sketch")
	u.draw("circle", -15, 8, -11, 8)
	u.draw("dimension", -15, 8, -30, 12, -22, 24)
	u.enter("10")
	u.click(-20, 8, -8, 20, -35, 14)
	u.enter("7")
	assert.Equal(t, 1, u.freedom())
	assert.InDelta(t, 0, u.sketch().Curves()[0].Bounds().Center().Dist(vec.XYZ(-20, 13, 0)), 1e-6)

	u.draw("point", 29.8, -19.9)
	assert.Equal(t, 1, u.freedom(), "a click on a corner lands on the projected edge's end")
}

func TestTypedAngleIsTakenFromXInAnyQuadrant(t *testing.T) {
	for _, degrees := range []float64{30, 135, 180, 200, 270, 300, -45, 400} {
		u := sketching(t)
		u.draw("line", 0, 0)
		u.hover(23, 17)
		u.keys(fmt.Sprint("25\t", degrees, "\n"))
		assert.InDelta(t, 0, u.sketch().Curves()[0].End().V2().Dist(vec.Polar(25, degrees*math.Pi/180)), 1e-8, degrees)
		assert.Zero(t, u.freedom(), degrees)
	}
}

func TestHandlesOfOpenCurvesFollowTheCursor(t *testing.T) {
	arc, conic := []float64{10, 10, 50, 10, 30, 30}, []float64{10, 10, 50, 10, 30, 50, 30, 30}
	for _, c := range []struct {
		name, tool string
		clicks     []float64
		drag       [4]float64
		passes     vec.V2
	}{
		{"line's end", "line", []float64{10, 10, 50, 30}, [4]float64{50, 30, 40, 50}, vec.XY(25, 30)},
		{"line's middle", "line", []float64{10, 10, 50, 30}, [4]float64{30, 20, 30, 40}, vec.XY(10, 30)},
		{"arc's centre", "arc-three-point", arc, [4]float64{30, 10, 40, 20}, vec.XY(40, 40)},
		{"arc's rim", "arc-three-point", arc, [4]float64{30, 30, 30, 40}, vec.XY(30, 40)},
		{"arc's end", "arc-three-point", arc, [4]float64{50, 10, 46, 22}, vec.XY(46, 22)},
		{"conic's apex", "conic", conic, [4]float64{30, 50, 30, 60}, vec.XY(30, 35)},
		{"conic's bulge", "conic", conic, [4]float64{30, 30, 30, 40}, vec.XY(30, 40)},
		{"spline's point", "spline", []float64{10, 10, 30, 25, 50, 10}, [4]float64{30, 25, 35, 45}, vec.XY(35, 45)},
	} {
		u := sketching(t)
		u.draw(c.tool, c.clicks...)
		u.choose()
		u.drag(c.drag[0], c.drag[1], c.drag[2], c.drag[3])
		assert.InDelta(t, 0, u.sketch().Curves()[0].Dist(c.passes.V3()), 1e-5, c.name)
	}
}

func TestRedundantConstraintIsNamedAndDoesNotStopTheSolver(t *testing.T) {
	u := withFixedRectangle(t)
	u.choose(10, 0, 10, 30)
	u.run("constrain.parallel")
	assert.Equal(t, "Parallel", fieldsOf[ui.Entry](u)[0].Label)
	assert.Equal(t, ui.Caution, fieldsOf[ui.Note](u)[1].Tone)
	fieldsOf[ui.Entry](u)[1].Click()
	u.fill("10")
	u.run("sketch.finish", "part.pad")
	assert.InEpsilon(t, 40*10*10, u.volume(), 1e-9, "and a value that is still being typed is kept")
}

func TestNamedDimensionReferenceAndDetach(t *testing.T) {
	u := sketching(t)
	u.draw("line", 10, 10, 50, 10, 50, 40, 10, 10)
	u.choose(18, 16)
	u.run("constrain.vertical-distance")
	u.enter("15")
	assert.Equal(t, 3, u.freedom())
	u.click(u.under(u.look().labels["15"].At))
	u.run("sketch.reference")
	assert.Contains(t, u.look().labels, "(15)")
	assert.Equal(t, 4, u.freedom())
	corner := u.sketch().Curves()[0].Start()
	u.choose(corner.X, corner.Y)
	u.run("sketch.detach")
	assert.Equal(t, 6, u.freedom())
}
