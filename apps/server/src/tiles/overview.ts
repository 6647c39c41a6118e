import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { DEEPEST_ZOOM, TILE_PIXELS, tileResolution } from '@metes/api/overview';
import { type Box, boxAround, growBox } from '@metes/geometry';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { readHead } from '../commits/log.ts';
import type { Db } from '../db/database.ts';
import type { StoredLayer } from '../layers/stored-layer.ts';
import type { Limits } from '../limits.ts';
import { WorkerPool } from '../workers/worker-pool.ts';
import { shrink } from './raster.ts';
import { countInBox, guessCount, isTouched, readShapes, tileRecipe } from './tile-sql.ts';
import type { TileJobs } from './tiles.worker.ts';

/** Markers and strokes reach this far beyond a feature's bounds. */
const MARGIN_PIXELS = 2;
/** Past this many commits, drawing a tile again is quicker than searching them. */
const MOST_COMMITS_SEARCHED = 20_000;
/** Heavy queries at one time. The rest of the connections stay free for editors. */
const QUERIES_AT_ONCE = 3;

export interface TileAddress {
  readonly z: number;
  readonly x: number;
  readonly y: number;
}

export interface Tile {
  readonly gzipped: Buffer;
  readonly etag: string;
}

function digest(content: string | Uint8Array): string {
  return createHash('sha1').update(content).digest('base64url');
}

function boxOf({ z, x, y }: TileAddress): Box {
  const size = TILE_PIXELS * tileResolution(z);
  return [x * size, -(y + 1) * size, (x + 1) * size, -y * size];
}

/**
 * Draws and caches overview tiles. A cached tile notes the commit that it shows, and is checked against the history
 * when it is asked for, so it needs no message from whoever changed the layer.
 */
export class Overview {
  /** Of tiles that were drawn from rows. */
  drawCount = 0;
  readonly #db: Db;
  readonly #mostFeatures: number;
  readonly #cache: LRUCache<string, { readonly tile: Tile; readonly head: number }>;
  readonly #pending = new Map<string, Promise<Tile>>();
  readonly #inTurn = pLimit(QUERIES_AT_ONCE);
  readonly #workers: WorkerPool<TileJobs>;

  constructor(db: Db, { maxTileCacheBytes, maxTileFeatures, geometryTimeoutMs }: Limits) {
    this.#db = db;
    this.#mostFeatures = maxTileFeatures;
    this.#cache = new LRUCache({
      maxSize: maxTileCacheBytes,
      sizeCalculation: ({ tile }) => tile.gzipped.length + 500,
    });
    this.#workers = new WorkerPool(new URL('./tiles.worker.ts', import.meta.url), { timeLimitMs: geometryTimeoutMs });
  }

  async tile(layer: StoredLayer, address: TileAddress): Promise<Tile> {
    return this.#tile(layer, address, await readHead(this.#db, layer.project));
  }

  close(): Promise<void> {
    return this.#workers.close();
  }

  /** `head` was read before the rows are, so a tile may show more than it claims but never less. */
  #tile(layer: StoredLayer, address: TileAddress, head: number): Promise<Tile> {
    const key = `${digest(tileRecipe(layer))}/${address.z}/${address.x}/${address.y}`;
    const job = `${key}@${head}`;
    const find = async (): Promise<Tile> => {
      const cached = this.#cache.get(key);
      if (cached && cached.head >= head) return cached.tile;
      const reach = growBox(boxOf(address), MARGIN_PIXELS * tileResolution(address.z));
      const isGood =
        cached &&
        head - cached.head <= MOST_COMMITS_SEARCHED &&
        !(await isTouched(this.#db, layer, reach, cached.head));
      const tile = isGood ? cached.tile : await pack(await this.#draw(layer, address, reach, head));
      if (head >= (this.#cache.peek(key)?.head ?? 0)) this.#cache.set(key, { tile, head });
      return tile;
    };
    const pending = this.#pending.get(job) ?? find().finally(() => this.#pending.delete(job));
    this.#pending.set(job, pending);
    return pending;
  }

  /** A tile with many features is made from the four under it, which bounds each query and keeps a change cheap. */
  async #draw(layer: StoredLayer, address: TileAddress, reach: Box, head: number): Promise<Uint8Array> {
    const { z, x, y } = address;
    const [resolution, [left, , , top]] = [tileResolution(z), boxOf(address)];
    const planes = await this.#inTurn(async () => {
      const most = this.#mostFeatures;
      const isCrowded = async (box: Box): Promise<boolean> => (await countInBox(this.#db, layer, box, most)) === most;
      // The planner's guess spares reading many shapes in vain.
      const crowded = (await guessCount(this.#db, layer, reach)) >= most && (await isCrowded(reach));
      const shapes = crowded ? null : await readShapes(this.#db, layer, reach, resolution, most);
      // Features that all cover one point would crowd the smaller tiles too, so a part of them has to do.
      const middle = boxAround([left + (TILE_PIXELS / 2) * resolution, top - (TILE_PIXELS / 2) * resolution], 0);
      if ((!shapes || shapes.count === most) && z < DEEPEST_ZOOM && !(await isCrowded(middle))) return null;
      this.drawCount++;
      return this.#workers.run('drawTile', [
        shapes ?? (await readShapes(this.#db, layer, reach, resolution, most)),
        left,
        top,
        resolution,
      ]);
    });
    if (planes) return planes;
    const quarters = [0, 1, 2, 3].map((at) =>
      this.#tile(layer, { z: z + 1, x: 2 * x + (at & 1), y: 2 * y + (at >> 1) }, head),
    );
    return shrink(await Promise.all(quarters.map(async (quarter) => promisify(gunzip)((await quarter).gzipped))));
  }
}

async function pack(planes: Uint8Array): Promise<Tile> {
  return { gzipped: await promisify(gzip)(planes, { level: 1 }), etag: `"${digest(planes)}"` };
}
