-- An account is a flat table: its key, then 31 words of history. Copies reuse their tables.
local function copy(from, to) for k = 1, 32 do to[k] = from[k] end end
local function equal(a, b)
  for k = 1, 32 do if a[k] ~= b[k] then return false end end
  return true
end
local function older(a, b) if a[1] < b[1] then return a end return b end
local bank, held, sum = {}, {}, 0
for i = 0, 63 do
  bank[i] = {i * 37 % 64}
  for k = 2, 32 do bank[i][k] = 0 end
end
for rounds = io.read("*n"), 1, -1 do
  for i = 0, 63 do
    local j = (i * 5 + rounds) % 64
    copy(older(bank[i], bank[j]), held)
    if equal(held, bank[j]) then sum = (sum + held[1]) % 9973 end
    copy(bank[i], held); copy(bank[j], bank[i]); copy(held, bank[j])
    bank[i][2 + i % 31] = sum
  end
end
print(sum)
