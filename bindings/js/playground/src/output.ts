/** The output of a run: as text while it arrives, and as a page at the end. */

import { byId, element, MOST_SHOWN } from "./dom.js";
import type { Chunk } from "./service.js";

/** Laying out lines is what takes a browser's time. So does each change of stream. */
const MOST_LINES = 5000;
const MOST_IN_PAGE = 1_000_000;
/** Stricter than the playground's own, which lets it load from its server. */
const PAGE_POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`;

export class Output {
  #parts: string[] = [];
  #hiddenCharacters = 0;
  #charactersLeft = MOST_SHOWN;
  #linesLeft = MOST_LINES;

  constructor() {
    byId("download").onclick = () => {
      const href = URL.createObjectURL(new Blob(this.#parts, { type: "text/plain" }));
      element("a", { href, download: "output.txt" }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    };
  }

  clear(): void {
    this.#parts = [];
    this.#hiddenCharacters = 0;
    this.#charactersLeft = MOST_SHOWN;
    this.#linesLeft = MOST_LINES;
    byId("output").replaceChildren();
    byId("output-cut").hidden = true;
  }

  append(chunks: Chunk[]): void {
    for (const { text, isError } of chunks) {
      const shown = this.#share(text);
      if (shown) {
        byId("output").append(isError ? element("span", { className: "warning" }, shown) : shown);
      }
      this.#hiddenCharacters += text.length - shown.length;
      if (!isError) {
        this.#parts.push(text);
      }
    }
    if (this.#hiddenCharacters > 0) {
      const count = this.#hiddenCharacters.toLocaleString("en");
      byId("output-cut-text").textContent = `${count} more characters are not shown.`;
      byId("output-cut").hidden = false;
    }
  }

  /** The start of a text, as far as there is still room for it. */
  #share(text: string): string {
    const lines = text.slice(0, this.#charactersLeft).split("\n", this.#linesLeft);
    const shown = lines.join("\n");
    this.#linesLeft = Math.max(0, this.#linesLeft - Math.max(1, lines.length - 1));
    this.#charactersLeft = shown.length < text.length ? 0 : this.#charactersLeft - shown.length;
    return shown;
  }

  /** The frame is sandboxed, so it runs no script, and its policy lets it load nothing. */
  showAsPage(): void {
    const html = this.#parts.join("").slice(0, MOST_IN_PAGE);
    // No policy keeps a `link` from opening a connection, and another frame could hide one.
    const inert = html.replace(/<(?=link|i?frame)/gi, "<inert-");
    const frame = byId("page");
    // A new frame adds nothing to the history, as a new document in the old one would.
    frame.replaceWith(Object.assign(frame.cloneNode(), { srcdoc: PAGE_POLICY + inert }));
  }
}
