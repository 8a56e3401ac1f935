// The packaged extension in VS Code itself: code-server on the loopback address, seen in Chromium.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { test } from "node:test";
import { chromium, type Page } from "playwright-core";
import { makeProject } from "./project.ts";

const PATIENCE_MS = 60_000;

function writeSettings(dataFolder: string): void {
  const settings = {
    "polylect.path": "no-such-command",
    "extensions.autoCheckUpdates": false,
    "extensions.autoUpdate": false,
    "remote.autoForwardPorts": false,
    "workbench.editor.useModal": "off",
    "files.autoSave": "off",
    "workbench.startupEditor": "none",
    "chat.disableAIFeatures": true,
  };
  mkdirSync(join(dataFolder, "User"), { recursive: true });
  writeFileSync(join(dataFolder, "User/settings.json"), JSON.stringify(settings));
}

async function addressOf(log: Readable): Promise<string> {
  for await (const line of createInterface(log)) {
    const address = line.match(/listening on (http:\/\/127\.0\.0\.1:\d+)/)?.[1];
    if (address) {
      log.resume();
      return address;
    }
  }
  throw new Error("code-server has ended before it listened");
}

async function sees(page: Page, selector: string, text: string): Promise<void> {
  await page.locator(selector, { hasText: text }).first().waitFor();
}

async function open(page: Page, file: string): Promise<void> {
  await page.getByRole("treeitem", { name: file }).dblclick();
  await sees(page, ".tab.active", file);
}

/** The setting names no command at first, and the error leads to it. */
async function mendTheSetting(page: Page): Promise<void> {
  await open(page, "main.lily");
  await sees(page, ".notification-toast", 'Cannot run "no-such-command lsp"');
  await page.getByRole("button", { name: "Open the Setting" }).click();
  const field = page.locator('[data-key="polylect.path"] input');
  // VS Code takes its PATH from a login shell, which does not have this build.
  await field.fill(execFileSync("sh", ["-c", "command -v polylect"], { encoding: "utf8" }).trim());
  await sees(page, '[id="status.problems"]', "1");
}

async function useTheEditor(page: Page): Promise<void> {
  await mendTheSetting(page);
  const languages = {
    "page.ul4": "UL4",
    "unit.wmls": "WMLScript",
    "answer.pyth": "Pyth",
    "main.lily": "Lily",
  };
  for (const [file, language] of Object.entries(languages)) {
    await open(page, file);
    await sees(page, '[id="status.editor.mode"]', language);
    await page.locator(`.monaco-editor[data-uri$="${file}"] .squiggly-error`).first().waitFor();
  }

  // Only the grammar makes this word a span of its own.
  const area = page.locator(".view-line span span", { hasText: /^area$/ });
  await area.hover();
  await sees(page, ".monaco-hover", "The area of a square.");
  await area.click();
  await page.keyboard.press("F12");
  await sees(page, ".tab.active", "shapes.lily");

  // The tab is there before its editor takes keys.
  await page.locator(".view-line", { hasText: "Geometry" }).click();
  await page.keyboard.press("Control+End");
  await sees(page, '[id="status.editor.selection"]', "Ln 5");
  await page.keyboard.type("area(1).to_", { delay: 50 });
  await sees(page, ".suggest-widget .monaco-list-row", "to_s");
}

test("VS Code installs the package, and gets colours and the server's answers", async (context) => {
  const { folder, env: plain, home } = makeProject(context);
  // With no gallery, it asks nothing of the network.
  const env = { ...plain, EXTENSIONS_GALLERY: "{}" };
  const dataFolder = join(home, "data");
  const data = ["--user-data-dir", dataFolder];
  writeSettings(dataFolder);
  execFileSync("code-server", [...data, "--install-extension", resolve("polylect.vsix")], { env });

  const local = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"];
  const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"];
  const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
  // The command is a script around the server, so the two get a process group to be ended by.
  const server = spawn("code-server", [...data, ...local, ...quiet, folder], {
    env,
    detached: true,
  });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    await page.route(
      (url) => url.hostname !== "127.0.0.1",
      (route) => route.abort(),
    );
    await page.goto(await addressOf(server.stdout));
    await useTheEditor(page).finally(() => page.screenshot({ path: "out/vscode.png" }));
  } finally {
    await browser.close();
    if (server.pid && server.exitCode === null) {
      process.kill(-server.pid);
      await once(server, "close");
    }
  }
});
