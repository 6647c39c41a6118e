import { DEEPEST_ZOOM, TILE_PIXELS, type TileAddress, tileResolution } from '@metes/api/overview';
import type { CrsDefinition, Layer } from '@metes/model';
import TileLayer from 'ol/layer/Tile.js';
import ImageTile from 'ol/source/ImageTile.js';
import TileGrid from 'ol/tilegrid/TileGrid.js';
import type { LayerAddress } from '../client/features.ts';
import { tileFetcher } from '../client/overview-tiles.ts';
import { colourTile, paletteOf } from './overview-colours.ts';
import { projectionOf } from './projection.ts';

/** The tiles of a few views, so that after a commit only those that it changed travel again. */
const MOST_REMEMBERED = 256;

interface Coloured {
  readonly tag: number;
  readonly image: Promise<ImageBitmap>;
}

/** A layer's overview tiles, in its own CRS; OpenLayers warps them if the map has another. */
class OverviewSource extends ImageTile {
  /** Some tile did not arrive since the last `redraw`. */
  hasGaps = false;
  #round = 0;
  #layer: Layer | undefined;
  #look = { palette: new Uint32Array() as Uint32Array, known: new Map<string, Coloured>() };
  readonly #closed = new AbortController();
  readonly #fetch: ReturnType<typeof tileFetcher>;

  constructor(address: LayerAddress, crs: CrsDefinition) {
    const resolutions = Array.from({ length: DEEPEST_ZOOM + 1 }, (_, zoom) => tileResolution(zoom));
    super({
      projection: projectionOf(crs),
      tileGrid: new TileGrid({ origin: [0, 0], resolutions, tileSize: TILE_PIXELS }),
      wrapX: false,
      transition: 0,
      loader: (z, x, y) => this.#load({ z, x, y }),
    });
    this.#fetch = tileFetcher(address, this.#closed.signal);
    this.on('tileloaderror', () => Object.assign(this, { hasGaps: true }));
  }

  /** The old tiles stay on the map until the new ones are there. */
  redraw(layer: Layer): void {
    if (layer !== this.#layer) this.#look = { palette: paletteOf(layer), known: new Map() };
    this.#layer = layer;
    this.hasGaps = false;
    this.setKey(String(++this.#round));
  }

  /** Lets the server stop drawing what nobody waits for. */
  close(): void {
    this.#closed.abort();
  }

  async #load(address: TileAddress): Promise<ImageBitmap> {
    const { palette, known } = this.#look;
    const key = `${address.z}/${address.x}/${address.y}`;
    const old = known.get(key);
    const frame = await this.#fetch({ ...address, tag: old?.tag });
    // Tiles that look alike, such as the empty ones, share an image.
    const image = [old, ...known.values()].find((each) => each?.tag === frame.tag)?.image ?? colourTile(frame, palette);
    known.delete(key);
    known.set(key, { tag: frame.tag, image });
    for (const oldest of known.keys()) if (known.size > MOST_REMEMBERED) known.delete(oldest);
    return image;
  }
}

export function createOverviewLayer(
  address: LayerAddress,
  crs: CrsDefinition,
): { picture: TileLayer; source: OverviewSource } {
  const source = new OverviewSource(address, crs);
  return { picture: new TileLayer({ source, className: 'map-overview' }), source };
}
