/*
 * A socket shows no sign of life while one long message is on its way, and on a slow line that looks like a cut cable. So a
 * long message goes as binary frames, each a flag and a part of its UTF-8. Short ones stay text frames.
 */

export const PART_BYTES = 16 * 1024;
const MORE = 0;
const LAST = 1;

export function toParts(bytes: Uint8Array): Uint8Array<ArrayBuffer>[] {
  return Array.from({ length: Math.ceil(bytes.length / PART_BYTES) }, (_, at) => {
    const content = bytes.subarray(at * PART_BYTES, (at + 1) * PART_BYTES);
    const part = new Uint8Array(1 + content.length);
    part[0] = (at + 1) * PART_BYTES < bytes.length ? MORE : LAST;
    part.set(content, 1);
    return part;
  });
}

export class PartJoiner {
  #parts: Uint8Array[] = [];
  /** Of the message so far. */
  length = 0;

  /** The whole message, once this is its last part. */
  add(part: Uint8Array): Uint8Array | undefined {
    this.#parts.push(part.subarray(1));
    this.length += Math.max(0, part.length - 1);
    if (part[0] === MORE) return undefined;
    const whole = new Uint8Array(this.length);
    let at = 0;
    for (const each of this.#parts) {
      whole.set(each, at);
      at += each.length;
    }
    this.#parts = [];
    this.length = 0;
    return whole;
  }
}
