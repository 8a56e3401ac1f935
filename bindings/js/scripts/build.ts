/** Builds the package into `dist/`, and with `--playground FOLDER` the playground too. */

import { execFileSync } from "node:child_process";
import {
  copyFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { build, type Metafile } from "esbuild";

const TARGET = "wasm32-unknown-unknown";

function run(command: string, ...words: string[]): void {
  execFileSync(command, words, { stdio: "inherit" });
}

function buildPackage(profile: string): void {
  const flags = ["--locked", "--profile", profile, "--target", TARGET, "--target-dir", "target"];
  // The linker would otherwise give each address five bytes.
  run("cargo", "rustc", "--quiet", ...flags, "--", "-Clink-arg=--compress-relocations");
  rmSync("dist", { recursive: true, force: true });
  run(process.execPath, "node_modules/typescript/bin/tsc");
  copyFileSync(join("target", TARGET, profile, "polylect_js.wasm"), "dist/polylect.wasm");
  // npm leaves out a licence that is only a link.
  copyFileSync("../../LICENSE", "dist/LICENSE");
}

/** The names and folders of the crates from the registry that the module is built from. */
function crates(): [string, string][] {
  const ask = (...words: string[]) =>
    execFileSync("cargo", [...words, "--locked"], { encoding: "utf8", maxBuffer: 1 << 26 });
  const tree = ask("tree", "--target", TARGET, "--edges=normal,no-proc-macro", "--prefix=none");
  const used = new Set(tree.split("\n"));
  const metadata = ask("metadata", "--format-version=1", "--filter-platform", TARGET);
  const packages: { name: string; version: string; manifest_path: string }[] =
    JSON.parse(metadata).packages;
  // The line of one of our own crates goes on with its path.
  return packages
    .filter(({ name, version }) => used.has(`${name} v${version}`))
    .map(({ name, manifest_path }) => [name, dirname(manifest_path)]);
}

function npmPackages(bundle: Metafile): [string, string][] {
  return Object.keys(bundle.inputs).flatMap((input) => {
    const [folder, name] = /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input) ?? [];
    return folder && name ? [[name, folder] as [string, string]] : [];
  });
}

/** The text of a package's licence. Where it offers several, that is the MIT licence. */
function licenceIn(folder: string): string {
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying)/i.test(file));
  const file = files.find((file) => /mit/i.test(file)) ?? files[0];
  return file ? readFileSync(join(folder, file), "utf8") : "Its manifest names its licence.\n";
}

/** The licences of Polylect and of all that the playground holds, each text once. */
function licences(bundle: Metafile): string {
  const owners = new Map([[licenceIn("dist"), new Set(["polylect"])]]);
  for (const [name, folder] of [...npmPackages(bundle), ...crates()]) {
    const text = licenceIn(folder);
    owners.set(text, (owners.get(text) ?? new Set<string>()).add(name));
  }
  return [...owners].map(([text, names]) => `# ${[...names].join(", ")}\n\n${text}`).join("\n");
}

async function buildPlayground(folder: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  cpSync("playground/static", folder, { recursive: true });
  copyFileSync("dist/polylect.wasm", join(folder, "polylect.wasm"));
  const { metafile } = await build({
    entryPoints: {
      main: "playground/src/main.ts",
      worker: "playground/src/worker.ts",
      style: "playground/style/index.css",
    },
    outdir: folder,
    bundle: true,
    format: "esm",
    target: "es2023",
    minify: true,
    metafile: true,
  });
  writeFileSync(join(folder, "licenses.txt"), licences(metafile));
}

const { values } = parseArgs({
  options: { playground: { type: "string" }, profile: { type: "string", default: "release" } },
});
buildPackage(values.profile);
if (values.playground !== undefined) {
  await buildPlayground(values.playground);
}
