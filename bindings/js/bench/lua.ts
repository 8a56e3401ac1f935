/**
 * Times the workloads of `bench/lily` in Node: Lily through the package, and their twins through
 * wasmoon, which is Lua 5.4 as WebAssembly. A word on the command line chooses among them.
 */

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { load } from "polylect";
import { LuaFactory } from "wasmoon";

const FOLDER = "../../bench/lily";
/** The engine optimises a function after it has run, so the best of several runs counts. */
const RUNS = 3;

const polylect = await load();
const factory = new LuaFactory();

function read(file: string): string {
  return readFileSync(`${FOLDER}/${file}`, "utf8");
}

/** The CPU time of compiling and running, in milliseconds, which other work on the machine leaves alone. */
function timed(run: () => string, expected: string): number {
  const before = process.cpuUsage();
  const output = run();
  const { user, system } = process.cpuUsage(before);
  assert.equal(output, expected);
  return (user + system) / 1000;
}

function timeLily(name: string): number {
  const limits = { fuel: Infinity, memory: Infinity };
  const text = read(`${name}.lily`);
  return timed(
    () => polylect.compile(`${name}.lily`, text, { limits }).render(),
    read(`${name}.out`),
  );
}

async function timeLua(name: string): Promise<number> {
  const lua = await factory.createEngine();
  const text = read(`${name}.lua`);
  let output = "";
  lua.global.set("print", (...values: unknown[]) => {
    output += `${values.join("\t")}\n`;
  });
  const time = timed(
    () => {
      lua.doStringSync(text);
      return output;
    },
    read(`${name}.out`),
  );
  lua.global.close();
  return time;
}

const files = readdirSync(FOLDER).filter(
  (file) => file.endsWith(".lily") && file.includes(process.argv[2] ?? ""),
);
const logRatios: number[] = [];
console.log("| workload | Lily, ms | Lua, ms | Lily / Lua |\n| --- | ---: | ---: | ---: |");
for (const name of files.map((file) => file.replace(".lily", ""))) {
  let lily = Infinity;
  let lua = Infinity;
  for (let run = 0; run < RUNS; run++) {
    lily = Math.min(lily, timeLily(name));
    lua = Math.min(lua, await timeLua(name));
  }
  logRatios.push(Math.log(lily / lua));
  console.log(`| ${name} | ${lily.toFixed(0)} | ${lua.toFixed(0)} | ${(lily / lua).toFixed(2)} |`);
}
const mean = Math.exp(logRatios.reduce((sum, each) => sum + each, 0) / logRatios.length);
console.log(`| geometric mean | | | ${mean.toFixed(2)} |`);
