package script_test

import "testing"

func TestTextInParts(t *testing.T) {
	const label = `function label(on, words, options, x, y)
			return p:sketch(on, function(s) s:text(s:point(x or 0, y or 0), words, options) end)
		end
		function ink(words, size) return extrude(text(words, {size = size}), 0, 0, 1):volume() end `
	runOnBlock(t, map[string]string{
		"follows a parameter": label + `p:set("n", 12)
			p:emboss{sketch = label({0, 0, 10}, "No {n}", {size = 8, align = "middle"}), depth = 0.5}
			volume(8000 + ink("No 12", 8) / 2); p:set("n", 80.5); volume(8000 + ink("No 80.5", 8) / 2)
			p:rename_parameter("n", "serial"); p:set("serial", 3); volume(8000 + ink("No 3", 8) / 2)`,
		"one letter picks them all": label + `local s = p:sketch({0, 0, 10}, function(s)
				s:rectangle(-15, -8, 15, 8); s:text(s:origin(), "I", {size = 8, align = "middle"}) end)
			p:pocket{sketch = s, regions = {{0, 0}}, length = 1}
			s:edit(function(s) s:stamps()[1]:set{text = "Bob"} end); volume(8000 - ink("Bob", 8))`,
		"wraps on a cylinder": label + `p:cylinder{on = {0, 0, 10}, diameter = 16, height = 12}
			local f = p:emboss{sketch = label("XZ", "Lo8", {size = 9, align = "middle"}, 0, 16), face = {8, 0, 15},
				depth = 1}
			volume(8000 + 768 * pi + ink("Lo8", 9) * (1 + 1 / 16))
			f:set{engrave = true, turn = 90}; volume(8000 + 768 * pi - ink("Lo8", 9) * (1 - 1 / 16))`,
		"reads the right way round, outside and inside": label + `
			p:cylinder{on = {0, 0, 10}, diameter = 18, height = 12}
			p:hole{on = {0, 0, 22}, diameter = 14}
			local s = p:sketch("XZ", function(s) s:rectangle(1, 14, 3, 18) end)
			p:emboss{sketch = s, face = {9, 0, 15}, depth = 1}
			assert(solid_at(2, -9.3, 16) and not solid_at(-2, -9.3, 16))
			p:emboss{sketch = s, face = {7, 0, 15}, depth = 1}
			assert(solid_at(2, 6.2, 16) and not solid_at(-2, 6.2, 16))
			volume(8000 + (972 - 49 * 22) * pi + 8 * (1 + 1 / 18) + 8 * (1 - 1 / 14))`,
		"wraps on a cone without stretching": label + `
			p:cone{on = {0, 0, 10}, diameter = 18, top_diameter = 10, height = 12}
			local function side() for _, f in ipairs(p:solid():faces()) do
				if f.kind == "cone" and f.area > 100 then return f.area end end end
			local bare = side()
			local f = p:emboss{sketch = label("XZ", "TV", {size = 7, align = "middle"}, 0, 16), face = {7, 0, 16}}
			assert(p:solid():check()); near(bare - side(), ink("TV", 7), 1e-6)
			f:set{level = true, engrave = true}; assert(p:solid():check())`,
		"refusals": label + `p:cylinder{on = {0, 0, 10}, diameter = 6, height = 12}
			refused("more than once",
				function() p:emboss{sketch = label("XZ", "Much too long", {}, 0, 14), face = {3, 0, 15}} end)
			refused("misses the face", function() p:emboss{sketch = label({15, 0, 10}, "Far", {}, 50, 0)} end)
			refused("not installed", function() text("a", {font = "No Such Font"}) end)
			refused("no parameter", function() label("XY", "{nothing}") end)`,
	})
}

func TestGearsMesh(t *testing.T) {
	runOnBlock(t, map[string]string{
		"an undercut pinion and its wheel": `local function wheel(teeth, angle)
				return extrude(gear{teeth = teeth, module = 2, backlash = 0.02, angle = angle}, 0, 0, 1) end
			for _, turn in ipairs{0, 11, 23} do
				local pinion, other = wheel(9, turn), wheel(17, -turn * 9 / 17)
				assert(pinion:check() and other:check())
				near((pinion * other:translate(26, 0, 0)):volume(), 0)
				assert((pinion * other:translate(25.9, 0, 0)):volume() > 0)
			end
			local g, half = wheel(40, 0), (pi - 0.02) / 80
			near(g:distance(40 * math.cos(half), 40 * math.sin(half), 0.5), 0)`,
	})
}

func TestSketchPatternsAndEdits(t *testing.T) {
	runOnBlock(t, map[string]string{
		"patterns follow their formulas": `p:set("n", 3)
			local s = p:sketch({0, 0, 10}, function(s)
				s:linear_pattern(s:circle(s:point(-18, -8), 1), {count = "n", spacing = 4, rows = 2, row_spacing = 16})
				s:circular_pattern(s:circle(s:point(14, 0), 1), s:point(10, 0), {count = "n + 1"}) end)
			p:hole{sketch = s, diameter = 2}; volume(8000 - 100 * pi); p:set("n", 4); volume(8000 - 130 * pi)`,
		"chamfer, turn and scale": `local s = sketch(); local r = s:rectangle(0, 0, 10, 6); s:length(r.curves[1], 10)
			s:chamfer(r.points[1], 2); near(extrude(s, 0, 0, 1):volume(), 58)
			s:transform(s:elements(), {scale = 2, turn = 30}); local result = s:solve()
			assert(result.solved and #result.redundant == 0); near(extrude(s, 0, 0, 1):volume(), 232)
			near(r.curves[1].to.y - r.curves[1].from.y, 8)`,
		"a section follows the part": `local hole = p:hole{on = {0, 0, 10}, x = 5, diameter = 4}
			local s = p:sketch("XZ", function(s) s:construction(s:project_section(), false) end)
			p:pad{sketch = s, length = 1, new_body = true}; near(p:body(2):solid():volume(), 360)
			hole:set{diameter = 8}; near(p:body(2):solid():volume(), 320)`,
	})
}

func TestDirectEditsAndBodies(t *testing.T) {
	runOnBlock(t, map[string]string{
		"a face is a profile": `p:hole{on = {0, 0, 10}, diameter = 4}
			p:pad{profile = {10, 0, 10}, length = 5}; volume(15 * (800 - 4 * pi))
			p:pocket{profile = {20, 0, 5}, length = 10}; volume(15 * (600 - 4 * pi))
			block:set{width = 30}; volume(15 * (900 - 4 * pi))`,
		"holes take a diameter": `p:hole{on = {0, 0, 10}, diameter = 4}; p:hole{on = {0, 0, 10}, x = 12, diameter = 7}
			p:resize_faces{faces = {{2, 0, 5}, {15.5, 0, 5}}, diameter = 6}; volume(8000 - 180 * pi)`,
		"a face turns about its middle": `p:move_faces{faces = {0, 0, 10}, turn = true, about_y = 10}
			assert(p:solid():check() and solid_at(-19, 0, 11) and not solid_at(19, 0, 9))`,
		"a rib reaches the body": `p:box{on = {0, 0, 10}, x = -18, length = 4, width = 20, height = 20}
			local s = p:sketch("XZ", function(s) s:line(s:point(-12, 21), s:point(-4, 13)) end)
			p:rib{sketch = s, thickness = 3}; volume(9600 + 1.5 * 15 * 15)
			refused("does not close", function()
				p:rib{sketch = p:sketch("XZ", function(s) s:line(s:point(0, 40), s:point(9, 40)) end)} end)`,
		"scale": `p:fillet{edges = {0, 0, 10}, radius = 2}; p:hole{on = {0, 0, 10}, size = "M4", head = "countersunk"}
			local before = p:volume()
			local f = p:scale{bodies = {15, 0, 10}, factor = 2.5, about = "origin"}; volume(before * 2.5 ^ 3)
			assert(solid_at(49, 0, 0, 1)); f:set{uneven = true, x = 2, y = 1, z = 0.75}; volume(before * 1.5)`,
		"align": `p:cylinder{on = "YZ", x = 50, diameter = 6, height = 8, new_body = true}
			local f = p:align{from = {8, 50, 0}, to = {5, 5, 10}, centred = true, offset = 1}
			assert(solid_at(0, 0, 18.9) and solid_at(2.9, 0, 11.1) and not solid_at(0, 0, 10.9))
			block:set{height = 20}; assert(solid_at(0, 0, 28.9))`,
	})
}

func TestAFaceWhoseNeighboursCannotFollowGetsSides(t *testing.T) {
	const slot = `p:pocket{sketch = p:sketch({0, 0, 10}, function(s) s:slot(-10, 0, 10, 0, 2) end), length = 10}
		local before = p:volume() `
	runOnBlock(t, map[string]string{
		"offset": slot + `local f = p:offset_faces{faces = {{0, 2, 5}}, distance = -1}
			volume(before - 200); assert(f.warning:find("cannot follow"))
			p:pad{profile = p:face(0, 3, 5), length = 0.5}; f:set{distance = -2}; volume(before - 300)`,
		"moved": slot + `p:move_faces{faces = {{0, 2, 5}}, y = 1}; volume(before - 200)`,
		"but not past the body": `refused("does not fit",
			function() p:offset_faces{faces = {{0, 0, 10}}, distance = -11} end)`,
	})
}

func TestResizingFacesThatRunOnIntoWalls(t *testing.T) {
	runOnBlock(t, map[string]string{
		"a teardrop keeps its shape": `local k = 2 / math.sqrt(2)
			p:pocket{length = 10, sketch = p:sketch({0, 0, 10}, function(s)
				local left, tip, right = s:point(-k, k), s:point(0, 2 * k), s:point(k, k)
				s:arc(s:origin(), left, right); s:line(right, tip); s:line(tip, left) end)}
			local f = p:resize_faces{faces = {{0, -2, 5}}, diameter = 6}; volume(8000 - 90 * (0.75 * pi + 1))
			f:set{diameter = 2}; volume(8000 - 10 * (0.75 * pi + 1))`,
		"a slot gets wider": `p:pocket{sketch = p:sketch({0, 0, 10}, function(s) s:slot(-5, 0, 5, 0, 2) end),
			length = 10}
			p:resize_faces{faces = {{7, 0, 5}}, diameter = 6}; volume(8000 - 600 - 90 * pi)`,
		"a round stays between its faces": `p:fillet{edges = {{20, 10, 5}, {20, -10, 5}}, radius = 2}
			p:resize_faces{faces = {{19.5, 9.5, 5}}, diameter = 8}; volume(8000 - 10 * (4 + 16) * (1 - pi / 4))`,
		"with the rounds that roll over it": `local corner = p:fillet{edges = {{20, 10, 5}}, radius = 4}
			p:fillet{edges = {{0, 10, 10}}, radius = 1}
			corner:set{radius = 6}; local wanted = p:volume(); corner:set{radius = 4}
			p:resize_faces{faces = {{19, 9, 5}}, diameter = 12}; volume(wanted)`,
	})
}

func TestAnImportedBodyIsEditedInAScript(t *testing.T) {
	runOnBlock(t, map[string]string{
		"hole": `local path = arg[1]:gsub("part.margay$", "bought.step")
			local bought = box(10, 10, 10) - cylinder(2, 10):translate(5, 5, 0); bought:translate(50, 0, 0):export(path)
			assert(p:import(path).name == "bought")
			p:resize_faces{faces = {{57, 5, 5}}, diameter = 6}; volume(9000 - 90 * pi)`,
	})
}
