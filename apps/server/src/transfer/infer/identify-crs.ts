import type { TransferWarning } from '@metes/api/transfer';
import { projectionRefusal } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { sql } from 'kysely';
import type { Db } from '../../db/database.ts';
import { type PlannedCrs, planCrs } from '../../store/crs/custom-crs.ts';
import { CUSTOM, findCrs, requireCrs } from '../../store/crs-catalogue.ts';
import { quoted } from '../io/warnings.ts';
import { crsSignature, isSameCrs } from './crs-signature.ts';
import type { Survey } from './survey.ts';

/** The CRS, or why the file does not tell it. */
type FoundCrs = PlannedCrs | { readonly entry?: undefined; readonly cause: string };

const MAX_WKT_LENGTH = 20_000;
/** The German Gauss-Krüger zones, whose .prj files still carry the names of these withdrawn codes. */
const WITHDRAWN = [31461, 31462, 31463, 31464, 31465];

function sharedPairs(a: string, b: string): number {
  const pairs = (text: string): Set<string> => new Set(Array.from(text.slice(1), (_, at) => text.slice(at, at + 2)));
  const left = pairs(a);
  const right = pairs(b);
  return [...left].filter((pair) => right.has(pair)).length / (left.size + right.size || 1);
}

async function firstKnown(db: Db, codes: readonly string[]): Promise<string | undefined> {
  const plain = codes.filter((code) => /^\w{1,20}:\d{1,9}$/.test(code)).map((code) => code.toUpperCase());
  const known = plain.length > 0 ? await findCrs(db, plain) : [];
  return plain.find((code) => known.some((each) => each.code === code));
}

/**
 * A .prj file names no code, so it is compared with the database's CRSs, which is quicker than starting PROJ. Those that
 * differ from it in a sign, or may differ in the direction of an axis, are only `likely`.
 */
async function identifyWkt(db: Db, wkt: string): Promise<{ code?: string; likely?: string[] }> {
  const wanted = crsSignature(wkt.slice(0, MAX_WKT_LENGTH));
  const claimed = wanted && (await firstKnown(db, wanted.codes));
  if (!wanted || claimed) return { code: claimed };
  const digits = [wanted.semiMajorAxis, ...wanted.parameters.slice(0, 10)].map(
    (value) => `%${String(Math.floor(value + 1e-3)).slice(0, -1)}%`,
  );
  const { rows } = await sql<{ code: string; wkt: string }>`
    select upper(auth_name) || ':' || auth_srid as code, srtext as wkt from spatial_ref_sys
    where proj4text <> '' and auth_srid is not null and auth_name <> ${CUSTOM} and srid <> all(${WITHDRAWN}) and srtext like ${wanted.method ? 'PROJC%' : 'GEOGC%'} and srtext like all(${digits})
    order by auth_name = 'EPSG' desc, srid`.execute(db);
  const matches = rows.flatMap(({ code, wkt: text }) => {
    const candidate = crsSignature(text);
    if (!candidate || !isSameCrs(wanted, candidate)) return [];
    const isSure = wanted.negatives === candidate.negatives && !wanted.mayBeTurned && !candidate.mayBeTurned;
    return { code, isSure, score: sharedPairs(wanted.name, candidate.name) + Number(code.startsWith('EPSG')) };
  });
  matches.sort((a, b) => b.score - a.score);
  return { code: matches.find(({ isSure }) => isSure)?.code, likely: matches.map(({ code }) => code) };
}

export async function crsOfSurvey(db: Db, { crs, fitsDegrees }: Survey): Promise<FoundCrs> {
  if (!crs) return { cause: 'does not say which CRS its coordinates are in' };
  if (crs.implied && !fitsDegrees)
    return { cause: 'should have longitudes and latitudes, but its coordinates are out of their range or swapped' };
  // Another database may have given such a code to another CRS.
  const claimed = crs.wkt && crs.code?.toUpperCase().startsWith(CUSTOM) ? '' : (crs.code ?? '');
  const known = await firstKnown(db, [claimed]);
  const { code, likely } = known || !crs.wkt ? { code: known, likely: [] } : await identifyWkt(db, crs.wkt);
  if (code) return { entry: await requireCrs(db, code) };
  const planned = crs.wkt ? await planCrs(db, crs.wkt.slice(0, MAX_WKT_LENGTH), { likely }) : undefined;
  if (planned && !isRefusal(planned)) return planned;
  const name = quoted(crs.code ?? crs.wkt?.split('"')[1] ?? 'unnamed');
  return { cause: `is in a CRS that the database does not know (${name})` };
}

/** Says that the file's CRS is new to the database. */
export function newCrsWarnings({ entry, wkt }: PlannedCrs): TransferWarning[] {
  if (wkt === undefined) return [];
  const isolated = projectionRefusal(entry)
    ? ' It is not tied to the earth, so it shows only on a map of its own.'
    : '';
  const detail = `The file has a CRS of its own, ${quoted(entry.name)}. A new layer keeps it, as ${entry.code}.${isolated}`;
  return [{ code: 'crs_custom', detail }];
}
