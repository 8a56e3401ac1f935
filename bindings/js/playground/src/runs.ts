/** Run and Stop, and how a run has ended. */

import type { Usage } from "polylect";
import { byId, element, shortened, show } from "./dom.js";
import { showExplanation } from "./explanation.js";
import type { Outcome, Report } from "./jobs.js";
import { Output } from "./output.js";
import { Service, Stopped } from "./service.js";
import type { State, Store } from "./state.js";

/** What a run gets on top of its time limit, for starting and compiling. */
const GRACE = 10_000;
/** A worker's memory never shrinks, so one that has used more is replaced. */
const KEPT_MEMORY = 32 << 20;
const MOST_VERDICTS = 2000;

function inBytes(bytes: number): string {
  const [size, unit] = bytes < 1 << 20 ? [bytes / 1024, "KiB"] : [bytes / (1 << 20), "MiB"];
  return `${size.toFixed(1)} ${unit}`;
}

function describe({ fuel, memory, time }: Usage): string {
  const duration =
    time < 1000 ? `${time.toFixed(time < 10 ? 1 : 0)} ms` : `${(time / 1000).toFixed(2)} s`;
  return `fuel ${fuel.toLocaleString("en")} · memory ${inBytes(memory)} · time ${duration}`;
}

export class Runs {
  readonly #store: Store;
  readonly #runner: Service;
  readonly #output = new Output();
  /** The run whose results are wanted. */
  #current: object | undefined;
  #trace: { state: State; text: string } | undefined;

  constructor(store: Store, wasm: Promise<WebAssembly.Module>) {
    this.#store = store;
    this.#runner = new Service(wasm, GRACE);
    this.#runner.onOutput = (chunks) => this.#output.append(chunks);
    byId("run").onclick = () => this.#runAndShow();
    byId("stop").onclick = () => this.stop();
    addEventListener("keydown", (event) => {
      if ((event.ctrlKey || event.metaKey) && (event.key === "Enter" || event.key === ".")) {
        event.preventDefault();
        event.key === "Enter" ? this.#runAndShow() : this.stop();
      }
    });
  }

  stop(): void {
    if (this.#current) {
      this.#runner.stop();
    }
  }

  /** The last trace, unless what it depends on has changed. */
  traceOf(state: State): Report | undefined {
    const trace = this.#trace;
    const keys = ["files", "input", "edition", "settings"] as const;
    const isCurrent = trace !== undefined && keys.every((key) => trace.state[key] === state[key]);
    return isCurrent ? { text: trace.text, isError: false } : undefined;
  }

  #runAndShow(): void {
    if (!["output", "page", "explain", "cases"].includes(this.#store.state.view)) {
      this.#store.update({ view: "output" });
    }
    byId("results").scrollIntoView({ block: "nearest" });
    void this.run();
  }

  async run(): Promise<void> {
    const { state } = this.#store;
    const run = {};
    this.stop();
    this.#begin(run);
    // Each case has the time limit for itself.
    const count = state.view === "cases" ? state.cases.split("\n").length : 1;
    this.#runner.patience = Math.min(GRACE + 1000 * state.seconds * count, 2 ** 31 - 1);
    const outcome = await this.#runner.ask("run", state).catch((error: Error) => error);
    if (this.#current !== run) {
      return;
    }
    this.#end();
    if (outcome instanceof Stopped) {
      show("status", "Stopped", "warning");
    } else if (outcome instanceof Error) {
      show("status", `Failed: ${outcome.message}`, "error");
    } else {
      this.#showOutcome(state, outcome);
    }
    if (state.dialect === "ul4") {
      this.#output.showAsPage();
    }
  }

  #begin(run: object): void {
    this.#current = run;
    this.#output.clear();
    for (const id of ["problems", "aftermath", "verdicts", "usage"]) {
      show(id, "");
    }
    byId("page-problem").hidden = true;
    show("status", "Running…");
    byId<HTMLButtonElement>("stop").disabled = false;
  }

  #end(): void {
    const stop = byId<HTMLButtonElement>("stop");
    // A disabled button would lose the keyboard's place.
    if (document.activeElement === stop) {
      byId("run").focus();
    }
    stop.disabled = true;
    this.#current = undefined;
  }

  #showOutcome(state: State, outcome: Outcome): void {
    const { diagnostics, status, usage, summary } = outcome;
    const error = diagnostics.find((diagnostic) => diagnostic.severity === "error");
    const blocks = diagnostics.map(({ severity, drawn }) =>
      element(
        "span",
        { className: severity === "error" ? "error" : "warning" },
        `${shortened(drawn)}\n`,
      ),
    );
    byId("problems").replaceChildren(...blocks);
    show("page-problem", error?.drawn ?? "");
    byId("page-problem").hidden = error === undefined;
    show("aftermath", outcome.aftermath ?? "");
    show("usage", usage ? describe(usage) : "");
    const ending = status === 0 ? "Finished" : `Exited with status ${status}`;
    show(
      "status",
      error ? `Failed: ${error.kind}` : (summary ?? ending),
      status === 0 ? "success" : "error",
    );
    if (outcome.explanation !== undefined) {
      this.#trace = { state, text: outcome.explanation };
      const trace = this.traceOf(this.#store.state);
      if (trace) {
        showExplanation(trace);
      }
    }
    if (state.view === "cases") {
      const verdicts = (outcome.verdicts ?? []).slice(0, MOST_VERDICTS);
      const lines = verdicts.map(({ text, hasPassed }) =>
        element("span", { className: hasPassed ? "success" : "error" }, `${text}\n`),
      );
      byId("verdicts").replaceChildren(...lines, ...blocks.map((block) => block.cloneNode(true)));
    }
    if ((usage?.memory ?? 0) > KEPT_MEMORY) {
      this.#runner.stop();
    }
  }
}
