import { sql } from 'kysely';
import type { Tx } from '../../db/database.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';
import { type Sql, tableOf } from '../../store/table-sql.ts';

/** A foreign key that leads to a layer's table. */
export interface ForeignKey {
  /** Of the table that refers. */
  readonly schema: string;
  readonly table: string;
  readonly name: string;
  readonly columns: readonly { readonly name: string; readonly type: string; readonly target: string }[];
  readonly primaryKey: readonly string[];
  /** The table's columns that can be written. */
  readonly stored: readonly string[];
  /** One of its columns is part of something unique, so the table may not take two rows that differ in nothing else. */
  readonly isInUnique: boolean;
  /** A deletion goes through, and deletes or changes the rows that refer. */
  readonly acts: boolean;
  readonly mayMove: boolean;
}

async function select(tx: Tx, condition: Sql): Promise<ForeignKey[]> {
  const { rows } = await sql<ForeignKey>`
    select nspname as schema, relname as table, conname as name, confdeltype in ('c', 'n', 'd') as acts,
      has_schema_privilege(n.oid, 'usage') and has_table_privilege(c.oid, 'select')
        and has_table_privilege(c.oid, 'update') as "mayMove",
      (select json_agg(json_build_object('name', a.attname, 'type', format_type(a.atttypid, -1), 'target', b.attname) order by place)
        from unnest(conkey, confkey) with ordinality pair(own, other, place)
          join pg_attribute a on a.attrelid = conrelid and a.attnum = own
          join pg_attribute b on b.attrelid = confrelid and b.attnum = other) as columns,
      array(select attname::text from pg_index join pg_attribute on attrelid = indrelid and attnum = any(indkey)
        where indrelid = c.oid and indisprimary order by attnum) as "primaryKey",
      array(select attname::text from pg_attribute
        where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = '') as stored,
      exists (select from pg_index where indrelid = c.oid and indisunique and indkey::int2[] && conkey) as "isInUnique"
    from pg_constraint join pg_class c on c.oid = conrelid join pg_namespace n on n.oid = relnamespace
    where contype = 'f' and conparentid = 0 and ${condition} order by nspname, relname, conname`.execute(tx);
  return rows;
}

export function foreignKeysTo(tx: Tx, layer: StoredLayer): Promise<ForeignKey[]> {
  return select(tx, sql`confrelid = ${tableOf(layer).compile(tx).sql}::regclass`);
}

export async function findForeignKey(
  tx: Tx,
  { schema, table, name }: Pick<ForeignKey, 'schema' | 'table' | 'name'>,
): Promise<ForeignKey | undefined> {
  return (await select(tx, sql`nspname = ${schema} and relname = ${table} and conname = ${name}`)).at(0);
}
