import proj4 from 'proj4';
import { RADIANS, wrapLongitude } from './areas.ts';
import type { CrsDefinition, Ellipsoid } from './definition.ts';
import { type Formulas, formulasFor, type Point } from './formulas.ts';
import type { Place } from './shift-steps.ts';

/** Between a CRS's coordinates and degrees on its own datum. Each gives NaN for what it cannot convert. */
export interface Projection {
  toDegrees(x: number, y: number): Place;
  fromDegrees(place: Place): readonly [number, number];
  readonly ellipsoid: Ellipsoid;
  /** The longitude opposite to the one at which its map is slit. Undefined if the map is whole, as round a pole. */
  readonly middle?: number;
}

/** What proj4 makes of a PROJ string. */
export interface Parsed extends Formulas {
  readonly projName: string;
  readonly a: number;
  readonly b: number;
  readonly es: number;
  readonly k0: number;
  readonly x0: number;
  readonly y0: number;
  readonly lat0: number;
  readonly long0: number;
  readonly datum_params?: readonly (string | number)[];
  readonly axis: string;
  readonly to_meter?: number;
  readonly from_greenwich?: number;
}

/** Those that unroll a cylinder or a cone. */
const SLIT = /\+proj=(merc|eqc|cea|mill|moll|sinu|robin|eck4|eck6|eqearth|vandg|bonne|lcc|aea|eqdc)\b/;
const NOWHERE = [Number.NaN, Number.NaN] as const;

function parse(text: string): Parsed | undefined {
  try {
    return new proj4.Proj(text) as unknown as Parsed;
  } catch {
    return undefined;
  }
}

/** Of the sphere that has the ellipsoid's surface. */
function authalicRadius({ a, es }: Parsed): number {
  return a * (1 - es * (1 / 6 + es * (17 / 360 + (es * 67) / 3024)));
}

function attempt(convert: (point: Point) => Point | null, x: number, y: number): Point | null {
  try {
    const point = Number.isFinite(x + y) ? convert({ x, y }) : null;
    return point && Number.isFinite(point.x + point.y) ? point : null;
  } catch {
    return null;
  }
}

function angular(meridian: number, unit: number): Omit<Projection, 'ellipsoid'> {
  const turn = (longitude: number, by: number): number => (by === 0 ? longitude : wrapLongitude(longitude + by));
  return {
    toDegrees: (x, y) => (Math.abs(y * unit) <= 90 + 1e-9 ? [turn(x * unit, meridian), y * unit] : NOWHERE),
    fromDegrees: ([longitude, latitude]) => [turn(longitude, -meridian) / unit, latitude / unit],
  };
}

function planar(
  { axis, to_meter: unit = 1 }: Parsed,
  formulas: Formulas,
  meridian: number,
): Omit<Projection, 'ellipsoid'> {
  const isSwapped = /^[ns]/.test(axis);
  const east = axis.includes('w') ? -unit : unit;
  const north = axis.includes('s') ? -unit : unit;
  const inverse = formulas.inverse.bind(formulas);
  const forward = formulas.forward.bind(formulas);
  return {
    toDegrees: (x, y) => {
      const point = attempt(inverse, (isSwapped ? y : x) * east, (isSwapped ? x : y) * north);
      return point ? [wrapLongitude(point.x / RADIANS + meridian), point.y / RADIANS] : NOWHERE;
    },
    fromDegrees: ([longitude, latitude]) => {
      const point = attempt(forward, wrapLongitude(longitude - meridian) * RADIANS, latitude * RADIANS);
      if (!point) return NOWHERE;
      return isSwapped ? [point.y / north, point.x / east] : [point.x / east, point.y / north];
    },
  };
}

/** Undefined for a site grid that is not tied to the earth, and for a projection whose formulas Metes lacks. */
export function createProjection({
  proj4: text,
  grads,
}: Pick<CrsDefinition, 'proj4' | 'grads'>): Projection | undefined {
  // proj4 cuts its text at every plus sign, and would look for the grids itself.
  const plain = text.replace(/(\de)\+/gi, '$1').replace(/\+(nadgrids|geoidgrids)=\S+/g, '');
  const common = /\+proj=/.test(plain) ? parse(plain.replace(/\+proj=\S+/, '+proj=longlat')) : undefined;
  if (!common) return undefined;
  const meridian = (common.from_greenwich ?? 0) / RADIANS;
  const ellipsoid = [common.a, 1 - common.b / common.a] as const;
  if (/\+proj=(longlat|latlong|lonlat|latlon)\b/.test(plain))
    return { ...angular(meridian, grads ? 0.9 : 1), ellipsoid, middle: meridian };
  // proj4 finds the radius for `+R_A`, but goes on with the ellipsoid's formulas.
  const own = parse(
    /\+R_A\b/.test(plain)
      ? `${plain.replace(/\+(R_A|(datum|ellps|a|b|rf)=\S+)/g, '')} +R=${authalicRadius(common)}`
      : plain,
  );
  const formulas = formulasFor(plain, common, own);
  const middle = SLIT.test(plain) ? common.long0 / RADIANS + meridian : undefined;
  return formulas && { ...planar(common, formulas, meridian), ellipsoid, middle };
}

/** The seven values that lead a PROJ string's datum to WGS 84, if it names any. */
export function statedShift(text: string): number[] | undefined {
  const datum = /\+datum=(\S+)/.exec(text)?.[1];
  const named = datum ? parse(`+proj=longlat +datum=${datum}`)?.datum_params : undefined;
  // proj4 has turned a datum's rotations into radians, and its scale into a factor.
  const values = named
    ?.map(Number)
    .map((value, at) => (at < 3 || value === 0 ? value : at < 6 ? (value / RADIANS) * 3600 : (value - 1) * 1e6));
  return /\+towgs84=(\S+)/.exec(text)?.[1].split(',').map(Number) ?? values;
}

export function ellipsoidOf(proj4: string): Ellipsoid | undefined {
  return createProjection({ proj4: proj4.replace(/\+proj=\S+/, '+proj=longlat') })?.ellipsoid;
}
