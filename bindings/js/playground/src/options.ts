/** The dialog of options: the edition, the dialect's settings, and the time limit. */

import type { Dialect } from "polylect";
import { byId, element } from "./dom.js";
import { MOST_SECONDS, type Store } from "./state.js";

interface Setting {
  name: string;
  label: string;
  /** Its values, the default first. Without them, it is free text. */
  values?: string[];
  example?: string;
}

const SETTINGS: Record<Dialect, Setting[]> = {
  ul4: [
    { name: "whitespace", label: "White space", values: ["keep", "smart", "strip"] },
    { name: "autoescape", label: "Escape what is printed", values: ["false", "true"] },
    { name: "strict", label: "Refuse undefined values", values: ["false", "true"] },
  ],
  lily: [],
  pyth: [
    { name: "layout", label: "Lines", values: ["verbatim", "multiline"] },
    { name: "memoise", label: "Memoise functions", values: ["true", "false"] },
    { name: "seed", label: "Random seed", example: "any" },
  ],
  wmls: [{ name: "call", label: "Call", example: "main()" }],
};

const EDITIONS: Partial<Record<Dialect, string>> = { lily: "2014", pyth: "2015" };

/** A menu of `[value, label]`. It also offers the chosen value, since a link may have any. */
function menu(choices: [string, string][], chosen: string, choose: (value: string) => void) {
  const all = new Map([[chosen, chosen], ...choices]);
  const order = new Set([...choices.map(([value]) => value), chosen]);
  const select = element("select", { onchange: () => choose(select.value) });
  select.append(...[...order].map((value) => element("option", { value }, all.get(value) ?? "")));
  select.value = chosen;
  return select;
}

function control(store: Store, { name, values, example = "" }: Setting): HTMLElement {
  const standard = values?.[0] ?? "";
  const value = store.state.settings[name] ?? standard;
  function set(chosen: string): void {
    const { [name]: _, ...others } = store.state.settings;
    store.update({ settings: chosen === standard ? others : { ...others, [name]: chosen } });
  }
  if (values && !values.includes("true")) {
    return menu(
      values.map((choice) => [choice, choice]),
      value,
      set,
    );
  }
  const input = values
    ? element("input", { type: "checkbox", checked: value === "true" })
    : element("input", { value, placeholder: example, spellcheck: false });
  input.oninput = () => set(values ? String(input.checked) : input.value.trim());
  return input;
}

function rows(store: Store): HTMLElement[] {
  const { dialect, edition, seconds, settings } = store.state;
  const known = SETTINGS[dialect];
  // A link may have settings that are not listed. They are shown, so that they can be undone.
  const others = Object.keys(settings).filter((name) =>
    known.every((setting) => setting.name !== name),
  );
  const all = [...known, ...others.map((name) => ({ name, label: name }))];
  const controls = all.map((setting): [string, HTMLElement] => [
    setting.label,
    control(store, setting),
  ]);

  const year = EDITIONS[dialect] ?? edition;
  if (year) {
    const editions: [string, string][] = [
      ["", "today’s"],
      [year, year],
    ];
    controls.unshift([
      "Edition",
      menu(editions, edition, (chosen) => store.update({ edition: chosen })),
    ]);
  }
  const limits = [1, 10, MOST_SECONDS].map((limit): [string, string] => [
    String(limit),
    `${limit} s`,
  ]);
  controls.push([
    "Time limit",
    menu(limits, String(seconds), (chosen) => store.update({ seconds: Number(chosen) })),
  ]);
  return controls.map(([label, field]) => element("label", {}, label, field));
}

export function setUpOptions(store: Store): void {
  byId("open-options").onclick = () => {
    byId("options").replaceChildren(...rows(store));
    byId<HTMLDialogElement>("options-dialog").showModal();
  };
}
