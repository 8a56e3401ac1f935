// Tokenizes text as VS Code does, with the grammars that the extension's manifest names.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

export interface Token {
  text: string;
  /** Outermost first, without the grammar's own. */
  scopes: string[];
}

export interface Tokenized {
  tokens: Token[];
  /** The scopes that a further line would start in, without the grammar's own. */
  open: string[];
  /** How many rules have begun and not ended, whether or not they have a scope. */
  depth: number;
}

interface Contribution {
  language: string;
  scopeName: string;
  path: string;
}

const { resolve } = createRequire(import.meta.url);
const manifest = JSON.parse(readFileSync("vscode/package.json", "utf8"));
const contributions: Contribution[] = manifest.contributes.grammars;
const paths = new Map(contributions.map(({ scopeName, path }) => [scopeName, `vscode/${path}`]));
// VS Code brings this one itself.
paths.set("text.html.basic", resolve("tm-grammars/grammars/html.json"));

await oniguruma.loadWASM(readFileSync(resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scopeName) => {
    const path = paths.get(scopeName);
    return path ? textmate.parseRawGrammar(readFileSync(path, "utf8"), path) : null;
  },
});

export async function tokenize(language: string, text: string): Promise<Tokenized> {
  const contribution = contributions.find((it) => it.language === language);
  const grammar = contribution && (await registry.loadGrammar(contribution.scopeName));
  if (!grammar) {
    throw new Error(`the extension has no grammar for ${language}`);
  }
  const tokens: Token[] = [];
  let state = textmate.INITIAL;
  for (const line of text.split(/\r\n|\r|\n/)) {
    const result = grammar.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      tokens.push({ text: line.slice(startIndex, endIndex), scopes: scopes.slice(1) });
    }
    state = result.ruleStack;
  }
  const open = grammar.tokenizeLine(" ", state).tokens[0]?.scopes.slice(1) ?? [];
  return { tokens, open, depth: state.depth - 1 };
}
