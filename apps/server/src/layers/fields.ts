import type { FieldPatch } from '@metes/api/layers';
import { equalValues, type Field, renameInRules, renameInStyle } from '@metes/model';
import { sql } from 'kysely';
import { MAX_FIELDS } from '../base/limits.ts';
import { problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { isSqlError, SQL_STATE } from '../db/errors.ts';
import { announce } from '../db/events.ts';
import type { Column } from '../db/table-mapping.ts';
import { assertNoUnsavedValues } from '../sessions/discard.ts';
import { scrubSessions } from '../sessions/scrub.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { type Sql, tableOf } from '../store/table-sql.ts';
import { checkField, columnDefinition, defaultOf, indexReference, newColumn } from './field-columns.ts';
import { assertNoRuleFilters } from './layer-rules.ts';
import { storeLayer } from './layers.ts';

/* Each takes a layer from `lockLayer`. */

function assertAlterable(layer: StoredLayer, field: Field): void {
  if (!layer.attached) return;
  throw problem('attached_table', { field: field.name });
}

async function alter(tx: Tx, layer: StoredLayer, field: Field, action: Sql): Promise<void> {
  assertAlterable(layer, field);
  try {
    await sql`alter table ${tableOf(layer)} ${action}`.execute(tx);
  } catch (error) {
    if (isSqlError(error, SQL_STATE.dependentObjects)) {
      throw problem('in_use.field', { field: field.name, detail: error.detail ?? error.message });
    }
    if (!isSqlError(error) || !error.code.startsWith('23')) throw error;
    const cause = error.code === SQL_STATE.notNullViolation ? 'Some have no value.' : (error.detail ?? '');
    throw problem('field_rule.stored', { field: field.name, cause });
  }
}

export function requireField(layer: StoredLayer, name: string): Field {
  const field = layer.fields.find((each) => each.name === name);
  if (!field) throw problem('not_found.field', { field: name, layer: layer.name });
  return field;
}

function withColumns(layer: StoredLayer, columns: Record<string, Column>, without?: string): StoredLayer {
  const kept = Object.entries(layer.mapping.columns).filter(([name]) => name !== without);
  return { ...layer, mapping: { ...layer.mapping, columns: { ...Object.fromEntries(kept), ...columns } } };
}

/**
 * The history and unsaved edits name fields. They follow a new name, and forget a dropped field lest a new one inherit
 * its past.
 */
export async function followRename(tx: Tx, { key, project }: StoredLayer, from: string, to?: string): Promise<void> {
  const renames = sql`coalesce(definition -> 'renames', '[]') || ${JSON.stringify([[from, to ?? null]])}::jsonb`;
  await sql`update metes.layers set definition = jsonb_set(definition, '{renames}', ${renames}) where key = ${key}`.execute(
    tx,
  );
  await announce(tx, { type: 'layers', project });

  const credited = sql`layer_key = ${key} and field = ${from}`;
  await (to === undefined
    ? sql`delete from metes.credits where ${credited}`
    : sql`update metes.credits set field = ${to} where ${credited}`
  ).execute(tx);
  const kept = to === undefined ? sql`'{}'` : sql`jsonb_build_object(${to}::text, old_values -> ${from}::text)`;
  await sql`update metes.changes set old_values = (old_values - ${from}::text) || ${kept}
    where layer_key = ${key} and old_values ? ${from}`.execute(tx);
  const onField = sql`layer_key = ${key} and conflict ->> 'field' = ${from}`;
  await (to === undefined
    ? sql`delete from metes.conflicts where ${onField}`
    : sql`update metes.conflicts set conflict = conflict || jsonb_build_object('field', ${to}::text) where ${onField}`
  ).execute(tx);
}

/** The stored features get its default. */
export async function addField(tx: Tx, old: StoredLayer, wanted: Field): Promise<void> {
  if (old.fields.length >= MAX_FIELDS) throw problem('too_large.fields', { limit: MAX_FIELDS });
  const field = checkField(wanted, old.fields);
  const layer = withColumns(old, { [field.name]: newColumn(field, old.mapping) });
  await alter(tx, layer, field, sql`add column ${await columnDefinition(tx, layer, field)}`);
  await indexReference(tx, layer, field);
  await storeLayer(tx, layer, { fields: [...layer.fields, field] });
}

async function dropUnique(tx: Tx, layer: StoredLayer, field: Field, column: string): Promise<void> {
  assertAlterable(layer, field);
  const { rows } = await sql<{ name: string }>`
    select conname as name from pg_constraint join pg_attribute on attrelid = conrelid and conkey = array[attnum]
    where contype = 'u' and attname = ${column}
      and conrelid = format('%I.%I', ${layer.mapping.schema}::text, ${layer.mapping.table}::text)::regclass`.execute(
    tx,
  );
  for (const { name } of rows) await alter(tx, layer, field, sql`drop constraint ${sql.id(name)}`);
}

/** `required` and `unique` must hold for the stored features; the other rules judge only what is written later. */
export async function changeField(tx: Tx, old: StoredLayer, name: string, patch: FieldPatch): Promise<void> {
  const before = requireField(old, name);
  const merged = Object.entries({ ...before, ...patch }).filter(([, value]) => value !== null);
  const field = checkField(
    Object.fromEntries(merged) as unknown as Field,
    old.fields.filter((other) => other !== before),
  );
  let column = old.mapping.columns[name];
  if (field.name !== name) {
    const renamed = newColumn(field, withColumns(old, {}, name).mapping).name;
    if (renamed !== column.name)
      await alter(tx, old, field, sql`rename column ${sql.id(column.name)} to ${sql.id(renamed)}`);
    await followRename(tx, old, name, field.name);
    column = { ...column, name: renamed };
  }
  const layer = withColumns(old, { [field.name]: column }, name);
  const id = sql.id(column.name);
  if (!equalValues(field.default ?? null, before.default ?? null))
    await alter(tx, layer, field, sql`alter ${id} set default ${defaultOf(field)}`);
  if (!field.required !== !before.required) {
    await alter(tx, layer, field, sql`alter ${id} ${field.required ? sql`set` : sql`drop`} not null`);
  }
  if (field.unique && !before.unique) await alter(tx, layer, field, sql`add unique (${id}) deferrable`);
  if (before.unique && !field.unique) await dropUnique(tx, layer, field, column.name);
  const fields = layer.fields.map((other) => (other === before ? field : other));
  const style = renameInStyle(layer.style, name, field.name);
  await storeLayer(tx, layer, { fields, style, rules: renameInRules(layer.rules, name, field.name) });
}

export async function dropField(tx: Tx, layer: StoredLayer, name: string): Promise<void> {
  const field = requireField(layer, name);
  assertNoRuleFilters(layer, name);
  await assertNoUnsavedValues(tx, layer.project, layer.id, name);
  await alter(tx, layer, field, sql`drop column ${sql.id(layer.mapping.columns[name].name)}`);
  await followRename(tx, layer, name);
  const fields = layer.fields.filter((other) => other !== field);
  await storeLayer(tx, withColumns(layer, {}, name), { fields, style: renameInStyle(layer.style, name) });
  await scrubSessions(tx, layer.project);
}
