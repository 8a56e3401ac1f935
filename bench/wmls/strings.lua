-- Build, search, cut and rewrite short records with the string library.
local bytes, found, vowels = 0, 0, 0
for i = 1, 200000 do
  local line = "order-" .. i .. ";  widget   of size " .. i % 97 .. " ;north east"
  local id = line:match("^[^;]*"):sub(7, 16)
  local title = line:match("^[^;]*;([^;]*)"):gsub("%s+", " "):match("^%s*(.*%S)")
  local region = line:match("^[^;]*;[^;]*;([^;]*)"):gsub(" ", "_")
  if title:find("size 1", 1, true) then found = found + 1 end
  for j = 1, #region do
    if region:sub(j, j) == "e" then vowels = vowels + 1 end
  end
  bytes = bytes + #(string.format("%6d", i) .. id .. title .. region)
end
print(string.format("%d %d %d", bytes, found, vowels))
