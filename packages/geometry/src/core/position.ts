import { orient2d } from 'robust-predicates';
import type { Position } from './geometry.ts';

export const RADIANS_PER_DEGREE = Math.PI / 180;

/** Equal in x and y, whatever Z and M are. */
export function samePlace(a: Position, b: Position): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

export function distance(a: Position, b: Position): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  return Math.sqrt(dx * dx + dy * dy);
}

/** Positive if `p` is left of the line from `a` to `b`, negative if right, zero if on it. The sign is exact. */
export function side(a: Position, b: Position, p: Position): number {
  // The library has its y axis pointing down.
  return -orient2d(a[0], a[1], b[0], b[1], p[0], p[1]);
}

/** Orders by x, then y. */
export function comparePlaces(a: Position, b: Position): number {
  return a[0] - b[0] || a[1] - b[1];
}

/** A map key that is equal for positions in the same place. */
export function placeKey(position: Position): string {
  return `${position[0]} ${position[1]}`;
}

/** Inside an operation, this marks a Z or M that `fillMeasures` has yet to supply. No result keeps one. */
export const PENDING = Number.POSITIVE_INFINITY;

/** The position a fraction `t` of the way from `a` to `b`, Z and M included. Beside an unknown one they are unknown. */
export function interpolate(a: Position, b: Position, t: number): Position {
  const between = (value: number, i: number): number =>
    value === PENDING || b[i] === PENDING ? PENDING : value + (b[i] - value) * t;
  return a.map(between) as unknown as Position;
}

/** One place with two known values of Z or M, as at the top and the foot of a pipe's vertical drop. */
export function isStep(a: Position, b: Position): boolean {
  return samePlace(a, b) && a.some((value, i) => value !== b[i] && Number.isFinite(value - b[i]));
}

/** `position` moved to x, y, with its Z and M. */
export function withXY(position: Position, x: number, y: number): Position {
  if (position.length === 2) return [x, y];
  return position.length === 3 ? [x, y, position[2]] : [x, y, position[2], position[3]];
}

export function isClosed(points: readonly Position[]): boolean {
  return points.length > 2 && samePlace(points[0], points[points.length - 1]);
}

export function withoutRepeats(points: readonly Position[]): readonly Position[] {
  const isNew = (position: Position, i: number): boolean => i === 0 || !samePlace(position, points[i - 1]);
  return points.every(isNew) ? points : points.filter(isNew);
}

/** The unit vector at `degrees` counter-clockwise from east. Exact at right angles. */
export function direction(degrees: number): Position {
  const radians = (degrees % 360) * RADIANS_PER_DEGREE;
  const x = Math.cos(radians);
  const y = Math.sin(radians);
  return degrees % 90 === 0 ? [Math.round(x) + 0, Math.round(y) + 0] : [x, y];
}

/** In degrees, counter-clockwise from east. */
export function bearing(from: Position, to: Position): number {
  return Math.atan2(to[1] - from[1], to[0] - from[0]) / RADIANS_PER_DEGREE;
}

/** The first of `items` with the least `cost`. */
export function leastBy<T>(items: Iterable<T>, cost: (item: T) => number): T | undefined {
  let best: T | undefined;
  let least = Infinity;
  for (const item of items) {
    const value = cost(item);
    if (value < least) {
      best = item;
      least = value;
    }
  }
  return best;
}

/** x and y of each position in turn, for loops that jump about among very many. */
export function flatPlaces(points: readonly Position[]): Float64Array {
  const xy = new Float64Array(2 * points.length);
  for (let i = 0; i < points.length; i++) {
    xy[2 * i] = points[i][0];
    xy[2 * i + 1] = points[i][1];
  }
  return xy;
}
