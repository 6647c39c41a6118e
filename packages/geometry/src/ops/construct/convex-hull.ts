import { lineString, point, polygon } from '../../core/construct.ts';
import type { Geometry } from '../../core/geometry.ts';
import { hullChain } from '../../core/hull.ts';
import { comparePlaces, withoutRepeats } from '../../core/position.ts';
import { pathChords } from '../../core/segmentize.ts';
import { pathsOf } from '../common/guards.ts';

/** A counter-clockwise polygon of the outermost vertices, or the line or point that they make. `null` if empty. */
export function convexHull(geometry: Geometry): Geometry | null {
  const sorted = withoutRepeats(
    pathsOf(geometry)
      .flatMap((path) => pathChords(path))
      .sort(comparePlaces),
  );
  if (sorted.length < 2) return sorted.length ? point(sorted[0], geometry.layout) : null;
  const lower = hullChain(sorted, 1);
  const ring = lower.concat(hullChain(sorted, -1).reverse().slice(1));
  return ring.length < 4 ? lineString(lower, geometry.layout) : polygon([ring], geometry.layout);
}
