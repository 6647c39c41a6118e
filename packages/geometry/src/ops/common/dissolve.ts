import { isRefusal, type Refusal } from '@metes/refusals';
import { fromParts } from '../../core/construct.ts';
import type { Geometry, Layout, Part } from '../../core/geometry.ts';
import { withPendingMeasures } from '../../core/measures.ts';
import type { Stroke } from '../../planar/graph.ts';
import { orientedLike, ringStrokes } from '../../planar/regions.ts';
import { areValid, fill } from './fill.ts';
import { unite } from './union.ts';

function repairedPart({ paths }: Part): Part[] | Refusal {
  const strokes = paths.map((path): Stroke => ({ path, step: [1, 0] }));
  const odd = fill(strokes, ([first]) => first % 2 !== 0);
  // A ring that was traced twice surrounds nothing an odd number of times.
  return isRefusal(odd) || odd.length > 0 ? odd : fill(strokes.slice(0, 1), ([first]) => first !== 0);
}

/** Polygons that are each valid, and cover what an odd number of rings of each of `parts` surrounds. */
export function repairedParts(parts: readonly Part[]): Part[] | Refusal {
  const repaired: Part[] = [];
  for (const part of parts) {
    const pieces = areValid([part]) ? [part] : repairedPart(part);
    if (isRefusal(pieces)) return pieces;
    for (const piece of pieces) repaired.push(piece);
  }
  return repaired;
}

/** The valid polygons that cover what any of `parts` does. */
export function dissolve(parts: readonly Part[]): readonly Part[] | Refusal {
  return unionOf(repairedParts(parts));
}

/** `dissolve` for polygons that are each valid. */
export function unionOf(repaired: readonly Part[] | Refusal): readonly Part[] | Refusal {
  if (isRefusal(repaired) || repaired.length <= 1) return repaired;
  const result = unite(repaired.map((part) => ringStrokes([part], 0)));
  return isRefusal(result) ? result : orientedLike(result, repaired[0]);
}

/** The parts of `geometries` in `layout`, with valid polygons. Repair goes first, as it would make up the measures. */
export function repairedIn(geometries: readonly Geometry[], layout: Layout): Part[] | Refusal {
  const parts: Part[] = [];
  for (const geometry of geometries) {
    const repaired = repairedParts(geometry.parts);
    if (isRefusal(repaired)) return repaired;
    for (const part of withPendingMeasures(fromParts(repaired, geometry.layout), layout).parts) parts.push(part);
  }
  return parts;
}
