/** Has a worker do jobs, one at a time. Scripts never run on the page's own thread. */

import type { Jobs } from "./jobs.js";

export interface Chunk {
  text: string;
  isError: boolean;
}

export interface ToWorker {
  wasm: WebAssembly.Module;
  job: keyof Jobs;
  values: unknown[];
}

export type FromWorker = { chunks: Chunk[] } | { result: unknown } | { failure: string };

/** The job was given up, and not by a fault of its own. */
export class Stopped extends Error {}

interface Pending {
  job: keyof Jobs;
  values: unknown[];
  resolve(result: never): void;
  reject(error: Error): void;
}

export class Service {
  onOutput: (chunks: Chunk[]) => void = () => {};
  /** After so many milliseconds a job is ended with its worker. Limits should have ended it before. */
  patience: number;
  readonly #wasm: Promise<WebAssembly.Module>;
  #worker: Worker | undefined;
  #current: Pending | undefined;
  #waiting: Pending[] = [];
  #watchdog: ReturnType<typeof setTimeout> | undefined;

  constructor(wasm: Promise<WebAssembly.Module>, patience: number) {
    this.#wasm = wasm;
    this.patience = patience;
  }

  /** A job that still waits is stopped by a newer one of its kind, so typing builds up no queue. */
  ask<Job extends keyof Jobs>(
    job: Job,
    ...values: Parameters<Jobs[Job]>
  ): Promise<ReturnType<Jobs[Job]>> {
    this.#waiting.find((pending) => pending.job === job)?.reject(new Stopped());
    this.#waiting = this.#waiting.filter((pending) => pending.job !== job);
    return new Promise((resolve, reject) => {
      this.#waiting.push({ job, values, resolve, reject });
      void this.#next();
    });
  }

  /** Ends the worker, and the job that it is at. The next job gets a new one. */
  stop(reason: Error = new Stopped()): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish()?.reject(reason);
  }

  #finish(): Pending | undefined {
    const finished = this.#current;
    clearTimeout(this.#watchdog);
    this.#current = undefined;
    void this.#next();
    return finished;
  }

  async #next(): Promise<void> {
    const pending = this.#current ? undefined : this.#waiting.shift();
    if (pending === undefined) {
      return;
    }
    this.#current = pending;
    const wasm = await this.#wasm.catch((error: Error) => error);
    if (this.#current !== pending) {
      return;
    } else if (wasm instanceof Error) {
      this.stop(wasm);
      return;
    }
    this.#worker ??= this.#spawn();
    this.#worker.postMessage({ wasm, job: pending.job, values: pending.values } satisfies ToWorker);
    this.#watchdog = setTimeout(
      () => this.stop(new Error("it took too long, and was ended")),
      this.patience,
    );
  }

  #spawn(): Worker {
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.onerror = () => this.stop(new Error("the worker has failed"));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (worker !== this.#worker) {
        return;
      } else if ("chunks" in data) {
        this.onOutput(data.chunks);
      } else if ("failure" in data) {
        this.#finish()?.reject(new Error(data.failure));
      } else {
        this.#finish()?.resolve(data.result as never);
      }
    };
    return worker;
  }
}

/** The answer, or nothing if the job has failed or was stopped: for help that the page can do without. */
export function ifAny<T>(answer: Promise<T>): Promise<T | undefined> {
  return answer.catch(() => undefined);
}
