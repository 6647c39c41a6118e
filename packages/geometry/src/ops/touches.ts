import { boxAround, boxContains, boxesIntersect, growBox } from '../box.ts';
import { mapPaths } from '../construct.ts';
import { toleranceFor } from '../contact.ts';
import type { Box, Geometry, Position } from '../geometry.ts';
import { cutSegment, pathFromSegments } from '../path.ts';
import { distance, samePlace } from '../position.ts';
import { isRefusal, type Refusal } from '../refusal.ts';
import { distanceToSegment, forEachSegment, pathSegments, type Segment, segmentBox } from '../segment.ts';
import { indexBoxes } from '../segment-index.ts';
import { isValid } from '../validity/validity.ts';
import { keepingValid, partsOfKind } from './guards.ts';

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
  return mapPaths(geometry, (path) => {
    const touches = new Map<number, Position[]>();
    forEachSegment(path, (segment) => {
      const around = segmentBox(segment);
      if (reach && !boxesIntersect(reach, around)) return;
      const touching = search(growBox(around, tolerance))
        .filter(({ ring, position }) => ring !== path || (box && !isOwn(segment, position)))
        .map(({ position }) => position)
        .filter((p) => !samePlace(p, segment.start) && !samePlace(p, segment.end))
        .filter((p) => distanceToSegment(segment, p) <= tolerance);
      if (touching.length > 0) touches.set(segment.index, touching);
    });
    if (touches.size === 0) return path;
    return pathFromSegments(pathSegments(path).flatMap((each) => cutSegment(each, touches.get(each.index) ?? [])));
  });
}

/**
 * `keepingValid` for a result with something drawn in `box`. A point that was snapped to a slanted edge lies a rounding
 * step to either side of it, which must not decide between a refusal and a hairline, so it counts as on the edge.
 */
export function keepingClear(
  original: Geometry | null,
  result: Geometry,
  box: Box,
  advice: string,
): Geometry | Refusal {
  const touching = pinned(result, box);
  const judged = keepingValid(original, touching, advice);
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
