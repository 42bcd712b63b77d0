package elastic

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/internal/analysing/program"
	kt "github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// pulledBar returns a mesher of a bar whose stress is 10 MPa, and which stretches by 0.1 mm.
func pulledBar(t *testing.T) *mesher {
	for _, needed := range []program.Program{program.Gmsh, program.CalculiX} {
		if _, err := needed.Find(); err != nil {
			require.Empty(t, os.Getenv("CI"), err)
			t.Skip(err)
		}
	}
	bar := kt.Extruded(t, vec.V3{Z: 20}, kt.Circle(0, 0, 10))
	end := func(z float64) Region {
		face, _ := bar.NearestFace(vec.V3{Z: z})
		return Region{Faces: []solid.Face{face}}
	}
	m := &mesher{Problem: &Problem{
		Solid: bar, Young: 2000, Supports: []Support{{Region: end(0)}}, Loads: []Load{{Region: end(20), Pressure: -10}},
	}}
	require.NoError(t, m.prepare(t.Context()))
	m.folder = kt.Must(program.NewFolder())
	t.Cleanup(m.folder.Remove)
	return m
}

// failOn has a program fail where its input holds a word.
func failOn(t *testing.T, p program.Program, variable, input, word string) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	path := filepath.Join(t.TempDir(), "program")
	script := fmt.Sprintf("#!/bin/sh\ngrep -q %s %s || exec '%s' \"$@\"\nexit 1\n", word, input, kt.Must(p.Find()))
	require.NoError(t, os.WriteFile(path, []byte(script), 0o700))
	t.Setenv(variable, path)
}

func stretched(t *testing.T, m *mesher, model *Model, iterate bool) *Solution {
	m.singular = m.zonesOf(model)
	s := kt.Must(m.solve(t.Context(), model, 0, iterate))
	assert.InEpsilon(t, 0.1, s.MaxDisplacement, 1e-3)
	assert.InEpsilon(t, 10, s.Highest.Stress, 0.02)
	return s
}

func TestIterationFindsTheAnswerOrGivesWayToTheDirectSolver(t *testing.T) {
	m := pulledBar(t)
	model := kt.Must(m.start(t.Context()))
	assert.True(t, stretched(t, m, model, true).Deck.Iterative)
	failOn(t, program.CalculiX, "MARGAY_CCX", "job.inp", "ITERATIVE")
	assert.False(t, stretched(t, m, model, true).Deck.Iterative)
}

func TestTrianglesAreMeshedWhereTheExactFacesFail(t *testing.T) {
	m := pulledBar(t)
	failOn(t, program.Gmsh, "MARGAY_GMSH", "job.geo", "part.step")
	model := kt.Must(m.start(t.Context()))
	require.Less(t, len(model.Nodes), 20_000, "the long triangles of a round wall ask for no small elements")
	stretched(t, m, model, false)

	failOn(t, program.Gmsh, "MARGAY_GMSH", "job.geo", "part")
	_, err := m.start(t.Context())
	assert.ErrorContains(t, err, "the part cannot be meshed: Gmsh stopped")
}
