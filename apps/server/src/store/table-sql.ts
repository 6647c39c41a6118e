import type { Field, FieldType } from '@metes/model';
import { type RawBuilder, sql } from 'kysely';
import type { Column } from '../db/table-mapping.ts';
import type { StoredLayer } from './stored-layer.ts';

export type Sql = RawBuilder<unknown>;

/* Pieces of statements on a layer's table, which they call `t`. */

export function tableOf({ mapping }: Pick<StoredLayer, 'mapping'>): Sql {
  const table = sql.id(mapping.schema, mapping.table);
  if (!mapping.key.madeUp) return table;
  // A row's place on disk is the same in every query, and unlike a count it leaves the table's indexes in use.
  const number =
    mapping.key.madeUp === 'place'
      ? sql`((ctid::text::point)[0] * 2048 + (ctid::text::point)[1])::bigint`
      : sql`row_number() over ()`;
  return sql`(select ${number} as ${sql.id(mapping.key.name)}, * from ${table})`;
}

export function keyOf({ mapping }: StoredLayer): Sql {
  return sql.id('t', mapping.key.name);
}

export function geometryOf({ mapping }: StoredLayer): Sql {
  if (!mapping.geometry) return sql`null::geometry`;
  const column = sql.id('t', mapping.geometry.name);
  return mapping.geometry.geography ? sql`${column}::geometry` : column;
}

/** In halves, as a chain of a thousand terms would be nested as deep. */
function sumOf(terms: readonly Sql[]): Sql {
  const half = terms.length >> 1;
  return half === 0 ? terms[0] : sql`(${sumOf(terms.slice(0, half))} + ${sumOf(terms.slice(half))})`;
}

/** The bytes that it takes to read a row's geometry, texts and JSON, however well they are compressed in the table. */
export function rowSizeOf(layer: StoredLayer, withGeometry = true): Sql {
  const long = layer.fields.filter(({ type }) => type === 'text' || type === 'json');
  const sizes = long.map(({ name }) => sql`coalesce(octet_length(${textOf(layer, name)}), 0)::bigint`);
  return sumOf([withGeometry ? sql`coalesce(ST_MemSize(${geometryOf(layer)}), 0)` : sql`0`, ...sizes]);
}

/** A field's value as its column spells it. */
export function textOf(layer: StoredLayer, field: string): Sql {
  const column = columnOf(layer, field);
  return layer.mapping.columns[field].type === 'jsonb' ? sql`metes.json_text(${column})` : sql`${column}::text`;
}

export function columnOf({ mapping }: StoredLayer, field: string): Sql {
  return sql.id('t', mapping.columns[field].name);
}

/** Values cross to and from the database as text, in which nothing is rounded. */
export function fromText(text: Sql, { type }: Column): Sql {
  return sql`(${text})::${sql.raw(type)}`;
}

export function hasKeyIn(layer: StoredLayer, keys: readonly string[]): Sql {
  return sql`${keyOf(layer)} = any(${keys}::${sql.raw(layer.mapping.key.type)}[])`;
}

export const COLUMN_TYPES: Record<FieldType, string> = {
  text: 'text',
  integer: 'bigint',
  real: 'numeric',
  boolean: 'boolean',
  date: 'date',
  datetime: 'timestamptz',
  json: 'jsonb',
};

/** A field's value, or the key's, in the type of its field: a column may be narrower, or of a type without operators. */
export function valueSql(layer: StoredLayer, field: Field): Sql {
  const type = sql.raw(COLUMN_TYPES[field.type]);
  if (field.isKey) return sql`${keyOf(layer)}::${type}`;
  const column = columnOf(layer, field.name);
  // JSON's own null is shown as no value.
  if (field.type === 'json') return sql`nullif(${column}::${type}, 'null')`;
  // A direct cast would round a real to 6 digits and a double to 15, where their text has all that are shown.
  return isFloat(layer, field) ? sql`${column}::text::${type}` : sql`${column}::${type}`;
}

export function isFloat({ mapping }: StoredLayer, { name, isKey }: Field): boolean {
  return !isKey && /^(real|double precision)$/.test(mapping.columns[name].type);
}
