import { growBox, unionOfBoxes } from '../core/box.ts';
import type { Geometry, Position } from '../core/geometry.ts';
import { distance } from '../core/position.ts';
import { hasLength, segmentBox } from '../core/segment.ts';
import { indexSegments } from '../core/segment-index.ts';
import { segmentsOf } from '../core/vertices.ts';
import { bounds } from '../measure/measure.ts';
import { contacts, roundingTolerance, touchingEnds } from './contact.ts';

/** The single places where the outlines of two geometries meet. Where they run together there is none. */
export function crossingPlaces(a: Geometry, b: Geometry): Position[] {
  const boxA = bounds(a);
  const boxB = bounds(b);
  if (!boxA || !boxB) return [];
  const tolerance = roundingTolerance(unionOfBoxes(boxA, boxB));
  const search = indexSegments(segmentsOf(b).filter(hasLength));
  const places: Position[] = [];
  const shared: Position[] = [];
  const isAmong = (list: readonly Position[], p: Position): boolean =>
    list.some((each) => distance(each, p) <= 2 * tolerance);
  for (const segment of segmentsOf(a).filter(hasLength)) {
    for (const other of search(growBox(segmentBox(segment), tolerance))) {
      const ends = touchingEnds(segment, other, tolerance);
      const runsAlong = !segment.arc === !other.arc && ends.some((end) => distance(end, ends[0]) > 2 * tolerance);
      if (runsAlong) shared.push(...ends);
      else for (const p of contacts(segment, other, tolerance)) if (!isAmong(places, p)) places.push([p[0], p[1]]);
    }
  }
  return places.filter((place) => !isAmong(shared, place));
}
