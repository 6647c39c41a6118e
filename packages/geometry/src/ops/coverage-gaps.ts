import { fromParts } from '../construct.ts';
import type { Geometry } from '../geometry.ts';
import { ringStrokes } from '../planar/regions.ts';
import { isRefusal, type Refusal } from '../refusal.ts';
import { withLayout } from '../vertices.ts';
import { fill } from './fill.ts';
import { partsOfKind } from './guards.ts';
import { repairedParts } from './repair.ts';

/** Each area that the polygons enclose and none of them covers, in two dimensions. Their own holes count. */
export function coverageGaps(geometries: readonly Geometry[]): Geometry[] | Refusal {
  const polygons = repairedParts(geometries.flatMap((geometry) => partsOfKind(withLayout(geometry, 'XY'), 'polygon')));
  const gaps = isRefusal(polygons) ? polygons : fill(ringStrokes(polygons, 0), ([first]) => first === 0);
  return isRefusal(gaps) ? gaps : gaps.map((gap) => fromParts([gap], 'XY'));
}
