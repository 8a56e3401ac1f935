/** All that the page shows and a link holds. */

import type { CompileOptions, Dialect } from "polylect";

export const DIALECTS = { ul4: "UL4", lily: "Lily", pyth: "Pyth", wmls: "WMLScript" } as const;

export const VIEWS = {
  output: "Output",
  page: "Page",
  explain: "Explain",
  cases: "Cases",
  answer: "Answer",
  pack: "Pack",
  ir: "IR",
  reference: "Reference",
} as const;

export type View = keyof typeof VIEWS;

export interface File {
  name: string;
  text: string;
}

export interface State {
  /** That of the first file, which is the program. The others go by their extensions. */
  dialect: Dialect;
  files: [File, ...File[]];
  /** The position of the file in the editor. */
  active: number;
  /** Standard input, or a template's data. */
  input: string;
  cases: string;
  /** The text whose shortest literal is wanted. */
  pack: string;
  /** A year, or empty for today's. */
  edition: string;
  settings: Record<string, string>;
  /** The time limit. */
  seconds: number;
  view: View;
}

export const MOST_FILES = 50;
export const MOST_SECONDS = 60;

/** The state with these files, and all else as a link that says no more has it. */
export function stateOf(dialect: Dialect, files: State["files"], rest: Partial<State> = {}): State {
  const texts = { input: "", cases: "", pack: "", edition: "" };
  return {
    dialect,
    files,
    active: 0,
    ...texts,
    settings: {},
    seconds: 10,
    view: "output",
    ...rest,
  };
}

export function viewsOf(dialect: Dialect): View[] {
  const own: Partial<Record<Dialect, View[]>> = {
    ul4: ["page"],
    pyth: ["explain", "cases", "answer", "pack"],
  };
  return ["output", ...(own[dialect] ?? []), "ir", "reference"];
}

export function activeFile(state: State): File {
  return state.files[state.active] ?? state.files[0];
}

export function dialectOfFile(state: State, position: number): Dialect | undefined {
  if (position === 0) {
    return state.dialect;
  }
  const extension = state.files[position]?.name.split(".").at(-1)?.toLowerCase() ?? "";
  return extension === "ly" ? "lily" : isDialect(extension) ? extension : undefined;
}

export function isDialect(name: unknown): name is Dialect {
  return typeof name === "string" && Object.hasOwn(DIALECTS, name);
}

/** One of the files as the package takes it: its name, its text, and how to compile it. */
export function sourceOf(state: State, position = 0): [string, string, CompileOptions] {
  const { name, text } = state.files[position] ?? state.files[0];
  const dialect = dialectOfFile(state, position);
  const isLikeProgram = dialect === state.dialect;
  // The program is compiled last, so a module cannot use it.
  const others = state.files.filter((_, other) => other > 0 || isLikeProgram);
  const options: CompileOptions = {
    dialect,
    edition: (isLikeProgram && state.edition) || undefined,
    // Every character in the editor counts for a golfer, also a final newline.
    settings: { layout: "verbatim", ...(isLikeProgram && state.settings) },
    files: Object.fromEntries(others.map((file) => [file.name, file.text])),
  };
  return [name, text, options];
}

/** `isNew` tells a state that was opened from one that was edited. */
type Listener = (state: State, before: State, isNew: boolean) => void;

/** Holds the state, and tells the parts of the page when it changes. */
export class Store {
  #state: State;
  readonly #listeners: Listener[] = [];

  constructor(state: State) {
    this.#state = state;
  }

  get state(): State {
    return this.#state;
  }

  /** Calls the listener now, and after each change. */
  watch(listener: Listener): void {
    this.#listeners.push(listener);
    listener(this.#state, this.#state, true);
  }

  update(change: Partial<State>): void {
    this.#set({ ...this.#state, ...change }, false);
  }

  open(state: State): void {
    this.#set(state, true);
  }

  #set(state: State, isNew: boolean): void {
    const before = this.#state;
    this.#state = state;
    for (const listener of this.#listeners) {
      listener(state, before, isNew);
    }
  }
}
