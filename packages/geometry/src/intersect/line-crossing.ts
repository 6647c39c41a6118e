import type { Position } from '../core/geometry.ts';
import { comparePlaces, side } from '../core/position.ts';

/** Whether two straight edges cross at a point inside both. Exact. */
export function crossProperly(a: Position, b: Position, c: Position, d: Position): boolean {
  return (
    Math.sign(side(a, b, c)) * Math.sign(side(a, b, d)) < 0 && Math.sign(side(c, d, a)) * Math.sign(side(c, d, b)) < 0
  );
}

/**
 * Where the infinite lines through `a`, `b` and through `c`, `d` meet; `null` if they are parallel. The bits do not
 * depend on the direction or order of the lines, so features that share an edge get the same point.
 */
export function lineCrossing(a: Position, b: Position, c: Position, d: Position): Position | null {
  if (comparePlaces(a, b) > 0) return lineCrossing(b, a, c, d);
  if (comparePlaces(c, d) > 0) return lineCrossing(a, b, d, c);
  if ((comparePlaces(a, c) || comparePlaces(b, d)) > 0) return lineCrossing(c, d, a, b);
  const fromA = side(c, d, a);
  const span = fromA - side(c, d, b);
  // An axis-parallel line gives its ordinate exactly.
  const x = c[0] === d[0] ? c[0] : a[0] + ((b[0] - a[0]) * fromA) / span;
  const y = c[1] === d[1] ? c[1] : a[1] + ((b[1] - a[1]) * fromA) / span;
  return span !== 0 && Number.isFinite(x) && Number.isFinite(y) ? [x, y] : null;
}
