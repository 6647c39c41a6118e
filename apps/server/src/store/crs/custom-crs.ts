import { createHash } from 'node:crypto';
import { type CrsDefinition, createTransform, metresPerUnit, projectionRefusal, WGS84 } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { sql } from 'kysely';
import { problem } from '../../base/problem.ts';
import type { Db } from '../../db/database.ts';
import { type CatalogueEntry, CUSTOM, findCrs, findCustomCrs, readCrsWkt } from '../crs-catalogue.ts';
import { readCrsText } from './gdal.ts';
import { withGrids } from './grids.ts';
import { listedNames } from './listed-crs.ts';
import { writtenCrs } from './written-crs.ts';

/* A CRS that Metes adds is a row of `spatial_ref_sys`, where PostGIS, GDAL and QGIS find it too. */

/** PostGIS leaves the SRIDs up to 998,999 to its users. */
const SRIDS = { first: 910_000, count: 88_000 };
const CRS_TEXT = /^(\+?(proj|init|title)=|\+\w+=\S+ .*\+proj=|\{|[A-Z_]{5,20}\s*[[(])/is;

/** A CRS, and the row that it lacks in the database, if it does. */
export interface PlannedCrs {
  readonly entry: CatalogueEntry;
  readonly wkt?: string;
}

function isSame(a: CrsDefinition, b: CrsDefinition): boolean {
  return a.proj4 === b.proj4 && a.datum === b.datum && a.grads === b.grads;
}

/** A .prj file has no code, but PROJ knows Esri's names. The name alone proves nothing, so a place is tried. */
async function listedTwin(db: Db, crs: CrsDefinition, likely: readonly string[]): Promise<CatalogueEntry | undefined> {
  const named = listedNames().flatMap(({ code, name, deprecated }) => (name === crs.name && !deprecated ? code : []));
  const codes = [...named, ...likely].sort((a, b) => Number(b.startsWith('EPSG')) - Number(a.startsWith('EPSG')));
  const found = await findCrs(db, codes);
  return found
    .sort((a, b) => codes.indexOf(a.code) - codes.indexOf(b.code))
    .find((twin) => {
      const [west, south] = twin.area ?? [0, 0];
      const [x, y] = createTransform(WGS84, twin)([west, south]);
      const [sameX, sameY] = createTransform(twin, crs)([x, y]);
      return twin.datum === crs.datum && Math.hypot(x - sameX, y - sameY) * metresPerUnit(crs) < 0.001;
    });
}

/** It follows from the text, so a preview can name the code, and two databases give one CRS the same. */
async function freeSrid(db: Db, wkt: string): Promise<number> {
  const { rows } = await sql<{ srid: number }>`select srid from spatial_ref_sys where srid >= ${SRIDS.first}`.execute(
    db,
  );
  const taken = new Set(rows.map(({ srid }) => srid));
  let place = createHash('sha256').update(wkt).digest().readUInt32BE();
  while (taken.has(SRIDS.first + (place % SRIDS.count))) place++;
  return SRIDS.first + (place % SRIDS.count);
}

/** Finds the CRS that a text describes among those that are known, or else makes it. Stores nothing. */
export async function planCrs(
  db: Db,
  text: string,
  { name, likely = [] }: { name?: string; likely?: readonly string[] },
): Promise<PlannedCrs | Refusal> {
  const plain = text.replace(/^\uFEFF/, '').trim();
  if (!CRS_TEXT.test(plain)) return refuse('invalid_crs.form');
  const reading = await readCrsText(plain);
  if ('complaint' in reading)
    return refuse('invalid_crs.unreadable', { cause: reading.complaint || 'it is not whole' });
  const read = writtenCrs(`${CUSTOM}:0`, reading);
  if (!read) return refuse('invalid_crs.kind');
  const wanted = await withGrids({ ...read, name: name?.replaceAll('"', "'") ?? reading.name });
  const refusal = reading.kind !== 'site' && projectionRefusal({ ...wanted, code: 'That CRS' });
  if (isRefusal(refusal)) return refusal;
  // Site grids differ in nothing but their names.
  const isNamed = name !== undefined || reading.kind === 'site';
  const twin = (await findCustomCrs(db)).find(
    (each) => isSame(each, wanted) && (!isNamed || each.name === wanted.name),
  );
  const known = twin ?? (isNamed ? undefined : await listedTwin(db, wanted, likely));
  if (known) return { entry: known };
  const wkt = reading.wkt.replace(`"${reading.name}"`, () => `"${wanted.name}"`);
  const srid = await freeSrid(db, wkt);
  const code = `${CUSTOM}:${srid}`;
  return { entry: { ...wanted, name: wanted.name === 'unknown' ? code : wanted.name, code, srid }, wkt };
}

async function mayAddRows(db: Db): Promise<boolean> {
  const { rows } = await sql<{ may: boolean }>`select has_table_privilege('spatial_ref_sys', 'insert') as may`.execute(
    db,
  );
  return rows[0].may;
}

async function addRow(db: Db, { code, srid, proj4 }: CatalogueEntry, wkt: string): Promise<void> {
  await sql`insert into spatial_ref_sys (srid, auth_name, auth_srid, srtext, proj4text)
    values (${srid}, ${code.split(':')[0]}, ${srid}, ${wkt}, ${proj4.includes('+proj') ? proj4 : ''})
    on conflict do nothing`.execute(db);
}

/** The width of `srtext`. */
const LONGEST_WKT = 2048;

export async function storeCrs(db: Db, { entry, wkt }: PlannedCrs): Promise<void> {
  if (wkt === undefined) return;
  if (wkt.length > LONGEST_WKT) throw problem('invalid_crs.long', { most: LONGEST_WKT });
  if (!(await mayAddRows(db))) throw problem('invalid_crs.not_allowed');
  await addRow(db, entry, wkt);
}

/** An older PostGIS lacks the newer codes. Metes does without their rows, but other programs that read the table do not. */
export async function shareCrs(db: Db, entry: CatalogueEntry): Promise<void> {
  const { rows } = await sql`select from spatial_ref_sys where srid = ${entry.srid}`.execute(db);
  if (rows.length > 0 || !(await mayAddRows(db))) return;
  const wkt = await readCrsWkt(db, entry);
  await addRow(db, entry, wkt.length > LONGEST_WKT ? '' : wkt);
}
