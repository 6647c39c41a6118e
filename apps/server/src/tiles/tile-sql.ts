import { MOST_CLASSES, PLAIN_CLASS } from '@metes/api/overview';
import { type Box, kindOf, parseTypeName } from '@metes/geometry';
import { equalValues, normalizeValue } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { writeValue } from '../store/column-text.ts';
import { mayHoldArcs } from '../store/read-features.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { COLUMN_TYPES, columnOf, geometryOf, type Sql, tableOf } from '../store/table-sql.ts';
import type { Shapes } from './draw-tile.ts';

/** Tiny WKB holds no more decimals either way. */
const MOST_DECIMALS = 7;

function inBox(layer: StoredLayer, box: Box): Sql {
  return sql`from ${tableOf(layer)} t where ${geometryOf(layer)} && ST_MakeEnvelope(${sql.join(box)}, ${layer.mapping.geometry?.srid})`;
}

/** The number of a feature's class from 1, or null. It mirrors `classIndexOf`. */
function classSql(layer: StoredLayer): Sql | null {
  const { type, field: name, classes: all = [] } = layer.style ?? {};
  const field = layer.fields.find((each) => each.name === name);
  const classes = all.slice(0, MOST_CLASSES);
  if (!field || type === 'single' || classes.length === 0) return null;
  const columnType = sql.raw(COLUMN_TYPES[field.type]);
  const column = sql`${columnOf(layer, field.name)}::${columnType}`;
  if (type === 'categorized') {
    // A value that the field cannot hold takes no feature, and must not fail the cast.
    const fitting = classes.flatMap(({ value = null }, at) => {
      const checked = normalizeValue(field, value);
      return !isRefusal(checked) && equalValues(checked.value, value)
        ? { text: writeValue(field, value), number: at + 1 }
        : [];
    });
    return sql`(${fitting.map(({ number }) => number)}::integer[])[array_position(${fitting.map(({ text }) => text)}::${columnType}[], ${column})]`;
  }
  if (field.type !== 'integer' && field.type !== 'real') return null;
  const ranges = classes.map(
    ({ min, max }, at) => sql`when ${column} is not null
      ${min === undefined ? sql`` : sql`and ${column} >= ${min}::numeric`} ${max === undefined ? sql`` : sql`and ${column} <= ${max}::numeric`}
      then ${sql.lit(at + 1)}`,
  );
  return sql`case ${sql.join(ranges, sql` `)} end`;
}

/** All that a tile's pixels depend on, apart from the rows. */
export function tileRecipe({ key, mapping, style, readOnlyReason }: StoredLayer): string {
  const classes = style?.classes?.map(({ value, min, max }) => [value, min, max]);
  // A view has no history to tell of its changes, so its tiles last a minute.
  const minute = readOnlyReason ? Math.floor(Date.now() / 60_000) : 0;
  return JSON.stringify([key, minute, mapping, style?.type, style?.field, classes]);
}

/** The planner's guess, which costs nothing. */
export async function guessCount(db: Db, layer: StoredLayer, box: Box): Promise<number> {
  const { rows } = await sql<{ 'QUERY PLAN': [{ Plan: { 'Plan Rows': number } }] }>`
    explain (format json) select ${inBox(layer, box)}`.execute(db);
  return rows[0]['QUERY PLAN'][0].Plan['Plan Rows'];
}

/** Of those whose bounds meet the box, up to `most`. */
export async function countInBox(db: Db, layer: StoredLayer, box: Box, most: number): Promise<number> {
  const { rows } = await sql<{
    count: number;
  }>`select count(*)::integer from (select ${inBox(layer, box)} limit ${most}) found`.execute(db);
  return rows[0].count;
}

function holdsPolygons({ geometryType }: StoredLayer): boolean {
  const typeName = parseTypeName(geometryType ?? '');
  return !isRefusal(typeName) && kindOf(typeName.type) === 'polygon';
}

/** Rounded to a fraction of a pixel, which also drops the vertices that fall together. */
export async function readShapes(
  db: Db,
  layer: StoredLayer,
  box: Box,
  resolution: number,
  most: number,
): Promise<Shapes> {
  const linear = mayHoldArcs(layer) ? sql`ST_CurveToLine(${geometryOf(layer)})` : geometryOf(layer);
  const decimals = Math.max(-MOST_DECIMALS, Math.min(MOST_DECIMALS, Math.ceil(-Math.log10(resolution / 3))));
  const classes = classSql(layer);
  // The bounds are stored with a geometry, and of a tiny polygon nothing more can be seen.
  const diagonal = holdsPolygons(layer) ? sql`ST_BoundingDiagonal(${geometryOf(layer)})` : sql`null::geometry`;
  const shape = sql`case when ST_Length(diagonal) < ${2 * resolution}::float8 then diagonal else whole end`;
  const { rows } = await sql<Shapes>`
    select count(*)::integer, encode(string_agg(ST_AsTWKB(${shape}, ${sql.lit(decimals)}), ''::bytea), 'base64') as twkb,
      ${classes ? sql`string_agg(chr(coalesce(class, 0) + ${sql.lit(PLAIN_CLASS)}), '')` : sql`null`} as classes
    from (select ${diagonal} as diagonal, ${linear} as whole, ${classes ?? sql`0`} as class ${inBox(layer, box)} limit ${most}) found
  `.execute(db);
  return { ...rows[0], polygons: holdsPolygons(layer) };
}

/** Whether a commit after `since` changed a feature of the layer that was or is in the box. */
export async function isTouched(
  db: Db,
  layer: StoredLayer,
  [left, bottom, right, top]: Box,
  since: number,
): Promise<boolean> {
  const { rows } = await sql`
    select from metes.commits k, lateral (
      select from metes.changes where commit_id = k.id and layer_key + 0 = ${layer.key}
        and min_x <= ${right} and max_x >= ${left} and min_y <= ${top} and max_y >= ${bottom} limit 1
    ) c where k.project_id = ${layer.project} and k.commit > ${since} limit 1`.execute(db);
  return rows.length > 0;
}
