import { toDiagnostic, type WireDiagnostic } from "./errors.js";
import { Golf } from "./golf.js";
import { Compiled, Library, Program } from "./program.js";
import { Runtime, sourceFields } from "./runtime.js";
import type { Builtin, CompileOptions, Completions, Diagnostic, Dialect, Hover } from "./types.js";

/**
 * Compiles scripts, and answers an editor's questions about them. `load` makes one.
 *
 * A source is a name, whose extension picks the dialect, and a text. All methods are synchronous.
 */
export class Polylect {
  /** What golfers need for Pyth. */
  readonly golf: Golf;
  readonly #runtime: Runtime;

  /** @internal */
  constructor(module: WebAssembly.Module, timeZone: string | undefined) {
    this.#runtime = new Runtime(module, timeZone);
    this.golf = new Golf(this.#runtime);
  }

  /** Compiles a template or a script. */
  compile(name: string, text: string, options: CompileOptions = {}): Program {
    return new Program(new Compiled(this.#runtime, "compile", sourceFields(name, text, options)));
  }

  /** Compiles one expression, to be evaluated. */
  compileExpression(name: string, text: string, options: CompileOptions = {}): Program {
    const source = sourceFields(name, text, options);
    return new Program(new Compiled(this.#runtime, "compileExpression", source));
  }

  /** Compiles a script whose functions are to be called. */
  compileLibrary(name: string, text: string, options: CompileOptions = {}): Library {
    const source = sourceFields(name, text, options);
    return new Library(new Compiled(this.#runtime, "compileLibrary", source));
  }

  /** The IR of a program, as text for people. Its form may change. */
  ir(name: string, text: string, options: CompileOptions = {}): string {
    return this.#runtime.ask("ir", sourceFields(name, text, options));
  }

  /** The errors and warnings of a source, and of the files that it imports. Nothing is run. */
  check(name: string, text: string, options: CompileOptions = {}): Diagnostic[] {
    const source = sourceFields(name, text, options);
    return this.#runtime.ask<WireDiagnostic[]>("check", source).map(toDiagnostic);
  }

  /** What may stand at an index of the text. The source need not compile. */
  complete(
    name: string,
    text: string,
    position: number,
    options: CompileOptions = {},
  ): Completions {
    return this.#runtime.ask("complete", { ...sourceFields(name, text, options), position });
  }

  /** What the name at an index of the text means. */
  hover(name: string, text: string, position: number, options: CompileOptions = {}): Hover | null {
    return this.#runtime.ask("hover", { ...sourceFields(name, text, options), position });
  }

  /** The text in its dialect's one style, or `null` if that has no formatter. */
  format(name: string, text: string, options: CompileOptions = {}): string | null {
    return this.#runtime.ask("format", sourceFields(name, text, options));
  }

  /** The builtins of a dialect, and the shared library as that dialect spells it. */
  reference(dialect: Dialect): Builtin[] {
    return this.#runtime.ask("reference", { dialect });
  }
}
