import { area, distance, type Geometry, length, type Position, vertexCount } from '@metes/geometry';
import {
  type CrsDefinition,
  createTransform,
  hasTrueGrid,
  type Transform,
  transformGeometry,
  unitName,
  WGS84,
} from '@metes/model';
import type { Editor } from '../editor.ts';

/** Puts sizes on the map into words. */
export interface Sizes {
  span(from: Position, to: Position): string;
  /** Whether `length` and `area` are quick enough for each move of the pointer. */
  takes(geometry: Geometry): boolean;
  length(geometry: Geometry): string;
  area(geometry: Geometry): string;
}

const MOST_PROJECTED_VERTICES = 2000;

export const twoDecimals = new Intl.NumberFormat('en', {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
  signDisplay: 'negative',
}).format;

/** To metres around `center`, where `aeqd` keeps distances and directions on the ellipsoid. `laea` keeps all areas. */
export function flattenAround(crs: CrsDefinition, center: Position, projection: 'aeqd' | 'laea'): Transform {
  const toDegrees = createTransform(crs, WGS84);
  const [lon, lat] = toDegrees(center);
  const proj4 = `+proj=${projection} +lat_0=${lat} +lon_0=${lon} +x_0=0 +y_0=0 +datum=WGS84`;
  const flatten = createTransform(WGS84, { code: '', name: '', proj4, geographic: false });
  return (position) => flatten(toDegrees(position));
}

function metric(value: number, power: 1 | 2): string {
  const [size, unit] = value >= 10 * 1000 ** power ? [1000 ** power, 'km'] : [1, 'm'];
  return Number.isFinite(value) ? `${twoDecimals(value / size)} ${unit}${power === 2 ? '²' : ''}` : 'unknown';
}

/** In map units, or on the ellipsoid around `near` where those say little about the ground. */
export function sizesNear({ project }: Pick<Editor, 'project'>, near: Position): Sizes {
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
  const measured = (geometry: Geometry, projection: 'aeqd' | 'laea', measure: typeof area): number => {
    const flat = transformGeometry(geometry, flattenAround(crs, near, projection));
    return flat ? measure(flat) : Number.NaN;
  };
  return {
    span: (from, to) => metric(distance([0, 0], flattenAround(crs, from, 'aeqd')(to)), 1),
    takes: (geometry) => vertexCount(geometry) <= MOST_PROJECTED_VERTICES,
    length: (geometry) => metric(measured(geometry, 'aeqd', length), 1),
    area: (geometry) => metric(measured(geometry, 'laea', area), 2),
  };
}
