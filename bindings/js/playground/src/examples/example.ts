import type { Dialect } from "polylect";
import { type State, stateOf } from "../state.js";

export interface Example {
  title: string;
  state: State;
}

export type Examples = [Example, ...Example[]];

/** A text as it is written, without the line break after its opening quote. */
export function text(parts: TemplateStringsArray): string {
  return parts.raw.join("").slice(1);
}

/** Makes the examples of a dialect from a title, the files by name, and the rest of the state. */
export function examplesOf(dialect: Dialect) {
  return (title: string, texts: Record<string, string>, rest: Partial<State> = {}): Example => {
    const files = Object.entries(texts).map(([name, content]) => ({ name, text: content }));
    return { title, state: stateOf(dialect, files as State["files"], rest) };
  };
}
