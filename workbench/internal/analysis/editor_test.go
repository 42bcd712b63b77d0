package analysis

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/analysis"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

func TestALoadIsOneUndoStepAndEscapeLeavesNoTrace(t *testing.T) {
	u := newUser(t)
	u.run("study.force")
	assert.True(t, u.Form().Blocked, "it has no face yet")
	u.click(top)
	u.press(ui.Escape)
	assert.Empty(t, u.session().setup.Conditions)

	u.click(top)
	u.run("study.force")
	u.set("Force", "3 mm")
	assert.True(t, u.Form().Blocked)
	u.set("Force", "tall * 1 kg")
	assert.Contains(t, u.labels, "58.8 N")
	u.set("Direction", "By X, Y and Z")
	u.set("X", "5")
	u.press(ui.Enter)
	assert.InDelta(t, 0, u.session().setup.Loads()[0].Vector.Dist(vec.XYZ(5, 0, -58.84)), 1e-9)
	u.run("study.inches")
	assert.Contains(t, u.labels, "13.3 lbf")
	u.run("edit.undo", "edit.undo")
	assert.Empty(t, u.session().setup.Conditions)
}

func TestChangingAFigureMakesAMaterialTheUsersOwn(t *testing.T) {
	u := newUser(t)
	u.run("study.material")
	u.set("Material", "PLA")
	u.set("Poisson's", "0.7")
	assert.True(t, u.Form().Blocked)
	u.set("Poisson's", "0.3")
	u.set("Stiffness", "3 GPa")
	u.press(ui.Enter)
	want := analysis.Material{Name: "My PLA", Young: 3000, Yield: 35.9, Poisson: 0.3, Density: 1.24, Printed: true}
	assert.Equal(t, want, u.session().history.Current().Material())
}

func TestALostFaceStopsTheStudyUntilAnotherIsPicked(t *testing.T) {
	u := newUser(t)
	u.add(analysis.Fixed, end)
	u.inPart(`doc:box{length = 70, width = 6, height = 6}`)
	assert.Equal(t, "Fixed 1: its face is no longer in the part: pick another.", u.Form().Problem)
	assert.True(t, u.Form().Blocked)
	u.do(func() { u.Tree()[2].Click(ui.Event{Double: true}) })
	u.click(vec.XYZ(35, 0, 3))
	u.press(ui.Enter)
	assert.NoError(t, u.session().setup.Err())
}

func TestALoosePartIsShownMovingAndThenRests(t *testing.T) {
	u := newUser(t)
	u.needPrograms()
	u.add(analysis.Sliding, top)
	u.add(analysis.Sliding, front)
	u.add(analysis.Force, end)
	u.run("study.solve")
	assert.Equal(t, "The part can still slide along X: hold another face.", u.Form().Problem)
	assert.Len(t, u.Scene().Bodies, 2)
	assert.Zero(t, u.Update(time.Now().Add(time.Minute)))
}

func TestAResultIsProbedExportedAndOutdated(t *testing.T) {
	u := newUser(t)
	u.needPrograms()
	u.add(analysis.Sliding, front)
	u.add(analysis.Sliding, end)
	u.add(analysis.Sliding, top)
	u.script(`doc:pressure({{-30, 0, 3}}, 47)`)
	u.run("study.solve")
	require.Equal(t, "Result", u.Form().Title, u.Form().Problem)
	assert.Contains(t, u.Form().Fields, ui.Note{Text: "It holds, with a safety factor of 5.", Tone: ui.Good})
	u.set("Show", "Safety factor")
	u.click(top)
	assert.Contains(t, u.labels, "Safety factor 5")

	u.chosen = filepath.Join(t.TempDir(), "bar.vtu")
	u.run("file.export")
	u.press(ui.Enter)
	assert.FileExists(t, u.chosen)

	solved := u.session().result.Statics
	u.script(`doc:material("S355")`)
	u.run("study.solve")
	assert.Same(t, solved, u.session().result.Statics, "only the strength has changed")
	assert.Contains(t, u.labels, "Worst: 7.55")

	u.inPart(`doc:set("tall", 7)`)
	assert.Contains(t, u.labels, "Out of date")
	assert.NotEmpty(t, u.Tree()[len(u.Tree())-1].Warning)
	u.run("study.edit-part", "edit.undo", "view.finish-in-place")
	assert.NotContains(t, u.labels, "Out of date")
}

func TestModesMove(t *testing.T) {
	u := newUser(t)
	u.needPrograms()
	u.add(analysis.Fixed, end)
	u.run("study.frequencies")
	u.set("Count", "1")
	u.press(ui.Enter)
	assert.InEpsilon(t, 1392, u.session().result.Vibrations.Frequencies[0], 0.01)
	var shapes [2][]vec.V3
	for i := range shapes {
		u.Update(time.Unix(0, 0).Add(time.Duration(i) * swingTime / 4))
		shapes[i] = u.Scene().Skins[0].Points
	}
	assert.Greater(t, vec.BoxOf(shapes[1]...).Diagonal(), vec.BoxOf(shapes[0]...).Diagonal())
}

func TestClosingATabWhileItSolvesLeavesNothing(t *testing.T) {
	u, temporary := newUser(t), t.TempDir()
	u.needPrograms()
	t.Setenv("TMPDIR", temporary)
	u.script(`doc:fix({{30, 0, 3}}) doc:gravity()`)
	left := func() int {
		entries, _ := os.ReadDir(temporary)
		return len(entries)
	}
	solve(u.session())
	require.Eventually(t, func() bool { return left() > 0 }, time.Minute, time.Millisecond)
	u.Current().History.MarkSaved()
	u.Tabs()[1].Close()
	assert.Zero(t, left())
}

func TestAMissingProgramOpensTheDialogThatTakesItsPath(t *testing.T) {
	u := newUser(t)
	t.Setenv("MARGAY_GMSH", filepath.Join(t.TempDir(), "gone"))
	u.script(`doc:fix({{30, 0, 3}}) doc:gravity()`)
	u.run("study.solve")
	assert.Equal(t, "Solver programs", u.Form().Title)
}

func TestAnAnswerThatHasNotSettledIsRefinedFromWhereItStopped(t *testing.T) {
	u := newUser(t)
	u.needPrograms()
	u.add(analysis.Fixed, end)
	u.script(`doc:force({{-30, 0, 3}}, 0, 0, -10)`)
	s := u.session()
	first, err := s.setup.Solve(t.Context(), analysis.Options{Passes: 1})
	require.NoError(t, err)
	u.do(func() { s.show(first, true) })
	offer, offered := u.Form().Fields[1].(ui.Buttons)
	require.True(t, offered)

	u.do(offer[0].Run)
	finer := s.result.Statics
	assert.True(t, finer.Settled && !s.canGoFurther())
	assert.Greater(t, finer.Nodes, first.Statics.Nodes)
	assert.InEpsilon(t, 600, finer.Reactions[0].Moment.Y, 1e-3)
}
