import { isRefusal, type Refusal } from '@metes/refusals';
import { fromParts } from '../../core/construct.ts';
import type { Geometry } from '../../core/geometry.ts';
import { withLayout } from '../../core/vertices.ts';
import { ringStrokes } from '../../planar/regions.ts';
import { repairedParts } from '../common/dissolve.ts';
import { fill } from '../common/fill.ts';
import { partsOfKind } from '../common/guards.ts';
import { unheaped } from '../common/union.ts';

/** Each area that the polygons enclose and none of them covers, in two dimensions. Their own holes count. */
export function coverageGaps(geometries: readonly Geometry[]): Geometry[] | Refusal {
  const polygons = repairedParts(geometries.flatMap((geometry) => partsOfKind(withLayout(geometry, 'XY'), 'polygon')));
  const cover = isRefusal(polygons) ? polygons : unheaped(polygons);
  const gaps = isRefusal(cover) ? cover : fill(ringStrokes(cover, 0), ([first]) => first === 0);
  return isRefusal(gaps) ? gaps : gaps.map((gap) => fromParts([gap], 'XY'));
}
