import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { type Sql, tableOf } from '../store/table-sql.ts';

/**
 * By column name, what an INSERT that leaves the column out gives it. Identity columns are missing, as calling their
 * sequence by name takes a right that leaving them out does not.
 */
export async function readColumnDefaults(tx: Tx, layer: StoredLayer): Promise<Map<string, Sql>> {
  const { rows } = await sql<{ name: string; value: string }>`
    select attname as name, coalesce(
      (select pg_get_expr(adbin, adrelid) from pg_attrdef where adrelid = attrelid and adnum = attnum),
      (select pg_get_expr(typdefaultbin, 0) from pg_type where oid = atttypid), 'null') as value
    from pg_attribute
    where attrelid = ${tableOf(layer).compile(tx).sql}::regclass and attnum > 0 and not attisdropped and attidentity = ''
  `.execute(tx);
  return new Map(rows.map(({ name, value }) => [name, sql.raw(value)]));
}
