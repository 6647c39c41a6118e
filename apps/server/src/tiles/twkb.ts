/** `x` and `y` take turns in `points`, and `ends` says where each ring, line or point stops. */
export type ShapeVisitor = (dimension: 0 | 1 | 2, points: Float64Array, ends: readonly number[]) => void;

const HAS_BOX = 1;
const HAS_SIZE = 2;
const HAS_IDS = 4;
const HAS_MORE_DIMENSIONS = 8;
const IS_EMPTY = 16;
const COLLECTION = 7;

/** Reads geometries in Tiny WKB, one after the other, into one reused buffer. It serves drawing only. */
export class TwkbReader {
  readonly #bytes: Uint8Array;
  readonly #ends: number[] = [];
  #points = new Float64Array(1024);
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  /** Calls `visit` once for a geometry, or once for each member of a collection. */
  read(visit: ShapeVisitor): void {
    const head = this.#bytes[this.#at];
    const flags = this.#bytes[this.#at + 1];
    this.#at += 2;
    const extra = flags & HAS_MORE_DIMENSIONS ? this.#bytes[this.#at++] : 0;
    const skipped = (extra & 1) + ((extra >> 1) & 1);
    if (flags & (HAS_BOX | HAS_SIZE | HAS_IDS)) throw new Error('Only plain Tiny WKB is read.');
    if (flags & IS_EMPTY) return;
    const type = head & 15;
    const members = type > 3 ? this.#unsigned() : 1;
    if (type === COLLECTION) {
      for (let member = 0; member < members; member++) this.read(visit);
      return;
    }
    const dimension = ((type - 1) % 3) as 0 | 1 | 2;
    const unit = UNITS[head >> 4];
    let x = 0;
    let y = 0;
    let length = 0;
    this.#ends.length = 0;
    for (let member = 0; member < members; member++) {
      for (let paths = dimension === 2 ? this.#unsigned() : 1; paths > 0; paths--) {
        const count = dimension === 0 ? 1 : this.#unsigned();
        const points = this.#room(length + 2 * count);
        for (let point = 0; point < count; point++) {
          x += this.#signed();
          y += this.#signed();
          for (let other = 0; other < skipped; other++) this.#unsigned();
          points[length++] = x * unit;
          points[length++] = y * unit;
        }
        this.#ends.push(length);
      }
    }
    if (length > 0) visit(dimension, this.#points, this.#ends);
  }

  #room(length: number): Float64Array {
    if (length > this.#points.length) {
      const grown = new Float64Array(2 * length);
      grown.set(this.#points);
      this.#points = grown;
    }
    return this.#points;
  }

  #unsigned(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.#bytes[this.#at++];
      value += (byte & 127) * weight;
      if (!(byte & 128)) return value;
    }
  }

  #signed(): number {
    const value = this.#unsigned();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }
}

/** By the zigzag code of the number of decimals. */
const UNITS = Array.from({ length: 16 }, (_, code) => 10 ** (code % 2 === 0 ? -code / 2 : (code + 1) / 2));
