// @ts-check
// Closures passed to map, filter and reduce, reading and writing captured variables.

/** @param {number} rounds */
function run(rounds) {
  const items = Array.from({ length: 1000 }, (_, i) => i);
  let total = 0;
  let seen = 0;
  for (let round = 1; round <= rounds; round++) {
    const scale = (round % 13) + 1;
    const sum = items
      .map((x) => x * scale + 1)
      .filter((x) => {
        seen += 1;
        return x % 3 !== 0;
      })
      .reduce((acc, x) => acc + x, 0);
    total = (total + sum) % 1000000007;
  }
  console.log(`${total} ${seen}`);
}

run(4500);
