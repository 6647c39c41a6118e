import type { Geometry, Layout, Path, Position } from './geometry.ts';
import { distance } from './position.ts';
import { withLayout } from './vertices.ts';

/** Inside an operation, NaN marks a Z or M that `fillMeasures` has yet to supply. No result keeps one. */
export const UNKNOWN_MEASURES = { z: Number.NaN, m: Number.NaN } as const;

export function withUnknownMeasures(geometry: Geometry, layout: Layout): Geometry {
  return withLayout(geometry, layout, UNKNOWN_MEASURES);
}

export function hasUnknownMeasure(position: Position): boolean {
  return position.length > 2 && position.some(Number.isNaN);
}

/** `position` with each unknown ordinate taken from `other`. */
export function completedBy(position: Position, other: Position): Position {
  if (!hasUnknownMeasure(position)) return position;
  return position.map((value, i) => (Number.isNaN(value) ? other[i] : value)) as unknown as Position;
}

/** Interpolates unknown Z and M by length between known ones. With none known, they come from `fallback`, or are 0. */
export function fillMeasures(path: Path, fallback?: Position): Path {
  if (!path.points.some(hasUnknownMeasure)) return path;
  const points = path.points.map((p): [number, number, ...number[]] => [...p]);
  const along = [0];
  for (let i = 1; i < points.length; i++) along.push(along[i - 1] + distance(points[i - 1], points[i]));
  for (let ordinate = 2; ordinate < points[0].length; ordinate++) {
    let known = -1;
    for (let next = 0; next <= points.length; next++) {
      if (Number.isNaN(points[next]?.[ordinate])) continue;
      const from = points[known]?.[ordinate] ?? points[next]?.[ordinate] ?? (fallback?.[ordinate] || 0);
      const slope = (points[next]?.[ordinate] - from) / (along[next] - along[known]);
      for (let i = known + 1; i < next; i++) {
        points[i][ordinate] = Number.isFinite(slope) ? from + slope * (along[i] - along[known]) : from;
      }
      known = next;
    }
  }
  return { ...path, points };
}
