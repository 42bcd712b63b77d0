package document_test

import (
	"math"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

func TestSweepsAndLoftsOfTheSecondFormat(t *testing.T) {
	data := kerneltest.Must(os.ReadFile("../../testdata/format-2-sweeps.margay"))
	part, err := document.ReadPart(data)
	require.NoError(t, err)
	assert.Equal(t, string(data), encoded(t, part))
	// An upright pipe 13 long, a parallel one that rises by 12, a paraboloid, and a reducer.
	requireVolume(t, math.Pi*(13+12+12+6*83.0/35), regenerate(t, part, nil))
}

func TestRoundCornersRadialLoftsAndTaperedHolesOfTheSecondFormat(t *testing.T) {
	data := kerneltest.Must(os.ReadFile("../../testdata/format-2-options.margay"))
	part, err := document.ReadPart(data)
	require.NoError(t, err)
	assert.Equal(t, string(data), encoded(t, part))
	// A frame with round corners, a bar swept from its middle, and a cylinder with a hole from radius 2 to 1.
	requireVolume(t, 228+3*math.Pi+60+math.Pi*(32-7.0/3), regenerate(t, part, nil))
}

func TestOnlyWhatIsNewRaisesTheVersionOfASweepOrALoft(t *testing.T) {
	dot := sketch.New()
	element := dot.AddPoint(vec.XY(1, 1))
	part, disc := document.NewPart().Add(document.Sketch{Geometry: withCircle(sketch.New(), 0, 0, 2)})
	part, tip := part.Add(document.Sketch{Geometry: dot})
	part, point := part.Add(document.Point{})
	to := func(end document.Ref) []document.Ref { return refs(document.OfFeature(disc), end) }
	discs := to(document.OfFeature(disc))
	for version, definitions := range map[string][]document.Definition{
		"1": {document.Sweep{}, document.Loft{Sections: discs}, document.Loft{Straight: true, TangentEnd: true}},
		"2": {
			document.Sweep{Upright: true}, document.Sweep{Parallel: true},
			document.Sweep{Rounded: true}, document.Sweep{Midway: true}, document.Loft{Sections: discs, Radial: true},
			document.Loft{Sections: discs, TangentStart: true}, document.Loft{Sections: to(document.OfFeature(tip))},
			document.Loft{Sections: to(document.OfFeature(point))},
			document.Loft{Sections: to(document.OfElement(tip, element))},
		},
	} {
		for _, d := range definitions {
			made, _ := part.Add(d)
			assert.Contains(t, encoded(t, made), `<margay version="`+version+`"`, "%+v", d)
		}
	}
}
