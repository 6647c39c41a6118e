import { type Geometry, isRefusal, parseWkb } from '@metes/geometry';
import type { CurrentValues, Field } from '@metes/model';
import { sql } from 'kysely';
import type { Db, Tx } from '../db/database.ts';
import { Problem } from '../problem.ts';
import { readProperties, type Texts } from './column-text.ts';
import type { StoredLayer } from './stored-layer.ts';
import { columnOf, geometryOf, hasKeyIn, keyOf, type Sql, tableOf } from './table-sql.ts';

/** A feature as the database holds it, not yet parsed. */
export interface Row {
  readonly key: string;
  readonly wkb: Uint8Array | null;
  readonly texts: Texts;
}

export interface Selection {
  readonly fields?: readonly Field[];
  readonly geometry?: boolean;
}

/** `rest` is what follows `from TABLE t`. */
export async function selectRows(db: Db, layer: StoredLayer, rest: Sql, selection: Selection = {}): Promise<Row[]> {
  const { fields = layer.fields, geometry = true } = selection;
  const aliases = fields.map((_, at) => `c${at}`);
  const columns = [
    sql`${keyOf(layer)}::text as key`,
    sql`${geometry ? sql`ST_AsBinary(${geometryOf(layer)}, 'NDR')` : sql`null`} as wkb`,
    ...fields.map(({ name }, at) => sql`${columnOf(layer, name)}::text as ${sql.raw(aliases[at])}`),
  ];
  const { rows } = await sql<Omit<Row, 'texts'> & Texts>`
    select ${sql.join(columns)} from ${tableOf(layer)} t ${rest}`.execute(db);
  return rows.map((row) => {
    const texts: Record<string, string | null> = {};
    for (let at = 0; at < fields.length; at++) texts[fields[at].name] = row[aliases[at]];
    return { key: row.key, wkb: row.wkb, texts };
  });
}

function geometryOfRow(layer: StoredLayer, { key, wkb }: Row): Geometry | null {
  const geometry = wkb && parseWkb(wkb);
  if (!isRefusal(geometry)) return geometry;
  throw new Problem(409, 'unreadable_geometry', `Feature ${key} of "${layer.name}" cannot be read. ${geometry.reason}`);
}

export function valuesOfRow(layer: StoredLayer, row: Row): CurrentValues {
  return { geometry: geometryOfRow(layer, row), properties: readProperties(layer.fields, row.texts) };
}

/** Nobody else can change these rows until `tx` ends. In order of key, as every commit locks. */
export async function lockKeys(tx: Tx, layer: StoredLayer, keys: readonly string[]): Promise<void> {
  const rows = sql`${tableOf(layer)} t where ${hasKeyIn(layer, keys)}`;
  await sql`select from ${rows} order by ${keyOf(layer)} for no key update`.execute(tx);
}
