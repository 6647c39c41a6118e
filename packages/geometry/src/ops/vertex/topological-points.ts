import { type Refusal, refuse } from '@metes/refusals';
import { boxAround, boxContains, boxOf, growBox } from '../../core/box.ts';
import type { Geometry, Position } from '../../core/geometry.ts';
import { distance } from '../../core/position.ts';
import { distanceToSegment, segmentBox } from '../../core/segment.ts';
import { indexBoxes } from '../../core/segment-index.ts';
import { cutInBox } from '../../core/segments-in-box.ts';
import { forEachVertex } from '../../core/vertices.ts';
import { keepingValid } from '../common/guards.ts';

/**
 * Makes a vertex of each point that lies within `tolerance` of a segment and is not a vertex yet. It keeps the point's
 * exact x and y, and takes Z and M from the segment.
 */
export function addTopologicalPoints(
  geometry: Geometry,
  points: readonly Position[],
  tolerance = 1e-7,
): Geometry | Refusal {
  const search = indexBoxes(points, (p) => boxAround(p, 0));
  const box = growBox(boxOf(points), tolerance);
  const present = new Set<Position>();
  forEachVertex(geometry, (vertex) => {
    if (!boxContains(box, vertex)) return;
    for (const p of search(boxAround(vertex, tolerance))) if (distance(p, vertex) <= tolerance) present.add(p);
  });
  const result = cutInBox(geometry, box, (segment) =>
    search(growBox(segmentBox(segment), tolerance)).filter(
      (p) => !present.has(p) && distanceToSegment(segment, p) <= tolerance,
    ),
  );
  if (result !== geometry) return keepingValid(geometry, result, 'invalid_result.sliver');
  return refuse('nothing_to_add');
}
