package examples_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/assets/examples"
	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/vec"
)

var (
	rounds  = flag.Int("rounds", 24, "how many random edits each example gets")
	helices = flag.Bool("helices", false, "edit the examples with helices too, which are slow to make")
)

// inserted returns a feature that may go anywhere, and what it adds to the volume. It lies far from the part, or
// scratches it so lightly that it only splits faces and edges.
func inserted(random *rand.Rand, mayScratch bool) (_ document.Definition, volume float64) {
	switch roll := random.IntN(4); {
	case roll == 0:
		return document.Plane{From: document.OnBase(document.XZ), Offset: fmt.Sprint(random.IntN(50))}, 0
	case roll == 1 || !mayScratch:
		far := document.Primitive{Shape: document.Sphere, X: fmt.Sprint(1000 + random.IntN(1e5)), Sizes: [3]string{"2"}}
		far.NewBody = true
		return far, 4 * math.Pi / 3
	}
	return document.Primitive{
		Operation: document.Cut, On: document.OnBase(document.XZ), X: fmt.Sprint(0.3 + 8*random.Float64()), Reversed: random.IntN(2) == 0,
		Sizes: [3]string{"0.000244140625", "500", "250"},
	}, 0
}

// No feature may lose what it stands on, and one that moved to another place would spoil the volume.
func TestRandomEditsKeepReferencesAndEqualAFreshRegeneration(t *testing.T) {
	for file, closedForm := range closedForms() {
		if !*helices && (file == "screw.margay" || file == "spring.margay") {
			continue
		}
		t.Run(file, func(t *testing.T) {
			data, err := examples.Files.ReadFile(file)
			require.NoError(t, err)
			original, err := document.ReadPart(data)
			require.NoError(t, err)
			random := rand.New(rand.NewPCG(uint64(len(data)), 5))
			var part *document.Part
			var result *document.Result
			var values map[string]float64
			var added, scratches float64
			for round := range *rounds {
				if round%12 == 0 {
					part, values, added, scratches = original, valuesOf(t, original), 0, 0
				}
				if random.IntN(3) > 0 {
					name := part.Parameters()[random.IntN(len(values))].Name
					if values[name] = valuesOf(t, original)[name] * (1 + 0.25*random.Float64()); name == "bolts" {
						values[name] = math.Round(values[name])
					}
					part, err = part.SetParameter(name, fmt.Sprint(values[name]))
					require.NoError(t, err)
				} else {
					feature, volume := inserted(random, !strings.Contains(string(data), "<shell")) // a shell would line the scratch
					part, _ = part.Insert(2+random.IntN(len(part.Features())-1), feature)
					if added += volume; feature.Kind() == "box" {
						scratches++
					}
				}
				result = regenerate(t, part, result)
				requireSame(t, regenerate(t, part, nil), result)
				require.NoError(t, result.Body.Check())
				// A scratch takes 2⁻¹² mm of a section that is smaller than 100 mm by 100 mm.
				require.InDelta(t, closedForm(values)+added, result.Body.Volume(), 1e-4+scratches*1e4/4096, "round %d", round)
			}
		})
	}
}

func regenerate(t *testing.T, part *document.Part, previous *document.Result) *document.Result {
	result, err := document.Regenerate(t.Context(), part, previous)
	require.NoError(t, err)
	return result
}

func valuesOf(t *testing.T, part *document.Part) map[string]float64 {
	values := map[string]float64{}
	for _, p := range part.Parameters() {
		value, err := part.Lookup()(p.Name)
		require.NoError(t, err)
		values[p.Name] = value.Amount
	}
	return values
}

func requireSame(t *testing.T, fresh, incremental *document.Result) {
	middles := func(o *document.Outcome) (points []vec.V3) {
		for _, edge := range o.Body.Edges() {
			points = append(points, edge.Segment().Mid())
		}
		return points
	}
	for i, o := range fresh.Features {
		other := incremental.Features[i]
		require.Equal(t, o.State, other.State)
		require.Equal(t, o.Frame, other.Frame)
		require.Equal(t, middles(o), middles(other))
		if o.State == document.Failed { // a scratch may miss the part
			require.Equal(t, "box", fresh.Part.Features()[i].Definition.Kind(), o.Err)
			require.ErrorContains(t, o.Err, "cuts nothing")
		}
	}
}
