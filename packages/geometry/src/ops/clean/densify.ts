import { type Refusal, refuse } from '@metes/refusals';
import { mapPaths } from '../../core/construct.ts';
import type { Geometry, Path, Position } from '../../core/geometry.ts';
import { cutSegment, pathFromSegments } from '../../core/path.ts';
import { RADIANS_PER_DEGREE } from '../../core/position.ts';
import { pathSegments, pointOnSegment, type Segment, segmentLength, undirected } from '../../core/segment.ts';
import { segmentize } from '../../core/segmentize.ts';
import { segmentsOf } from '../../core/vertices.ts';
import { keepingValid, overVertexLimit } from '../common/guards.ts';
import { keepingTouches } from '../common/touches.ts';

/** So many vertices added to each segment, or as many as keep them at most `interval` apart. */
type Density = { readonly count: number } | { readonly interval: number };

/** Divides each segment evenly. An arc becomes several arcs, and neighbours that share an edge still do. */
export function densify(geometry: Geometry, density: Density): Geometry | Refusal {
  if ('count' in density ? !Number.isInteger(density.count) || density.count < 0 : !(density.interval > 0)) {
    return refuse('bad_argument.densify');
  }
  const piecesOf = (segment: Segment): number =>
    'count' in density ? density.count + 1 : Math.max(1, Math.ceil(segmentLength(segment) / density.interval - 1e-9));
  const count = segmentsOf(geometry).reduce((sum, segment) => sum + piecesOf(segment) * (segment.arc ? 2 : 1), 0);
  const refusal = overVertexLimit(count, 'densify');
  if (refusal) return refusal;
  const divided = (path: Path): Path => {
    const segments = pathSegments(path);
    const pieces = segments.flatMap((segment) => {
      const edge = undirected(segment);
      const steps = piecesOf(segment);
      const places = Array.from({ length: steps - 1 }, (_, i): Position => pointOnSegment(edge, (i + 1) / steps));
      return cutSegment(segment, places);
    });
    return pieces.length === segments.length ? path : pathFromSegments(pieces);
  };
  const result = keepingTouches(geometry, (shape) => mapPaths(shape, divided));
  return keepingValid(geometry, result, 'invalid_result.sliver');
}

/** `segmentize` for an angle that a user chose, which could ask for any number of vertices, or cut through a hole. */
export function segmentizeWithinLimit(geometry: Geometry, maxAngle: number): Geometry | Refusal {
  if (!(maxAngle > 0)) return refuse('bad_argument.angle');
  const radians = segmentsOf(geometry).reduce((sum, { arc }) => sum + Math.abs(arc?.sweep ?? 0), 0);
  const refusal = overVertexLimit(radians / RADIANS_PER_DEGREE / maxAngle, 'segmentize');
  return refusal ?? keepingValid(geometry, segmentize(geometry, maxAngle), 'invalid_result.wide_angle');
}
