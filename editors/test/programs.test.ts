// Over many valid programs, a grammar leaves nothing open at the end and marks nothing as invalid.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { tokenize } from "./textmate.ts";

/** A conformance case, as `cargo xtask conformance --export` writes it. */
interface Case {
  id: string;
  dialect: string;
  source: string;
  edition?: string | null;
  flags?: string[];
  error?: { phase: string } | null;
}

function cases(): Case[] {
  const path = process.env.POLYLECT_CASES;
  assert.ok(path, "POLYLECT_CASES must name the output of `cargo xtask conformance --export`");
  const lines = readFileSync(path, "utf8").trimEnd().split("\n");
  return lines.map((line) => JSON.parse(line));
}

/** The project's own examples and benchmarks, which are longer than any case. */
function files(dialect: string): Case[] {
  const patterns = [`../examples/*.${dialect}`, `../bench/*.${dialect}`];
  const listing = execFileSync("git", ["ls-files", "-z", ...patterns], { encoding: "utf8" });
  const paths = listing.split("\0").filter(Boolean);
  return paths.map((id) => ({ id, dialect, source: readFileSync(id, "utf8") }));
}

/** Whether it compiles, and its whole text is a program in a syntax that the grammars describe. */
function isValid({ dialect, edition, flags, error }: Case): boolean {
  const hasOwnLayout = dialect === "pyth" && Boolean(flags?.length);
  return error?.phase !== "compile" && edition !== "2014" && !hasOwnLayout;
}

/** A string, Python code, the line that ends a file with all after it, or another token. */
const PYTH_WORD =
  /\.?"(?:\\.?|[^"\\])*(?<quote>"?)|\$[^$]*(?<dollar>\$?)|(?<=^|\n); end(?:\r?\n.*|$)|[.\\]?./gs;

/** The scope in which the language itself lets a program end, if this one does so. */
function lastScope({ dialect, source }: Case): string | undefined {
  if (dialect === "lily" && source.startsWith("<?lily")) {
    return source.lastIndexOf("?>") > source.lastIndexOf("<?lily") ? "meta.page-text" : undefined;
  }
  // A tag that is never closed is text, but a grammar sees one line at a time and cannot know.
  if (dialect === "ul4" && /<\?print\b(?!.*\?>)/s.test(source)) {
    return "meta.embedded.tag";
  }
  if (dialect === "pyth") {
    const last = [...source.matchAll(PYTH_WORD)].at(-1);
    if (last?.[0].startsWith("; end")) {
      return "comment";
    }
    return (last?.groups?.quote ?? last?.groups?.dollar) === "" ? "string" : undefined;
  }
  return undefined;
}

async function complaint(program: Case): Promise<string | undefined> {
  const { tokens, open, depth } = await tokenize(program.dialect, program.source);
  const invalid = tokens.find((token) => token.scopes.at(-1)?.startsWith("invalid"));
  if (invalid) {
    return `${program.id}: ${invalid.text} is marked as invalid`;
  }
  const expected = lastScope(program);
  const endsWell = expected ? depth === 1 && open[0]?.startsWith(expected) : depth === 0;
  return endsWell ? undefined : `${program.id}: it ends ${depth} deep, in [${open}]`;
}

const all = cases();
for (const dialect of ["lily", "ul4", "pyth", "wmls"]) {
  test(`valid programs in ${dialect}`, async (context) => {
    const own = all.filter((it) => it.dialect === dialect && isValid(it));
    const programs = [...own, ...files(dialect)];
    assert.ok(own.length >= 100, `there are only ${own.length} cases`);
    const complaints = await Promise.all(programs.map(complaint));
    assert.deepEqual(complaints.filter(Boolean), []);
    context.diagnostic(`${programs.length} programs`);
  });
}
