import type { Position } from '@metes/geometry';
import { metresPerUnit } from '../crs-units.ts';
import { projectionOf, type Transform } from './conversion.ts';
import type { CrsDefinition } from './definition.ts';
import { createProjection } from './projection.ts';

/**
 * To metres around `center`, where `aeqd` keeps distances and directions on the ellipsoid, and `laea` keeps all areas.
 * It stays on the CRS's own datum, as a shape may lie where one datum shift ends and another begins.
 */
export function groundPlane(crs: CrsDefinition, center: Position, method: 'aeqd' | 'laea'): Transform {
  const own = projectionOf(crs);
  const unit = metresPerUnit(crs);
  if (!own) return ([x, y, ...rest]) => [(x - center[0]) * unit, (y - center[1]) * unit, ...rest];
  const [longitude, latitude] = own.toDegrees(center[0], center[1]);
  const [radius, flattening] = own.ellipsoid;
  // Web Mercator's sphere is only that of its formulas.
  const earth = crs.proj4.includes('@null') ? '+datum=WGS84' : `+a=${radius} +b=${radius * (1 - flattening)}`;
  const plane = createProjection({ proj4: `+proj=${method} +lat_0=${latitude} +lon_0=${longitude} ${earth}` });
  return ([x, y, ...rest]) => [...(plane?.fromDegrees(own.toDegrees(x, y)) ?? [Number.NaN, Number.NaN]), ...rest];
}
