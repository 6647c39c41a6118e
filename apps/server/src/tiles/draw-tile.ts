import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { EMPTY_TAG, PLAIN_CLASS, type TileFrame } from '@metes/api/overview';
import { Raster, shrink } from './raster.ts';
import { type ShapeVisitor, TwkbReader } from './twkb.ts';

export interface Shapes {
  readonly count: number;
  /** Tiny WKB, one after the other, in base64. */
  readonly twkb: string | null;
  /** One character for each, whose code is its class. Null if all are plain. */
  readonly classes: string | null;
  /** Then a line among them is the diagonal of a tiny polygon. */
  readonly polygons: boolean;
}

export type Tile = Omit<TileFrame, 'at'>;

export const EMPTY_TILE: Tile = { tag: EMPTY_TAG, gzipped: new Uint8Array() };

function pack(planes: Uint8Array): Tile {
  const tag = createHash('sha1').update(planes).digest().readUInt32BE() || EMPTY_TAG + 1;
  // A copy, as zlib's result keeps a larger buffer alive.
  return { tag, gzipped: new Uint8Array(gzipSync(planes, { level: 1 })) };
}

/** `left` and `top` are the tile's corner in the layer's CRS. */
export function drawTile(
  { count, twkb, classes, polygons }: Shapes,
  left: number,
  top: number,
  resolution: number,
): Tile {
  const raster = new Raster();
  const reader = new TwkbReader(Buffer.from(twkb ?? '', 'base64'));
  let kind = PLAIN_CLASS;
  const draw: ShapeVisitor = (dimension, points, ends) => {
    for (let at = ends[ends.length - 1] - 2; at >= 0; at -= 2) {
      points[at] = (points[at] - left) / resolution;
      points[at + 1] = (top - points[at + 1]) / resolution;
    }
    raster.draw(kind, polygons ? 2 : dimension, points, ends);
  };
  for (let shape = 0; shape < count; shape++) {
    kind = classes?.charCodeAt(shape) ?? PLAIN_CLASS;
    reader.read(draw);
  }
  return pack(raster.planes);
}

/** The tile over four others, given left to right and top to bottom. */
export function joinTiles(quarters: readonly Tile[]): Tile {
  return pack(shrink(quarters.map(({ tag, gzipped }) => (tag === EMPTY_TAG ? gzipped : gunzipSync(gzipped)))));
}
