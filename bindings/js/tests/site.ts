/** Serves the built playground below a path, and opens it in Chromium. */

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, delimiter, extname, join, resolve } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

export const SITE_FOLDER = resolve("../..", process.env.CARGO_TARGET_DIR ?? "target", "playground");

const PATH = "/some/where/";
/** The module has none on purpose: not every server knows its type. */
const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found =
    process.env.CHROMIUM ?? folders.map((folder) => join(folder, "chromium")).find(existsSync);
  if (found === undefined) {
    throw new Error("there is no `chromium` on PATH: set CHROMIUM to a browser's path");
  }
  return found;
}

export class Site {
  /** The requests for anything but the playground's own files. */
  readonly strayRequests: string[] = [];
  /** Uncaught exceptions of any page. */
  readonly pageErrors: string[] = [];
  readonly #browser: Browser;
  readonly #server: Server;

  static async start(): Promise<Site> {
    const site = new Site(await chromium.launch({ executablePath: findChromium() }));
    await new Promise<void>((done) => site.#server.listen(0, "127.0.0.1", done));
    return site;
  }

  private constructor(browser: Browser) {
    this.#browser = browser;
    this.#server = createServer(async ({ url = "" }, response) => {
      const file = join(SITE_FOLDER, url === PATH ? "index.html" : basename(url));
      if (!url.startsWith(PATH) || !existsSync(file)) {
        this.strayRequests.push(url);
        response.writeHead(404).end();
        return;
      }
      response.writeHead(200, {
        "content-type": MEDIA_TYPES[extname(file)] ?? "application/octet-stream",
      });
      response.end(await readFile(file));
    });
  }

  get origin(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  get address(): string {
    return this.origin + PATH;
  }

  /** Opens the playground in a profile of its own. */
  async open(fragment = "", options: BrowserContextOptions = {}): Promise<Page> {
    const page = await this.#browser.newPage({
      viewport: { width: 1280, height: 760 },
      ...options,
    });
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => this.pageErrors.push(String(error)));
    page.on("requestfinished", (request) => {
      if (!request.url().startsWith(this.address)) {
        this.strayRequests.push(request.url());
      }
    });
    await page.goto(this.address + fragment);
    return page;
  }

  async closePages(): Promise<void> {
    await Promise.all(this.#browser.contexts().map((context) => context.close()));
  }

  async close(): Promise<void> {
    await this.#browser.close();
    this.#server.close();
  }
}

/** The fragment of a link, as the documentation describes it. */
export function link(state: object): string {
  return `#v1=${Buffer.from(JSON.stringify(state)).toString("base64url")}`;
}

/** The link to one file in a dialect. */
export function linkTo(dialect: string, text: string, rest: object = {}): string {
  return link({ dialect, files: [{ name: `main.${dialect}`, text }], ...rest });
}

/** Waits for the end of the run, and gives the status. */
export async function ending(page: Page): Promise<string> {
  const status = page.locator("#status").filter({ hasNotText: /^(Loading|Running)…$/ });
  return (await status.textContent()) ?? "";
}

export async function textOf(page: Page, selector: string): Promise<string> {
  return (await page.locator(selector).textContent()) ?? "";
}

/** Waits until an element has a text. */
export async function shows(page: Page, selector: string, text: string | RegExp): Promise<void> {
  await page.locator(selector).filter({ hasText: text }).first().waitFor();
}

export async function source(page: Page): Promise<string> {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}
