import { type GeometryArgument, MAX_MAGNITUDE } from '@metes/edits/tools/arguments';
import { forEachVertex, fromGeoJson, type Geometry, parseWkt, vertexCount } from '@metes/geometry';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Limits } from './limits.ts';
import { isPlainlyTooLong, tooManyVertices } from './vertex-limit.ts';

/** A geometry argument of an operation or a tool. */
export function readLimitedGeometry(value: GeometryArgument, limits: Pick<Limits, 'maxVertices'>): Geometry | Refusal {
  if (typeof value === 'string' && isPlainlyTooLong(value, limits)) return tooManyVertices(limits);
  const geometry = typeof value === 'string' ? parseWkt(value) : fromGeoJson(value);
  if (isRefusal(geometry)) return geometry;
  if (vertexCount(geometry) > limits.maxVertices) return tooManyVertices(limits);
  let isInRange = true;
  forEachVertex(geometry, (position) => {
    isInRange &&= !position.some((ordinate) => Math.abs(ordinate) > MAX_MAGNITUDE);
  });
  return isInRange ? geometry : refuse('coordinate_out_of_range', { limit: MAX_MAGNITUDE });
}
