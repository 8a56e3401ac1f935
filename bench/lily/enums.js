// @ts-check
// Build expression trees from tagged objects, and evaluate them by their tag.

/**
 * @typedef {{ tag: "number", value: number }
 *   | { tag: "add" | "multiply", left: Expr, right: Expr }
 *   | { tag: "negate", operand: Expr }
 *   | { tag: "variable" }} Expr
 */

/** @type {Expr} */
const VARIABLE = { tag: "variable" };

/**
 * @param {number} depth
 * @param {number} seed
 * @returns {Expr}
 */
function build(depth, seed) {
  if (depth === 0) {
    if (seed % 3 === 0) return VARIABLE;
    return { tag: "number", value: seed % 97 };
  }
  const left = build(depth - 1, (seed * 31) % 1009);
  if (seed % 5 === 0) return { tag: "negate", operand: left };
  const right = build(depth - 1, (seed * 17 + 3) % 1009);
  if (seed % 2 === 0) return { tag: "add", left, right };
  return { tag: "multiply", left, right };
}

/**
 * @param {Expr} expr
 * @param {number} x
 * @returns {number}
 */
function evaluate(expr, x) {
  switch (expr.tag) {
    case "number":
      return expr.value;
    case "add":
      return (evaluate(expr.left, x) + evaluate(expr.right, x)) % 10007;
    case "multiply":
      return (evaluate(expr.left, x) * evaluate(expr.right, x) + 1) % 10007;
    case "negate":
      return 10007 - evaluate(expr.operand, x);
    case "variable":
      return x;
  }
}

/** @param {number} trees */
function run(trees) {
  let total = 0;
  for (let seed = 1; seed <= trees; seed++) {
    const tree = build(11, seed);
    for (let x = 1; x <= 20; x++) total += evaluate(tree, x);
  }
  return total;
}

console.log(`${run(300)}`);
