local function between(row, key, low, high)
  if low >= high then return low end
  local middle = (low + high - (low + high) % 2) / 2
  if row[middle + 1] < key then return between(row, key, middle + 1, high) end
  return between(row, key, low, middle)
end
local row, sum = {}, 0
for i = 0, 499 do row[i + 1] = i * 7 end
for rounds = io.read("*n"), 1, -1 do sum = (sum + between(row, rounds % 3500, 0, 499)) % 9973 end
print(string.format("%d", sum))
