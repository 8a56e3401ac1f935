/** The package as its users get it, and the examples of its documentation. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, before, test } from "node:test";

const project = mkdtempSync(join(tmpdir(), "polylect-"));

function inProject(command: string, ...words: string[]): string {
  return execFileSync(command, words, { cwd: project, encoding: "utf8" });
}

before(() => {
  // `dist/` is what the other tests have run, so it is not built again.
  const pack = ["pack", "--silent", "--ignore-scripts", "--pack-destination", project];
  const tarball = execFileSync("npm", pack, { encoding: "utf8" }).trim();
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  inProject("npm", "install", "--silent", "--offline", "--no-audit", `./${tarball}`);
});
after(() => rmSync(project, { recursive: true }));

test("the examples of the documentation have the right types, and print what they say", () => {
  const page = readFileSync("../../docs/javascript.md", "utf8");
  const code = [...page.matchAll(/^```ts\n(.*?)^```/gms)].map(([, block]) => block).join("\n");
  const expected = [...code.matchAll(/ \/\/ => (.*)/g)].map(([, line]) => line);
  writeFileSync(join(project, "examples.ts"), code);
  const flags = ["--strict", "--target", "es2022", "--module", "nodenext", "examples.ts"];
  inProject(process.execPath, resolve("node_modules/typescript/bin/tsc"), ...flags);
  assert.ok(expected.length > 5);
  assert.deepEqual(inProject(process.execPath, "examples.js").trim().split(/\n+/), expected);
});

test("the types refuse a wrong use", () => {
  const code =
    'import { load } from "polylect";\n(await load()).compile("a", "", { dialect: "lua" });';
  writeFileSync(join(project, "wrong.ts"), code);
  const flags = ["--noEmit", "--target", "es2022", "--module", "nodenext", "wrong.ts"];
  const check = () =>
    inProject(process.execPath, resolve("node_modules/typescript/bin/tsc"), ...flags);
  assert.throws(check, { stdout: /wrong\.ts\(2,.*"lua"/ });
});
