/** JavaScript's functions in scripts, and scripts' functions in those. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { type CompileOptions, load } from "polylect";

const polylect = await load();

function render(name: string, text: string, functions: CompileOptions["functions"]): string {
  return polylect.compile(name, text, { functions, limits: { fuel: 1e6 } }).render();
}

test("UL4, Lily and WMLScript call a plain function", () => {
  const functions = { add: (a: number, b: number) => a + b };
  assert.equal(render("a.ul4", "<?print add(1, 2)?>", functions), "3");
  assert.equal(render("a.lily", "var n: Integer = add(1, 2)\nprint(n)", functions), "3\n");
  assert.equal(
    render("a.wmls", "extern function main() { Console.print(add(1, 2)); }", functions),
    "3",
  );
});

test("a function may be part of the data", () => {
  const page = polylect.compile("a.ul4", "<?print user.greet('Ada')?>");
  assert.equal(page.render({ user: { greet: (name: string) => `Hi ${name}` } }), "Hi Ada");
});

test("a signature gives keywords, and is checked in both directions", () => {
  const repeat = {
    signature: "(text: str, count: int) -> str",
    call: (text: string, count: number) => text.repeat(count),
  };
  assert.equal(render("a.ul4", "<?print repeat(count=2, text='ab')?>", { repeat }), "abab");
  assert.throws(() => polylect.compile("a.lily", "repeat(1, 2)", { functions: { repeat } }), {
    kind: "SyntaxError",
  });
  assert.throws(() => render("a.ul4", "<?print repeat(1, 2)?>", { repeat }), /`text` of `repeat`/);

  const liar = { signature: "() -> list[str]", call: () => [1] };
  assert.throws(
    () => render("a.lily", "print(liar()[0].upper())", { liar }),
    /the result of `liar`/,
  );
  assert.throws(() => render("a.lily", "", { liar: { ...liar, signature: "(" } }), /malformed/);
});

test("a script can catch an exception, and the host gets it back if none does", () => {
  const thrown = new RangeError("too far");
  const functions = {
    fail() {
      throw thrown;
    },
  };
  assert.equal(
    render("a.lily", "try: { fail() except Exception as e: print(e.message) }", functions),
    "too far\n",
  );
  assert.throws(() => render("a.ul4", "\n<?code fail()?>", functions), {
    cause: thrown,
    message: /^a\.ul4:2:/,
  });
  assert.throws(
    () => render("a.ul4", "<?code later()?>", { later: async () => 1 }),
    /cannot wait for a promise/,
  );
});

test("a function can call the script's functions while it runs", () => {
  let kept: (n: number) => number = () => 0;
  function twice(callback: (n: number) => number, n: number): number {
    kept = callback;
    return callback(callback(n));
  }
  const functions = {
    twice: { signature: "(f: function(n: int) -> int, n: int) -> int", call: twice },
  };
  assert.equal(render("a.lily", "print(twice((|n| twice((|m| m * 2), n)), 1))", functions), "16\n");
  assert.equal(
    render("a.ul4", "<?def f(n)?><?return n + 1?><?end def?><?print twice(f, 1)?>", { twice }),
    "3",
  );
  assert.throws(() => kept(1), /only by the call/);
  assert.throws(() => render("a.lily", "twice((|n| 1 / n), 0)", functions), {
    kind: "DivisionByZeroError",
  });
});

test("a function cannot hide a spent limit", () => {
  function swallow(callback: () => void): void {
    assert.throws(callback, { limit: "fuel" });
  }
  const text = "<?def f?><?while True?><?end while?><?end def?><?code swallow(f)?>done";
  assert.throws(() => render("a.ul4", text, { swallow }), { limit: "fuel" });
});

test("a function can run another program, and endless recursion through it is an error", () => {
  const inner = polylect.compile("inner.pyth", "*Q");
  const square = (n: number) => inner.render({}, { input: String(n) }).trim();
  assert.equal(render("a.ul4", "a<?print square(7)?>b", { square }), "a49b");

  const text = "<?def f?><?return apply(f)?><?end def?><?code f()?>";
  const program = polylect.compile("a.ul4", text, {
    functions: { apply: (f: () => unknown) => f() },
  });
  assert.match(program.run().error?.message ?? "", /nest too deeply/);
});
