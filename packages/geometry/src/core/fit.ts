import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { isAllArcs } from './construct.ts';
import type { Geometry, Path, Position } from './geometry.ts';
import { interpolate } from './position.ts';
import { pathSegments } from './segment.ts';
import { segmentize } from './segmentize.ts';
import { formatTypeName, isCurvedType, isMultiType, kindOf, parseTypeName, type TypeName } from './type-name.ts';

/** A CIRCULARSTRING can only write a straight edge as an arc whose three vertices are in line. */
function asArcs(path: Path): Path {
  if (isAllArcs(path)) return path;
  const points: Position[] = [path.points[0]];
  for (const { start, end, arc } of pathSegments(path)) points.push(arc?.middle ?? interpolate(start, end, 0.5), end);
  return { points, arcs: Array.from({ length: (points.length - 1) / 2 }, (_, i) => 2 * i + 1) };
}

/**
 * The same shape as a value of a layer's type: single or multi, linear or curved, with arcs segmentized for a linear
 * type. Refused if that would take another kind, fewer parts, or other dimensions.
 */
export function fitToType(geometry: Geometry, typeName: TypeName | string): Geometry | Refusal {
  const target = typeof typeName === 'string' ? parseTypeName(typeName) : typeName;
  if (isRefusal(target)) return target;
  const { type, layout } = target;
  const names = (): { given: string; target: string } => ({
    given: formatTypeName(geometry),
    target: formatTypeName(target),
  });
  const kind = kindOf(type);
  const givenKind = kindOf(geometry.type) ?? kind;
  if (kind && (givenKind !== kind || geometry.parts.some((part) => part.kind !== kind))) {
    return refuse('wrong_geometry_type.kind', { ...names(), kind });
  }
  if (geometry.layout !== layout)
    return refuse('wrong_geometry_type.dimensions', { ...names(), ordinates: [...layout].join(', ') });
  if (type === 'GEOMETRY' || type === geometry.type) return geometry;
  if (geometry.parts.length > 1 && !isMultiType(type)) {
    return refuse('wrong_geometry_type.parts', { ...names(), count: geometry.parts.length });
  }
  const { parts } = isCurvedType(type) ? geometry : segmentize(geometry);
  if (type !== 'CIRCULARSTRING') return { type, layout, parts };
  return { type, layout, parts: parts.map((part) => ({ ...part, paths: part.paths.map(asArcs) })) };
}
