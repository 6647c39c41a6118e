import type { Extent, Loaded, Need, Reader, ReadPage } from '@metes/edits/reader';
import { type Box, SnapIndex } from '@metes/geometry';
import { type Feature, type FeatureRef, type Field, groupBy, type Layer } from '@metes/model';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { measureLayer } from './measure-layer.ts';
import { keysOf, readFeaturesById, toFeature, toFeatures } from './read-features.ts';
import { readPage } from './read-page.ts';
import { lockKeys, selectRows } from './rows.ts';
import type { StoredLayer } from './stored-layer.ts';
import { geometryOf, hasKeyIn, keyOf, type Sql, tableOf } from './table-sql.ts';

/** A box that needs more is refused, as they are all held at once. */
const MOST_LOADED = 100_000;
/** Up to this many are spelled out, which is planned sooner than a join. */
const FEW_BOXES = 8;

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
    const { size = 0, index = new SnapIndex<Feature>() } = this.#indexes.get(id) ?? {};
    if (size < features.size) {
      // Features are only ever added, and at the end.
      for (const feature of [...features.values()].slice(size)) index.set(feature, feature.geometry);
      this.#indexes.set(id, { size: features.size, index });
    }
    return index.keysIn(box);
  }
}

interface ReaderOptions {
  /** What it loads stays so until the transaction ends. */
  readonly locking?: boolean;
  /** It loads only these fields, and no versions, which takes one statement for each layer. */
  fieldsOf?(layer: StoredLayer): readonly Field[];
}

/** The reader of the server: the saved features of `layers`. */
export class SqlReader extends LoadedLookup implements Reader {
  readonly #tx: Tx;
  readonly #layers: readonly StoredLayer[];
  readonly #options: ReaderOptions;
  readonly #features: Map<string, Map<string, Feature>>;

  constructor(tx: Tx, layers: readonly StoredLayer[], options: ReaderOptions = {}) {
    const features = new Map<string, Map<string, Feature>>();
    super({ features });
    this.#tx = tx;
    this.#layers = layers.toSorted((a, b) => a.key - b.key);
    this.#options = options;
    this.#features = features;
  }

  get loaded(): LoadedFeatures {
    return { features: this.#features };
  }

  get count(): number {
    return [...this.#features.values()].reduce((sum, { size }) => sum + size, 0);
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
      const boxes = layer.mapping.geometry ? own.flatMap((need) => ('box' in need ? [need.box] : [])) : [];
      for (const feature of await this.#read(layer, named, boxes, known))
        if (!known.has(String(feature.id))) known.set(String(feature.id), feature);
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

  async #read(
    layer: StoredLayer,
    named: readonly string[],
    boxes: readonly Box[],
    known: ReadonlyMap<string, Feature>,
  ): Promise<Feature[]> {
    const fields = this.#options.fieldsOf?.(layer);
    if (fields) {
      const rows = [
        ...(named.length > 0
          ? await selectRows(this.#tx, layer, sql`where ${hasKeyIn(layer, named)}`, { fields })
          : []),
        ...(boxes.length > 0 ? await selectRows(this.#tx, layer, meetingAny(layer, boxes), { fields }) : []),
      ];
      assertFew(layer, rows.length - named.length);
      return rows.flatMap((row) => (known.has(row.key) ? [] : toFeature(layer, row, 0)));
    }
    const listing = sql<{
      key: string;
    }>`select ${keyOf(layer)}::text as key from ${tableOf(layer)} t ${meetingAny(layer, boxes)}`;
    const found = boxes.length > 0 ? (await listing.execute(this.#tx)).rows.map(({ key }) => key) : [];
    assertFew(layer, found.length);
    const keys = [...new Set([...named, ...found.sort()])].filter((key) => !known.has(key));
    if (this.#options.locking) await lockKeys(this.#tx, layer, keys);
    return readFeaturesById(this.#tx, layer, keys);
  }
}

/** What follows `from TABLE t` to give each row once whose bounds meet one of the boxes. */
function meetingAny(layer: StoredLayer, boxes: readonly Box[]): Sql {
  const meets = (corners: readonly unknown[]): Sql =>
    sql`${geometryOf(layer)} && ST_MakeEnvelope(${sql.join(corners)}, ${layer.mapping.geometry?.srid ?? 0})`;
  if (boxes.length <= FEW_BOXES) return sql`where ${sql.join(boxes.map(meets), sql` or `)} limit ${MOST_LOADED + 1}`;
  const corners = [0, 1, 2, 3].map((at) => sql`${boxes.map((box) => box[at])}::float8[]`);
  return sql`where ${keyOf(layer)} = any(array(
    select distinct ${keyOf(layer)} from unnest(${sql.join(corners)}) b(west, south, east, north)
    join ${tableOf(layer)} t on ${meets(['west', 'south', 'east', 'north'].map((side) => sql.id('b', side)))}
    limit ${MOST_LOADED + 1}))`;
}

function assertFew(layer: StoredLayer, count: number): void {
  if (count > MOST_LOADED) throw problem('too_large.neighbours', { limit: MOST_LOADED, layer: layer.name });
}
