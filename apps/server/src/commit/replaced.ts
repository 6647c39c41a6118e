import type { Geometry } from '@metes/geometry';
import type { FeatureRef } from '@metes/model';
import { propertyOf } from '@metes/model';
import { valuesOfRow } from '../store/rows.ts';
import type { Locked } from './lock.ts';
import type { MergeConflict, Outcome, Write } from './merge-target.ts';
import type { CommitChange } from './request.ts';
import type { Target } from './targets.ts';

/** A stored value that a batch replaces without its author's leave. */
export interface Replaced extends Target {
  readonly values: MergeConflict;
  /** False if the batch means to replace it, as a revert does. */
  readonly isConflict: boolean;
  /** It is not replaced after all, and nobody loses it. But a split or merge was made without knowing of it. */
  readonly isKept?: boolean;
  /** The geometry that is written, which may keep some of their vertices. */
  readonly result?: Geometry | null;
  /** The deleted feature that takes this one with it. `steps` are then that one's. */
  readonly cause?: FeatureRef;
}

export function fieldOf(values: MergeConflict): string | null {
  return values.kind === 'attribute' ? values.field : null;
}

export function takesBackOf({ steps }: Target): CommitChange['takesBack'] {
  return steps[0].change.takesBack;
}

/** The fields that were written since the base of a delete, also those that have their old value again. */
function writtenSince({ key, steps }: Write, { deltas }: Locked): Set<string> {
  const { baseVersion = Infinity } = steps[0].change;
  const later = deltas.get(key)?.filter(({ op, commit }) => op === 'update' && (commit ?? Infinity) > baseVersion);
  return new Set(later?.flatMap(({ texts }) => Object.keys(texts ?? {})));
}

/** All that a write replaces. A deleted feature counts by its geometry, and by what was written into it later. */
function valuesReplacedBy(write: Write, locked: Locked): MergeConflict[] {
  const { layer, key, op, geometry, texts } = write;
  const mine = valuesOfRow(layer, { key, wkb: null, texts }).properties;
  const row = locked.rows.get(key);
  if (!row) return [{ kind: 'deleted', mine: { geometry, properties: mine } }];
  const theirs = valuesOfRow(layer, row);
  const shape = { kind: 'geometry', base: theirs.geometry, theirs: theirs.geometry, mine: geometry ?? null } as const;
  const names =
    op === 'delete'
      ? [...writtenSince(write, locked)].filter((name) => Object.hasOwn(row.texts, name))
      : Object.keys(texts);
  const fields = names.map((field): MergeConflict => {
    const stored = propertyOf(theirs.properties, field);
    return { kind: 'attribute', field, base: stored, theirs: stored, mine: propertyOf(mine, field) };
  });
  return op === 'delete' || geometry !== undefined ? [...fields, shape] : fields;
}

/** The conflicts of one feature and, if its change takes something back, whatever else it replaces. */
export function replacedIn(target: Target, { write, conflicts }: Outcome, locked: Locked): Replaced[] {
  const result = write?.geometry;
  const found = conflicts.map((values) => ({ ...target, values, result, isConflict: true }));
  if (!write || !takesBackOf(target)) return found;
  const meant = valuesReplacedBy(write, locked).filter(
    (values) => !conflicts.some((each) => fieldOf(each) === fieldOf(values)),
  );
  return [...found, ...meant.map((values) => ({ ...target, values, result, isConflict: false }))];
}
