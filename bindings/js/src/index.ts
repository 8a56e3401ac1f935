/** The package's entry for browsers, workers and bundlers. Node's is `node.ts`. */

import { Polylect } from "./polylect.js";
import type { LoadOptions } from "./types.js";

export { PolylectError } from "./errors.js";
export type * from "./golf.js";
export type { Export, Library, Program, RunResult, Script } from "./program.js";
export type * from "./types.js";
export type { Polylect };

/** Loads the WebAssembly module. Each call gives an instance with its own memory. */
export async function load(options: LoadOptions = {}): Promise<Polylect> {
  const { wasm = new URL("./polylect.wasm", import.meta.url), timeZone } = options;
  if (timeZone !== undefined) {
    // This throws a `RangeError` for an unknown name, which would otherwise be taken for UTC.
    new Intl.DateTimeFormat("en", { timeZone });
  }
  return new Polylect(await compile(wasm), timeZone);
}

async function compile(wasm: NonNullable<LoadOptions["wasm"]>): Promise<WebAssembly.Module> {
  if (wasm instanceof WebAssembly.Module) {
    return wasm;
  } else if (typeof wasm !== "string" && !(wasm instanceof URL)) {
    return WebAssembly.compile(wasm as BufferSource);
  }
  const response = await fetch(wasm);
  if (!response.ok) {
    throw new Error(`cannot load ${wasm}: the server answers ${response.status}`);
  }
  // Compiling while it arrives needs the right type, which not every server sends.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
