package occ_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/internal/body"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/vec"
)

// sample returns a file that FreeCAD wrote, by the script beside the tests of package freecad.
func sample(t testing.TB, name string) []byte {
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	return data
}

func TestBothFormsGiveTheSameSolids(t *testing.T) {
	text := sample(t, "shapes.brp")
	forms := map[string][]byte{
		"text": text, "binary": sample(t, "shapes.bin"), "CRLF": bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n")),
	}
	// A sphere, a torus, a mirrored cone, a prism on a periodic spline, a lofted cone and a turned parabola.
	volumes := []float64{4 * math.Pi / 3, 6 * math.Pi * math.Pi, 4 * math.Pi, 488.0 / 45, 7 * math.Pi, 128 * math.Pi / 15}
	for name, data := range forms {
		t.Run(name, func(t *testing.T) {
			shape, err := occ.Read(data, vec.Translation(vec.XYZ(0, 10, 0)))
			require.NoError(t, err)
			solids, err := shape.Solids(t.Context())
			require.NoError(t, err)
			require.Len(t, solids, len(volumes))
			for i, s := range solids {
				assert.NoError(t, body.Exact(s.Solid).Check(t.Context()))
				assert.InEpsilon(t, volumes[i], body.Exact(s.Solid).Mass().Volume, 1e-6, i)
			}
			// These are FreeCAD's count of edges, its Edge7 and its Vertex5.
			require.Len(t, shape.Edges, 18)
			edge, err := shape.Edges[6].Segment()
			require.NoError(t, err)
			assert.InDelta(t, 0, edge.Mid().Dist(vec.XYZ(0.8839745962, 12, 4.7990381057)), 1e-9)
			assert.InDelta(t, 0, shape.Vertices[4].Dist(vec.XYZ(-0.7320508076, 12, 4)), 1e-9)
		})
	}
}

func TestAFileThatIsCutShortIsRefused(t *testing.T) {
	for _, name := range []string{"shapes.brp", "shapes.bin"} {
		data := sample(t, name)
		for end := 0; end < len(data)-10; end += 37 {
			_, err := occ.Read(data[:end], vec.Identity())
			assert.Error(t, err, "%s, cut at %d", name, end)
		}
	}
}

func TestSharingCannotMultiplyWithoutEnd(t *testing.T) {
	const levels = 60
	var file strings.Builder
	fmt.Fprintf(&file, "CASCADE Topology V1, (c) Matra-Datavision\nLocations 0\nCurves 0\nSurfaces 0\nTShapes %d\n", levels+1)
	file.WriteString("Co\n\n1100000\n*\n")
	for number := levels + 1; number > 1; number-- {
		fmt.Fprintf(&file, "Co\n\n1100000\n+%[1]d 0 +%[1]d 0 *\n", number)
	}
	_, err := occ.Read([]byte(file.String()+"+1 0"), vec.Identity())
	assert.ErrorContains(t, err, "repeats its parts too often")
}

func readsOrIsRefused(t *testing.T, data []byte) {
	shape, err := occ.Read(data, vec.Identity())
	if err != nil {
		return
	}
	solids, _ := shape.Solids(t.Context())
	for _, s := range solids {
		assert.NotEmpty(t, s.Faces())
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample(f, "shapes.brp"))
	f.Add(sample(f, "shapes.bin"))
	f.Fuzz(readsOrIsRefused)
}

// FuzzValues keeps the syntax and changes numbers, which reaches the geometry.
func FuzzValues(f *testing.F) {
	text := string(sample(f, "shapes.brp"))
	places := regexp.MustCompile(`\S+`).FindAllStringIndex(text, -1)
	numbers := strings.Fields("0 1 2 3 -1 3.001 1e-9 1e-300 1e5 1e11 1.5707963267948966 nan inf")
	for seed := range uint64(30) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		random, changed := rand.New(rand.NewPCG(seed, 0)), text
		for i := random.IntN(len(places)); i >= 0; i -= 1 + random.IntN(len(places)) {
			changed = changed[:places[i][0]] + numbers[random.IntN(len(numbers))] + changed[places[i][1]:]
		}
		readsOrIsRefused(t, []byte(changed))
	})
}
