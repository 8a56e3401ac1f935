/** A worker's side of `service.ts`. */

import { load } from "polylect";
import { Jobs } from "./jobs.js";
import type { Chunk, FromWorker, ToWorker } from "./service.js";

/** Output is sent in batches, so that a flood of it is a few messages. */
const BATCH_INTERVAL = 50;

let batch: Chunk[] = [];
let lastSent = 0;

function post(message: FromWorker): void {
  postMessage(message);
}

function send(): void {
  if (batch.length > 0) {
    post({ chunks: batch });
    batch = [];
    lastSent = performance.now();
  }
}

function sendIfDue(): void {
  if (performance.now() - lastSent >= BATCH_INTERVAL) {
    send();
  }
}

function add(text: string, isError: boolean): void {
  const last = batch.at(-1);
  if (last?.isError === isError) {
    last.text += text;
  } else {
    batch.push({ text, isError });
  }
  sendIfDue();
}

async function start(wasm: WebAssembly.Module): Promise<Jobs> {
  return new Jobs(await load({ wasm }), {
    onOutput: (text) => add(text, false),
    onErrorOutput: (text) => add(text, true),
    // Without it, the last lines before an endless loop would never be sent.
    poll: sendIfDue,
  });
}

let jobs: Promise<Jobs> | undefined;

self.onmessage = async ({ data: { wasm, job, values } }: MessageEvent<ToWorker>) => {
  try {
    jobs ??= start(wasm);
    const ready = await jobs;
    const result: unknown = Reflect.apply(ready[job], ready, values);
    send();
    post({ result });
  } catch (error) {
    post({ failure: String(error) });
  }
};
