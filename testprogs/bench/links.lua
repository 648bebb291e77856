local sum = 0
local function one(a)
  local total = 0
  local function two(b)
    local function three(c)
      local function four(d)
        local function five(e)
          local function six(n)
            for i = 0, n - 1 do total = (total + a + b + c + d + e + i) % 9973 end
          end
          six(20); six(30)
        end
        five(d + 1); five(d + 2)
      end
      four(c + 1); four(c + 2)
    end
    three(b + 1); three(b + 2)
  end
  two(a + 1); two(a + 2)
  sum = (sum + total) % 9973
end
for rounds = io.read("*n"), 1, -1 do one(rounds % 100) end
print(sum)
