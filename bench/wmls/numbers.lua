-- Integer arithmetic, comparisons, loops and calls.
local function fib(n)
  if n < 2 then return n end
  return fib(n - 1) + fib(n - 2)
end

local function steps(n)
  local count = 0
  while n ~= 1 do
    if n % 2 == 0 then n = n // 2 else n = 3 * n + 1 end
    count = count + 1
  end
  return count
end

local longest, mixed = 0, 0
for i = 1, 100000 do
  local length = steps(i)
  if length > longest or i == 1 then longest = length end
  mixed = (mixed * 31 + length ~ i) & 0xffffff
end
print(fib(32) .. " " .. longest .. " " .. mixed)
