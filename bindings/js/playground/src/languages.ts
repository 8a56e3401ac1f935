/** Highlighting. It only has to look right, also in broken code, so patterns are enough. */

import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Dialect } from "polylect";

/** A pattern, its style, and the mode that follows it, if that is another. */
type Rule = [pattern: RegExp, style: string | null, next?: string];
/** The rules of each mode. The first that matches wins, and a text begins in `start`. */
type Modes = Record<string, Rule[]>;

function words(all: string): RegExp {
  return new RegExp(`^(?:${all.replaceAll(" ", "|")})\\b`);
}

const NUMBER: Rule = [/^(?:0[xXbBoc][\da-fA-F]+|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)/, "number"];
const STRING: Rule = [/^(?:B?"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?)/, "string"];
const CALL: Rule = [/^[a-z_]\w*(?=\()/i, "labelName"];
const WORD: Rule = [/^\w+/, null];

/** The rules of a mode that goes on, over lines too, until `end`. */
function until(end: RegExp, style: string, next: string): Rule[] {
  return [
    [end, style, next],
    [/^(?:\\.|.)/, style],
  ];
}

const UL4: Modes = {
  start: [
    [/^<\?\s*(?:note|doc)\b/, "comment", "note"],
    [/^<\?\s*(?:end\s+)?\w+/, "meta", "tag"],
    [/^<\/?[a-z][\w-]*>?/i, "typeName"],
    [/^[^<]+/, null],
  ],
  note: until(/^\?>/, "comment", "start"),
  tag: [
    [/^\?>/, "meta", "start"],
    [/^(?:"(?:(?!\?>)[^"\\]|\\.)*"?|'(?:(?!\?>)[^'\\]|\\.)*'?)/, "string"],
    [/^(?:@\([-\dT:.]*\)|#[\da-f]{3,8})/i, "number"],
    NUMBER,
    [words("and or not in is if else for"), "keyword"],
    [words("None True False"), "atom"],
    CALL,
    WORD,
  ],
};

const LILY: Modes = {
  start: [
    [/^#\[/, "comment", "comment"],
    [/^#.*/, "comment"],
    [/^"""/, "string", "text"],
    STRING,
    NUMBER,
    [/^(?:<[?@]lily|[?@]>)/, "meta"],
    [
      words("as break by case class constant continue define do elif else enum except for forward"),
      "keyword",
    ],
    [
      words("if import in match method private protected public raise return scoped static try"),
      "keyword",
    ],
    [words("var virtual while with"), "keyword"],
    [words("true false self unit"), "atom"],
    [/^[A-Z]\w*/, "typeName"],
    [/^@\w+/, "propertyName"],
    CALL,
    WORD,
  ],
  comment: until(/^\]#/, "comment", "start"),
  text: until(/^"""/, "string", "start"),
};

const PYTH: Modes = {
  start: [
    [/^\.?"/, "string", "text"],
    [/^\\.?/u, "string"],
    [/^(?:\d+\.?\d*|\.\d+)/, "number"],
    [/^(?:\.[?befUuVWxMI]|[#?&|BDFILMRVWfmou=~])/, "keyword"],
    [/^(?:\.[Qz]|[GHJKNQTYZbdkz])/, "meta"],
    [/^[ );]/, "comment"],
    [/^\.?./u, "labelName"],
  ],
  text: until(/^"/, "string", "start"),
};

const WMLS: Modes = {
  start: [
    [/^\/\*/, "comment", "comment"],
    [/^\/\/.*/, "comment"],
    STRING,
    NUMBER,
    [
      words(
        "access break continue div domain else extern for function if isvalid meta path return",
      ),
      "keyword",
    ],
    [words("typeof url use var while"), "keyword"],
    [words("true false invalid"), "atom"],
    [/^[A-Z]\w*(?=[.#])/, "typeName"],
    CALL,
    WORD,
  ],
  comment: until(/^\*\//, "comment", "start"),
};

function language(modes: Modes, languageData: Record<string, unknown>) {
  function token(stream: StringStream, state: { mode: string }): string | null {
    const rule = modes[state.mode]?.find(([pattern]) => stream.match(pattern));
    if (rule === undefined) {
      stream.next();
      return null;
    }
    state.mode = rule[2] ?? state.mode;
    return rule[1];
  }
  return StreamLanguage.define({ startState: () => ({ mode: "start" }), token, languageData });
}

export const LANGUAGES: Record<Dialect, StreamLanguage<{ mode: string }>> = {
  ul4: language(UL4, { commentTokens: { block: { open: "<?note", close: "?>" } } }),
  lily: language(LILY, { commentTokens: { line: "#" } }),
  pyth: language(PYTH, {}),
  wmls: language(WMLS, { commentTokens: { line: "//" } }),
};
