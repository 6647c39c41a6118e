import { sizeOf } from '@metes/edits/inherit-properties';
import type { Succession } from '@metes/edits/rebase/follow-vertices';
import {
  type Change,
  equalValues,
  type Feature,
  type FeatureId,
  type Field,
  type Layer,
  type Properties,
  propertyOf,
  type Value,
} from '@metes/model';

/*
 * What becomes of values when an edit is done again. Where it would still replace one that a teammate has set, the change
 * says that its author saw the older value. Saving then asks, and tells the teammate, as in any conflict.
 */

/** A value that an edit has set, and the one that it replaced. */
export type Setting = readonly [name: string, value: Value, old: Value];

export interface Inherited {
  readonly properties: Properties;
  readonly seen: Properties;
}

/** In parts that add up to it. */
function sharesOf({ type }: Field, value: number, heirs: readonly Feature[]): number[] {
  const sizes = heirs.map(({ geometry }) => sizeOf(geometry));
  const sum = (count: number): number => sizes.slice(0, count).reduce((total, size) => total + size, 0);
  const upTo = (count: number): number => {
    const share = (value * sum(count)) / sum(sizes.length);
    return type === 'integer' ? Math.round(share) : share;
  };
  return sizes.map((_, at) => upTo(at + 1) - upTo(at));
}

/** For each heir, its new value and the one that may be replaced unasked. Undefined where it keeps its own. */
function settingsFor(
  field: Field | undefined,
  [name, value, old]: Setting,
  before: Feature,
  heirs: readonly Feature[],
): (readonly [Value, Value] | undefined)[] {
  const present = heirs.map(({ properties }) => propertyOf(properties, name));
  if (field && typeof value === 'number' && typeof old === 'number') {
    const [only] = present;
    const hasGrown = heirs.length === 1 && sizeOf(heirs[0].geometry) > 1.01 * sizeOf(before.geometry);
    if (hasGrown && field.mergePolicy === 'sum' && typeof only === 'number') return [[only + value - old, only]];
  }
  if (field?.splitPolicy === 'ratio' && typeof value === 'number' && heirs.length > 1) {
    const shares = sharesOf(field, value, heirs);
    if (typeof old !== 'number') return shares.map((share) => [share, old]);
    const usual = sharesOf(field, old, heirs);
    const rounding = field.type === 'integer' ? heirs.length : Math.abs(old) * 1e-9;
    const isUsual = (at: number): boolean => Math.abs(Number(present[at]) - usual[at]) <= rounding;
    return shares.map((share, at) => [share, isUsual(at) ? present[at] : usual[at]]);
  }
  const main = Math.max(
    0,
    heirs.findIndex(({ id }) => id === before.id),
  );
  const isCopied = !field?.unique && ['duplicate', 'ratio'].includes(field?.splitPolicy ?? 'duplicate');
  return present.map((own, at) => (at === main || (isCopied && equalValues(own, old)) ? [value, old] : undefined));
}

/** What each successor gets, as if the values had been set before the split or the merge. A piece keeps what it was given since. */
export function valuesFor(
  { fields }: Layer,
  settings: readonly Setting[],
  before: Feature,
  heirs: readonly Feature[],
): Inherited[] {
  const all = settings.map((each) =>
    settingsFor(
      fields.find(({ name }) => name === each[0]),
      each,
      before,
      heirs,
    ),
  );
  return heirs.map((_, at) => {
    const side = (nth: number): Properties =>
      Object.fromEntries(settings.flatMap(([name], row) => (all[row][at] ? [[name, all[row][at][nth]]] : [])));
    return { properties: side(0), seen: side(1) };
  });
}

/** Marks the values that a merge would drop, and that its author has never seen. */
export function withUnseenValues(
  layer: Layer,
  ids: readonly FeatureId[],
  changes: readonly Change[],
  succession: Succession,
): Change[] {
  const pairs = ids.flatMap((id) => {
    const earlier = succession.earlier({ layer: layer.id, id });
    return earlier ? succession.successors({ layer: layer.id, id }).map((present) => ({ earlier, present })) : [];
  });
  const pairOf = ({ layer: own, id }: Change): (typeof pairs)[number] | undefined => {
    const found = own === layer.id ? pairs.filter(({ present }) => present.id === id) : [];
    return found.find(({ earlier }) => earlier.id === id) ?? found[0];
  };
  const survivor = changes.find((change) => change.op === 'update' && change.parents && pairOf(change));
  const result = survivor?.op === 'update' ? { ...pairOf(survivor)?.present.properties, ...survivor.properties } : {};
  const picked = layer.fields.filter(
    ({ mergePolicy = 'largest', splitPolicy, readOnly }) =>
      !readOnly && splitPolicy !== 'ratio' && ['largest', 'default', 'unset'].includes(mergePolicy),
  );
  return changes.map((change) => {
    const pair = change.op === 'insert' ? undefined : pairOf(change);
    const lost = picked.flatMap(({ name, default: usual = null }): [string, Value][] => {
      const old = propertyOf(pair?.earlier.properties ?? {}, name);
      const now = propertyOf(pair?.present.properties ?? {}, name);
      return [old, null, usual, propertyOf(result, name)].some((each) => equalValues(each, now)) ? [] : [[name, old]];
    });
    return lost.length > 0 ? { ...change, seen: Object.fromEntries(lost) } : change;
  });
}
