// Makes one file of the extension and the packages that it uses, and puts their licences beside it.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/**
 * @param {string} folder
 * @returns {string}
 */
function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) {
    throw new Error(`${folder} has no licence file`);
  }
  return `${folder.split("/").at(-1)}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
}

const { metafile } = await build({
  entryPoints: ["vscode/src/extension.ts"],
  outfile: "vscode/dist/extension.cjs",
  platform: "node",
  external: ["vscode"],
  bundle: true,
  minify: true,
  metafile: true,
});
const paths = Object.keys(metafile.inputs);
const packages = new Set(paths.flatMap((path) => path.match(/^.*node_modules\/[^/]+/) ?? []));
writeFileSync("vscode/dist/THIRD-PARTY.txt", [...packages].map(licenceOf).join("\n\n"));
