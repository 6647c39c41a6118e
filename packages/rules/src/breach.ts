import type { Geometry } from '@metes/geometry';
import { type FeatureId, type FeatureRef, isError, type Rule } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';

/** One place where a rule is broken. */
export interface Breach {
  /** The same whenever this breach is found. */
  readonly key: string;
  readonly rule: Rule;
  /** The rule's own layer. */
  readonly layer: string;
  /** Its features that are at fault or, for a gap, those around it. A check lists the breach with the first. */
  readonly ids: readonly FeatureId[];
  /** The feature of the layer that the rule names, if one is at fault too. */
  readonly other?: FeatureRef;
  /** What to show, in the CRS of `layer`: the faulty area, stretch, place or feature. */
  readonly shape: Geometry;
  /** How bad it is, to compare with others of its rule: an area, a length, a distance or a count. */
  readonly size: number;
  /** By how much an end or a point misses, if that is near enough to tell. */
  readonly miss?: number;
  /** For people, like "4.2 m²". */
  readonly amount: string;
  /** Set where `size` is not that of `shape`. It tells apart the breaches of one feature wherever that lies, like its two ends. */
  readonly spot?: string;
}

export function featuresOf({ layer, ids, other }: Pick<Breach, 'layer' | 'ids' | 'other'>): FeatureRef[] {
  return [...ids.map((id) => ({ layer, id })), ...(other ? [other] : [])];
}

/** Errors before warnings, then rule by rule, and the largest first. Of loose ends the narrowest miss comes first, as it is least likely meant. */
export function byRank(a: Breach, b: Breach): number {
  const byText = (left: string, right: string): number => Number(left > right) - Number(left < right);
  return (
    Number(isError(b.rule)) - Number(isError(a.rule)) ||
    byText(a.layer, b.layer) ||
    byText(a.rule.id, b.rule.id) ||
    Number(b.size > a.size) - Number(b.size < a.size) ||
    (a.miss ?? Number.MAX_VALUE) - (b.miss ?? Number.MAX_VALUE) ||
    byText(a.key, b.key)
  );
}

/** The breach as a sentence. `nameOf` gives a name that can stand in the middle of one. */
export function describeBreach(
  breach: Breach,
  nameOf: (feature: FeatureRef) => string,
  layerName: (id: string) => string,
): Refusal {
  const { rule, amount } = breach;
  const [feature, other = ''] = featuresOf(breach).slice(0, 2).map(nameOf);
  const layer = layerName(rule.layer ?? breach.layer);
  const refusal = refuse(`rule_broken.${rule.type}`, { feature, other, amount, layer });
  return { ...refusal, reason: refusal.reason[0].toUpperCase() + refusal.reason.slice(1) };
}
