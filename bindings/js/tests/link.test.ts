/** The format of links. Users have stored those in `links.json`: add to it, but never edit it. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { BrokenLink, fromFragment, toFragment } from "../playground/src/link.js";
import type { State } from "../playground/src/state.js";
import { link, linkTo } from "./site.js";

const STORED: { title: string; link: string; state: State }[] = JSON.parse(
  readFileSync("tests/links.json", "utf8"),
);

for (const stored of STORED) {
  test(`a stored link opens: ${stored.title}`, () => {
    const state = fromFragment(stored.link);
    // A later release may have more keys.
    assert.deepEqual(state, { ...state, ...stored.state });
    assert.deepEqual(fromFragment(toFragment(state)), state);
  });
}

test("a link that is cut short anywhere is broken", () => {
  for (const { link } of STORED) {
    for (let length = 1; length < link.length; length++) {
      assert.throws(() => fromFragment(link.slice(0, length)), BrokenLink);
    }
  }
});

test("a link with the wrong content says what is wrong", () => {
  const file = { name: "a", text: "" };
  const broken: [string, RegExp][] = [
    ["#v2=e30", /version 2/],
    [link([]), /no object/],
    [link({ dialect: "constructor", files: [file] }), /no dialect/],
    [link({ dialect: "lily", files: [] }), /from 1 to 50 files/],
    [link({ dialect: "lily", files: [file, file] }), /name of its own/],
    [linkTo("lily", "", { input: 1 }), /`input` is no text/],
    [linkTo("lily", "", { settings: { a: {} } }), /`settings` is no text/],
  ];
  for (const [fragment, complaint] of broken) {
    assert.throws(() => fromFragment(fragment), complaint);
  }
});

test("a link cannot lift the time limit, or show what is not there", () => {
  const { seconds, active, view } = fromFragment(
    linkTo("lily", "", { seconds: 1e9, active: 7, view: "page" }),
  );
  assert.deepEqual([seconds, active, view], [60, 0, "output"]);
});
