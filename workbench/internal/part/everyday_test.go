package part

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/exchange"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// clickLabel clicks a dimension on the model.
func (u *user) clickLabel(text string) {
	u.Helper()
	labels := u.look().labels
	require.Contains(u, labels, text)
	u.clickAt(u.Camera().Unproject(labels[text].At))
}

func TestDimensionsAreEditedOnTheModel(t *testing.T) {
	u := newUser(t)
	u.script(`doc:pad{length = 6, sketch = doc:sketch("XY", function(s)
		local r = s:rectangle(0, 0, 40, 20); s:length(r.curves[1], 40); s:length(r.curves[2], 20) end)}`)
	u.run("view.fit")
	u.clickRow("Pad 1")
	u.clickLabel("6")
	u.fill("half")
	u.fill("t = 5")
	u.keys("\n")
	assert.Equal(t, []document.Parameter{{Name: "t", Formula: "5 mm"}}, u.session().history.Current().Parameters())

	u.clickLabel("20")
	u.fill("0.25 *")
	u.clickLabel("40")
	u.keys("\n")
	assert.InEpsilon(t, 40*10*5, u.volume(), 1e-9)
	u.clickLabel("40")
	u.enter("60")
	u.clickLabel("t = 5")
	u.enter("2")
	assert.InEpsilon(t, 60*15*2, u.volume(), 1e-9)
	assert.Contains(t, u.bytes(), `<margay version="2"`)

	u.clickLabel("60")
	u.enter("d1_14 / 0")
	assert.NotEmpty(t, u.number().Problem)
	u.keys(escape)
	u.run("edit.undo")
	assert.InEpsilon(t, 60*15*5, u.volume(), 1e-9)
}

func TestAnyFieldMakesAParameter(t *testing.T) {
	u := sketching(t)
	u.draw("rectangle", 10, 10, 50, 30)
	u.draw("dimension", 30, 10, 30, 2)
	u.enter("w = 8")
	assert.InEpsilon(t, 32, u.area(), 1e-9, "the first dimension scales the whole sketch")
	u.run("sketch.parameters")
	u.typeInto(fieldsOf[ui.Parameter](u)[0].Formula, "16")
	u.keys("\n")
	assert.InEpsilon(t, 64, u.area(), 1e-9)
	u.run("sketch.finish", "part.pad")
	for _, typed := range []string{"h = 1", "he = w", "height = w / 2"} {
		u.fill(typed)
	}
	u.keys("\n")
	assert.InEpsilon(t, 512, u.volume(), 1e-9)
	assert.Len(t, u.session().history.Current().Parameters(), 2)
}

func TestPadTakesTheSelectedFace(t *testing.T) {
	u := withPlate(t)
	before, box := u.volume(), u.session().model.body.solid.Bounds()
	u.clickAt(vec.XYZ(box.Min.X+2, box.Min.Y+2, box.Max.Z))
	u.run("part.pad")
	assert.Equal(t, "Top face of Pad 1", fieldsOf[ui.Pick](u)[0].Value)
	u.enter(expr.Format(box.Size().Z, expr.Length))
	assert.InEpsilon(t, 2*before, u.volume(), 1e-9)
}

func TestTheDialogFindsTheDirectionThatWorks(t *testing.T) {
	u := withBlock(t, `doc:sketch(doc:plane{from = "XY", offset = 30}, function(s) s:rectangle(-1, -1, 1, 1) end)`)
	u.run("part.pad")
	u.option("Up to next")
	u.keys("\n")
	assert.InEpsilon(t, 8080, u.volume(), 1e-9)

	u.clickAt(vec.XYZ(20, 0, 5))
	u.run("part.thicken")
	u.toggle("Cut")
	u.keys("\n")
	assert.InEpsilon(t, 7680, u.volume(), 1e-9)
}

func TestCommandsAnswerToOtherNamesAndSayWhatTheyLack(t *testing.T) {
	u := sketching(t)
	u.run("sketch.finish")
	for query, id := range map[string]string{
		"extrude": "part.pad", "revolve": "part.shaft", "press pull": "part.offset-faces",
	} {
		assert.Equal(t, id, u.Commands.Search(query)[0].ID)
	}
	u.keys("u")
	assert.Contains(t, u.Notice().Text, "Fillet needs a body")
}

func TestPicksAreToldApartAndARoundFaceShowsItsSize(t *testing.T) {
	u := withBlock(t, `doc:hole{on = {0, 0, 10}, size = "M8"}`)
	u.clickAt(vec.XYZ(-3.18, 3.18, 8))
	assert.Contains(t, u.Status().Hint, "Ø9 mm")
	assert.Contains(t, u.look().labels, "Ø9")
	u.keys(escape)
	u.run("part.fillet")
	for _, p := range []vec.V3{{X: 10, Y: -10, Z: 10}, {X: 20, Z: 10}, {X: 20, Y: -10, Z: 4}} {
		u.clickAt(p)
	}
	var names []string
	for _, entry := range fieldsOf[ui.Entry](u) {
		names = append(names, entry.Label)
	}
	assert.Equal(t, []string{"Top front edge of Box 1", "Top right edge of Box 1", "Front right edge of Box 1"}, names)
}

func TestARingTurnsABody(t *testing.T) {
	u := withBlock(t, "")
	u.run("part.move")
	u.toggle("Turn")
	tool, _ := u.session().Tool.(*featureTool)
	rings := tool.rings()
	ring := rings[slices.IndexFunc(rings, func(d dial) bool { return d.Field == "about-z" })]
	for i, action := range []ui.Action{ui.Move, ui.Press, ui.Move, ui.Move, ui.Release} {
		u.mouseAt(action, u.Camera().Unproject(ring.at([]float64{25, 25, 70, 114, 114}[i])))
	}
	assert.Equal(t, "90°", u.field("About Z").Text)
	u.keys("\n")
	assert.InDelta(t, 40, u.session().model.body.solid.Bounds().Size().Y, 1e-9)
}

func TestTextIsTypedEditedAndUndone(t *testing.T) {
	u := sketching(t)
	u.draw("text", 10, 10)
	u.typeInto(fieldsOf[*ui.TextBox](u)[0], "H{2 * 4}")
	u.field("Size").Type("20")
	u.keys("\n")
	small := u.area()
	u.doubleClickAt(u.inSketch(17, 12))
	u.field("Size").Type("40")
	u.keys("\n")
	assert.InEpsilon(t, 4*small, u.area(), 1e-9)
	u.drag(24, 14, 34, 24)
	assert.InDelta(t, 20, u.sketch().At(u.sketch().Stamps()[0].At).X, 1e-6)
	u.run("edit.undo", "edit.undo")
	assert.InEpsilon(t, small, u.area(), 1e-9)
}

func TestPatternChamferAndScaleInASketch(t *testing.T) {
	u := sketching(t)
	u.draw("rectangle", 10, 10, 20, 20)
	u.draw("corner-chamfer", 20, 20)
	u.draw("circular-pattern", 15, 10)
	u.enter("4")
	assert.InEpsilon(t, 4*98, u.area(), 1e-9)
	u.run("sketch.transform")
	u.enter("0.5")
	assert.InEpsilon(t, 98, u.area(), 1e-9)
	u.draw("measure")
	assert.Contains(t, u.Status().Hint, "a point or a curve")
}

func TestAPictureIsScaledByTwoPoints(t *testing.T) {
	u := sketching(t)
	var data bytes.Buffer
	require.NoError(t, png.Encode(&data, image.NewGray(image.Rect(0, 0, 30, 20))))
	require.NoError(t, os.WriteFile(filepath.Join(u.folder, "scan.png"), data.Bytes(), 0o600))
	u.runOn("sketch.picture", "scan.png")
	width := u.field("Width").Value
	u.click(-10, 5, 10, 5)
	u.field("Distance").Type("50")
	u.keys("\n")
	assert.InEpsilon(t, 2.5*width, u.sketch().Stamps()[0].Value("width"), 1e-6)
	assert.Empty(t, u.sketch().Curves())
	_, err := document.ReadPart([]byte(u.bytes()))
	assert.NoError(t, err)
}

func TestASliceShowsTheSectionToProject(t *testing.T) {
	u := withBlock(t, "")
	u.clickRow("Right (YZ)")
	u.run("part.sketch", "sketch.slice")
	assert.InEpsilon(t, 4000, u.Scene().Bodies[0].Solid.Volume(), 1e-9)
	u.hover(3, 3)
	assert.Contains(t, u.Status().Position, "Y 3.00   Z 3.00")
	u.run("sketch.project-section")
	assert.Equal(t, vec.XY(20, 10), u.sketch().Bounds().Size())
	u.run("sketch.finish")
	assert.InEpsilon(t, 8000, u.Scene().Bodies[0].Solid.Volume(), 1e-9)
}

func TestAMeshBodyShowsOnlyItsCreases(t *testing.T) {
	u := newUser(t)
	path := filepath.Join(u.folder, "rod.stl")
	rod, err := solid.Cylinder(5, 20)
	require.NoError(t, err)
	require.NoError(t, exchange.ExportBodies(t.Context(), path, []exchange.Body{{Solid: rod}}, exchange.Options{}))
	u.Open(path)
	u.settle()
	shown := u.Scene().Bodies[0].Mesh
	for _, line := range shown.Edges {
		assert.True(t, len(line) == 0 || line[0].Z == line[1].Z, "only the rims are drawn")
	}
	for _, face := range shown.Faces {
		if p, normal := face.Positions[0], face.Normals[0]; math.Abs(normal.Z) < 0.5 {
			assert.InDelta(t, 0, normal.AngleTo(p.V2().V3()), 1e-3)
		}
	}
}

func TestTheRimOfAHoleStandsForItsWall(t *testing.T) {
	u := newUser(t)
	u.script(`doc:box{length = 40, width = 20, height = 10}; doc:hole{on = {0, 0, 10}, diameter = 6}`)
	u.run("view.fit")
	u.clickAt(vec.XYZ(-1.8, 2.4, 10))
	require.Equal(t, edge, u.session().Selection[0].kind)
	u.session().View.Camera.Scale /= 4
	zoomed := u.Camera()
	u.run("part.resize-faces")
	u.enter("8")
	assert.Equal(t, zoomed, u.Camera(), "the view stays on the detail")
	assert.InEpsilon(t, 8000-160*math.Pi, u.volume(), 1e-9)
}
