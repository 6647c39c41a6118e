import { type Box, SnapIndex } from '@metes/geometry';
import { type Feature, type FeatureRef, featureKey, groupBy, type Layer } from '@metes/model';
import { type Difference, isShaped, type Shaped } from '@metes/rules/ground';
import type { FeatureChange } from '@metes/rules/judge';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { readKey } from '../store/column-text.ts';
import { type Delta, undo } from '../store/deltas.ts';
import { toFeature } from '../store/read-features.ts';
import { type Row, selectRows } from '../store/rows.ts';
import type { SqlReader } from '../store/sql-reader.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { hasKeyIn } from '../store/table-sql.ts';
import type { RuleBook } from './rule-book.ts';

/** A feature that a commit has changed in a way that a rule can see. */
export interface Touched extends FeatureRef {
  readonly before?: Feature;
}

export interface HistoryRow extends Omit<Delta, 'commit'> {
  readonly layerKey: number;
}

/** What a commit did to features that have or had a geometry, newest first. It includes what triggers and cascades did. */
export async function readHistory(tx: Tx, commitId: string, layers: readonly StoredLayer[]): Promise<HistoryRow[]> {
  const { rows } = await sql<HistoryRow>`
    select layer_key as "layerKey", feature_id as key, op, old_values as texts, geometry_changed as "geometryChanged",
      old_geometry as wkb
    from (select * from metes.changes where commit_id = ${commitId} offset 0) c
    where layer_key = any(${layers.map(({ key }) => key)}) and min_x is not null order by id desc`.execute(tx);
  return rows;
}

async function touchedIn(
  tx: Tx,
  book: RuleBook,
  layer: StoredLayer,
  history: readonly HistoryRow[],
): Promise<Touched[]> {
  const fields = book.fieldsOf(layer);
  const isSeen = ({ op, geometryChanged, texts }: HistoryRow): boolean =>
    op !== 'update' || geometryChanged || fields.some(({ name }) => texts && Object.hasOwn(texts, name));
  const byKey = groupBy(history.filter(isSeen), ({ key }) => key);
  // The history holds only what changed, so filters need the rest from the row.
  const partial = fields.length > 0 ? [...byKey].filter(([, own]) => own.every(({ op }) => op === 'update')) : [];
  const wanted = sql`where ${hasKeyIn(
    layer,
    partial.map(([key]) => key),
  )}`;
  const rows = partial.length > 0 ? await selectRows(tx, layer, wanted, { fields }) : [];
  const stored = new Map<string, Row | undefined>(rows.map((row) => [row.key, row]));
  return [...byKey].reverse().map(([key, own]) => {
    const before = own.reduce(undo, stored.get(key));
    return { layer: layer.id, id: readKey(layer, key), before: before && toFeature(layer, before, 0) };
  });
}

/** What one commit has done to the layers that rules look at. */
export class CommitDifference implements Difference {
  readonly touched: readonly Touched[];
  readonly #keys: ReadonlySet<string>;
  readonly #earlier = new Map<string, SnapIndex<Shaped>>();

  private constructor(touched: readonly Touched[]) {
    this.touched = touched;
    this.#keys = new Set(touched.map(({ layer, id }) => featureKey(layer, id)));
    for (const [layer, own] of groupBy(touched, (each) => each.layer)) {
      const shaped = own.map(({ before }) => before).filter(isShaped);
      this.#earlier.set(layer, new SnapIndex(shaped.map((feature) => [feature, feature.geometry])));
    }
  }

  static async of(tx: Tx, book: RuleBook, history: readonly HistoryRow[]): Promise<CommitDifference> {
    const byLayerKey = groupBy(history, ({ layerKey }) => layerKey);
    const touched: Touched[][] = [];
    for (const layer of book.layers) touched.push(await touchedIn(tx, book, layer, byLayerKey.get(layer.key) ?? []));
    return new CommitDifference(touched.flat());
  }

  has({ layer, id }: FeatureRef): boolean {
    return this.#keys.has(featureKey(layer, id));
  }

  earlierIn({ id }: Layer, box: Box): Shaped[] {
    return this.#earlier.get(id)?.keysIn(box) ?? [];
  }
}

/** Each with what it is now. */
export async function withPresent(reader: SqlReader, touched: readonly Touched[]): Promise<FeatureChange[]> {
  const byLayer = groupBy(touched, ({ layer }) => layer);
  await reader.load(Array.from(byLayer, ([layer, own]) => ({ layer, ids: own.map(({ id }) => id) })));
  return touched.map(({ layer, id, before }) => ({ layer, id, before, after: reader.feature({ layer, id }) }));
}
