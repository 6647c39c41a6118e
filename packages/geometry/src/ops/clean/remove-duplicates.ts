import type { Refusal } from '@metes/refusals';
import { mapPaths } from '../../core/construct.ts';
import type { Geometry, Position } from '../../core/geometry.ts';
import { mapStraightRuns } from '../../core/path.ts';
import { distance, isClosed, samePlace } from '../../core/position.ts';
import { hasZ } from '../../core/type-name.ts';
import { keepingValid } from '../common/guards.ts';

/**
 * Drops each vertex that is within `tolerance` of the one kept before it; with `comparesZ`, only if its Z is too. The
 * ends of lines and arcs stay, and a line or ring that would collapse is left alone.
 */
export function removeDuplicateVertices(geometry: Geometry, tolerance = 0, comparesZ = false): Geometry | Refusal {
  const repeats = (a: Position, b: Position): boolean =>
    distance(a, b) <= tolerance && !(comparesZ && hasZ(geometry.layout) && Math.abs(a[2] - b[2]) > tolerance);
  const thinned = (points: readonly Position[]): Position[] => {
    const last = points[points.length - 1];
    const kept = [points[0]];
    for (const p of points.slice(1, -1)) if (!repeats(kept[kept.length - 1], p)) kept.push(p);
    while (kept.length > 1 && repeats(kept[kept.length - 1], last)) kept.pop();
    return kept.length === 1 && samePlace(kept[0], last) && repeats(kept[0], last) ? kept : [...kept, last];
  };
  const result = mapPaths(geometry, (path, { kind }) => {
    if (kind === 'point') return path;
    const changed = mapStraightRuns(path, thinned);
    const fewest = isClosed(path.points) && !changed.arcs ? 4 : 2;
    return changed.points.length < fewest || changed.points.length === path.points.length ? path : changed;
  });
  return result === geometry ? geometry : keepingValid(geometry, result, 'invalid_result.tolerance');
}
