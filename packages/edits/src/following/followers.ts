import { type Box, follow, type Geometry, type Lead as Shapes, SnapIndex } from '@metes/geometry';
import { type FeatureId, featureKey, type Layer, transformBox } from '@metes/model';
import { newPoints } from '../changed-points.ts';
import { reachOf } from '../coincidence.ts';
import { onGrid } from '../grid-precision.ts';
import { reshapedKeys, type Step } from '../proposal.ts';
import type { Surroundings } from '../surroundings.ts';
import type { Lead } from './leads.ts';
import { OneCrs } from './one-crs.ts';

/** A feature that has a part in a boundary that moves, with geometries in the CRS of its layer. */
export interface Sharer {
  readonly layer: Layer;
  readonly id: FeatureId;
  readonly before: Geometry;
  readonly after: Geometry;
  /** Unless it only follows. */
  readonly lead?: Lead;
}

export interface Manner {
  readonly keepsVertices?: boolean;
  readonly isProportional?: boolean;
}

/** Whether it goes anywhere, and does not only gain or lose vertices along its outline. */
export function moves({ layer, before, after }: Sharer, surroundings: Surroundings): boolean {
  const tolerance = reachOf(layer, surroundings);
  const leaves = (from: Geometry, to: Geometry): boolean => {
    const index = new SnapIndex([[0, from]]);
    return newPoints(from, to).some((place) => !index.snap(place, { tolerance, kinds: ['vertex', 'segment'] }));
  };
  return leaves(before, after) || leaves(after, before);
}

/** By `featureKey`, what becomes of the features of the topological layers that lie on what `leads` change. */
export function sharersOf(
  leads: readonly Lead[],
  steps: readonly Step[],
  manner: Manner,
  surroundings: Surroundings,
): Map<string, Sharer> {
  const [{ layer: home }] = leads;
  const space = new OneCrs(home, surroundings);
  const known = new Map<string, Omit<Sharer, 'after'>>();
  const led = new Map<string, Shapes>();
  for (const lead of leads) {
    const { layer, step, before } = lead;
    const shapes = { before: space.from(layer, before), after: space.from(layer, lead.geometry) };
    const key = featureKey(layer.id, step.id);
    known.set(key, { layer, id: step.id, before, lead });
    if (shapes.before && shapes.after) led.set(key, { before: shapes.before, after: shapes.after });
  }
  const taken = reshapedKeys(steps);
  const leavesPoints = leads.some(({ step }) => step.leaves === 'points');

  function standingIn(layer: Layer, box: Box): [string, Geometry][] {
    const there = transformBox(box, surroundings.transform(home, layer));
    const found = (there ? surroundings.featuresIn(layer, there) : []).flatMap(
      ({ id, geometry }): [string, Geometry][] => {
        const key = featureKey(layer.id, id);
        if (!geometry || taken.has(key) || (leavesPoints && geometry.parts[0]?.kind === 'point')) return [];
        const converted = space.from(layer, geometry);
        known.set(key, { layer, id, before: geometry });
        return converted ? [[key, converted]] : [];
      },
    );
    return found.sort(([a], [b]) => (a < b ? -1 : 1));
  }

  const { precision } = home;
  const results = follow(led, {
    ...manner,
    reach: reachOf(home, surroundings),
    round: precision ? (position) => onGrid(position, precision) : undefined,
    near: (box) => surroundings.topologicalLayers.flatMap((layer) => standingIn(layer, box)),
  });
  return new Map(
    Array.from(results, ([key, result]) => {
      const sharer = known.get(key) as Omit<Sharer, 'after'>;
      const given = sharer.lead?.geometry ?? sharer.before;
      const after = result === space.from(sharer.layer, given) ? given : space.into(sharer.layer, result);
      return [key, { ...sharer, after }];
    }),
  );
}
