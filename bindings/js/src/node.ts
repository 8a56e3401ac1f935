/** The package's entry for Node, whose `fetch` reads no files. */

import { readFile } from "node:fs/promises";
import { type LoadOptions, load as loadAnywhere, type Polylect } from "./index.js";

export * from "./index.js";

export async function load(options: LoadOptions = {}): Promise<Polylect> {
  const { wasm = new URL("./polylect.wasm", import.meta.url) } = options;
  const isAddress = (path: string | URL) => /^https?:/.test(String(path));
  const isFile = (typeof wasm === "string" || wasm instanceof URL) && !isAddress(wasm);
  return loadAnywhere({ ...options, wasm: isFile ? await readFile(wasm) : wasm });
}
