// What each grammar calls the parts of a program, above all those that are easy to get wrong.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { tokenize } from "./textmate.ts";

/** A program, the text of one of its tokens, and the start of that token's innermost scope. */
type Row = [program: string, token: string, scope: string];

/** The scope of plain text. */
const NONE = "(none)";

const ROWS: Record<string, Row[]> = {
  lily: [
    ["define twice(n: Integer) {}", "twice", "entity.name.function"],
    ["define twice(n: Integer) {}", "Integer", "entity.name.type"],
    ["scoped enum E { A }", "scoped", "storage.modifier"],
    ["for i in 0...9 by 2: {}", "by", "keyword.control"],
    ["for i in 0...9: {}", "9", "constant.numeric.integer"],
    ["for i in 0...self.n: {}", "self", "variable.language"],
    ["pattern.match(text)", "match", "entity.name.function"],
    ["var iffy", "iffy", "variable.other"],
    ["1.to_s()", "1", "constant.numeric.integer"],
    ["f(1.5e-3, 0xFFt)", "1.5e-3", "constant.numeric.float"],
    ["f(1.5e-3, 0xFFt)", "0xFFt", "constant.numeric.integer"],
    ["f(:size 1, @class)", ":size", "variable.parameter"],
    ["f(:size 1, @class)", "@class", "variable.other.property"],
    ["f('\"') # it", "# it", "comment.line"],
    ['"#\\q"', "\\q", "invalid"],
    ['"a\\\n b" c', " b", "string.quoted.double"],
    ['"never closed\nvar x', "var", "storage.type"],
    ['B"""a\n"b"\n""" c', '"b"', "string.quoted.triple"],
    ["#[ a\nif ]# x", "if ", "comment.block"],
    ["### Doubles.", "### Doubles.", "comment.line.documentation"],
    ["<?lily f() ?>it's if<?lily if", "it's if", "meta.page-text"],
    ["<?lily f() ?>it's<?lily if", "if", "keyword.control"],
  ],
  ul4: [
    ["if <?if a?>", "if ", NONE],
    ["<?if a?>", "if", "keyword.control"],
    ["<?end for?>", "for", "keyword.control"],
    ["<?def row(a)?>", "row", "entity.name.function"],
    ["<?renderx_or_printx t()?>", "renderx_or_printx", "keyword.control"],
    ['<?xml version="1.0"?>', '<?xml version="1.0"?>', NONE],
    ["<?printer?>", "<?printer?>", NONE],
    ["<?\n  print None?>", "None", "constant.language"],
    ["<?\n  print 1?>print", "1", "constant.numeric"],
    ["<?\nphp", "php", NONE],
    ['<?print "a?>b"', 'b"', NONE],
    ["<?print '''a\nif'''?>", "if", "string.quoted.triple"],
    ["<?print [#f80, @(2000-02-29)]?>", "#f80", "constant.other.color"],
    ["<?print [#f80, @(2000-02-29)]?>", "@(2000-02-29)", "constant.other.date"],
    ["<?note it's?>a", "a", NONE],
    ["<?ignore?><?ignore?><?end ignore?>a<?end ignore?>b", "a", "comment.block"],
    ["<?ignore?><?ignore?><?end ignore?>a<?end ignore?>b", "b", NONE],
    ["<?doc?>a<?end doc?>", "a", "comment.block.documentation"],
  ],
  "ul4-html": [
    ["<p><?print a?></p>", "p", "entity.name.tag"],
    ['<a href="<?printx f("x")?>" id>', "printx", "keyword.control"],
    ['<a href="<?printx f("x")?>" id>', "id", "entity.other.attribute-name"],
    ["<?if a<b?>", "b", "variable.other.ul4"],
    ["<?ignore?><b><?end ignore?>", "?><b>", "comment.block.ul4"],
  ],
  pyth: [
    ["05", "5", "constant.numeric"],
    ["12.a3", ".a", "support.function"],
    ["1.5.5", "1.5", "constant.numeric"],
    ['\\"Q', "Q", "variable"],
    ['.."Q', "Q", "string"],
    ['"\\\\"Q', "Q", "variable"],
    ['."az\\"+"Q', "+", "string.quoted.other.packed"],
    ['"a\nQ', "Q", "string"],
    ["sM.z", "M", "keyword.control"],
    ["1\n; end\nnotes", "notes", "comment"],
  ],
  wmls: [
    ["extern function main() {}", "main", "entity.name.function"],
    ["Lang.abs(1)", "Lang", "support.class"],
    ["unit#go(1)", "go", "entity.name.function"],
    ["a div= 2", "div", "keyword.operator"],
    ["return invalid", "invalid", "constant.language"],
    ["use meta user agent 'a'", "agent", "keyword.other"],
    ["'//\\'' + a", "a", "variable"],
    ["/* a\nif */ 1.e3", "if ", "comment.block"],
    ["/* a\nif */ 1.e3", "1.e3", "constant.numeric"],
  ],
};

async function scopeOf(language: string, program: string, text: string): Promise<string> {
  const { tokens } = await tokenize(language, program);
  const token = tokens.find((it) => it.text === text);
  assert.ok(token, `${program} has no token ${text}: ${tokens.map((it) => it.text).join("|")}`);
  return token.scopes.at(-1) ?? NONE;
}

for (const [language, rows] of Object.entries(ROWS)) {
  test(`the scopes of ${language}`, async () => {
    for (const [program, text, expected] of rows) {
      const scope = await scopeOf(language, program, text);
      assert.ok(scope.startsWith(expected), `in ${program}, ${text} is ${scope}`);
    }
  });
}

test("Pyth's tokens are coloured by their sections of the reference", async () => {
  const page = readFileSync("../docs/reference/pyth.md", "utf8");
  const scopes = {
    variables: "variable",
    functions: "support.function",
    lambdas: "storage.type.lambda",
    statements: "keyword.control",
    sugar: "keyword.control",
  };
  for (const [title, expected] of Object.entries(scopes)) {
    const section = page.split("\n## ").find((text) => text.startsWith(`${title}\n`)) ?? "";
    const names = [...section.matchAll(/^### `(\.?[^`])`$/gm)].map((match) => match[1] ?? "");
    assert.ok(names.length >= 10, `the reference has ${names.length} ${title}`);
    for (const name of names) {
      const scope = await scopeOf("pyth", name, name);
      assert.ok(scope.startsWith(expected), `${name} is ${scope}`);
    }
  }
});
