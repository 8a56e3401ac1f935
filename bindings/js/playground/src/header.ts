/** The header's choice of dialect and example, the theme, and Share. */

import type { Dialect } from "polylect";
import { button, byId, copy, element } from "./dom.js";
import { EXAMPLES } from "./examples/index.js";
import { toFragment } from "./link.js";
import { DIALECTS, type Store } from "./state.js";
import { draft, read, visit, write } from "./storage.js";

function setUpDialects(store: Store): void {
  for (const [dialect, label] of Object.entries(DIALECTS) as [Dialect, string][]) {
    const choice = button(label, () => {
      if (dialect !== store.state.dialect) {
        visit(store, draft(dialect) ?? EXAMPLES[dialect][0].state);
      }
    });
    byId("dialects").append(choice);
    store.watch((state) => choice.setAttribute("aria-pressed", String(state.dialect === dialect)));
  }
}

function setUpExamples(store: Store): void {
  const menu = byId<HTMLSelectElement>("examples");
  menu.onchange = () => {
    const example = EXAMPLES[store.state.dialect].find(({ title }) => title === menu.value);
    if (example) {
      visit(store, example.state);
    }
  };
  store.watch((state, before, isNew) => {
    const examples = EXAMPLES[state.dialect];
    if (state === before || state.dialect !== before.dialect) {
      const titles = examples.map(({ title }) => element("option", {}, title));
      menu.replaceChildren(element("option", { value: "", disabled: true }, "Examples"), ...titles);
    }
    if (isNew || state.files !== before.files) {
      const shown = examples.find((example) => example.state.files[0].text === state.files[0].text);
      menu.value = shown?.title ?? "";
    }
  });
}

function setUpTheme(): void {
  const { dataset } = document.documentElement;
  dataset.theme = read("localStorage", "theme") ?? "";
  byId("theme").onclick = () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const other = (dataset.theme || system) === "dark" ? "light" : "dark";
    // Coming back to the system's theme means following it again.
    dataset.theme = other === system ? "" : other;
    write("localStorage", "theme", dataset.theme);
  };
}

function setUpShare(store: Store): void {
  byId("share").onclick = async () => {
    const field = byId<HTMLInputElement>("share-link");
    field.value = new URL(toFragment(store.state), location.href).href;
    byId<HTMLDialogElement>("share-dialog").showModal();
    field.select();
    const advice = (await copy(field.value)) ? "The link is copied." : "Copy the link.";
    byId("share-hint").textContent =
      `${advice} It holds all files, the input and the options. No server gets them.`;
  };
}

export function setUpHeader(store: Store): void {
  setUpDialects(store);
  setUpExamples(store);
  setUpTheme();
  setUpShare(store);
}
