import { createHash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { DEEPEST_ZOOM, TILE_PIXELS, type TileAddress, tileResolution } from '@metes/api/overview';
import { type Box, boxAround, growBox } from '@metes/geometry';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { Limits } from '../base/limits.ts';
import { WorkerPool } from '../base/worker-pool.ts';
import type { Db } from '../db/database.ts';
import { readHead } from '../store/log.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { EMPTY_TILE, type Shapes, type Tile } from './draw-tile.ts';
import { countInBox, guessCount, isTouched, readShapes, tileRecipe } from './tile-sql.ts';
import type { TileJobs } from './tiles.worker.ts';

/** Markers and strokes reach this far beyond a feature's bounds. */
const MARGIN_PIXELS = 2;
/** Past this many commits, drawing a tile again is quicker than searching them. */
const MOST_COMMITS_SEARCHED = 20_000;
/** More would only take turns on the cores, and take connections from editors. */
const DRAWN_AT_ONCE = Math.min(4, Math.max(2, availableParallelism()));

export type TileSource = (address: TileAddress) => Promise<Tile>;

/** A layer as one request sees it. `head` is read before the rows are, so a tile may show more than it claims but never less. */
interface Subject {
  readonly layer: StoredLayer;
  readonly recipe: string;
  readonly head: number;
}

function boxOf({ z, x, y }: TileAddress): Box {
  const size = TILE_PIXELS * tileResolution(z);
  return [x * size, -(y + 1) * size, (x + 1) * size, -y * size];
}

/** Where the features that show in a tile can be. */
function reachOf(address: TileAddress): Box {
  return growBox(boxOf(address), MARGIN_PIXELS * tileResolution(address.z));
}

function quartersOf({ z, x, y }: TileAddress): TileAddress[] {
  return [0, 1, 2, 3].map((at) => ({ z: z + 1, x: 2 * x + (at & 1), y: 2 * y + (at >> 1) }));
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
  readonly #inTurn = pLimit(DRAWN_AT_ONCE);
  readonly #workers: WorkerPool<TileJobs>;

  constructor(db: Db, { maxTileCacheBytes, maxTileFeatures, geometryTimeoutMs }: Limits) {
    this.#db = db;
    this.#mostFeatures = maxTileFeatures;
    this.#cache = new LRUCache({
      maxSize: maxTileCacheBytes,
      sizeCalculation: ({ tile }) => tile.gzipped.length + 500,
    });
    this.#workers = new WorkerPool(new URL('./tiles.worker.ts', import.meta.url), {
      timeLimitMs: geometryTimeoutMs,
      size: DRAWN_AT_ONCE,
    });
  }

  /** The layer's tiles, no older than now. */
  async of(layer: StoredLayer): Promise<TileSource> {
    const recipe = createHash('sha1').update(tileRecipe(layer)).digest('base64url');
    const subject = { layer, recipe, head: await readHead(this.#db, layer.project) };
    return (address) => this.#tile(subject, address);
  }

  close(): Promise<void> {
    return this.#workers.close();
  }

  #tile(subject: Subject, address: TileAddress): Promise<Tile> {
    const { layer, recipe, head } = subject;
    const key = `${recipe}/${address.z}/${address.x}/${address.y}`;
    const job = `${key}@${head}`;
    const find = async (): Promise<Tile> => {
      const cached = this.#cache.get(key);
      if (cached && cached.head >= head) return cached.tile;
      const isGood =
        cached &&
        head - cached.head <= MOST_COMMITS_SEARCHED &&
        !(await isTouched(this.#db, layer, reachOf(address), cached.head));
      const tile = isGood ? cached.tile : await this.#draw(subject, address);
      if (head >= (this.#cache.peek(key)?.head ?? 0)) this.#cache.set(key, { tile, head });
      return tile;
    };
    const pending = this.#pending.get(job) ?? find().finally(() => this.#pending.delete(job));
    this.#pending.set(job, pending);
    return pending;
  }

  /** A tile with many features is made from the four under it, which bounds each query and keeps a change cheap. */
  async #draw(subject: Subject, address: TileAddress): Promise<Tile> {
    // The turn lasts until the tile is drawn, so that read shapes cannot pile up in memory.
    const tile = await this.#inTurn(async () => {
      const shapes = await this.#readUnlessCrowded(subject.layer, address);
      if (!shapes || shapes.count === 0) return shapes && EMPTY_TILE;
      const [left, , , top] = boxOf(address);
      this.drawCount++;
      return this.#workers.run('drawTile', [shapes, left, top, tileResolution(address.z)]);
    });
    if (tile) return tile;
    const quarters = await Promise.all(quartersOf(address).map((quarter) => this.#tile(subject, quarter)));
    return this.#workers.run('joinTiles', [quarters]);
  }

  async #readUnlessCrowded(layer: StoredLayer, address: TileAddress): Promise<Shapes | null> {
    const most = this.#mostFeatures;
    const reach = reachOf(address);
    const read = (): Promise<Shapes> => readShapes(this.#db, layer, reach, tileResolution(address.z), most);
    const isCrowded = async (box: Box): Promise<boolean> => (await countInBox(this.#db, layer, box, most)) === most;
    // The planner's guess spares reading many shapes in vain.
    const seemsCrowded = (await guessCount(this.#db, layer, reach)) >= most && (await isCrowded(reach));
    const shapes = seemsCrowded ? null : await read();
    if (shapes && shapes.count < most) return shapes;
    // Features that all cover one point would crowd the smaller tiles too, so a part of them has to do.
    const middle = boxAround([(reach[0] + reach[2]) / 2, (reach[1] + reach[3]) / 2], 0);
    const canSplit = address.z < DEEPEST_ZOOM && !(await isCrowded(middle));
    return canSplit ? null : (shapes ?? read());
  }
}
