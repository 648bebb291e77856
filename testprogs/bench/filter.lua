local byte, char, unpack = string.byte, string.char, table.unpack or unpack
local codes = {}
for line in io.lines() do
  local length = #line
  for i = 1, length do
    local code = byte(line, length + 1 - i)
    if code >= 97 and code <= 122 then code = code - 32 end
    codes[i] = code
  end
  io.write(length, " ", char(unpack(codes, 1, length)), "\n")
end
