import type { LockedLayer } from './lock.ts';
import { mergeTarget, unforeseenChanges, type Write } from './merge-target.ts';
import type { Replaced } from './replaced.ts';
import { replacedIn } from './replaced.ts';
import type { Batch } from './request.ts';
import type { Target } from './targets.ts';

export interface Merged {
  readonly writes: readonly Write[];
  /** The features that need no write. */
  readonly unchanged: readonly Target[];
  /** Those that never existed. */
  readonly unknown: readonly Target[];
  readonly replaced: readonly Replaced[];
}

/** The ids of the features among `targets` that are split, merged or merged into. */
export function splitOrMerged(targets: readonly Target[]): Set<string> {
  const ids = new Set<string>();
  for (const { key, steps } of targets) {
    for (const { change } of steps) {
      if (change.op !== 'delete' && change.parents) for (const id of [key, ...change.parents]) ids.add(String(id));
    }
  }
  return ids;
}

/** Works out what to write. */
export function merge(layers: readonly LockedLayer[], { snapToPrecision = false }: Batch): Merged {
  const writes: Write[] = [];
  const unchanged: Target[] = [];
  const unknown: Target[] = [];
  const replaced: Replaced[] = [];
  for (const locked of layers) {
    const whole = splitOrMerged(locked.targets);
    for (const target of locked.targets) {
      if (!target.isNew && !locked.rows.has(target.key) && !locked.deleted.has(target.key)) {
        unknown.push(target);
        continue;
      }
      const outcome = mergeTarget(target, locked, { snapToPrecision, isWhole: whole.has(target.key) });
      for (const each of replacedIn(target, outcome, locked)) replaced.push(each);
      for (const values of whole.has(target.key) ? unforeseenChanges(target, locked, outcome) : [])
        replaced.push({ ...target, values, isConflict: true, isKept: true });
      if (outcome.write) writes.push(outcome.write);
      else unchanged.push(target);
    }
  }
  return { writes, unchanged, unknown, replaced };
}
