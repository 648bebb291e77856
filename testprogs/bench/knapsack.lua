local floor = math.floor
local best, weight, value = {}, {}, {}
local function solve()
  for room = 1, 2001 do best[room] = 0 end
  for item = 1, 100 do
    for room = 2001, weight[item] + 1, -1 do
      local with = best[room - weight[item]] + value[item]
      if with > best[room] then best[room] = with end
    end
  end
  return best[2001]
end
local seed, sum = 1, 0
for _ = 1, io.read("*n") do
  for i = 1, 100 do
    seed = (seed * 75 + 74) % 65537
    weight[i], value[i] = 1 + seed % 90, floor(seed / 100)
  end
  sum = (sum + solve()) % 9973
end
print(" " .. sum)
