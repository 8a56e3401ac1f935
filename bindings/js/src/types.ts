/** The options and results of the package. */

/** The languages. */
export type Dialect = "ul4" | "lily" | "pyth" | "wmls";

/** The bounds of one run. `Infinity` is no bound. */
export interface Limits {
  /** Steps: calls, rounds of loops, and the work of builtins. By default 1,000 million. */
  fuel?: number | undefined;
  /** Bytes of live values. By default 256 MiB. */
  memory?: number | undefined;
  /** Bytes of output. By default 256 MiB. */
  output?: number | undefined;
  /** Calls under way at once. By default, the language's own limit. */
  depth?: number | undefined;
  /** Milliseconds. By default, none. */
  time?: number | undefined;
}

/** A function for scripts to call. It must not be `async`. */
// biome-ignore lint/suspicious/noExplicitAny: the host knows what its scripts pass.
export type HostFunction = (...values: any[]) => unknown;

/** A function with types, which Lily checks while compiling, and with names for keywords. */
export interface TypedFunction {
  /** Such as `(text: str, count: int) -> list[str]`. */
  signature: string;
  call: HostFunction;
}

/** How a source is compiled. */
export interface CompileOptions {
  /** By default, the extension of the source's name decides. */
  dialect?: Dialect | undefined;
  /** An earlier edition of the language, by its year. */
  edition?: string | undefined;
  /** The dialect's own switches, such as UL4's `whitespace` and `autoescape`. */
  settings?: Record<string, string | number | boolean> | undefined;
  /**
   * The other files of the program, by name. Those in its dialect can be imported, or are its set
   * of templates. Each of the others is a module, named by its stem.
   */
  files?: Record<string, string> | undefined;
  /** Functions that the program can call by name. */
  functions?: Record<string, HostFunction | TypedFunction> | undefined;
  /** For Lily: the variables that runs will get, each with a type such as `list[int]`. */
  variableTypes?: Record<string, string> | undefined;
  /** For compiling, and for each run that does not set its own. */
  limits?: Limits | undefined;
}

/** What a script gets from outside, and where its output goes. */
export interface VmOptions {
  /** Standard input. */
  input?: string | undefined;
  /** The command line, after the program's name. */
  arguments?: string[] | undefined;
  /** Each replaces the one that the program was compiled with. */
  limits?: Limits | undefined;
  /** For WMLScript: the variables of the browser. */
  browserVariables?: Record<string, string> | undefined;
  /** For WMLScript: the absolute URL of the card that the browser shows. */
  card?: string | undefined;
  /** Gets the output as it is written. The result then has none. */
  onOutput?: ((text: string) => void) | undefined;
  /** The same for the error stream. */
  onErrorOutput?: ((text: string) => void) | undefined;
  /** Is called about every 20 ms while the script runs. If it gives `true`, the run is interrupted. */
  poll?: (() => unknown) | undefined;
}

/** The inputs of one run. Of two variables with one name, that of the later option wins. */
export interface RunOptions extends VmOptions {
  /** Variables, as a text of JSON or YAML. */
  data?: string | undefined;
  /** Variables, as values. They are copied. */
  variables?: object | undefined;
  /** Variables, as UL4 expressions. Each sees those before it. */
  expressions?: Record<string, string> | undefined;
  /** Whether the result is to have the program's `value`. */
  wantsValue?: boolean | undefined;
}

/** What a run used. */
export interface Usage {
  /** Steps. */
  fuel: number;
  /** The most bytes of live values. */
  memory: number;
  /** Bytes of output. */
  output: number;
  /** Milliseconds. */
  time: number;
}

/** What a WMLScript has left in the browser. */
export interface Browser {
  variables: Record<string, string>;
  navigation: { task: "go"; url: string } | { task: "prev" } | null;
}

/** A part of a source, in the indexes of a JavaScript string. */
export interface Range {
  from: number;
  to: number;
}

/** A place in a source. Lines and columns count from 1, and columns count code points. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** A change that would mend what a diagnostic reports. */
export interface Suggestion {
  title: string;
  file: string;
  range: Range;
  replacement: string;
}

/** An error, a warning or a note. */
export interface Diagnostic {
  severity: "error" | "warning" | "note";
  phase: "compile" | "run";
  /** The language's own name for it, such as `TypeError`. */
  kind: string;
  message: string;
  /** This and the next three are `null` if it has no place. */
  file: string | null;
  line: number | null;
  column: number | null;
  range: Range | null;
  help: string[];
  labels: (Place & { text: string })[];
  /** The calls under way, innermost first. */
  traceback: ((Place & { function: string }) | { omitted: number })[];
  suggestions: Suggestion[];
  /** The limit that was spent, if one was. */
  limit: keyof Limits | "interrupt" | null;
  /** All of it as text, with the marked lines of the source. */
  drawn: string;
}

/** What a name means. */
export interface Definition {
  name: string;
  /** Such as `function`, `variable`, `class`, `module` or `keyword`. */
  kind: string;
  signature: string;
  /** Markdown. */
  doc: string;
}

/** What may stand at a cursor. */
export interface Completions {
  /** The part of the word before the cursor, which an item replaces. */
  range: Range;
  /** They are not narrowed to those that fit what is typed. */
  items: Definition[];
}

/** The name under a pointer. */
export interface Hover {
  range: Range;
  definition: Definition;
}

/** One entry of a dialect's reference. */
export interface Builtin {
  section: string;
  name: string;
  signature: string;
  /** Markdown. In a fenced example, input follows `<= ` and output follows `=> `. */
  doc: string;
}

/** How the package is loaded. */
export interface LoadOptions {
  /** The address, the bytes or the compiled module of `polylect.wasm`. By default, the package's own. */
  wasm?: URL | string | BufferSource | WebAssembly.Module | undefined;
  /** The zone of local times, such as `Europe/Berlin`. By default, the system's. */
  timeZone?: string | undefined;
}
