// @ts-check
// Insert, look up, update and delete scattered integer keys.

/** @param {number} steps */
function run(steps) {
  /** @type {Map<number, number>} */
  const map = new Map();
  let seed = 1;
  let hits = 0;
  let removed = 0;
  for (let i = 1; i <= steps; i++) {
    seed = (seed * 48271) % 2147483647;
    const key = (seed % 50000) * 7919;
    if (map.has(key)) {
      hits += 1;
      if (i % 4 === 0) {
        removed += map.get(key) ?? 0;
        map.delete(key);
      } else {
        map.set(key, (map.get(key) ?? 0) + 1);
      }
    } else {
      map.set(key, 1);
    }
  }
  console.log(`${map.size} ${hits} ${removed}`);
}

run(2200000);
