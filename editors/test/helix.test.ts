// Helix in a terminal, with nothing but our lines as its configuration.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import xterm from "@xterm/headless";
import { makeProject, type Project } from "./project.ts";

const ROWS = 40;
const COLUMNS = 140;
const PATIENCE_MS = 30_000;

function configuredProject(context: TestContext): Project {
  const project = makeProject(context);
  cpSync("helix/languages.toml", join(project.home, ".config/helix/languages.toml"));
  return project;
}

class Helix {
  readonly #terminal = new xterm.Terminal({ rows: ROWS, cols: COLUMNS, allowProposedApi: true });
  readonly #process;

  constructor({ folder, env }: Project, file: string) {
    // `script` gives it a terminal.
    const command = `stty rows ${ROWS} cols ${COLUMNS}; exec hx ${file}`;
    this.#process = spawn("script", ["--quiet", "--command", command, "/dev/null"], {
      cwd: folder,
      env,
    });
    this.#process.stdout.on("data", (bytes: Buffer) => this.#terminal.write(bytes));
    // Helix asks the terminal what it can do.
    this.#terminal.onData((reply) => this.type(reply));
  }

  type(keys: string): void {
    this.#process.stdin.write(keys);
  }

  async shows(pattern: RegExp): Promise<void> {
    const deadline = Date.now() + PATIENCE_MS;
    while (!pattern.test(this.#screen()) && Date.now() < deadline) {
      await sleep(50);
    }
    assert.match(this.#screen(), pattern);
  }

  async close(): Promise<void> {
    if (this.#process.kill()) {
      await once(this.#process, "exit");
    }
  }

  #screen(): string {
    const buffer = this.#terminal.buffer.active;
    const row = (index: number) => buffer.getLine(index)?.translateToString(true);
    return Array.from({ length: ROWS }, (_, index) => row(index)).join("\n");
  }
}

test("Helix finds the server for each language", (context) => {
  const { env } = configuredProject(context);
  for (const language of ["lily", "ul4", "pyth", "wmls"]) {
    const health = execFileSync("hx", ["--health", language], { env, encoding: "utf8" });
    assert.match(stripVTControlCharacters(health), /✓ polylect/);
  }
});

test("Helix gets diagnostics, hover, definitions and completion", async (context) => {
  const helix = new Helix(configuredProject(context), "page.ul4");
  const oneError = (file: string) => new RegExp(`${file}.*● 1`);
  try {
    await helix.shows(oneError("page.ul4"));
    for (const file of ["unit.wmls", "answer.pyth", "main.lily"]) {
      helix.type(`:open ${file}\r`);
      await helix.shows(oneError(file));
    }
    // The cursor goes to `area`.
    helix.type("3gg14l k");
    await helix.shows(/The area of a square/);
    helix.type("gd");
    await helix.shows(/NOR +shapes\.lily.* 4:/);
    helix.type(":open main.lily\r4ggoword.starts");
    await helix.shows(/starts_with/);
  } finally {
    await helix.close();
  }
});
