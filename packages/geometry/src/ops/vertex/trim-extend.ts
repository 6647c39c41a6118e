import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { type Arc, fractionOnArc } from '../../core/arc.ts';
import { boxOf } from '../../core/box.ts';
import type { Geometry, Position } from '../../core/geometry.ts';
import { subSegment, vertexOn } from '../../core/path.ts';
import { distance, leastBy, samePlace, side, withXY } from '../../core/position.ts';
import { distanceToSegment, nearestFraction, projection, type Segment } from '../../core/segment.ts';
import { segmentsOf } from '../../core/vertices.ts';
import { lineCircleCrossings, roundingTolerance } from '../../intersect/contact.ts';
import { lineCrossing } from '../../intersect/line-crossing.ts';
import { keepingValid } from '../common/guards.ts';
import { moveVertices, type VertexMove } from './vertex-edits.ts';

/** The sine of the angle below which the crossing would be placed by rounding alone. */
const PARALLEL = 1e-10;

type Limit = readonly [Position, Position];

function arcCrossing(arc: Arc, [a, b]: Limit, click: Position, tolerance: number): Position | undefined {
  const all = lineCircleCrossings(a, b, arc, tolerance);
  const onArc = all.filter((p) => fractionOnArc(arc, p) <= 1);
  return leastBy(onArc.length ? onArc : all, (p) => distance(p, click));
}

function edgeCrossing({ start, end }: Segment, [a, b]: Limit): Position | null {
  const sine = (side(a, b, end) - side(a, b, start)) / (distance(a, b) * distance(start, end));
  return Math.abs(sine) > PARALLEL ? lineCrossing(start, end, a, b) : null;
}

function movesTo(segment: Segment, crossing: Position, click: Position): VertexMove[] {
  const { start, end, arc, index } = segment;
  const t = arc ? fractionOnArc(arc, crossing) : projection(start, end, crossing);
  const last = index + (arc ? 2 : 1);
  if (t < 0 || t > 1) {
    const movesEnd = arc ? t - 1 < (2 * Math.PI) / Math.abs(arc.sweep) - t : t > 1;
    return [{ vertex: movesEnd ? last : index, to: withXY(movesEnd ? end : start, crossing[0], crossing[1]) }];
  }
  const cut = vertexOn(segment, crossing);
  const trimsEnd = nearestFraction(segment, click) > t;
  const kept = trimsEnd ? subSegment(segment, start, cut) : subSegment(segment, cut, end);
  const moves = [{ vertex: trimsEnd ? last : index, to: cut }];
  return kept.arc ? [...moves, { vertex: index + 1, to: kept.arc.middle }] : moves;
}

/**
 * Extends the segment nearest to `click` to the infinite line through `limit` or, if that crosses it, trims it on the
 * clicked side. An arc stays on its circle. An extended end keeps its Z and M.
 */
export function trimExtend(geometry: Geometry, click: Position, limit: Limit): Geometry | Refusal {
  const segments = segmentsOf(geometry).filter(({ start, end, arc }) => arc || !samePlace(start, end));
  const segment = leastBy(segments, (candidate) => distanceToSegment(candidate, click));
  if (!segment) return refuse('wrong_geometry_kind.segment');
  const { start, end, arc } = segment;
  const tolerance = roundingTolerance(boxOf([start, end, ...limit]));
  const crossing = arc ? arcCrossing(arc, limit, click, tolerance) : edgeCrossing(segment, limit);
  if (!crossing) return refuse('parallel');
  if (Math.min(distance(start, crossing), distance(end, crossing)) <= tolerance) return geometry;
  const result = moveVertices(geometry, movesTo(segment, crossing, click));
  return isRefusal(result) ? result : keepingValid(geometry, result, 'invalid_result.limit');
}
