import { onPlane, planeAt } from '@metes/edits/plane';
import {
  area,
  type Box,
  bounds,
  type Geometry,
  intersection,
  length,
  point,
  type SnapIndex,
  segmentsOf,
  singleParts,
  validityProblem,
  vertexAt,
  vertexCount,
} from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import {
  areaOnPlane,
  type CheckRules,
  type Finding,
  finding,
  hasWidth,
  isPolygonal,
  measured,
  type Shaped,
} from './finding.ts';

/** The square of the perimeter over four times the area: about length to width, and 4 for a square. */
const SLIVER_THINNESS = 20;

function slivers(rules: CheckRules, feature: Shaped): Finding[] {
  return singleParts(feature.geometry).flatMap((part) => {
    if (part.parts[0].kind !== 'polygon') return [];
    const flat = onPlane(planeAt(rules.geographic, vertexAt(part, 0)), part);
    const size = area(flat);
    if (size > rules.largestSliver || length(flat) ** 2 < 4 * size * SLIVER_THINNESS) return [];
    return finding(rules, 'sliver', [feature], part, measured(size, `${rules.unit}²`), String(bounds(part)));
  });
}

/** The same vertices and edges, wherever a ring starts and whichever way a line runs. */
function sameShape(a: Geometry, b: Geometry): boolean {
  if (vertexCount(a) !== vertexCount(b) || String(bounds(a)) !== String(bounds(b))) return false;
  const edges = (geometry: Geometry): string => {
    const lone = geometry.parts.flatMap(({ kind, paths }) => (kind === 'point' ? [String(paths[0].points[0])] : []));
    const ends = segmentsOf(geometry).map(({ start, end, arc }) =>
      [String(start), String(end), String(arc?.middle)].sort().join(' '),
    );
    return [...lone, ...ends].sort().join(';');
  };
  return a.parts[0].kind === b.parts[0].kind && edges(a) === edges(b);
}

function pairFinding(rules: CheckRules, a: Shaped, b: Shaped): Finding | null {
  if (sameShape(a.geometry, b.geometry))
    return rules.kinds.has('duplicate') ? finding(rules, 'duplicate', [a, b], a.geometry, '') : null;
  const shared =
    rules.kinds.has('overlap') && isPolygonal(a) && isPolygonal(b) && intersection(a.geometry, [b.geometry]);
  if (!shared || isRefusal(shared) || !hasWidth(rules, shared)) return null;
  return finding(rules, 'overlap', [a, b], shared, measured(areaOnPlane(rules, shared), `${rules.unit}²`));
}

/** What is wrong with a feature by itself. */
export function ownFindings(rules: CheckRules, feature: Shaped): Finding[] {
  const problem = validityProblem(feature.geometry);
  if (!problem) return rules.kinds.has('sliver') ? slivers(rules, feature) : [];
  return rules.kinds.has('invalid')
    ? [finding(rules, 'invalid', [feature], point(problem.position), problem.reason)]
    : [];
}

/** Its duplicates and overlaps among `others`. `isDone` leaves out those that have been checked against it. */
export function pairFindings(
  rules: CheckRules,
  feature: Shaped,
  others: SnapIndex<Shaped>,
  isDone: (other: Shaped) => boolean,
): Finding[] {
  const near = others.keysIn(bounds(feature.geometry) as Box, (other) => other.id !== feature.id && !isDone(other));
  return near.flatMap((other) => pairFinding(rules, feature, other) ?? []);
}
