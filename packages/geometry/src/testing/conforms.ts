import { isRefusal } from '@metes/refusals';
import { pathSegments } from '../core/segment.ts';
import {
  distance,
  formatWkt,
  type Geometry,
  interpolate,
  mapPositions,
  nearestOnSegment,
  type Part,
  type Path,
  type Position,
  parseWkt,
  pathChords,
  type Segment,
} from '../index.ts';

export type Comparison = 'exact' | 'shape' | 'approx';

function near(a: readonly number[], b: readonly number[], tolerance: number): boolean {
  return a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= tolerance);
}

function pairOff<T>(actual: readonly T[], expected: readonly T[], match: (a: T, e: T) => boolean): boolean {
  const free = [...actual];
  const claims = (e: T): boolean => {
    const i = free.findIndex((a) => match(a, e));
    return i >= 0 && free.splice(i, 1).length > 0;
  };
  return actual.length === expected.length && expected.every(claims);
}

function edgesOf(path: Path): Segment[] {
  const points = pathChords(path, 0.1);
  return pathSegments({ points: points.length > 1 ? points : [points[0], points[0]] });
}

/** Whether each vertex of `edges`, and three points between each two, lie on `others`. */
function liesOn(edges: readonly Segment[], others: readonly Segment[], tolerance: number, measures: boolean): boolean {
  let hint = 0;
  const isOn = (p: Position, isVertex: boolean): boolean =>
    others.some((_, i) => {
      const at = (hint + others.length - 1 + i) % others.length;
      const foot = nearestOnSegment(others[at], p);
      if (distance(foot, p) > tolerance || (measures && isVertex && !near(foot, p, tolerance))) return false;
      hint = at;
      return true;
    });
  return edges.every(({ start, end }) =>
    [0, 0.25, 0.5, 0.75, 1].every((t) => isOn(interpolate(start, end, t), t % 1 === 0)),
  );
}

function sameShape(actual: Geometry, expected: Geometry, tolerance: number, measures: boolean): boolean {
  const samePath = (a: Path, e: Path): boolean =>
    liesOn(edgesOf(e), edgesOf(a), tolerance, measures) && liesOn(edgesOf(a), edgesOf(e), tolerance, false);
  const samePart = (a: Part, e: Part): boolean =>
    a.kind === e.kind && samePath(a.paths[0], e.paths[0]) && pairOff(a.paths.slice(1), e.paths.slice(1), samePath);
  return actual.layout === expected.layout && pairOff(actual.parts, expected.parts, samePart);
}

function sameVertices(actual: Geometry, expected: Geometry, tolerance: number): boolean {
  const skeleton = (geometry: Geometry): string => formatWkt(mapPositions(geometry, () => [0, 0]));
  const ordinates = ({ parts }: Geometry): number[] =>
    parts.flatMap(({ paths }) => paths.flatMap(({ points }) => points.flat()));
  return skeleton(actual) === skeleton(expected) && near(ordinates(actual), ordinates(expected), tolerance);
}

/** Whether `reply` has every member of `expected`, by the rules in packages/geometry/conformance/README.md. */
export function conforms(
  reply: Record<string, unknown>,
  expected: object,
  rule: Comparison,
  tolerance: number,
): boolean {
  const sameWkt = (actualWkt: unknown, expectedWkt: unknown): boolean => {
    if (typeof actualWkt !== 'string' || typeof expectedWkt !== 'string') return actualWkt === expectedWkt;
    const a = parseWkt(actualWkt);
    const e = parseWkt(expectedWkt);
    if (isRefusal(a) || isRefusal(e)) return false;
    return rule === 'exact' ? sameVertices(a, e, tolerance) : sameShape(a, e, tolerance, rule === 'shape');
  };
  return Object.entries(expected).every(([key, value]) => {
    const given = reply[key];
    if (key === 'geometry') return sameWkt(given, value);
    if (typeof value === 'number') return typeof given === 'number' && near([given], [value], tolerance);
    if (!Array.isArray(value) || !Array.isArray(given)) return given === value;
    if (key !== 'geometries') return near(given, value, tolerance);
    if (rule !== 'exact') return pairOff(given, value, sameWkt);
    return given.length === value.length && value.every((wkt, i) => sameWkt(given[i], wkt));
  });
}
