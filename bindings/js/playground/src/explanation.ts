/** Shows the explanation of a Pyth program. */

import { byId, element, shortened, show } from "./dom.js";
import type { Report } from "./jobs.js";

/** In a trace, a token's values follow its meaning. They get a line of their own where room is short. */
export function showExplanation({ text, isError }: Report): void {
  if (isError) {
    show("explanation", text, "error");
    return;
  }
  const rows = shortened(text)
    .trimEnd()
    .split("\n")
    .map((line) => {
      const start = line.indexOf("  => ") + 2;
      const values = element("span", { className: "values" }, line.slice(start));
      return start < 2
        ? element("div", {}, line)
        : element("div", {}, element("span", {}, line.slice(0, start)), values);
    });
  byId("explanation").replaceChildren(...rows);
}
