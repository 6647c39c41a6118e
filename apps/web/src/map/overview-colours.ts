import {
  EMPTY_TAG,
  FILLED,
  FULL_STROKE,
  PLAIN_CLASS,
  PLANE_BYTES,
  TILE_PIXELS,
  type TileFrame,
} from '@metes/api/overview';
import type { Layer } from '@metes/model';
import { gunzipSync } from 'fflate';
import { asArray } from 'ol/color.js';
import { styleOf } from '../workspace/default-style.ts';

const INKS = 256;

/** The colour of each class with each ink, as the bytes of a pixel. */
export function paletteOf(layer: Layer): Uint32Array {
  const style = styleOf(layer);
  const classes = [{ symbol: {}, hidden: false }, ...(style.classes ?? [])];
  const bytes = new Uint8ClampedArray((PLAIN_CLASS + classes.length) * INKS * 4);
  for (const [at, { symbol, hidden }] of classes.entries()) {
    const { fill, stroke, strokePixels } = { ...style.symbol, ...symbol };
    const under = asArray(fill);
    const over = asArray(stroke);
    for (let ink = 0; ink < INKS && !hidden; ink++) {
      const top = ((ink & FULL_STROKE) / FULL_STROKE) * Math.min(1, strokePixels) * over[3];
      const bottom = ink & FILLED ? under[3] * (1 - top) : 0;
      const channels = [0, 1, 2].map((channel) => (over[channel] * top + under[channel] * bottom) / (top + bottom));
      bytes.set([...channels, 255 * (top + bottom)], ((PLAIN_CLASS + at) * INKS + ink) * 4);
    }
  }
  return new Uint32Array(bytes.buffer);
}

/** Every tile passes through the same memory, as getting new memory takes longer than filling it. */
const planes = new Uint8Array(2 * PLANE_BYTES);
const picture = new ImageData(TILE_PIXELS, TILE_PIXELS);
const pixels = new Uint32Array(picture.data.buffer);

export function colourTile({ tag, gzipped }: TileFrame, palette: Uint32Array): Promise<ImageBitmap> {
  if (tag === EMPTY_TAG) planes.fill(0);
  else gunzipSync(gzipped, { out: planes });
  for (let pixel = 0; pixel < PLANE_BYTES; pixel++)
    pixels[pixel] = palette[planes[pixel] * INKS + planes[PLANE_BYTES + pixel]];
  // It copies the pixels before it returns.
  return createImageBitmap(picture);
}
