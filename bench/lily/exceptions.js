// @ts-check
// Throw through a few frames and catch, in one call of every three.

class Rejected extends Error {
  /** @param {number} code */
  constructor(code) {
    super("rejected");
    this.code = code;
  }
}

/**
 * @param {number} n
 * @param {number} depth
 * @returns {number}
 */
function validate(n, depth) {
  if (depth > 0) return validate(n, depth - 1) + 1;
  if (n % 3 === 0) throw new Rejected(n % 101);
  return n % 7;
}

/** @param {number} steps */
function run(steps) {
  let accepted = 0;
  let rejected = 0;
  for (let i = 1; i <= steps; i++) {
    try {
      accepted += validate(i, 3);
    } catch (error) {
      if (!(error instanceof Rejected)) throw error;
      rejected += error.code;
    }
  }
  console.log(`${accepted} ${rejected}`);
}

run(1200000);
