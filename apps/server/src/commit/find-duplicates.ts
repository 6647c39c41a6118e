import type { Field } from '@metes/model';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { byLayer, type StoredLayer } from '../store/stored-layer.ts';
import { columnOf, fromText, hasKeyIn, tableOf } from '../store/table-sql.ts';
import { MAX_LISTED } from './faults.ts';
import type { Write } from './merge-target.ts';

export interface Duplicate {
  readonly write: Write;
  readonly field: Field;
}

async function duplicatesIn(tx: Tx, layer: StoredLayer, field: Field, writes: readonly Write[]): Promise<Duplicate[]> {
  const { name } = field;
  const givingUp = writes.filter(({ op, texts }) => op === 'delete' || (op === 'update' && Object.hasOwn(texts, name)));
  const taking = writes.filter(({ texts }) => Object.hasOwn(texts, name) && texts[name] !== null);
  if (taking.length === 0) return [];
  const { rows } = await sql<{ at: number }>`
    select place::integer - 1 as at from (
      select place, value, row_number() over (partition by value order by place) as nth
      from unnest(${taking.map(({ texts }) => texts[name])}::text[]) with ordinality given(text, place),
        lateral (select ${fromText(sql`text`, layer.mapping.columns[name])} as value) typed
    ) w where nth > 1 or exists (
      select from ${tableOf(layer)} t where ${columnOf(layer, name)} = w.value and not ${hasKeyIn(
        layer,
        givingUp.map(({ key }) => key),
      )}
    ) order by place limit ${MAX_LISTED}`.execute(tx);
  return rows.map(({ at }) => ({ write: taking[at], field }));
}

/** The writes that give a unique field a value that a stored feature keeps, or that an earlier write takes. */
export async function findDuplicates(tx: Tx, writes: readonly Write[]): Promise<Duplicate[]> {
  const found: Duplicate[] = [];
  for (const [layer, own] of byLayer(writes)) {
    for (const field of layer.fields.filter(({ unique }) => unique)) {
      found.push(...(await duplicatesIn(tx, layer, field, own)));
    }
  }
  return found;
}
