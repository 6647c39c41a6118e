import type { GeometryFormat, WireFeature } from '@metes/api/features';
import type { ChangeList, FeatureHistory } from '@metes/api/history';
import type { Feature } from '@metes/model';
import { sql } from 'kysely';
import type { LoggedCommit } from '../commits/log.ts';
import { byLayer } from '../commits/targets.ts';
import type { Db } from '../db/database.ts';
import { readKey } from '../layers/column-text.ts';
import { readFeaturesById, toFeature } from '../layers/read-features.ts';
import { selectRows } from '../layers/rows.ts';
import { loadLayers, type StoredLayer } from '../layers/stored-layer.ts';
import { hasKeyIn } from '../layers/table-sql.ts';
import { writeFeature } from '../layers/wire.ts';
import { readDeltas, undo } from './deltas.ts';

interface Page {
  readonly limit: number;
  readonly geometry: GeometryFormat;
}

function diffOf(
  before: Feature | undefined,
  after: Feature | undefined,
  format: GeometryFormat,
): Omit<ChangeList['changes'][number], 'layer' | 'id'> {
  const write = (feature: Feature | undefined): WireFeature | null => (feature ? writeFeature(feature, format) : null);
  return { op: after ? (before ? 'update' : 'insert') : 'delete', before: write(before), after: write(after) };
}

/** What a commit did, feature by feature. */
export async function readChanges(
  db: Db,
  project: string,
  { rowId, commit }: LoggedCommit,
  page: Page & { cursor?: string },
): Promise<ChangeList> {
  const { limit, cursor = '0', geometry } = page;
  const layers = await loadLayers(db, project);
  const rows = await db
    .selectFrom('metes.changes')
    .select(['id', 'layer_key', 'feature_id'])
    .where('commit_id', '=', rowId)
    .where('id', '>', cursor)
    .orderBy('id')
    .limit(limit + 1)
    .execute();
  const touched = rows
    .slice(0, limit)
    .map((row) => ({ key: row.feature_id, layer: layers.find(({ key }) => key === row.layer_key) as StoredLayer }));
  const changes: ChangeList['changes'] = [];
  for (const [layer, own] of byLayer(touched)) {
    const ids = [...new Set(own.map(({ key }) => readKey(layer, key)))];
    const stateAt = async (version: number): Promise<Map<unknown, Feature>> =>
      new Map((await readFeaturesById(db, layer, ids, version)).map((feature) => [feature.id, feature]));
    const [before, after] = [await stateAt(commit - 1), await stateAt(commit)];
    for (const id of ids) changes.push({ layer: layer.id, id, ...diffOf(before.get(id), after.get(id), geometry) });
  }
  return { changes, next: rows.length > limit ? rows[limit - 1].id : undefined };
}

/** Undefined for a feature that never existed. */
export async function readFeatureHistory(
  db: Db,
  layer: StoredLayer,
  key: string,
  page: Page & { before?: number },
): Promise<FeatureHistory | undefined> {
  const { limit, before = 2 ** 31 - 1, geometry } = page;
  const { rows: commits } = await sql<{ commit: number; author: string; time: Date; message: string }>`
    select commit, author, time, message from metes.commits where commit < ${before}
      and id in (select commit_id from metes.changes where layer_key = ${layer.key} and feature_id = ${key})
    order by commit desc limit ${limit + 1}`.execute(db);
  let row = (await selectRows(db, layer, sql`where ${hasKeyIn(layer, [key])}`)).at(0);
  const deltas = (await readDeltas(db, layer, new Map([[key, commits[limit]?.commit ?? 0]]))).get(key) ?? [];
  if (!row && deltas.length === 0) return undefined;
  let undone = 0;
  /** Only ever goes further back. */
  const rewindTo = (version: number): Feature | undefined => {
    while (undone < deltas.length && (deltas[undone].commit ?? Infinity) > version) row = undo(row, deltas[undone++]);
    return row && toFeature(layer, row, version);
  };
  const history = commits.slice(0, limit).map(({ time, ...summary }, at) => {
    const after = rewindTo(summary.commit);
    return { ...summary, time: time.toISOString(), ...diffOf(rewindTo(commits[at + 1]?.commit ?? 0), after, geometry) };
  });
  return { history, next: commits.length > limit ? commits[limit - 1].commit : undefined };
}
