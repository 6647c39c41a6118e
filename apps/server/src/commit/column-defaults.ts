import type { Value } from '@metes/model';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { byLayer } from '../store/stored-layer.ts';
import { type Sql, tableOf } from '../store/table-sql.ts';
import type { Target } from './targets.ts';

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

/** A null that a new feature names stays null, unless its column takes none and the database has a default for it. */
export async function leaveToDefaults(tx: Tx, targets: readonly Target[]): Promise<void> {
  for (const [layer, added] of byLayer(targets.filter(({ isNew }) => isNew))) {
    const filled = layer.fields.filter(({ generatedDefault, required }) => generatedDefault && !required);
    if (filled.length === 0) continue;
    const { rows } = await sql<{ name: string }>`
      select attname as name from pg_attribute join pg_type on pg_type.oid = atttypid
      where attrelid = ${tableOf(layer).compile(tx).sql}::regclass and (attnotnull or typnotnull)`.execute(tx);
    const strict = filled.filter(({ name }) => rows.some((row) => row.name === layer.mapping.columns[name].name));
    const isKept = ([name, value]: [string, Value]): boolean =>
      value !== null || !strict.some((field) => field.name === name);
    for (const step of strict.length > 0 ? added.map(({ steps }) => steps[0]) : []) {
      if (step.change.op !== 'insert') continue;
      step.change = {
        ...step.change,
        properties: Object.fromEntries(Object.entries(step.change.properties).filter(isKept)),
      };
    }
  }
}
