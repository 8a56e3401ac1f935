// Headless Neovim, with nothing but our lines as its configuration.

import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { test } from "node:test";
import { makeProject } from "./project.ts";

test("Neovim attaches, and gets diagnostics, completion, hover and definitions", (context) => {
  const { folder, env } = makeProject(context);
  const words = [
    "--headless",
    "-u",
    resolve("neovim/polylect.lua"),
    "-l",
    resolve("test/neovim.lua"),
  ];
  execFileSync("nvim", words, { cwd: folder, env, timeout: 120_000 });
});
