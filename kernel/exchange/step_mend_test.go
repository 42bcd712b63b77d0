package exchange

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	kt "github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// mended reads a faulty file, and requires a note and a sound solid that can be cut through a point in each direction.
func mended(t *testing.T, text, note string, through vec.V3) *solid.Solid {
	t.Helper()
	m := decoded(t, "a.step", []byte(text))
	require.Contains(t, strings.Join(m.Notes(), " "), note)
	s := m.Solid()
	kt.RequireSound(t, s, "the mended solid")
	for _, corner := range []vec.V3{
		vec.XYZ(through.X, -50, -50), vec.XYZ(-50, through.Y, -50), vec.XYZ(-50, -50, through.Z),
	} {
		knife := kt.Moved(box(100, 100, 100), corner.X, corner.Y, corner.Z)
		below, above := less(s, knife), kt.Must(solid.Intersect(t.Context(), s, knife))
		kt.RequireSound(t, below, "a half")
		require.InEpsilon(t, s.Volume(), below.Volume()+above.Volume(), 1e-4)
	}
	return s
}

// replacing changes every match of a pattern, of which there must be one.
func replacing(tb testing.TB, text, pattern, replacement string) string {
	require.Regexp(tb, pattern, text)
	return regexp.MustCompile(pattern).ReplaceAllString(text, replacement)
}

func TestSTEPAnyOneEdgeMayRunBackward(t *testing.T) {
	notched := less(box(10, 10, 10), kt.Moved(rod(3, 6), 9, 9, 5), kt.Moved(rod(1, 6), 3, 3, 5))
	text, turned := stepOf(t, notched), map[string]string{".T.": ".F.", ".F.": ".T."}
	var faulty []string
	for _, m := range regexp.MustCompile(`ORIENTED_EDGE\([^;]*(\.[TF]\.)\)`).FindAllStringSubmatchIndex(text, -1) {
		faulty = append(faulty, text[:m[2]]+turned[text[m[2]:m[3]]]+text[m[3]:])
	}
	for _, m := range regexp.MustCompile(`BOUND\([^;]*(\.[TF]\.)\)`).FindAllStringSubmatchIndex(text, -1) {
		faulty = append(faulty, text[:m[2]]+turned[text[m[2]:m[3]]]+text[m[3]:])
	}
	for _, m := range regexp.MustCompile(`EDGE_CURVE\('',(#\d+),(#\d+)`).FindAllStringSubmatchIndex(text, -1) {
		faulty = append(faulty, text[:m[2]]+text[m[4]:m[5]]+","+text[m[2]:m[3]]+text[m[5]:])
	}
	require.Greater(t, len(faulty), 60)
	for i, text := range faulty {
		s := decoded(t, "a.step", []byte(text)).Solid()
		require.NoError(t, s.Check(), i)
		require.InEpsilon(t, notched.Volume(), s.Volume(), 1e-12, i)
	}
	mended(t, faulty[0], "backward edges turned: 1", vec.XYZ(3.1, 3.2, 7))
}

func TestSTEPFaceOfNoWidthGoes(t *testing.T) {
	const ledge = 1.0 / 1024
	stepped := fused(box(10, 10, 5), kt.Moved(box(10+ledge, 10, 5), 0, 0, 5))
	text := replacing(t, stepOf(t, stepped), regexp.QuoteMeta(fmt.Sprint(10+ledge)), "10.000001")
	s := mended(t, text, "faces of no width removed: 1", vec.XYZ(4, 4, 4))
	require.InDelta(t, 1000, s.Volume(), 1e-3)
}

func TestSTEPHoleMayTouchTheOutline(t *testing.T) {
	for _, depth := range []float64{5, 3} {
		text := stepOf(t, less(box(20, 10, 5), kt.Moved(rod(2, 5), 8, 2.25, 5-depth)))
		for _, overlap := range []float64{0, 1e-6, 0.002} {
			t.Run(fmt.Sprint(depth, overlap), func(t *testing.T) {
				moved := replacing(t, text, `,2\.25,`, fmt.Sprintf(",%f,", 2-overlap))
				s := mended(t, moved, "touching outlines", vec.XYZ(7, 1, 3.5))
				require.InDelta(t, 1000-4*math.Pi*depth, s.Volume(), 1e-9+overlap*20*5, "blurred over the wall")
			})
		}
		require.Contains(t, refusal(t, "a.step", []byte(replacing(t, text, `,2\.25,`, ",1.5,"))), "cross")
	}
}

func TestSTEPFacesThatDoNotMeetAreBent(t *testing.T) {
	slab, drum := box(20, 20, 10), rod(10, 10)
	corner, _ := slab.NearestEdge(vec.XYZ(20, 20, 5))
	rim, _ := drum.NearestEdge(vec.XYZ(10, 0, 10))
	for _, c := range []struct {
		part    *solid.Solid
		radius  string
		through vec.V3
	}{
		{kt.Must(solid.Fillet(t.Context(), slab, []solid.Edge{corner}, 4, "")),
			`(CYLINDRICAL_SURFACE\('',#\d+,)4\.`, vec.XYZ(18, 18, 5)},
		{kt.Must(solid.Fillet(t.Context(), drum, []solid.Edge{rim}, 4, "")),
			`(TOROIDAL_SURFACE\('',#\d+,6\.,)4\.`, vec.XYZ(1, 7, 8)},
	} {
		for _, gap := range []float64{0.05, -0.6} {
			t.Run(fmt.Sprint(c.through, gap), func(t *testing.T) {
				text := replacing(t, stepOf(t, c.part), c.radius, fmt.Sprint("${1}", 4+gap))
				s := mended(t, text, "faces bent to meet their neighbours: 1", c.through)
				require.InDelta(t, c.part.Volume(), s.Volume(), math.Abs(gap)*c.part.Area()/10)
				require.Less(t, s.Tolerance(), geom.MaxTolerance/5)
			})
		}
	}
}

func TestSTEPGapThatIsWiderThanTheFaceBesideItIsClosed(t *testing.T) {
	drum := rod(10, 4.001)
	rim, _ := drum.NearestEdge(vec.XYZ(10, 0, 4))
	rounded := kt.Must(solid.Fillet(t.Context(), drum, []solid.Edge{rim}, 4, "")) // 0.001 of the wall is left
	text := replacing(t, stepOf(t, rounded), `(TOROIDAL_SURFACE\('',#\d+,6\.,)4\.`, "${1}4.002")
	s := mended(t, text, "faces bent to meet their neighbours: 1", vec.XYZ(1, 7, 2))
	require.Less(t, s.Tolerance(), 0.0005)
	require.InEpsilon(t, rounded.Volume(), s.Volume(), 1e-3)
}

func TestSTEPWideGapsBetweenFacesThatCrossAreClosed(t *testing.T) {
	for _, gap := range []float64{0.013, 0.6} {
		text := edited(t, stepOf(t, rod(10, 10)), `(CIRCLE\('',#\d+,)10\.\)`, fmt.Sprint("${1}", 10+gap, ")"))
		s := mended(t, text, fmt.Sprintf("up to %v mm off", gap), vec.XYZ(1, 2, 3))
		require.InEpsilon(t, 1000*math.Pi, s.Volume(), 1e-5)
	}
}

func TestSTEPSplineThatStopsShortOfItsEdgesIsStretched(t *testing.T) {
	lid := cushion(10, 9)
	for i := range 3 {
		lid[i].X = 0.1
	}
	s := mended(t, withLid(t, cushionSurface, lid), "faces bent", vec.XYZ(0.05, 4, 10.5))
	require.InDelta(t, 1100, s.Volume(), 1)
}

func TestSTEPRingThatCrossesItsAxisIsCutOffThere(t *testing.T) {
	text := stepOf(t, kt.Revolved(t, 90, kt.Circle(8, 0, 7.75)))
	s := mended(t, replacing(t, text, `7\.75\)`, "8.1)"), "have been moved", vec.XYZ(3, 4, 5))
	// By Pappus, but for the lens beyond the axis.
	require.InDelta(t, math.Pi*8.1*8.1*8*math.Pi/2, s.Volume(), 0.02)
}

func TestSTEPLooseEdgeDoesNotBlurDetailElsewhere(t *testing.T) {
	lid := cushion(10, 9)
	lid[1].X = 0.01
	loose := fromSTEP(t, withLid(t, cushionSurface, lid))
	require.Greater(t, loose.Tolerance(), 0.005)
	peg := fused(kt.Moved(rod(2.001, 1), 5, 5, -1), kt.Moved(rod(2, 1), 5, 5, -2))
	s, knife := fused(loose, peg), kt.Moved(box(20, 20, 20), -5, 4.3, -5)
	below, above := less(s, knife), kt.Must(solid.Intersect(t.Context(), s, knife))
	require.NoError(t, below.Check())
	require.InEpsilon(t, s.Volume(), below.Volume()+above.Volume(), 1e-4)
}

func TestSTEPAFloorThatIsSunkThroughTheBottomIsNeverLeftSo(t *testing.T) {
	cup := stepOf(t, less(box(10, 10, 10), kt.Moved(box(4, 4, 9), 3, 3, 1.25)))
	require.Contains(t, refusal(t, "a.step", []byte(replacing(t, cup, `,1\.25\)`, ",-1.25)"))), "run into itself")
}

func TestSTEPAnArmThatReachesThroughAnotherIsUnitedWithIt(t *testing.T) {
	// A peg on one jaw of a clamp, made so long that it ends inside the other.
	clamp := less(box(10, 10, 10), kt.Moved(box(10, 10, 6), 2, 0, 2))
	pegged := kt.Must(solid.Union(t.Context(), clamp, kt.Moved(box(2, 2, 4.25), 5, 4, 1)))
	s := mended(t, replacing(t, stepOf(t, pegged), `,5\.25\)`, ",9.25)"), "united with itself", vec.XYZ(6, 5, 5))
	require.InEpsilon(t, clamp.Volume()+2*2*6, s.Volume(), 1e-12)
}
