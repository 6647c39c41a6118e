import { lineEndsOf } from '@metes/edits/line-ends';
import { crossingPlaces, distance, type Geometry, point, segmentizeWithin, vertexCount } from '@metes/geometry';
import { equals, hausdorffDistance } from '../predicates.ts';
import { boxOfShape, outside, partsOf, sharedArea } from '../shapes.ts';
import { type RuleRecord, withinTolerance } from './rule-record.ts';

/* The rules that two features break together. */

/** JSTS compares every vertex of one shape with every edge of the other. */
const MOST_COMPARED = 1_000_000;

export const noOverlap: RuleRecord = {
  reach: withinTolerance,
  finder: (scene) => async (feature) => {
    const { tolerance } = scene.binding;
    const near = await scene.around(feature);
    const shapes = near.map(({ geometry }) => geometry);
    // Most features overlap nothing, which one overlay shows.
    if (near.length > 1 && !sharedArea(feature.geometry, shapes, tolerance)) return [];
    return near.flatMap((other) => {
      const shape = sharedArea(feature.geometry, [other.geometry], tolerance);
      return shape ? scene.pairBreach(feature, other, { shape }) : [];
    });
  },
};

function areTwins(a: Geometry, b: Geometry, tolerance: number): boolean {
  const box = boxOfShape(b);
  if (a.parts[0].kind !== b.parts[0].kind) return false;
  if (boxOfShape(a).some((side, at) => Math.abs(side - box[at]) > tolerance)) return false;
  if (equals(a, b)) return true;
  const first = segmentizeWithin(a, tolerance / 4);
  const second = segmentizeWithin(b, tolerance / 4);
  const apart =
    vertexCount(first) * vertexCount(second) <= MOST_COMPARED ? hausdorffDistance(first, second) : undefined;
  return apart === undefined ? !outside(a, [b], tolerance) && !outside(b, [a], tolerance) : apart <= tolerance;
}

export const noDuplicates: RuleRecord = {
  reach: withinTolerance,
  finder: (scene) => async (feature) =>
    (await scene.around(feature))
      .filter(({ geometry }) => areTwins(feature.geometry, geometry, scene.binding.tolerance))
      .map((twin) => scene.pairBreach(feature, twin, { shape: feature.geometry, size: 1, amount: '', spot: '' })),
};

export const noCrossings: RuleRecord = {
  reach: withinTolerance,
  finder: (scene) => async (feature) => {
    const lines = partsOf(feature.geometry, 'line');
    const near = lines ? await scene.around(feature) : [];
    return near.flatMap((other) => {
      const ends = [feature, other].flatMap(({ geometry }) => lineEndsOf(geometry));
      const places = crossingPlaces(lines as Geometry, other.geometry).filter((place) =>
        ends.every(({ position }) => distance(position, place) > scene.binding.tolerance),
      );
      return places.map((place) => scene.pairBreach(feature, other, { shape: point(place), amount: '' }));
    });
  },
};
