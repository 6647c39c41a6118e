import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { damaged } from './input.ts';

const CHUNK_BYTES = 1 << 20;

export function readAt(path: string, position: number, length: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
  } finally {
    closeSync(descriptor);
  }
}

export function* chunksOf(path: string): Generator<Buffer> {
  for (let position = 0; ; position += CHUNK_BYTES) {
    const chunk = readAt(path, position, CHUNK_BYTES);
    if (chunk.length === 0) return;
    yield chunk;
  }
}

/** Reads a binary file piece by piece. It keeps no descriptor open, so it needs no closing. */
export class ByteReader {
  readonly size: number;
  position = 0;
  readonly #path: string;
  readonly #what: string;
  #window: Buffer = Buffer.alloc(0);
  #windowStart = 0;

  /** `what` names the file in a message. */
  constructor(path: string, what: string) {
    this.#path = path;
    this.#what = what;
    this.size = statSync(path).size;
  }

  expect(length: number): void {
    if (length < 0 || this.position + length > this.size) throw damaged(`The ${this.#what} is cut short or damaged.`);
  }

  take(length: number): Buffer {
    this.expect(length);
    if (this.position < this.#windowStart || this.position + length > this.#windowStart + this.#window.length) {
      // Records that are out of order would otherwise cost a whole chunk each.
      const isOnward = this.position >= this.#windowStart && this.position <= this.#windowStart + this.#window.length;
      this.#window = readAt(this.#path, this.position, Math.max(length, isOnward ? CHUNK_BYTES : 4096));
      this.#windowStart = this.position;
    }
    const start = this.position - this.#windowStart;
    this.position += length;
    return this.#window.subarray(start, start + length);
  }
}
