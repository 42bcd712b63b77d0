package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFormatsConvertIntoEachOther(t *testing.T) {
	volumeOf := func(path string) float64 {
		status, out, errors := invoke(t, "info", path, "--json")
		require.Equal(t, statusOK, status, errors)
		var r struct{ Volume float64 }
		require.NoError(t, json.Unmarshal([]byte(out), &r))
		return r.Volume
	}
	from := plate
	for _, name := range []string{"a.step", "b.margay", "c.3mf", "d.margay", "e.stl"} {
		to := filepath.Join(t.TempDir(), name)
		status, _, errors := invoke(t, "export", from, to)
		require.Equal(t, statusOK, status, errors)
		assert.InEpsilon(t, volumeOf(plate), volumeOf(to), 1e-3)
		from = to
	}
	_, _, errors := invoke(t, "export", from, filepath.Join(t.TempDir(), "f.obj"), "--body", "lid")
	assert.Contains(t, errors, `no body named "lid"`)
}

func TestDrawingsAreExported(t *testing.T) {
	path := filepath.Join(t.TempDir(), "flat.dxf")
	for option, arcs := range map[string]int{"--face=0,20,0": 4, "--section=0,0,1,0,0,1": 4, "--section=0,1,0,0,0,0": 0} {
		status, _, errors := invoke(t, "export", plate, path, option)
		require.Equal(t, statusOK, status, errors)
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, arcs, strings.Count(string(text), "AcDbArc"), option)
	}
	status, _, _ := invoke(t, "export", path, strings.TrimSuffix(path, "dxf")+"svg")
	assert.Equal(t, statusOK, status, "a drawing has one sketch, which needs no naming")
	_, _, errors := invoke(t, "export", plate, path)
	assert.Contains(t, errors, "say what to draw")
}
