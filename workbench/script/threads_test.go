package script_test

import "testing"

// threadPrelude gives the area inside a 60° thread in a plane across its axis. The radius is that of the crest for an
// eighth of a turn, that of the root for a quarter, and runs evenly between them for the rest.
const threadPrelude = `function section(d, pitch, shift)
		local R = d / 2 + (shift or 0); local r = R - 5 * math.sqrt(3) / 16 * pitch
		return pi * (R * R / 8 + r * r / 4 + 5 / 8 * (R * R + R * r + r * r) / 3)
	end `

func TestThreads(t *testing.T) {
	runOnBlock(t, map[string]string{
		"on a shaft up to its shoulder": threadPrelude + `p:cylinder{on = {0, 0, 10}, diameter = 8, height = 3}
			p:thread{faces = {4, 0, 11}, blunt = true}; volume(8000 + 3 * section(8, 1.25))
			assert(p:callouts()[1].text == "M8×1.25")`,
		"in a hole, left-handed, with clearance": threadPrelude + `block:set{height = 3}
			p:hole{on = {0, 0, 3}, diameter = 5.1}
			p:thread{faces = {2.55, 0, 1}, standard = "UNC", left_handed = true, clearance = 0.2, blunt = true}
			volume(2400 - 3 * section(6.35, 1.27, 0.2)); assert(p:callouts()[1].text == "1/4-20 UNC LH")
			assert(not solid_at(0, -3.3, 1.27 * 1.25) and solid_at(0, 3.3, 1.27 * 1.25))`,
		"for a length": threadPrelude + `p:cylinder{on = {0, 0, 10}, diameter = 20, height = 12}
			p:thread{faces = {10, 0, 11}, size = "custom", diameter = 20, pitch = 3, partial = true, length = 4,
				blunt = true}
			volume(8000 + 800 * pi + 4 * section(20, 3)); near(p:callouts()[1].places[1].direction.z, -1)`,
		"a printed nut clears its bolt": `block:set{height = 3}
			p:hole{on = {0, 0, 3}, size = "M10", fit = "tapped", modelled = true, clearance = 0.15}
			p:cylinder{on = level(-0.7), diameter = 10, height = 4.5, new_body = true}
			p:thread{faces = {5, 0, 3.6}, clearance = 0.15}
			local nut, bolt = p:body(1):solid(), p:body(2):solid()
			assert(nut:check() and bolt:check()); near((nut * bolt):volume(), 0)
			assert((nut * bolt:translate(0, 0, 0.75)):volume() > 1)`,
		"refusals": `p:cylinder{on = {0, 0, 10}, diameter = 3, height = 5}
			refused("would not grip", function() p:thread{faces = {1.5, 0, 12}, clearance = 0.3} end)
			refused("too coarse", function() p:thread{faces = {1.5, 0, 12}, size = "custom", diameter = 3,
				pitch = 3} end)
			refused("cylindrical", function() p:thread{faces = {15, 0, 10}} end)`,
	})
}

func TestCallouts(t *testing.T) {
	runOnBlock(t, map[string]string{
		"follow copies and moves": `local hole = p:hole{on = {0, 0, 10}, x = -12, size = "M4", head = "counterbored"}
			p:linear_pattern{features = hole, along = "X", count = 3, spacing = 12}
			p:move{bodies = {19, 9, 10}, axis = "X", angle = 180}
			local c = p:callouts()[1]
			assert(#p:callouts() == 1 and #c.places == 3 and c.text == "Ø4.5 THRU\nCBORE Ø8, 4.4 DEEP", c.text)
			near(c.places[3].direction.z, 1); near(c.places[3].point.z, -5.6); near(c.places[3].length, 5.6)`,
		"a noted thread is copied only with its feature": `
			local pin = p:cylinder{on = {0, 0, 10}, diameter = 6, height = 9}
			local thread = p:thread{faces = {3, 0, 12}, noted = true, standard = "metric_fine", partial = true,
				length = 5}
			local row = p:linear_pattern{features = pin, along = "X", count = 2, spacing = 10}
			assert(#p:callouts()[1].places == 1 and p:callouts()[1].text == "M6×0.75, 5 LONG")
			row:set{features = {pin, thread}}; volume(8000 + 162 * pi)
			local count = 0; for _, c in ipairs(p:callouts()) do count = count + #c.places end
			assert(#p:callouts() == 1 and count == 2)`,
		"inch sizes and inserts": `p:hole{on = {0, 0, 10}, size = "1/4", fit = "tapped_fine"}
			p:hole{on = {0, 0, 10}, x = 10, size = "M3", fit = "heat_set_insert", extent = "dimension", depth = 7}
			volume(8000 - 2.5 * pi * (0.213 * 25.4) ^ 2 - 28 * pi)
			assert(p:callouts()[1].text == "Ø5.41 THRU\n1/4-28 UNF")
			assert(p:callouts()[2].text == "Ø4, 7 DEEP\nFOR M3 INSERT")`,
		"a hole keeps its distances from edges": `p:hole{place = "from_edges", on = {0, 0, 10}, diameter = 2,
				first_edge = {20, 0, 10}, first_distance = 4, second_edge = {0, -10, 10}, second_distance = 3}
			assert(not solid_at(16, -7, 5)); block:set{length = 60, width = 30}
			assert(not solid_at(26, -12, 5)); volume(18000 - 10 * pi)`,
	})
}

func TestNamedDimensions(t *testing.T) {
	runOnBlock(t, map[string]string{
		"a formula uses another feature's": `assert(block:dimensions()[3].name == "d1_height")
			p:box{on = {0, 0, 10}, length = 2, width = 2, height = "d1_height / 2"}; volume(8020)
			p:set("d1_height", 20); volume(16040)
			refused("cycle", function() p:set("d1_height", "d2_height") end)`,
		"a field makes a parameter": `block:set{height = "t = 5"}; volume(4000)
			assert(block.height == "t" and p:parameters()[1].formula == "5 mm"); p:set("t", 7); volume(5600)`,
	})
}

func TestPatternsOfFinishes(t *testing.T) {
	runOnBlock(t, map[string]string{
		"a boss with its fillet and chamfer, both ways": `
			local boss = p:cylinder{on = {0, 0, 10}, diameter = 6, height = 5}
			local round, bevel = p:fillet{edges = {3, 0, 10}, radius = 1}, p:chamfer{edges = {3, 0, 15}, distance = 1}
			local each = p:volume() - 8000
			local row = p:linear_pattern{features = {boss, round, bevel}, along = "X", count = 3, spacing = 12,
				symmetric = true}
			volume(8000 + 3 * each); assert(solid_at(-12, 0, 14) and solid_at(12, 0, 14))
			row:set{symmetric = false, reversed = true, count = 2}
			assert(solid_at(-12, 0, 14) and not solid_at(12, 0, 14))
			p:mirror{features = row, plane = "YZ"}; volume(8000 + 3 * each)
			refused("nothing to round", function() p:linear_pattern{features = round, along = "Y"} end)`,
	})
}
