import type { Position } from '../core/geometry.ts';
import { comparePlaces, distance, side } from '../core/position.ts';
import { pointOnSegment, type Segment, segmentLength } from '../core/segment.ts';
import type { Leg } from './graph.ts';

const TURN = 2 * Math.PI;

/** Radians within which two legs count as leaving in one direction. */
const ALONGSIDE = 0.1;

function leavingSegment({ edge, forward }: Leg): Segment {
  return forward ? edge.first : edge.last;
}

/** How far from its start a leg still shows where it is heading. */
function reachOf(leg: Leg): number {
  const { start, end, arc } = leavingSegment(leg);
  return arc ? segmentLength(leavingSegment(leg)) / 4 : distance(start, end) / 2;
}

/** The next vertex, or on an arc the point at distance `reach`. */
function heading(leg: Leg, reach: number): Position {
  const segment = leavingSegment(leg);
  if (!segment.arc) return leg.forward ? segment.end : segment.start;
  const t = (2 * Math.asin(reach / (2 * segment.arc.radius))) / Math.abs(segment.arc.sweep);
  return pointOnSegment(segment, leg.forward ? t : 1 - t);
}

/** The direction in which a leg sets out, in radians from 0 up to a full turn. */
function tangent(leg: Leg): number {
  const { start, end, arc } = leavingSegment(leg);
  const atStart = arc
    ? Math.atan2(arc.spoke[1], arc.spoke[0]) + (Math.sign(arc.sweep) * Math.PI) / 2
    : Math.atan2(end[1] - start[1], end[0] - start[0]);
  const angle = leg.forward ? atStart : atStart + (arc?.sweep ?? 0) + Math.PI;
  return angle - TURN * Math.floor(angle / TURN);
}

/** Arcs may leave in one direction, so each pair is told apart at one distance, as far out as both still reach. */
function sortCurved<T extends Leg>(center: Position, leaving: readonly T[]): T[] {
  const rays = leaving.map((leg) => ({ leg, angle: tangent(leg) })).sort((a, b) => a.angle - b.angle);
  const gaps = rays.map(({ angle }, i) => angle - (i > 0 ? rays[i - 1].angle : rays[rays.length - 1].angle - TURN));
  // Starting after the widest gap keeps legs that run alongside each other together.
  const first = gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b)));
  for (const ray of rays.slice(0, first)) ray.angle += TURN;
  return rays
    .sort((a, b) => {
      if (Math.abs(a.angle - b.angle) > ALONGSIDE) return a.angle - b.angle;
      const reach = Math.min(reachOf(a.leg), reachOf(b.leg));
      return side(center, heading(b.leg, reach), heading(a.leg, reach));
    })
    .map(({ leg }) => leg);
}

/** The legs that leave `center`, in counter-clockwise order. Among straight ones it is exact. */
export function sortCounterClockwise<T extends Leg>(center: Position, leaving: readonly T[]): T[] {
  if (leaving.some((leg) => leavingSegment(leg).arc)) return sortCurved(center, leaving);
  return leaving
    .map((leg) => ({ leg, to: heading(leg, 0) }))
    .sort(
      (a, b) =>
        Math.sign(comparePlaces(a.to, center)) - Math.sign(comparePlaces(b.to, center)) || side(center, b.to, a.to),
    )
    .map(({ leg }) => leg);
}
