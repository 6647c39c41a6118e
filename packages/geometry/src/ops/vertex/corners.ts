import { type Refusal, refuse } from '@metes/refusals';
import { arcThrough } from '../../core/arc.ts';
import type { Geometry, Position } from '../../core/geometry.ts';
import { pathFromSegments } from '../../core/path.ts';
import { distance, interpolate, isClosed, samePlace, side, withXY } from '../../core/position.ts';
import { pointOnSegment, type Segment, segmentLength, segmentsWithLength } from '../../core/segment.ts';
import { vertexAddress } from '../../core/vertices.ts';
import { toleranceFor } from '../../intersect/contact.ts';
import { keepingValid } from '../common/guards.ts';
import { noSuchVertex, withPath } from './vertex-edits.ts';

interface Cut {
  /** How far it reaches from the corner, along the segment before it and the one after. */
  readonly reach: readonly [before: number, after: number];
  readonly middle?: (start: Position, end: Position) => Position;
}

function isInLine(before: Segment, after: Segment): boolean {
  return Math.abs(side(before.start, before.end, after.end)) <= 1e-9 * segmentLength(before) * segmentLength(after);
}

function cutCorner(
  geometry: Geometry,
  vertex: number,
  plan: (a: Position, corner: Position, b: Position) => Cut,
): Geometry | Refusal {
  const at = vertexAddress(geometry, vertex);
  if (!at) return noSuchVertex(geometry, vertex);
  const path = geometry.parts[at.part].paths[at.path];
  const segments = segmentsWithLength(path);
  const corner = path.points[at.offset];
  const next = segments.findIndex(({ index }) => index >= at.offset);
  const atSeam = next <= 0 && isClosed(path.points);
  const [before, after] = atSeam ? [segments.at(-1), segments.at(0)] : [segments[next - 1], segments[next]];
  if (!before || !after || before.arc || after.arc || isInLine(before, after)) {
    return refuse('not_a_corner.straight');
  }
  const { reach, middle } = plan(before.start, corner, after.end);
  const tolerance = toleranceFor([{ points: [before.start, corner, after.end] }]);
  const [start, end] = [before, after].map((segment, i) => {
    const room = segmentLength(segment);
    const share = room - reach[i] <= tolerance ? 1 : reach[i] / room;
    return reach[i] > room + tolerance ? null : pointOnSegment(segment, i === 0 ? 1 - share : share);
  });
  if (!start || !end) return refuse('corner_too_small');
  if (distance(start, end) <= tolerance) return refuse('not_a_corner.tiny');
  const bridge: Segment = { start, end, arc: middle ? arcThrough(start, middle(start, end), end) : null, index: 0 };
  const shortened = { ...before, end: start };
  const resumed = { ...after, start: end };
  const pieces = atSeam
    ? [resumed, ...segments.slice(1, -1), shortened, bridge]
    : segments.toSpliced(next - 1, 2, shortened, bridge, resumed);
  const result = pathFromSegments(pieces.filter((piece) => piece.arc || !samePlace(piece.start, piece.end)));
  return keepingValid(geometry, withPath(geometry, at, result), 'invalid_result.size');
}

/** Cuts the corner at `vertex` off straight, `before` back along one segment and `after` on along the other. */
export function chamfer(geometry: Geometry, vertex: number, before: number, after = before): Geometry | Refusal {
  if (!(before > 0 && after > 0)) return refuse('bad_argument.distances');
  return cutCorner(geometry, vertex, () => ({ reach: [before, after] }));
}

/** Rounds the corner at `vertex` with a true arc that is tangent to both segments, so the type becomes curved. */
export function fillet(geometry: Geometry, vertex: number, radius: number): Geometry | Refusal {
  if (!(radius > 0)) return refuse('bad_argument.radius');
  return cutCorner(geometry, vertex, (a, corner, b) => {
    const dot = (corner[0] - a[0]) * (b[0] - corner[0]) + (corner[1] - a[1]) * (b[1] - corner[1]);
    const halfTurn = Math.atan2(Math.abs(side(a, corner, b)), dot) / 2;
    const reach = radius * Math.tan(halfTurn);
    const middle = (start: Position, end: Position): Position => {
      const foot = interpolate(start, end, 0.5);
      const [x, y] = interpolate(foot, corner, (radius * (1 - Math.cos(halfTurn))) / distance(foot, corner));
      return withXY(foot, x, y);
    };
    return { reach: [reach, reach], middle };
  });
}
