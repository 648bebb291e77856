local function stays(a, b)
  local x, y, n = 0.0, 0.0, 0
  while n < 100 and x * x + y * y <= 4.0 do
    x, y, n = x * x - y * y + a, 2.0 * x * y + b, n + 1
  end
  return n == 100
end
local side, inside = io.read("*n"), 0
local step = 2.5 / side
for row = 0, side - 1 do
  for column = 0, side - 1 do
    if stays(column * step - 2.0, row * step - 1.25) then inside = inside + 1 end
  end
end
print("side = " .. inside)
