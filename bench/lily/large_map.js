// @ts-check
// A Map of a million rising integer keys: filled, read and emptied.

/** @type {Map<number, number>} */
const squares = new Map();
let total = 0;
for (let round = 0; round < 2; round++) {
  for (let n = 1; n <= 1000000; n++) squares.set(n * 3 + 5000000, n * n);
  for (let n = 1; n <= 1000000; n++) total += (squares.get(n * 3 + 5000000) ?? 0) % 7;
  for (let n = 1; n <= 1000000; n++) squares.delete(n * 3 + 5000000);
}
console.log(`${total}`);
