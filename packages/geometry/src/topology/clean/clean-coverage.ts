import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { growBox } from '../../core/box.ts';
import type { Box, Geometry, Position } from '../../core/geometry.ts';
import { pointOnSegment, type Segment } from '../../core/segment.ts';
import { equalGeometries, segmentsOf } from '../../core/vertices.ts';
import { roundingTolerance } from '../../intersect/contact.ts';
import { area, bounds, boundsOfAll } from '../../measure/measure.ts';
import { makeValid } from '../../ops/clean/repair.ts';
import { addTopologicalPoints } from '../../ops/vertex/topological-points.ts';
import { SnapIndex } from '../../snapping/snap-index.ts';
import { bendSides } from './bend-sides.ts';
import { joinCorners } from './join-corners.ts';
import { openSidesOf } from './open-sides.ts';
import { withoutGaps, withoutOverlaps, withoutSplinters } from './slivers.ts';

/*
 * Polygons that were drawn one by one miss each other by a little. Corners that nearly meet become one, a side bends to
 * the corners that it nearly passes, and the slivers that are left go to a neighbour:
 *
 *   +-----+ +-----+        +-----+-----+
 *   |     | |     |        |     |     |
 *   |     | +-----+   →    |     +-----+
 *   |     |+------+        |     |     |
 *   +-----++------+        +-----+-----+
 */

/** A side that has bent may pass corners that it missed before. */
const BENDING_ROUNDS = 2;

/** A polygon that would keep less of its area is too small for the tolerance. */
const LEAST_SHARE = 0.25;

/** With a vertex wherever another has one on its outline. */
function noded(geometries: readonly Geometry[], reach: number): Geometry[] {
  const index = new SnapIndex(geometries.entries());
  return geometries.map((geometry, at) => {
    const near = index.keysIn(growBox(bounds(geometry) as Box, reach), (other) => other !== at);
    const corners = near.flatMap((other) => segmentsOf(geometries[other]).map(({ start }) => start));
    const result = addTopologicalPoints(geometry, corners, reach);
    return isRefusal(result) ? geometry : result;
  });
}

function snapped(
  geometries: readonly Geometry[],
  held: SnapIndex<Geometry>,
  tolerance: number,
  reach: number,
): Geometry[] {
  const isHeld = (place: Position): boolean => held.snap(place, { tolerance: reach, kinds: ['segment'] }) !== null;
  const isHeldSide = (segment: Segment): boolean => [0.5, 0, 1].every((t) => isHeld(pointOnSegment(segment, t)));
  let result = joinCorners(geometries, openSidesOf(geometries, isHeldSide).corners, tolerance, isHeld);
  for (let round = 0; round < BENDING_ROUNDS; round++) {
    result = bendSides(result, openSidesOf(result, isHeldSide), tolerance);
  }
  return result;
}

/** For valid polygons. */
function cleaned(given: readonly Geometry[], tolerance: number, kept: readonly Geometry[]): Geometry[] | Refusal {
  const box = boundsOfAll(given);
  if (!box) return [];
  const reach = roundingTolerance(box);
  const held = new SnapIndex(kept.map((geometry) => [geometry, geometry]));
  const moved: Geometry[] = [];
  const tooSmall = new Set<number>();
  for (const [at, geometry] of snapped(noded(given, reach), held, tolerance, reach).entries()) {
    const valid = withoutSplinters(given[at], geometry, tolerance);
    if (isRefusal(valid)) return valid;
    if (valid && area(valid) >= LEAST_SHARE * area(given[at])) moved.push(valid);
    else tooSmall.add(at);
  }
  if (tooSmall.size > 0) {
    const others = given.filter((_, at) => !tooSmall.has(at));
    const rest = cleaned(others, tolerance, [...kept, ...given.filter((_, at) => tooSmall.has(at))]);
    let next = 0;
    return isRefusal(rest) ? rest : given.map((geometry, at) => (tooSmall.has(at) ? geometry : rest[next++]));
  }
  const apart = withoutOverlaps(moved, tolerance);
  const closed = isRefusal(apart) ? apart : withoutGaps(apart, held, tolerance);
  return isRefusal(closed) ? closed : noded(closed, reach);
}

/**
 * Makes polygons share their boundaries vertex for vertex wherever they are within `tolerance` of each other, and closes
 * the gaps and overlaps between them that are no wider. The result has the order of `geometries`, and the very same
 * geometry for each that needs no change or is no polygon. Invalid ones are repaired. What lies on the outline of one of
 * `neighbours` stays there.
 */
export function cleanCoverage(
  geometries: readonly Geometry[],
  tolerance: number,
  neighbours: readonly Geometry[] = [],
): Geometry[] | Refusal {
  if (!(tolerance >= 0 && Number.isFinite(tolerance))) return refuse('bad_argument.tolerance');
  const polygons = new Map<number, Geometry>();
  for (const [at, geometry] of geometries.entries()) {
    if (geometry.parts.length === 0 || geometry.parts.some(({ kind }) => kind !== 'polygon')) continue;
    const valid = makeValid(geometry);
    if (isRefusal(valid)) return valid;
    if (valid) polygons.set(at, valid);
  }
  const clean = cleaned([...polygons.values()], tolerance, neighbours);
  if (isRefusal(clean)) return clean;
  const result = [...geometries];
  for (const [nth, at] of [...polygons.keys()].entries()) {
    if (!equalGeometries(clean[nth], geometries[at])) result[at] = clean[nth];
  }
  return result;
}
