import type { FoundConflict } from './conflicts.ts';
import type { LockedLayer } from './lock.ts';
import { mergeTarget, type Write } from './merge-target.ts';
import type { Batch } from './request.ts';
import type { Target } from './targets.ts';

export interface Merged {
  readonly writes: readonly Write[];
  /** The features that need no write. */
  readonly unchanged: readonly Target[];
  /** Those that never existed. */
  readonly unknown: readonly Target[];
  readonly conflicts: readonly FoundConflict[];
}

/** Works out what to write. */
export function merge(layers: readonly LockedLayer[], { snapToPrecision = false }: Batch): Merged {
  const writes: Write[] = [];
  const unchanged: Target[] = [];
  const unknown: Target[] = [];
  const conflicts: FoundConflict[] = [];
  for (const locked of layers) {
    for (const target of locked.targets) {
      if (!target.isNew && !locked.rows.has(target.key) && !locked.deleted.has(target.key)) {
        unknown.push(target);
        continue;
      }
      const outcome = mergeTarget(target, locked, snapToPrecision);
      for (const conflict of outcome.conflicts) conflicts.push({ ...target, conflict });
      if (outcome.write) writes.push(outcome.write);
      else unchanged.push(target);
    }
  }
  return { writes, unchanged, unknown, conflicts };
}
