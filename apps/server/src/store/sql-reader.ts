import type { Extent, Loaded, Need, Reader, ReadPage } from '@metes/edits/reader';
import { type Box, SnapIndex } from '@metes/geometry';
import { type Feature, type FeatureRef, groupBy, type Layer } from '@metes/model';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { measureLayer } from './measure-layer.ts';
import { keysOf, readFeaturesById, toFeatures } from './read-features.ts';
import { readPage } from './read-page.ts';
import { lockKeys } from './rows.ts';
import type { StoredLayer } from './stored-layer.ts';
import { geometryOf, keyOf, tableOf } from './table-sql.ts';

/** A box that needs more is refused, as they are all held at once. */
const MOST_LOADED = 100_000;

/** What a reader has loaded, as a value that can be compared, and sent to a worker. */
export interface LoadedFeatures {
  /** By layer, then by key. */
  readonly features: ReadonlyMap<string, ReadonlyMap<string, Feature>>;
}

/** Looks things up in what has been loaded. */
export class LoadedLookup implements Loaded {
  readonly #features: LoadedFeatures['features'];
  readonly #indexes = new Map<string, { size: number; index: SnapIndex<Feature> }>();

  constructor({ features }: LoadedFeatures) {
    this.#features = features;
  }

  feature({ layer, id }: FeatureRef): Feature | undefined {
    return this.#features.get(layer)?.get(String(id));
  }

  featuresIn({ id }: Layer, box: Box): Feature[] {
    const features = this.#features.get(id) ?? new Map<string, Feature>();
    let indexed = this.#indexes.get(id);
    if (indexed?.size !== features.size) {
      const shapes = [...features.values()].flatMap((feature) =>
        feature.geometry ? [[feature, feature.geometry] as const] : [],
      );
      indexed = { size: features.size, index: new SnapIndex(shapes) };
      this.#indexes.set(id, indexed);
    }
    return indexed.index.keysIn(box);
  }
}

/** The reader of the server: the saved features of `layers`. With `locking`, what it loads stays so until `tx` ends. */
export class SqlReader extends LoadedLookup implements Reader {
  readonly #tx: Tx;
  readonly #layers: readonly StoredLayer[];
  readonly #locking: boolean;
  readonly #features: Map<string, Map<string, Feature>>;

  constructor(tx: Tx, layers: readonly StoredLayer[], locking = false) {
    const features = new Map<string, Map<string, Feature>>();
    super({ features });
    this.#tx = tx;
    this.#layers = layers.toSorted((a, b) => a.key - b.key);
    this.#locking = locking;
    this.#features = features;
  }

  get loaded(): LoadedFeatures {
    return { features: this.#features };
  }

  /** It locks in the order of layer and key, as every commit does. */
  async load(needs: readonly Need[]): Promise<void> {
    const byLayerId = groupBy(needs, ({ layer }) => layer);
    for (const layer of this.#layers) {
      const own = byLayerId.get(layer.id);
      if (!own) continue;
      const known = this.#features.get(layer.id) ?? new Map<string, Feature>();
      const named = keysOf(
        layer,
        own.flatMap((need) => ('ids' in need ? need.ids : [])),
      );
      const found = await this.#keysIn(
        layer,
        own.flatMap((need) => ('box' in need ? [need.box] : [])),
      );
      const keys = [...new Set([...named, ...found])].filter((key) => !known.has(key));
      if (this.#locking) await lockKeys(this.#tx, layer, keys);
      for (const feature of await readFeaturesById(this.#tx, layer, keys)) known.set(String(feature.id), feature);
      this.#features.set(layer.id, known);
    }
  }

  measure(layer: Layer): Promise<Extent> {
    return measureLayer(this.#tx, this.#stored(layer));
  }

  async *pages(layer: Layer, box: Box, size: number): AsyncGenerator<ReadPage> {
    const stored = this.#stored(layer);
    let cursor: string | undefined;
    do {
      const { rows, next } = await readPage(this.#tx, stored, { bbox: box, limit: size, cursor });
      cursor = next;
      yield { features: toFeatures(stored, rows), hasMore: next !== undefined };
    } while (cursor !== undefined);
  }

  #stored({ id }: Layer): StoredLayer {
    const layer = this.#layers.find((each) => each.id === id);
    if (!layer) throw problem('not_found.layer', { layer: id });
    return layer;
  }

  async #keysIn(layer: StoredLayer, boxes: readonly Box[]): Promise<string[]> {
    if (boxes.length === 0 || !layer.mapping.geometry) return [];
    const corners = [0, 1, 2, 3].map((at) => sql`${boxes.map((box) => box[at])}::float8[]`);
    const { rows } = await sql<{ key: string }>`
      select distinct ${keyOf(layer)}::text as key from unnest(${sql.join(corners)}) b(west, south, east, north)
      join ${tableOf(layer)} t on ${geometryOf(layer)} && ST_MakeEnvelope(b.west, b.south, b.east, b.north, ${layer.mapping.geometry.srid})
      order by 1 limit ${MOST_LOADED + 1}`.execute(this.#tx);
    if (rows.length > MOST_LOADED) throw problem('too_large.neighbours', { limit: MOST_LOADED, layer: layer.name });
    return rows.map(({ key }) => key);
  }
}
