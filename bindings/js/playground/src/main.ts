/**
 * The playground. Its parts share one state, and know little of each other. One worker runs
 * programs, and another answers the editor, so that help goes on while a program is stuck.
 */

import { byId, notify, showTabs } from "./dom.js";
import { Editor } from "./editor.js";
import { EXAMPLES } from "./examples/index.js";
import { setUpFiles } from "./files.js";
import { setUpHeader } from "./header.js";
import { setUpOptions } from "./options.js";
import { setUpReference } from "./reference.js";
import { setUpReports } from "./reports.js";
import { Runs } from "./runs.js";
import { Service } from "./service.js";
import { Store, VIEWS, viewsOf } from "./state.js";
import { keep, restore } from "./storage.js";

const ANALYSIS_PATIENCE = 15_000;

const INPUT_HINTS = {
  ul4: "The template’s variables, as YAML or JSON",
  lily: "What stdin reads",
  pyth: "Q is the first line, and z the next",
  wmls: "The answers to dialogs, one a line",
};

async function compileModule(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("./polylect.wasm", import.meta.url));
  if (!response.ok) {
    throw new Error(`the server answers ${response.status} for polylect.wasm`);
  }
  return WebAssembly.compile(await response.arrayBuffer());
}

function setUpFields(store: Store): void {
  for (const [id, key] of [
    ["input", "input"],
    ["cases", "cases"],
    ["pack-text", "pack"],
  ] as const) {
    const field = byId<HTMLTextAreaElement>(id);
    field.oninput = () => store.update({ [key]: field.value });
    store.watch((state, _, isNew) => {
      if (isNew) {
        field.value = state[key];
      }
    });
  }
  store.watch(({ dialect }) => {
    byId("input-label").textContent = dialect === "ul4" ? "Data" : "Input";
    byId("input-hint").textContent = INPUT_HINTS[dialect];
  });
}

function setUpViews(store: Store): void {
  store.watch((state, before, isNew) => {
    if (isNew || state.view !== before.view) {
      const views = viewsOf(state.dialect);
      const choose = (position: number) => store.update({ view: views[position] ?? "output" });
      showTabs(
        byId("views"),
        views.map((view) => VIEWS[view]),
        views.indexOf(state.view),
        choose,
      );
      for (const view of Object.keys(VIEWS)) {
        byId(`view-${view}`).hidden = view !== state.view;
      }
    }
  });
}

const wasm = compileModule();
wasm.catch((error: Error) => notify(`The runtime could not be loaded: ${error.message}.`));

const store = new Store(restore() ?? EXAMPLES.ul4[0].state);
const analyst = new Service(wasm, ANALYSIS_PATIENCE);
const runs = new Runs(store, wasm);

keep(store);
setUpHeader(store);
setUpFiles(store);
setUpOptions(store);
setUpFields(store);
setUpViews(store);
setUpReports(store, analyst, new Editor(store, analyst), runs);
setUpReference(store, analyst);
store.watch((_state, _before, isNew) => isNew && runs.run());

byId("notice-close").onclick = () => notify("");
for (const close of document.querySelectorAll<HTMLElement>("[data-close]")) {
  close.onclick = () => close.closest("dialog")?.close();
}
