import { isRefusal, type Refusal } from '@metes/refusals';
import { closePath, fromParts } from '../../core/construct.ts';
import type { Geometry, Path, Position } from '../../core/geometry.ts';
import { joinPaths, reversePath } from '../../core/path.ts';
import { isClosed } from '../../core/position.ts';
import { dissolve } from '../common/dissolve.ts';
import { partsOfKind } from '../common/guards.ts';
import { unite } from '../common/union.ts';
import { grownOutlines, type OffsetOptions, offsetStyle, SWEPT_ON_RIGHT } from './grow.ts';
import { fan, moved, type OffsetStyle, rawOffset, withDirectedCircles } from './raw-offset.ts';

type Cap = 'round' | 'flat' | 'square';

interface BufferOptions extends OffsetOptions {
  /** The shape around a point, and around the ends of a line. */
  readonly cap?: Cap;
}

/** From the left of a line's `end` around to its right, both included. */
function capAt(end: Position, normal: Position, width: number, cap: Cap, style: OffsetStyle): Position[] {
  const square = cap === 'square' ? [moved(end, normal, width, width), moved(end, normal, -width, width)] : [];
  const tip = cap === 'round' ? fan(end, normal, width, Math.PI, style) : square;
  return [moved(end, normal, width), ...tip, moved(end, normal, -width)];
}

function outlinesAround(given: Path, width: number, cap: Cap, style: OffsetStyle): Path[] {
  const path = withDirectedCircles(given);
  const start = path.points[0];
  const end = path.points[path.points.length - 1];
  const closed = isClosed(path.points);
  const left = rawOffset(path, width, closed, style);
  const right = rawOffset(reversePath(path), width, closed, style);
  if (!left || !right) {
    const halves = [1, -1].flatMap((y) =>
      capAt(start, [0, y], width, cap, style).slice(1, cap === 'square' ? -1 : undefined),
    );
    return cap === 'flat' ? [] : [closePath({ points: halves })];
  }
  if (closed) return [left.path, right.path];
  const bridge = (at: Position, normal: Position, next: Path): Path => ({
    points: capAt(at, normal, width, cap, style).with(-1, next.points[0]),
  });
  return [
    joinPaths([
      left.path,
      bridge(end, left.endNormal, right.path),
      right.path,
      bridge(start, right.endNormal, left.path),
    ]),
  ];
}

/**
 * The area within `distance` of a geometry. A negative distance shrinks polygons, and leaves nothing of points and
 * lines; `null` if nothing is left. Z and M come from the vertex alongside.
 */
export function buffer(geometry: Geometry, distance: number, options: BufferOptions = {}): Geometry | null | Refusal {
  const style = offsetStyle(distance, options);
  if (isRefusal(style)) return style;
  const polygons = dissolve(partsOfKind(geometry, 'polygon'));
  if (isRefusal(polygons)) return polygons;
  const thin = distance > 0 ? geometry.parts.filter(({ kind }) => kind !== 'polygon') : [];
  const swept = thin.map(({ paths }) =>
    outlinesAround(paths[0], distance, options.cap ?? 'round', style).map((path) => ({ path, step: SWEPT_ON_RIGHT })),
  );
  const parts = distance === 0 ? polygons : unite([...grownOutlines(polygons, distance, style), ...swept]);
  if (isRefusal(parts)) return parts;
  const like = geometry.type === 'GEOMETRYCOLLECTION' || thin.length > 0 ? undefined : geometry.type;
  return parts.length ? fromParts(parts, geometry.layout, like) : null;
}
