local seed = 1
local function random() seed = (seed * 75 + 74) % 65537; return seed end
local function swap(a, i, j) a[i], a[j] = a[j], a[i] end
local function sift(a, parent, size)
  local child = 2 * parent
  while child <= size do
    if child < size and a[child] < a[child + 1] then child = child + 1 end
    if a[parent] >= a[child] then return end
    swap(a, parent, child)
    parent = child
    child = 2 * parent
  end
end
local a, sum = {}, 0
for _ = 1, io.read("*n") do
  for i = 1, 3000 do a[i] = random() end
  for i = 1500, 1, -1 do sift(a, i, 3000) end
  for i = 3000, 2, -1 do swap(a, 1, i); sift(a, 1, i - 1) end
  sum = (sum + a[1501]) % 9973
end
print(" " .. sum)
