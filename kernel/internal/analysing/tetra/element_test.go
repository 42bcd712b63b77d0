package tetra

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/vec"
)

func TestOnlyAStrayNodeIsStraightened(t *testing.T) {
	m := &Mesh{Nodes: []vec.V3{{}, {X: 6}, {Y: 1}, {Z: 1}}, Elements: []Element{{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}}}
	for _, edge := range ends {
		m.Nodes = append(m.Nodes, m.Nodes[edge[0]].Lerp(m.Nodes[edge[1]], 0.5))
	}
	m.Nodes[9] = vec.XYZ(1e21, 1e21, 1e21)
	m.StraightenStrays()
	require.InEpsilon(t, 1, m.Volume(), 1e-12)

	curved := vec.XYZ(3, -0.2, 0)
	m.Nodes[4] = curved
	m.StraightenStrays()
	require.Equal(t, curved, m.Nodes[4])
}
