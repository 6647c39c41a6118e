import { type Refusal, refuse } from '@metes/refusals';
import { boxOf, growBox } from '../core/box.ts';
import { mapPaths } from '../core/construct.ts';
import type { Geometry, Path, Position } from '../core/geometry.ts';
import { cutSegment, pathFromSegments, withEnds } from '../core/path.ts';
import { placeKey, withXY } from '../core/position.ts';
import { distanceToSegment, nearestFraction, type Segment, segmentBox, segmentsWithLength } from '../core/segment.ts';
import { equalPositions } from '../core/vertices.ts';
import { roundingTolerance } from '../intersect/contact.ts';
import { keepingValid } from '../ops/common/guards.ts';
import { SnapIndex } from './snap-index.ts';

export interface SnapToOptions {
  /** A vertex in reach wins by default. With `closest`, the nearest point of any segment does. */
  readonly prefer?: 'vertex' | 'closest';
  /** Whether segments also bend to the vertices that they pass. They do by default. */
  readonly addsVertices?: boolean;
  /** Moves only points and the ends of lines. */
  readonly endsOnly?: boolean;
}

/** Each vertex of the references that `segments` pass within `tolerance` goes into the nearest of them. */
function bentToVertices(segments: readonly Segment[], index: SnapIndex<number>, tolerance: number): Segment[] {
  const present = new Set(segments.flatMap(({ start, end, arc }) => [start, end, arc?.middle ?? end].map(placeKey)));
  const claims = new Map<string, { position: Position; segment: Segment; away: number }>();
  for (const segment of segments) {
    for (const { position } of index.verticesIn(growBox(segmentBox(segment), tolerance))) {
      const key = placeKey(position);
      const away = distanceToSegment(segment, position);
      if (away > tolerance || present.has(key) || nearestFraction(segment, position) % 1 === 0) continue;
      if (away < (claims.get(key)?.away ?? Infinity)) claims.set(key, { position, segment, away });
    }
  }
  const added = new Map<Segment, Position[]>();
  for (const { position, segment } of claims.values())
    if (!added.get(segment)?.push(position)) added.set(segment, [position]);
  return segments.flatMap((segment) => cutSegment(segment, added.get(segment) ?? []));
}

/** Moves vertices onto the `references` within `tolerance`, taking their exact x and y. Z and M stay. */
export function snapToGeometries(
  geometry: Geometry,
  references: readonly Geometry[],
  tolerance: number,
  { prefer = 'vertex', addsVertices = true, endsOnly = false }: SnapToOptions = {},
): Geometry | Refusal {
  if (!(tolerance >= 0)) return refuse('bad_argument.tolerance');
  const index = new SnapIndex(references.entries());
  const snapped = (p: Position): Position => {
    const vertex = index.snap(p, { tolerance, kinds: ['vertex'] });
    const foot = vertex && prefer === 'vertex' ? null : index.snap(p, { tolerance, kinds: ['segment'] });
    const match = foot && foot.distance < (vertex?.distance ?? Infinity) ? foot : vertex;
    // No double lies exactly on a slanted edge, so a vertex that is there already would move again at each run.
    const isThere = !match || match.distance <= (match === foot ? roundingTolerance(boxOf([p])) : 0);
    return isThere ? p : withXY(p, match.position[0], match.position[1]);
  };
  const result = mapPaths(geometry, (path, { kind }): Path => {
    const { points } = path;
    if (kind === 'point') return { points: [snapped(points[0])] };
    if (endsOnly)
      return kind === 'line' ? withEnds(path, snapped(points[0]), snapped(points[points.length - 1])) : path;
    const segments = segmentsWithLength({ ...path, points: points.map(snapped) });
    // A line that would shrink to a point is left as it is.
    if (segments.length === 0) return path;
    const moved = pathFromSegments(addsVertices ? bentToVertices(segments, index, tolerance) : segments);
    const isSame = moved.points.length === points.length && moved.points.every((p, i) => equalPositions(p, points[i]));
    return isSame ? path : moved;
  });
  return keepingValid(geometry, result, 'invalid_result.tolerance');
}
