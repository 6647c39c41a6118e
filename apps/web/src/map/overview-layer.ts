import {
  DEEPEST_ZOOM,
  FILLED,
  FULL_STROKE,
  PLAIN_CLASS,
  PLANE_BYTES,
  TILE_PIXELS,
  tileResolution,
} from '@metes/api/overview';
import type { CrsDefinition, Layer } from '@metes/model';
import { asArray } from 'ol/color.js';
import TileLayer from 'ol/layer/Tile.js';
import ImageTile from 'ol/source/ImageTile.js';
import TileGrid from 'ol/tilegrid/TileGrid.js';
import { styleOf } from '../layers/default-style.ts';
import { send } from '../server/http.ts';
import { projectionOf } from './projection.ts';

const INKS = 256;

/** The colour of each class with each ink, as the bytes of a pixel. */
function paletteOf(layer: Layer): Uint32Array {
  const style = styleOf(layer);
  const classes = [{ symbol: {}, hidden: false }, ...(style.classes ?? [])];
  const bytes = new Uint8ClampedArray((PLAIN_CLASS + classes.length) * INKS * 4);
  for (const [at, { symbol, hidden }] of classes.entries()) {
    const { fill, stroke, strokePixels } = { ...style.symbol, ...symbol };
    const [under, over] = [asArray(fill), asArray(stroke)];
    for (let ink = 0; ink < INKS && !hidden; ink++) {
      const top = ((ink & FULL_STROKE) / FULL_STROKE) * Math.min(1, strokePixels) * over[3];
      const bottom = ink & FILLED ? under[3] * (1 - top) : 0;
      const channels = [0, 1, 2].map((channel) => (over[channel] * top + under[channel] * bottom) / (top + bottom));
      bytes.set([...channels, 255 * (top + bottom)], ((PLAIN_CLASS + at) * INKS + ink) * 4);
    }
  }
  return new Uint32Array(bytes.buffer);
}

function colour(planes: Uint8Array, palette: Uint32Array): Promise<ImageBitmap> {
  const pixels = new Uint32Array(PLANE_BYTES);
  for (let pixel = 0; pixel < PLANE_BYTES; pixel++)
    pixels[pixel] = palette[planes[pixel] * INKS + planes[PLANE_BYTES + pixel]];
  return createImageBitmap(new ImageData(new Uint8ClampedArray(pixels.buffer), TILE_PIXELS));
}

/** A layer's overview tiles, in its own CRS; OpenLayers warps them if the map has another. */
class OverviewSource extends ImageTile {
  #round = 0;
  readonly #look: { palette: Uint32Array };

  constructor(layerUrl: string, crs: CrsDefinition) {
    const look = { palette: new Uint32Array() };
    const resolutions = Array.from({ length: DEEPEST_ZOOM + 1 }, (_, zoom) => tileResolution(zoom));
    super({
      projection: projectionOf(crs),
      tileGrid: new TileGrid({ origin: [0, 0], resolutions, tileSize: TILE_PIXELS }),
      wrapX: false,
      transition: 0,
      async loader(z, x, y, { signal }) {
        const response = await send(`${layerUrl}/overview/${z}/${x}/${y}`, { signal });
        return colour(new Uint8Array(await response.arrayBuffer()), look.palette);
      },
    });
    this.#look = look;
  }

  /** The old tiles stay on the map until the new ones are there. */
  redraw(layer: Layer): void {
    this.#look.palette = paletteOf(layer);
    this.setKey(String(++this.#round));
  }
}

export function createOverviewLayer(
  layerUrl: string,
  crs: CrsDefinition,
): { picture: TileLayer; redraw(layer: Layer): void } {
  const source = new OverviewSource(layerUrl, crs);
  return { picture: new TileLayer({ source, className: 'map-overview' }), redraw: (layer) => source.redraw(layer) };
}
