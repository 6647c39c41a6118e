import { boxesIntersect } from '../box.ts';
import { fromParts, withParts } from '../construct.ts';
import type { Geometry, Layout, Part } from '../geometry.ts';
import { bounds, pathBox } from '../measure.ts';
import { withUnknownMeasures } from '../measures.ts';
import { buildGraph, type Edge, type Stroke, tooTangled, type Winding } from '../planar/graph.ts';
import { orientedLike, regions, ringStrokes, type Sides, windingsBeside } from '../planar/regions.ts';
import { samePlace } from '../position.ts';
import { isRefusal, type Refusal, refuse } from '../refusal.ts';
import { segmentize } from '../segmentize.ts';
import { hasArcs, isCurvedType } from '../type-name.ts';
import { isValid } from '../validity/validity.ts';
import { partsOfKind, wrongKind } from './guards.ts';

type Rule = (winding: Winding) => boolean;

export function sidesOf(strokes: readonly Stroke[]): Map<Edge, Sides> | Refusal {
  const edges = buildGraph(strokes);
  return edges ? windingsBeside(edges) : tooTangled();
}

function areValid(parts: readonly Part[]): boolean {
  return isValid(fromParts(parts, 'XY'));
}

/**
 * The valid polygons that cover where `isInside` holds. Validity is judged on chords, which can cross where arcs
 * only touch; the chords themselves are then used.
 */
export function fill(strokes: readonly Stroke[], isInside: Rule, sides = sidesOf(strokes)): Part[] | Refusal {
  if (isRefusal(sides)) return sides;
  const parts = regions(sides, isInside);
  if (areValid(parts)) return parts;
  const curved = fromParts(parts, 'XY');
  if (!hasArcs(curved)) return tooTangled();
  const rings = ringStrokes(segmentize(curved).parts, 0).map((stroke) => ({ ...stroke, simple: false }));
  return fill(rings, ([first]) => first > 0);
}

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
  const result = fill(ringStrokes(repaired, 0), ([first]) => first > 0);
  return isRefusal(result) ? result : orientedLike(result, repaired[0]);
}

/**
 * A valid geometry comes back as it is. Each polygon keeps what an odd number of its rings surround, and polygons that
 * overlap are united. What has collapsed to a lower dimension goes; `null` if nothing is left.
 */
export function makeValid(geometry: Geometry): Geometry | null | Refusal {
  if (isValid(geometry)) return geometry;
  const polygons = dissolve(partsOfKind(geometry, 'polygon'));
  if (isRefusal(polygons)) return polygons;
  const others = geometry.parts.filter(
    ({ kind, paths: [{ points }] }) =>
      kind === 'point' || (kind === 'line' && points.some((p) => !samePlace(p, points[0]))),
  );
  const parts = [...polygons, ...others];
  return parts.length ? fromParts(parts, geometry.layout, geometry.type) : null;
}

/** The parts of `geometries` in `layout`, with valid polygons. Repair goes first, as it would make up the measures. */
export function repairedIn(geometries: readonly Geometry[], layout: Layout): Part[] | Refusal {
  const parts: Part[] = [];
  for (const geometry of geometries) {
    const repaired = repairedParts(geometry.parts);
    if (isRefusal(repaired)) return repaired;
    for (const part of withUnknownMeasures(fromParts(repaired, geometry.layout), layout).parts) parts.push(part);
  }
  return parts;
}

function nearbyPolygons(geometry: Geometry, others: readonly Geometry[]): Geometry[] {
  const box = bounds(geometry);
  return others.map((other) => {
    const near = partsOfKind(other, 'polygon').filter((part) => box && boxesIntersect(box, pathBox(part.paths[0])));
    return isCurvedType(geometry.type) ? withParts(other, near) : segmentize(withParts(other, near));
  });
}

/** What `geometry` has within `others`, or outside them. It comes back as it is if that is all of it. */
function clip(geometry: Geometry, others: readonly Geometry[], within: boolean): Geometry | null | Refusal {
  if (geometry.parts.some((part) => part.kind !== 'polygon')) return wrongKind('Only polygons can overlap. Give one.');
  const clips = repairedIn(nearbyPolygons(geometry, others), geometry.layout);
  if (isRefusal(clips)) return clips;
  if (clips.length === 0) return within || geometry.parts.length === 0 ? null : geometry;
  const own = repairedParts(geometry.parts);
  if (isRefusal(own)) return own;
  const strokes = [...ringStrokes(own, 0), ...ringStrokes(clips, 1)];
  const sides = sidesOf(strokes);
  if (isRefusal(sides)) return sides;
  const isKept: Rule = ([first, second]) => first > 0 && second > 0 === within;
  const isLost: Rule = (winding) => winding[0] > 0 && !isKept(winding);
  const windings = [...sides.values()].flatMap(({ left, right }) => [left, right]);
  if (!windings.some(isKept)) return null;
  if (!windings.some(isLost)) return geometry;
  const parts = fill(strokes, isKept, sides);
  return isRefusal(parts) ? parts : fromParts(orientedLike(parts, own[0]), geometry.layout, geometry.type);
}

/**
 * A polygon less the polygons among `others`, which are repaired first if need be; `null` if nothing is left. A linear
 * type follows arcs by their chords.
 */
export function difference(geometry: Geometry, others: readonly Geometry[]): Geometry | null | Refusal {
  return clip(geometry, others, false);
}

/** The area that a polygon shares with the polygons among `others`; `null` if they at most touch. */
export function intersection(geometry: Geometry, others: readonly Geometry[]): Geometry | null | Refusal {
  return clip(geometry, others, true);
}

/** `difference`, refused if nothing is left. Without an overlap the very same geometry comes back. */
export function avoidIntersections(geometry: Geometry, others: readonly Geometry[]): Geometry | Refusal {
  if (geometry.parts.every((part) => part.kind !== 'polygon')) return geometry;
  return (
    difference(geometry, others) ??
    refuse('fully_covered', 'Other features cover all of this polygon. Draw it elsewhere, or allow overlaps.')
  );
}
