local pegs = {{height = 0, disc = {}}, {height = 0, disc = {}}, {height = 0, disc = {}}}
local function take(from)
  local peg = pegs[from]
  peg.height = peg.height - 1
  return peg.disc[peg.height + 1]
end
local function give(onto, disc)
  local peg = pegs[onto]
  peg.height = peg.height + 1
  peg.disc[peg.height] = disc
end
local discs, moves = io.read("*n", "*n")
local function move(n, from, onto)
  if n > 0 then
    move(n - 1, from, 6 - from - onto)
    give(onto, take(from))
    moves = moves + 1
    move(n - 1, 6 - from - onto, onto)
  end
end
for i = discs, 1, -1 do give(1, i) end
move(discs, 1, 3)
print("discs = " .. pegs[3].height .. "\nmoves = " .. moves)
