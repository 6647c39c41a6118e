import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { mapPaths } from '../../core/construct.ts';
import type { Geometry, Kind, Path, Position } from '../../core/geometry.ts';
import { pathFromSegments, withEnds } from '../../core/path.ts';
import { isStep, samePlace, side, withXY } from '../../core/position.ts';
import { hasLength, pathSegments } from '../../core/segment.ts';
import { isValid } from '../../validity/validity.ts';
import { makeValid } from './repair.ts';

/** A repair adds crossings off the grid, and snapping those can need another repair. */
const MOST_REPAIRS = 4;

function rounder(spacing: number): (value: number) => number {
  // Dividing by 10 gives 0.3 where multiplying by 0.1 gives 0.30000000000000004.
  const perUnit = Math.round(1 / spacing);
  const divides = 1 / perUnit === spacing;
  return (value) => {
    const steps = Math.sign(value) * Math.round(Math.abs(value) / spacing) + 0;
    if (!Number.isSafeInteger(steps)) return value;
    return divides ? steps / perUnit : steps * spacing;
  };
}

/** `given` are its vertices before they were rounded. A vertical drop among them has not collapsed, and stays. */
function withoutCollapsed(path: Path, kind: Kind, given: readonly Position[]): Path | null {
  if (kind === 'point') return path;
  const segments = pathSegments(path);
  const level = segments.filter(hasLength);
  if (level.length === 0) return null;
  const [{ start, end }] = level;
  if (kind === 'polygon' && level.every((segment) => !segment.arc && side(start, end, segment.end) === 0)) return null;
  const kept = segments.filter(
    (segment) => hasLength(segment) || isStep(given[segment.index], given[segment.index + 1]),
  );
  if (kept.length === segments.length) return path;
  // The vertex that closed the ring may be among those that went, and another may differ from the first in Z or M.
  const shorter = pathFromSegments(kept);
  return kind === 'polygon' ? withEnds(shorter, kept[0].start, kept[0].start) : shorter;
}

/**
 * Rounds x and y to multiples of `spacing`. Repeated vertices and collapsed rings and parts go, but no vertical drop; `null` if nothing is
 * left. A valid polygon that rounding would fold over is repaired on the grid.
 */
export function snapToGrid(geometry: Geometry, spacing: number): Geometry | null | Refusal {
  if (!(spacing > 0)) return refuse('bad_argument.spacing');
  const round = rounder(spacing);
  const onGrid = (p: Position): Position => {
    const snapped = withXY(p, round(p[0]), round(p[1]));
    return samePlace(snapped, p) ? p : snapped;
  };
  let current: Geometry | null | Refusal = geometry;
  for (let repairs = 0; repairs <= MOST_REPAIRS; repairs++) {
    const snapped: Geometry = mapPaths(current, (path, { kind }) => {
      const points = path.points.map(onGrid);
      const isMoved = points.some((position, i) => position !== path.points[i]);
      return withoutCollapsed(isMoved ? { ...path, points } : path, kind, path.points);
    });
    if (snapped.parts.length === 0) return null;
    if (snapped === geometry || isValid(snapped) || !isValid(geometry)) return snapped;
    current = makeValid(snapped);
    if (!current || isRefusal(current)) return current;
  }
  return refuse('invalid_result.grid');
}
