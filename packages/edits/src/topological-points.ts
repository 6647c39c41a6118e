import { addTopologicalPoints, boxOf, type Geometry, growBox, type Position } from '@metes/geometry';
import {
  capabilityRefusal,
  type FeatureId,
  featureKey,
  isDraftId,
  isFinitePosition,
  isRefusal,
  type Layer,
  type Update,
} from '@metes/model';
import { newPoints } from './changed-points.ts';
import { coincidenceReach } from './coincidence.ts';
import type { Shaping, Step, Surroundings } from './proposal.ts';

/** Whoever may add a feature may change it until it is saved. */
export function mayReshape({ role }: Pick<Surroundings, 'role'>, layer: Layer, id: FeatureId): boolean {
  return !capabilityRefusal(role, layer, isDraftId(id) ? 'insert' : 'updateGeometry');
}

/** Updates, in place of the geometries of `steps`, that give each feature a vertex where a new vertex of another lies on its outline. */
export function topologicalUpdates(
  shapings: readonly Shaping[],
  steps: readonly Step[],
  world: Surroundings,
): Update[] {
  if (world.topologicalLayers.length === 0) return [];
  const sources = shapings
    .map(({ layer, before, geometry }) => ({ layer, points: newPoints(before, geometry) }))
    .filter(({ points }) => points.length > 0);
  return world.topologicalLayers.flatMap((layer) => {
    const near = new Map<string, { id: FeatureId; geometry: Geometry | null; points: Position[] }>();
    const own = steps.filter(
      (step) => step.layer === layer.id && (step.op === 'delete' || step.geometry !== undefined),
    );
    const all: Position[] = [];
    let reach = 0;
    for (const source of sources) {
      const points = source.points.map(world.transform(source.layer, layer)).filter(isFinitePosition);
      if (points.length === 0) continue;
      reach = Math.max(reach, coincidenceReach(world, source.layer, layer, points[0]));
      for (const { id, geometry } of world.featuresIn(layer, growBox(boxOf(points), reach))) {
        const key = featureKey(layer.id, id);
        near.set(key, { id, geometry, points: points.concat(near.get(key)?.points ?? []) });
      }
      for (const position of points) all.push(position);
    }
    // A feature of the edit itself is not yet where the surroundings have it.
    for (const step of own) {
      const geometry = step.op === 'delete' ? null : (step.geometry ?? null);
      near.set(featureKey(layer.id, step.id), { id: step.id, geometry, points: all });
    }
    return [...near.values()].flatMap(({ id, geometry, points }): Update[] => {
      if (!geometry || points.length === 0 || !mayReshape(world, layer, id)) return [];
      const noded = addTopologicalPoints(geometry, points, reach);
      return isRefusal(noded) ? [] : [{ op: 'update', layer: layer.id, id, geometry: noded }];
    });
  });
}
