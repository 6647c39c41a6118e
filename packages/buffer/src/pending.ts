import type { Authors, FeatureRef } from '@metes/model';
import {
  type Change,
  type FeatureId,
  type FeatureValues,
  isDraftId,
  type Layer,
  lastingParents,
  type Properties,
} from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import { type Draft, historyOf } from './draft.ts';
import type { StoredChange } from './entry.ts';
import type { Fold } from './fold.ts';
import { descent } from './store-change.ts';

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

function isNeverSaved({ deleted, version }: Draft): boolean {
  return deleted && version === null;
}

/** Under the keys that they have now. */
function namedParents(fold: Fold, draft: Draft): FeatureId[] {
  const named = [...historyOf(draft)].flatMap(({ change }) => (change.op === 'delete' ? [] : (change.parents ?? [])));
  return named.map((id) => fold.current({ layer: draft.layer, id }).id);
}

function parentsOf(fold: Fold, draft: Draft): FeatureId[] {
  return lastingParents(namedParents(fold, draft), (id) => {
    const parent = fold.draftOf({ layer: draft.layer, id });
    return parent && isNeverSaved(parent) ? namedParents(fold, parent) : undefined;
  });
}

/** The stored feature that a copy goes back to, through any copies and pieces that are not saved yet. */
function originalOf(fold: Fold, draft: Draft): { original?: FeatureRef } {
  const passed = new Set<Draft>();
  let original: FeatureRef | undefined;
  for (let step: Draft | undefined = draft; step?.version === null && !passed.has(step); ) {
    passed.add(step);
    const first: StoredChange | undefined = [...historyOf(step)].at(-1)?.change;
    if (first?.op !== 'insert') break;
    const id: FeatureId | undefined = first.parents?.[0];
    const source: FeatureRef | undefined = first.original ?? (id === undefined ? undefined : { layer: step.layer, id });
    original = source && fold.current(source);
    step = original && fold.draftOf(original);
  }
  const isParent = passed.size === 1 && parentsOf(fold, draft).length > 0;
  return original && !isParent && !isDraftId(original.id)
    ? { original: { layer: original.layer, id: original.id } }
    : {};
}

export function authorsOf(draft: Draft): Authors {
  if (draft.deleted) return { geometry: [draft.edit.author], fields: new Map() };
  const geometry = new Set<string>();
  const fields = new Map<string, string>();
  for (const { edit, change } of historyOf(draft)) {
    if (change.op !== 'update' || change.geometry) geometry.add(edit.author);
    for (const [name] of change.fields) if (!fields.has(name)) fields.set(name, edit.author);
  }
  return { geometry: [...geometry], fields };
}

/** What saving `layers` writes. They must be closed under `linkedLayers`. */
export function pendingChanges(fold: Fold, layers: readonly string[]): Pending | Refusal {
  const changes: PendingChange[] = [];
  for (const draft of fold.drafts.values()) {
    const { layer, id, version, deleted } = draft;
    if (!layers.includes(layer) || isNeverSaved(draft)) continue;
    const seen = draft.geometry?.base && fold.index.geometry(draft, draft.geometry.base);
    const geometry = draft.geometry && fold.index.geometry(draft, draft.geometry.head);
    if (draft.geometry && (geometry === undefined || (version !== null && seen === undefined))) {
      return refuse('unreadable_edit', { label: draft.edit.label, id, layer });
    }
    const base = { geometry: seen, properties: draftValues(draft, 'base') };
    const properties = draftValues(draft, 'value');
    const lineage = descent(parentsOf(fold, draft));
    if (deleted) changes.push({ op: 'delete', layer, id, base, ...lineage });
    else if (version === null)
      changes.push({
        op: 'insert',
        layer,
        id,
        geometry: geometry ?? null,
        properties,
        ...lineage,
        ...originalOf(fold, draft),
      });
    else changes.push({ op: 'update', layer, id, geometry, properties, base, ...lineage });
  }
  const edits = [...fold.standing.values()].filter((edit) => edit.changes.some(({ layer }) => layers.includes(layer)));
  return { edits: edits.map(({ id }) => id), changes };
}
