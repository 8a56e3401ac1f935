-- Raise through a few frames and catch, in one call of every three.
local function validate(n, depth)
  if depth > 0 then return validate(n, depth - 1) + 1 end
  if n % 3 == 0 then error({ message = "rejected", code = n % 101 }) end
  return n % 7
end

local function run(steps)
  local accepted, rejected = 0, 0
  for i = 1, steps do
    local ok, result = pcall(validate, i, 3)
    if ok then accepted = accepted + result else rejected = rejected + result.code end
  end
  print(string.format("%d %d", accepted, rejected))
end

run(1200000)
