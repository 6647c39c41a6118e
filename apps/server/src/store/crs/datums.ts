import type { Ellipsoid } from '@metes/model';
import { inBaseUnits, inDegrees, queryProj } from './proj-database.ts';

export interface Datum {
  /** Like `EPSG:6258`. */
  readonly code: string;
  readonly ellipsoid: Ellipsoid;
  /** In degrees from Greenwich. */
  readonly meridian: number;
}

interface DatumRow {
  readonly radius: number;
  readonly unit: number;
  readonly inverse: number | null;
  readonly minor: number | null;
  readonly meridian: number;
  readonly meridianUnit: number;
}

const datums = new Map<string, Datum>();

export function readDatum(code: string): Datum {
  const known = datums.get(code);
  if (known) return known;
  const [{ radius, unit, inverse, minor, meridian, meridianUnit }] = queryProj<DatumRow>(
    `select semi_major_axis as radius, e.uom_code as unit, inv_flattening as inverse, semi_minor_axis as minor,
       m.longitude as meridian, m.uom_code as meridianUnit
     from geodetic_datum d join ellipsoid e on e.auth_name = ellipsoid_auth_name and e.code = ellipsoid_code
     join prime_meridian m on m.auth_name = prime_meridian_auth_name and m.code = prime_meridian_code
     where d.auth_name = ? and d.code = ?`,
    ...code.split(':'),
  );
  const flattening = inverse ? 1 / inverse : 1 - (minor ?? radius) / radius;
  const ellipsoid = [inBaseUnits(radius, unit), flattening] as const;
  const datum = { code, ellipsoid, meridian: inDegrees(meridian, meridianUnit) };
  datums.set(code, datum);
  return datum;
}

/** By its name in the EPSG dataset or in a .prj file. */
export function datumNamed(name: string): Datum | undefined {
  const [row] = queryProj<{ code: string }>(
    `select auth_name || ':' || code as code from geodetic_datum where name in (?1, ?1 || ' ensemble') and not deprecated
     union all select auth_name || ':' || code from alias_name where table_name = 'geodetic_datum' and alt_name = ?1`,
    name,
  );
  return row && readDatum(row.code);
}
