/** Compiling and running: inputs, limits, errors, files and the outside world. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { type Limits, load, PolylectError } from "polylect";

const polylect = await load({ timeZone: "Asia/Kolkata" });

function evaluate(code: string, variables?: object): unknown {
  return polylect.compileExpression("code.ul4", code).evaluate(variables);
}

test("each dialect runs with its kind of input", () => {
  assert.equal(polylect.compile("a.ul4", "<?printx name?>").render({ name: "<é>" }), "&lt;é&gt;");
  assert.equal(polylect.compile("a.pyth", "sS").run({ input: "100" }).output, "5050\n");

  const lily = polylect.compile("a.lily", "import sys\nprint(sys.argv[1] ++ n.sum())", {
    variableTypes: { n: "list[int]" },
  });
  assert.equal(lily.render({ n: [1, 2] }, { arguments: ["is "] }), "is 3\n");

  const unit = `extern function twice(s) {
    WMLBrowser.setVar("b", Dialogs.prompt("?", "") + WMLBrowser.getVar("a"));
    WMLBrowser.go("#next");
    return s + s;
  }`;
  const wmls = polylect.compile("a.wmls", unit, { settings: { call: "twice(21)" } });
  const { value, browser } = wmls.run({
    input: "x",
    browserVariables: { a: "y" },
    wantsValue: true,
  });
  assert.equal(value, 42);
  assert.deepEqual(browser, {
    variables: { a: "y", b: "xy" },
    navigation: { task: "go", url: "#next" },
  });
});

test("values come back as they went in", () => {
  const values = [
    ...[
      null,
      true,
      -7,
      0.5,
      Number.NaN,
      2 ** 53,
      -(2n ** 70n),
      2n ** 60n,
      "\ufeff😀",
      "x".repeat(99),
    ],
    ...[
      new Date(1e12 + 1),
      [1, [2]],
      new Set([1]),
      new Map([[1, "a"]]),
      JSON.parse('{"__proto__": 1}'),
    ],
  ];
  assert.deepEqual(evaluate("values", { values }), values);
  assert.deepEqual(evaluate("[isint(a), isfloat(b), c, missing]", { a: 1, b: 1.5, c: undefined }), [
    true,
    true,
    null,
    null,
  ]);
  assert.deepEqual(evaluate("[@(2024-02-29), @(2024-02-29T12:30), #f00, range(2)]"), [
    "2024-02-29",
    "2024-02-29T12:30:00",
    "#f00",
    [0, 1],
  ]);
});

test("what cannot cross is an error", () => {
  const cyclic: unknown[] = [];
  cyclic.push(cyclic);
  assert.throws(() => evaluate("x", { x: cyclic }), /cyclic/);
  assert.throws(() => evaluate("x", { x: Promise.resolve() }), /promise/);
  assert.throws(() => evaluate("len"), /function/);
  const program = (code: string) =>
    polylect.compile("a.ul4", code, { limits: { memory: 1 << 22 } });
  assert.throws(
    () => program("<?code a = []?><?code a.append(a)?><?return a?>").evaluate(),
    /cyclic/,
  );
  const shared = "<?code a = [1]?><?for i in range(60)?><?code a = [a, a]?><?end for?><?return a?>";
  assert.throws(() => program(shared).evaluate(), { limit: "memory" });
});

test("data is JSON or YAML, as people save it", () => {
  const program = polylect.compile("a.ul4", "<?print repr([a, b, c])?>");
  const expressions = { c: "a + 1" };
  for (const data of ['{"a": 1.0, "b": 0}', '\ufeff{"a": 1.0}\r\n', "\ufeffa: 1.0\r\nb: 0"]) {
    assert.equal(program.render({ b: 2 }, { data, expressions }), "[1.0, 2, 2.0]");
  }
  const { error } = program.run({ data: '{\n"a" 1}' });
  assert.deepEqual([error?.diagnostic.file, error?.diagnostic.line], ["data", 2]);
  assert.match(program.run({ data: "- 1" }).error?.message ?? "", /must map names/);
});

test("a diagnostic is data, with JavaScript's indexes", () => {
  const text = 'var s = "😀" print(sise)';
  assert.throws(
    () => polylect.compile("a.lily", text),
    (error) => {
      assert.ok(error instanceof PolylectError);
      const { phase, kind, file, line, column, range } = error.diagnostic;
      assert.deepEqual(
        [phase, kind, file, line, column],
        ["compile", "SyntaxError", "a.lily", 1, 19],
      );
      assert.equal(text.slice(range?.from, range?.to), "sise");
      assert.match(error.message, /^a\.lily:1:19: SyntaxError: /);
      return error.draw().includes(text);
    },
  );
  const result = polylect
    .compile("a.lily", "define f(n: Integer) { print(1 / n) }\nf(1)\nf(0)")
    .run();
  assert.deepEqual(
    [result.output, result.status, result.error?.kind],
    ["1\n", 1, "DivisionByZeroError"],
  );
  assert.deepEqual(
    result.error?.diagnostic.traceback.map((call) => "line" in call && call.line),
    [1, 3],
  );
});

test("each limit ends a run, and the next one works", () => {
  const programs: [keyof Limits, number, string][] = [
    ["fuel", 10_000, "while true: {}"],
    ["time", 30, "while true: {}"],
    ["memory", 1 << 20, "var all = [0]\nwhile true: { all.push(1) }"],
    ["output", 100, "while true: { print(1) }"],
    ["depth", 20, "define f: Integer { return f() + 1 }\nf()"],
  ];
  for (const [limit, amount, text] of programs) {
    const program = polylect.compile("a.lily", text, { limits: { fuel: Infinity } });
    assert.equal(program.run({ limits: { [limit]: amount } }).error?.limit, limit);
  }
  const { usage, output } = polylect.compile("a.pyth", "lS1000").run();
  assert.ok(output === "1000\n" && usage.fuel > 0 && usage.output === 5);
  assert.throws(() => polylect.compile("a.pyth", "1", { limits: { time: -1 } }), /limits\.time/);
});

test("output streams, and a listener can stop the run", () => {
  const program = polylect.compile("a.lily", 'print("é")\nwhile true: {}', {
    limits: { fuel: Infinity },
  });
  let seen = "";
  const result = program.run({ onOutput: (text) => (seen += text), poll: () => seen !== "" });
  assert.deepEqual([seen, result.output, result.error?.limit], ["é\n", "", "interrupt"]);
  assert.throws(
    () => program.run({ onOutput: () => assert.fail("the sink is full") }),
    /sink is full/,
  );
  assert.equal(evaluate("sum(range(100000))"), 4999950000);
});

test("files are imports, templates and modules", () => {
  const files = {
    "lib/tax.lily": "constant RATE = 19",
    "prices.lily": 'import "lib/tax"\ndefine gross(n: Integer): Integer { return n + tax.RATE }',
    "parts/row.ul4": "[<?print prices.gross(n) // n?>]",
  };
  const page = polylect.compile("page.ul4", "<?render parts.row()?>", { files });
  assert.equal(page.render({ n: 1 }), "[20]");
  assert.equal(page.run({ variables: { n: 0 } }).error?.diagnostic.file, "parts/row.ul4");
});

test("a library keeps its globals from call to call", () => {
  const text =
    "var sum = 0\ndefine add(numbers: List[Integer]): Integer { sum += numbers.sum() return sum }";
  const library = polylect.compileLibrary("tally.lily", text);
  assert.deepEqual(library.functions, [{ name: "add", signature: "(numbers: list[int]) -> int" }]);
  const script = library.load();
  assert.deepEqual([script.call("add", [1, 2]), script.call("add", [4])], [3, 7]);
  assert.throws(() => script.call("add", ["a"]), /numbers/);
  assert.throws(() => script.call("ad"), /no function `ad`/);
  script.dispose();
  assert.throws(() => script.call("add", []), /disposed/);
});

test("the clock, the time zone, sleep and random numbers work", async () => {
  const [stamp, offset] = evaluate(
    "[std.date.now().epoch_seconds(), (now() - utcnow()).total_seconds()]",
  ) as number[];
  assert.ok(Math.abs(Date.now() - 1000 * (stamp ?? 0)) < 60_000);
  assert.equal(Math.round((offset ?? 0) / 60), 330);
  assert.equal(evaluate("when.hour()", { when: new Date("2024-01-01T00:00:00Z") }), 5);

  const nap = polylect.compile("a.lily", "import time\ntime.sleep(0.05)").run();
  assert.ok(nap.status === 0 && nap.usage.time >= 45);

  const draw = async () => (await load()).compile("a.pyth", "O^T30").render();
  assert.notEqual(await draw(), await draw());
  await assert.rejects(load({ timeZone: "Nowhere/City" }), RangeError);
});

test("characters are found by their names", () => {
  const names = [
    "em dash",
    "LINE FEED",
    "HANGUL SYLLABLE GAG",
    "CJK UNIFIED IDEOGRAPH-4E2D",
    "HANGUL JUNGSEONG O-E",
    "HANGUL JUNGSEONG OE",
    "TIBETAN LETTER -A",
    "CRAB",
  ];
  const literal = names.map((name) => `\\N{${name}}`).join("");
  assert.equal(polylect.compile("a.pyth", `"${literal}`).render(), "—\n각中\u1180\u116c\u0f60🦀\n");
  assert.throws(() => polylect.compile("a.pyth", '"\\N{NO SUCH NAME}').render(), PolylectError);
});

test("files and processes are denied", () => {
  const { error } = polylect.compile("a.lily", 'File.open("package.json", "r")').run();
  assert.match(error?.message ?? "", /may not use files/);
});

test("running out of memory is an error, and compiled programs outlast it", async () => {
  const own = await load();
  const square = own.compile("a.pyth", "*Q");
  const hog = own.compile(
    "a.lily",
    "var a = List.repeat(100000000, 1)\nvar b = List.repeat(100000000, 1)\nvar c = List.repeat(100000000, 1)",
  );
  assert.throws(
    () => hog.render({}, { limits: { memory: Infinity, fuel: Infinity } }),
    PolylectError,
  );
  assert.equal(square.render({}, { input: "7" }), "49\n");
});
