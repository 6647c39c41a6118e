import { isRefusal, type Refusal } from '@metes/refusals';
import { fromParts, withParts } from '../../core/construct.ts';
import type { Box, Geometry } from '../../core/geometry.ts';
import { leastBy } from '../../core/position.ts';
import { pointOnSegment, segmentLength } from '../../core/segment.ts';
import { segmentsOf } from '../../core/vertices.ts';
import { roundingTolerance } from '../../intersect/contact.ts';
import { area, bounds, length, partArea } from '../../measure/measure.ts';
import { makeValid } from '../../ops/clean/repair.ts';
import { buffer } from '../../ops/offset/buffer.ts';
import { coverageGaps } from '../../ops/overlay/coverage-gaps.ts';
import { merge } from '../../ops/overlay/merge.ts';
import { difference, intersection } from '../../ops/overlay/overlay.ts';
import { SnapIndex } from '../../snapping/snap-index.ts';

/** Whether a polygon is nowhere wider than `tolerance`. */
function isNarrow(shape: Geometry, tolerance: number): boolean {
  const meanWidth = (2 * area(shape)) / length(shape);
  if (meanWidth > tolerance * 1.001) return false;
  return meanWidth < tolerance * 1e-4 || buffer(shape, -tolerance * 0.5001) === null;
}

function narrowParts({ parts, layout }: Geometry, tolerance: number): Geometry[] {
  return parts.map((part) => fromParts([part], layout)).filter((shape) => isNarrow(shape, tolerance));
}

/** Valid, and without the splinters that have come off `original`. They are gaps then, which a neighbour takes. */
export function withoutSplinters(original: Geometry, changed: Geometry, tolerance: number): Geometry | null | Refusal {
  if (changed === original) return original;
  const valid = makeValid(changed);
  if (!valid || isRefusal(valid) || valid.parts.length <= original.parts.length) return valid;
  const largest = new Set(valid.parts.toSorted((a, b) => partArea(b) - partArea(a)).slice(0, original.parts.length));
  const kept = valid.parts.filter((part) => largest.has(part) || !isNarrow(fromParts([part], valid.layout), tolerance));
  return withParts(original, kept);
}

/** The smaller of two polygons keeps a narrow overlap, so that none is cut away. */
export function withoutOverlaps(geometries: readonly Geometry[], tolerance: number): Geometry[] | Refusal {
  const index = new SnapIndex(geometries.entries());
  const sizes = geometries.map(area);
  const result = [...geometries];
  for (const [at, geometry] of geometries.entries()) {
    const box = bounds(geometry);
    const smaller = box ? index.keysIn(box, (other) => (sizes[other] - sizes[at] || other - at) < 0) : [];
    for (const other of smaller.sort((a, b) => a - b)) {
      const overlap = intersection(result[at], [result[other]]);
      if (isRefusal(overlap)) return overlap;
      const slivers = overlap ? narrowParts(overlap, tolerance) : [];
      if (slivers.length === 0) continue;
      // The neighbour itself cuts along its own vertices, and has no second edge that runs beside this one's.
      const cut = difference(result[at], slivers.length === overlap?.parts.length ? [result[other]] : slivers);
      const kept = cut && !isRefusal(cut) ? withoutSplinters(result[at], cut, tolerance) : cut;
      if (isRefusal(kept)) return kept;
      result[at] = kept ?? result[at];
    }
  }
  return result;
}

/** By key, how much of the outline of `gap` each polygon has. */
function bordersOf(gap: Geometry, index: SnapIndex<number>): Map<number, number> {
  const reach = 100 * roundingTolerance(bounds(gap) as Box);
  const borders = new Map<number, number>();
  for (const segment of segmentsOf(gap)) {
    const owner = index.snap(pointOnSegment(segment, 0.5), { tolerance: reach, kinds: ['segment'] })?.key;
    if (owner !== undefined) borders.set(owner, (borders.get(owner) ?? 0) + segmentLength(segment));
  }
  return borders;
}

/** A narrow gap goes to the polygon that has most of its outline. A hole in one polygon is no gap, nor is `held` ground. */
export function withoutGaps(
  geometries: readonly Geometry[],
  held: SnapIndex<Geometry>,
  tolerance: number,
): Geometry[] | Refusal {
  const gaps = coverageGaps(geometries);
  if (isRefusal(gaps)) return gaps;
  const index = new SnapIndex(geometries.entries());
  const result = [...geometries];
  for (const gap of gaps.filter((each) => isNarrow(each, tolerance))) {
    const borders = bordersOf(gap, index);
    const owner = leastBy(borders.keys(), (key) => -(borders.get(key) ?? 0));
    if (owner === undefined || borders.size < 2) continue;
    const free = difference(gap, held.keysIn(bounds(gap) as Box));
    const grown = free && !isRefusal(free) ? merge([result[owner], free]) : free;
    if (isRefusal(grown)) return grown;
    if (grown && grown.parts.length <= result[owner].parts.length) result[owner] = grown;
  }
  return result;
}
