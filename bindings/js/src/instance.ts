/** One instance of the module, and the imports of `wasm/abi.rs`. */

import { PolylectError, plainError, toDiagnostic, type WireDiagnostic } from "./errors.js";
import { Streams } from "./streams.js";
import * as system from "./system.js";
import type { Diagnostic } from "./types.js";
import { type AnyFunction, decode, encode } from "./wire.js";

interface Exports {
  memory: WebAssembly.Memory;
  start(): void;
  request(length: number): void;
  dispose(handle: number): void;
  set_interrupted(isInterrupted: boolean): void;
  use_stack(bytes: number): void;
}

/** A request that is under way. A function of the host's may make another within it. */
interface Frame {
  streams: Streams;
  reply?: unknown;
  /** What a function threw, if that is the error in the reply. */
  blamed?: { cause: unknown };
  /** What a listener threw. It stops the run, and is thrown again afterwards. */
  failure?: { cause: unknown };
  isInterrupted?: boolean;
}

/** A call of one of the host's functions that is under way. */
interface Call {
  /** What the last of its callbacks to fail has thrown. */
  callbackError?: unknown;
}

/** A reply, and the means to make an error of the diagnostics in it. */
export interface Reply<T> {
  result: T;
  toError(diagnostics: WireDiagnostic[]): PolylectError;
}

export class Instance {
  /** Why it can no longer be used. A trap leaves the module's memory in any state. */
  crash: PolylectError | undefined;
  readonly #exports: Exports;
  readonly #frames: Frame[] = [];
  readonly #calls: Call[] = [];
  /** The functions and exceptions that the module refers to. */
  readonly #references = new Map<number, unknown>();
  #lastReference = 0;
  #announced: Uint8Array = new Uint8Array();
  #panic: string | undefined;
  #timeZone: string | undefined;

  constructor(module: WebAssembly.Module, timeZone: string | undefined) {
    this.#timeZone = timeZone;
    const instance = new WebAssembly.Instance(module, { host: this.#imports() });
    this.#exports = instance.exports as unknown as Exports;
    this.#exports.start();
  }

  /** Has the module answer a message, and throws the error if that is the answer. */
  request<T>(message: object, streams = new Streams()): Reply<T> {
    const frame: Frame = { streams };
    this.#frames.push(frame);
    try {
      return this.#exchange(message, frame);
    } finally {
      this.#frames.pop();
      if (frame.isInterrupted && !this.crash) {
        this.#exports.set_interrupted(false);
      }
      streams.end();
    }
  }

  #exchange<T>(message: object, frame: Frame): Reply<T> {
    const length = this.#announce(message);
    this.#enter(() => this.#exports.request(length));
    if (frame.failure) {
      throw frame.failure.cause;
    }
    const { blamed } = frame;
    delete frame.blamed;
    const toError = (diagnostics: WireDiagnostic[]) =>
      new PolylectError(diagnostics.map(toDiagnostic) as [Diagnostic], blamed);
    const reply = frame.reply as { ok: T; error?: WireDiagnostic[] };
    if (reply.error) {
      throw toError(reply.error);
    }
    return { result: reply.ok, toError };
  }

  dispose(handle: number): void {
    if (!this.crash) {
      this.#enter(() => this.#exports.dispose(handle));
    }
  }

  #enter(action: () => void): void {
    try {
      if (!this.crash) {
        action();
      }
    } catch (cause) {
      const why = this.#panic ?? `${cause}. It may have run out of memory or of stack`;
      this.crash ??= plainError("InternalError", `the runtime has crashed: ${why}`, { cause });
    }
    if (this.crash) {
      throw this.crash;
    }
  }

  #refer(value: unknown): number {
    this.#lastReference = (this.#lastReference + 1) % 2 ** 31;
    this.#references.set(this.#lastReference, value);
    return this.#lastReference;
  }

  /** Encodes a message for the module to fetch with `receive`, and gives its length. */
  #announce(message: unknown): number {
    const added: number[] = [];
    try {
      this.#announced = encode(message, (fn) => {
        added.push(this.#refer(fn));
        return this.#lastReference;
      });
    } catch (error) {
      for (const reference of added) {
        this.#references.delete(reference);
      }
      throw error;
    }
    return this.#announced.length;
  }

  /** A view that lasts until the module's memory next grows. */
  #bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.#exports.memory.buffer, address >>> 0, length >>> 0);
  }

  #frame(): Frame {
    return this.#frames.at(-1) as Frame;
  }

  /** Runs a listener. No exception may pass through the module, so one interrupts the run instead. */
  #notify(shouldStop: (streams: Streams) => unknown): void {
    const frame = this.#frames.at(-1);
    if (frame === undefined || frame.failure) {
      return;
    }
    try {
      frame.isInterrupted ||= shouldStop(frame.streams) === true;
    } catch (cause) {
      frame.failure = { cause };
      frame.isInterrupted = true;
    }
    this.#enter(() => frame.isInterrupted && this.#exports.set_interrupted(true));
  }

  /** Calls a function of the host's, and announces its outcome. */
  #call(reference: number, encodedArguments: Uint8Array): number {
    const call: Call = {};
    const values = decode(encodedArguments, (position) => this.#callback(call, position));
    const fn = this.#references.get(reference) as AnyFunction;
    let length: number;
    this.#calls.push(call);
    try {
      length = this.#announce({ value: fn(...(values as unknown[])) });
    } catch (thrown) {
      length =
        "callbackError" in call && thrown === call.callbackError
          ? this.#announce({ isPassedOn: true })
          : this.#announce({ message: describe(thrown), exception: this.#refer(thrown) });
    } finally {
      this.#calls.pop();
    }
    // A request within the function may have crashed the module, which then must not go on.
    if (this.crash) {
      throw this.crash;
    }
    return length;
  }

  /** A script's function, for the call that was given it. */
  #callback(call: Call, callback: number): AnyFunction {
    return (...values) => {
      if (this.#calls.at(-1) !== call) {
        const message = "a script's function can be called only by the call that was given it";
        throw plainError("UsageError", message);
      }
      // As in the module, the call counts as over while its callback runs.
      this.#calls.push({});
      try {
        const message = { action: "callBack", callback, arguments: values };
        // It belongs to the run under way, whose streams and interrupt it shares.
        return this.#exchange(message, this.#frame()).result;
      } catch (error) {
        if (error instanceof PolylectError) {
          call.callbackError = error;
        }
        throw error;
      } finally {
        this.#calls.pop();
      }
    };
  }

  #imports(): WebAssembly.ModuleImports {
    return {
      receive: (address: number) => {
        this.#bytes(address, this.#announced.length).set(this.#announced);
      },
      reply: (address: number, length: number) => {
        this.#frame().reply = decode(this.#bytes(address, length));
      },
      write: (stream: number, address: number, length: number) => {
        this.#notify((streams) => streams.write(stream, this.#bytes(address, length)));
      },
      call: (reference: number, address: number, length: number) =>
        this.#call(reference, this.#bytes(address, length)),
      release: (reference: number) => {
        this.#references.delete(reference);
      },
      blame: (reference: number) => {
        this.#frame().blamed = { cause: this.#references.get(reference) };
      },
      panicked: (address: number, length: number) => {
        this.#panic = new TextDecoder().decode(this.#bytes(address, length));
      },
      unix_time: Date.now,
      monotonic_time: () => {
        const now = performance.now();
        this.#notify((streams) => streams.shouldStop(now));
        return now;
      },
      entropy: system.entropy,
      sleep: system.sleep,
      time_zone: () => {
        this.#timeZone ??= system.timeZone();
        this.#announced = new TextEncoder().encode(this.#timeZone);
        return this.#announced.length;
      },
      has_stack: (bytes: number) => {
        try {
          this.#exports.use_stack(bytes);
          return true;
        } catch {
          return false;
        }
      },
    };
  }
}

/** What a script sees of an exception. Anything can be thrown, also what has no text. */
function describe(thrown: unknown): string {
  try {
    return String(thrown instanceof Error ? thrown.message : thrown);
  } catch {
    return "a function of the host has failed";
  }
}
