/** Shows documentation: paragraphs, lists, `code` and fenced blocks. All other markup stays text. */

import { element, shortened } from "./dom.js";

/** What to put after a fenced block, given its language and its text. */
type AfterBlock = (language: string, text: string) => Node[];

/** A line with its `code`. */
export function inline(text: string): (Node | string)[] {
  // Splitting gives the text before, the fence and the code, again and again.
  const parts = text.split(/(?<!`)(`{1,3})(?!`)(.{1,400}?)(?<!`)\1(?!`)/s);
  const withoutFences = parts.filter((_, position) => position % 3 !== 1);
  return withoutFences.map((part, position) =>
    position % 2 === 0 ? part : element("code", {}, part.replace(/^ (.+) $/s, "$1")),
  );
}

export function documentation(
  signature: string,
  markdown: string,
  afterBlock?: AfterBlock,
): HTMLElement {
  const doc = element("div", { className: "doc" });
  if (signature) {
    doc.append(element("pre", { className: "signature" }, shortened(signature)));
  }
  let lines: string[] = [];
  let open: { fence: string; language: string } | undefined;

  function endBlock(): void {
    const text = lines.join("\n");
    if (open) {
      doc.append(element("pre", {}, text), ...(afterBlock?.(open.language, text) ?? []));
    } else if (text.startsWith("- ")) {
      const items = text.slice(2).split("\n- ");
      doc.append(element("ul", {}, ...items.map((item) => element("li", {}, ...inline(item)))));
    } else if (text.startsWith("|")) {
      // A table is readable as it is written.
      doc.append(element("pre", {}, text));
    } else if (text) {
      doc.append(element("p", {}, ...inline(text)));
    }
    lines = [];
  }

  for (const line of shortened(markdown).split("\n")) {
    const [, fence, language = ""] = /^(`{3,})([^`]*)$/.exec(line) ?? [];
    if (open ? line === open.fence : fence || line === "") {
      endBlock();
      open = !open && fence ? { fence, language } : undefined;
    } else {
      lines.push(line);
    }
  }
  endBlock();
  return doc;
}
