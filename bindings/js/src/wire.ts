/** The format of messages to and from the module. `wasm/wire.rs` describes it. */

const NULL = 0;
const FALSE = 1;
const TRUE = 2;
const INT = 3;
const FLOAT = 4;
const BIG_INT = 5;
const TEXT = 6;
const INSTANT = 7;
const FUNCTION = 8;
const LIST = 9;
const SET = 10;
const DICT = 11;
const END = 12;

const MAX_DEPTH = 512;
/** Up to this length, a loop over ASCII is faster than a call of the encoder or the decoder. */
const SHORT_TEXT = 32;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export type AnyFunction = (...values: unknown[]) => unknown;

/** Encodes a value. `numberOf` gives the number by which the module is to know a function. */
export function encode(value: unknown, numberOf: (fn: AnyFunction) => number): Uint8Array {
  const writer = new Writer(numberOf);
  writer.value(value, 0);
  return writer.finish();
}

class Writer {
  #bytes = new Uint8Array(256);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;
  readonly #numberOf: (fn: AnyFunction) => number;

  constructor(numberOf: (fn: AnyFunction) => number) {
    this.#numberOf = numberOf;
  }

  finish(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  value(value: unknown, depth: number): void {
    if (value === null || value === undefined) {
      this.#tag(NULL, 0);
    } else if (typeof value === "string") {
      this.#text(TEXT, value);
    } else if (typeof value === "number") {
      this.#tag(Number.isSafeInteger(value) ? INT : FLOAT, 8);
      this.#view.setFloat64(this.#length, value, true);
      this.#length += 8;
    } else if (typeof value === "boolean") {
      this.#tag(value ? TRUE : FALSE, 0);
    } else if (typeof value === "bigint") {
      this.#text(BIG_INT, value.toString(16));
    } else if (typeof value === "function") {
      this.#tag(FUNCTION, 4);
      this.#view.setUint32(this.#length, this.#numberOf(value as AnyFunction), true);
      this.#length += 4;
    } else if (typeof value === "object") {
      this.#object(value, depth + 1);
    } else {
      throw new TypeError(`a ${typeof value} cannot be given to a script`);
    }
  }

  #object(object: object, depth: number): void {
    if (depth > MAX_DEPTH) {
      throw new TypeError(`the value is nested over ${MAX_DEPTH} deep, or is cyclic`);
    } else if (object instanceof Date) {
      this.#text(INSTANT, object.toISOString());
    } else if (object instanceof Promise) {
      throw new TypeError("a script cannot wait for a promise: await it first");
    } else if (object instanceof Map) {
      this.#entries(object, depth);
    } else if (Symbol.iterator in object) {
      this.#tag(object instanceof Set ? SET : LIST, 0);
      for (const item of object as Iterable<unknown>) {
        this.value(item, depth);
      }
      this.#tag(END, 0);
    } else if ("toJSON" in object && typeof object.toJSON === "function") {
      this.value(object.toJSON(), depth);
    } else {
      this.#entries(Object.entries(object), depth);
    }
  }

  #entries(entries: Iterable<[unknown, unknown]>, depth: number): void {
    this.#tag(DICT, 0);
    for (const [key, value] of entries) {
      this.value(key, depth);
      this.value(value, depth);
    }
    this.#tag(END, 0);
  }

  /** Writes a tag, and makes room for so many bytes after it. */
  #tag(tag: number, room: number): void {
    const needed = this.#length + 1 + room;
    if (needed > this.#bytes.length) {
      const larger = new Uint8Array(Math.max(needed, 2 * this.#bytes.length));
      larger.set(this.finish());
      this.#bytes = larger;
      this.#view = new DataView(larger.buffer);
    }
    this.#bytes[this.#length++] = tag;
  }

  #text(tag: number, text: string): void {
    // A UTF-16 unit takes three bytes at the most.
    this.#tag(tag, 4 + 3 * text.length);
    const start = this.#length + 4;
    let size = 0;
    while (text.length <= SHORT_TEXT && size < text.length && text.charCodeAt(size) < 0x80) {
      this.#bytes[start + size] = text.charCodeAt(size);
      size += 1;
    }
    if (size < text.length) {
      size = encoder.encodeInto(text, this.#bytes.subarray(start)).written;
    }
    this.#view.setUint32(this.#length, size, true);
    this.#length = start + size;
  }
}

/** Decodes a value. `functionOf` gives the function for a number of the module's. */
export function decode(bytes: Uint8Array, functionOf?: (number: number) => AnyFunction): unknown {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let position = 0;

  function skip(size: number): number {
    position += size;
    return position - size;
  }

  function text(): string {
    const size = view.getUint32(skip(4), true);
    return decoder.decode(bytes.subarray(skip(size), position));
  }

  function items<T>(item: () => T): T[] {
    const all: T[] = [];
    while (bytes[position] !== END) {
      all.push(item());
    }
    skip(1);
    return all;
  }

  function value(): unknown {
    const tag = view.getUint8(skip(1));
    switch (tag) {
      case NULL:
        return null;
      case FALSE:
      case TRUE:
        return tag === TRUE;
      case FLOAT:
        return view.getFloat64(skip(8), true);
      case BIG_INT: {
        const digits = text();
        return digits.startsWith("-") ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
      }
      case TEXT:
        return text();
      case INSTANT:
        return new Date(text());
      case FUNCTION:
        return functionOf?.(view.getUint32(skip(4), true));
      case LIST:
        return items(value);
      case SET:
        return new Set(items(value));
      case DICT: {
        const entries = items((): [unknown, unknown] => [value(), value()]);
        const hasNames = entries.every(([key]) => typeof key === "string");
        // `fromEntries` defines properties, so a key `__proto__` is one like any other.
        return hasNames ? Object.fromEntries(entries) : new Map(entries);
      }
      default:
        throw new Error(`there is no tag ${tag}`);
    }
  }

  return value();
}
