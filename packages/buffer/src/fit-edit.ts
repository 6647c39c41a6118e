import type { FieldRename, Layer } from '@metes/model';
import { renamedField } from '@metes/model';
import type { EditEntry, KnownLayer, StoredChange } from './entry.ts';
import { layersOf } from './entry.ts';

/*
 * An edit names layers and fields as its author knew them, perhaps days ago and offline. Fitting it to the layers of today
 * follows the renames since, and leaves out what is gone:
 *
 *   made as     lots.owner = "Mill", lots.note = "wet", wells + 1
 *   since then  owner was renamed to holder, note was dropped, wells was deleted and made again
 *   stands as   lots.holder = "Mill"
 */

export interface FittedEdit {
  /** As it was made if it `isGone`. */
  readonly edit: EditEntry;
  /** None of its layers is left. */
  readonly isGone: boolean;
  /** The fields to which it gave a value, and which have been dropped. */
  readonly droppedFields: readonly string[];
}

/** What the layers of `changes` are now, for an edit to note. */
export function knownLayers(changes: readonly StoredChange[], layers: readonly Layer[]): KnownLayer[] {
  const named = new Set(changes.map(({ layer }) => layer));
  return layers.flatMap(({ id, identity, renames = [] }): KnownLayer[] =>
    named.has(id) && identity ? [[id, identity, renames.length]] : [],
  );
}

/** The renames that the edit has not heard of, or null if the layer that it means is gone. */
export function renamesSince(edit: EditEntry, id: string, layers: readonly Layer[]): readonly FieldRename[] | null {
  const layer = layers.find((each) => each.id === id);
  const [, identity = layer?.identity, known = 0] = edit.layers?.find(([each]) => each === id) ?? [];
  return layer && layer.identity === identity ? (layer.renames?.slice(known) ?? []) : null;
}

function withFields(change: StoredChange, nameOf: (name: string) => string | null): StoredChange {
  const fields = change.fields.flatMap(([old, ...values]) => {
    const name = nameOf(old);
    return name === null ? [] : [[name, ...values]];
  });
  return { ...change, fields } as unknown as StoredChange;
}

function renamesByLayer(edit: EditEntry, layers: readonly Layer[]): Map<string, readonly FieldRename[] | null> {
  return new Map(layersOf(edit).map((id) => [id, renamesSince(edit, id, layers)]));
}

export function fitEdit(edit: EditEntry, layers: readonly Layer[]): FittedEdit {
  const renames = renamesByLayer(edit, layers);
  const lists = [...renames.values()];
  const isGone = lists.every((list) => list === null);
  if (isGone || lists.every((list) => list?.length === 0)) return { edit, isGone, droppedFields: [] };
  const dropped = new Set<string>();
  const changes = edit.changes.flatMap((change) => {
    const list = renames.get(change.layer);
    if (!list) return [];
    for (const [name, value] of change.op === 'delete' ? [] : change.fields) {
      if (value !== null && renamedField(name, list) === null) dropped.add(name);
    }
    return withFields(change, (name) => renamedField(name, list));
  });
  return { edit: { ...edit, changes }, isGone, droppedFields: [...dropped] };
}

/** Its author's own values stay, and the stored ones that they saw go. */
function withoutSeen(change: StoredChange): StoredChange {
  if (change.op === 'update') return { ...change, fields: change.fields.map(([name, value]) => [name, value, null]) };
  return change.op === 'delete' ? { ...change, fields: [] } : change;
}

/**
 * The edit without what it holds of deleted layers and dropped fields; the same object if that is nothing. One that
 * `isUnsaved` and has no layer left keeps its author's work, and is marked so that no namesake takes it.
 */
export function scrubEdit(made: EditEntry, layers: readonly Layer[], isUnsaved: boolean): EditEntry {
  const renames = renamesByLayer(made, layers);
  const hasLoss = [...renames.values()].some((list) => !list || list.some(([, to]) => to === null));
  const { intent, reads: _, ...bare } = made;
  // An intent may hold values and shapes too.
  const edit = hasLoss && intent !== undefined ? bare : made;
  if (isUnsaved && [...renames.values()].every((list) => list === null)) {
    const gone = [...renames.keys()].map((id): KnownLayer => [id, 'deleted', 0]);
    return String(edit.layers) === String(gone)
      ? edit
      : { ...edit, layers: gone, changes: edit.changes.map(withoutSeen) };
  }
  const changes = edit.changes.flatMap((change) => {
    const list = renames.get(change.layer);
    if (!list) return [];
    const isKept = (name: string): boolean => renamedField(name, list) !== null;
    return change.fields.every(([name]) => isKept(name))
      ? change
      : withFields(change, (name) => (isKept(name) ? name : null));
  });
  return changes.length === edit.changes.length && changes.every((change, at) => change === edit.changes[at])
    ? edit
    : { ...edit, changes };
}
