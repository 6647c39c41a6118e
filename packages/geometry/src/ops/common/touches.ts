import { isRefusal, type Refusal } from '@metes/refusals';
import { boxAround, boxContains, growBox } from '../../core/box.ts';
import type { Box, Geometry, Position } from '../../core/geometry.ts';
import { distance } from '../../core/position.ts';
import { distanceToSegment, type Segment, segmentBox } from '../../core/segment.ts';
import { indexBoxes } from '../../core/segment-index.ts';
import { cutInBox } from '../../core/segments-in-box.ts';
import { toleranceFor } from '../../intersect/contact.ts';
import { isValid } from '../../validity/validity.ts';
import { type InvalidResult, keepingValid, partsOfKind } from './guards.ts';

const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];
/** A drag changes the same geometry many times over. */
const pinnedOf = new WeakMap<Geometry, Geometry>();

/** With a vertex wherever a ring is touched between its vertices: by another ring or, within `box`, by any. */
function pinned(geometry: Geometry, box?: Box): Geometry {
  const rings = partsOfKind(geometry, 'polygon').flatMap(({ paths }) => paths);
  if (rings.length < (box ? 1 : 2)) return geometry;
  const tolerance = toleranceFor(rings);
  const reach = box && growBox(box, tolerance);
  const vertices = rings.flatMap((ring) =>
    (reach ? ring.points.filter((p) => boxContains(reach, p)) : ring.points).map((position) => ({ ring, position })),
  );
  const search = indexBoxes(vertices, ({ position }) => boxAround(position, 0));
  const isOwn = ({ start, end, arc }: Segment, p: Position): boolean =>
    p === arc?.middle || distance(start, p) <= tolerance || distance(end, p) <= tolerance;
  return cutInBox(geometry, reach ?? EVERYWHERE, (segment, path) =>
    search(growBox(segmentBox(segment), tolerance))
      .filter(({ ring, position }) => ring !== path || (box && !isOwn(segment, position)))
      .map(({ position }) => position)
      .filter((p) => distanceToSegment(segment, p) <= tolerance),
  );
}

/**
 * `keepingValid` for a result with something drawn in `box`. A point that was snapped to a slanted edge lies a rounding
 * step to either side of it, which must not decide between a refusal and a hairline, so it counts as on the edge.
 */
export function keepingClear(
  original: Geometry | null,
  result: Geometry,
  box: Box,
  refusal?: InvalidResult,
): Geometry | Refusal {
  const touching = pinned(result, box);
  const judged = keepingValid(original, touching, refusal);
  return touching !== result && !isRefusal(judged) && isValid(result) ? result : judged;
}

/**
 * Rounding can push a ring through one that it touches between vertices. If `change` does so, it is made again with a
 * shared vertex at each such place.
 */
export function keepingTouches(geometry: Geometry, change: (geometry: Geometry) => Geometry): Geometry {
  const safe = pinnedOf.get(geometry) ?? pinned(geometry);
  pinnedOf.set(geometry, safe);
  const result = change(geometry);
  return safe === geometry || isValid(result) || !isValid(geometry) ? result : change(safe);
}
