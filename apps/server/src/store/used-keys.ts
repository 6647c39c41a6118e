import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { hasIntegerKey } from './column-text.ts';
import type { StoredLayer } from './stored-layer.ts';
import { keyOf, type Sql, tableOf } from './table-sql.ts';

/* A key stays with its feature's history, so it is never given out again, also not after the feature is deleted. */

/** Of an integer key; at least 0. */
export function highestUsedKey(layer: StoredLayer): Sql {
  return sql`greatest(0, (select max(${keyOf(layer)})::bigint from ${tableOf(layer)} t), (
    select max(case when feature_id ~ '^[0-9]{1,18}$' then feature_id::bigint end) from metes.changes
    where layer_key = ${layer.key} and op = 'delete'))`;
}

/** Whether a row has `key`, or had it. */
export function isUsedKey(layer: StoredLayer, key: Sql): Sql {
  return sql`(exists (select from ${tableOf(layer)} t where ${keyOf(layer)} = ${key} offset 0)
    or exists (select from metes.changes where layer_key = ${layer.key} and feature_id = ${key}::text offset 0))`;
}

/** Moves the sequence of the layer's table past every key that was used. Nobody else may be drawing from it. */
export async function skipUsedKeys(tx: Tx, layer: StoredLayer): Promise<void> {
  if (!hasIntegerKey(layer.mapping)) return;
  const { schema, table, key } = layer.mapping;
  const { rows } = await sql<{ sequence: string | null }>`
    select pg_get_serial_sequence(attrelid::regclass::text, attname) as sequence from pg_attribute
    where attrelid = format('%I.%I', ${schema}::text, ${table}::text)::regclass and attname = ${key.name}`.execute(tx);
  const sequence = rows.at(0)?.sequence;
  if (!sequence) return;
  await sql`select setval(${sequence}::regclass, used) from ${sql.raw(sequence)}, ${highestUsedKey(layer)} used
    where used >= last_value`.execute(tx);
}
