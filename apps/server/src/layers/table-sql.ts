import { type RawBuilder, sql } from 'kysely';
import type { Column, StoredLayer } from './stored-layer.ts';

export type Sql = RawBuilder<unknown>;

/* Pieces of statements on a layer's table, which they call `t`. */

export function tableOf({ mapping }: Pick<StoredLayer, 'mapping'>): Sql {
  return sql.id(mapping.schema, mapping.table);
}

export function keyOf({ mapping }: StoredLayer): Sql {
  return sql.id('t', mapping.key.name);
}

export function geometryOf({ mapping }: StoredLayer): Sql {
  return mapping.geometry ? sql.id('t', mapping.geometry.name) : sql`null::geometry`;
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
