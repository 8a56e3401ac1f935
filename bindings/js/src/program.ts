import { type PolylectError, plainError, toDiagnostic, type WireDiagnostic } from "./errors.js";
import { Handle, type Runtime, type SourceFields, vmFields } from "./runtime.js";
import { Streams } from "./streams.js";
import type { Browser, Diagnostic, RunOptions, Usage, VmOptions } from "./types.js";

/** How a run went. */
export interface RunResult {
  /** What it wrote, also before an error. */
  output: string;
  errorOutput: string;
  /** Why it failed, if it did. */
  error: PolylectError | null;
  /** 0, or 1 after an error, or what the script has asked to exit with. */
  status: number;
  /** With `wantsValue`: the value of an expression, or what a template or a WMLScript returns. */
  value: unknown;
  /** Those that arose while it ran. */
  warnings: Diagnostic[];
  usage: Usage;
  browser: Browser;
}

/** A function that a library offers. */
export interface Export {
  name: string;
  /** Such as `(numbers: list[int]) -> int`. */
  signature: string;
}

interface CompileReply {
  handle: number;
  warnings: WireDiagnostic[];
  functions?: Export[];
}

interface RunReply {
  value: unknown;
  error: WireDiagnostic[] | null;
  status: number;
  usage: Omit<Usage, "time">;
  browser: { variables: [string, string][]; navigation: Browser["navigation"] };
}

/** A compiled source. It keeps its request, so that it outlasts a crash of the instance. */
export class Compiled {
  readonly source: SourceFields;
  readonly reply: CompileReply;
  readonly #runtime: Runtime;
  readonly #action: string;
  #handle: Handle | undefined;

  constructor(runtime: Runtime, action: string, source: SourceFields) {
    this.source = source;
    this.#runtime = runtime;
    this.#action = action;
    this.reply = this.#compile();
  }

  get handle(): Handle {
    if (this.#handle === undefined) {
      throw plainError("UsageError", `${this.source.name} has been disposed of`);
    } else if (this.#handle.instance.crash) {
      this.#compile();
    }
    return this.#handle;
  }

  dispose(): void {
    this.#handle?.dispose();
    this.#handle = undefined;
  }

  #compile(): CompileReply {
    const reply = this.#runtime.ask<CompileReply>(this.#action, this.source);
    this.#handle = new Handle(this.#runtime.instance, reply.handle);
    return reply;
  }
}

/** A compiled template, script or expression. Each run starts afresh. */
export class Program {
  /** What the compiler found doubtful. */
  readonly warnings: Diagnostic[];
  readonly #compiled: Compiled;

  /** @internal */
  constructor(compiled: Compiled) {
    this.#compiled = compiled;
    this.warnings = compiled.reply.warnings.map(toDiagnostic);
  }

  /** Runs it. An error in the script is part of the result. */
  run(options: RunOptions = {}): RunResult {
    const { handle, source } = this.#compiled;
    const { data, variables, expressions, wantsValue } = options;
    const fields = { ...vmFields(source, options), data, variables, expressions, wantsValue };
    const streams = new Streams(options);
    const start = performance.now();
    const message = { ...fields, action: "run", handle: handle.number };
    const { result, toError } = handle.instance.request<RunReply>(message, streams);
    return {
      output: streams.output.collected,
      errorOutput: streams.errors.collected,
      error: result.error && toError(result.error),
      status: result.status,
      value: result.value,
      warnings: streams.warnings,
      usage: { ...result.usage, time: performance.now() - start },
      browser: { ...result.browser, variables: Object.fromEntries(result.browser.variables) },
    };
  }

  /** Runs it, and gives what it wrote. A failure is thrown. */
  render(variables?: object, options: RunOptions = {}): string {
    return succeeded(this.run({ ...options, variables })).output;
  }

  /** Runs it, and gives its value. A failure is thrown. */
  evaluate(variables?: object, options: RunOptions = {}): unknown {
    return succeeded(this.run({ ...options, variables, wantsValue: true })).value;
  }

  /** Frees it now, and not only when it is collected. */
  dispose(): void {
    this.#compiled.dispose();
  }
}

function succeeded(result: RunResult): RunResult {
  if (result.status !== 0) {
    throw result.error ?? plainError("Exit", `the script has exited with status ${result.status}`);
  }
  return result;
}

/** A compiled script that offers functions. */
export class Library {
  /** What the compiler found doubtful. */
  readonly warnings: Diagnostic[];
  readonly functions: Export[];
  readonly #compiled: Compiled;

  /** @internal */
  constructor(compiled: Compiled) {
    this.#compiled = compiled;
    this.warnings = compiled.reply.warnings.map(toDiagnostic);
    this.functions = compiled.reply.functions ?? [];
  }

  /** Runs its top level in a VM of its own. Output is dropped, unless the options say where it goes. */
  load(options: VmOptions = {}): Script {
    const { handle, source } = this.#compiled;
    const listeners = {
      onOutput: options.onOutput ?? ignore,
      onErrorOutput: options.onErrorOutput ?? ignore,
      poll: options.poll,
    };
    const message = { ...vmFields(source, options), action: "load", handle: handle.number };
    const { result } = handle.instance.request<number>(message, new Streams(listeners));
    return new Script(new Handle(handle.instance, result), listeners);
  }

  /** Frees it now, and not only when it is collected. Loaded scripts go on working. */
  dispose(): void {
    this.#compiled.dispose();
  }
}

function ignore(): void {}

/** A library whose top level has run. Its globals last from call to call. */
export class Script {
  readonly #handle: Handle;
  readonly #listeners: VmOptions;

  /** @internal */
  constructor(handle: Handle, listeners: VmOptions) {
    this.#handle = handle;
    this.#listeners = listeners;
  }

  /** Calls one of its functions, with the full fuel, time and output of one run. */
  call(name: string, ...values: unknown[]): unknown {
    const message = { action: "call", handle: this.#handle.number, function: name, values };
    return this.#handle.instance.request(message, new Streams(this.#listeners)).result;
  }

  /** Frees it and its globals now, and not only when it is collected. */
  dispose(): void {
    this.#handle.dispose();
  }
}
