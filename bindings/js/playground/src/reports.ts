/** The views that follow the source without running it: the IR, and what golfers need. */

import type { Size } from "polylect";
import { byId, copy, debounced, notify, show } from "./dom.js";
import type { Editor } from "./editor.js";
import { showExplanation } from "./explanation.js";
import type { Report } from "./jobs.js";
import type { Runs } from "./runs.js";
import { ifAny, type Service, Stopped } from "./service.js";
import type { State, Store } from "./state.js";

function describe({ bytes, encoding }: Size): string {
  return `${bytes} byte${bytes === 1 ? "" : "s"}${encoding ? ` in ${encoding}` : ""}`;
}

function showReport(id: string, { text, isError }: Report): void {
  show(id, text, isError ? "error" : "");
}

/** A job that has failed gives a report too. One that a newer has replaced gives none. */
function whenReady(answer: Promise<Report>, use: (report: Report) => void): void {
  answer.then(
    use,
    (error: Error) => error instanceof Stopped || use({ text: error.message, isError: true }),
  );
}

export function setUpReports(store: Store, analyst: Service, editor: Editor, runs: Runs): void {
  let post = "";
  let literal = "";

  async function countBytes(state: State): Promise<void> {
    const size = await ifAny(analyst.ask("size", state.files[0].text));
    if (size) {
      byId("size").textContent = describe({ ...size, encoding: null });
      byId("size").title = describe(size);
    }
  }

  async function pack(text: string): Promise<void> {
    const packed = await ifAny(analyst.ask("pack", text));
    literal = text && packed ? packed.literal : "";
    show("packed", literal);
    byId("packed-size").textContent = literal && packed ? describe(packed.size) : "";
    byId<HTMLButtonElement>("insert-packed").disabled = literal === "";
  }

  function refresh(): void {
    const { state } = store;
    if (state.view === "ir") {
      whenReady(analyst.ask("ir", state), (report) => showReport("ir", report));
    } else if (state.view === "answer") {
      whenReady(analyst.ask("answer", state, location.href), (report) => {
        post = report.isError ? "" : report.text;
        showReport("answer", report);
      });
    } else if (state.view === "pack") {
      void pack(state.pack);
    } else if (state.view === "explain") {
      // A trace says more, for as long as it is of this program and this input.
      whenReady(analyst.ask("explain", state), (plain) =>
        showExplanation(runs.traceOf(store.state) ?? plain),
      );
    }
  }

  const refreshSoon = debounced(150, refresh);
  store.watch((state) => {
    byId("size").hidden = state.dialect !== "pyth";
    if (state.dialect === "pyth") {
      void countBytes(state);
    }
    refreshSoon();
  });

  byId("insert-packed").onclick = () => editor.insert(literal);
  byId("copy-answer").onclick = async () => {
    if (await copy(post)) {
      show("status", "The post is copied", "success");
    } else {
      notify("The browser does not allow copying here. Select the text, and copy it yourself.");
    }
  };
}
