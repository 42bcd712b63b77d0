package trimesh_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/vec"
)

func TestSliversGoAndTheShapeStays(t *testing.T) {
	const width = 1e-5
	whole := octahedron(3)
	a, b, c := whole[0][0], whole[0][1], whole[0][2]
	centre := a.Add(b).Add(c).Scale(1.0 / 3)
	for name, p := range map[string]vec.V3{
		"needles": a.Lerp(centre, 1e-7), "a cap": a.Lerp(b, 0.3).Lerp(centre, 1e-7), "none": centre,
	} {
		m := meshOf(append([][3]vec.V3{{a, b, p}, {b, c, p}, {c, a, p}}, whole[1:]...)).WithoutSlivers(width)
		require.Empty(t, m.OpenSides(), name)
		require.InEpsilon(t, 36, m.Shells()[0].Volume, width, name)
		for i := range m.Triangles {
			require.Greater(t, m.Normal(i).Len(), 1.0, name)
		}
	}
}
