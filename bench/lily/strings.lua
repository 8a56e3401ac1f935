-- Split lines into fields, then trim, search, slice, replace and join them.
local function split(text)
  local fields = {}
  for field in text:gmatch("[^,]+") do fields[#fields + 1] = field end
  return fields
end

local function trim(text) return text:match("^%s*(.*%S)") or "" end

local function run(steps)
  local bytes, found, sum = 0, 0, 0
  for i = 1, steps do
    local line = " order-" .. i .. " , widget of size " .. i % 97 .. ",  north east ," .. i % 1009
    local fields = split(line)
    local id = trim(fields[1]):sub(7)
    local title = trim(fields[2]):upper()
    local region = trim(fields[3]):gsub(" ", "_")
    if title:find("SIZE 1", 1, true) then found = found + 1 end
    sum = sum + tonumber(fields[4])
    bytes = bytes + #table.concat({ id, title, region }, ";")
  end
  print(string.format("%d %d %d", bytes, found, sum))
end

run(400000)
