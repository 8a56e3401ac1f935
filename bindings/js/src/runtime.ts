import { Instance } from "./instance.js";
import type { CompileOptions, VmOptions } from "./types.js";

/** Keeps a working instance of the module: after a crash, the next request gets a new one. */
export class Runtime {
  readonly #module: WebAssembly.Module;
  readonly #timeZone: string | undefined;
  #instance: Instance;

  constructor(module: WebAssembly.Module, timeZone: string | undefined) {
    this.#module = module;
    this.#timeZone = timeZone;
    this.#instance = new Instance(module, timeZone);
  }

  get instance(): Instance {
    if (this.#instance.crash) {
      this.#instance = new Instance(this.#module, this.#timeZone);
    }
    return this.#instance;
  }

  ask<T>(action: string, fields: object): T {
    return this.instance.request<T>({ ...fields, action }).result;
  }
}

const finalizer = new FinalizationRegistry<[Instance, number]>(([instance, number]) => {
  instance.dispose(number);
});

/** Something that the module keeps until this is disposed of, or collected. */
export class Handle {
  readonly instance: Instance;
  readonly number: number;

  constructor(instance: Instance, number: number) {
    this.instance = instance;
    this.number = number;
    finalizer.register(this, [instance, number], this);
  }

  dispose(): void {
    finalizer.unregister(this);
    this.instance.dispose(this.number);
  }
}

/** The fields of a request that say what to compile. */
export function sourceFields(name: string, text: string, options: CompileOptions) {
  const { dialect, edition, files, functions, variableTypes, limits } = options;
  const settings = Object.entries(options.settings ?? {});
  return {
    name,
    text,
    dialect,
    edition,
    settings: new Map(settings.map(([setting, value]) => [setting, String(value)])),
    files,
    functions,
    variableTypes,
    limits,
  };
}

export type SourceFields = ReturnType<typeof sourceFields>;

/** The fields of a request that set a VM up for a source. */
export function vmFields(source: SourceFields, options: VmOptions) {
  // A limit that is `undefined` must not undo the one that the source was compiled with.
  const given = Object.entries(options.limits ?? {}).filter(([, amount]) => amount !== undefined);
  return {
    input: options.input,
    arguments: options.arguments,
    limits: { ...source.limits, ...Object.fromEntries(given) },
    browserVariables: options.browserVariables,
    card: options.card,
    streams: options.onOutput !== undefined,
    polls: options.poll !== undefined,
  };
}
