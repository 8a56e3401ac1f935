// @ts-check
// Array reads and writes: flip every permutation of n items until the first is in place.

/** @param {number} n */
function run(n) {
  const perm = Array.from({ length: n }, (_, i) => i);
  const work = Array.from({ length: n }, () => 0);
  const turns = Array.from({ length: n }, () => 0);
  let most = 0;
  let total = 0;
  let level = 0;
  while (level < n) {
    for (let i = 0; i < n; i++) work[i] = perm[i];
    let flips = 0;
    while (work[0] !== 0) {
      for (let lo = 0, hi = work[0]; lo < hi; lo++, hi--) {
        const t = work[lo];
        work[lo] = work[hi];
        work[hi] = t;
      }
      flips += 1;
    }
    total += flips;
    if (flips > most) most = flips;
    for (level = 1; level < n; level++) {
      const first = perm[0];
      for (let i = 0; i < level; i++) perm[i] = perm[i + 1];
      perm[level] = first;
      turns[level] += 1;
      if (turns[level] <= level) break;
      turns[level] = 0;
    }
  }
  console.log(`${most} ${total}`);
}

for (let round = 0; round < 2; round++) run(9);
