-- Cuts each file's bodies by a box through their middle, along each axis, and checks that the halves add up.
-- margay-cli run testdata/halves.lua FILE...
local whole, cuts, worst = 0, 0, 0
for _, path in ipairs(arg) do
  local part = read_solid(path)
  local bounds, good = part:bounds(), 0
  for axis = 1, 3 do
    local at = {bounds.min.x - 1, bounds.min.y - 1, bounds.min.z - 1}
    at[axis] = bounds.min[axis] + bounds.size[axis] / 2
    local tool = box(bounds.size.x + 2, bounds.size.y + 2, bounds.size.z + 2):translate(unpack(at))
    local made, a, b = pcall(function() return part - tool, part * tool end)
    if made then
      assert(a:check())
      assert(b:check())
      local miss = math.abs((a:volume() + b:volume()) / part:volume() - 1)
      assert(miss < 1e-3, path .. ": the halves do not add up")
      good, worst = good + 1, math.max(worst, miss)
    else
      print(path .. " refused: " .. a)
    end
  end
  whole, cuts = whole + math.floor(good / 3), cuts + good
end
print(string.format("%d of %d parts, and %d of %d cuts; the worst sum is off by %.1e", whole, #arg, cuts, 3 * #arg, worst))
