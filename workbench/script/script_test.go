package script_test

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/workbench/script"
)

const prelude = `pi = math.pi function near(got, want) if not (math.abs(got - want) <= 1e-8 * (1 + math.abs(want))) then error(got .. " is not " .. want, 2) end end `

func run(t *testing.T, source string, args ...string) error {
	return script.Run(t.Context(), "test", prelude+source, args, io.Discard)
}

func TestVolumes(t *testing.T) {
	for expression, volume := range map[string]string{
		"box(2, 3, 4)": "24", "cylinder(2, 3)": "12*pi", "cone(3, 0, 4)": "12*pi", "sphere(3)": "36*pi", "torus(5, 1)": "10*pi^2",
		"extrude({circle(1, 1, 0.5), polygon({{0,0}, {0,2}, {2,2}, {2,0}, {0,0}})}, 1, 2, -3)": "12 - 0.75*pi",
		"extrude(polygon({{0,0,1}, {2,0}}), 0, 0, 2)":                                          "pi",
		"extrude(ellipse(0, 0, 1, 3), 0, 0, 1)":                                                "3*pi",
		"extrude(bspline({{1,1}, {-1,1}, {-1,-1}, {1,-1}}), 0, 0, 1)":                          "122/45",
		"revolve({polygon({{0,0}, {3,0}, {0,4}})}, 90)":                                        "3*pi",
		"box(2,2,2) + box(2,2,2):translate(1,1,1)":                                             "15",
		"box(2,2,2) - cylinder(1,2):rotate(0,1,0,90)":                                          "8 - pi/2",
		"box(2,2,2) * box(2,2,2):mirror(1,0,0, 1.5,0,0)":                                       "4",
		"union({box(1,1,1), box(2,1,1), box(1,2,1)})":                                          "3",
		"subtract(box(3,3,3), {box(1,1,1), box(2,1,1)})":                                       "25",
		"intersect(box(3,3,1), box(1,3,3), box(3,2,3))":                                        "2",
		"box(1,1,1) - box(1,1,1)":                                                              "0",
		"select(2, box(2,2,2):split(0,0,1, 0,0,0.5))":                                          "6",
		`read_part("../../assets/examples/plate.margay", {width = 120, hole = "1cm"})`:         "(6000 - 64*(4-pi) - 100*pi)*6 + 1000*pi",
	} {
		assert.NoError(t, run(t, "local s = "+expression+" assert(s:check()) near(s:volume(), "+volume+")"), expression)
	}
}

func TestMeasures(t *testing.T) {
	require.NoError(t, run(t, `
		local s = box(2, 4, 6):translate(1, 0, 0)
		local n, b, m = s:counts(), s:bounds(), s:mass(2)
		assert(n.solids == 1 and n.faces == 6 and n.edges == 12 and n.vertices == 8)
		near(s:area(), 88) near(b.min.x, 1) near(b.max[3], 6) near(b.size.y, 4)
		near(m.mass, 96) near(m.centroid.x, 2) near(m.inertia[3][3], 96 * 20 / 12)
		assert(s:contains(2, 2, 2) and not s:contains(0, 2, 2) and (s - s):bounds() == nil)
		assert(#(s + s:translate(9, 0, 0)):lumps() == 2)
		local curves = sphere(5):section(0, 0, 1, 0, 0, 3)
		assert(#curves == 1 and curves[1].kind == "circle") near(curves[1].length, 8 * pi)`))
}

func TestFiles(t *testing.T) {
	require.NoError(t, run(t, `
		local f = assert(io.open(arg[1] .. "/ring.dxf", "w"))
		f:write((("0 SECTION 2 ENTITIES 0 CIRCLE 40 2 0 CIRCLE 40 1 0 ENDSEC 0 EOF"):gsub(" ", "\n"))) f:close()
		local loops, notes = read_outline(... .. "/ring.dxf")
		assert(#loops == 2 and notes[1]:find("no unit"))
		local ring = extrude(read_sketch(arg[1] .. "/ring.dxf"), 0, 0, 1)
		near(ring:volume(), 3 * pi) near(extrude(loops, 0, 0, 1):volume(), 3 * pi)
		ring:export(arg[1] .. "/ring.stl", {ascii = true, tolerance = 0.1})
		f = io.open(arg[1] .. "/ring.stl") assert(f:read(5) == "solid") f:close()`, t.TempDir()))
}

func TestSketches(t *testing.T) {
	require.NoError(t, run(t, `
		local s = sketch()
		local a, b, c = s:point(0, 0), s:point(9, 1), s:point(5, 7)
		local l, m, n = s:line(a, b), s:line(b, c), s:line(c, a)
		s:fix(a) local level = s:horizontal(l)
		local d = s:length(l, 10)
		s:angle(l, m, 60) s:equal(l, m)
		local r = s:solve()
		assert(r.solved and r.dof == 0 and #r.conflicting == 0 and #r.redundant == 0)
		d:set(100) s:solve()
		near(c.x, 50) near(c.y, 50 * math.sqrt(3)) near(n.length, 100)
		near(extrude(s, 0, 0, 2):volume(), 5000 * math.sqrt(3))

		local again = s:distance(a, c, "10 cm")
		assert(s:solve().redundant[1] == again)
		again:set(5) r = s:solve()
		assert(not r.solved and #r.conflicting == 3 and r.conflicting[1] == d and r.conflicting[3] == again)
		again:reference() s:solve() near(again.value, 100)

		s:delete(level)
		assert(s:drag(b, 0, 500).solved and math.abs(b.y - 100) < 1e-4)
		s:drag(b, 60, 80) near(b.x, 60)

		s = sketch()
		local box = s:rectangle(0, 0, 20, 10)
		s:fillet(box.points[1], 4)
		local bite = s:circle(s:point(20, 5), 2)
		s:trim(bite, 22, 5) s:trim(box.curves[2], 20, 5)
		assert(bite.kind == "arc" and bite.center.x == 20)
		s:paste(s:copy(s:elements()), 30, 0)
		near(extrude(s, 0, 0, 1):volume(), 2 * (184 + 2 * pi))`))
}

func TestErrorsNameTheirCause(t *testing.T) {
	for source, reason := range map[string]string{
		"box(1, 1)":                  "number expected",
		"\nbox(1, 1, 0)":             "test:2:",
		"box(1, 1, 0/0)":             "not finite",
		"x = box(1, 1, 1) + 2":       "solid expected, got number",
		"union({box(1, 1, 1), 7})":   "item 2 is not a solid",
		"sphere(1):rotate(0,0,0,30)": "no length",
		"circle(0, 0, -1)":           "radius",
		"polygon({{1, 1}, {1, 1}})":  "zero length",
		"polygon({{1, 1}, {2}})":     "item 2",
		"extrude({polygon({{0,0}, {9,9}, {9,0}, {0,9}})}, 0, 0, 1)":               "cross",
		"s = sketch() s:line(s:point(0, 0), s:point(1, 0)) extrude(s, 0, 0, 1)":   "is open",
		"s = sketch() s:fix(sketch():point(0, 0))":                                "not a part of this sketch",
		"s = sketch() s:radius(s:point(0, 0), 1)":                                 "needs a circle",
		"s = sketch() s:length(s:line(s:origin(), s:point(1, 0)), -1)":            "must be from",
		"s = sketch() p = s:point(0, 0) s:delete(p) print(p.x)":                   "deleted",
		"read_outline('missing.dxf')":                                             "cannot read missing.dxf",
		"read_part('../../assets/examples/plate.margay', {thickness = 0}):area()": "Plate: the length",
		"sphere(1):export('a.stl', {chord = 1})":                                  "the options are",
		"function f() return 1 + f() end f()":                                     "stack overflow",
		"x = = 1":                                                                 "syntax error",
	} {
		assert.ErrorContains(t, run(t, source), reason, source)
	}
}

func TestScriptsAsEditorsSaveThem(t *testing.T) {
	for _, text := range []string{"\ufeff#!/usr/bin/env margay-cli run\r\nprint('é', arg[1])\r\n", "print('\xe9', ...)"} {
		path := filepath.Join(t.TempDir(), "a.lua")
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		var out strings.Builder
		require.NoError(t, script.RunFile(t.Context(), path, []string{"-x"}, &out))
		require.Equal(t, "é\t-x\n", out.String())
	}
}

type cancelOnWrite context.CancelFunc

func (cancel cancelOnWrite) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	require.ErrorIs(t, script.Run(ctx, "test", "print() while true do end", nil, cancelOnWrite(cancel)), context.Canceled)
}
