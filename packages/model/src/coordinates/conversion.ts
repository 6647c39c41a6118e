import type { Position } from '@metes/geometry';
import { type CrsDefinition, type DatumShift, WGS84_DATUM, WORLD } from './definition.ts';
import { createProjection, type Projection, statedShift } from './projection.ts';
import { gridsOf, type RankedShifts, rankShifts } from './rank-shifts.ts';
import type { Place } from './shift-steps.ts';
import { createShifter, type Operation, type Shifter } from './shifter.ts';

/* A position goes to degrees on its own datum, is shifted to the other datum, and is projected again. */

/** Converts x and y and leaves Z and M alone. A position that the target cannot hold comes back as NaN. */
export type Transform = (position: Position) => Position;

export interface Conversion {
  readonly transform: Transform;
  /** Undefined for a position that cannot be converted. */
  operationAt(position: Position): Operation | undefined;
}

const WGS84_ELLIPSOID = [6_378_137, 1 / 298.257223563] as const;
const SAME_DATUM: Operation = { name: 'No datum shift needed', accuracy: 0 };
const UNSHIFTED: Shifter = { shift: (place) => place, describe: () => SAME_DATUM };

/** Keyed by definition, since setting up a projection costs as much as converting a hundred points. */
const projections = new WeakMap<CrsDefinition, Projection | undefined>();

export function projectionOf(crs: CrsDefinition): Projection | undefined {
  if (!projections.has(crs)) projections.set(crs, createProjection(crs));
  return projections.get(crs);
}

type End = Parameters<typeof rankShifts>[0];

/** For a definition that is only a PROJ string. */
function statedEnd({ proj4, name }: CrsDefinition, { ellipsoid }: Projection): End {
  if (/\+datum=WGS84|\+nadgrids=@null/i.test(proj4)) return { datum: WGS84_DATUM, shifts: [] };
  const values = statedShift(proj4);
  const datum = `${ellipsoid} ${values}`;
  if (!values) return { datum, shifts: [] };
  // A modern datum that is declared the same as WGS 84 is so to a metre, as EPSG has it for ETRS89 and its like.
  const isSame = ellipsoid[0] === WGS84_ELLIPSOID[0] && values.every((value) => value === 0);
  const shift: DatumShift = {
    name: `The shift to WGS 84 in the definition of ${name}`,
    from: datum,
    to: WGS84_DATUM,
    accuracy: isSame ? 1 : null,
    area: WORLD,
    steps: isSame ? [] : [{ kind: 'helmert', from: ellipsoid, to: WGS84_ELLIPSOID, values }],
  };
  return { datum, shifts: [shift] };
}

function endOf(crs: CrsDefinition, projection: Projection): End {
  const { datum, shifts = [], area } = crs;
  return datum === undefined ? statedEnd(crs, projection) : { datum, shifts, area };
}

/** Undefined if both are on one datum, or one cannot be converted at all. */
function shiftsBetween(
  from: CrsDefinition,
  to: CrsDefinition,
  hasGrid: (name: string) => boolean,
): RankedShifts | undefined {
  const [source, target] = [from, to].map((crs) => {
    const projection = projectionOf(crs);
    return projection && endOf(crs, projection);
  });
  return source && target && source.datum !== target.datum ? rankShifts(source, target, hasGrid) : undefined;
}

/** The installed grids that a conversion between the two would use, and that must be loaded for it. */
export function gridsBetween(from: CrsDefinition, to: CrsDefinition): string[] {
  const installed = [...(from.installedGrids ?? []), ...(to.installedGrids ?? [])];
  if (installed.length === 0) return [];
  return shiftsBetween(from, to, (name) => installed.includes(name))?.usable.flatMap(gridsOf) ?? [];
}

export const identity: Transform = (position) => position;

const WITHIN_ONE: Conversion = { transform: identity, operationAt: () => SAME_DATUM };
const IMPOSSIBLE: Conversion = {
  transform: ([, , ...rest]) => [Number.NaN, Number.NaN, ...rest],
  operationAt: () => undefined,
};

/** The halves of a transform, for what has to be done in degrees between them. */
export interface Route {
  readonly from: CrsDefinition;
  readonly to: CrsDefinition;
  readonly source: Projection;
  readonly target: Projection;
  /** On the target's datum. */
  toDegrees(position: Position): Place;
}

const routes = new WeakMap<Transform, Route>();

/** Undefined within one CRS, and for a transform that `createConversion` did not make. */
export function routeOf(transform: Transform): Route | undefined {
  return routes.get(transform);
}

function connect(from: CrsDefinition, to: CrsDefinition): Conversion {
  const source = projectionOf(from);
  const target = projectionOf(to);
  if (!source || !target) return IMPOSSIBLE;
  const gridOf = (name: string): Uint8Array | undefined => from.gridData?.get(name) ?? to.gridData?.get(name);
  const ranked = shiftsBetween(from, to, (name) => gridOf(name) !== undefined);
  const { shift, describe } = ranked ? createShifter(ranked, gridOf) : UNSHIFTED;
  const disputed = [from, to].find((crs) => crs.disputed);
  const toDegrees = (position: Position): Place => shift(source.toDegrees(position[0], position[1]));
  const transform: Transform = (position) => {
    const [x, y] = target.fromDegrees(toDegrees(position));
    return position.length > 2 ? [x, y, ...position.slice(2)] : [x, y];
  };
  routes.set(transform, { from, to, source, target, toDegrees });
  return {
    transform,
    operationAt: (position) => {
      if (Number.isNaN(transform(position)[0])) return undefined;
      if (disputed) return { name: `Programs differ on the formulas of ${disputed.code}`, accuracy: null };
      return describe(source.toDegrees(position[0], position[1]));
    },
  };
}

const conversions = new WeakMap<CrsDefinition, WeakMap<CrsDefinition, Conversion>>();

/** The same one for as long as both definitions stay. */
export function createConversion(from: CrsDefinition, to: CrsDefinition): Conversion {
  if (from.code === to.code) return WITHIN_ONE;
  const known = conversions.get(from) ?? new WeakMap<CrsDefinition, Conversion>();
  const conversion = known.get(to) ?? connect(from, to);
  conversions.set(from, known.set(to, conversion));
  return conversion;
}
