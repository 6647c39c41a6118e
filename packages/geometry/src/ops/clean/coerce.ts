import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { closePath, fromParts } from '../../core/construct.ts';
import { fitToType } from '../../core/fit.ts';
import type { Geometry, Kind, Part } from '../../core/geometry.ts';
import { placeKey } from '../../core/position.ts';
import { hasZ, isMultiType, kindOf, parseTypeName, type TypeName } from '../../core/type-name.ts';
import { withLayout } from '../../core/vertices.ts';
import { partArea } from '../../measure/measure.ts';
import { isValid, validityProblem } from '../../validity/validity.ts';
import { describeProblem, pathsOf } from '../common/guards.ts';

function distinctVertices(geometry: Geometry): Part[] {
  const seen = new Set<string>();
  return pathsOf(geometry)
    .flatMap(({ points }) => points)
    .filter((p) => seen.size < seen.add(hasZ(geometry.layout) ? `${placeKey(p)} ${p[2]}` : placeKey(p)).size)
    .map((p) => ({ kind: 'point', paths: [{ points: [p] }] }));
}

/** Rings within the largest one cannot be parts beside it, so they are its holes. */
function closedLines({ parts: given }: Geometry, isMulti: boolean): readonly Part[] | Refusal {
  const parts = given.map((part): Part => ({ ...part, kind: 'polygon', paths: part.paths.map(closePath) }));
  const groups = isMulti ? [parts] : parts.map((part) => [part]);
  const problem = groups.map((group) => validityProblem(fromParts(group, 'XY'))).find(Boolean);
  if (!problem) return parts;
  const rings = parts.toSorted((a, b) => partArea(b) - partArea(a)).flatMap(({ paths }) => paths);
  const nested: Part[] = [{ kind: 'polygon', paths: rings }];
  if (isValid(fromParts(nested, 'XY'))) return nested;
  return refuse('invalid_result.open_line', { problem: describeProblem(problem) });
}

function partsAs(kind: Kind | null, geometry: Geometry, isMulti: boolean): readonly Part[] | Refusal {
  const { parts } = geometry;
  if (!kind || parts.every((part) => part.kind === kind)) return parts;
  if (kind === 'point') return distinctVertices(geometry);
  if (parts.some((part) => part.kind === 'point')) return refuse('wrong_geometry_kind.points', { kind });
  return kind === 'line' ? pathsOf(geometry).map((path) => ({ kind, paths: [path] })) : closedLines(geometry, isMulti);
}

/**
 * What pasting into a layer of `typeName` creates. Lines close into polygons, rings become lines, and distinct
 * vertices become points. A single type gives one geometry for each part. A new Z or M is 0.
 */
export function coerce(geometry: Geometry, typeName: TypeName | string): Geometry[] | Refusal {
  const target = typeof typeName === 'string' ? parseTypeName(typeName) : typeName;
  if (isRefusal(target)) return target;
  const { type, layout } = target;
  const source = withLayout(geometry, layout);
  if (type === 'GEOMETRY' || type === source.type) return [source];
  const parts = partsAs(kindOf(type), source, isMultiType(type));
  if (isRefusal(parts)) return parts;
  const results: Geometry[] = [];
  for (const group of isMultiType(type) ? [parts] : parts.map((part) => [part])) {
    const fitted = fitToType(fromParts(group, layout), target);
    if (isRefusal(fitted)) return fitted;
    results.push(fitted);
  }
  return results;
}
