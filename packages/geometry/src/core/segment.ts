import { type Arc, arcExtremes, arcThrough, fractionOnArc, pointOnArc } from './arc.ts';
import { boxOf } from './box.ts';
import type { Box, Path, Position } from './geometry.ts';
import { comparePlaces, distance, interpolate, samePlace } from './position.ts';

/** A straight edge, or a circular arc if `arc` is set. */
export interface Segment {
  readonly start: Position;
  readonly end: Position;
  readonly arc: Arc | null;
  /** The vertex index of `start`. That of `end` is one more, or two more for an arc. */
  readonly index: number;
}

/** In order, numbered from `firstIndex`. An arc whose three vertices are in line counts as two straight edges. */
export function forEachSegment({ points, arcs }: Path, visit: (segment: Segment) => void, firstIndex = 0): void {
  let nextArc = 0;
  for (let i = 0; i + 1 < points.length; i++) {
    let arc: Arc | null = null;
    if (arcs?.[nextArc] === i + 1) {
      nextArc++;
      arc = arcThrough(points[i], points[i + 1], points[i + 2]);
    }
    visit({ start: points[i], end: arc ? arc.end : points[i + 1], arc, index: firstIndex + i });
    if (arc) i++;
  }
}

export function pathSegments(path: Path, firstIndex = 0): Segment[] {
  const segments: Segment[] = [];
  forEachSegment(path, (segment) => segments.push(segment), firstIndex);
  return segments;
}

export function endIndex({ index, arc }: Segment): number {
  return index + (arc ? 2 : 1);
}

export function hasLength({ start, end, arc }: Segment): boolean {
  return arc !== null || !samePlace(start, end);
}

export function segmentsWithLength(path: Path): Segment[] {
  return pathSegments(path).filter(hasLength);
}

export function segmentLength({ start, end, arc }: Segment): number {
  return arc ? arc.radius * Math.abs(arc.sweep) : distance(start, end);
}

export function segmentBox({ start, end, arc }: Segment): Box {
  if (arc) return boxOf([start, arc.middle, end, ...arcExtremes(arc)]);
  return [
    Math.min(start[0], end[0]),
    Math.min(start[1], end[1]),
    Math.max(start[0], end[0]),
    Math.max(start[1], end[1]),
  ];
}

/** The position a fraction `t` along, with Z and M interpolated. The ends are the stored vertices. */
export function pointOnSegment({ start, end, arc }: Segment, t: number): Position {
  if (arc) return pointOnArc(arc, t);
  if (t <= 0) return start;
  return t >= 1 ? end : interpolate(start, end, t);
}

/** The fraction of the way from `a` to `b` at which `p` projects on their infinite line. */
export function projection(a: Position, b: Position, p: Position): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  return ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy) || 0;
}

/** The fraction along the segment, from 0 to 1, that is nearest to `p`. */
export function nearestFraction({ start, end, arc }: Segment, p: Position): number {
  if (!arc) return Math.min(1, Math.max(0, projection(start, end, p)));
  if (samePlace(p, end) && !samePlace(p, start)) return 1;
  const t = fractionOnArc(arc, p);
  if (t <= 1) return t;
  return distance(start, p) <= distance(end, p) ? 0 : 1;
}

/** The same edge run from its lesser end, so that results do not depend on which way a ring runs. */
export function undirected(segment: Segment): Segment {
  const { start, end, arc, index } = segment;
  if (comparePlaces(start, end) <= 0) return segment;
  return { start: end, end: start, arc: arc && arcThrough(end, arc.middle, start), index };
}

/** The point of the segment nearest to `p`, with Z and M interpolated. */
export function nearestOnSegment(segment: Segment, p: Position): Position {
  const edge = undirected(segment);
  return pointOnSegment(edge, nearestFraction(edge, p));
}

export function distanceToSegment(segment: Segment, p: Position): number {
  const { start, end, arc } = segment;
  if (!arc) return distanceToEdge(start, end, p);
  if (samePlace(p, start) || samePlace(p, end) || samePlace(p, arc.middle)) return 0;
  return distance(nearestOnSegment(segment, p), p);
}

export function distanceToEdge(a: Position, b: Position, p: Position): number {
  const t = projection(a, b, p);
  if (t <= 0) return distance(a, p);
  if (t >= 1) return distance(b, p);
  return Math.abs((b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])) / distance(a, b);
}
