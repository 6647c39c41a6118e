import { checkValue, type Field, normalizeValue, type Value } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { sql } from 'kysely';
import { serverAccess } from '../access/roles.ts';
import { digitsOfExponents, MAX_JSON_DIGITS } from '../base/exact-json.ts';
import { type Problem, problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { freeName } from '../db/names.ts';
import type { Column, TableMapping } from '../db/table-mapping.ts';
import { hasIntegerKey, hasTextKey, writeValue } from '../store/column-text.ts';
import { holdLayers, type StoredLayer } from '../store/stored-layer.ts';
import { COLUMN_TYPES, type Sql, tableOf } from '../store/table-sql.ts';

const SYSTEM_COLUMNS = ['tableoid', 'xmin', 'cmin', 'xmax', 'cmax', 'ctid'];

/** Named like the field, unless that is taken or too long for PostgreSQL. */
export function newColumn(field: Field, { key, geometry, columns }: TableMapping): Column {
  const taken = [key, geometry, ...Object.values(columns)].flatMap((column) => column?.name ?? []);
  return { name: freeName(field.name, new Set([...SYSTEM_COLUMNS, ...taken])), type: COLUMN_TYPES[field.type] };
}

/** `field` with its values in their one spelling. Refuses rules that make no sense together. */
export function checkField(field: Field, others: readonly Field[]): Field {
  const { name, type, min, max, length } = field;
  const refusal = (cause: string): Problem => problem('invalid_field.rules', { field: name, cause });
  if (name === '__proto__' || name.trim() === '') throw refusal('it needs another name.');
  if (others.some((other) => other.name === name)) throw refusal('the layer already has a field of that name.');
  if ((min ?? max) !== undefined && type !== 'integer' && type !== 'real') throw refusal('only numbers have a range.');
  if (min !== undefined && max !== undefined && min > max) throw refusal('its minimum is above its maximum.');
  if (length !== undefined && type !== 'text') throw refusal('only text has a length.');
  if (digitsOfExponents([field.default, field.values]) > MAX_JSON_DIGITS)
    throw problem('field_rule.long_numbers', { field: name, limit: MAX_JSON_DIGITS });
  const read = (checked: ReturnType<typeof checkValue>): Value => {
    if (isRefusal(checked)) throw refusal(checked.reason);
    return checked.value;
  };
  const listed = { ...field, values: field.values?.map((value) => read(normalizeValue(field, value))) };
  return { ...listed, default: field.default == null ? undefined : read(checkValue(listed, field.default)) };
}

export function defaultOf(field: Field): Sql {
  return sql.lit(writeValue(field, field.default ?? null));
}

/** Deferrable constraints are checked after a statement and not after each row, so that two rows can swap values. */
export async function columnDefinition(tx: Tx, layer: StoredLayer, field: Field): Promise<Sql> {
  const { name, type } = layer.mapping.columns[field.name];
  const parts = [sql.id(name), sql.raw(type)];
  if (field.default !== undefined) parts.push(sql`default ${defaultOf(field)}`);
  if (field.required) parts.push(sql`not null`);
  if (field.unique) parts.push(sql`unique deferrable`);
  if (field.references !== undefined) {
    const [target] =
      field.references === layer.id ? [layer] : await holdLayers(tx, serverAccess(layer.project), [field.references]);
    if (!target) {
      throw problem('invalid_field.no_such_layer', { field: field.name, references: field.references });
    }
    const { mapping, readOnlyReason } = target;
    const keyType = hasIntegerKey(mapping) ? 'integer' : hasTextKey(mapping) ? 'text' : undefined;
    if (field.type !== keyType || readOnlyReason) {
      const cause = readOnlyReason ?? `Its keys are of type ${keyType ?? mapping.key.type}.`;
      throw problem('invalid_field.reference', { type: field.type, field: field.name, target: target.name, cause });
    }
    parts.push(sql`references ${tableOf(target)} deferrable`);
  }
  return sql.join(parts, sql` `);
}

/** Without it, deleting a feature would scan every table that can refer to it. */
export async function indexReference(tx: Tx, layer: StoredLayer, field: Field): Promise<void> {
  if (field.references === undefined || field.unique) return;
  await sql`create index on ${tableOf(layer)} (${sql.id(layer.mapping.columns[field.name].name)})`.execute(tx);
}
