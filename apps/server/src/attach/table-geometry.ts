import { formatTypeName, parseTypeName } from '@metes/geometry';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import type { TableMapping } from '../db/table-mapping.ts';
import { findCrsOfSrid } from '../store/crs-catalogue.ts';
import type { ColumnFacts, TableFacts } from './catalogue.ts';

export interface TableGeometry {
  readonly geometryType: string | null;
  readonly crs: string | null;
  readonly column: TableMapping['geometry'];
}

export const NO_GEOMETRY: TableGeometry = { geometryType: null, crs: null, column: null };

/** By the result of ST_Zmflag. */
const DIMENSIONS = ['', 'M', 'Z', 'ZM'];

/** What a column's type says, as in `geometry(PointZ,4326)`. An SRID of 0 allows any. */
export function declaredGeometry({ fullType }: ColumnFacts): { type: string | undefined; srid: number } {
  const [, type, srid = 0] = /\((\w+)(?:,(\d+))?\)$/.exec(fullType) ?? [];
  return { type, srid: Number(srid) };
}

/** The type and SRIDs of a column that leaves them open, from the constraints of older PostGIS and from its rows. */
async function survey(db: Db, { schema, table }: TableFacts, name: string): Promise<{ type: string; srids: number[] }> {
  const shape = sql`${sql.id(name)}::geometry`;
  const { rows } = await sql<{ srids: number[] | null; flag: number | null; type: string | null; srid: number | null }>`
    select * from (
      select array_agg(distinct ST_SRID(${shape})) as srids, mode() within group (order by ST_Zmflag(${shape})) as flag
      from ${sql.id(schema, table)} where ${sql.id(name)} is not null
    ) stored left join (
      select type, srid from geometry_columns
      where f_table_schema = ${schema} and f_table_name = ${table} and f_geometry_column = ${name}
    ) constrained on true`.execute(db);
  const { srids, flag, type, srid } = rows[0];
  const named = type ?? 'GEOMETRY';
  return { type: flag === null ? named : named.replace(/M$/, '') + DIMENSIONS[flag], srids: srids ?? [srid ?? 0] };
}

/** `givenCrs` counts only where the table does not say. */
export async function describeGeometry(
  db: Db,
  table: TableFacts,
  column: ColumnFacts,
  givenCrs: string | undefined,
): Promise<TableGeometry | Refusal> {
  const { name, number } = column;
  const declared = declaredGeometry(column);
  const found = declared.srid === 0 ? await survey(db, table, name) : { type: '', srids: [declared.srid] };
  const type = declared.type ?? found.type;
  const typeName = parseTypeName(type);
  if (isRefusal(typeName)) return refuse('unknown_geometry_type.column', { type, column: name });
  if (found.srids.length > 1) {
    return refuse('mixed_crs.table', { column: name, srids: found.srids.join(', ') });
  }
  const geography = column.typeName === 'geography';
  const srid = found.srids[0] || (geography ? 4326 : 0);
  const crs = (await findCrsOfSrid(db, srid))?.code ?? givenCrs;
  if (crs === undefined) {
    const cause = srid === 0 ? 'has no SRID' : `has the SRID ${srid}, which is no map CRS that the database knows`;
    return refuse('missing_crs', { name, cause });
  }
  return {
    geometryType: formatTypeName(typeName),
    crs,
    column: { name, number, srid, geography: geography || undefined, generated: column.generated || undefined },
  };
}
