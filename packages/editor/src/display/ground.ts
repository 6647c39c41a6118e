import {
  area,
  distance,
  type Geometry,
  interpolate,
  length,
  mapPaths,
  type Position,
  samePlace,
  segmentize,
  vertexCount,
} from '@metes/geometry';
import {
  type CrsDefinition,
  groundPlane,
  hasTrueGrid,
  type Transform,
  transformGeometry,
  unitName,
} from '@metes/model';
import type { Stores } from '../editor.ts';

/** Puts sizes on the map into words. */
export interface Sizes {
  span(from: Position, to: Position): string;
  /** Whether `length` and `area` are quick enough for each move of the pointer. */
  takes(geometry: Geometry): boolean;
  length(geometry: Geometry): string;
  area(geometry: Geometry): string;
}

const MOST_PROJECTED_VERTICES = 2000;
const MOST_EDGE_STEPS = 32;

export const twoDecimals = new Intl.NumberFormat('en', {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
  signDisplay: 'negative',
}).format;

/** `to` in metres east and north of `from`, on the ellipsoid. */
export function groundStep(crs: CrsDefinition, from: Position, to: Position): Position {
  return samePlace(from, to) ? [0, 0] : groundPlane(crs, from, 'aeqd')(to);
}

/** An edge that is straight on the map bends in another projection, so it is measured in pieces. */
function flattened(geometry: Geometry, flatten: Transform): Geometry | null {
  const straight = segmentize(geometry);
  const steps = Math.min(MOST_EDGE_STEPS, Math.ceil(MOST_PROJECTED_VERTICES / vertexCount(straight)));
  const divided = mapPaths(straight, ({ points }) => ({
    points: points.flatMap((point, at) => {
      const next = points[at + 1];
      return next ? Array.from({ length: steps }, (_, step) => interpolate(point, next, step / steps)) : [point];
    }),
  }));
  return transformGeometry(divided, flatten);
}

/** In square metres on the ellipsoid. `near` is any place on or beside the geometry. */
export function groundArea(crs: CrsDefinition, geometry: Geometry, near: Position): number {
  const flat = flattened(geometry, groundPlane(crs, near, 'laea'));
  return flat ? area(flat) : Number.NaN;
}

function groundLength(crs: CrsDefinition, geometry: Geometry, near: Position): number {
  const flat = flattened(geometry, groundPlane(crs, near, 'aeqd'));
  return flat ? length(flat) : Number.NaN;
}

function metric(value: number, power: 1 | 2): string {
  const [size, unit] = value >= 10 * 1000 ** power ? [1000 ** power, 'km'] : [1, 'm'];
  return Number.isFinite(value) ? `${twoDecimals(value / size)} ${unit}${power === 2 ? '²' : ''}` : 'unknown';
}

/** In map units, or on the ellipsoid around `near` where those say little about the ground. */
export function sizesNear({ project }: Stores<'project'>, near: Position): Sizes {
  const crs = project.crs(project.mapCrs.value);
  if (hasTrueGrid(crs)) {
    const long = (value: number): string => `${twoDecimals(value)} ${unitName(crs)}`;
    return {
      span: (from, to) => long(distance(from, to)),
      takes: () => true,
      length: (geometry) => long(length(geometry)),
      area: (geometry) => `${long(area(geometry))}²`,
    };
  }
  return {
    span: (from, to) => metric(distance([0, 0], groundStep(crs, from, to)), 1),
    takes: (geometry) => vertexCount(geometry) <= MOST_PROJECTED_VERTICES,
    length: (geometry) => metric(groundLength(crs, geometry, near), 1),
    area: (geometry) => metric(groundArea(crs, geometry, near), 2),
  };
}
