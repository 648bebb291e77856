local function stir(a, b, n)
  while n > 0 do
    a = a + b; if a > 9972 then a = a - 9973 end
    b = b + n; if b > 9972 then b = b - 9973 end
    n = n - 1
  end
  return a, b
end
local a, b = 1, 2
for _ = 1, io.read("*n") do a, b = stir(a, b, 1000) end
print(a)
