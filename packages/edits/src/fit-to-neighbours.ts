import {
  avoidIntersections,
  type Box,
  bounds,
  boxOfEdgesAt,
  type Geometry,
  growBox,
  throughCorners,
} from '@metes/geometry';
import { featureKey, type Layer, mayReshape, transformBox, transformGeometry } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { cornersAmong, newPoints } from './changed-points.ts';
import { toleranceBetween } from './coincidence.ts';
import { isFollowing, reshapedKeys, type Shaping, type Step } from './proposal.ts';
import { rivalFinder } from './rivals.ts';
import { shapingOf } from './settle-shape.ts';
import type { Surroundings } from './surroundings.ts';
import { hasPolygon, withVerticesAt } from './tolerance.ts';

/** The layers that a shaping must keep clear of. */
export function obstacleLayers({ step, layer, geometry }: Shaping, surroundings: Surroundings): readonly Layer[] {
  return hasPolygon(geometry) && !isFollowing(step) ? surroundings.avoidedLayers(layer) : [];
}

interface Neighbour {
  /** In the CRS of the shaping. */
  readonly geometry: Geometry;
  /** Topological editing will give it the new vertices that lie on its outline. */
  readonly bends: boolean;
}

/**
 * Fits each polygon of an edit to its neighbours: new edges go through the corners that they barely miss, and the polygon is
 * cut back to free ground. Features that the edit reshapes together cut each other only as rivals, and a new one gives way
 * to those `settled` before it. A split takes no ground, so its pieces are not cut. One that follows fits already.
 */
export function neighbourFitter(
  steps: readonly Step[],
  surroundings: Surroundings,
): (shaping: Shaping, settled: readonly Shaping[]) => Geometry | Refusal {
  const leaving = reshapedKeys(steps);
  const split = new Set<string>();
  for (const step of steps) {
    const key = featureKey(step.layer, step.id);
    if (step.op === 'insert' && step.parent?.as === 'split')
      split.add(key).add(featureKey(step.layer, step.parent.feature.id));
  }
  const groundOfRivals = rivalFinder(
    steps.flatMap((step) => shapingOf(step, surroundings) ?? []),
    surroundings,
  );

  function standing(layer: Layer, other: Layer, box: Box): Neighbour[] {
    const there = transformBox(box, surroundings.transform(layer, other));
    const isTopological = surroundings.topologicalLayers.some(({ id }) => id === other.id);
    return (there ? surroundings.featuresIn(other, there) : []).flatMap(({ id, geometry: stored }) => {
      if (!hasPolygon(stored) || leaving.has(featureKey(other.id, id))) return [];
      const geometry = transformGeometry(stored, surroundings.transform(other, layer));
      return geometry ? [{ geometry, bends: isTopological && mayReshape(surroundings.access, other, id) }] : [];
    });
  }

  return (shaping, settled) => {
    const { step, layer, before } = shaping;
    const avoided = split.has(featureKey(layer.id, step.id)) ? [] : obstacleLayers(shaping, surroundings);
    const adjoining = [...new Set([...avoided, ...surroundings.topologicalLayers])];
    if (adjoining.length === 0 || !hasPolygon(shaping.geometry) || isFollowing(step)) return shaping.geometry;
    const fresh = cornersAmong(newPoints(before, shaping.geometry), shaping.geometry);
    const changed = step.exact ? null : boxOfEdgesAt(shaping.geometry, fresh);
    const geometry = adjoining.reduce((bent, other) => {
      const { edgeReach } = toleranceBetween(surroundings, other, layer);
      const near = changed ? standing(layer, other, growBox(changed, edgeReach)).map((each) => each.geometry) : [];
      return throughCorners(bent, near, edgeReach, fresh);
    }, shaping.geometry);

    const obstacles = avoided.flatMap((other) => {
      const reaches = [toleranceBetween(surroundings, other, layer).vertexReach];
      const earlier = step.op === 'insert' ? settled.filter((each) => each.layer.id === other.id) : [];
      return [
        ...standing(layer, other, bounds(geometry) as Box).map((each) =>
          each.bends ? withVerticesAt(each.geometry, fresh, reaches) : each.geometry,
        ),
        ...earlier.flatMap((each) => transformGeometry(each.geometry, surroundings.transform(other, layer)) ?? []),
      ];
    });
    return avoided.length > 0 ? avoidIntersections(geometry, [...obstacles, ...groundOfRivals(shaping)]) : geometry;
  };
}
