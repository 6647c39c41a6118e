import type { Arc } from '../core/arc.ts';
import { boxContains, boxesIntersect } from '../core/box.ts';
import type { Box, Geometry, Part, Path, Position } from '../core/geometry.ts';
import { distance, samePlace, side } from '../core/position.ts';
import { distanceToEdge, distanceToSegment, pathSegments } from '../core/segment.ts';
import { pathChords } from '../core/segmentize.ts';
import { pathBox } from './measure.ts';

export type Location = 'inside' | 'boundary' | 'outside';

/** Never zero: a point on the line is taken to lie a hair to the east, and a finer hair to the north. */
function nudgedSide(a: Position, b: Position, p: Position): number {
  return side(a, b, p) || a[1] - b[1] || b[0] - a[0];
}

/** Whether the ray from `p` to the east crosses the edge. */
export function rayCrosses(a: Position, b: Position, p: Position): boolean {
  return a[1] > p[1] !== b[1] > p[1] && nudgedSide(a, b, p) > 0 === b[1] > a[1];
}

function isOnEdge(a: Position, b: Position, p: Position): boolean {
  if ((p[1] < a[1] && p[1] < b[1]) || (p[1] > a[1] && p[1] > b[1])) return false;
  return p[0] >= Math.min(a[0], b[0]) && p[0] <= Math.max(a[0], b[0]) && side(a, b, p) === 0;
}

/** Whether `p` lies between the arc and its chord. */
export function isInBulge({ start, end, center, radius, sweep }: Arc, p: Position): boolean {
  return distance(center, p) < radius && (samePlace(start, end) || nudgedSide(start, end, p) > 0 === sweep < 0);
}

export function locateInRing(ring: Path, p: Position): Location {
  let inside = false;
  if (ring.arcs?.length) {
    for (const segment of pathSegments(ring)) {
      const { start, end, arc } = segment;
      if (arc ? distanceToSegment(segment, p) === 0 : isOnEdge(start, end, p)) {
        return 'boundary';
      }
      if (rayCrosses(start, end, p) !== (arc !== null && isInBulge(arc, p))) inside = !inside;
    }
  } else {
    const { points } = ring;
    for (let i = 1; i < points.length; i++) {
      if (isOnEdge(points[i - 1], points[i], p)) return 'boundary';
      if (rayCrosses(points[i - 1], points[i], p)) inside = !inside;
    }
  }
  return inside ? 'inside' : 'outside';
}

function partContains({ kind, paths }: Part, p: Position): boolean {
  if (kind !== 'polygon') return false;
  return paths.every((ring, i) => locateInRing(ring, p) !== (i === 0 ? 'outside' : 'inside'));
}

/** Whether a polygon part covers `position`, boundary included. Always false for points and lines. */
export function containsPoint(geometry: Geometry, position: Position): boolean {
  return geometry.parts.some((part) => partContains(part, position));
}

function distanceToPath(path: Path, p: Position): number {
  const { points, arcs } = path;
  let least = distance(points[0], p);
  if (arcs?.length) for (const segment of pathSegments(path)) least = Math.min(least, distanceToSegment(segment, p));
  else for (let i = 1; i < points.length; i++) least = Math.min(least, distanceToEdge(points[i - 1], points[i], p));
  return least;
}

export function distanceToPart(part: Part, p: Position): number {
  if (partContains(part, p)) return 0;
  return part.paths.reduce((least, path) => Math.min(least, distanceToPath(path, p)), Infinity);
}

/** 0 inside a polygon; `Infinity` for an empty geometry. */
export function distanceTo(geometry: Geometry, position: Position): number {
  return geometry.parts.reduce((least, part) => Math.min(least, distanceToPart(part, position)), Infinity);
}

function pathMeetsBox(path: Path, box: Box): boolean {
  if (!boxesIntersect(pathBox(path), box)) return false;
  const corners: Position[] = [
    [box[0], box[1]],
    [box[2], box[1]],
    [box[2], box[3]],
    [box[0], box[3]],
  ];
  return pathChords(path).some((b, i, points) => {
    if (boxContains(box, b)) return true;
    if (i === 0) return false;
    const a = points[i - 1];
    if (Math.max(a[0], b[0]) < box[0] || Math.min(a[0], b[0]) > box[2]) return false;
    if (Math.max(a[1], b[1]) < box[1] || Math.min(a[1], b[1]) > box[3]) return false;
    const sides = corners.map((corner) => side(a, b, corner));
    return Math.min(...sides) <= 0 && Math.max(...sides) >= 0;
  });
}

/** Whether the geometry itself, not just its bounds, has a point in `box`. */
export function intersectsBox(geometry: Geometry, box: Box): boolean {
  return geometry.parts.some(
    (part) => part.paths.some((path) => pathMeetsBox(path, box)) || partContains(part, [box[0], box[1]]),
  );
}
