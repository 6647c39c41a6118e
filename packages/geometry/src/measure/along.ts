import type { Geometry, Position } from '../core/geometry.ts';
import { leastBy, RADIANS_PER_DEGREE } from '../core/position.ts';
import { distanceToSegment, nearestFraction, pointOnSegment, type Segment, segmentLength } from '../core/segment.ts';
import { segmentsOf } from '../core/vertices.ts';

export interface PlaceAlong {
  /** With Z and M interpolated. */
  readonly position: Position;
  /** The way that the line runs there, in degrees counter-clockwise from east, above -180 and up to 180. */
  readonly angle: number;
}

function angleOn({ start, end, arc }: Segment, t: number): number {
  const radians = arc
    ? Math.atan2(arc.spoke[1], arc.spoke[0]) + arc.sweep * t + (Math.sign(arc.sweep) * Math.PI) / 2
    : Math.atan2(end[1] - start[1], end[0] - start[0]);
  const degrees = radians / RADIANS_PER_DEGREE;
  return degrees - 360 * Math.ceil((degrees - 180) / 360);
}

/**
 * The place at each of `distances` from the start, counted through all lines and rings in order. A distance beyond
 * either end gives that end, and a vertex has the angle of the segment that leaves it. None without length.
 */
export function positionsAlong(geometry: Geometry, distances: readonly number[]): PlaceAlong[] {
  const segments = segmentsOf(geometry).filter((segment) => segmentLength(segment) > 0);
  const places: PlaceAlong[] = [];
  let next = 0;
  let passed = 0;
  for (const i of segments.length ? [...distances.keys()].sort((a, b) => distances[a] - distances[b]) : []) {
    while (next < segments.length - 1 && passed + segmentLength(segments[next]) <= distances[i]) {
      passed += segmentLength(segments[next++]);
    }
    const t = Math.min(1, Math.max(0, (distances[i] - passed) / segmentLength(segments[next])));
    places[i] = { position: pointOnSegment(segments[next], t), angle: angleOn(segments[next], t) };
  }
  return places;
}

/** How far along the lines and rings the place nearest to `position` is. */
export function distanceAlong(geometry: Geometry, position: Position): number {
  const segments = segmentsOf(geometry);
  const nearest = leastBy(segments, (segment) => distanceToSegment(segment, position));
  if (!nearest) return 0;
  const before = segments.slice(0, segments.indexOf(nearest)).reduce((sum, segment) => sum + segmentLength(segment), 0);
  return before + nearestFraction(nearest, position) * segmentLength(nearest);
}
