import { type Refusal, refuse } from '@metes/refusals';
import { mapPaths } from '../../core/construct.ts';
import type { Geometry, Position } from '../../core/geometry.ts';
import { mapStraightRuns } from '../../core/path.ts';
import { interpolate, isStep, samePlace } from '../../core/position.ts';
import { vertexCount } from '../../core/vertices.ts';
import { keepingValid, overVertexLimit } from '../common/guards.ts';

function cutCorners(points: readonly Position[], offset: number, isRing: boolean): Position[] {
  const result: Position[] = [];
  for (let i = 1; i < points.length; i++) {
    const a = points[i - 1];
    const b = points[i];
    const near = interpolate(a, b, offset);
    // Measuring from the nearer end gives neighbours that share the edge the same bits.
    if (offset < 0.5) result.push(near, interpolate(b, a, offset));
    else result.push(near, near);
  }
  if (isRing) result.push(result[0]);
  else {
    result[0] = points[0];
    result[result.length - 1] = points[points.length - 1];
  }
  return result;
}

/** Chaikin's corner cutting: each segment gives its points at `offset` and 1 - `offset`. Line ends and arcs stay. */
export function smooth(geometry: Geometry, iterations: number, offset: number): Geometry | Refusal {
  if (!Number.isInteger(iterations) || iterations < 0 || !(offset >= 0 && offset <= 0.5)) {
    return refuse('bad_argument.smooth');
  }
  if (iterations === 0 || offset === 0 || geometry.parts.length === 0) return geometry;
  const refusal = overVertexLimit(vertexCount(geometry) * 2 ** iterations, 'smooth');
  if (refusal) return refusal;
  const smoothed = (given: readonly Position[], isRing: boolean): readonly Position[] => {
    let points = given;
    for (let i = 0; i < iterations; i++) points = cutCorners(points, offset, isRing);
    const distinct = points.filter((p, i) => i === 0 || !samePlace(points[i - 1], p) || isStep(points[i - 1], p));
    return distinct.length > (isRing ? 3 : 1) ? distinct : given;
  };
  const result = mapPaths(geometry, (path, { kind }) => {
    if (kind === 'point') return path;
    if (path.arcs?.length) return mapStraightRuns(path, (run) => smoothed(run, false));
    return { points: smoothed(path.points, kind === 'polygon') };
  });
  return keepingValid(geometry, result, 'invalid_result.offset');
}
