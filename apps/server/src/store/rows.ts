import { type Geometry, parseWkb } from '@metes/geometry';
import type { CurrentValues, Field } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import { sql } from 'kysely';
import { type Problem, problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { readProperties, type Texts } from './column-text.ts';
import { measuredRows, ROW_BYTES } from './measured-rows.ts';
import type { StoredLayer } from './stored-layer.ts';
import { geometryOf, hasKeyIn, keyOf, rowSizeOf, type Sql, tableOf, textOf } from './table-sql.ts';

/** A feature as the database holds it, not yet parsed. */
export interface Row {
  readonly key: string;
  readonly wkb: Uint8Array | null;
  readonly texts: Texts;
}

/** Near enough to what `rowSizeOf` gives. */
export function bytesOfRow({ wkb, texts }: Row): number {
  return Object.values(texts).reduce((sum, text) => sum + (text?.length ?? 0), wkb?.length ?? 0);
}

type Selected = Omit<Row, 'texts'> & Texts;

export interface Selection {
  readonly fields?: readonly Field[];
  readonly geometry?: boolean;
}

/** The columns of `t` that a selection takes, and how to make a `Row` of them. */
function selecting(layer: StoredLayer, selection: Selection): [columns: Sql, toRow: (selected: Selected) => Row] {
  const { fields = layer.fields, geometry = true } = selection;
  const aliases = fields.map((_, at) => `c${at}`);
  const columns = [
    sql`${keyOf(layer)}::text as key`,
    sql`${geometry ? sql`ST_AsBinary(${geometryOf(layer)}, 'NDR')` : sql`null`} as wkb`,
    ...fields.map(({ name }, at) => sql`${textOf(layer, name)} as ${sql.raw(aliases[at])}`),
  ];
  const toRow = (selected: Selected): Row => {
    const texts: Record<string, string | null> = {};
    for (let at = 0; at < fields.length; at++) texts[fields[at].name] = selected[aliases[at]];
    return { key: selected.key, wkb: selected.wkb, texts };
  };
  return [sql.join(columns), toRow];
}

/** `rest` is what follows `from TABLE t`. */
export async function selectRows(db: Db, layer: StoredLayer, rest: Sql, selection: Selection = {}): Promise<Row[]> {
  const [columns, toRow] = selecting(layer, selection);
  return (await sql<Selected>`select ${columns} from ${tableOf(layer)} t ${rest}`.execute(db)).rows.map(toRow);
}

export interface PageSize {
  readonly limit: number;
  /** The page ends with the row at which its rows reach this size. */
  readonly maxBytes?: number;
}

/** The first rows that meet `condition`, in order of key. */
export async function selectPage(
  db: Db,
  layer: StoredLayer,
  condition: Sql,
  { limit, maxBytes = Number.MAX_SAFE_INTEGER }: PageSize,
): Promise<{ rows: Row[]; hasMore: boolean }> {
  const [columns, toRow] = selecting(layer, {});
  const key = keyOf(layer);
  const listed = sql`select * from ${tableOf(layer)} t where ${condition} order by ${key} limit ${limit + 1}`;
  const { rows } = await sql<Selected & { more: boolean | null }>`
    select ${columns}, "metes more" as more from (
      select *, lead(true) over w as "metes more", sum(${ROW_BYTES}) over w - ${ROW_BYTES} as "metes bytes before"
      from ${measuredRows(listed, rowSizeOf(layer), maxBytes)} t
      window w as (order by ${key} rows unbounded preceding)
    ) t where "metes bytes before" < ${maxBytes} order by ${key} limit ${limit}`.execute(db);
  return { rows: rows.map(toRow), hasMore: rows.at(-1)?.more ?? false };
}

export function unreadableGeometry(layer: StoredLayer, { key }: Row, { reason }: Refusal): Problem {
  return problem('unreadable_geometry', { key, layer: layer.name, reason });
}

function geometryOfRow(layer: StoredLayer, row: Row): Geometry | null {
  const geometry = row.wkb && parseWkb(row.wkb);
  if (!isRefusal(geometry)) return geometry;
  throw unreadableGeometry(layer, row, geometry);
}

export function valuesOfRow(layer: StoredLayer, row: Row): CurrentValues {
  return { geometry: geometryOfRow(layer, row), properties: readProperties(layer.fields, row.texts) };
}

/** Nobody else can change these rows until `tx` ends. In order of key, as every commit locks. */
export async function lockKeys(tx: Tx, layer: StoredLayer, keys: readonly string[]): Promise<void> {
  const rows = sql`${tableOf(layer)} t where ${hasKeyIn(layer, keys)}`;
  await sql`select from ${rows} order by ${keyOf(layer)} for no key update`.execute(tx);
}
