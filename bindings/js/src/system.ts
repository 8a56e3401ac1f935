/** What the module needs in place of an operating system. */

export function entropy(): bigint {
  return crypto.getRandomValues(new BigUint64Array(1))[0] as bigint;
}

export function sleep(milliseconds: number): void {
  const end = performance.now() + milliseconds;
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  } catch {
    // A page has no shared memory unless it is isolated, and its main thread may not wait.
    while (performance.now() < end) {}
  }
}

/** The name of the system's time zone. */
export function timeZone(): string {
  return new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";
}
