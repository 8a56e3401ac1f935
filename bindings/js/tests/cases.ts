/** Runs one conformance case through the package. `conformance/README.md` describes the fields. */

import {
  type CompileOptions,
  type Diagnostic,
  type Dialect,
  type Polylect,
  PolylectError,
} from "polylect";

interface Template {
  source: string;
  name?: string | null;
  whitespace?: string | null;
  signature?: string | null;
}

export interface Case extends Template {
  id: string;
  dialect: Dialect;
  edition?: string | null;
  path?: string | null;
  files?: Record<string, string>;
  flags?: string[];
  args?: string[];
  stdin?: string;
  stdout?: string | null;
  status?: number | null;
  error?: {
    phase: string;
    kind?: string | string[];
    line?: number | null;
    mentions?: string[];
  } | null;
  vars?: Record<string, string>;
  globals?: Record<string, string>;
  templates?: Record<string, Template>;
  call?: boolean;
  entry?: string | null;
}

export interface Outcome {
  output: string;
  status: number;
  error: Diagnostic | undefined;
}

/** As the commands have them, as far as 32 bits go, and the runner's time. */
const LIMITS = { fuel: Infinity, memory: 1 << 30, output: Infinity, time: 30_000 };

/** The settings that a flag of the commands stands for. */
const SWITCHES: Record<string, Record<string, string>> = {
  "-m": { layout: "multiline" },
  "--multiline": { layout: "multiline" },
  "--keep-newline": { layout: "keep-newline" },
  "-n": {},
  "--newline": {},
  "-M": { memoise: "false" },
  "-nM": { memoise: "false" },
  "--no-memoization": { memoise: "false" },
  "-s": { safe: "true" },
  "--safe": { safe: "true" },
  "--strict": { strict: "true" },
};

/** WMLScript's units know their URLs, so they need a folder in place of the working directory. */
function folderOf(test: Case): string {
  return test.dialect === "wmls" && !test.flags?.includes("--sandbox") ? "/case/" : "";
}

/** The options for a case, unless it has a flag that only a command has. */
export function optionsOf(test: Case): CompileOptions | undefined {
  const { whitespace, name, signature, entry } = test;
  const given = Object.entries({ whitespace, name, signature, call: entry });
  const settings = Object.fromEntries(
    given.filter((pair): pair is [string, string] => pair[1] != null),
  );
  const limits = { ...LIMITS };
  let files = Object.entries(test.files ?? {}).map(([path, text]) => [folderOf(test) + path, text]);
  const flags = [...(test.flags ?? [])];
  for (let flag = flags.shift(); flag !== undefined; flag = flags.shift()) {
    if (flag in SWITCHES) {
      Object.assign(settings, SWITCHES[flag]);
    } else if (flag === "-l" || flag === "--seed") {
      settings[flag === "-l" ? "layout" : "seed"] = flags.shift() ?? "";
    } else if (flag === "--sandbox") {
      files = [];
    } else if (flag === "--fuel") {
      limits.fuel = Number(flags.shift());
    } else if (flag === "--max-memory") {
      limits.memory = Number(flags.shift()?.replace(/M$/, "")) << 20;
    } else {
      return undefined;
    }
  }
  if (Object.keys(test.globals ?? {}).length > 0) {
    return undefined;
  }
  return {
    dialect: test.dialect,
    edition: test.edition ?? undefined,
    settings,
    limits,
    files: Object.fromEntries(files),
  };
}

/** The UL4 expression that compiles a template. */
function templateExpression({ source, name, whitespace, signature }: Template): string {
  const literal = (text: string) => JSON.stringify(text).replaceAll("?>", "?\\x3e");
  const given = Object.entries({ source, name, whitespace, signature });
  const keywords = given.flatMap(([keyword, text]) =>
    text == null ? [] : [`${keyword}=${literal(text)}`],
  );
  return `ul4.Template(${keywords.join(", ")})`;
}

export function run(polylect: Polylect, test: Case, options: CompileOptions): Outcome {
  const templates = Object.entries(test.templates ?? {});
  const expressions = {
    ...test.vars,
    ...Object.fromEntries(
      templates.map(([name, template]) => [name, templateExpression(template)]),
    ),
  };
  try {
    let program = polylect.compile(
      folderOf(test) + (test.path ?? `main.${test.dialect}`),
      test.source,
      options,
    );
    if (test.call) {
      // The output is to be the `repr` of what the template returns.
      const keywords = Object.keys(expressions).map((name) => `${name}=${name}`);
      const call = `<?print repr(${templateExpression(test)}(${keywords.join(", ")}))?>`;
      program.dispose();
      program = polylect.compile("call.ul4", call, { limits: options.limits });
    }
    const { output, status, error } = program.run({
      input: test.stdin,
      arguments: test.args,
      expressions,
    });
    program.dispose();
    return { output, status, error: error?.diagnostic };
  } catch (error) {
    if (error instanceof PolylectError) {
      return { output: "", status: 1, error: error.diagnostic };
    }
    throw error;
  }
}

/** The first way in which an outcome departs from its case. */
export function difference(test: Case, { output, status, error }: Outcome): string | undefined {
  const expected = test.error;
  if (error?.kind === "InternalError") {
    return "crash";
  } else if (status !== (test.status ?? (expected ? 1 : 0))) {
    return "status";
  } else if (test.stdout != null && test.stdout !== output) {
    return "output";
  } else if (!expected) {
    return undefined;
  }
  const kinds = [expected.kind ?? []].flat();
  const agrees =
    error?.phase === expected.phase &&
    (kinds.length === 0 || kinds.includes(error.kind)) &&
    (expected.mentions ?? []).every((text) =>
      [error.message, ...error.help].some((said) => said.includes(text)),
    );
  if (!agrees) {
    return "error";
  }
  return expected.line != null && expected.line !== error.line ? "line" : undefined;
}
