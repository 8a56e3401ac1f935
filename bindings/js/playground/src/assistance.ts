/** Errors, completion and hover in the editor, from the analysis in a worker. */

import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { linter, lintGutter, type Diagnostic as Mark } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { activateHover, type EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type { Diagnostic } from "polylect";
import { documentation } from "./markdown.js";
import { ifAny, type Service } from "./service.js";
import { dialectOfFile, type Store } from "./state.js";

function toMark(diagnostic: Diagnostic, view: EditorView): Mark {
  const analysed = view.state.doc;
  const from = Math.min(diagnostic.range?.from ?? 0, analysed.length);
  const to = Math.min(diagnostic.range?.to ?? 0, analysed.length);
  const own = diagnostic.suggestions.filter((suggestion) => suggestion.file === diagnostic.file);
  return {
    from,
    to,
    severity: diagnostic.severity === "note" ? "info" : diagnostic.severity,
    message: [diagnostic.message, ...diagnostic.help].join("\n"),
    actions: own.map(({ title, range, replacement }) => ({
      name: title,
      apply() {
        // Its range is of the text that was analysed.
        if (view.state.doc === analysed) {
          view.dispatch({ changes: { ...range, insert: replacement } });
        }
      },
    })),
  };
}

export function assistance(store: Store, analyst: Service): Extension {
  async function lint(view: EditorView): Promise<Mark[]> {
    const diagnostics = (await ifAny(analyst.ask("check", store.state))) ?? [];
    return diagnostics.map((diagnostic) => toMark(diagnostic, view));
  }

  async function complete(context: CompletionContext) {
    // In Pyth each letter is a whole token, so there is no word to finish.
    const hasWords = dialectOfFile(store.state, store.state.active) !== "pyth";
    if (!context.explicit && !(hasWords && context.matchBefore(/[\w.]$/))) {
      return null;
    }
    const found = await ifAny(analyst.ask("complete", store.state, context.pos));
    if (!found) {
      return null;
    }
    const options = found.items.map(({ name, kind, signature, doc }) => ({
      label: name,
      detail: kind,
      boost: kind === "variable" ? 1 : 0,
      info: () => (signature || doc ? documentation(signature, doc) : null),
    }));
    return { from: found.range.from, options, validFor: /^\w*$/ };
  }

  async function hover(_: EditorView, position: number, side: -1 | 1) {
    const index = side < 0 ? Math.max(0, position - 1) : position;
    const found = await ifAny(analyst.ask("hover", store.state, index));
    if (!found) {
      return null;
    }
    const { range, definition } = found;
    const create = () => ({ dom: documentation(definition.signature, definition.doc) });
    return { pos: range.from, end: range.to, create };
  }

  function hoverAtCursor(view: EditorView): boolean {
    const { head } = view.state.selection.main;
    const isAtLineEnd = head === view.state.doc.lineAt(head).to;
    activateHover(view, head, isAtLineEnd ? -1 : 1, {
      until: (change) => change.selection !== undefined,
    });
    return true;
  }

  return [
    linter(lint, { delay: 300 }),
    lintGutter(),
    autocompletion({ override: [complete], icons: false }),
    hoverTooltip(hover, { hideOnChange: true }),
    keymap.of([{ key: "Mod-i", run: hoverAtCursor, preventDefault: true }]),
  ];
}
