import { type Field, isBatchId, type Value } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { hasIntegerKey, hasTextKey, writeKey } from '../store/column-text.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { highestUsedKey, isUsedKey } from '../store/used-keys.ts';
import type { Target } from './targets.ts';

/** The first half of the advisory lock under which a layer's keys are counted on; the layer's key is the second. */
const COUNTING_LOCK = 0x6b657973;
const MOST_PASSED_OVER = 1_000_000;

/** A text key is a field as well. */
export function keyField({ fields, mapping }: StoredLayer): Field | undefined {
  if (!mapping.attached || !hasTextKey(mapping)) return undefined;
  return fields.find(({ name }) => mapping.columns[name].name === mapping.key.name);
}

/** What the last step that names `field` gives it. */
function lastValue({ steps }: Target, { name }: Field): Value | undefined {
  const named = steps.flatMap(({ change }) =>
    change.op !== 'delete' && change.properties && Object.hasOwn(change.properties, name)
      ? [change.properties[name]]
      : [],
  );
  return named.at(-1);
}

/** The key that the batch gives a new feature, as its id or in its key field; undefined if it leaves that to the table. */
export function chosenKey(target: Target): string | undefined | Refusal {
  const { layer, steps } = target;
  const { id } = steps[0].change;
  const field = keyField(layer);
  const value = (field && lastValue(target, field)) ?? undefined;
  const { next, type } = layer.mapping.key;
  if (id !== '' && !isBatchId(id)) {
    // The table's sequence would come to that number later, and fail.
    if (next !== null && hasIntegerKey(layer.mapping)) {
      return refuse('invalid_request.key_given');
    }
    if (field && value !== undefined && value !== String(id))
      return refuse('field_rule.key_differs', { field: field.name });
    return writeKey(layer, id) ?? refuse('invalid_request.key_type', { layer: layer.name, type, id });
  }
  if (!field || (value === undefined && next !== null)) return undefined;
  return typeof value === 'string' && value !== '' ? value : refuse('field_rule.key_is_text', { field: field.name });
}

export function keyChangeRefusal(target: Target): Refusal | undefined {
  const field = keyField(target.layer);
  const value = field && lastValue(target, field);
  if (!field || value === undefined || value === target.key) return undefined;
  return refuse('field_rule.key_is_fixed', { field: field.name });
}

/** A sequence falls behind when another program brings keys of its own, or resets it. Those in use are passed over. */
async function drawUnusedKeys(tx: Tx, layer: StoredLayer, next: string, count: number): Promise<string[]> {
  let keys: string[] = [];
  for (let extra = 0; keys.length < count; extra = 2 * extra + 1) {
    if (extra > MOST_PASSED_OVER) throw problem('constraint.keys_used', { layer: layer.name });
    const { rows } = await sql<{ keys: string[] | null }>`
      select json_agg(key::text) as keys from (
        select ${sql.raw(next)} as key from generate_series(1, ${count - keys.length + extra}) offset 0
      ) drawn where not ${isUsedKey(layer, sql`drawn.key`)}`.execute(tx);
    keys = keys.concat(rows[0].keys ?? []);
  }
  return keys.slice(0, count);
}

/** Takes `count` keys from the table's default. Integer keys without one go on from the highest that was ever used. */
export async function allocateKeys(tx: Tx, layer: StoredLayer, count: number): Promise<string[]> {
  const { next, name } = layer.mapping.key;
  if (next?.startsWith('nextval(') && hasIntegerKey(layer.mapping)) return drawUnusedKeys(tx, layer, next, count);
  if (next === null) {
    if (!hasIntegerKey(layer.mapping)) {
      throw problem('field_rule.key_missing', { layer: layer.name, key: name });
    }
    await sql`select pg_advisory_xact_lock(${COUNTING_LOCK}, ${layer.key})`.execute(tx);
  }
  const counted = sql`place + ${highestUsedKey(layer)}`;
  const { rows } = await sql<{ keys: string[] }>`
    select json_agg((${next === null ? counted : sql.raw(next)})::text) as keys from generate_series(1, ${count}) place
  `.execute(tx);
  return rows[0].keys;
}
