import type { GeometryFormat, WireFeature } from '@metes/api/features';
import type { ChangeList, FeatureHistory } from '@metes/api/history';
import type { Access, Feature } from '@metes/model';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { readKey } from '../store/column-text.ts';
import { readDeleted, undo } from '../store/deltas.ts';
import { importCommit, importOfFeature, readImports } from '../store/imports.ts';
import type { LoggedCommit, SummaryRow } from '../store/log.ts';
import { toSummary } from '../store/log.ts';
import { readFeaturesById, readRowsByKey, toFeature, toFeatures } from '../store/read-features.ts';
import { readPage } from '../store/read-page.ts';
import { readSizes, takeWithin } from '../store/row-sizes.ts';
import { bytesOfRow, type Row } from '../store/rows.ts';
import { byLayer, loadLayers, type StoredLayer } from '../store/stored-layer.ts';
import { readUndoings } from '../store/undoings.ts';
import { writeFeature } from '../store/wire.ts';

interface Page {
  readonly limit: number;
  readonly geometry: GeometryFormat;
  readonly maxBytes: number;
}

interface ChangePage extends Page {
  readonly cursor?: string;
}

function diffOf(
  before: Feature | undefined,
  after: Feature | undefined,
  format: GeometryFormat,
): Omit<ChangeList['changes'][number], 'layer' | 'id'> {
  const write = (feature: Feature | undefined): WireFeature | null => (feature ? writeFeature(feature, format) : null);
  return { op: after ? (before ? 'update' : 'insert') : 'delete', before: write(before), after: write(after) };
}

/** The features of the layers that a commit made from a file. Their cursor is a layer's key, a dot and a feature's. */
async function readImported(
  db: Db,
  layers: readonly StoredLayer[],
  { rowId, commit }: Pick<LoggedCommit, 'rowId' | 'commit'>,
  { limit, cursor = '', geometry, maxBytes }: ChangePage,
): Promise<ChangeList> {
  const [from, after] = cursor.split('.');
  const changes: ChangeList['changes'] = [];
  for (const { key } of await readImports(db, rowId)) {
    const layer = layers.find((each) => each.key === key);
    if (!layer || key < Number(from)) continue;
    if (changes.length === limit) return { changes, next: `${key}.` };
    const query = {
      limit: limit - changes.length,
      cursor: (key === Number(from) && after) || undefined,
      version: commit,
      maxBytes,
    };
    const { rows, next } = await readPage(db, layer, query);
    for (const feature of toFeatures(layer, rows))
      changes.push({ layer: layer.id, id: feature.id, ...diffOf(undefined, feature, geometry) });
    if (next) return { changes, next: `${key}.${next}` };
  }
  return { changes };
}

/** What a commit did, feature by feature. */
export async function readChanges(
  db: Db,
  access: Access,
  { rowId, commit }: LoggedCommit,
  page: ChangePage,
): Promise<ChangeList> {
  const { limit, cursor = '0', geometry } = page;
  const layers = await loadLayers(db, access);
  if (cursor.includes('.')) return readImported(db, layers, { rowId, commit }, page);
  const rows = await db
    .selectFrom('metes.changes')
    .select(['id', 'layer_key', 'feature_id'])
    .where('commit_id', '=', rowId)
    .where('id', '>', cursor)
    .orderBy('id')
    .limit(limit + 1)
    .execute();
  const listed = rows.slice(0, limit).map((row) => ({
    key: row.feature_id,
    layer: layers.find(({ key }) => key === row.layer_key) as StoredLayer,
    bytes: 0,
  }));
  for (const [layer, own] of byLayer(listed)) {
    const keys = own.map(({ key }) => key);
    const sizes = await readSizes(db, layer, keys, page.maxBytes, commit - 1, commit);
    for (const [at, { bytes }] of sizes.entries()) own[at].bytes = bytes;
  }
  const touched = takeWithin(listed, page.maxBytes);
  const changes: ChangeList['changes'] = [];
  for (const [layer, own] of byLayer(touched)) {
    const ids = [...new Set(own.map(({ key }) => readKey(layer, key)))];
    const stateAt = async (version: number): Promise<Map<unknown, Feature>> =>
      new Map((await readFeaturesById(db, layer, ids, version)).map((feature) => [feature.id, feature]));
    const before = await stateAt(commit - 1);
    const after = await stateAt(commit);
    for (const id of ids) changes.push({ layer: layer.id, id, ...diffOf(before.get(id), after.get(id), geometry) });
  }
  if (rows.length > touched.length) return { changes, next: rows[touched.length - 1].id };
  const imported = await readImported(
    db,
    layers,
    { rowId, commit },
    { ...page, cursor: '0.', limit: limit - rows.length },
  );
  return { changes: [...changes, ...imported.changes], next: imported.next };
}

/** Undefined for a feature that never existed. */
export async function readFeatureHistory(
  db: Db,
  layer: StoredLayer,
  key: string,
  page: Page & { before?: number },
): Promise<FeatureHistory | undefined> {
  const { limit, before = 2 ** 31 - 1, geometry, maxBytes } = page;
  const { rows: commits } = await sql<SummaryRow & { rowId: string; isImport: boolean | null }>`
    select id as "rowId", commit, author, coauthors, time, message, commit = ${importCommit(layer)} as "isImport" from metes.commits where commit < ${before}
      and id in (select commit_id from metes.changes where layer_key = ${layer.key} and feature_id = ${key}
        union all select ${importOfFeature(layer, key)})
    order by commit desc limit ${limit + 1}`.execute(db);
  if (commits.length === 0) {
    const exists = (await readRowsByKey(db, layer, [key])).length > 0 || (await readDeleted(db, layer, [key])).size > 0;
    return exists ? { history: [] } : undefined;
  }
  let row: Row | undefined = (await readRowsByKey(db, layer, [key], commits[0].commit)).at(0);
  const history: FeatureHistory['history'] = [];
  let spent = 0;
  for (const [at, { rowId, isImport, ...summary }] of commits.slice(0, limit).entries()) {
    if (spent >= maxBytes) break;
    const after = row;
    const undoing = (await readUndoings(db, layer, [key], { commitId: rowId })).get(key);
    if (undoing) row = undo(row, undoing);
    const older = commits.at(at + 1);
    const earlier = older || !isImport ? row : undefined;
    for (const shown of [earlier, after]) spent += shown ? bytesOfRow(shown) : 0;
    const diff = diffOf(
      earlier && toFeature(layer, earlier, older?.commit ?? 0),
      after && toFeature(layer, after, summary.commit),
      geometry,
    );
    history.push({ ...toSummary(summary), ...diff });
  }
  if (commits[0].isImport && !row) return undefined;
  return { history, next: commits.length > history.length ? history.at(-1)?.commit : undefined };
}
