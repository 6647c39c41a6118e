import { type GeometryArgument, MAX_MAGNITUDE } from '@metes/api/geometry';
import { forEachVertex, fromGeoJson, type Geometry, isRefusal, parseWkt, vertexCount } from '@metes/geometry';
import { Problem } from '../base/problem.ts';
import { isPlainlyTooLong, tooManyVertices } from '../base/vertex-limit.ts';

/** `name` is the argument that a problem is blamed on. */
export type GeometryReader = (value: GeometryArgument, name?: string) => Geometry;

export function geometryReader(maxVertices: number): GeometryReader {
  return (value, name = 'geometry') => {
    const tooLarge = (): Problem =>
      new Problem(413, 'too_large', `${name}: ${tooManyVertices({ maxVertices }).reason}`);
    if (typeof value === 'string' && isPlainlyTooLong(value, { maxVertices })) throw tooLarge();
    const geometry = typeof value === 'string' ? parseWkt(value) : fromGeoJson(value);
    if (isRefusal(geometry)) throw new Problem(400, geometry.code, `${name}: ${geometry.reason}`);
    if (vertexCount(geometry) > maxVertices) throw tooLarge();
    forEachVertex(geometry, (position) => {
      if (position.every((ordinate) => Math.abs(ordinate) <= MAX_MAGNITUDE)) return;
      throw new Problem(400, 'coordinate_out_of_range', `${name}: Coordinates must be within ±${MAX_MAGNITUDE}.`);
    });
    return geometry;
  };
}
