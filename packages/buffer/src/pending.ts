import { type Refusal, refuse } from '@metes/geometry';
import type { Change, FeatureValues, Layer, Properties } from '@metes/model';
import type { Draft } from './draft.ts';
import type { Fold } from './fold.ts';

/** A change with the values that its author saw, which is what a commit finds conflicts against. */
export type PendingChange = Change & { readonly base?: FeatureValues };

interface Pending {
  readonly edits: readonly string[];
  readonly changes: readonly PendingChange[];
}

export function draftValues(draft: Draft, side: 'base' | 'value'): Properties {
  return Object.fromEntries([...draft.fields].map(([name, field]) => [name, field[side]]));
}

/** `chosen`, and every layer that must be saved with them: by transaction group, or because one edit spans both. */
export function linkedLayers(
  fold: Fold,
  chosen: readonly string[],
  layers: readonly Pick<Layer, 'id' | 'transactionGroup'>[],
): string[] {
  const groups = layers.map(({ transactionGroup: group }) =>
    group === null ? [] : layers.filter((other) => other.transactionGroup === group).map(({ id }) => id),
  );
  const links = [...groups, ...fold.spans().map((span) => span.layers)].filter((link) => link.length > 1);
  const linked = new Set(chosen);
  for (const layer of linked) for (const link of links) if (link.includes(layer)) for (const id of link) linked.add(id);
  return [...linked];
}

/** What saving `layers` writes. They must be closed under `linkedLayers`. */
export function pendingChanges(fold: Fold, layers: readonly string[]): Pending | Refusal {
  const changes: PendingChange[] = [];
  for (const draft of fold.drafts.values()) {
    const { layer, id, version, deleted } = draft;
    if (!layers.includes(layer) || (deleted && version === null)) continue;
    const seen = draft.geometry?.base && fold.index.geometry(draft, draft.geometry.base);
    const geometry = draft.geometry && fold.index.geometry(draft, draft.geometry.head);
    if (draft.geometry && (geometry === undefined || (version !== null && seen === undefined))) {
      return refuse(
        'unreadable_edit',
        `"${draft.edit.label}" does not fit feature ${id} of ${layer}. Undo it to save.`,
      );
    }
    const base = { geometry: seen, properties: draftValues(draft, 'base') };
    const properties = draftValues(draft, 'value');
    if (deleted) changes.push({ op: 'delete', layer, id, base });
    else if (version === null) changes.push({ op: 'insert', layer, id, geometry: geometry ?? null, properties });
    else changes.push({ op: 'update', layer, id, geometry, properties, base });
  }
  const edits = [...fold.standing.values()].filter((edit) => edit.changes.some(({ layer }) => layers.includes(layer)));
  return { edits: edits.map(({ id }) => id), changes };
}
