import {
  type Box,
  boxesIntersect,
  boxOf,
  equalGeometries,
  type Geometry,
  growBox,
  overlapOfBoxes,
  placeKey,
  segmentsOf,
  unionOfAllBoxes,
} from '@metes/geometry';
import { type Feature, type FeatureRef, featureKey } from '@metes/model';
import type { Binding } from './binding.ts';
import { type Breach, featuresOf } from './breach.ts';
import { type Breathe, findBreaches } from './check.ts';
import { newOrLarger } from './compare.ts';
import { type Difference, type Ground, groundBefore, isShaped, type Shaped } from './ground.ts';
import { Scene } from './scene.ts';
import { boxOfShape } from './shapes.ts';
import { RULE_RECORDS } from './types/registry.ts';
import type { Reshaping, RuleRecord } from './types/rule-record.ts';

/** A whole feature, before and after. */
export interface FeatureChange extends FeatureRef {
  readonly before?: Feature;
  readonly after?: Feature;
}

/** A breach that a change makes or enlarges. */
export interface CausedBreach extends Breach {
  readonly cause: FeatureRef;
}

/** What has happened to the ground. `changes` are those to be judged, and may be fewer than the `difference` has. */
export interface Happening {
  readonly ground: Ground;
  readonly difference: Difference;
  readonly changes: readonly FeatureChange[];
  readonly breathe: Breathe;
}

/** Each edge and each point, whichever way it runs. */
function piecesOf(geometry: Geometry | undefined): Map<string, Box> {
  const points = geometry?.parts.flatMap(({ kind, paths }) => (kind === 'point' ? paths[0].points : [])) ?? [];
  const edges = (geometry ? segmentsOf(geometry) : []).map(({ start, end, arc }): [string, Box] => [
    [start, end, ...(arc ? [arc.middle] : [])].map(placeKey).sort().join(';'),
    arc ? growBox(boxOf([arc.center]), arc.radius) : boxOf([start, end]),
  ]);
  return new Map([...points.map((p): [string, Box] => [placeKey(p), boxOf([p])]), ...edges]);
}

/** Around all that differs. One vertex of a county's boundary does not put every house in it in doubt. */
function boxOfDifference(before: Geometry | undefined, after: Geometry | undefined): Box[] {
  if (!before || !after) return [before ?? after].flatMap((only) => (only ? [boxOfShape(only)] : []));
  if (!boxesIntersect(boxOfShape(before), boxOfShape(after))) return [boxOfShape(before), boxOfShape(after)];
  const old = piecesOf(before);
  const now = piecesOf(after);
  const box = unionOfAllBoxes([...old, ...now].map(([key, own]) => (old.has(key) && now.has(key) ? null : own)));
  const whole = unionOfAllBoxes([boxOfShape(before), boxOfShape(after)]) as Box;
  return box ? [overlapOfBoxes(box, whole)] : [];
}

class Trial {
  readonly #binding: Binding;
  readonly #record: RuleRecord;
  readonly #happening: Happening;
  readonly #before: Scene;
  readonly #after: Scene;

  constructor(binding: Binding, happening: Happening) {
    this.#binding = binding;
    this.#record = RULE_RECORDS[binding.rule.type];
    this.#happening = happening;
    this.#before = new Scene(binding, groundBefore(happening.ground, happening.difference));
    this.#after = new Scene(binding, happening.ground);
  }

  verdict(): Promise<CausedBreach[]> {
    return this.#record.suspecter ? this.#byChange(this.#record.suspecter) : this.#byFeature();
  }

  /** The changes to the rule's own layer that it can tell from none. */
  #reshapings(): (Reshaping & FeatureRef)[] {
    const counting = (feature: Feature | undefined): Shaped | undefined =>
      this.#after.counts(feature) ? feature : undefined;
    return this.#happening.changes
      .filter(({ layer }) => layer === this.#binding.layer.id)
      .map(({ layer, id, before, after }) => ({ layer, id, before: counting(before), after: counting(after) }))
      .filter(({ before, after }) => !equalGeometries(before?.geometry ?? null, after?.geometry ?? null));
  }

  async #byChange(suspecter: NonNullable<RuleRecord['suspecter']>): Promise<CausedBreach[]> {
    const { difference, breathe } = this.#happening;
    const isChanged = ({ id }: Shaped): boolean => difference.has({ layer: this.#binding.layer.id, id });
    const suspect = suspecter({ before: this.#before, after: this.#after, isChanged });
    const reach = this.#record.reach?.(this.#binding) ?? 0;
    const changes = this.#reshapings();
    const shapes = changes.flatMap(({ before, after }) => [before, after]).filter(isShaped);
    await this.#after.preload(shapes.flatMap(({ geometry }) => this.#after.need('own', boxOfShape(geometry, reach))));

    const causes = new Map<Breach, FeatureRef>();
    const earlier = new Map<string, Breach>();
    const made: Breach[] = [];
    for (const { layer, id, ...change } of changes) {
      await breathe();
      const suspicion = await suspect(change);
      for (const breach of [...suspicion.breaches, ...suspicion.made])
        if (!causes.has(breach)) causes.set(breach, { layer, id });
      made.push(...suspicion.made);
      for (const breach of suspicion.breaches.length > 0 ? await suspicion.earlier() : [])
        earlier.set(breach.key, breach);
    }
    const doubtful = [...causes.keys()].filter((breach) => !made.includes(breach));
    const fresh = newOrLarger(this.#after, doubtful, [...earlier.values()], (each) => difference.has(each));
    return [...fresh, ...made].map((breach) => ({ ...breach, cause: causes.get(breach) as FeatureRef }));
  }

  /** Where the features that the rule's own are held against have changed, in its own CRS. */
  #changesOfOthers(): { cause: FeatureRef; box: Box }[] {
    const scene = this.#after;
    if (!scene.spansLayers && !this.#record.leansOnOthers) return [];
    const reach = this.#record.reach?.(this.#binding) ?? 0;
    const shape = (feature: Feature | undefined): Geometry | undefined =>
      isShaped(feature) ? scene.fromOther(feature).geometry : undefined;
    const changes = scene.spansLayers
      ? this.#happening.changes.filter(({ layer }) => layer === this.#binding.other.id)
      : this.#reshapings();
    return changes.flatMap(({ layer, id, before, after }) =>
      boxOfDifference(shape(before), shape(after)).map((box) => ({ cause: { layer, id }, box: growBox(box, reach) })),
    );
  }

  async #byFeature(): Promise<CausedBreach[]> {
    const { difference, breathe } = this.#happening;
    const own = this.#binding.layer.id;
    const suspects = new Map<string, { feature: Shaped; cause: FeatureRef }>();
    for (const { layer, id, after } of this.#reshapings())
      if (after) suspects.set(featureKey(layer, id), { feature: after, cause: { layer, id } });
    const others = this.#changesOfOthers();
    await this.#after.preload(others.flatMap(({ box }) => this.#after.need('own', box)));
    for (const { cause, box } of others) {
      for (const feature of await this.#after.own(box))
        if (!suspects.has(featureKey(own, feature.id))) suspects.set(featureKey(own, feature.id), { feature, cause });
    }
    const features = [...suspects.values()].map(({ feature }) => feature);
    const present = await findBreaches(this.#after, features, breathe);
    if (present.length === 0) return [];

    const earlier = await findBreaches(this.#before, await this.#forerunners(present), breathe);
    return newOrLarger(this.#after, present, earlier, (each) => difference.has(each)).map((breach) => {
      const causes = breach.ids.flatMap((id) => suspects.get(featureKey(own, id))?.cause ?? []);
      const isInvolved = ({ layer, id }: FeatureRef): boolean =>
        featuresOf(breach).some((each) => each.layer === layer && each.id === id);
      const partner = breach.other && difference.has(breach.other) ? breach.other : undefined;
      return { ...breach, cause: causes.findLast(isInvolved) ?? partner ?? causes[0] };
    });
  }

  /** The features of the breaches as they were, and the changed ones whose place they may have taken. */
  async #forerunners(breaches: readonly Breach[]): Promise<Shaped[]> {
    const { layer, tolerance } = this.#binding;
    const ids = new Set(breaches.flatMap((breach) => breach.ids));
    const found = new Map(
      this.#reshapings().flatMap(({ id, before }) => (before && ids.has(id) ? [[id, before]] : [])),
    );
    for (const { shape } of breaches) {
      for (const feature of await this.#before.own(boxOfShape(shape, tolerance))) {
        const { id } = feature;
        if (ids.has(id) || this.#happening.difference.has({ layer: layer.id, id })) found.set(id, feature);
      }
    }
    return [...found.values()];
  }
}

/** The breaches of one rule that the changes make or enlarge. Throws `Unchecked` if that cannot be told. */
export async function judge(binding: Binding, happening: Happening): Promise<CausedBreach[]> {
  return new Trial(binding, happening).verdict();
}
