/*
 * Overview tiles draw a layer that is too dense to load. They lie in the layer's CRS, with tile 0/0 right of and
 * below the origin. A tile is two planes of one byte per pixel, row by row from the top: first each pixel's class,
 * then its ink. The page gives them their colours.
 */

export const TILE_PIXELS = 256;
export const PLANE_BYTES = TILE_PIXELS * TILE_PIXELS;
export const DEEPEST_ZOOM = 48;

/** The class of a pixel is 0 if it is empty, 1 for the style's own symbol, and 2 more than the index of a style class. */
export const PLAIN_CLASS = 1;
export const MOST_CLASSES = 120;

/** Set in the ink of a pixel that a polygon or a marker fills. The lower bits say how much of it a stroke covers. */
export const FILLED = 0x80;
export const FULL_STROKE = 0x7f;

/** Layer units per pixel. */
export function tileResolution(zoom: number): number {
  return 2 ** (20 - zoom);
}

export interface TileAddress {
  readonly z: number;
  readonly x: number;
  readonly y: number;
}

/** `tag` is that of the copy that the page already has. */
export interface WantedTile extends TileAddress {
  readonly tag?: number;
}

/** A view's tiles come in one answer, as a request costs more than a cached tile does. */
export const MOST_TILES_ASKED = 64;
export const EMPTY_TAG = 0;

export interface TileFrame {
  /** The tile's place in the request. Frames come in the order in which their tiles get ready. */
  readonly at: number;
  /** Changes with the tile's pixels. */
  readonly tag: number;
  /** The planes. Nothing if the tile is empty, or the page has it. */
  readonly gzipped: Uint8Array<ArrayBuffer>;
}

/** The place in one byte, then the tag and the length in four each. */
const HEAD_BYTES = 9;

export function writeTileFrame({ at, tag, gzipped }: TileFrame): Uint8Array {
  const bytes = new Uint8Array(HEAD_BYTES + gzipped.length);
  const head = new DataView(bytes.buffer);
  head.setUint8(0, at);
  head.setUint32(1, tag);
  head.setUint32(5, gzipped.length);
  bytes.set(gzipped, HEAD_BYTES);
  return bytes;
}

/** Takes an answer in pieces of any size. */
export class TileFrameReader {
  #rest = new Uint8Array();

  /** The frames that this piece completes. */
  read(piece: Uint8Array): TileFrame[] {
    let bytes = new Uint8Array(this.#rest.length + piece.length);
    bytes.set(this.#rest);
    bytes.set(piece, this.#rest.length);
    const frames: TileFrame[] = [];
    while (bytes.length >= HEAD_BYTES) {
      const head = new DataView(bytes.buffer, bytes.byteOffset);
      const end = HEAD_BYTES + head.getUint32(5);
      if (bytes.length < end) break;
      frames.push({ at: head.getUint8(0), tag: head.getUint32(1), gzipped: bytes.subarray(HEAD_BYTES, end) });
      bytes = bytes.subarray(end);
    }
    this.#rest = bytes;
    return frames;
  }
}
