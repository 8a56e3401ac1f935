/** What the page asks of its workers. Arguments and results are plain data. */

import {
  type Diagnostic,
  type Dialect,
  type Polylect,
  PolylectError,
  type Usage,
  type VmOptions,
} from "polylect";
import { type State, sourceOf } from "./state.js";

const MEBIBYTE = 1 << 20;
/** For compiling while the user types. */
const EDITING_LIMITS = { time: 2000, memory: 128 * MEBIBYTE };

/** How a run has ended. */
export interface Outcome {
  /** Errors and warnings, in the order in which they arose. */
  diagnostics: Diagnostic[];
  status: number;
  usage?: Usage;
  /** What a WMLScript has returned, and has told the browser. */
  aftermath?: string;
  /** After a traced run. */
  explanation?: string;
  verdicts?: { text: string; hasPassed: boolean }[];
  summary?: string;
}

/** A text about a program, or why there is none. */
export type Report = { text: string; isError: boolean };

/** Where a run's output goes while it is under way. */
export type Listeners = Pick<VmOptions, "onOutput" | "onErrorOutput" | "poll">;

function limitsOf(state: State) {
  // Time is what users can judge, so fuel is only counted.
  return {
    time: 1000 * state.seconds,
    fuel: Infinity,
    memory: 256 * MEBIBYTE,
    output: 16 * MEBIBYTE,
  };
}

/** An error of a script is a result like any other here. */
function attempt<T>(action: () => T, onError: (error: PolylectError) => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof PolylectError) {
      return onError(error);
    }
    throw error;
  }
}

function report(action: () => string): Report {
  return attempt<Report>(
    () => ({ text: action(), isError: false }),
    (error) => ({ text: error.draw(), isError: true }),
  );
}

export class Jobs {
  readonly #polylect: Polylect;
  readonly #listeners: Listeners;

  constructor(polylect: Polylect, listeners: Listeners) {
    this.#polylect = polylect;
    this.#listeners = listeners;
  }

  /** Runs the program, in the way that the view asks for. */
  run(state: State): Outcome {
    const action = () => {
      if (state.view === "cases") {
        return this.#checkCases(state);
      }
      return state.view === "explain" ? this.#trace(state) : this.#runPlainly(state);
    };
    return attempt(action, (error) => ({ diagnostics: error.diagnostics, status: 1 }));
  }

  #runPlainly(state: State): Outcome {
    const [name, text, options] = sourceOf(state);
    const program = this.#polylect.compile(name, text, { ...options, limits: limitsOf(state) });
    const given = state.dialect === "ul4" ? { data: state.input } : { input: state.input };
    const result = program.run({
      ...this.#listeners,
      ...given,
      wantsValue: state.dialect === "wmls",
    });
    program.dispose();

    const { variables, navigation } = result.browser;
    const aftermath = [
      ...(result.value === null || result.value === "" ? [] : [`returned ${result.value}`]),
      ...Object.entries(variables).map(
        ([variable, value]) => `$${variable} = ${JSON.stringify(value)}`,
      ),
      ...(navigation ? [navigation.task === "go" ? `go ${navigation.url}` : "prev"] : []),
    ];
    return {
      diagnostics: [...program.warnings, ...result.warnings, ...(result.error?.diagnostics ?? [])],
      status: result.status,
      usage: result.usage,
      aftermath: aftermath.join("\n"),
    };
  }

  #trace(state: State): Outcome {
    const [name, code, options] = sourceOf(state);
    const all = {
      ...options,
      ...this.#listeners,
      name,
      input: state.input,
      limits: limitsOf(state),
    };
    const { explanation, error, usage } = this.#polylect.golf.trace(code, all);
    return {
      diagnostics: error?.diagnostics ?? [],
      status: error ? 1 : 0,
      usage,
      explanation: explanation.text,
    };
  }

  #checkCases(state: State): Outcome {
    const [name, code, options] = sourceOf(state);
    const all = { ...options, name, limits: limitsOf(state) };
    const { verdicts, summary } = this.#polylect.golf.cases(code, state.cases, all);
    return {
      diagnostics: [],
      status: verdicts.every((verdict) => verdict.hasPassed) ? 0 : 1,
      verdicts: verdicts.map(({ text, hasPassed }) => ({ text, hasPassed })),
      summary,
    };
  }

  #editing(state: State, position: number) {
    const [name, text, options] = sourceOf(state, position);
    return { name, text, options: { ...options, limits: EDITING_LIMITS } };
  }

  /** The diagnostics of the file in the editor. */
  check(state: State): Diagnostic[] {
    const { name, text, options } = this.#editing(state, state.active);
    const all = attempt(
      () => this.#polylect.check(name, text, options),
      (error) => error.diagnostics,
    );
    return all.filter((diagnostic) => diagnostic.file === name);
  }

  complete(state: State, position: number) {
    const { name, text, options } = this.#editing(state, state.active);
    return this.#polylect.complete(name, text, position, options);
  }

  hover(state: State, position: number) {
    const { name, text, options } = this.#editing(state, state.active);
    return this.#polylect.hover(name, text, position, options);
  }

  format(state: State): Report {
    const { name, text, options } = this.#editing(state, state.active);
    return report(() => this.#polylect.format(name, text, options) ?? text);
  }

  ir(state: State): Report {
    const { name, text, options } = this.#editing(state, 0);
    return report(() => this.#polylect.ir(name, text, options));
  }

  explain(state: State): Report {
    const { name, text, options } = this.#editing(state, 0);
    return report(() => this.#polylect.golf.explain(text, { ...options, name }).text);
  }

  answer(state: State, playground: string): Report {
    const { name, text, options } = this.#editing(state, 0);
    const { input, cases } = state;
    return report(() =>
      this.#polylect.golf.answer(text, { ...options, name, playground, input, cases }),
    );
  }

  size(code: string) {
    return this.#polylect.golf.size(code);
  }

  pack(text: string) {
    const literal = this.#polylect.golf.pack(text);
    return { literal, size: this.size(literal) };
  }

  reference(dialect: Dialect) {
    return this.#polylect.reference(dialect);
  }
}
