import { sql } from 'kysely';
import type { Db } from '../../db/database.ts';
import { findCrs } from '../../store/crs-catalogue.ts';
import { quoted } from '../io/warnings.ts';
import { crsSignature, isSameCrs } from './crs-signature.ts';
import type { Survey } from './survey.ts';

/** The code, or why the file does not tell it. */
type FoundCrs = { readonly code: string } | { readonly code?: undefined; readonly cause: string };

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

/** A .prj file names no code, so it is compared with the database's CRSs. It is never handed to PROJ. */
export async function identifyWkt(db: Db, wkt: string): Promise<string | undefined> {
  const wanted = crsSignature(wkt.slice(0, MAX_WKT_LENGTH));
  const claimed = wanted && (await firstKnown(db, wanted.codes));
  if (!wanted || claimed) return claimed;
  const digits = [wanted.semiMajorAxis, ...wanted.parameters.slice(0, 10)].map(
    (value) => `%${String(Math.floor(value + 1e-3)).slice(0, -1)}%`,
  );
  const { rows } = await sql<{ code: string; wkt: string }>`
    select upper(auth_name) || ':' || auth_srid as code, srtext as wkt from spatial_ref_sys
    where proj4text <> '' and srid <> all(${WITHDRAWN}) and srtext like ${wanted.method ? 'PROJC%' : 'GEOGC%'} and srtext like all(${digits})
    order by auth_name = 'EPSG' desc, srid`.execute(db);
  const matches = rows.flatMap(({ code, wkt: text }) => {
    const candidate = crsSignature(text);
    return candidate && isSameCrs(wanted, candidate)
      ? { code, score: sharedPairs(wanted.name, candidate.name) + Number(code.startsWith('EPSG')) }
      : [];
  });
  return matches.sort((a, b) => b.score - a.score)[0]?.code;
}

export async function crsOfSurvey(db: Db, { crs, fitsDegrees }: Survey): Promise<FoundCrs> {
  if (!crs) return { cause: 'does not say which CRS its coordinates are in' };
  if (crs.implied && !fitsDegrees)
    return { cause: 'should have longitudes and latitudes, but its coordinates are out of their range or swapped' };
  const code = (await firstKnown(db, [crs.code ?? ''])) ?? (crs.wkt && (await identifyWkt(db, crs.wkt)));
  if (code) return { code };
  return {
    cause: `is in a CRS that the database does not know (${quoted(crs.code ?? crs.wkt?.split('"')[1] ?? 'unnamed')})`,
  };
}
