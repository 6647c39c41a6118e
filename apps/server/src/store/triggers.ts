import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import type { StoredLayer } from './stored-layer.ts';
import type { Sql } from './table-sql.ts';

/** By the end of the trigger's name. They fire once per statement, which keeps them cheap for large writes. */
const TRIGGERS = {
  start: ['before insert or update', ''],
  insert: ['after insert', 'referencing new table as new_rows'],
  update: ['after update', 'referencing old table as old_rows new table as new_rows'],
  delete: ['after delete', 'referencing old table as old_rows'],
  truncate: ['before truncate', ''],
};

/** Each layer has its own, because dropping it takes the triggers along even from a table that Metes does not own. */
export function recorderName({ key }: Pick<StoredLayer, 'key'>): string {
  return `metes.record_${key}()`;
}

/** It runs with Metes's rights, so writers need none on the history, and it spells values as Metes's sessions do. */
async function createRecorder(tx: Tx, layer: StoredLayer): Promise<void> {
  const { rows } = await sql<{ postgis: string; exists: boolean }>`
    select extnamespace::regnamespace::text as postgis, to_regprocedure(${recorderName(layer)}) is not null as exists
    from pg_extension where extname = 'postgis'`.execute(tx);
  if (rows[0].exists) return;
  await sql
    .raw(`create function ${recorderName(layer)} returns trigger language plpgsql security definer
      set search_path = pg_catalog, ${rows[0].postgis}, pg_temp set timezone = 'UTC' set datestyle = 'ISO'
      set intervalstyle = 'postgres' set extra_float_digits = 3 set bytea_output = 'hex' set jit = off
      set standard_conforming_strings = on
      as $$ declare statement text; begin
        foreach statement in array metes.recording(${layer.key}, tg_relid, tg_when, tg_op) loop execute statement; end loop;
        return null;
      end $$;
      revoke all on function ${recorderName(layer)} from public`)
    .execute(tx);
}

/**
 * Makes the writes of other programs to the layer's table enter the history. It adds only the triggers that are
 * missing, and covers the table's partitions too, as a statement that names one fires only that one's triggers.
 */
export async function watchTable(tx: Tx, layer: StoredLayer): Promise<void> {
  await createRecorder(tx, layer);
  const { schema, table } = layer.mapping;
  const { rows } = await sql<{ schema: string; table: string; triggers: string[] }>`
    with recursive family as (
      select format('%I.%I', ${schema}::text, ${table}::text)::regclass::oid as member
      union select inhrelid from pg_inherits join family on inhparent = member
    )
    select nspname as schema, relname as table, array(select tgname::text from pg_trigger where tgrelid = member) as triggers
    from family join pg_class c on c.oid = member join pg_namespace n on n.oid = relnamespace
    where relkind in ('r', 'p') and has_table_privilege(member, 'trigger')`.execute(tx);
  const statements = rows.flatMap((member) =>
    Object.entries(TRIGGERS).flatMap(([suffix, [event, transition]]): Sql[] => {
      const name = `metes_${layer.key}_${suffix}`;
      if (member.triggers.includes(name)) return [];
      return [
        sql`create trigger ${sql.id(name)} ${sql.raw(event)} on ${sql.id(member.schema, member.table)} ${sql.raw(transition)}
          for each statement execute function ${sql.raw(recorderName(layer))}`,
      ];
    }),
  );
  if (statements.length > 0) await sql.join(statements, sql`;`).execute(tx);
}

export async function unwatchTables(tx: Tx, layers: readonly StoredLayer[]): Promise<void> {
  await sql.raw(`drop function if exists ${layers.map(recorderName).join()} cascade`).execute(tx);
}
