import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { SITE_FOLDER } from "./site.js";

test("all files of the playground are at most 2.5 MB gzipped", (context) => {
  const names = readdirSync(SITE_FOLDER);
  const sizes = names.map((name) => gzipSync(readFileSync(join(SITE_FOLDER, name))).length);
  const total = sizes.reduce((sum, size) => sum + size);
  context.diagnostic(
    `${total} bytes: ${names.map((name, position) => `${name} ${sizes[position]}`).join(", ")}`,
  );
  assert.ok(names.includes("polylect.wasm") && total <= 2_500_000, `they are ${total} bytes`);
});
