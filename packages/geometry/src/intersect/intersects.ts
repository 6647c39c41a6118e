import { boxesIntersect, growBox, unionOfBoxes } from '../core/box.ts';
import type { Geometry } from '../core/geometry.ts';
import { segmentBox } from '../core/segment.ts';
import { indexSegments } from '../core/segment-index.ts';
import { segmentsOf } from '../core/vertices.ts';
import { distanceTo } from '../measure/locate.ts';
import { bounds } from '../measure/measure.ts';
import { contacts, roundingTolerance } from './contact.ts';

/** Whether two geometries have a point in common, to within rounding. */
export function intersects(a: Geometry, b: Geometry): boolean {
  const boxA = bounds(a);
  const boxB = bounds(b);
  if (!boxA || !boxB) return false;
  const tolerance = roundingTolerance(unionOfBoxes(boxA, boxB));
  if (!boxesIntersect(growBox(boxA, tolerance), boxB)) return false;
  const startsIn = ({ parts }: Geometry, other: Geometry): boolean =>
    parts.some(({ paths }) => distanceTo(other, paths[0].points[0]) <= tolerance);
  if (startsIn(a, b) || startsIn(b, a)) return true;
  const search = indexSegments(segmentsOf(b));
  return segmentsOf(a).some((segment) =>
    search(growBox(segmentBox(segment), tolerance)).some((other) => contacts(segment, other, tolerance).length > 0),
  );
}
