import { randomUUID } from 'node:crypto';
import { renameInRules, renameInStyle } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { sql } from 'kysely';
import { serverAccess } from '../access/roles.ts';
import type { Tx } from '../db/database.ts';
import type { Column, TableMapping } from '../db/table-mapping.ts';
import { followRename } from '../layers/fields.ts';
import { storeLayer } from '../layers/layers.ts';
import { scrubSessions } from '../sessions/scrub.ts';
import { hasIntegerKey } from '../store/column-text.ts';
import { logCommit, numberCommits } from '../store/log.ts';
import { loadLayers, type StoredLayer } from '../store/stored-layer.ts';
import { geometryOf, keyOf, tableOf } from '../store/table-sql.ts';
import { recorderName, unwatchTables, watchTable } from '../store/triggers.ts';
import { isSpatial, readTable, readTables, type TableFacts } from './catalogue.ts';
import { findColumn, mapTable } from './map-table.ts';
import { describeGeometry, NO_GEOMETRY, type TableGeometry } from './table-geometry.ts';
import { isWatchable } from './table-key.ts';

/** The table that has the layer's triggers, whatever it is called by now. */
async function findWatched(tx: Tx, layer: StoredLayer): Promise<TableFacts[]> {
  const watched = sql`(select tgrelid from pg_trigger where tgfoid = to_regprocedure(${recorderName(layer)}))`;
  return readTables(
    tx,
    sql`c.oid in ${watched} and not exists (select from pg_inherits where inhrelid = c.oid and inhparent in ${watched})`,
  );
}

/** If the column has become one that cannot be shown, the layer keeps its attributes and says why. */
async function followGeometry(
  tx: Tx,
  layer: StoredLayer,
  table: TableFacts,
): Promise<TableGeometry & { fault?: string }> {
  const { mapping, crs } = layer;
  const same = mapping.geometry && findColumn(table, mapping, mapping.geometry);
  const column = same && isSpatial(same) ? same : table.columns.find(isSpatial);
  const geometry = column ? await describeGeometry(tx, table, column, crs ?? undefined) : NO_GEOMETRY;
  return isRefusal(geometry) ? { ...NO_GEOMETRY, fault: geometry.reason } : geometry;
}

function lastRealKey({ key, formerKey }: TableMapping): Column | undefined {
  return key.madeUp ? formerKey : key;
}

/** Whether the history's keys and coordinates still mean what they did. */
function keepsHistory(before: StoredLayer, after: StoredLayer, table: TableFacts): boolean {
  const old = lastRealKey(before.mapping);
  const { key } = after.mapping;
  if (!old || key.madeUp) return true;
  const isSameColumn = findColumn(table, before.mapping, old)?.name === key.name;
  const isSameType = key.type === old.type || [old, key].every((each) => hasIntegerKey({ key: each }));
  return isSameColumn && isSameType && (before.crs === after.crs || !before.crs || !after.crs);
}

/** No trigger saw the rows of a table that took another's place arrive, so they enter the history here. */
async function recordReplacement(tx: Tx, layer: StoredLayer, author: string): Promise<void> {
  const { id: commitId } = await logCommit(
    tx,
    { project: layer.project, username: author },
    `The table of "${layer.name}" was replaced`,
  );
  await sql`insert into metes.changes (commit_id, layer_key, feature_id, op, geometry_changed, min_x, min_y, max_x, max_y)
    select ${commitId}::bigint, ${layer.key}::integer, key, 'insert', true, ST_XMin(b), ST_YMin(b), ST_XMax(b), ST_YMax(b)
    from (select ${keyOf(layer)}::text as key, ${geometryOf(layer)}::box3d as b from ${tableOf(layer)} t) boxed`.execute(
    tx,
  );
  await numberCommits(tx, layer.project, commitId);
}

/** Renames that were made at once, such as two columns that swap names, in an order in which none meets another. */
function oneByOne(moves: ReadonlyMap<string, string | undefined>): [from: string, to: string | undefined][] {
  const all = [...moves];
  if (!all.some(([, to]) => to !== undefined && moves.has(to))) return all;
  const passing = all.map(() => randomUUID());
  return [
    ...all.map(([from], at): [string, string] => [from, passing[at]]),
    ...all.map(([, to], at): [string, string | undefined] => [passing[at], to]),
  ];
}

/** What others can see of a layer's table. */
function outline({ mapping, fields, geometryType, crs }: StoredLayer): unknown {
  return [
    mapping.schema,
    mapping.table,
    mapping.readOnlyReason,
    geometryType,
    crs,
    fields.map((field) =>
      Object.entries(field)
        .filter(([, value]) => value !== undefined)
        .sort(),
    ),
  ];
}

async function follow(tx: Tx, before: StoredLayer, layers: readonly StoredLayer[]): Promise<void> {
  const { schema, table: name } = before.mapping;
  const watched = await findWatched(tx, before);
  // The name comes first: a table that is moved aside for a new one of its name has been replaced.
  const table = (await readTable(tx, schema, name)) ?? watched.at(0);
  if (!table) {
    const readOnlyReason = `Its table ${schema}.${name} is no longer in the database.`;
    return storeLayer(tx, { ...before, mapping: { ...before.mapping, readOnlyReason, missing: true } }, {});
  }
  const { geometryType, crs, column, fault } = await followGeometry(tx, before, table);
  const { fields, moves, ...mapped } = await mapTable(tx, table, column, layers, before);
  const mapping: TableMapping = {
    ...mapped.mapping,
    readOnlyReason: fault ?? mapped.mapping.readOnlyReason,
    formerKey: mapped.mapping.key.madeUp && lastRealKey(before.mapping),
  };
  const after = { ...before, geometryType, crs, fields, mapping };
  const isNew = !watched.some(({ oid }) => oid === table.oid);
  const isReplaced = isNew && before.mapping.oid !== undefined && before.mapping.oid !== table.oid;
  if (watched.length > 0 && isNew) await unwatchTables(tx, [before]);
  if (isWatchable(table)) await watchTable(tx, after);

  let { style, rules } = before;
  for (const [from, to] of oneByOne(moves)) {
    await followRename(tx, before, from, to);
    style = renameInStyle(style, from, to);
    if (to !== undefined) rules = renameInRules(rules, from, to);
  }
  if (!keepsHistory(before, after, table)) {
    await tx.deleteFrom('metes.changes').where('layer_key', '=', before.key).execute();
    for (const kept of ['metes.conflicts', 'metes.credits', 'metes.lineage'])
      await sql`delete from ${sql.table(kept)} where layer_key = ${before.key}`.execute(tx);
  }
  if (isReplaced || !keepsHistory(before, after, table)) await storeLayer(tx, after, { identity: randomUUID() });
  if (JSON.stringify(outline(before)) !== JSON.stringify(outline(after)))
    await storeLayer(tx, after, { geometryType, crs, fields, style, rules });
  else
    await tx
      .updateTable('metes.layers')
      .set({ mapping: JSON.stringify(mapping) })
      .where('key', '=', before.key)
      .execute();
  if ([...moves.values()].includes(undefined)) await scrubSessions(tx, after.project);
  if (isReplaced && isWatchable(table)) await recordReplacement(tx, after, table.owner);
}

/** Brings a layer in line with its table, if another program has altered, renamed, dropped or replaced that. */
export async function followTable(tx: Tx, project: string, key: number): Promise<void> {
  // The shape is read first, so that a change made while the table is being read is noticed next time.
  const { rows } = await sql`update metes.layers l set shape = metes.table_shape(l)
    where key = ${key} and shape is distinct from metes.table_shape(l) returning key`.execute(tx);
  const layers = rows.length > 0 ? await loadLayers(tx, serverAccess(project)) : [];
  const layer = layers.find((each) => each.key === key);
  if (layer) await follow(tx, layer, layers);
}
