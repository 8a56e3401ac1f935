-- Build expression trees from tagged tables, and evaluate them by their tag.
local NUMBER, ADD, MULTIPLY, NEGATE = 1, 2, 3, 4
local VARIABLE = { 5 }

local function build(depth, seed)
  if depth == 0 then
    if seed % 3 == 0 then return VARIABLE end
    return { NUMBER, seed % 97 }
  end
  local left = build(depth - 1, seed * 31 % 1009)
  if seed % 5 == 0 then return { NEGATE, left } end
  local right = build(depth - 1, (seed * 17 + 3) % 1009)
  if seed % 2 == 0 then return { ADD, left, right } end
  return { MULTIPLY, left, right }
end

local function evaluate(expr, x)
  local tag = expr[1]
  if tag == NUMBER then return expr[2]
  elseif tag == ADD then return (evaluate(expr[2], x) + evaluate(expr[3], x)) % 10007
  elseif tag == MULTIPLY then return (evaluate(expr[2], x) * evaluate(expr[3], x) + 1) % 10007
  elseif tag == NEGATE then return 10007 - evaluate(expr[2], x)
  else return x end
end

local function run(trees)
  local total = 0
  for seed = 1, trees do
    local tree = build(11, seed)
    for x = 1, 20 do total = total + evaluate(tree, x) end
  end
  return total
end

print(string.format("%d", run(300)))
