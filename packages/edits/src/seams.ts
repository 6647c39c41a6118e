import {
  boxOf,
  distance,
  type Geometry,
  growBox,
  nearestOnSegment,
  type Position,
  pathsOf,
  placeKey,
  roundingTolerance,
  type Segment,
  SnapIndex,
  segmentBox,
  segmentsOf,
  throughCorners,
} from '@metes/geometry';
import { type FeatureId, featureKey, type Layer, mayReshape } from '@metes/model';
import { cornersAmong, newPoints } from './changed-points.ts';
import { reachOf } from './coincidence.ts';
import type { Surroundings } from './surroundings.ts';
import { hasPolygon, withVerticesAt } from './tolerance.ts';

/*
 * An edge that gains a vertex a millimetre beside it bends along its whole length, into or away from a neighbour that lay
 * against it without sharing its corners. Such a seam is closed by giving each of the two the corners of the other.
 */

export interface Bend {
  readonly layer: Layer;
  readonly id: FeatureId;
  readonly before: Geometry;
  readonly after: Geometry;
}

/** The vertices that it has gained beside its outline, and not on it. */
function kinksOf({ before, after }: Bend, reach: number): Position[] {
  const outline = new SnapIndex([[0, before]]);
  return cornersAmong(newPoints(before, after), after).filter((place) => {
    const away = outline.snap(place, { tolerance: reach, kinds: ['segment'] })?.distance ?? 0;
    return away > roundingTolerance(boxOf([place]));
  });
}

/** The ends of `edge` that are on `other`, if the two run together and do not only meet. */
function endsAlong(edge: Segment, other: Geometry, reach: number): Position[] | null {
  const index = new SnapIndex([[0, other]]);
  const ends = [edge.start, edge.end].filter((end) => index.snap(end, { tolerance: reach, kinds: ['segment'] }));
  const corners = index
    .verticesIn(growBox(segmentBox(edge), reach))
    .map(({ position }) => position)
    .filter((corner) => distance(nearestOnSegment(edge, corner), corner) <= reach);
  const contacts = [...ends, ...corners];
  return contacts.some((place) => distance(place, contacts[0]) > 2 * reach) ? ends : null;
}

/**
 * The polygons that have to gain vertices for the `bends`, by `featureKey`. `edited` has the geometries that the edit
 * gives to features.
 */
export function closeSeams(
  bends: readonly Bend[],
  edited: ReadonlyMap<string, Geometry | null>,
  surroundings: Surroundings,
): Map<string, Bend> {
  const closed = new Map<string, Bend>();
  const waiting = bends.filter(({ after }) => hasPolygon(after));
  const current = (layer: Layer, id: FeatureId, stored: Geometry | null): Geometry | null => {
    const key = featureKey(layer.id, id);
    return closed.get(key)?.after ?? (edited.has(key) ? (edited.get(key) ?? null) : stored);
  };
  for (const bend of waiting) {
    const { layer } = bend;
    const reach = reachOf(layer, surroundings);
    const kinks = new Set(kinksOf(bend, reach).map(placeKey));
    if (kinks.size === 0) continue;
    const isKink = (place: Position): boolean => kinks.has(placeKey(place));
    const edges = segmentsOf(bend.after).filter(({ start, end }) => isKink(start) || isKink(end));
    const neighbours: Geometry[] = [];
    for (const edge of edges) {
      for (const { id, geometry } of surroundings.featuresIn(layer, growBox(segmentBox(edge), reach))) {
        const before = id === bend.id ? null : current(layer, id, geometry);
        const ends = hasPolygon(before) && endsAlong(edge, before, reach);
        if (!before || !ends) continue;
        neighbours.push(before);
        const after = mayReshape(surroundings.access, layer, id) ? withVerticesAt(before, ends, [reach]) : before;
        if (after === before) continue;
        closed.set(featureKey(layer.id, id), { layer, id, before, after });
        waiting.push({ layer, id, before, after });
      }
    }
    const before = current(layer, bend.id, bend.after) as Geometry;
    const vertices = pathsOf(before).flatMap(({ points }) => points.filter(isKink));
    const after = throughCorners(before, neighbours, reach, vertices);
    if (after !== before) closed.set(featureKey(layer.id, bend.id), { ...bend, before, after });
  }
  return closed;
}
