package freecad_test

import (
	"context"
	"image/color"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/internal/freecad"
	"github.com/margay-cad/margay/kernel/vec"
)

// A feature is kept only where it equals what FreeCAD stored, so to have no stand-in is to agree with FreeCAD.
func TestEveryKindOfFeatureRebuilds(t *testing.T) {
	const block = 8000
	for name, volumes := range map[string]map[string]float64{
		"extrusions": {
			"TwoLengths": block + 9*math.Pi*9, "Slanted": block, "OfFace": 9000, "Moved": block - 96, "Idle": block,
		},
		"shaping": {"Piped": 4 * math.Pi * (10 + 10*math.Pi), "Coiled": 11 * math.Pi, "Bevelled": block - 3*60},
		"patterns": {
			"Bound": 1600, "Copied": 2400, "Carved": block - 25*15*5, "RolledBack": block,
			"Overrun": block + 32*math.Pi,
		},
		"workbench": {"Extruded": 84, "Slice": 32 * math.Pi * 70 / 360, "Hollowed": math.Pi * (200 - 112), "Link": 6},
		"options": {
			"Framed": 240 - 12 + 3*math.Pi, "Handle": 60, "Crossed": block + 32, "Ramp": 500, "Leaning": 90,
			"Padded": 32 + 6*math.Pi + 4*math.Pi/3, "Row (3)": 8,
			"Reamed": block - 5*math.Pi/3*(48-60/math.Sqrt(3)+25.0/3),
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := sample(t, name).open(t)
			assert.Empty(t, standIns(d.Part), d.Notes)
			r := rebuilt(t, d.Part)
			assert.NoError(t, r.Body.Check())
			for label, volume := range volumes {
				b := bodyNamed(t, r, label)
				assert.InEpsilon(t, volume, b.Solid.Volume(), 1e-7, label)
				assert.False(t, b.Hidden, label)
			}
		})
	}
}

func bracketVolume(width, height, holes float64) float64 {
	return height * (width*width/2 - (16 - 4*math.Pi) - holes*4*math.Pi/2)
}

func TestFormulasAndPicksFollowEdits(t *testing.T) {
	d := sample(t, "bracket").open(t)
	assert.Empty(t, d.Notes)
	assert.Equal(t, []document.Parameter{
		{Name: "width", Formula: "40 mm"}, {Name: "depth", Formula: "width / 2"},
		{Name: "count", Formula: "width > 30 mm ? 3 : 2"},
	}, d.Part.Parameters())
	assert.InEpsilon(t, bracketVolume(40, 10, 3), d.Body.Volume(), 1e-9)
	assert.Zero(t, d.Outcome(feature(t, d.Part, "Outline").ID).Solve.DOF)
	assert.Zero(t, d.Outcome(feature(t, d.Part, "Marks").ID).Solve.DOF)

	part, err := resized(t, d.Part, "Plate", "length", "16").SetParameter("width", "30 mm")
	require.NoError(t, err)
	r := rebuilt(t, part)
	assert.InEpsilon(t, bracketVolume(30, 16, 2), r.Body.Volume(), 1e-9)
	// The hole keeps 5 mm from the edge that the fillet has since shortened, and a quarter of the depth from the front.
	assert.False(t, r.Body.Contains(vec.XYZ(25+1.9, 3.75, 8.1)))
	assert.True(t, r.Body.Contains(vec.XYZ(25+2.1, 3.75, 8.1)))
}

func TestAttachmentsAndBindersFollowTheirSupports(t *testing.T) {
	r := rebuilt(t, resized(t, sample(t, "patterns").open(t).Part, "SourcePad", "length", "15"))
	assert.InDelta(t, 15, bodyNamed(t, r, "Bound").Solid.Bounds().Min.Z, 1e-6)
	assert.InEpsilon(t, 15*(800-9+9*math.Pi/4), bodyNamed(t, r, "Cloned").Solid.Volume(), 1e-9)

	r = rebuilt(t, resized(t, sample(t, "options").open(t).Part, "JarPad", "length", "15"))
	assert.InEpsilon(t, 2*18*13, bodyNamed(t, r, "Bung").Solid.Volume(), 1e-9)

	d := sample(t, "extrusions").open(t)
	slope := feature(t, d.Part, "Slope").ID
	r = rebuilt(t, resized(t, d.Part, "DatumsPad", "length", "12"))
	assert.InDelta(t, 0, r.Outcome(slope).Frame.Origin.Dist(vec.XYZ(1, 2, 15)), 1e-9)
}

func TestAnEdgeThatOnlyFreeCADHasIsFollowedToo(t *testing.T) {
	d := sample(t, "extrusions").open(t)
	port := func(r *document.Result) vec.V3 {
		return r.Outcome(feature(t, d.Part, "Port").ID).Tool.Bounds().Center()
	}
	moved := port(rebuilt(t, resized(t, d.Part, "DividedPad", "length", "20"))).Sub(port(d.Result))
	assert.InDelta(t, 0, moved.Dist(vec.XYZ(0, 0, 10)), 1e-9)
}

func TestASlantedPadKeepsItsHeightAsItsLength(t *testing.T) {
	r := rebuilt(t, resized(t, sample(t, "extrusions").open(t).Part, "SlantedPad", "length", "12"))
	assert.InEpsilon(t, 9600, bodyNamed(t, r, "Slanted").Solid.Volume(), 1e-9)
}

func TestAStoredShapeStandsInAndSaysWhy(t *testing.T) {
	d := sample(t, "stored").open(t)
	assert.ElementsMatch(t, []string{"Grown", "Plain", "StalePad"}, standIns(d.Part))
	require.Len(t, d.Notes, 2)
	assert.Contains(t, d.Notes[0], "Grown: FreeCAD's stored shape stands in, since there is no equivalent of PartDesign::Scaled")
	assert.Contains(t, d.Notes[1], "(9600 mm³ against 8000 mm³)")
	assert.NoError(t, d.Missing)

	r := rebuilt(t, resized(t, d.Part, "After", "radius", "2"))
	assert.Contains(t, r.Outcome(feature(t, d.Part, "Grown").ID).Warning(), "no equivalent")
	assert.Empty(t, r.Outcome(feature(t, d.Part, "Plain").ID).Warning())
	assert.Len(t, r.Bodies(), 4)
	assert.InEpsilon(t, 8000+9*math.Pi*5-10*(4-math.Pi), bodyNamed(t, r, "Scaled").Solid.Volume(), 1e-9)
}

func TestWhatCanNeitherBeMadeNorReadIsMissing(t *testing.T) {
	a := sample(t, "stored")
	a["Plain.brp"] = "CASCADE Topology V1, (c) Matra-Datavision\nLocations 5"
	d := a.with(t, "Plain", "Shape", "PartShape", `<Part file="Plain.brp"/>`).open(t)
	assert.ErrorContains(t, d.Missing, "Plain: It is missing")
	assert.ErrorContains(t, d.Err(), "Plain")
}

func TestADocumentWithNoStoredShapesIsStillMade(t *testing.T) {
	d := archive{objects: sample(t, "workbench")[objects]}.open(t)
	assert.InEpsilon(t, 84, bodyNamed(t, d.Result, "Extruded").Solid.Volume(), 1e-9)
}

func TestTheFormsOfLaterVersions(t *testing.T) {
	a := sample(t, "bracket")
	support := `<LinkSubList><Link obj="Pad" sub=";#5:1;:H7,F.Face6" shadowed="Face6"/></LinkSubList>`
	a = a.with(t, "Sketch001", "Support", "LinkSubList", `<LinkSubList/>`).
		with(t, "Sketch001", "AttachmentSupport", "LinkSubList", support).
		with(t, "Sketch001", "ExternalGeo", "GeometryList", `<GeometryList><Geometry/><Geometry/>
			<Geometry type="Part::GeomLineSegment"><LineSegment StartX="40" StartY="20" EndX="40" EndY="0"/></Geometry>
			</GeometryList>`).
		with(t, "Row", "Mode", "Enumeration", `<Integer value="1"/>`).
		with(t, "Row", "Offset", "Length", `<Float value="10"/>`).
		with(t, "Pad", "SideType", "Enumeration", `<Integer value="0"/>`).
		with(t, "Pad", "Midplane", "Bool", `<Bool value="true"/>`)
	d := a.open(t)
	assert.Empty(t, d.Notes)
	part, err := resized(t, d.Part, "Plate", "length", "4").SetParameter("width", "60 mm")
	require.NoError(t, err)
	r := rebuilt(t, part)
	assert.InEpsilon(t, bracketVolume(60, 4, 3), r.Body.Volume(), 1e-9)
	assert.False(t, r.Body.Contains(vec.XYZ(35, 7.5, 3)))
}

func TestAPadWithTwoSidesOfItsOwn(t *testing.T) {
	whole := func(n string) string { return `<Integer value="` + n + `"/>` }
	a := sample(t, "extrusions").with(t, "Boss", "SideType", "Enumeration", whole("1")).
		with(t, "Boss", "Type", "Enumeration", whole("0")).with(t, "Boss", "Type2", "Enumeration", whole("3")).
		with(t, "Boss", "UpToFace2", "LinkSub", `<LinkSub value="XY_Plane"><Sub value=""/></LinkSub>`).
		with(t, "Boss", "Offset2", "Length", `<Float value="4"/>`)
	d := a.open(t)
	assert.Empty(t, standIns(d.Part))
	// The second side still ends 4 mm below the block when that is higher.
	r := rebuilt(t, resized(t, d.Part, "TwoLengthsPad", "length", "20"))
	assert.InEpsilon(t, 16000+9*math.Pi*9, bodyNamed(t, r, "TwoLengths").Solid.Volume(), 1e-9)
}

func TestASuppressedFeatureStaysSo(t *testing.T) {
	d := sample(t, "bracket").with(t, "Row", "Suppressed", "Bool", `<Bool value="true"/>`).
		with(t, "Bracket", "Shape", "PartShape", `<Part/>`).open(t)
	assert.True(t, feature(t, d.Part, "Row").Suppressed)
	assert.InEpsilon(t, bracketVolume(40, 10, 1), d.Body.Volume(), 1e-9)
}

func TestColoursAndVisibilityAreKept(t *testing.T) {
	view := func(name, property, value string) string {
		return `<ViewProvider name="` + name + `"><Properties><Property name="` + property + `">` + value +
			`</Property></Properties></ViewProvider>`
	}
	a := sample(t, "stored")
	a["GuiDocument.xml"] = `<Document><ViewProviderData>` + view("Scaled", "ShapeColor", `<PropertyColor value="4278190080"/>`) +
		view("Stale", "Visibility", `<Bool value="false"/>`) + view("Plain", "ShapeAppearance", `<MaterialList file="m"/>`) +
		`</ViewProviderData></Document>`
	a["m"] = "\x01\x00\x00\x00" + "ambi" + "\x00\x30\x20\x10" + strings.Repeat("\x00", 16)
	r := rebuilt(t, a.open(t).Part)
	assert.Equal(t, color.NRGBA{R: 255, A: 255}, bodyNamed(t, r, "Scaled").Colour)
	assert.Equal(t, color.NRGBA{R: 0x10, G: 0x20, B: 0x30, A: 255}, bodyNamed(t, r, "Plain (2)").Colour)
	assert.True(t, bodyNamed(t, r, "Stale").Hidden)
}

func TestExpressions(t *testing.T) {
	plain := sample(t, "bracket")
	for expression, formula := range map[string]string{
		"Sizes.B1 / 4":                         "width / 4",
		"max(1 mm; 2,5 mm * 4, 3 mm)":          "max(1 mm; max(2.5 mm * 4; 3 mm))",
		"Spreadsheet.count == 3 ? 1 cm : 1 in": "count == 3 ? 1 cm : 1 in",
		"sqrt(Spreadsheet.area / 8)":           "sqrt((width * depth) / 8)",
		"pow(2; 3) * mm + 2":                   "(2 ^ 3) * (1 mm) + 2",
		"Fillet.Radius * 2.5":                  "d3_radius * 2.5",
		"25 % 15":                              "(25 - 15 * floor(25 / 15))",
		"-2 ^ 2 + 6":                           "(-2) ^ 2 + 6",
		"2 ^ 3 ^ 2 - 54":                       "(2 ^ 3) ^ 2 - 54",
		"5 * 5 % 15":                           "((5 * 5) - 15 * floor((5 * 5) / 15))",
		"sqrt(1(cm ^ 2))":                      "sqrt((1 * ((1 cm) ^ 2)))",
		"1 / 2mm * 20 mm ^ 2":                  "1 / (2 mm) * (20 * (1 mm) ^ 2)",
		"cath(15; 10; 5)":                      "sqrt(15 ^ 2 - 10 ^ 2 - 5 ^ 2)",
		"Other#Sizes.width":                    "10 mm",
		"Spreadsheet.title":                    "10 mm",
		"Spreadsheet.width":                    "10 mm",
	} {
		d := plain.with(t, "Pad", "ExpressionEngine", "ExpressionEngine",
			`<ExpressionEngine><Expression path="Length" expression="`+expression+`"/></ExpressionEngine>`).open(t)
		assert.Equal(t, formula, feature(t, d.Part, "Plate").Definition.(document.Pad).Length, expression)
		assert.Equal(t, formula == "10 mm", len(d.Notes) > 0, "%s: %v", expression, d.Notes)
	}
}

func TestBadDocumentsAreRefused(t *testing.T) {
	whole := sample(t, "bracket")
	for reason, data := range map[string][]byte{
		"not a FreeCAD document": whole.packed(t)[:500],
		"holds no Document.xml":  archive{"other": ""}.packed(t),
		"is damaged":             archive{objects: whole[objects][:3000]}.packed(t),
		"nested more than":       archive{objects: strings.Repeat("<a>", 100)}.packed(t),
		"lists no objects":       archive{objects: "<Document/>"}.packed(t),
	} {
		_, err := freecad.Read(t.Context(), data)
		assert.ErrorContains(t, err, reason)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := freecad.Read(cancelled, whole.packed(t))
	assert.ErrorIs(t, err, context.Canceled)
}

func TestACycleIsCut(t *testing.T) {
	whole := sample(t, "bracket")
	for _, a := range []archive{
		whole.with(t, "Pad", "BaseFeature", "Link", `<Link value="Row"/>`),
		whole.with(t, "Pad", "ExpressionEngine", "ExpressionEngine",
			`<ExpressionEngine><Expression path="Length" expression="2 * Pocket.Length"/></ExpressionEngine>`),
	} {
		assert.InEpsilon(t, bracketVolume(40, 10, 3), bodyNamed(t, rebuilt(t, a.open(t).Part), "Bracket").Solid.Volume(), 1e-9)
	}
}
