/** The project's conformance cases, through the package. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { load } from "polylect";
import { type Case, difference, optionsOf, run } from "./cases.js";

const NEEDS_SYSTEM = "left out: needs files, processes or SQLite";
const NEEDS_COMMAND = "left out: needs a flag of the commands";
const KNOWN = "differs as the commands do";

/** Cases that fail here for a reason that their error does not show. Each must still fail. */
const EXCUSES: Record<string, string> = {
  "lily/library/messages-of-the-built-in-errors": NEEDS_SYSTEM,
  "lily/shared/a-row-of-a-database-fills-a-class": NEEDS_SYSTEM,
  "wmls/libraries/loadString": NEEDS_SYSTEM,
  // 10^23 lies exactly between two doubles. We round it to even, and the C library does not.
  "pyth/tokens-symbols/backtick-017": "differs in the last place of a power",
};

function cases(): Case[] {
  const options = { cwd: "../..", encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const lines = execFileSync("cargo", ["xtask", "conformance", "--export"], options);
  return lines
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

test("the conformance cases pass", async (context) => {
  const polylect = await load({ timeZone: "UTC" });
  const listed = readFileSync("../../conformance/known-differences.txt", "utf8");
  const known = new Set(listed.split("\n").map((line) => line.split(" ")[0]));

  function verdict(test: Case): string {
    const options = optionsOf(test);
    if (options === undefined) {
      return NEEDS_COMMAND;
    }
    const outcome = run(polylect, test, options);
    const found = difference(test, outcome);
    const excuse = known.has(test.id) ? KNOWN : EXCUSES[test.id];
    if (found === undefined) {
      return excuse ? "FAILED: passes, but is listed" : "passed";
    } else if (
      /^this script may not (use files|start processes)/.test(outcome.error?.message ?? "")
    ) {
      return NEEDS_SYSTEM;
    }
    return excuse && found !== "crash"
      ? excuse
      : `FAILED: wrong ${found}: ${JSON.stringify(outcome).slice(0, 300)}`;
  }

  const verdicts = cases().map((test) => ({ id: test.id, verdict: verdict(test) }));
  const count = (wanted: string) => verdicts.filter(({ verdict }) => verdict === wanted).length;
  assert.deepEqual(
    verdicts.filter(({ verdict }) => verdict.startsWith("FAILED")),
    [],
  );
  for (const each of new Set(verdicts.map(({ verdict }) => verdict))) {
    context.diagnostic(`${count(each)} of ${verdicts.length}: ${each}`);
  }
  assert.ok(count("passed") > 0.98 * verdicts.length, "too many cases are left out");
});
