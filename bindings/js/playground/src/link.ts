/**
 * The state as the fragment of a link. `docs/javascript.md` specifies the format.
 *
 * Every later release must open these links. So keys may be added, but none may change its meaning
 * or its default. A link comes from anyone, so each value is checked.
 */

import {
  type File,
  isDialect,
  MOST_FILES,
  MOST_SECONDS,
  type State,
  stateOf,
  viewsOf,
} from "./state.js";

/** Its message says what is wrong, for whoever has followed the link. */
export class BrokenLink extends Error {}

const CUT_SHORT = "it may have been cut short when it was copied";

export function toFragment(state: State): string {
  const defaults: Record<string, unknown> = { ...stateOf(state.dialect, state.files) };
  const isNeeded = ([key, value]: [string, unknown]) =>
    key === "dialect" || key === "files" || JSON.stringify(value) !== JSON.stringify(defaults[key]);
  const json = JSON.stringify(Object.fromEntries(Object.entries(state).filter(isNeeded)));
  const bytes = Array.from(new TextEncoder().encode(json), (byte) => String.fromCharCode(byte));
  const base64 = btoa(bytes.join(""));
  return `#v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export function fromFragment(fragment: string): State {
  // Some programs percent-encode what they pass on.
  const [, version, payload] = /^#v(\d{1,9})=(.*)$/s.exec(fragment.replace(/%3D/gi, "=")) ?? [];
  if (payload === undefined) {
    throw new BrokenLink("it is no link to this playground");
  } else if (version !== "1") {
    throw new BrokenLink(`it has version ${version}, and needs a newer playground`);
  }
  return toState(parse(payload));
}

function parse(payload: string): unknown {
  try {
    const binary = atob(payload.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch {
    throw new BrokenLink(CUT_SHORT);
  }
}

function toState(data: unknown): State {
  const given = record(data, "its content");
  if (!isDialect(given.dialect)) {
    throw new BrokenLink("it names no dialect that this playground has");
  }
  const state = stateOf(given.dialect, files(given.files));
  for (const key of ["input", "cases", "pack", "edition"] as const) {
    state[key] = text(given[key] ?? "", key);
  }
  const settings = Object.entries(record(given.settings ?? {}, "`settings`"));
  state.settings = Object.fromEntries(
    settings.map(([name, value]) => [name, text(value, "settings")]),
  );

  // These only say how the program is shown and run, so one that will not do gets its default.
  state.active = Math.max(
    0,
    state.files.findIndex((_, position) => position === given.active),
  );
  state.view = viewsOf(state.dialect).find((view) => view === given.view) ?? state.view;
  if (typeof given.seconds === "number" && given.seconds > 0) {
    state.seconds = Math.min(given.seconds, MOST_SECONDS);
  }
  return state;
}

function files(data: unknown): State["files"] {
  if (!Array.isArray(data) || data.length === 0 || data.length > MOST_FILES) {
    throw new BrokenLink(`it must have from 1 to ${MOST_FILES} files`);
  }
  const all = data.map((item): File => {
    const file = record(item, "a file");
    return { name: text(file.name, "name"), text: text(file.text ?? "", "text") };
  });
  const names = new Set(all.map((file) => file.name));
  if (names.size < all.length || names.has("")) {
    throw new BrokenLink("each of its files must have a name of its own");
  }
  return all as State["files"];
}

function record(value: unknown, what: string): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new BrokenLink(`${what} is no object`);
  }
  return value as Record<string, unknown>;
}

function text(value: unknown, key: string): string {
  if (typeof value !== "string") {
    throw new BrokenLink(`\`${key}\` is no text`);
  }
  return value;
}
