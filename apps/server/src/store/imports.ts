import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import type { StoredLayer } from './stored-layer.ts';
import type { Sql } from './table-sql.ts';

/* The features that a file gave a new layer have no change each. Those that have no insert came with its import. */

/** The number of the commit that made the layer from a file, or null. */
export function importCommit({ key }: StoredLayer): Sql {
  return sql`(select k.commit from metes.imports i join metes.commits k on k.id = i.commit_id where i.layer_key = ${key})`;
}

export async function isBeforeImport(db: Db, layer: StoredLayer, version: number | undefined): Promise<boolean> {
  if (version === undefined) return false;
  return (await sql`select where ${importCommit(layer)} > ${version}`.execute(db)).rows.length > 0;
}

/** The row id of the import that the feature came with, or null. */
export function importOfFeature(layer: StoredLayer, key: string): Sql {
  return sql`(select commit_id from metes.imports where layer_key = ${layer.key} and 'insert' is distinct from (
    select op from metes.changes where layer_key = ${layer.key} and feature_id = ${key} order by id limit 1))`;
}

/** The layers that a commit made from a file, in order of key. */
export async function readImports(db: Db, commitId: string): Promise<{ key: number; count: number }[]> {
  const { rows } = await sql<{ key: number; count: number }>`
    select layer_key as key, feature_count as count from metes.imports where commit_id = ${commitId} order by 1`.execute(
    db,
  );
  return rows;
}
