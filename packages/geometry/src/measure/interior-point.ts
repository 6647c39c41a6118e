import { boxOf } from '../core/box.ts';
import { fromParts } from '../core/construct.ts';
import type { Geometry, Part, Position } from '../core/geometry.ts';
import { distance, leastBy } from '../core/position.ts';
import { pathChords } from '../core/segmentize.ts';
import { positionsAlong } from './along.ts';
import { centroid, partArea, pathLength } from './measure.ts';

/** The middle of the widest stretch that a polygon has along a level line through no vertex, near half its height. */
function insidePolygon({ paths }: Part): Position | undefined {
  const rings = paths.map((path) => pathChords(path));
  let [, below, , above] = boxOf(rings[0]);
  const half = (below + above) / 2;
  for (const [, y] of rings.flat()) {
    if (y <= half) below = Math.max(below, y);
    else above = Math.min(above, y);
  }
  const y = (below + above) / 2;
  const xs: number[] = [];
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const a = ring[i - 1];
      const b = ring[i];
      if (a[1] > y !== b[1] > y) xs.push(a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1]));
    }
  }
  xs.sort((a, b) => a - b);
  const widest = leastBy(xs.keys(), (i) => (i % 2 === 0 ? xs[i] - xs[i + 1] : Infinity));
  return widest === undefined ? undefined : [(xs[widest] + xs[widest + 1]) / 2, y];
}

/**
 * A position in x and y that, unlike the centroid, is always on the geometry: inside the largest polygon, halfway
 * along the longest line, or the most central point. `null` for an empty geometry.
 */
export function interiorPoint(geometry: Geometry): Position | null {
  const { parts } = geometry;
  const center = centroid(geometry);
  const largest = leastBy(parts, (part) => -partArea(part));
  const longest = leastBy(parts, ({ paths }) => -pathLength(paths[0]));
  if (!center || !largest || !longest) return null;
  const vertices = parts.map(({ paths }) => paths[0].points[0]);
  const [x, y] =
    (largest.kind === 'polygon' ? insidePolygon(largest) : undefined) ??
    positionsAlong(fromParts([longest], geometry.layout), [pathLength(longest.paths[0]) / 2]).at(0)?.position ??
    leastBy(vertices, (p) => distance(p, center)) ??
    center;
  return [x, y];
}
