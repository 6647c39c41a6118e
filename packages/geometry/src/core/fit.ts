import { isAllArcs } from './construct.ts';
import type { Geometry, Path, Position } from './geometry.ts';
import { interpolate } from './position.ts';
import { isRefusal, type Refusal, refuse } from './refusal.ts';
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
  const misfit = (advice: string): Refusal =>
    refuse('wrong_geometry_type', `A ${formatTypeName(geometry)} does not fit ${formatTypeName(target)}. ${advice}`);
  const kind = kindOf(type);
  const givenKind = kindOf(geometry.type) ?? kind;
  if (kind && (givenKind !== kind || geometry.parts.some((part) => part.kind !== kind))) {
    return misfit(`Give a ${kind}.`);
  }
  if (geometry.layout !== layout) return misfit(`Give coordinates as ${[...layout].join(', ')}.`);
  if (type === 'GEOMETRY' || type === geometry.type) return geometry;
  if (geometry.parts.length > 1 && !isMultiType(type)) {
    return misfit(`Make one feature of each of its ${geometry.parts.length} parts.`);
  }
  const { parts } = isCurvedType(type) ? geometry : segmentize(geometry);
  if (type !== 'CIRCULARSTRING') return { type, layout, parts };
  return { type, layout, parts: parts.map((part) => ({ ...part, paths: part.paths.map(asArcs) })) };
}
