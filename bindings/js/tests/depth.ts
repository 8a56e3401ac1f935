/**
 * Prints, as JSON, how large each shape can be in this process's stack. It fails if any size crashes
 * the runtime. The sizes next to the largest are the ones at risk, and a search by halves tries them.
 */

import { load, PolylectError } from "polylect";
import { SHAPES } from "./shapes.js";

const LARGEST = 20_000;

const polylect = await load();

/** Whether an action ends without an error. */
function works(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof PolylectError && error.kind !== "InternalError") {
      return false;
    }
    throw error;
  }
}

function runs(name: string, text: string): boolean {
  let output = "";
  works(() => {
    const program = polylect.compile(name, text);
    output = program.render();
    program.dispose();
  });
  return output.trim() === "ok";
}

/** The other passes over a program. */
function inspect(name: string, text: string): void {
  works(() => polylect.ir(name, text));
  works(() => polylect.check(name, text));
  // Recovery from an error has ways of its own into the parser.
  works(() => polylect.check(name, text.slice(0, 0.7 * text.length)));
  works(() => polylect.complete(name, text, text.length >> 1));
  works(() => polylect.format(name, text));
  works(() => name.endsWith(".pyth") && polylect.golf.trace(text));
}

const sizes: Record<string, number> = {};
for (const { name, text } of SHAPES) {
  let size = LARGEST;
  try {
    let [fits, fails] = runs(name, text(size)) ? [size, size] : [0, size];
    while (fails - fits > 1 + fits / 50) {
      size = Math.max(fits + 1, Math.floor(Math.sqrt((fits + 1) * fails)));
      [fits, fails] = runs(name, text(size)) ? [size, fails] : [fits, size];
    }
    sizes[name] = fits;
    for (size of new Set([fits, fails, LARGEST])) {
      inspect(name, text(size));
    }
  } catch (error) {
    console.error(`${name} of size ${size}: ${error}`);
    process.exitCode = 1;
  }
}
console.log(JSON.stringify(sizes));
