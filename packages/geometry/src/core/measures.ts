import type { Geometry, Layout, Path, Position } from './geometry.ts';
import { distance, PENDING } from './position.ts';
import { mapPositions, withLayout } from './vertices.ts';

/*
 * A stored vertex whose Z or M is NaN has none that anybody knows, and keeps it so. A vertex that is only being drawn
 * gets one from its surroundings, and is marked as pending until then.
 */
export const PENDING_MEASURES = { z: PENDING, m: PENDING } as const;

/** `geometry` in `layout`, with the ordinates that it lacks pending. */
export function withPendingMeasures(geometry: Geometry, layout: Layout): Geometry {
  return withLayout(geometry, layout, PENDING_MEASURES);
}

/** The same for a drawn geometry, in which NaN asks for a value too. */
export function asDrawnIn(geometry: Geometry, layout: Layout): Geometry {
  return mapPositions(withPendingMeasures(geometry, layout), (position) =>
    position.some(Number.isNaN)
      ? (position.map((value) => (Number.isNaN(value) ? PENDING : value)) as unknown as Position)
      : position,
  );
}

export function hasPendingMeasure(position: Position): boolean {
  return position.length > 2 && position.includes(PENDING);
}

/** `position` with each pending ordinate taken from `other`. */
export function completedBy(position: Position, other: Position): Position {
  if (!hasPendingMeasure(position)) return position;
  return position.map((value, i) => (value === PENDING ? other[i] : value)) as unknown as Position;
}

/** Interpolates pending Z and M by length between the others. With no others, they are as in `fallback`, or 0. */
export function fillMeasures(path: Path, fallback?: Position): Path {
  if (!path.points.some(hasPendingMeasure)) return path;
  const points = path.points.map((p): [number, number, ...number[]] => [...p]);
  const along = [0];
  for (let i = 1; i < points.length; i++) along.push(along[i - 1] + distance(points[i - 1], points[i]));
  for (let ordinate = 2; ordinate < points[0].length; ordinate++) {
    let known = -1;
    for (let next = 0; next <= points.length; next++) {
      if (points[next]?.[ordinate] === PENDING) continue;
      const spare = fallback?.[ordinate] ?? 0;
      const from = points[known]?.[ordinate] ?? points[next]?.[ordinate] ?? spare;
      const to = points[next]?.[ordinate] ?? from;
      const slope = (to - from) / (along[next] - along[known]);
      for (let i = known + 1; i < next; i++) {
        const between = Number.isFinite(slope) ? from + slope * (along[i] - along[known]) : from;
        points[i][ordinate] = Number.isNaN(to) ? to : between;
      }
      known = next;
    }
  }
  return { ...path, points };
}
