import { boxesIntersect } from '@metes/geometry';
import type { Binding } from './binding.ts';
import type { Breach } from './breach.ts';
import type { Ground, Shaped } from './ground.ts';
import { Scene } from './scene.ts';
import { boxOfShape } from './shapes.ts';
import { RULE_RECORDS } from './types/registry.ts';

/** Lets other work have a turn. It is called between features, and may end the work by throwing. */
export type Breathe = () => Promise<void>;

/** The breaches that the features have a part in, each once. */
export async function findBreaches(scene: Scene, features: readonly Shaped[], breathe: Breathe): Promise<Breach[]> {
  const record = RULE_RECORDS[scene.binding.rule.type];
  const reach = record.reach?.(scene.binding);
  if (reach !== undefined)
    await scene.preload(features.flatMap(({ geometry }) => scene.need('others', boxOfShape(geometry, reach))));
  const find = record.finder(scene);
  const found = new Map<string, Breach>();
  for (const feature of features) {
    await breathe();
    for (const breach of await find(feature)) found.set(breach.key, breach);
  }
  return [...found.values()];
}

/** The breaches that are listed with one of the features. Done for each feature of a layer, it gives each breach once. */
export async function checkFeatures(
  binding: Binding,
  ground: Ground,
  features: readonly Shaped[],
  breathe: Breathe,
): Promise<Breach[]> {
  const scene = new Scene(binding, ground);
  const counting = features.filter((feature) => scene.counts(feature));
  const ids = new Set(counting.map(({ id }) => id));
  return (await findBreaches(scene, counting, breathe)).filter((breach) => ids.has(breach.ids[0]));
}

/** Around a breach with more features than this, only its own are looked at. */
const MOST_BYSTANDERS = 50;

/** What is left of breaches that were found earlier. `own` are those of their features that the caller has at hand. */
export async function findAgain(
  binding: Binding,
  ground: Ground,
  known: readonly Pick<Breach, 'ids' | 'shape' | 'spot'>[],
  own: readonly Shaped[],
  breathe: Breathe,
): Promise<Breach[]> {
  const scene = new Scene(binding, ground);
  const boxes = known.map(({ shape }) => boxOfShape(shape, binding.tolerance));
  const suspects = new Map(own.filter((feature) => scene.counts(feature)).map((feature) => [feature.id, feature]));
  for (const [at, box] of boxes.entries()) {
    const near = await scene.own(box);
    // A piece of a feature may have taken its breach over.
    for (const feature of near)
      if (near.length <= MOST_BYSTANDERS || known[at].ids.includes(feature.id)) suspects.set(feature.id, feature);
  }
  const isKnown = ({ ids, shape, spot }: Breach): boolean => {
    const box = boxOfShape(shape);
    const hasMoved = (each: (typeof known)[number]): boolean =>
      spot !== undefined && each.spot === spot && String(each.ids) === String(ids);
    return boxes.some((each) => boxesIntersect(each, box)) || known.some(hasMoved);
  };
  return (await findBreaches(scene, [...suspects.values()], breathe)).filter(isKnown);
}
