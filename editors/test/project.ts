// A folder of small programs, each with one mistake, for a real editor to open.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "node:test";

const FILES = {
  "main.lily": [
    "import shapes",
    'var word = "abc"',
    "print(shapes.area(2))",
    "print(word.upper())",
    "print(missing)",
    "",
  ].join("\n"),
  "shapes.lily": [
    "# Geometry.",
    "",
    "### The area of a square.",
    "define area(side: Integer): Integer { return side * side }",
    "",
  ].join("\n"),
  "page.ul4": "<p>\n<?print 1 +?>\n",
  "answer.pyth": "1\n&1)\n",
  "unit.wmls": "extern function main() {\n  return missing;\n}\n",
};

export interface Project {
  folder: string;
  /** An environment in which an editor has no settings, and keeps its state beside the project. */
  env: NodeJS.ProcessEnv;
  home: string;
}

/** It is removed when the test ends. */
export function makeProject(context: TestContext): Project {
  const home = mkdtempSync(join(tmpdir(), "polylect-editors-"));
  context.after(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  const folder = join(home, "project");
  mkdirSync(folder);
  for (const [name, text] of Object.entries(FILES)) {
    writeFileSync(join(folder, name), text);
  }
  const { PATH, HELIX_RUNTIME } = process.env;
  const env = { PATH, HELIX_RUNTIME, HOME: home, LANG: "C.UTF-8", TERM: "xterm-256color" };
  return { folder, env, home };
}
