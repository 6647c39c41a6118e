import { type Arc, fractionOnArc } from '../core/arc.ts';
import { unionOfBoxes } from '../core/box.ts';
import type { Box, Path, Position } from '../core/geometry.ts';
import { comparePlaces, distance, side } from '../core/position.ts';
import { distanceToSegment, projection, type Segment, undirected } from '../core/segment.ts';
import { pathBox } from '../measure/measure.ts';
import { crossProperly, lineCrossing } from './line-crossing.ts';

export interface Circle {
  readonly center: Position;
  readonly radius: number;
}

/**
 * How near counts as touching among coordinates within `box`: some dozens of rounding steps, or 0.1 µm at UTM size.
 * A point snapped to a slanted edge is never exactly on it, and must still count.
 */
export function roundingTolerance(box: Box): number {
  const magnitude = Math.max(-box[0], -box[1], box[2], box[3]);
  return Math.max(magnitude * 1.5e-14, (box[2] - box[0]) * 1e-12, (box[3] - box[1]) * 1e-12);
}

export function toleranceFor(paths: readonly Path[]): number {
  return roundingTolerance(paths.map(pathBox).reduce(unionOfBoxes));
}

/** Where the infinite line through `a` and `b` meets a circle. Within `tolerance` of the rim it is a tangent. */
export function lineCircleCrossings(a: Position, b: Position, circle: Circle, tolerance: number): Position[] {
  const { center, radius } = circle;
  const length = distance(a, b);
  const offset = Math.abs(side(a, b, center)) / length;
  if (!(offset <= radius + tolerance)) return [];
  const foot = projection(a, b, center);
  const half = Math.sqrt((radius - offset) * (radius + offset)) / length;
  const fractions = offset >= radius - tolerance ? [foot] : [foot - half, foot + half];
  return fractions.map((t) => [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t]);
}

function circleCrossings(a: Circle, b: Circle, tolerance: number): Position[] {
  if (comparePlaces(a.center, b.center) > 0) return circleCrossings(b, a, tolerance);
  const apart = distance(a.center, b.center);
  const overlap = Math.min(a.radius + b.radius - apart, apart - Math.abs(a.radius - b.radius));
  if (apart === 0 || overlap < -tolerance) return [];
  const ux = (b.center[0] - a.center[0]) / apart;
  const uy = (b.center[1] - a.center[1]) / apart;
  const toChord = (apart + ((a.radius - b.radius) * (a.radius + b.radius)) / apart) / 2;
  // Circles that all but coincide touch on their rims, wherever rounding puts their common chord.
  const along = overlap <= tolerance ? (toChord < 0 ? -a.radius : a.radius) : toChord;
  const across = Math.sqrt(Math.max(0, (a.radius - along) * (a.radius + along)));
  return (overlap <= tolerance ? [0] : [across, -across]).map((h) => [
    a.center[0] + ux * along - uy * h,
    a.center[1] + uy * along + ux * h,
  ]);
}

function liesOnCircle(arc: Arc, { center, radius }: Circle, tolerance: number): boolean {
  return [arc.start, arc.middle, arc.end].every((p) => Math.abs(distance(center, p) - radius) <= tolerance);
}

function spans({ start, end, arc }: Segment, p: Position): boolean {
  const t = arc ? fractionOnArc(arc, p) : projection(start, end, p);
  return t > 0 && t < 1;
}

function curveCrossings(arc: Arc, other: Segment, tolerance: number): Position[] {
  if (!other.arc) return lineCircleCrossings(other.start, other.end, arc, tolerance);
  if (liesOnCircle(arc, other.arc, tolerance) || liesOnCircle(other.arc, arc, tolerance)) return [];
  return circleCrossings(arc, other.arc, tolerance);
}

/** The ends of either segment that lie on the other. */
export function touchingEnds(a: Segment, b: Segment, tolerance: number): Position[] {
  const ends: Position[] = [];
  if (distanceToSegment(b, a.start) <= tolerance) ends.push(a.start);
  if (distanceToSegment(b, a.end) <= tolerance) ends.push(a.end);
  if (distanceToSegment(a, b.start) <= tolerance) ends.push(b.start);
  if (distanceToSegment(a, b.end) <= tolerance) ends.push(b.end);
  return ends;
}

/** Where two segments meet other than at their touching `ends`. The bits do not depend on their directions. */
export function crossings(a: Segment, b: Segment, tolerance: number, ends = touchingEnds(a, b, tolerance)): Position[] {
  if (!a.arc && !b.arc) {
    if (ends.length > 0 || !crossProperly(a.start, a.end, b.start, b.end)) return [];
    const crossing = lineCrossing(a.start, a.end, b.start, b.end);
    return crossing ? [crossing] : [];
  }
  const [curve, other] = (a.arc ? [a, b] : [b, a]).map(undirected);
  if (!curve.arc) return [];
  // Curves that meet at a shallow angle stay within the tolerance of each other for about this far.
  const blur = 2 * Math.sqrt(tolerance * Math.min(curve.arc.radius, other.arc?.radius ?? Infinity));
  return curveCrossings(curve.arc, other, tolerance)
    .filter((p) => spans(curve, p) && spans(other, p) && ends.every((end) => distance(end, p) > blur))
    .map((p) => [a.arc?.middle, b.arc?.middle].find((middle) => middle && distance(middle, p) <= tolerance) ?? p);
}

/** Every place where two segments meet. Where they run together, the ends of that stretch. */
export function contacts(a: Segment, b: Segment, tolerance: number): Position[] {
  const ends = touchingEnds(a, b, tolerance);
  return ends.concat(crossings(a, b, tolerance, ends));
}
