import type { PolylectError, WireDiagnostic } from "./errors.js";
import { type Runtime, sourceFields, vmFields } from "./runtime.js";
import { Streams } from "./streams.js";
import type { CompileOptions, Range, Usage, VmOptions } from "./types.js";

/** How a Pyth program is compiled. Unless its `layout` is set, every character of it counts. */
export interface GolfOptions extends Pick<CompileOptions, "edition" | "settings" | "limits"> {
  /** What errors call it. */
  name?: string | undefined;
}

/** What a post's link is to hold. */
export interface AnswerOptions extends GolfOptions {
  /** The address of a playground. Without one, the post has no link. */
  playground?: string | undefined;
  input?: string | undefined;
  cases?: string | undefined;
}

/** What each token of a program does. */
export interface Explanation {
  /** All of it as a table. */
  text: string;
  /** The program without what its layout drops. The ranges are of this. */
  program: string;
  lines: { range: Range; token: string; depth: number; meaning: string; trace: string | null }[];
}

/** A run, token by token. */
export interface Trace {
  explanation: Explanation;
  output: string;
  /** What ended the run early, if anything did. */
  error: PolylectError | null;
  usage: Usage;
}

/** How a program has done in one case. */
export interface Verdict {
  line: number;
  input: string;
  expected: string;
  output: string;
  hasPassed: boolean;
  /** All of it as a line. */
  text: string;
}

/** The score of a program. */
export interface Size {
  bytes: number;
  /** `ISO-8859-1` or `UTF-8`, unless the program is ASCII. */
  encoding: string | null;
}

interface TraceReply {
  explanation: Explanation;
  error: WireDiagnostic[] | null;
  usage: Omit<Usage, "time">;
}

function fields(code: string, { name = "main.pyth", edition, settings, limits }: GolfOptions) {
  const all = { layout: "verbatim", ...settings };
  return sourceFields(name, code, { dialect: "pyth", edition, settings: all, limits });
}

/** The tools of the `pyth` command for golfers. */
export class Golf {
  readonly #runtime: Runtime;

  /** @internal */
  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** What each token means. */
  explain(code: string, options: GolfOptions = {}): Explanation {
    return this.#runtime.ask("explain", fields(code, options));
  }

  /** Runs the program, and gives the overload and the values of each token. */
  trace(code: string, options: GolfOptions & VmOptions = {}): Trace {
    const source = fields(code, options);
    const streams = new Streams(options);
    const start = performance.now();
    const message = { ...source, ...vmFields(source, options), action: "trace" };
    const { result, toError } = this.#runtime.instance.request<TraceReply>(message, streams);
    return {
      explanation: result.explanation,
      output: streams.output.collected,
      error: result.error && toError(result.error),
      usage: { ...result.usage, time: performance.now() - start },
    };
  }

  /** Runs the program for each line `INPUT -> EXPECTED`. The limits hold for each by itself. */
  cases(
    code: string,
    cases: string,
    options: GolfOptions = {},
  ): { verdicts: Verdict[]; summary: string } {
    return this.#runtime.ask("cases", { ...fields(code, options), cases });
  }

  /** The post of an answer, in Markdown. */
  answer(code: string, options: AnswerOptions = {}): string {
    const { playground, input, cases } = options;
    return this.#runtime.ask("answer", { ...fields(code, options), playground, input, cases });
  }

  /** The shortest literal for a text. */
  pack(text: string): string {
    return this.#runtime.ask("pack", { text });
  }

  /** How many bytes a program counts for. */
  size(code: string): Size {
    return this.#runtime.ask("size", { text: code });
  }
}
