package script

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestScriptsExchangeFiles(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "files.lua")
	require.NoError(t, os.WriteFile(path, []byte(`
		local function near(a, b) assert(math.abs(a - b) < 1e-6, a .. " is not " .. b) end
		local function at(name) return arg[1] .. "/" .. name end
		local lid, pin = box(10, 10, 2), cylinder(1, 5):translate(5, 5, 0)
		export_bodies(at("a.step"), {{solid = lid, name = "lid", colour = "#ff8000"}, pin})
		local bodies, notes = read_bodies(at("a.step"))
		assert(#bodies == 2 and #notes == 0 and bodies[1].name == "lid" and bodies[1].colour == "#ff8000" and bodies[2].colour == nil)
		near(read_solid(at("a.step")):volume(), group(lid, pin):volume())
		assert(#read_solid(at("a.step")):members() == 2)
		assert(not pcall(export_bodies, at("b.3mf"), {{solid = lid, colour = "red"}}))

		lid:export(at("a.stl"), {angle = 20})
		local mesh = read_solid(at("a.stl"))
		assert(mesh:is_mesh() and not lid:is_mesh() and #mesh:holes() == 0)
		near((mesh - box(5, 5, 2)):volume(), 150)

		local drilled = lid - pin
		drilled:export_face(at("a.dxf"), 1, 1, 2)
		drilled:export_section(at("a.svg"), 0, 0, 1, 0, 0, 1)
		read_sketch(at("a.svg")):export(at("b.dxf"))
		for _, name in ipairs({"a.dxf", "a.svg", "b.dxf"}) do
			near(extrude(read_outline(at(name)), 0, 0, 2):volume(), drilled:volume())
		end
	`), 0o600))
	require.NoError(t, RunFile(t.Context(), path, []string{folder}, io.Discard))
}
