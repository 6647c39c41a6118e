import { mapPaths } from '../../core/construct.ts';
import type { Geometry, Position } from '../../core/geometry.ts';
import { reversePath } from '../../core/path.ts';
import { direction, withXY } from '../../core/position.ts';
import { segmentize } from '../../core/segmentize.ts';
import { mapPositions } from '../../core/vertices.ts';
import { centroid } from '../../measure/measure.ts';
import { keepingTouches } from '../common/touches.ts';

function transformed(geometry: Geometry, change: (position: Position) => Position): Geometry {
  return keepingTouches(geometry, (shape) => mapPositions(shape, change));
}

export function translate(geometry: Geometry, dx: number, dy: number): Geometry {
  if (dx === 0 && dy === 0) return geometry;
  return transformed(geometry, (p) => withXY(p, p[0] + dx, p[1] + dy));
}

/** Clockwise by `angle` degrees about `center`, by default the centroid. */
export function rotate(geometry: Geometry, angle: number, center = centroid(geometry)): Geometry {
  if (!center || angle % 360 === 0) return geometry;
  const [cos, sin] = direction(angle);
  return transformed(geometry, (p) => {
    const x = p[0] - center[0];
    const y = p[1] - center[1];
    return withXY(p, center[0] + (x * cos + y * sin), center[1] + (y * cos - x * sin));
  });
}

/**
 * About `center`, by default the centroid. A pair of factors stretches x and y apart, which segmentizes arcs, as they
 * are then no longer circular. A negative factor mirrors. Z and M stay.
 */
export function scale(
  geometry: Geometry,
  factor: number | readonly [x: number, y: number],
  center: Position | null = centroid(geometry),
): Geometry {
  const [fx, fy] = typeof factor === 'number' ? [factor, factor] : factor;
  if (!center || (fx === 1 && fy === 1)) return geometry;
  return transformed(Math.abs(fx) === Math.abs(fy) ? geometry : segmentize(geometry), (p) =>
    withXY(p, center[0] + (p[0] - center[0]) * fx, center[1] + (p[1] - center[1]) * fy),
  );
}

/** Every line and ring run the other way. */
export function reverse(geometry: Geometry): Geometry {
  return mapPaths(geometry, (path, { kind }) => (kind === 'point' ? path : reversePath(path)));
}
