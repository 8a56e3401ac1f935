// @ts-check
// Build short strings by concatenation and count them in a Map.

/** @param {number} steps */
function run(steps) {
  const parts = ["ka", "lo", "mi", "nur", "pe", "qua", "ros", "ti", "ul", "vex", "wo"];
  /** @type {Map<string, number>} */
  const counts = new Map();
  let seed = 7;
  let bytes = 0;
  let best = 0;
  for (let i = 0; i < steps; i++) {
    seed = (seed * 48271) % 2147483647;
    const word = `${parts[seed % 11]}${parts[(seed % 1009) % 11]}-${seed % 199}`;
    const n = (counts.get(word) ?? 0) + 1;
    counts.set(word, n);
    bytes += word.length;
    if (n > best) best = n;
  }
  console.log(`${counts.size} ${bytes} ${best}`);
}

run(900000);
