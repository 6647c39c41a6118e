import { avoidIntersections, bounds, type Geometry } from '@metes/geometry';
import { featureKey, type Layer, type Refusal, transformBox, transformGeometry } from '@metes/model';
import type { Shaping, Step, Surroundings } from './proposal.ts';

/** The layers that a shaping must keep clear of. */
export function obstacleLayers({ layer, geometry }: Shaping, world: Surroundings): readonly Layer[] {
  return geometry.parts.some(({ kind }) => kind === 'polygon') ? world.avoidedLayers(layer) : [];
}

/**
 * Returns the function that cuts each shaping of an edit back to free ground. Features that the edit reshapes together
 * do not cut each other, though a new one gives way to those `settled` before it. A split takes no ground, so its
 * pieces are left alone.
 */
export function overlapAvoider(
  steps: readonly Step[],
  world: Surroundings,
): (shaping: Shaping, settled: readonly Shaping[]) => Geometry | Refusal {
  const leaving = new Set<string>();
  const split = new Set<string>();
  for (const step of steps) {
    const key = featureKey(step.layer, step.id);
    if (step.op === 'delete' || step.geometry !== undefined) leaving.add(key);
    if (step.op === 'insert' && step.parent?.as === 'split')
      split.add(key).add(featureKey(step.layer, step.parent.feature.id));
  }
  return (shaping, settled) => {
    const { step, layer, geometry } = shaping;
    const layers = obstacleLayers(shaping, world);
    const box = layers.length > 0 && !split.has(featureKey(layer.id, step.id)) && bounds(geometry);
    if (!box) return geometry;
    const obstacles = layers.flatMap((other) => {
      const there = transformBox(box, world.transform(layer, other));
      const standing = (there ? world.featuresIn(other, there) : []).filter(
        ({ id }) => !leaving.has(featureKey(other.id, id)),
      );
      const earlier = step.op === 'insert' ? settled.filter((each) => each.layer.id === other.id) : [];
      const toLayer = world.transform(other, layer);
      return [...standing, ...earlier].flatMap(
        (each) => (each.geometry && transformGeometry(each.geometry, toLayer)) ?? [],
      );
    });
    return avoidIntersections(geometry, obstacles);
  };
}
