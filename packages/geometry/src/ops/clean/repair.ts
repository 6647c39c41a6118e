import { isRefusal, type Refusal } from '@metes/refusals';
import { fromParts } from '../../core/construct.ts';
import type { Geometry } from '../../core/geometry.ts';
import { samePlace } from '../../core/position.ts';
import { isValid } from '../../validity/validity.ts';
import { dissolve } from '../common/dissolve.ts';
import { partsOfKind } from '../common/guards.ts';

/**
 * A valid geometry comes back as it is. Each polygon keeps what an odd number of its rings surround, and polygons that
 * overlap are united. What has collapsed to a lower dimension goes; `null` if nothing is left.
 */
export function makeValid(geometry: Geometry): Geometry | null | Refusal {
  if (isValid(geometry)) return geometry;
  const polygons = dissolve(partsOfKind(geometry, 'polygon'));
  if (isRefusal(polygons)) return polygons;
  const others = geometry.parts.filter(
    ({ kind, paths: [{ points }] }) =>
      kind === 'point' || (kind === 'line' && points.some((p) => !samePlace(p, points[0]))),
  );
  const parts = [...polygons, ...others];
  return parts.length ? fromParts(parts, geometry.layout, geometry.type) : null;
}
