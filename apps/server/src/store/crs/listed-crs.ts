import type { Box } from '@metes/geometry';
import { areaSize, type CrsDefinition, type DatumShift, sharedArea, WGS84_DATUM } from '@metes/model';
import { shiftsOfDatum } from './datum-shifts.ts';
import { type Datum, readDatum } from './datums.ts';
import { areaOfUse, inBaseUnits, inDegrees, queryProj } from './proj-database.ts';
import { DISPUTED, ON_A_SPHERE, PROJECTION_METHODS } from './projection-methods.ts';

/* The CRSs that PROJ's database lists under a code of EPSG or Esri. */

const MAP_CRS = `auth_name in ('EPSG', 'ESRI') and type in ('projected', 'geographic 2D', 'geographic 3D', 'compound')`;
const ANGLE_PARAMETERS = new Set([1036, 8801, 8802, 8811, 8812, 8813, 8814, 8818, 8821, 8822, 8823, 8824, 8832, 8833]);

type Row = Record<string, string | number | null>;
type Shape = Pick<CrsDefinition, 'proj4' | 'geographic' | 'grads' | 'disputed' | 'northFirst' | 'datum' | 'shifts'>;

function rowOf(table: string, authority: unknown, code: unknown): Row {
  return queryProj<Row>(`select * from ${table} where auth_name = ? and code = ?`, String(authority), String(code))[0];
}

interface Axis {
  readonly name: string;
  readonly orientation: string;
  readonly unit: number;
  readonly unitName: string | null;
}

function axesOf(crs: Row): Axis[] {
  return queryProj<Axis>(
    `select a.name, orientation, uom_code as unit, proj_short_name as unitName
     from axis a join unit_of_measure u on u.auth_name = uom_auth_name and u.code = uom_code
     where coordinate_system_auth_name = ? and coordinate_system_code = ? order by coordinate_system_order`,
    String(crs.coordinate_system_auth_name),
    String(crs.coordinate_system_code),
  );
}

/** A program that reads only the PROJ string gets the one plain shift that covers most of the area. */
function towgs84(datum: string, shifts: readonly DatumShift[], area: Box): string {
  const covered = (shift: DatumShift): number => areaSize(sharedArea(shift.area, area) ?? area);
  const [best] = shifts
    .filter(({ from, to, superseded }) => from === datum && to === WGS84_DATUM && !superseded)
    .filter(
      ({ steps }) =>
        steps.length < 2 &&
        steps.every((step) => step.kind === 'helmert' && !step.pivot && !step.exact && !step.reversed),
    )
    .sort((a, b) => covered(b) - covered(a) || (a.accuracy ?? 1e9) - (b.accuracy ?? 1e9));
  if (!best) return '';
  return ` +towgs84=${best.steps[0]?.kind === 'helmert' ? best.steps[0].values.join() : '0,0,0,0,0,0,0'}`;
}

function earthOf(
  { code, ellipsoid: [radius, flattening], meridian }: Datum,
  shifts: readonly DatumShift[],
  area: Box,
): string {
  if (code === WGS84_DATUM) return '+datum=WGS84';
  const shape = flattening === 0 ? `+b=${radius}` : `+rf=${Number((1 / flattening).toPrecision(15))}`;
  return `+a=${radius} ${shape}${meridian === 0 ? '' : ` +pm=${meridian}`}${towgs84(code, shifts, area)}`;
}

function datumOf(geodetic: Row): Datum {
  return readDatum(`${geodetic.datum_auth_name}:${geodetic.datum_code}`);
}

function geographicShape(crs: Row, area: Box): Shape {
  const datum = datumOf(crs);
  const shifts = shiftsOfDatum(datum.code, area);
  const [first] = axesOf(crs);
  return {
    proj4: `+proj=longlat ${earthOf(datum, shifts, area)} +no_defs`,
    geographic: true,
    ...(first.unitName === 'grad' ? { grads: true } : {}),
    northFirst: first.orientation === 'north',
    datum: datum.code,
    shifts,
  };
}

function parametersOf(conversion: Row): Record<number, number> {
  const values: Record<number, number> = {};
  for (let at = 1; conversion[`param${at}_code`]; at++) {
    const code = Number(conversion[`param${at}_code`]);
    const convert = ANGLE_PARAMETERS.has(code) ? inDegrees : inBaseUnits;
    const value = convert(Number(conversion[`param${at}_value`]), Number(conversion[`param${at}_uom_code`]));
    values[code] = Number(value.toPrecision(15));
  }
  return values;
}

function projectedShape(crs: Row, area: Box): Shape | undefined {
  if (crs.text_definition) return undefined;
  const conversion = rowOf('conversion_table', crs.conversion_auth_name, crs.conversion_code);
  const datum = datumOf(rowOf('geodetic_crs', crs.geodetic_crs_auth_name, crs.geodetic_crs_code));
  const shifts = shiftsOfDatum(datum.code, area);
  const [first, second] = axesOf(crs);
  // Near a pole both axes point "north along" some meridian, and only their names tell them apart.
  const directions = first.orientation.includes(' ')
    ? first.name[0] + second.name[0]
    : first.orientation[0] + second.orientation[0];
  const axis = directions.toLowerCase();
  const [radius, flattening] = datum.ellipsoid;
  const isSphere = conversion.method_code === ON_A_SPHERE;
  const parts = [
    PROJECTION_METHODS[Number(conversion.method_code)]?.(parametersOf(conversion)),
    axis === 'en' || axis === 'ne' ? undefined : `+axis=${axis}u`,
    isSphere ? `+a=${radius} +b=${radius} +nadgrids=@null` : earthOf(datum, shifts, area),
    first.unitName ? `+units=${first.unitName}` : `+to_meter=${inBaseUnits(1, first.unit)}`,
    '+no_defs',
  ];
  const proj4 = parts.filter((part) => part !== undefined).join(' ');
  const isDisputed = DISPUTED.has(Number(conversion.method_code)) && flattening !== 0;
  const shape = { proj4, geographic: false, northFirst: axis === 'ne', datum: datum.code, shifts };
  return isDisputed ? { ...shape, disputed: true } : shape;
}

function shapeOf(table: string, authority: unknown, code: unknown, area: Box): Shape | undefined {
  const crs = rowOf(table, authority, code);
  if (table === 'projected_crs') return projectedShape(crs, area);
  if (table === 'geodetic_crs') return crs.text_definition ? undefined : geographicShape(crs, area);
  const horizontal = listing(`${crs.horiz_crs_auth_name}:${crs.horiz_crs_code}`);
  return horizontal && shapeOf(horizontal.table, crs.horiz_crs_auth_name, crs.horiz_crs_code, area);
}

function listing(code: string): { table: string; name: string } | undefined {
  const [authority, number = ''] = code.split(':');
  const query = `select table_name as "table", name from crs_view where auth_name = ? and code = ? and ${MAP_CRS}`;
  return queryProj<{ table: string; name: string }>(query, authority, number).at(0);
}

export function isListed(code: string): boolean {
  return listing(code) !== undefined;
}

export function isListedInDegrees(code: string): boolean {
  return listing(code)?.table === 'geodetic_crs';
}

/** Undefined also for the few of Esri's that are listed only as WKT, which PROJ itself has to read. */
export function listedCrs(code: string): CrsDefinition | undefined {
  const found = listing(code);
  if (!found) return undefined;
  const [authority, number] = code.split(':');
  const { area } = areaOfUse(found.table, authority, number);
  const shape = shapeOf(found.table, authority, number, area);
  return shape && { code, name: found.name, area, ...shape };
}

export interface CrsName {
  readonly code: string;
  readonly name: string;
  readonly deprecated?: number;
}

let names: CrsName[] | undefined;

export function listedNames(): readonly CrsName[] {
  names ??= queryProj<CrsName>(
    `select auth_name || ':' || code as code, name, deprecated from crs_view where ${MAP_CRS}`,
  );
  return names;
}
