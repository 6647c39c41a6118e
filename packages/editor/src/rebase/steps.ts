import { type Draft, draftValues, type EditEntry, type EditSession, historyOf, sourceOf } from '@metes/buffer';
import { type Box, bounds } from '@metes/geometry';
import type { Feature, FeatureRef } from '@metes/model';

/** A feature as one standing edit found it and left it, in its author's eyes. */
export interface EditStep extends FeatureRef {
  readonly draft: Draft;
  /** Undefined for one that it adds, and while a base has not arrived. */
  readonly before: Feature | undefined;
  readonly after: Feature | undefined;
}

/** The stored feature that a step was made on. */
export function baseOf({ bases }: EditSession, { layer, id, version, change }: Draft): Feature | undefined {
  const seen = change.op === 'insert' ? null : (change.version ?? version);
  return seen === null ? undefined : bases.get({ layer, id, version: seen });
}

function stateOf(session: EditSession, draft: Draft | undefined, base: Feature | undefined): Feature | undefined {
  if (!draft || draft.deleted) return draft ? undefined : base;
  const geometry = draft.geometry ? session.fold.index.geometry(draft, draft.geometry.head) : base?.geometry;
  if (geometry === undefined) return undefined;
  const properties = { ...base?.properties, ...draftValues(draft, 'value') };
  return { id: draft.id, version: base?.version ?? null, geometry, properties };
}

export function stepsOf(session: EditSession, edit: EditEntry): EditStep[] {
  const { fold } = session;
  return edit.changes.flatMap((change) => {
    const draft = [...historyOf(fold.draftOf(change))].find((step) => step.edit === edit);
    if (!draft) return [];
    const base = baseOf(session, draft);
    const found = change.op === 'insert' ? undefined : stateOf(session, draft.previous, base);
    // What it was made on may have been saved since, and then the base does not show it.
    const source = sourceOf(change);
    const geometry = source && fold.index.geometry(draft, source);
    const known = found ?? (geometry === undefined ? undefined : { id: draft.id, version: null, properties: {} });
    const before = known && { ...known, geometry: geometry === undefined ? (found?.geometry ?? null) : geometry };
    return { layer: draft.layer, id: draft.id, draft, before, after: stateOf(session, draft, base) };
  });
}

export interface Place {
  readonly layer: string;
  readonly box: Box;
}

const places = new WeakMap<EditEntry, readonly Place[]>();

/** Where an edit's features were and are, and where it looked. */
export function placesOf(session: EditSession, edit: EditEntry): readonly Place[] {
  const known = places.get(edit);
  if (known) return known;
  const steps = stepsOf(session, edit);
  const own = steps.flatMap(({ layer, before, after }) =>
    [before, after].flatMap((feature) => {
      const box = feature?.geometry && bounds(feature.geometry);
      return box ? { layer, box } : [];
    }),
  );
  const found = [...own, ...(edit.reads ?? []).map(([layer, box]) => ({ layer, box }))];
  if (steps.every(({ before, after }) => before ?? after)) places.set(edit, found);
  return found;
}
