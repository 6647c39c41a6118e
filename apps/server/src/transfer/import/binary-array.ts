export const TEXT_OID = 25;
export const BYTEA_OID = 17;

const HEADER_BYTES = 20;

/** A list in PostgreSQL's binary form for arrays, which neither side has to escape or parse. */
export class BinaryArray {
  count = 0;
  readonly #elementOid: number;
  #bytes = Buffer.allocUnsafeSlow(4096);
  #end = HEADER_BYTES;

  constructor(elementOid: number) {
    this.#elementOid = elementOid;
  }

  add(item: string | Uint8Array | null): void {
    // A unit of UTF-16 takes at most three bytes.
    const needed = this.#end + 4 + (item?.length ?? 0) * (typeof item === 'string' ? 3 : 1);
    if (needed > this.#bytes.length)
      this.#bytes = Buffer.concat([this.#bytes], Math.max(needed, 2 * this.#bytes.length));
    if (item instanceof Uint8Array) this.#bytes.set(item, this.#end + 4);
    const length = typeof item === 'string' ? this.#bytes.write(item, this.#end + 4) : (item?.length ?? -1);
    this.#end = this.#bytes.writeInt32BE(length, this.#end) + Math.max(0, length);
    this.count++;
  }

  finish(): Uint8Array {
    // One dimension, which may hold nulls, with its length and its first index.
    for (const [at, value] of [1, 1, this.#elementOid, this.count, 1].entries())
      this.#bytes.writeInt32BE(value, at * 4);
    return this.#bytes.subarray(0, this.#end);
  }
}
