local rounds, total = io.read("*n"), 0
for first = 1, 4 do
  local seed, near, colour = first, {}, {}
  for _ = 1, rounds do
    for i = 1, 100 do
      local set = {}
      for _ = 1, 20 do seed = (seed * 75 + 74) % 65537; set[seed % 100 + 1] = true end
      near[i] = set
    end
    local sum = 0
    for i = 1, 100 do
      local used, set, c = {}, near[i], 1
      for j = 1, i - 1 do if set[j] then used[colour[j]] = true end end
      while used[c] do c = c + 1 end
      colour[i], sum = c, sum + c - 1
    end
    total = (total + sum) % 9973
  end
end
print(total)
