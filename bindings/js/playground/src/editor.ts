/** The editor, which shows the active file. */

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { assistance } from "./assistance.js";
import { byId, notify } from "./dom.js";
import { LANGUAGES } from "./languages.js";
import { ifAny, type Service } from "./service.js";
import { activeFile, dialectOfFile, type State, type Store } from "./state.js";

export class Editor {
  readonly #view = new EditorView({ parent: byId("editor") });
  readonly #store: Store;
  readonly #analyst: Service;
  /** The files that are not shown keep their cursor and their history. */
  readonly #hidden = new Map<string, EditorState>();
  readonly #assistance = new Compartment();

  constructor(store: Store, analyst: Service) {
    this.#store = store;
    this.#analyst = analyst;
    store.watch((state, before, isNew) => this.#follow(state, before, isNew));
    byId("format").onclick = () => this.#format();
  }

  insert(text: string): void {
    this.#view.dispatch(this.#view.state.replaceSelection(text));
    this.#view.focus();
  }

  #follow(state: State, before: State, isNew: boolean): void {
    const { name, text } = activeFile(state);
    const isOtherFile = name !== activeFile(before).name;
    if (isNew) {
      this.#hidden.clear();
    } else if (isOtherFile) {
      this.#hidden.set(activeFile(before).name, this.#view.state);
    }
    if (isNew || isOtherFile) {
      const kept = this.#hidden.get(name);
      this.#view.setState(kept?.doc.toString() === text ? kept : this.#create(state));
      byId("format").hidden = dialectOfFile(state, state.active) !== "lily";
    }
    const hasOtherOptions = state.edition !== before.edition || state.settings !== before.settings;
    if (isNew || isOtherFile || hasOtherOptions) {
      // A new linter looks at the text again, whose errors may depend on other files and on options.
      const isSource = dialectOfFile(state, state.active) !== undefined;
      const fresh = isSource ? assistance(this.#store, this.#analyst) : [];
      this.#view.dispatch({ effects: this.#assistance.reconfigure(fresh) });
    }
  }

  #create(state: State): EditorState {
    const dialect = dialectOfFile(state, state.active);
    const { name, text } = activeFile(state);
    const extensions: Extension = [
      lineNumbers(),
      this.#assistance.of([]),
      history(),
      drawSelection(),
      highlightActiveLine(),
      highlightSpecialChars(),
      indentUnit.of("    "),
      syntaxHighlighting(classHighlighter),
      dialect ? LANGUAGES[dialect] : [],
      // Pyth's brackets and quotes seldom come in pairs, and its programs are one long line.
      dialect === "pyth" ? EditorView.lineWrapping : [closeBrackets(), bracketMatching()],
      // A carriage return may be part of a packed string, and the analysis counts it. So it stays.
      dialect === "pyth" || text.includes("\r") ? EditorState.lineSeparator.of("\n") : [],
      // Tab is not bound, so that it leaves the editor. The page itself takes Ctrl+Enter.
      keymap.of([
        { key: "Mod-Enter", run: () => true },
        { key: "Shift-Alt-f", run: () => Boolean(this.#format()) },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": `The text of ${name}` }),
      EditorView.updateListener.of(
        (update) => update.docChanged && this.#save(update.state.doc.toString()),
      ),
    ];
    return EditorState.create({ doc: text, extensions });
  }

  #save(text: string): void {
    const { files, active } = this.#store.state;
    const changed = files.with(active, { name: activeFile(this.#store.state).name, text });
    this.#store.update({ files: changed as State["files"] });
  }

  async #format(): Promise<void> {
    const { doc } = this.#view.state;
    const report = await ifAny(this.#analyst.ask("format", this.#store.state));
    notify(report?.isError ? "This file cannot be formatted while it has a syntax error." : "");
    if (
      report &&
      !report.isError &&
      doc === this.#view.state.doc &&
      report.text !== doc.toString()
    ) {
      const anchor = Math.min(this.#view.state.selection.main.head, report.text.length);
      this.#view.dispatch({
        changes: { from: 0, to: doc.length, insert: report.text },
        selection: { anchor },
      });
    }
  }
}
