/** What editors and golfers get. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "polylect";

const polylect = await load();

test("a broken source has diagnostics, completions and hovers", () => {
  const text = 'var words = ["😀"]\nwords.';
  assert.equal(polylect.check("a.lily", text)[0]?.line, 2);
  const { items, range } = polylect.complete("a.lily", text, text.length);
  assert.deepEqual(range, { from: text.length, to: text.length });
  assert.ok(items.some((item) => item.name === "push"));
  const hover = polylect.hover("a.lily", text, text.lastIndexOf("words"));
  assert.match(hover?.definition.signature ?? "", /List\[String\]/);
});

test("the IR, the formatter and the reference are there", () => {
  assert.match(
    polylect.ir("a.lily", "define twice(n: Integer): Integer { return n * 2 }"),
    /function twice/,
  );
  assert.equal(polylect.format("a.lily", "var  a=1"), "var a = 1\n");
  assert.equal(polylect.format("a.pyth", "1"), null);
  const names = polylect.reference("lily").map((entry) => entry.name);
  assert.ok(names.includes("List.map") && names.includes("regex.find"));
});

test("golfers get a trace, verdicts, a post and literals", () => {
  const { golf } = polylect;
  assert.deepEqual(
    golf.explain("sS").lines.map((line) => line.token),
    ["s", "S", "Q"],
  );
  const trace = golf.trace("sS", { input: "4" });
  assert.deepEqual([trace.output, trace.explanation.lines[1]?.trace], ["10\n", "=> [1, 2, 3, 4]"]);

  const { verdicts, summary } = golf.cases("sS", "4 -> 10\r\n5 -> 10");
  assert.deepEqual(
    verdicts.map(({ hasPassed, output }) => [hasPassed, output]),
    [
      [true, "10"],
      [false, "15"],
    ],
  );
  assert.equal(summary, "1 of 2 cases passed");

  assert.match(
    golf.answer("sS", { playground: "https://example.org/" }),
    /^# Pyth, 2 bytes.*example\.org\/#v1=/s,
  );
  const text = "z".repeat(100);
  assert.equal(polylect.compile("a.pyth", golf.pack(text)).render(), `${text}\n`);
  assert.deepEqual(golf.size('"é'), { bytes: 2, encoding: "ISO-8859-1" });
});
