import { boxOf, type Geometry, growBox, type Position, SnapIndex } from '@metes/geometry';
import { type Feature, featureKey, isFinitePosition, type Layer, mayReshape, type Update } from '@metes/model';
import { cornersAmong, newPoints } from './changed-points.ts';
import { coincidenceReach, toleranceBetween } from './coincidence.ts';
import { isFollowing, type Shaping, type Step } from './proposal.ts';
import { type Bend, closeSeams } from './seams.ts';
import type { Surroundings } from './surroundings.ts';
import { withVerticesAt } from './tolerance.ts';

interface Source {
  readonly key: string;
  /** In the CRS of the layer that may gain them. */
  readonly points: readonly Position[];
  /** Within this they are on an edge but for rounding, and within `vertexReach` they count as on it. */
  readonly reach: number;
  readonly vertexReach: number;
}

function bendsIn(layer: Layer, sources: readonly Source[], steps: readonly Step[], surroundings: Surroundings): Bend[] {
  const edited = new Map<string, Pick<Feature, 'id' | 'geometry'>>();
  for (const step of steps) {
    const geometry = step.op === 'delete' ? null : step.geometry;
    if (step.layer === layer.id && geometry !== undefined)
      edited.set(featureKey(layer.id, step.id), { id: step.id, geometry });
  }
  const fitted = new Set(
    steps.filter((step) => step.op === 'update' && step.shares).map((step) => featureKey(step.layer, step.id)),
  );
  // The features of the edit itself are not yet where the surroundings have them.
  const editedIndex = new SnapIndex(
    [...edited].flatMap(([key, { geometry }]) => (geometry ? [[key, geometry] as const] : [])),
  );
  const near = new Map<string, { feature: Pick<Feature, 'id' | 'geometry'>; sources: Source[] }>();
  for (const source of sources) {
    const box = growBox(boxOf(source.points), Math.max(source.reach, source.vertexReach));
    const standing = surroundings.featuresIn(layer, box).filter(({ id }) => !edited.has(featureKey(layer.id, id)));
    for (const feature of [...standing, ...editedIndex.keysIn(box).flatMap((key) => edited.get(key) ?? [])]) {
      const key = featureKey(layer.id, feature.id);
      if (key !== source.key && !near.get(key)?.sources.push(source)) near.set(key, { feature, sources: [source] });
    }
  }
  return [...near.values()].flatMap(({ feature: { id, geometry }, sources: own }): Bend[] => {
    if (!geometry || !mayReshape(surroundings.access, layer, id)) return [];
    // Beside a sharp junction, a vertex of the shared boundary is also near the edge that leaves it.
    const isFitted = !layer.precision && fitted.has(featureKey(layer.id, id));
    const reaches = (isFitted ? (['reach'] as const) : (['reach', 'vertexReach'] as const)).map((name) =>
      own.reduce((most, each) => Math.max(most, each[name]), 0),
    );
    const noded = withVerticesAt(
      geometry,
      own.flatMap(({ points }) => points),
      reaches,
    );
    return noded === geometry ? [] : [{ layer, id, before: geometry, after: noded }];
  });
}

/** Gives each feature a vertex where a new vertex of another lies on its outline. These outrank `steps`. */
export function topologicalUpdates(
  shapings: readonly Shaping[],
  steps: readonly Step[],
  surroundings: Surroundings,
): Update[] {
  if (surroundings.topologicalLayers.length === 0) return [];
  const fresh = shapings.map(({ step, before, geometry }) =>
    isFollowing(step) ? [] : cornersAmong(newPoints(before, geometry), geometry),
  );
  const noded = surroundings.topologicalLayers.flatMap((layer) => {
    const sources = shapings.flatMap(({ step, layer: from }, i): Source[] => {
      const points = fresh[i].map(surroundings.transform(from, layer)).filter(isFinitePosition);
      if (points.length === 0) return [];
      const reach = coincidenceReach(surroundings, from, layer, points[0]);
      return [
        {
          key: featureKey(from.id, step.id),
          points,
          reach,
          vertexReach: toleranceBetween(surroundings, from, layer).vertexReach,
        },
      ];
    });
    return bendsIn(layer, sources, steps, surroundings);
  });
  const followed = shapings.flatMap(({ step, layer, before, geometry }) =>
    isFollowing(step) && before ? { layer, id: step.id, before, after: geometry } : [],
  );
  const bends = new Map(noded.map((bend) => [featureKey(bend.layer.id, bend.id), bend]));
  const edited = new Map<string, Geometry | null>();
  for (const step of steps) {
    const geometry = step.op === 'delete' ? null : step.geometry;
    if (geometry !== undefined) edited.set(featureKey(step.layer, step.id), geometry);
  }
  for (const [key, { after }] of bends) edited.set(key, after);
  for (const [key, bend] of closeSeams([...noded, ...followed], edited, surroundings)) bends.set(key, bend);
  return Array.from(bends.values(), ({ layer, id, after }) => ({ op: 'update', layer: layer.id, id, geometry: after }));
}
