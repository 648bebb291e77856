local count, slots, head, length = io.read("*n"), {}, 0, 0
local function send(item)
  if length == 16 then coroutine.yield() end
  slots[(head + length) % 16 + 1], length = item, length + 1
end
local produce = coroutine.wrap(function()
  local seed = 1
  for _ = 1, count do seed = (seed * 75 + 74) % 65537; send(seed) end
end)
local function receive()
  if length == 0 then produce() end
  local item = slots[head + 1]
  head, length = (head + 1) % 16, length - 1
  return item
end
local sum = 0
for _ = 1, count do sum = (sum + receive()) % 9973 end
print(sum)
