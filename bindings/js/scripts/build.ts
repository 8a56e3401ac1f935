/** Builds the package into `dist/`, and with `--playground FOLDER` the playground too. */

import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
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

/** The licences of Polylect and of the npm packages in the bundle, each text once. */
function licences(bundle: Metafile): string {
  const owners = new Map([[readFileSync("dist/LICENSE", "utf8"), new Set(["polylect"])]]);
  for (const input of Object.keys(bundle.inputs)) {
    const [folder, name] = /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input) ?? [];
    if (folder && name) {
      const text = readFileSync(join(folder, "LICENSE"), "utf8");
      owners.set(text, (owners.get(text) ?? new Set<string>()).add(name));
    }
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
