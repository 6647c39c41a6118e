import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { fromParts, mapPaths, toMulti, withParts } from '../../core/construct.ts';
import type { Box, Geometry, Part, Position } from '../../core/geometry.ts';
import { fillMeasures } from '../../core/measures.ts';
import { isClosed, leastBy } from '../../core/position.ts';
import { isCurvedType, kindOf } from '../../core/type-name.ts';
import { distanceToPart } from '../../measure/locate.ts';
import { bounds } from '../../measure/measure.ts';
import { validityProblem } from '../../validity/validity.ts';
import { adaptedTo, describeProblem } from '../common/guards.ts';
import { keepingClear } from '../common/touches.ts';
import { intersection } from './overlay.ts';

/** The multi geometry with `part` added. A closed line serves as a polygon, which must not overlap the other parts. */
export function addPart(geometry: Geometry | null, part: Geometry): Geometry | Refusal {
  const base = geometry ?? { type: part.type, layout: part.layout, parts: [] };
  const kind = kindOf(base.type);
  const added = mapPaths(adaptedTo(base, part), (path) => fillMeasures(path)).parts.map((given): Part => {
    const isRing = kind === 'polygon' && given.kind === 'line' && isClosed(given.paths[0].points);
    return isRing ? { kind, paths: given.paths } : given;
  });
  if (added.length === 0 || (kind && added.some((given) => given.kind !== kind))) {
    return refuse('wrong_geometry_kind.part', { kind: kind ?? 'shape' });
  }
  const addition = fromParts(added, base.layout);
  const problem = validityProblem(addition);
  if (problem) return refuse('invalid_part', { problem: describeProblem(problem) });
  const overlap = kind === 'polygon' ? intersection(addition, [base]) : null;
  if (isRefusal(overlap)) return overlap;
  if (overlap) return refuse('parts_overlap');
  const result = toMulti(withParts(base, [...base.parts, ...added]));
  return keepingClear(geometry, result, bounds(addition) as Box, 'invalid_result.parts');
}

/** Without the part nearest to `position`, if that is within `tolerance`; `null` if it was the last. */
export function deletePart(geometry: Geometry, position: Position, tolerance = 0): Geometry | null | Refusal {
  const nearest = leastBy(geometry.parts.keys(), (i) => distanceToPart(geometry.parts[i], position));
  if (nearest === undefined || !(distanceToPart(geometry.parts[nearest], position) <= tolerance)) {
    return refuse('no_part');
  }
  return geometry.parts.length > 1 ? withParts(geometry, geometry.parts.toSpliced(nearest, 1)) : null;
}

/** Each part as a geometry of a single type, which is curved if the multi type was. */
export function singleParts({ type, layout, parts }: Geometry): Geometry[] {
  const curved = kindOf(type) === 'polygon' ? 'CURVEPOLYGON' : 'COMPOUNDCURVE';
  const like = kindOf(type) && isCurvedType(type) ? curved : undefined;
  return parts.map((part) => fromParts([part], layout, type === 'CIRCULARSTRING' ? type : like));
}
