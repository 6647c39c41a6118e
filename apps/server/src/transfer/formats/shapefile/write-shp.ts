import { closeSync, openSync, writeSync } from 'node:fs';
import {
  type Box,
  bounds,
  type Geometry,
  hasM,
  hasZ,
  type Layout,
  type Position,
  signedArea,
  unionOfBoxes,
} from '@metes/geometry';
import { problem } from '../../../base/problem.ts';
import { startFile } from '../../io/sink.ts';

const SHAPE_CODES = { points: 1, lines: 3, polygons: 5, multipoints: 8 } as const;
export type ShapeKind = keyof typeof SHAPE_CODES;

/** The format's mark for an unknown M. It has none for Z, where other programs too write NaN. */
const NO_MEASURE = -Number.MAX_VALUE;
const HEADER_BYTES = 100;
const MAX_BYTES = 2 ** 31 - 1;

function int32s(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [at, value] of values.entries()) bytes.writeInt32LE(value, at * 4);
  return bytes;
}

function doubles(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 8);
  for (let at = 0; at < values.length; at++) bytes.writeDoubleLE(values[at], at * 8);
  return bytes;
}

/** Lengths and offsets are big-endian, and count pairs of bytes. */
function counts(first: number, bytes: number): Buffer {
  return int32s([first, bytes / 2]).swap32();
}

/** Of those that are known. */
function rangeOf(values: readonly number[]): number[] | undefined {
  const known = values.filter(Number.isFinite);
  if (known.length === 0) return undefined;
  return [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
}

/** A shell runs clockwise, and a hole the other way. */
function runsOf({ parts }: Geometry): (readonly Position[])[] {
  return parts.flatMap(({ kind, paths }) =>
    paths.map((path, at) =>
      kind === 'polygon' && signedArea(path) > 0 === (at === 0) ? path.points.toReversed() : path.points,
    ),
  );
}

/** Writes `stem`.shp and its index. */
export class ShpWriter {
  readonly #stem: string;
  readonly #kind: ShapeKind;
  readonly #layout: Layout;
  readonly #code: number;
  readonly #append: ((bytes: Buffer) => void)[];
  /** Of the third and the fourth ordinate. */
  readonly #ranges: (number[] | undefined)[] = [];
  #box: Box | undefined;
  #count = 0;
  #bytes = HEADER_BYTES;

  constructor(stem: string, kind: ShapeKind, layout: Layout) {
    this.#stem = stem;
    this.#kind = kind;
    this.#layout = layout;
    this.#code = SHAPE_CODES[kind] + (hasZ(layout) ? 10 : hasM(layout) ? 20 : 0);
    this.#append = ['shp', 'shx'].map((extension) => startFile(`${stem}.${extension}`, Buffer.alloc(HEADER_BYTES)));
  }

  #content(geometry: Geometry | null): Buffer {
    const box = geometry && bounds(geometry);
    if (!box) return int32s([0]);
    this.#box = this.#box ? unionOfBoxes(this.#box, box) : box;
    const runs = runsOf(geometry);
    const points = runs.flat();
    const pieces = [int32s([this.#code])];
    const starts = [0];
    for (const { length } of runs.slice(0, -1)) starts.push(starts[starts.length - 1] + length);
    if (this.#kind !== 'points')
      pieces.push(
        doubles(box),
        int32s(this.#kind === 'multipoints' ? [points.length] : [runs.length, points.length, ...starts]),
      );
    pieces.push(doubles(points.flatMap((position) => position.slice(0, 2))));
    for (let axis = 2; axis < this.#layout.length; axis++) {
      const values = points.map((position) => position[axis]);
      const range = rangeOf(values);
      this.#ranges[axis - 2] = rangeOf([...(range ?? []), ...(this.#ranges[axis - 2] ?? [])]);
      const isM = this.#layout[axis] === 'M';
      const written = values.map((value) => (isM && Number.isNaN(value) ? NO_MEASURE : value));
      pieces.push(doubles(this.#kind === 'points' ? written : [...(range ?? [0, 0]), ...written]));
    }
    return Buffer.concat(pieces);
  }

  write(geometries: readonly (Geometry | null)[]): void {
    const records: Buffer[] = [];
    const index: Buffer[] = [];
    for (const geometry of geometries) {
      const content = this.#content(geometry);
      records.push(counts(++this.#count, content.length), content);
      index.push(counts(this.#bytes / 2, content.length));
      this.#bytes += 8 + content.length;
      if (this.#bytes > MAX_BYTES) throw problem('format_limit.shp');
    }
    for (const [at, pieces] of [records, index].entries()) this.#append[at](Buffer.concat(pieces));
  }

  finish(): void {
    const [third = [0, 0], fourth = [0, 0]] = this.#ranges;
    const ranges = this.#layout === 'XYM' ? [0, 0, ...third] : [...third, ...fourth];
    for (const [extension, bytes] of Object.entries({ shp: this.#bytes, shx: HEADER_BYTES + 8 * this.#count })) {
      const lengths = int32s([9994, 0, 0, 0, 0, 0, bytes / 2]).swap32();
      const descriptor = openSync(`${this.#stem}.${extension}`, 'r+');
      writeSync(
        descriptor,
        Buffer.concat([lengths, int32s([1000, this.#code]), doubles([...(this.#box ?? [0, 0, 0, 0]), ...ranges])]),
      );
      closeSync(descriptor);
    }
  }
}
