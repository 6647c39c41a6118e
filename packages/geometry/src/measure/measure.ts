import { boxOf, unionOfAllBoxes, unionOfBoxes } from '../core/box.ts';
import type { Box, Geometry, Part, Path, Position } from '../core/geometry.ts';
import { distance } from '../core/position.ts';
import { pathSegments, segmentBox, segmentLength } from '../core/segment.ts';
import { pathChords } from '../core/segmentize.ts';

const CENTROID_ANGLE = 0.25;

export function pathBox(path: Path): Box {
  return path.arcs?.length ? pathSegments(path).map(segmentBox).reduce(unionOfBoxes) : boxOf(path.points);
}

/** Includes the bulge of arcs. `null` for an empty geometry. */
export function bounds(geometry: Geometry): Box | null {
  let box: Box | null = null;
  for (const part of geometry.parts) {
    for (const path of part.paths) box = box ? unionOfBoxes(box, pathBox(path)) : pathBox(path);
  }
  return box;
}

/** The box around several geometries. `null` if none has a vertex. */
export function boundsOfAll(geometries: readonly (Geometry | null | undefined)[]): Box | null {
  return unionOfAllBoxes(geometries.map((geometry) => geometry && bounds(geometry)));
}

/** Positive for a counter-clockwise ring. */
export function signedArea(ring: Path): number {
  const { points, arcs } = ring;
  // Relative to the first vertex, as products of UTM coordinates would lose the small digits.
  const [x, y] = points[0];
  const cross = (a: Position, b: Position): number => (a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y);
  let twice = 0;
  if (arcs?.length) {
    for (const { start, end, arc } of pathSegments(ring)) {
      twice += cross(start, end) + (arc ? arc.radius ** 2 * angleLessSine(arc.sweep) : 0);
    }
  } else for (let i = 2; i < points.length; i++) twice += cross(points[i - 1], points[i]);
  return twice / 2;
}

function angleLessSine(angle: number): number {
  return Math.abs(angle) < 1e-3 ? angle ** 3 / 6 - angle ** 5 / 120 : angle - Math.sin(angle);
}

export function partArea({ kind, paths }: Part): number {
  if (kind !== 'polygon') return 0;
  return paths.reduce((sum, ring, i) => sum + (i === 0 ? 1 : -1) * Math.abs(signedArea(ring)), 0);
}

export function area(geometry: Geometry): number {
  return geometry.parts.reduce((sum, part) => sum + partArea(part), 0);
}

export function pathLength(path: Path): number {
  if (path.arcs?.length) return pathSegments(path).reduce((sum, segment) => sum + segmentLength(segment), 0);
  let sum = 0;
  for (let i = 1; i < path.points.length; i++) sum += distance(path.points[i - 1], path.points[i]);
  return sum;
}

/** Of lines, and of polygons their perimeter. */
export function length(geometry: Geometry): number {
  let sum = 0;
  for (const part of geometry.parts) for (const path of part.paths) sum += pathLength(path);
  return sum;
}

type Moment = [weight: number, x: number, y: number];

function addMoment(moment: Moment, weight: number, x: number, y: number): void {
  moment[0] += weight;
  moment[1] += weight * x;
  moment[2] += weight * y;
}

/** Weighted by area, or failing that by length, or by point. `null` for an empty geometry. */
export function centroid(geometry: Geometry): Position | null {
  if (geometry.parts.length === 0) return null;
  const [x, y] = geometry.parts[0].paths[0].points[0];
  const byArea: Moment = [0, 0, 0];
  const byLength: Moment = [0, 0, 0];
  const byPoint: Moment = [0, 0, 0];
  for (const { kind, paths } of geometry.parts) {
    for (const [ring, path] of paths.entries()) {
      const points = pathChords(path, CENTROID_ANGLE);
      const sign = kind === 'polygon' ? Math.sign(signedArea(path)) * (ring === 0 ? 1 : -1) : 0;
      addMoment(byPoint, 1, points[0][0] - x, points[0][1] - y);
      for (let i = 1; i < points.length; i++) {
        const ax = points[i - 1][0] - x;
        const ay = points[i - 1][1] - y;
        const bx = points[i][0] - x;
        const by = points[i][1] - y;
        addMoment(byArea, sign * (ax * by - bx * ay), (ax + bx) / 3, (ay + by) / 3);
        addMoment(byLength, distance(points[i - 1], points[i]), (ax + bx) / 2, (ay + by) / 2);
      }
    }
  }
  const [weight, sumX, sumY] = [byArea, byLength].find((moment) => moment[0] > 0) ?? byPoint;
  return [x + sumX / weight, y + sumY / weight];
}
