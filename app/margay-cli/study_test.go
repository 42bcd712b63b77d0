package main

import (
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/analysis"
	"github.com/margay-cad/margay/workbench/script"
)

func TestAStudyIsSolvedWithOtherParameters(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bar.margay")
	require.NoError(t, script.Run(t.Context(), "test", `
		local p = part()
		p:set("wide", 5)
		p:box{length = 80, width = "wide", height = 5}
		local st = study(p, "steel")
		st:set("push", 1)
		st:slide({{-40, 0, 2}, {0, -2.5, 2}, {0, 0, 0}})
		st:force({{40, 0, 2}}, "push")
		st:save(arg[1])`, []string{path}, t.Output()))

	status, out, _ := invoke(t, "info", path, "--set", "push=3 mm")
	assert.Equal(t, statusFailed, status)
	assert.Regexp(t, `Force 1 +its amount: this is a length`, out)
	status, _, errors := invoke(t, "export", path, "bar.stl")
	assert.Equal(t, statusFailed, status)
	assert.Contains(t, errors, ".pdf, .vtu or .inp")

	for _, program := range analysis.Programs() {
		if _, err := program.Find(); err != nil {
			t.Skip(err)
		}
	}
	status, out, errors = invoke(t, "info", path, "--json", "--set", "push=2 kN", "--set", "wide=4")
	require.Equal(t, statusOK, status, errors)
	var r staticsReport
	require.NoError(t, json.Unmarshal([]byte(out), &r))
	assert.InEpsilon(t, 100, r.MaxStress, 1e-3)
	assert.InEpsilon(t, 2.35, r.SafetyFactor, 1e-3)
	assert.True(t, r.Settled)

	report := filepath.Join(t.TempDir(), "bar.pdf")
	status, _, errors = invoke(t, "export", path, report)
	require.Equal(t, statusOK, status, errors)
	assert.FileExists(t, report)
}
