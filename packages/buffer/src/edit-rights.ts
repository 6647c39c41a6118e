import type { Access, Change, FeatureRef, Layer } from '@metes/model';
import { ALL_CAPABILITIES, changeRefusal, draftRefusal } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { refuse } from '@metes/refusals';
import type { EditEntry, StoredChange } from './entry.ts';
import { layersOf } from './entry.ts';
import { renamesSince } from './fit-edit.ts';

/** Someone who adds to a session, and the layers as they are. */
export interface Writer {
  readonly access: Access;
  readonly layers: readonly Layer[];
}

/** Only what rights depend on: whether it names the geometry, and whether it names fields. */
function outline(change: StoredChange): Change {
  const { layer, id } = change;
  if (change.op !== 'update') return { op: change.op, layer, id, geometry: null, properties: {} };
  const properties = Object.fromEntries(change.fields.map(([name]) => [name, null]));
  return { op: 'update', layer, id, properties, geometry: change.geometry ? null : undefined };
}

/** An edit of a layer that is gone will be set aside, so only its author's role matters. */
function layerFor(edit: EditEntry, id: string, layers: readonly Layer[]): Layer | undefined {
  if (renamesSince(edit, id, layers)) return layers.find((each) => each.id === id);
  const wasKnown = edit.layers?.some(([each]) => each === id);
  return wasKnown ? ({ id, name: id, readOnly: false, capabilities: ALL_CAPABILITIES } as Layer) : undefined;
}

/**
 * Why an edit may not enter a session. The page asks first, and the server again. `adderOf` names who added a feature
 * that is not saved yet.
 */
export function editRefusal(
  edit: EditEntry,
  { access, layers }: Writer,
  adderOf: (feature: FeatureRef) => string | undefined,
): Refusal | null {
  const named = new Map(layersOf(edit).map((id) => [id, layerFor(edit, id, layers)]));
  for (const change of edit.changes) {
    const layer = named.get(change.layer);
    if (!layer) return refuse('not_found.layer', { layer: change.layer });
    const adder = change.op === 'insert' ? access.username : change.version === null ? adderOf(change) : undefined;
    const refusal = changeRefusal(access, layer, outline(change), adder === undefined) ?? draftRefusal(access, adder);
    if (refusal) return refusal;
  }
  return null;
}
