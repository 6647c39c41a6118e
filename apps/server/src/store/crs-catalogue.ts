import type { CrsDefinition } from '@metes/model';
import { refuse } from '@metes/refusals';
import { type RawBuilder, sql } from 'kysely';
import { LRUCache } from 'lru-cache';
import { Problem } from '../base/problem.ts';
import type { Db } from '../db/database.ts';
import { readCrsText } from './crs/gdal.ts';
import { withGrids } from './crs/grids.ts';
import { type CrsName, isListed, listedCrs, listedNames } from './crs/listed-crs.ts';
import { siteGrid, writtenCrs } from './crs/written-crs.ts';

/*
 * `spatial_ref_sys` says which SRID a code has. What a code of EPSG or Esri means comes from PROJ's database, since the
 * table's texts are often stale and hold one datum shift at most. Only for other codes do those texts count.
 */

const MAX_RESULTS = 50;

/** The authority of the CRSs that Metes adds, and of rows that name none. */
export const CUSTOM = 'CUSTOM';

/** The code of a row of `spatial_ref_sys`. */
export const CODE_SQL = `coalesce(upper(nullif(trim(auth_name), '')) || ':' || auth_srid, '${CUSTOM}:' || srid)`;
const CODE = sql.raw(CODE_SQL);

export type CatalogueEntry = CrsDefinition & { readonly srid: number };

interface Row {
  readonly srid: number;
  readonly code: string;
  readonly wkt: string;
  readonly proj4: string;
}

async function selectRows(db: Db, where: RawBuilder<unknown>): Promise<Row[]> {
  const { rows } = await sql<Row>`
    select srid, ${CODE} as code, trim(coalesce(srtext, '')) as wkt, trim(coalesce(proj4text, '')) as proj4
    from spatial_ref_sys where ${where} order by srid`.execute(db);
  return rows;
}

/** A row that PROJ cannot read still has its layers, which then stand by themselves. */
async function define({ code, wkt, proj4 }: Row): Promise<CrsDefinition | undefined> {
  const listed = listedCrs(code);
  if (listed) return listed;
  if (/^(GEOCCS|VERT)/.test(wkt) || proj4.includes('+proj=geocent')) return undefined;
  const name = wkt.split('"')[1];
  const found: CrsDefinition[] = [];
  for (const text of [isListed(code) ? code : '', wkt, proj4].filter(Boolean)) {
    const reading = await readCrsText(text);
    const crs = 'complaint' in reading ? undefined : writtenCrs(code, reading);
    if (crs) found.push(name && name !== 'unknown' ? { ...crs, name } : crs);
    // Often only the PROJ string has the datum shift.
    if (crs?.datum || crs?.proj4.includes('+towgs84')) return found.at(-1);
  }
  return found.find((crs) => crs.proj4.includes('+proj')) ?? found[0] ?? siteGrid(code, name ?? code);
}

const definitions = new LRUCache<string, { readonly crs?: CrsDefinition }, Row>({
  max: 500,
  ignoreFetchAbort: true,
  fetchMethod: async (_key, _old, { context }) => ({ crs: await define(context) }),
});

/** The same object each time, as conversions are kept by it. */
const entries = new WeakMap<CrsDefinition, CatalogueEntry>();

async function toEntries(rows: readonly Row[]): Promise<CatalogueEntry[]> {
  const found: CatalogueEntry[] = [];
  for (const row of rows) {
    const { crs } = await definitions.forceFetch(Object.values(row).join('\n'), { context: row });
    if (!crs) continue;
    const whole = await withGrids(crs);
    if (!entries.has(whole)) entries.set(whole, { ...whole, srid: row.srid });
    found.push(entries.get(whole) as CatalogueEntry);
  }
  return found;
}

function numberOf(code: string): number {
  return Number(code.split(':').at(-1));
}

/** An older PostGIS lacks the newer codes. Such a one has its number as its SRID, unless another CRS has taken that. */
function unlistedRows(codes: readonly string[], rows: readonly Row[]): Row[] {
  return codes
    .filter((code) => !rows.some((row) => row.code === code || row.srid === numberOf(code)) && isListed(code))
    .map((code) => ({ srid: numberOf(code), code, wkt: '', proj4: '' }));
}

export function toDefinition({ srid: _, ...definition }: CatalogueEntry): CrsDefinition {
  return definition;
}

/** For a reply. Whoever needs the grids fetches them. */
export function toJsonDefinition({ srid: _, gridData: __, ...definition }: CatalogueEntry): CrsDefinition {
  return definition;
}

/** Leaves out codes that are not known. */
export async function findCrs(db: Db, codes: readonly string[]): Promise<CatalogueEntry[]> {
  const wanted = [...new Set(codes.map((code) => code.toUpperCase()))];
  const numbers = wanted.map(numberOf).filter(Number.isInteger);
  const rows = await selectRows(db, sql`auth_srid = any(${numbers}) or srid = any(${numbers})`);
  return toEntries([...rows.filter(({ code }) => wanted.includes(code)), ...unlistedRows(wanted, rows)]);
}

/** Quick enough for every commit, as it goes by the SRID that a CRS has in its table or in its code. */
export async function findCrsOfTable(db: Db, code: string, srid: number): Promise<CatalogueEntry | undefined> {
  const rows = await selectRows(db, sql`srid = any(${[srid, numberOf(code)]})`);
  return (await toEntries([...rows.filter((row) => row.code === code), ...unlistedRows([code], rows)])).at(0);
}

export async function findCrsOfSrid(db: Db, srid: number): Promise<CatalogueEntry | undefined> {
  const rows = await selectRows(db, sql`srid = ${srid}`);
  return (await toEntries([...rows, ...unlistedRows([`EPSG:${srid}`], rows)])).at(0);
}

export async function findCustomCrs(db: Db): Promise<CatalogueEntry[]> {
  return toEntries(await selectRows(db, sql`${CODE} like ${`${CUSTOM}:%`}`));
}

/** For those that projects and layers are in. One that has left the database since stands in as a site grid. */
export async function findCrsInUse(db: Db, codes: readonly string[]): Promise<CatalogueEntry[]> {
  const known = await findCrs(db, codes);
  const gone = codes.filter((code) => !known.some((each) => each.code === code));
  return [
    ...known,
    ...gone.map((code) => ({ ...siteGrid(code, `${code}, which the database no longer has`), srid: 0 })),
  ];
}

export async function requireCrs(db: Db, code: string, status = 400): Promise<CatalogueEntry> {
  const [entry] = await findCrs(db, [code]);
  if (!entry) throw new Problem(refuse('unknown_crs.database', { crs: code }), { status });
  return entry;
}

/** For a file. Esri's dialect is that of a .prj, but has no place for a datum shift of the CRS's own. */
export async function readCrsWkt(db: Db, crs: CatalogueEntry, dialect: 'ogc' | 'esri' = 'ogc'): Promise<string> {
  const [row] = await selectRows(db, sql`srid = ${crs.srid}`);
  const isEsri = dialect === 'esri' && crs.datum !== undefined;
  if (row?.wkt && !isEsri) return row.wkt;
  const name = crs.name.replaceAll('"', "'");
  const plain = crs.proj4.includes('+proj') ? crs.proj4 : `LOCAL_CS["${name}",UNIT["metre",1]]`;
  // The PROJ in gdal3.js does not know the newest codes.
  for (const text of [isListed(crs.code) ? crs.code : '', row?.wkt, plain].filter(Boolean)) {
    const reading = await readCrsText(text);
    if ('complaint' in reading) continue;
    return (
      (isEsri && reading.esriWkt) ||
      row?.wkt ||
      reading.wkt.replace(/^(\w+\[)"unknown"/, (_, start) => `${start}"${name}"`)
    );
  }
  return row?.wkt ?? '';
}

/** Every word must occur in the code or the name. An exact code comes first, then the team's own, then short names. */
export async function searchCrs(db: Db, query: string): Promise<CatalogueEntry[]> {
  const words = query.toLowerCase().match(/\S+/g) ?? [];
  const { rows } = await sql<CrsName>`
    select ${CODE} as code, split_part(coalesce(srtext, ''), '"', 2) as name from spatial_ref_sys
    where ${sql.join([sql`true`, ...words.map((word) => sql`strpos(lower(concat(${CODE}, ' ', split_part(srtext, '"', 2))), ${word}) > 0`)], sql` and `)}`.execute(
    db,
  );
  const listed = listedNames().filter(({ code, name }) =>
    words.every((word) => `${code} ${name}`.toLowerCase().includes(word)),
  );
  const ranked = [...rows, ...listed].map(({ code, name }) => {
    const isExact = [code.toLowerCase(), code.split(':')[1]].includes(words.join(' '));
    const authority = code.startsWith(CUSTOM) ? 0 : code.startsWith('EPSG') ? 1 : 2;
    return { code, rank: (isExact ? 0 : 3000) + authority * 1000 + name.length };
  });
  ranked.sort((a, b) => a.rank - b.rank || numberOf(a.code) - numberOf(b.code));
  const codes = [...new Set(ranked.map(({ code }) => code))].slice(0, MAX_RESULTS);
  const found = await findCrs(db, codes);
  return codes.flatMap((code) => found.find((each) => each.code === code) ?? []);
}
