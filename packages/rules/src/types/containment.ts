import {
  containsPoint,
  type Geometry,
  hasArcs,
  leastBy,
  outlineOf,
  SnapIndex,
  segmentizeWithin,
  stretchesBeyond,
  vertexCount,
} from '@metes/geometry';
import { counted } from '@metes/model';
import { covers, interiorsMeet } from '../predicates.ts';
import { boxOfShape, extentOf, outside, partsOf, toleranceAmong } from '../shapes.ts';
import { type RuleRecord, withinTolerance } from './rule-record.ts';

/* The rules about what lies in or on the features of another layer. */

/** JSTS builds the graph of both shapes for each question, which a boundary of a whole town makes slow. */
const MOST_RELATED_VERTICES = 200;

const indexes = new WeakMap<Geometry, SnapIndex<true>>();

/** A quick yes for most features. Without it, what is outside has to be measured. */
function plainlyCovers(container: Geometry, geometry: Geometry): boolean {
  if (vertexCount(container) <= MOST_RELATED_VERTICES && !hasArcs(container) && !hasArcs(geometry))
    return covers(container, geometry) === true;
  const index = indexes.get(container) ?? new SnapIndex<true>([[true, container]]);
  indexes.set(container, index);
  const box = boxOfShape(geometry);
  return index.segmentsIn(box).length === 0 && containsPoint(container, [box[0], box[1]]);
}

function polygonsOf(features: readonly { geometry: Geometry }[]): Geometry[] {
  return features.flatMap(({ geometry }) =>
    geometry.parts.every(({ kind }) => kind === 'polygon') ? geometry : (partsOf(geometry, 'polygon') ?? []),
  );
}

/** `leftOver` gives what lies outside, among the polygons around. */
function lyingIn(leftOver: (geometry: Geometry, around: Geometry[], tolerance: number) => Geometry | null): RuleRecord {
  return {
    reach: withinTolerance,
    leansOnOthers: true,
    finder: (scene) => async (feature) => {
      const { id, geometry } = feature;
      const around = polygonsOf(await scene.around(feature));
      if (around.some((container) => plainlyCovers(container, geometry))) return [];
      const shape = leftOver(geometry, around, scene.binding.tolerance);
      return shape ? [scene.breach({ ids: [id], shape })] : [];
    },
  };
}

export const coveredBy = lyingIn(outside);

export const within = lyingIn((geometry, around, tolerance) => {
  if (around.length === 0) return outside(geometry, [], tolerance);
  const shapes = around.map((container) => outside(geometry, [container], tolerance));
  return leastBy(shapes, (shape) => (shape ? extentOf(shape) : 0)) ?? null;
});

export const boundaryOn: RuleRecord = {
  reach: withinTolerance,
  leansOnOthers: true,
  finder: (scene) => async (feature) => {
    const around = (await scene.around(feature)).map(({ geometry }) => geometry);
    const reach = toleranceAmong([feature.geometry, ...around], scene.binding.tolerance);
    const shape = stretchesBeyond(outlineOf(feature.geometry), around, reach);
    return shape ? [scene.breach({ ids: [feature.id], shape })] : [];
  },
};

/** What only touches the boundary is in neither of the polygons that share it. */
function contains(polygon: Geometry, geometry: Geometry, tolerance: number): boolean {
  if (!plainlyCovers(polygon, geometry) && outside(geometry, [polygon], tolerance)) return false;
  return interiorsMeet(segmentizeWithin(polygon, tolerance), geometry) ?? true;
}

export const containsOne: RuleRecord = {
  reach: withinTolerance,
  leansOnOthers: true,
  finder: (scene) => async (feature) => {
    const polygon = partsOf(feature.geometry, 'polygon');
    if (!polygon) return [];
    const around = await scene.around(feature);
    const count = around.filter(({ geometry }) => contains(polygon, geometry, scene.binding.tolerance)).length;
    if (count === 1) return [];
    const amount = count === 0 ? 'no feature' : counted(count, 'feature');
    const spot = count === 0 ? 'none' : 'several';
    return [scene.breach({ ids: [feature.id], shape: polygon, size: Math.abs(count - 1), amount, spot })];
  },
};
