/** Deep and long programs work or are ordinary errors, however large the engine's stack and frames. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

/** V8's flags, and the size that each shape must reach with them. */
const ENGINES: [title: string, flags: string[], least: number][] = [
  ["Node's own stack", [], 75],
  [
    "a worker's stack, with the large frames of baseline code",
    ["--stack-size=480", "--liftoff-only"],
    30,
  ],
];

for (const [title, flags, least] of ENGINES) {
  test(`nothing traps in ${title}`, (context) => {
    const script = fileURLToPath(new URL("./depth.js", import.meta.url));
    const printed = execFileSync(process.execPath, [...flags, script], { encoding: "utf8" });
    context.diagnostic(printed.trim());
    const sizes: Record<string, number> = JSON.parse(printed);
    assert.deepEqual(
      Object.entries(sizes).filter(([, size]) => size < least),
      [],
    );
    // Calls within a dialect use no stack of the engine's.
    assert.equal(sizes["recursion.pyth"], 20_000);
  });
}
