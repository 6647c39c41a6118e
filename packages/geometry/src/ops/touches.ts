import { boxAround, growBox } from '../box.ts';
import { mapPaths } from '../construct.ts';
import { toleranceFor } from '../contact.ts';
import type { Geometry } from '../geometry.ts';
import { cutSegment, pathFromSegments } from '../path.ts';
import { distanceToSegment, pathSegments, segmentBox } from '../segment.ts';
import { indexBoxes } from '../segment-index.ts';
import { isValid } from '../validity/validity.ts';
import { partsOfKind } from './guards.ts';

/** A drag changes the same geometry many times over. */
const pinnedOf = new WeakMap<Geometry, Geometry>();

/** With a vertex wherever another ring touches a ring between its vertices. */
function pinned(geometry: Geometry): Geometry {
  const rings = partsOfKind(geometry, 'polygon').flatMap(({ paths }) => paths);
  if (rings.length < 2) return geometry;
  const tolerance = toleranceFor(rings);
  const vertices = rings.flatMap((ring) => ring.points.map((position) => ({ ring, position })));
  const search = indexBoxes(vertices, ({ position }) => boxAround(position, 0));
  return mapPaths(geometry, (path) => {
    const segments = pathSegments(path);
    const pieces = segments.flatMap((segment) => {
      const touching = search(growBox(segmentBox(segment), tolerance))
        .filter(({ ring, position }) => ring !== path && distanceToSegment(segment, position) <= tolerance)
        .map(({ position }) => position);
      return touching.length ? cutSegment(segment, touching) : segment;
    });
    return pieces.length === segments.length ? path : pathFromSegments(pieces);
  });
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
