import { toDiagnostic, type WireDiagnostic } from "./errors.js";
import type { Diagnostic, VmOptions } from "./types.js";
import { decode } from "./wire.js";

/** The numbers of `Stream` in `wasm/abi.rs`. The third is that of warnings. */
const OUTPUT = 1;
const ERRORS = 2;

const POLL_INTERVAL = 20;
const MOST_WARNINGS = 100;

/** Makes text of bytes, which may end in the middle of a character. */
class TextStream {
  collected = "";
  #decoder: InstanceType<typeof TextDecoder> | undefined;
  readonly #listener: ((text: string) => void) | undefined;

  constructor(listener: ((text: string) => void) | undefined) {
    this.#listener = listener;
  }

  write(bytes: Uint8Array): void {
    this.#decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
    this.#pass(this.#decoder.decode(bytes, { stream: true }));
  }

  end(): void {
    this.#pass(this.#decoder?.decode() ?? "");
  }

  #pass(text: string): void {
    if (this.#listener === undefined) {
      this.collected += text;
    } else if (text !== "") {
      this.#listener(text);
    }
  }
}

/** Where all goes that a script writes during one request. */
export class Streams {
  readonly output: TextStream;
  readonly errors: TextStream;
  readonly warnings: Diagnostic[] = [];
  readonly #poll: (() => unknown) | undefined;
  #nextPoll = 0;

  constructor(options: VmOptions = {}) {
    this.output = new TextStream(options.onOutput);
    this.errors = new TextStream(options.onErrorOutput);
    this.#poll = options.poll;
  }

  write(stream: number, bytes: Uint8Array): void {
    if (stream === OUTPUT) {
      this.output.write(bytes);
    } else if (stream === ERRORS) {
      this.errors.write(bytes);
    } else if (this.warnings.length < MOST_WARNINGS) {
      // Code in a loop warns in each round.
      const warning = toDiagnostic(decode(bytes) as WireDiagnostic);
      if (!this.warnings.some((earlier) => earlier.drawn === warning.drawn)) {
        this.warnings.push(warning);
      }
    }
  }

  /** Polls if that is due, and tells whether the run is to stop. */
  shouldStop(now: number): boolean {
    if (this.#poll === undefined || now < this.#nextPoll) {
      return false;
    }
    this.#nextPoll = now + POLL_INTERVAL;
    return this.#poll() === true;
  }

  end(): void {
    this.output.end();
    this.errors.end();
  }
}
