local floor = math.floor
local function least(a, b) if a < b then return a end return b end
local function measure(a, b)
  local row = {}
  for j = 1, 61 do row[j] = j - 1 end
  for i = 1, 60 do
    local corner = row[1]
    row[1] = i
    for j = 1, 60 do
      local above = row[j + 1]
      if a[i] == b[j] then row[j + 1] = corner
      else row[j + 1] = least(corner, least(above, row[j])) + 1 end
      corner = above
    end
  end
  return row[61]
end
local a, b, seed, sum = {}, {}, 1, 0
for _ = 1, io.read("*n") do
  for i = 1, 60 do
    seed = (seed * 75 + 74) % 65537
    a[i], b[i] = 97 + seed % 4, 97 + floor(seed / 7) % 4
  end
  sum = (sum + measure(a, b)) % 9973
end
print(sum)
