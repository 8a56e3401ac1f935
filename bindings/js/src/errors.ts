import type { Diagnostic } from "./types.js";

/** A diagnostic as the module sends it: the commands' JSON, and what that lacks. */
export type WireDiagnostic = { json: string } & Pick<
  Diagnostic,
  "severity" | "range" | "limit" | "suggestions" | "drawn"
>;

export function toDiagnostic({ json, ...rest }: WireDiagnostic): Diagnostic {
  return { ...JSON.parse(json), ...rest };
}

/** Why a script did not compile, or did not finish. `cause` is what a function of the host threw. */
export class PolylectError extends Error {
  override readonly name = "PolylectError";
  /** The error as data. */
  readonly diagnostic: Diagnostic;
  /** That one, and any further ones that the compiler found. */
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: [Diagnostic, ...Diagnostic[]], options?: ErrorOptions) {
    const [first] = diagnostics;
    const place = first.file === null ? "" : `${first.file}:${first.line}:${first.column}: `;
    super(`${place}${first.kind}: ${first.message}`, options);
    this.diagnostic = first;
    this.diagnostics = diagnostics;
  }

  /** The language's own name for the error, such as `TypeError`. A spent limit is `LimitExceeded`. */
  get kind(): string {
    return this.diagnostic.kind;
  }

  /** The limit that was spent, if one was. */
  get limit(): Diagnostic["limit"] {
    return this.diagnostic.limit;
  }

  /** Each diagnostic with its source lines, help and traceback. */
  draw(): string {
    return this.diagnostics.map((diagnostic) => diagnostic.drawn).join("\n");
  }
}

/** An error that has no place in a script. */
export function plainError(kind: string, message: string, options?: ErrorOptions): PolylectError {
  const diagnostic: Diagnostic = {
    severity: "error",
    phase: "run",
    kind,
    message,
    file: null,
    line: null,
    column: null,
    range: null,
    help: [],
    labels: [],
    traceback: [],
    suggestions: [],
    limit: null,
    drawn: `${kind}: ${message}\n`,
  };
  return new PolylectError([diagnostic], options);
}
