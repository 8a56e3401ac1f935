/** The searchable reference of the dialect. */

import type { Builtin, Dialect } from "polylect";
import { button, byId, element } from "./dom.js";
import { documentation, inline } from "./markdown.js";
import { ifAny, type Service } from "./service.js";
import { isDialect, type State, type Store, stateOf } from "./state.js";
import { visit } from "./storage.js";

const SUGGESTIONS: Record<Dialect, string> = {
  ul4: "format, sorted, date",
  lily: "List.map, split, regex",
  pyth: "a token, or maximum, unique, palindrome",
  wmls: "String.format, Dialogs",
};

function prose(entry: Builtin): string {
  return entry.doc.split(/^```/m)[0] ?? "";
}

function firstParagraph(entry: Builtin): string {
  return prose(entry).split("\n\n")[0] ?? "";
}

/** Those that have all the words, the likeliest first. */
function search(entries: Builtin[], query: string): Builtin[] {
  const wanted = query.toLowerCase();
  const has = (text: string) =>
    wanted.split(/\s+/).every((word) => text.toLowerCase().includes(word));
  function rank(entry: Builtin): number {
    // A golfer's words for a token follow "Also: ".
    const otherNames = /^Also: (.*)\.$/m.exec(entry.doc)?.[1]?.split(", ") ?? [];
    const names = [entry.name.split(/[.:]/).at(-1) ?? "", ...otherNames];
    const isCalledSo = names.some((name) => name.toLowerCase() === wanted);
    return [
      entry.name === query,
      isCalledSo,
      has(entry.name),
      has(firstParagraph(entry)),
      true,
    ].indexOf(true);
  }
  const found = entries.filter((entry) => has(`${entry.name} ${entry.signature} ${prose(entry)}`));
  return found.sort((one, other) => rank(one) - rank(other));
}

/** An example of the reference as a program: code, then lines of input, then its output. */
function exampleState(language: string, block: string): State | undefined {
  const [, dialect, edition = ""] = /^(\D+4?)(20\d\d)?$/.exec(language) ?? [];
  if (!isDialect(dialect)) {
    return undefined;
  }
  const [code = "", ...input] = (block.split(/\n=>/)[0] ?? "").split("\n<= ");
  const isBody = dialect === "wmls" && !/\bfunction\b/.test(code);
  const text = isBody ? `extern function main() {\n${code.replace(/^/gm, "    ")}\n}` : code;
  return stateOf(dialect, [{ name: `main.${dialect}`, text }], {
    edition,
    input: input.join("\n"),
  });
}

function row(entry: Builtin, store: Store): HTMLElement {
  const summary = element(
    "summary",
    {},
    element("code", {}, entry.name),
    ...inline(firstParagraph(entry)),
  );
  const details = element("details", {}, summary);
  const tryButton = (language: string, block: string) => {
    const state = exampleState(language, block);
    return state ? [button("Try it", () => visit(store, state))] : [];
  };
  const fill = () => details.append(documentation(entry.signature, entry.doc, tryButton));
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

export function setUpReference(store: Store, analyst: Service): void {
  const field = byId<HTMLInputElement>("search");
  const references = new Map<Dialect, Builtin[]>();

  async function find(dialect: Dialect, query: string): Promise<Builtin[] | undefined> {
    const all = references.get(dialect) ?? (await ifAny(analyst.ask("reference", dialect)));
    if (all === undefined) {
      return undefined;
    }
    references.set(dialect, all);
    return query ? search(all, query) : all;
  }

  async function refresh(): Promise<void> {
    const { dialect, edition } = store.state;
    const query = field.value.trim();
    const found = await find(dialect, query);
    if (found === undefined || query !== field.value.trim() || dialect !== store.state.dialect) {
      return;
    }
    // The sections of an earlier edition have its year in their titles. Lily's replace today's.
    const isOfEdition = ({ section }: Builtin) => {
      const year = /\b20\d\d\b/.exec(section)?.[0] ?? "";
      return year === edition || (year === "" && dialect !== "lily");
    };
    const entries = found.filter(isOfEdition);
    const rows = entries.flatMap((entry, position) => {
      const isFirst = !query && entry.section !== entries[position - 1]?.section;
      return [...(isFirst ? [element("h3", {}, entry.section)] : []), row(entry, store)];
    });
    const nothing = element("p", { className: "hint" }, `Nothing in the reference has “${query}”.`);
    byId("entries").replaceChildren(...(rows.length > 0 ? rows : [nothing]));
    byId("entries").scrollTop = 0;
  }

  field.oninput = refresh;
  store.watch((state, before, isNew) => {
    field.placeholder = `Search: ${SUGGESTIONS[state.dialect]}`;
    if (state.dialect !== before.dialect) {
      field.value = "";
    }
    if (
      state.view === "reference" &&
      (isNew || state.view !== before.view || state.edition !== before.edition)
    ) {
      void refresh();
    }
  });
}
