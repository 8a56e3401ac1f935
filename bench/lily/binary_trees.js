// @ts-check
// Allocation: many short-lived trees beside one long-lived tree.

/** @typedef {{ left: Tree, right: Tree } | null} Tree */

/**
 * @param {number} depth
 * @returns {Tree}
 */
function build(depth) {
  if (depth === 0) return { left: null, right: null };
  return { left: build(depth - 1), right: build(depth - 1) };
}

/**
 * @param {Tree} tree
 * @returns {number}
 */
function count(tree) {
  if (tree === null) return 0;
  return 1 + count(tree.left) + count(tree.right);
}

/** @param {number} maxDepth */
function run(maxDepth) {
  const kept = build(maxDepth + 2);
  for (let depth = 4; depth <= maxDepth; depth += 4) {
    const trees = 1 << (maxDepth - depth + 4);
    let nodes = 0;
    for (let i = 0; i < trees; i++) nodes += count(build(depth));
    console.log(`${trees} trees of depth ${depth}: ${nodes}`);
  }
  console.log(`kept: ${count(kept)}`);
}

run(15);
