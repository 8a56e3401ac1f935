/**
 * Keeps the state over a reload and between visits.
 *
 * The address follows the state, a moment behind it, since browsers limit how often it may change.
 * The tab's own storage covers that moment. The last edit in each dialect is also kept as a draft.
 */

import type { Dialect } from "polylect";
import { debounced, notify } from "./dom.js";
import { BrokenLink, fromFragment, toFragment } from "./link.js";
import { isDialect, type State, type Store } from "./state.js";

type Area = "localStorage" | "sessionStorage";

/** Storage may be turned off or full. The address still holds the state then. */
export function read(area: Area, key: string): string | null {
  try {
    return window[area].getItem(`polylect.${key}`);
  } catch {
    return null;
  }
}

export function write(area: Area, key: string, value: string): void {
  try {
    window[area].setItem(`polylect.${key}`, value);
  } catch {
    // See `read`.
  }
}

function stored(area: Area, key: string): State | undefined {
  try {
    return fromFragment(read(area, key) ?? "");
  } catch {
    return undefined;
  }
}

export function draft(dialect: Dialect): State | undefined {
  return stored("localStorage", `draft.${dialect}`);
}

/** The state in the address. If the link is broken, the page says so. */
function linked(): State | undefined {
  try {
    return location.hash ? fromFragment(location.hash) : undefined;
  } catch (error) {
    if (!(error instanceof BrokenLink)) {
      throw error;
    }
    notify(`This link is broken: ${error.message}.`);
    return undefined;
  }
}

/** The state with which the page starts, unless this is a first visit. */
export function restore(): State | undefined {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const isReload =
    navigation?.type === "reload" && read("sessionStorage", "address") === location.hash;
  const last = read("localStorage", "dialect");
  return (
    (isReload ? stored("sessionStorage", "state") : undefined) ??
    linked() ??
    (isDialect(last) ? draft(last) : undefined)
  );
}

function setAddress(method: "pushState" | "replaceState", state: State): void {
  try {
    history[method](null, "", toFragment(state));
  } catch {
    // It is too long, or has changed too often. The next change tries again.
  }
  write("sessionStorage", "address", location.hash);
}

/** Opens a state so that Back leads to the one before. */
export function visit(store: Store, state: State): void {
  setAddress("replaceState", store.state);
  setAddress("pushState", state);
  notify("");
  store.open(state);
}

export function keep(store: Store): void {
  /** The address at which the state was last edited. Back may have led to another since. */
  let editedAt: string | undefined;
  const updateAddress = debounced(400, () => {
    if (location.hash === editedAt) {
      setAddress("replaceState", store.state);
    }
  });
  store.watch((state, before, isNew) => {
    editedAt = isNew ? undefined : location.hash;
    const fragment = toFragment(state);
    write("sessionStorage", "state", fragment);
    if (!isNew) {
      // A link that was only opened stays as it is, also a broken one.
      write("sessionStorage", "address", location.hash);
      updateAddress();
    }
    // Only looking at an example or a link does not replace a draft.
    if (!isNew && state.view === before.view && state.active === before.active) {
      write("localStorage", `draft.${state.dialect}`, fragment);
      write("localStorage", "dialect", state.dialect);
    }
  });
  addEventListener("hashchange", () => {
    notify("");
    const state = linked();
    if (state) {
      store.open(state);
    }
  });
}
