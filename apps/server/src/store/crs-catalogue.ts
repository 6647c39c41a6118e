import type { CrsDefinition } from '@metes/model';
import { refuse } from '@metes/refusals';
import { type RawBuilder, sql } from 'kysely';
import { Problem } from '../base/problem.ts';
import type { Db } from '../db/database.ts';

const MAX_RESULTS = 50;

const CODE = sql`upper(auth_name) || ':' || auth_srid`;
const NAME = sql`split_part(srtext, '"', 2)`;

type CatalogueEntry = CrsDefinition & { readonly srid: number };

async function select(db: Db, rest: RawBuilder<unknown>): Promise<CatalogueEntry[]> {
  const { rows } = await sql<CatalogueEntry>`
    select srid, ${CODE} as code, ${NAME} as name, trim(proj4text) as proj4, proj4text like '%+proj=longlat%' as geographic
    from spatial_ref_sys where proj4text <> '' and proj4text not like '%+proj=geocent%' and ${rest}`.execute(db);
  return rows;
}

export function toDefinition({ srid: _, ...definition }: CatalogueEntry): CrsDefinition {
  return definition;
}

/** Leaves out codes that are not known. */
export function findCrs(db: Db, codes: readonly string[]): Promise<CatalogueEntry[]> {
  const numbers = codes.map((code) => Number(code.split(':')[1]));
  const wanted = codes.map((code) => code.toUpperCase());
  return select(db, sql`auth_srid = any(${numbers}) and ${CODE} = any(${wanted}) order by srid`);
}

/** Quick enough for every commit, as it goes by the SRID that a CRS has in its table or in its code. */
export async function findCrsOfTable(db: Db, code: string, srid: number): Promise<CatalogueEntry | undefined> {
  return (await select(db, sql`srid = any(${[srid, Number(code.split(':')[1])]}) and ${CODE} = ${code}`)).at(0);
}

export async function requireCrs(db: Db, code: string, status = 400): Promise<CatalogueEntry> {
  const [entry] = await findCrs(db, [code]);
  if (!entry) throw new Problem(refuse('unknown_crs.database', { crs: code }), { status });
  return entry;
}

/** The WKT that the database has for a CRS, by SRID. */
export async function readCrsTexts(db: Db, srids: readonly number[]): Promise<Map<number, string>> {
  const { rows } = await sql<{ srid: number; srtext: string }>`
    select srid, srtext from spatial_ref_sys where srid = any(${srids})`.execute(db);
  return new Map(rows.map(({ srid, srtext }) => [srid, srtext]));
}

/** Every word must occur in the code or the name. An exact code comes first, then short names. */
export function searchCrs(db: Db, query: string): Promise<CatalogueEntry[]> {
  const words = query.toLowerCase().match(/\S+/g) ?? [];
  const matches = words.map((word) => sql`strpos(lower(${CODE} || ' ' || ${NAME}), ${word}) > 0`);
  return select(
    db,
    sql`${sql.join([sql`true`, ...matches], sql` and `)}
      order by ${words.join(' ')} in (lower(${CODE}), auth_srid::text) desc, auth_name = 'EPSG' desc, length(${NAME}), srid
      limit ${MAX_RESULTS}`,
  );
}
