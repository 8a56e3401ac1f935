// @ts-check
// Nested counted loops, a branch and integer arithmetic on locals.

/** @param {number} n */
function run(n) {
  let total = 0;
  for (let i = 1; i <= n; i++) {
    for (let j = 1; j <= n; j++) {
      const t = (i * j + total) % 1009;
      if (t < 500) {
        total += t;
      } else {
        total += i - j + n;
      }
    }
    total %= 1000003;
  }
  return total;
}

console.log(`${run(5000)}`);
